import type { Article } from "../../constitution/article.js";
import { isScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { didYouMean } from "../../source/text/spelling.js";
import { Rulebook } from "../compile/rulebook.js";
import type { Finding } from "../inspect.js";
import { commentsIn, disableDirectives, inlineConfigs, NAMESPACE, PROBLEM_RULES } from "./directives.js";

export interface Verdict extends Finding {
  article: Article;
  blocking: boolean;
}

/** A comment that names an article, or no rule at all. */
const MAY_CONCERN_ARTICLES = /constitution\/|eslint-disable(?:-next-line|-line)?(?![\w-])(?![ \t]+[@\w])/;

/** Applies a file's `eslint` comments as ESLint does, without the third of a second that it takes to load. */
export function afterDirectives(source: Source, verdicts: readonly Verdict[]): readonly Verdict[] {
  const { name, text } = source;
  if (verdicts.length === 0 || !text.includes("eslint") || !MAY_CONCERN_ARTICLES.test(text)) return verdicts;
  const { lines } = source;
  const comments = commentsIn(name, text, lines);
  const directives = disableDirectives(comments, isScript(name));
  const settings = inlineConfigs(comments, isScript(name));

  return verdicts.flatMap((verdict) => {
    const [ruleId, offset] = [`${NAMESPACE}/${verdict.article.id}`, verdict.range[0]];
    const own = directives.filter(({ value }) => value === "" || value.split(",").includes(ruleId));
    const { line } = lines.positionOf(offset);
    const region = own.findLast(({ type, node }) => !type.endsWith("line") && node.range[0] <= offset);
    const isOnLine = own.some(({ type, node: { loc } }) =>
      type === "disable-line" ? loc.start.line === line : type === "disable-next-line" && loc.end.line + 1 === line,
    );
    const [severity] = [settings.find(({ config }) => ruleId in config.rules)?.config.rules[ruleId]].flat();
    if (region?.type === "disable" || isOnLine || severity === "off" || severity === 0) return [];
    const isSet = ["warn", 1, "error", 2].includes(severity as string);
    return isSet ? { ...verdict, blocking: severity === "error" || severity === 2 } : verdict;
  });
}

/** The comments that name a rule of ours that does not exist, which ESLint fails on. */
export function strayComments(source: Source, rulebook: Rulebook): { line: number; message: string }[] {
  const { name, text } = source;
  if (!text.includes(`${NAMESPACE}/`) || !text.includes("eslint")) return [];
  const { articles, dropped } = rulebook.constitution;
  const known = [
    ...articles.map(({ id }) => id),
    ...dropped,
    ...rulebook.catalog.keys(),
    ...Object.keys(PROBLEM_RULES),
  ];
  return disableDirectives(commentsIn(name, text, source.lines), isScript(name)).flatMap(({ value, node }) =>
    value
      .split(",")
      .map((ruleId) => ruleId.slice(NAMESPACE.length + 1))
      .filter((id) => id !== "" && !known.includes(id))
      .map((id) => ({
        line: node.loc.start.line,
        message: `This comment names \`${id}\`, which is no article, and ESLint fails on it.${didYouMean(id, known) || " Remove it."}`,
      })),
  );
}
