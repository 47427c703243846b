import path from "node:path";
import { mappedTargets } from "./export-maps.js";
import { anyGlob, expandsTooFar, type Filter } from "./globs.js";
import { faultIn, jsonAt } from "./json.js";
import { folderOf, foldersAbove, joinName } from "./names.js";
import { localPackage, type Manifest, packageNameOf } from "./packages.js";
import { isDependency } from "./store.js";
import { Project } from "./project.js";

/** Paths are relative to the project's root. */
export interface CompilerOptions {
  baseUrl?: string;
  paths?: Record<string, unknown>;
  /** The folder of the file that gave `paths`. */
  pathsFolder?: string;
  rootDir?: string;
  rootDirs?: string[];
  outDir?: string;
  outFile?: string;
  module?: string;
  declarationDir?: string;
  moduleSuffixes?: string[];
  customConditions?: string[];
  types?: string[];
  strict?: boolean;
  strictNullChecks?: boolean;
  checkJs?: boolean;
  verbatimModuleSyntax?: boolean;
  emitDecoratorMetadata?: boolean;
  isolatedDeclarations?: boolean;
  noUnusedLocals?: boolean;
  noPropertyAccessFromIndexSignature?: boolean;
}

/** A config with all that it extends. */
export interface Tsconfig {
  name: string;
  options: CompilerOptions;
  references: string[];
  includes: Filter;
  /** It only gathers other configs, and compiles nothing itself. */
  isSolution: boolean;
  /** A base that it extends, and that is neither in the project nor installed. */
  missingBase: string | undefined;
  /** Why it, or a base of it, could not be read. */
  fault: string | undefined;
}

interface Written {
  extends?: unknown;
  compilerOptions?: CompilerOptions;
  references?: unknown;
  files?: unknown;
  include?: unknown;
  exclude?: unknown;
}

type Merged = { options: CompilerOptions; missingBase?: string; fault?: string } & Partial<
  Record<(typeof LISTS)[number], string[]>
>;

const NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.base.json"];
const LISTS = ["files", "include", "exclude"] as const;
const CONFIG_FOLDER = "${configDir}";

/**
 * The configs that may speak for a file: those above it and those that they refer to. One that includes the file comes
 * first, as in an editor. A base that is not installed is passed over.
 */
export function tsconfigsFor(project: Project, name: string): readonly Tsconfig[] {
  const all = tsconfigsAt(project, folderOf(name));
  const [nearest] = all;
  const own = all.length > 1 ? all.find(({ includes }) => includes(name)) : undefined;
  return [...new Set([own, nearest])].filter((config) => config !== undefined);
}

export function compilerOptionsFor(project: Project, name: string): CompilerOptions {
  return tsconfigsFor(project, name)[0]?.options ?? {};
}

/** The configs in and above a folder, nearest first, each followed by its references. */
export function tsconfigsAt(project: Project, folder: string): Tsconfig[] {
  return project.deriveFrom(folder, findTsconfigs);
}

function findTsconfigs(project: Project, folder: string): Tsconfig[] {
  const own = NAMES.map((base) => joinName(folder, base)).find((each) => project.files.has(each));
  const [names, configs] = [new Set(own === undefined ? [] : [own]), [] as Tsconfig[]];
  for (const name of names) {
    const config = readTsconfig(project, name);
    configs.push(config);
    for (const reference of config.references) names.add(reference);
  }
  return folder === "" ? configs : [...configs, ...tsconfigsAt(project, folderOf(folder))];
}

export function readTsconfig(project: Project, name: string): Tsconfig {
  const folder = folderOf(name);
  const {
    options,
    missingBase,
    fault,
    files,
    include = files ? [] : [joinName(folder, "**")],
    exclude = [],
  } = merge(project, name, folder, []);
  const references = [(jsonAt(project, name) as Written | undefined)?.references ?? []].flat() as { path?: unknown }[];
  const globs = (list: string[]): Filter => anyGlob(list.filter((glob) => !expandsTooFar(glob)));
  return {
    name,
    options,
    missingBase,
    fault,
    isSolution: include.length === 0 && !files?.length,
    references: references.flatMap(
      ({ path: to }) => (typeof to === "string" && configAt(project, path.posix.join(folder, to))) || [],
    ),
    includes: (file) => files?.includes(file) === true || (globs(include)(file) && !globs(exclude)(file)),
  };
}

/** `top` is the folder of the config that is in use, which `${configDir}` stands for in all that it extends. */
function merge(project: Project, name: string, top: string, chain: readonly string[]): Merged {
  const written = chain.includes(name) ? undefined : (jsonAt(project, name) as Written | undefined);
  const folder = folderOf(name);
  const place = (given: string): string =>
    given.startsWith(CONFIG_FOLDER)
      ? path.posix.join(top, `.${given.slice(CONFIG_FOLDER.length)}`)
      : path.posix.join(folder, given);

  const own: Merged = { options: { ...written?.compilerOptions } };
  const fault = faultIn(project, name);
  if (fault) own.fault = fault;
  for (const key of ["baseUrl", "rootDir", "outDir", "declarationDir"] as const) {
    if (key in own.options) own.options[key] = textsIn(own.options[key]).map(place)[0];
  }
  if (own.options.rootDirs) own.options.rootDirs = textsIn(own.options.rootDirs).map(place);
  for (const key of LISTS) if (written?.[key]) own[key] = textsIn(written[key]).map(place);
  if (own.options.paths) {
    // A slash at the start marks a target that is placed already.
    const placed = (target: string): string => (target.startsWith(CONFIG_FOLDER) ? `/${place(target)}` : target);
    const entries = Object.entries(own.options.paths).map(
      ([key, targets]) => [key, textsIn(targets).map(placed)] as const,
    );
    Object.assign(own.options, { paths: Object.fromEntries(entries), pathsFolder: folder });
  }

  const bases = textsIn(written?.extends).flatMap((base) => {
    const found = locate(project, name, base);
    if (found === undefined) own.missingBase = base;
    return found ?? [];
  });
  return [...bases.map((base) => merge(project, base, top, [...chain, name])), own].reduce((merged, next) => ({
    ...merged,
    ...next,
    options: { ...merged.options, ...next.options },
  }));
}

function textsIn(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === "string");
}

function locate(project: Project, from: string, base: string): string | undefined {
  if (base.startsWith(".")) return configAt(project, path.posix.join(folderOf(from), base));
  const name = packageNameOf(base);
  const subpath = `.${base.slice(name.length)}`;
  const local = localPackage(project, from, name)?.folder;
  // pnpm links a package from its store, where that package's own dependencies lie beside it.
  const real = (isDependency(from) ? project.targetOf(project.pathOf(from)) : undefined) ?? from;
  const folders =
    local === undefined ? foldersAbove(real).map((above) => joinName(above, `node_modules/${name}`)) : [local];
  return folders
    .flatMap((folder) => {
      const manifest = jsonAt(project, joinName(folder, "package.json")) as Manifest | undefined;
      const named = [
        ...mappedTargets(manifest ?? {}, subpath),
        ...(subpath === "." ? textsIn(manifest?.tsconfig) : []),
      ];
      return [...named.filter((target) => target.endsWith(".json")), subpath].map((target) =>
        path.posix.join(folder, target),
      );
    })
    .map((stem) => configAt(project, stem))
    .find(Boolean);
}

function configAt(project: Project, stem: string): string | undefined {
  return [stem, `${stem}.json`, path.posix.join(stem, "tsconfig.json")].find((name) => project.files.has(name));
}
