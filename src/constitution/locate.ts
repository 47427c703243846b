import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../source/text/refusal.js";

interface Location {
  /** The folder that scopes are relative to. */
  root: string;
  file: string;
}

export interface Search {
  /** Where the search starts, and what a relative `root` or `file` is resolved against. */
  from: string;
  root?: string | undefined;
  file?: string | undefined;
}

const HOMES = ["", "docs", path.join(".specify", "memory")];

/** Finds the constitution. `visited` collects the folders in which a new file would change the answer. */
export function locate({ from, root, file }: Search, visited: string[] = []): Location | undefined {
  const start = path.resolve(from, root ?? "");
  if (root !== undefined && !fs.statSync(start, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Refusal(`The root ${start} is not a folder. Correct the path, or leave it out.`);
  }
  if (file !== undefined) {
    const named = path.resolve(start, file);
    if (fs.statSync(named, { throwIfNoEntry: false })?.isFile()) return { root: start, file: named };
    throw new Refusal(`The constitution ${named} does not exist. Correct the path, or leave it out to search for one.`);
  }
  for (let folder = start; ; folder = path.dirname(folder)) {
    const isLast = root !== undefined || isTop(folder);
    for (const home of isLast || !isHomeOfParent(folder) ? HOMES : []) {
      visited.push(path.join(folder, home));
      const found = constitutionIn(path.join(folder, home));
      if (found) return { root: folder, file: found };
    }
    if (isLast) return undefined;
  }
}

/** Every constitution that a run from a folder, or from one above it in its repository, would find. The outermost is first. */
export function constitutionsOver(from: string): Location[] {
  const nearest = locate({ from });
  if (!nearest) return [];
  return isTop(nearest.root) ? [nearest] : [...constitutionsOver(path.dirname(nearest.root)), nearest];
}

function isTop(folder: string): boolean {
  return folder === path.dirname(folder) || fs.existsSync(path.join(folder, ".git"));
}

/** The folder that a constitution is for. */
export function rootGovernedBy(file: string): string {
  const folder = path.dirname(file);
  const home = isHomeOfParent(folder) ? (HOMES.findLast((each) => folder.endsWith(path.sep + each)) ?? "") : "";
  return home === "" ? folder : folder.slice(0, -home.length - 1);
}

/** Among some names, the constitution of each folder but the root. */
export function constitutionsBelow(names: readonly string[]): [folder: string, name: string][] {
  const found = names.flatMap((name): [string, string][] => {
    const [, folder] =
      /^(.*?)(?:(?:^|\/)(?:docs|\.specify\/memory))?(?:^|\/)constitution\.md$/i.exec(
        /constitution\.md$/i.test(name) ? name : "",
      ) ?? [];
    return folder ? [[folder, name]] : [];
  });
  // The one in the folder itself comes before those in its homes.
  return [...new Map(found.sort((a, b) => b[1].length - a[1].length))].sort();
}

/** Seen from inside `docs/`, `docs/CONSTITUTION.md` still governs the folder above. */
function isHomeOfParent(folder: string): boolean {
  const isHome = HOMES.some((home) => home !== "" && folder.endsWith(path.sep + home));
  return isHome && !fs.existsSync(path.join(folder, "package.json"));
}

function constitutionIn(folder: string): string | undefined {
  try {
    const [name] = fs
      .readdirSync(folder)
      .filter((entry) => entry.toLowerCase() === "constitution.md")
      .sort();
    return name && path.join(folder, name);
  } catch {
    return undefined;
  }
}

export function isConstitutionFile(name: string): boolean {
  return path.basename(name).toLowerCase() === "constitution.md";
}

/** The constitution of a root, among the names of its files. */
export function constitutionAmong(names: readonly string[]): string | undefined {
  const candidates = names.filter(isConstitutionFile).sort();
  return HOMES.flatMap((home) =>
    candidates.filter((name) => path.normalize(path.dirname(name)) === path.normalize(home)),
  )[0];
}
