import { isBuiltin } from "node:module";
import { hasScript } from "../../source/project/names.js";
import { allDependencies, packageNameOf } from "../../source/project/packages.js";
import { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { untracked } from "../../source/reads/reads.js";
import { quote } from "../../source/text/phrases.js";
import { didYouMean } from "../../source/text/spelling.js";
import { fileNamed, missingFilesIn } from "../values/code-names.js";
import { type AccessPath, isGlobalName, readName } from "../values/written-names.js";

const IDENTIFIER = /[\p{ID_Start}_$][\p{ID_Continue}$]*/gu;

/** Whether any script spells a word. Once one is found, the answer rests on that file alone. */
export const isSpelt: (project: Project, word: string) => boolean = summary("spelt", (project, word): boolean => {
  const spells = (name: string): boolean => spellsIn(project, name, word);
  const home = untracked(() => scriptsOf(project).find(spells));
  return home === undefined ? scriptsOf(project).some(spells) : spells(home);
});

function spellsIn(project: Project, name: string, word: string): boolean {
  const text = readSource(project, name)?.text ?? "";
  return text.includes(word) && (text.match(IDENTIFIER) ?? []).some((each) => each === word);
}

/** Components come last, as they are many and hold few guards. */
function scriptsOf(project: Project): string[] {
  const names = project.files.names().filter(hasScript);
  return [...names.filter((name) => !name.endsWith("x")), ...names.filter((name) => name.endsWith("x"))];
}

/**
 * Says what is wrong with a name whose code the project does not have. A ban may be on what nothing uses yet, and so only
 * one that names its file can be wrong.
 */
export function faultOfMissing(written: string, project: Project, as: "must exist" | "ban"): string | undefined {
  const names = readName(written);
  const isNowhere = (home: string): boolean =>
    hasScript(home) && !fileNamed(home, project, "") && !allDependencies(project).includes(packageNameOf(home));
  const homes = names.flatMap((name) => ("path" in name && as === "must exist" && name.home) || []);
  const [file] = [...missingFilesIn(written, project), ...homes.filter(isNowhere)];
  if (file !== undefined)
    return `${quote(file)} is not in the project.${didYouMean(file, project.files.names()) || " Correct the path."}`;
  const isFamily = (name: AccessPath): boolean =>
    names.some((each) => "family" in each && each.family === name.path.join());
  return names
    .flatMap((name) =>
      "path" in name && !isFamily(name) && !isGlobalName(name) ? (faultOf(name, project, as) ?? []) : [],
    )
    .at(0);
}

function faultOf(name: AccessPath, project: Project, as: "must exist" | "ban"): string | undefined {
  const home = name.home === undefined ? undefined : fileNamed(name.home, project, "");
  const isBarrel = home !== undefined && (readSource(project, home)?.text.includes("export *") ?? false);
  const files = (): string[] => (home === undefined || isBarrel ? scriptsOf(project) : [home]);
  if (home === undefined && as === "ban") return undefined;
  const missing = name.path
    .filter((word) => word.match(IDENTIFIER)?.[0] === word && word !== "default")
    .find((word) => !(home === undefined || isBarrel ? isSpelt(project, word) : spellsIn(project, home, word)));
  if (missing === undefined) return undefined;
  const spelt = new Set(files().flatMap((file) => readSource(project, file)?.text.match(IDENTIFIER) ?? []));
  return `${quote(missing)} is nowhere in ${home ?? "the project"}.${didYouMean(missing, spelt) || " Name it as its code does."}`;
}

/** A ban on what nothing spells may be meant. If the project spells something very like it, it is more likely a slip. */
export function likelySlipIn(written: string, project: Project): string | undefined {
  const known = allDependencies(project);
  const slips = readName(written).flatMap((name) => {
    if (!("path" in name) || isGlobalName(name)) return [];
    const home = name.home === undefined || hasScript(name.home) ? undefined : packageNameOf(name.home);
    if (home === undefined || known.includes(home) || isBuiltin(home))
      return faultOf(name, project, "must exist") ?? [];
    return `${quote(home)} is no dependency.${didYouMean(home, known)}`;
  });
  return slips.find((slip) => slip.endsWith("?"));
}
