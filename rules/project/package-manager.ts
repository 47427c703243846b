import { createRule } from "../../src/engine/create-rule.js";
import { someOf } from "../../src/engine/rule-options.js";
import { isOwnSetup } from "../../src/source/project/roles.js";
import { dataOf } from "../../src/models/settings.js";
import { baseOf, folderOf, joinName } from "../../src/source/project/names.js";
import { enumerate } from "../../src/source/text/phrases.js";

const MANAGERS = ["npm", "pnpm", "yarn", "bun"] as const;
type Manager = (typeof MANAGERS)[number];

const LOCKFILES = new Map<string, Manager>([
  ["package-lock.json", "npm"],
  ["npm-shrinkwrap.json", "npm"],
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
]);

export default createRule({
  name: "package-manager",
  description: "lockfiles and `packageManager` fields of another package manager",
  options: { allow: someOf(MANAGERS), deny: someOf(MANAGERS) },
  needsOneOf: ["allow", "deny"],
  reads: () => true,
  needsSyntax: false,
  files: () => [...LOCKFILES.keys(), "package.json"].map((base) => `**/${base}`),
  check({ source, options: { allow, deny }, report }) {
    if (!isOwnSetup(source.name)) return;
    const isWrong = (manager: string | undefined): boolean =>
      MANAGERS.some((each) => each === manager && (deny.includes(each) || (allow.length > 0 && !allow.includes(each))));
    const remedy = allow.length > 0 ? `install with ${enumerate(allow, "or")}` : "install with another";
    const [first, owner] = [{ range: source.lines.rangeOf(1) }, LOCKFILES.get(baseOf(source.name))];
    if (owner) {
      if (isWrong(owner)) report(first, `This is ${owner}'s lockfile. Delete it, and ${remedy}.`);
      return;
    }

    const field = dataOf(source)?.get("packageManager");
    const named = field?.text?.split("@")[0];
    if (field && isWrong(named)) report(field, `This names ${named ?? ""}. Correct it, and ${remedy}.`);
    // This one is binary, and so has no line of its own.
    const binary = joinName(folderOf(source.name), "bun.lockb");
    if (isWrong("bun") && source.project.files.has(binary) && !source.project.files.excludes(binary))
      report(first, `\`bun.lockb\` beside this file is bun's lockfile. Delete it, and ${remedy}.`);
  },
});
