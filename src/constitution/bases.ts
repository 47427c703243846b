import fs from "node:fs";
import path from "node:path";
import { PACKAGE_FOLDER } from "../package.js";
import { isOnDisk } from "../source/project/installed.js";
import { enumerate } from "../source/text/phrases.js";
import { didYouMean } from "../source/text/spelling.js";

const PACKS = path.join(PACKAGE_FOLDER, "rules", "packs");

export function packNames(): string[] {
  return fs.readdirSync(PACKS).map((name) => path.basename(name, ".md"));
}

export function isPackFile(file: string): boolean {
  return path.dirname(file) === PACKS;
}

export function packFile(name: string): string {
  return path.join(PACKS, `${name}.md`);
}

/** The file that an entry of `extends` means: a bundled pack, a file, or a package's constitution. */
export function findBase(name: string, from: string): { file: string } | { problem: string } {
  if (packNames().includes(name)) return { file: packFile(name) };
  if (/^[a-z][a-z+]+:\/\//i.test(name))
    return { problem: `\`${name}\` is a URL, and nothing is fetched. Extend a file or a package.` };
  const relative = path.resolve(path.dirname(from), name.replaceAll("\\", "/"));
  const isPath = name.startsWith(".") || path.isAbsolute(name);
  const installed =
    isPath || (name.endsWith(".md") && isOnDisk(relative)) ? undefined : findInstalled(name, path.dirname(from));
  if (installed) return { file: installed };
  if (isPath || name.endsWith(".md")) return { file: relative };
  const hint =
    didYouMean(name, packNames()) || ` Install it, or name one of the packs: ${enumerate(packNames(), "or")}.`;
  return { problem: `\`${name}\` is neither a pack nor an installed package with a constitution.${hint}` };
}

/** No code of the package runs: its manifest is read, and then Markdown. */
function findInstalled(name: string, folder: string): string | undefined {
  const stem = path.join(folder, "node_modules", name);
  const candidates = [stem, `${stem}.md`, ...entriesOf(stem).map((entry) => path.join(stem, entry))];
  const found = candidates.find((file) => file.endsWith(".md") && isOnDisk(file));
  if (found) return fs.realpathSync(found);
  return path.dirname(folder) === folder ? undefined : findInstalled(name, path.dirname(folder));
}

function entriesOf(folder: string): string[] {
  if (!isOnDisk(path.join(folder, "package.json"))) return [];
  try {
    const manifest = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8")) as Record<string, unknown>;
    const named = [manifest.exports, (manifest.exports as Record<string, unknown> | undefined)?.["."], manifest.main];
    const usual = fs.readdirSync(folder).filter((entry) => entry.toLowerCase() === "constitution.md");
    return [...named.filter((entry) => typeof entry === "string"), ...usual];
  } catch {
    return [];
  }
}
