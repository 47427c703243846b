import type { Article } from "../../constitution/article.js";
import { isScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { countUpTo, type Lines } from "../../source/text/lines.js";
import { didYouMean } from "../../source/text/spelling.js";
import { Rulebook } from "../compile/rulebook.js";
import type { Finding } from "../inspect.js";
import {
  commentsIn,
  type Directive,
  disableDirectives,
  inlineConfigs,
  type LocatedComment,
  NAMESPACE,
  PROBLEM_RULES,
} from "./directives.js";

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
  const comments = source.derive(commentsOf);
  const [directives, settings] = [disableDirectives(comments, isScript(name)), inlineConfigs(comments, isScript(name))];
  const effects = new Map(
    Array.from(new Set(verdicts.map(({ article }) => article.id)), (id) => {
      const ruleId = `${NAMESPACE}/${id}`;
      const own = directives.filter(({ value }) => value === "" || value.split(",").includes(ruleId));
      const [severity] = [settings.find(({ config }) => ruleId in config.rules)?.config.rules[ruleId]].flat();
      return [id, { isDisabledAt: disabledBy(own, lines), severity }];
    }),
  );

  return verdicts.flatMap((verdict) => {
    const { isDisabledAt, severity } = effects.get(verdict.article.id) ?? {};
    if (isDisabledAt?.(verdict.range[0]) || severity === "off" || severity === 0) return [];
    const isSet = ["warn", 1, "error", 2].includes(severity as string);
    return isSet ? { ...verdict, blocking: severity === "error" || severity === 2 } : verdict;
  });
}

const commentsOf = ({ name, text, lines }: Source): LocatedComment[] => commentsIn(name, text, lines);

/** Tells whether the directives for one rule silence an offset. */
function disabledBy(directives: readonly Directive[], lines: Lines): (offset: number) => boolean {
  const regions = directives.filter(({ type }) => !type.endsWith("line"));
  const starts = regions.map(({ node }) => node.range[0]);
  const silenced = new Set(
    directives.flatMap(({ type, node: { loc } }) =>
      type === "disable-line" ? loc.start.line : type === "disable-next-line" ? loc.end.line + 1 : [],
    ),
  );
  return (offset) =>
    silenced.has(lines.positionOf(offset).line) || regions[countUpTo(starts, offset) - 1]?.type === "disable";
}

/** The comments that name a rule of ours that does not exist, which ESLint fails on. */
export function strayComments(source: Source, rulebook: Rulebook): { line: number; message: string }[] {
  const { name, text } = source;
  if (!text.includes(`${NAMESPACE}/`) || !text.includes("eslint")) return [];
  const others = [...rulebook.catalog.keys(), ...Object.keys(PROBLEM_RULES)];
  return disableDirectives(source.derive(commentsOf), isScript(name)).flatMap(({ value, node }) =>
    value
      .split(",")
      .map((ruleId) => ruleId.slice(NAMESPACE.length + 1))
      .filter((id) => id !== "" && !rulebook.ids.has(id) && !others.includes(id))
      .map((id) => ({
        line: node.loc.start.line,
        message: `This comment names \`${id}\`, which is no article, and ESLint fails on it.${didYouMean(id, [...rulebook.ids, ...others]) || " Remove it."}`,
      })),
  );
}
