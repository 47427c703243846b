import { baseOf, folderOf, isScript } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { readSource, sourceAt } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { isNotOwn, packageFolderOf } from "./codebase.js";

const LINTER_CONFIGS =
  /^(?:\.eslintrc(?:\.\w+)?|eslint\.config\.\w+|biome\.jsonc?|\.oxlintrc\.jsonc?|oxlint\.config\.\w+)$/;
/** A file of a workspace's own preset. */
const SHARED_CONFIG = /(?:^|\/)(?:eslint-config[\w-]*|config-eslint)\/[\w.-]+\.[cm]?[jt]s$/;
const DISABLED = /(?:(?:es|ox)lint-disable(?:-next)?(?:-line)?|biome-ignore) +(?:[\w@-]+\/)*([\w-]+)/g;

/** The linters' configs at the root and in a package's folder, without their comments. They are read as text, and never run. */
function configText(project: Project, folder: string): string {
  const configs = project
    .derive(configsOf)
    .filter((name) => ["", folder].includes(folderOf(name)) || SHARED_CONFIG.test(name));
  return configs.map((name) => sourceAt(project, name)?.text.replace(/^\s*(?:\/\/|#).*/gm, "")).join("\n");
}

function configsOf({ files }: Project): string[] {
  return files.names().filter((name) => LINTER_CONFIGS.test(baseOf(name)) || SHARED_CONFIG.test(name));
}

/** By package, the rules that its comments disable. */
function disabledRulesOf(project: Project): Map<string, string[]> {
  const scripts = project.files.names().filter(isScript);
  const rulesIn = (name: string): string[] => {
    const source = readSource(project, name);
    const rules = Array.from(source?.text.matchAll(DISABLED) ?? [], ([, rule = ""]) => rule);
    return source && rules.length > 0 && !isNotOwn(source) ? rules : [];
  };
  const packages = groupBy(scripts, (name) => packageFolderOf(project, name));
  return new Map(Array.from(packages, ([folder, names]) => [folder, [...new Set(names.flatMap(rulesIn))]]));
}

/** Whether a package's linter turns a rule on or off, or extends a preset that has it. An unknown preset shows in comments. */
export function isSetInLinter(project: Project, folder: string, rule: RegExp, preset?: RegExp): boolean {
  const text = configText(project, folder);
  if (new RegExp(`(?:${rule.source})["']?\\s*:`).test(text) || preset?.test(text)) return true;
  return text !== "" && (project.derive(disabledRulesOf).get(folder) ?? []).some((each) => rule.test(each));
}
