import type { ESLint, Linter } from "eslint";
import { blocks } from "../constitution/article.js";
import { packFile } from "../constitution/bases.js";
import { readConstitution } from "../constitution/read.js";
import { NAMESPACE } from "../engine/comments/directives.js";
import { lazy } from "../package.js";
import { projectAt, rootAround } from "../source/project/project.js";
import { configFolder } from "./config-folder.js";
import { tokenOf } from "./journal.js";

/** The rules of the `api` pack, for use with no constitution. */
export function recommendedConfig(plugin: ESLint.Plugin): Linter.Config {
  const rules = lazy(() =>
    readConstitution(packFile("api")).articles.map(
      ({ fields, level }) => [`${NAMESPACE}/${fields.use?.value ?? ""}`, blocks(level) ? "error" : "warn"] as const,
    ),
  );
  return {
    name: `${NAMESPACE}/recommended`,
    plugins: { [NAMESPACE]: plugin },
    get rules() {
      return Object.fromEntries(rules());
    },
    // Only `--cache` serializes a config.
    settings: { [NAMESPACE]: { project: { toJSON: () => tokenOf(projectAt(rootAround(configFolder()))) } } },
  };
}
