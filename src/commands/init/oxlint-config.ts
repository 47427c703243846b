import fs from "node:fs";
import type * as Jsonc from "jsonc-parser";
import { load, PACKAGE_NAME } from "../../package.js";
import { jsonAt } from "../../source/project/json.js";
import type { Project } from "../../source/project/project.js";
import { writeWhole } from "../../source/project/write.js";
import { decode, encode } from "../../source/text/encoding.js";

const PLUGIN = `${PACKAGE_NAME}/oxlint`;
const RULES = { "constitution/blocking": "error", "constitution/advice": "warn" };

export function isOxlintConfig(name: string): boolean {
  return /^(?:\.oxlintrc\.jsonc?|oxlint\.config\.[cm]?[jt]s)$/.test(name);
}

export function oxlintLines(name: string): string {
  const rules = Object.entries(RULES).map(([rule, severity]) => `"${rule}": "${severity}"`);
  return [`Add these lines to ${name}:`, `  "jsPlugins": ["${PLUGIN}"],`, `  "rules": { ${rules.join(", ")} }`].join(
    "\n",
  );
}

/** Adds the plugin to an oxlint config, and keeps its comments. Gives the reason if it leaves the file as it was. */
export function addToOxlint(project: Project, name: string): string | undefined {
  const config: { jsPlugins?: unknown } | undefined = jsonAt(project, name);
  if (!config) return "it is not JSON";
  const { applyEdits, modify } = load("jsonc-parser") as typeof Jsonc;
  const before = decode(fs.readFileSync(project.pathOf(name)));
  const indent = /^[ \t]+(?=")/m.exec(before.text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: indent.startsWith(" "), tabSize: indent.length };
  const changes: [(string | number)[], unknown][] = [
    Array.isArray(config.jsPlugins) ? [["jsPlugins", -1], PLUGIN] : [["jsPlugins"], [PLUGIN]],

    ...Object.entries(RULES).map(([rule, severity]): [string[], string] => [["rules", rule], severity]),
  ];
  const text = changes.reduce(
    (sofar, [at, value]) => applyEdits(sofar, modify(sofar, at, value, { formattingOptions })),
    before.text,
  );
  writeWhole(project.pathOf(name), encode({ ...before, text }));
  return undefined;
}
