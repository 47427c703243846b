import path from "node:path";
import type { ESLint, Rule } from "eslint";
import type { Settings } from "../constitution/article.js";
import { NAMESPACE } from "../engine/comments/directives.js";
import type { BundledRule, Catalog } from "../engine/create-rule.js";
import { inspectWith } from "../engine/inspect.js";
import { withRepairs } from "../engine/repairs/with-repairs.js";
import { nameIn } from "../source/project/names.js";
import { projectAt, rootAround } from "../source/project/project.js";
import { journaled } from "./journal.js";
import { isFragment, lintedIn, report } from "./linted-file.js";

/** `settings.constitution` of an ESLint config. */
interface PluginSettings extends Settings {
  root?: string;
}

/** The bundled rules as ordinary ESLint rules, for use with no constitution. */
export function bundledRules(catalog: Catalog): NonNullable<ESLint.Plugin["rules"]> {
  return Object.fromEntries(Array.from(catalog, ([name, rule]) => [name, toEslintRule(rule)]));
}

function toEslintRule(rule: BundledRule): Rule.RuleModule {
  const properties = Object.fromEntries(Object.entries(rule.options).map(([name, { schema }]) => [name, schema]));
  return {
    meta: {
      type: "problem",
      docs: { description: `Reports ${rule.description}` },
      schema: [{ type: "object", properties, additionalProperties: false }],
      fixable: rule.fixable && "code",
      hasSuggestions: true,
    },
    create(context) {
      const settings = (context.settings[NAMESPACE] ?? {}) as PluginSettings;
      const file = path.resolve(context.cwd, context.physicalFilename);
      const project = projectAt(
        settings.root ?? rootAround(nameIn(context.cwd, file) === undefined ? path.dirname(file) : context.cwd),
      );
      const name = project.nameOf(file);
      const configured = rule.configure(context.options, settings);
      const matcher = rule.repairable ? withRepairs(configured) : configured;
      if (
        name === undefined ||
        isFragment(context) ||
        matcher.reads?.(name) === false ||
        matcher.narrows?.(name) === false
      )
        return {};
      const { source } = lintedIn(project, name, context);
      const judge = { id: rule.name, autofix: rule.fixable === true, name: rule.description, blocking: false };
      for (const finding of journaled(() => inspectWith(judge, matcher, source))) report(context, source, finding);
      return {};
    },
  };
}
