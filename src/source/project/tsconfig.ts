import path from "node:path";
import { jsonAt } from "./json.js";
import { folderOf, foldersAbove, joinName } from "./names.js";
import { packageNameOf, workspacesOf } from "./packages.js";
import type { Project } from "./project.js";

export interface CompilerOptions {
  /** Relative to the root. */
  baseUrl?: string;
  paths?: Record<string, string[]>;
  /** The folder of the file that gave `paths`. */
  pathsFolder?: string;
  types?: string[];
  noUnusedLocals?: boolean;
  noUnusedParameters?: boolean;
  noPropertyAccessFromIndexSignature?: boolean;
}

interface Tsconfig {
  extends?: string | string[];
  compilerOptions?: CompilerOptions;
  references?: { path?: string }[];
}

const NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.base.json"];

const noOptions = (): Map<string, CompilerOptions> => new Map();

/** The options of the nearest tsconfig or jsconfig. A base that is not installed is passed over. */
export function compilerOptionsFor(project: Project, name: string): CompilerOptions {
  const known = project.derive(noOptions);
  let options = known.get(folderOf(name));
  if (!options) {
    const candidates = foldersAbove(name).flatMap((folder) => NAMES.map((base) => joinName(folder, base)));
    const config = candidates.find((candidate) => project.files.has(candidate));
    options = config === undefined ? {} : read(project, config, new Set());
    known.set(folderOf(name), options);
  }
  return options;
}

function read(project: Project, name: string, seen: Set<string>): CompilerOptions {
  const config = seen.has(name) ? undefined : (jsonAt(project, name) as Tsconfig | undefined);
  if (!config) return {};
  seen.add(name);
  const folder = folderOf(name);
  // A "solution" config, such as Vite's, keeps its options in the configs beside it that it refers to.
  const siblings = [config.references ?? []]
    .flat()
    .flatMap(({ path: to }) => (/^(?:\.\/)?[^/]+\.json$/.test(to ?? "") ? [`./${to ?? ""}`] : []));
  const bases = [...siblings.reverse(), ...[config.extends ?? []].flat()].flatMap(
    (base) => locate(project, folder, base) ?? [],
  );
  const own = { ...config.compilerOptions };
  if (typeof own.baseUrl === "string") own.baseUrl = path.posix.join(folder, own.baseUrl);
  if (own.paths) own.pathsFolder = folder;
  return [...bases.map((base) => read(project, base, seen)), own].reduce((merged, next) => ({ ...merged, ...next }));
}

function locate(project: Project, folder: string, base: unknown): string | undefined {
  if (typeof base !== "string") return undefined;
  const workspace = base.startsWith(".") ? undefined : project.derive(workspacesOf).get(packageNameOf(base));
  const stems = base.startsWith(".")
    ? [path.posix.join(folder, base)]
    : workspace
      ? [workspace.folder + base.slice(packageNameOf(base).length)]
      : foldersAbove(joinName(folder, "_")).map((above) => joinName(above, `node_modules/${base}`));
  return stems
    .flatMap((stem) => [stem, `${stem}.json`, `${stem}/tsconfig.json`])
    .find((name) => project.files.has(name));
}
