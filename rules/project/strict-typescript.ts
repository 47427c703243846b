import { createRule } from "../../src/engine/create-rule.js";
import { isStrictByDefault } from "../../src/models/dependencies.js";
import { isOwnSetup } from "../../src/source/project/roles.js";
import { doubtsOf, settingIn } from "../../src/models/settings.js";
import { baseOf, folderOf } from "../../src/source/project/names.js";
import { Source } from "../../src/source/project/source.js";
import { tsconfigsAt } from "../../src/source/project/tsconfig.js";

const KEY = ["compilerOptions", "strict"];

export default createRule({
  name: "strict-typescript",
  description: "tsconfigs that do not turn `strict` on",
  reads: () => true,
  needsSyntax: false,
  files: () => ["**/tsconfig*.json"],
  ofProject: (project) =>
    project.files.names().some((name) => /^tsconfig.*\.json$/.test(baseOf(name)))
      ? []
      : ["There is no `tsconfig.json`. Add one that turns `strict` on."],
  doubts: (source) => (isInUse(source) ? doubtsOf(settingIn(source, KEY), "strict") : []),
  check({ source, report }) {
    const setting = isInUse(source) ? settingIn(source, KEY) : undefined;
    const isOff =
      setting?.state === "set" ? setting.value !== true : setting?.state === "unset" && !isStrictByDefault(source);
    if (setting && isOff) report(setting, "Strict mode is off. Set `compilerOptions.strict` to `true`.");
  },
});

/** A base is judged through the configs that extend it. */
function isInUse({ project, name }: Source): boolean {
  const config = tsconfigsAt(project, folderOf(name)).find((each) => each.name === name);
  return config !== undefined && !config.isSolution && baseOf(name) !== "tsconfig.base.json" && isOwnSetup(name);
}
