import type { Rule } from "eslint";
import { blocks } from "../../constitution/article.js";
import { acceptedIn } from "../../engine/baseline.js";
import { NAMESPACE } from "../../engine/comments/directives.js";
import { afterDirectives, strayComments, type Verdict } from "../../engine/comments/silencing.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Finding } from "../../engine/inspect.js";
import type { Source } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { findingsOf } from "../article-rules.js";
import { readLinted } from "../linted-file.js";

interface Judged {
  source: Source;
  errors: Finding[];
  warnings: Finding[];
}

let last: (Judged & { rulebook: Rulebook }) | undefined;

/** All the articles' findings in a script. Both rules ask in turn, with no await in between. */
export function judgeScript(rulebook: Rulebook, name: string, context: Rule.RuleContext): Judged {
  if (!last) queueMicrotask(() => (last = undefined));
  if (last?.rulebook !== rulebook || last.source.name !== name || last.source.text !== context.sourceCode.text) {
    last = { rulebook, ...judge(rulebook, name, context) };
  }
  return last;
}

/** oxlint knows no article by its ID, so comments and the baseline are applied here. */
function judge(rulebook: Rulebook, name: string, context: Rule.RuleContext): Judged {
  // oxlint's tree lasts only for its lint, and ESLint cannot run a used rule on it.
  const linted = readLinted(rulebook.project, name, context, false);
  const { source } = linted;
  const covering = rulebook.covering(name);
  const found = covering.flatMap((compiled) => {
    const { article } = compiled;
    return findingsOf(rulebook, compiled, linted).map((finding): Verdict => {
      const message = finding.unchecked ? finding.message : `${article.id}: ${finding.message}`;
      return { ...finding, message, article, blocking: blocks(article.level) };
    });
  });
  const verdicts = afterDirectives(source, found);
  const [errors, advice] = [verdicts.filter(({ blocking }) => blocking), verdicts.filter(({ blocking }) => !blocking)];
  const strays = (covering.length > 0 ? strayComments(source, rulebook) : []).map(({ line, message }): Finding => ({
    range: source.lines.rangeOf(line),
    message,
    suggestions: [],
  }));
  return { source, errors: beyondBaseline(source, errors), warnings: [...advice, ...strays] };
}

/** A file's errors under an article are all accepted while there are no more than recorded. */
function beyondBaseline({ project, name }: Source, errors: readonly Verdict[]): Verdict[] {
  const accepted = acceptedIn(project, name);
  return Array.from(
    groupBy(errors, ({ article }) => `${NAMESPACE}/${article.id}`),
    ([ruleId, found]) =>
      found.length > (accepted?.[ruleId]?.count ?? 0) ? found : found.filter(({ unchecked }) => unchecked),
  ).flat();
}
