import { catalog } from "../rules/index.js";
import { NAMESPACE } from "./engine/comments/directives.js";
import { bundledRules } from "./eslint/bundled-rules.js";
import { levelRules } from "./eslint/oxlint/level-rules.js";
import { VERSION } from "./package.js";

/** Its type names nothing of ESLint's, which need not be installed. */
interface OxlintPlugin {
  meta: { name: string; version: string };
  rules: Record<string, object>;
}

const plugin: OxlintPlugin = {
  meta: { name: NAMESPACE, version: VERSION },
  rules: { ...bundledRules(catalog), ...levelRules(catalog) },
};

export default plugin;
