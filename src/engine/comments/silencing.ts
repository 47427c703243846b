import type { Article } from "../../constitution/article.js";
import { isScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { didYouMean } from "../../source/text/spelling.js";
import { Rulebook } from "../compile/rulebook.js";
import type { Finding } from "../inspect.js";
import { disableDirectives, NAMESPACE, PROBLEM_RULES } from "./directives.js";
import { commentsOf, silencerOf } from "./silencer.js";

export interface Verdict extends Finding {
  article: Article;
  blocking: boolean;
  ignoresComments?: true;
}

/** Applies a file's `eslint` comments as ESLint does, without the third of a second that it takes to load. */
export function afterDirectives(source: Source, verdicts: readonly Verdict[]): readonly Verdict[] {
  const silencer = verdicts.length > 0 ? source.derive(silencerOf) : undefined;
  if (!silencer) return verdicts;
  return verdicts.flatMap((verdict) => {
    if (verdict.ignoresComments) return verdict;
    const { id } = verdict.article;
    const { effect } = silencer.at(id, verdict.range[0]) ?? {};
    if (effect === "off") return [];
    return effect ? { ...verdict, blocking: effect === "error" } : verdict;
  });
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
