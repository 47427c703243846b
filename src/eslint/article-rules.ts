import type { ESLint, Linter, Rule } from "eslint";
import { blocks } from "../constitution/article.js";
import { NAMESPACE } from "../engine/comments/directives.js";
import type { Compiled } from "../engine/compile/compiled.js";
import type { Rulebook } from "../engine/compile/rulebook.js";
import { inspect, unreadable } from "../engine/inspect.js";
import { scanAll } from "../engine/regex/scan.js";
import { isFragment, lintedIn, report } from "./linted-file.js";

/** One rule per article. One that is not enforced still exists, so that comments and configs may name it. */
export function articleRules(rulebook: Rulebook): NonNullable<ESLint.Plugin["rules"]> {
  const dropped = rulebook.constitution.dropped.map((id) => [id, { create: () => ({}) }] as const);
  // Of two articles with one ID, the first stands.
  const compiled = rulebook.articles
    .toReversed()
    .map((each) => [each.article.id, articleRule(rulebook, each)] as const);
  return Object.fromEntries<Rule.RuleModule>([...dropped, ...compiled]);
}

export function articleSeverities({ enforced }: Rulebook): Linter.RulesRecord {
  return Object.fromEntries(
    enforced.map(({ article }) => [`${NAMESPACE}/${article.id}`, blocks(article.level) ? "error" : "warn"]),
  );
}

function articleRule(rulebook: Rulebook, compiled: Compiled): Rule.RuleModule {
  const { article } = compiled;
  return {
    meta: {
      type: blocks(article.level) ? "problem" : "suggestion",
      docs: { description: article.name },
      schema: [],
      fixable: article.level === "L1" ? "code" : undefined,
      hasSuggestions: true,
    },
    // The work is done here and not in a listener, as each language names its root node differently.
    create(context) {
      const name = rulebook.project.nameOf(context.physicalFilename);
      if (compiled.state !== "enforced" || name === undefined || isFragment(context)) return {};
      if (!rulebook.covering(name).includes(compiled)) return {};
      const { source, contents } = lintedIn(rulebook.project, name, context);
      const covering = rulebook.judging(source);
      if (!covering.includes(compiled)) return {};
      if (contents.kind === "unreadable") report(context, source, unreadable(article, contents.reason, source));
      if (contents.kind !== "text") return {};
      if (compiled === covering[0]) scanAll(covering.map(({ matcher }) => [source, matcher.regexes ?? []]));
      for (const finding of inspect(article, compiled.matcher, source)) report(context, source, finding);
      return {};
    },
  };
}
