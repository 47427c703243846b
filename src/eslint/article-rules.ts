import type { ESLint, Rule } from "eslint";
import { blocks } from "../constitution/article.js";
import type { Compiled, Enforced } from "../engine/compile/compiled.js";
import type { Rulebook } from "../engine/compile/rulebook.js";
import { type Finding, inspect, unreadable } from "../engine/inspect.js";
import { scanAll } from "../engine/regex/scan.js";
import { groupBy } from "../source/text/groups.js";
import { journaled } from "./journal.js";
import { isFragment, type Linted, lintedIn, report } from "./linted-file.js";

/** One rule per article. One that is not enforced still exists, so that comments and configs may name it. */
export function articleRules(rulebook: Rulebook): NonNullable<ESLint.Plugin["rules"]> {
  const dropped = [rulebook, ...rulebook.packages.values()]
    .flatMap(({ constitution }) => constitution.dropped)
    .map((id) => [id, { create: () => ({}) }] as const);
  const compiled = Array.from(
    groupBy(rulebook.articles, ({ article }) => article.id),
    ([id, namesakes]) => [id, articleRule(rulebook, namesakes)] as const,
  );
  return Object.fromEntries<Rule.RuleModule>([...dropped, ...compiled]);
}

/** Packages may each have an article with one ID. No file is covered by two of them. */
function articleRule(rulebook: Rulebook, namesakes: readonly Compiled[]): Rule.RuleModule {
  const [first] = namesakes;
  return {
    meta: {
      type: blocks(first?.article.level) ? "problem" : "suggestion",
      docs: { description: first?.article.name },
      schema: [],
      fixable: namesakes.some(({ article }) => article.level === "L1") ? "code" : undefined,
      hasSuggestions: true,
    },
    // The work is done here and not in a listener, as each language names its root node differently.
    create(context) {
      const name = rulebook.project.nameOf(context.physicalFilename);
      if (name === undefined || isFragment(context)) return {};
      const compiled = rulebook.covering(name).find((each) => each.article.id === first?.article.id);
      if (!compiled) return {};
      const linted = lintedIn(rulebook.project, name, context);
      const findings = journaled(() => findingsOf(rulebook, compiled, linted));
      for (const finding of findings) report(context, linted.source, finding);
      return {};
    },
  };
}

/** What one article finds in a linted file. */
export function findingsOf(rulebook: Rulebook, compiled: Enforced, { source, contents }: Linted): Finding[] {
  const covering = rulebook.judging(source);
  if (!covering.includes(compiled) || contents.kind === "binary") return [];
  if (contents.kind === "unreadable") return [unreadable(compiled.article, contents.reason, source)];
  if (compiled === covering[0]) scanAll(covering.map(({ matcher }) => [source, matcher.regexes ?? []]));
  return inspect(compiled.article, compiled.matcher, source);
}
