import type { ESLint, Linter, Rule } from "eslint";
import { NAMESPACE, PROBLEM_RULES } from "../engine/comments/directives.js";
import type { Rulebook } from "../engine/compile/rulebook.js";
import { groupBy } from "../source/text/groups.js";
import { journaled } from "./journal.js";
import { isFragment, lintedIn, report } from "./linted-file.js";
import type { LiveRulebook } from "./live-rulebook.js";
import { triedProblemsIn } from "../engine/trials.js";

export const PROBLEM_SEVERITIES: Linter.RulesRecord = Object.fromEntries(
  Object.entries(PROBLEM_RULES).map(([name, severity]) => [`${NAMESPACE}/${name}`, severity]),
);

/** The two rules that report on the constitution itself. */
export function problemRules(live: LiveRulebook, rulebook: Rulebook | undefined): NonNullable<ESLint.Plugin["rules"]> {
  const rule = (description: string, blocking: boolean): Rule.RuleModule => ({
    meta: { type: "problem", docs: { description }, schema: [] },
    create(context) {
      const name = rulebook?.project.nameOf(context.physicalFilename);
      if (!rulebook || name === undefined || isFragment(context)) return {};
      if (!blocking) warnOfUnread(rulebook, name, context);
      if (!rulebook.isOwn(name)) return {};
      const { source } = lintedIn(rulebook.project, name, context);
      const linted = live.asLinted(source);
      const tried = linted && !blocking ? journaled(() => triedProblemsIn(linted, name)) : [];
      for (const { file, line, message, ...problem } of [...(linted?.problems ?? []), ...tried]) {
        if (problem.blocking !== blocking || rulebook.project.nameOf(file) !== name) continue;
        report(context, source, { range: source.lines.rangeOf(line), message, suggestions: [] });
      }
      return {};
    },
  });
  return {
    "valid-constitution": rule("Every blocking article of the constitution can be enforced", true),
    "unenforced-articles": rule("The constitution says nothing that goes unchecked unnoticed", false),
  };
}

/** Names what the articles could not judge in a file, once for each cause. */
function warnOfUnread(rulebook: Rulebook, name: string, context: Rule.RuleContext): void {
  if (!rulebook.covering(name).some(({ matcher }) => matcher.unreadIn)) return;
  const { source, contents } = lintedIn(rulebook.project, name, context);
  const articles = contents.kind === "text" ? rulebook.judging(source) : [];
  const places = journaled(() => articles.flatMap(({ matcher }) => matcher.unreadIn?.(source) ?? []));
  for (const [first] of groupBy(places, ({ message }) => message).values())
    if (first) report(context, source, { ...first, suggestions: [] });
}
