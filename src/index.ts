import type { ESLint, Linter } from "eslint";
import { catalog } from "../rules/index.js";
import { NAMESPACE } from "./engine/comments/directives.js";
import { bundledRules } from "./eslint/bundled-rules.js";
import type { Config } from "./eslint/flat-config.js";
import { recommendedConfig } from "./eslint/recommended.js";
import { textLanguage } from "./eslint/text-language.js";
import { type ConstitutionOptions, wrapConfigs } from "./eslint/with-constitution.js";
import { PACKAGE_NAME, VERSION } from "./package.js";

export type { ConstitutionOptions };

/** Flat config objects, in lists nested to any depth. */
export type Configs = object | readonly Configs[];

/** Adds the constitution's articles to a project's own ESLint configs, which keep working as they are. */
export function withConstitution(configs: Configs = [], options: ConstitutionOptions = {}): Linter.Config[] {
  return wrapConfigs(base, catalog, ([configs] as unknown[]).flat(Infinity) as Config[], options);
}

const base = {
  meta: { name: PACKAGE_NAME, version: VERSION, namespace: NAMESPACE },
  languages: { text: textLanguage },
  rules: bundledRules(catalog),
} satisfies ESLint.Plugin;

interface Plugin extends ESLint.Plugin {
  configs: { recommended: Linter.Config };
  withConstitution: typeof withConstitution;
}

const plugin: Plugin = Object.assign(base, { configs: { recommended: recommendedConfig(base) }, withConstitution });

export default plugin;
export { plugin as "module.exports" };
