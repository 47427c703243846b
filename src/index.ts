import type { ESLint, Linter } from "eslint";
import { catalog } from "../rules/index.js";
import { NAMESPACE } from "./engine/comments/directives.js";
import { bundledRules } from "./eslint/bundled-rules.js";
import { configFolder } from "./eslint/config-folder.js";
import type { Config } from "./eslint/flat-config.js";
import { recommendedConfig } from "./eslint/recommended.js";
import { textLanguage } from "./eslint/text-language.js";
import { type ConstitutionOptions, wrapConfigs } from "./eslint/with-constitution.js";
import { PACKAGE_NAME, VERSION } from "./package.js";
import { refuseOldHost } from "./source/project/eslint-version.js";

export type { ConstitutionOptions };

/** Flat config objects, in lists nested to any depth. */
export type Configs = object | readonly Configs[];

/**
 * Adds the constitution's articles to a project's own ESLint configs, which keep working as they are. If any is a
 * promise, so is the result, and ESLint awaits it.
 */
export function withConstitution(
  configs: PromiseLike<Configs>,
  options?: ConstitutionOptions,
): Promise<Linter.Config[]>;
export function withConstitution(configs?: Configs, options?: ConstitutionOptions): Linter.Config[];
export function withConstitution(
  configs: Configs = [],
  options: ConstitutionOptions = {},
): Linter.Config[] | Promise<Linter.Config[]> {
  refuseOldHost();
  // After an await, the config file is no longer on the stack.
  const from = configFolder();
  const wrap = (given: unknown): ReturnType<typeof wrapConfigs> | Promise<Linter.Config[]> => {
    const list = [given].flat(Infinity) as (Config & Partial<PromiseLike<unknown>>)[];
    return list.some((each) => typeof each.then === "function")
      ? Promise.all(list).then(wrap)
      : wrapConfigs(base, catalog, list, options, from);
  };
  return wrap(configs);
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
