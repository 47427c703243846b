import { createRule } from "../../src/engine/create-rule.js";
import { anyNumber, scalars, texts } from "../../src/engine/rule-options.js";
import { doubtsOf, settingIn } from "../../src/models/settings.js";
import { anyGlob } from "../../src/source/project/globs.js";
import { enumerate, quote } from "../../src/source/text/phrases.js";

export default createRule({
  name: "config-setting",
  description: "configs in which a setting is missing, or has another value",
  options: { files: texts(), key: texts(), is: scalars(), atLeast: anyNumber() },
  refuses({ files, key, is, atLeast }) {
    if (files.length === 0 || key.length === 0) return "It needs `files` and `key`.";
    return is.length > 0 && atLeast !== undefined ? "It takes `is` or `atLeast`. Keep one." : undefined;
  },
  reads: () => true,
  needsSyntax: false,
  files: ({ files }) => files,
  ofProject: (project, { files, key }) =>
    project.files.names().some(anyGlob(files))
      ? []
      : [`Nothing sets \`${key.join(".")}\`. Add ${enumerate(files.map(quote), "or")}.`],
  doubts: (source, { key }) => doubtsOf(settingIn(source, keysOf(key)), key.join(".")),
  check({ source, options: { key, is, atLeast }, report }) {
    const setting = settingIn(source, keysOf(key));
    const name = quote(key.join("."));
    const wanted =
      atLeast === undefined
        ? enumerate(
            is.map((each) => quote(JSON.stringify(each))),
            "or",
          )
        : `${atLeast} or more`;
    if (setting.state === "unset") report(setting, `${name} is not set. Set it${wanted && ` to ${wanted}`}.`);
    if (setting.state !== "set") return;
    const { value } = setting;
    // TypeScript reads `ES2022` and `es2022` alike.
    const isMeant = (choice: unknown): boolean =>
      [value].flat().some((each) => String(each).toLowerCase() === String(choice).toLowerCase());
    const holds = atLeast === undefined ? is.length === 0 || is.some(isMeant) : Number(value) >= atLeast;
    if (!holds) report(setting, `${name} is ${quote(JSON.stringify(value))}. Set it to ${wanted}.`);
  },
});

/** A list is for keys that hold a dot themselves. */
function keysOf(key: string[]): string[] {
  return key.length === 1 ? (key[0] ?? "").split(".") : key;
}
