import type { ESLint, Linter, Rule } from "eslint";
import { NAMESPACE, PROBLEM_RULES } from "../engine/comments/directives.js";
import type { Rulebook } from "../engine/compile/rulebook.js";
import { isFragment, lintedIn, report } from "./linted-file.js";
import type { LiveRulebook } from "./live-rulebook.js";

export const PROBLEM_SEVERITIES: Linter.RulesRecord = Object.fromEntries(
  Object.entries(PROBLEM_RULES).map(([name, severity]) => [`${NAMESPACE}/${name}`, severity]),
);

/** The two rules that report on the constitution itself. */
export function problemRules(live: LiveRulebook, rulebook: Rulebook | undefined): NonNullable<ESLint.Plugin["rules"]> {
  const rule = (description: string, blocking: boolean): Rule.RuleModule => ({
    meta: { type: "problem", docs: { description }, schema: [] },
    create(context) {
      const name = rulebook?.project.nameOf(context.physicalFilename);
      if (!rulebook || name === undefined || !rulebook.isOwn(name) || isFragment(context)) return {};
      const { source } = lintedIn(rulebook.project, name, context);
      for (const { file, line, message, ...problem } of live.asLinted(source).problems) {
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
