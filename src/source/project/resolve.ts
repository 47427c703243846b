import { isBuiltin } from "node:module";
import path from "node:path";
import { Memo } from "../reads/memo.js";
import type { Range } from "../text/lines.js";
import { specifiersIn } from "../text/specifiers.js";
import { bundlerTargets } from "./bundler-aliases.js";
import { mappedTargets } from "./export-maps.js";
import { FormatFault } from "./format-fault.js";
import { faultIn } from "./json.js";
import { extensionOf, folderOf, foldersAbove, joinName } from "./names.js";
import { dependenciesAt, localPackage, type Package, packageIn, packageNameOf, packagesAbove } from "./packages.js";
import { Project } from "./project.js";
import type { Source } from "./source.js";
import { type Tsconfig, tsconfigsAt, tsconfigsFor } from "./tsconfig.js";

/** What a specifier leads to. An installed package has only `package`; a workspace package has both. */
interface Resolution {
  /** The file, or where it would be when `exists` is false. */
  name?: string;
  exists: boolean;
  package?: string;
}

const resolutions = (): Memo<string> => new Memo();

/**
 * Follows relative paths, aliases, `#imports` and the project's own packages, from built files to their sources.
 * It never enters node_modules. Resolvers such as oxc's read only the disk, and this one must read git's index too.
 */
export function resolveImport(project: Project, from: string, specifier: string): Resolution {
  const key = `${folderOf(from)}\0${tsconfigsFor(project, from)[0]?.name ?? ""}\0${specifier}`;
  const resolution = project
    .derive(resolutions)
    .get(key, (bare) => resolve(project, from, bare, tsconfigsFor(project, from)), specifier.replace(/\?.*/, ""));
  // `import "events"` in `src/events.ts` does not mean itself.
  return resolution.name === from && !specifier.startsWith(".")
    ? { package: packageNameOf(specifier), exists: false }
    : resolution;
}

/**
 * Throws a `FormatFault` if a script's imports, or some others, may be aliases from a config that cannot be read. They would
 * be taken for packages, and a rule that follows imports would pass.
 */
export function requireAliases({ project, name, text }: Source, others: readonly string[] = []): void {
  const fault = project.deriveFrom(folderOf(name), faultAbove);
  if (fault && [...specifiersIn(text), ...others].some((specifier) => mayBeAlias(project, name, specifier)))
    throw new FormatFault(`its imports cannot be followed, as ${fault}. Correct that file`);
}

/** The first import that leads nowhere, and may be an alias from a tsconfig's base that is not installed or generated yet. */
export function lostAliasIn({ project, name, text }: Source): { range: Range; message: string }[] {
  const base = tsconfigsFor(project, name).find(({ missingBase }) => missingBase)?.missingBase;
  const lost = (base === undefined ? [] : specifiersIn(text)).find(
    (specifier) => mayBeAlias(project, name, specifier) && !resolveImport(project, name, specifier).exists,
  );
  if (base === undefined || lost === undefined) return [];
  const start = text.indexOf(lost);
  const message = `An import here was not followed, because it may be an alias from \`${base}\`, which is missing. Install or generate that.`;
  return [{ range: [start, start + lost.length], message }];
}

function mayBeAlias(project: Project, from: string, specifier: string): boolean {
  return (
    !specifier.startsWith(".") && !isBuiltin(specifier) && !dependenciesAt(project, from).has(packageNameOf(specifier))
  );
}

/** In the nearest tsconfig, those that it refers to, or the nearest manifest. */
function faultAbove(project: Project, folder: string): string | undefined {
  const [nearest, ...others] = tsconfigsAt(project, folder);
  const configs = [nearest, ...others.filter(({ name }) => nearest?.references.includes(name))];
  const manifests = [folder, ...foldersAbove(folder)].map((each) => joinName(each, "package.json"));
  const manifest = manifests.find((name) => project.files.has(name));
  return configs.find((config) => config?.fault)?.fault ?? (manifest && faultIn(project, manifest));
}

/** The paths that a specifier, or a glob of them, stands for by a tsconfig's `paths`, or else by a bundler's config. */
export function aliasTargets(project: Project, from: string, specifier: string): string[] {
  const targets = tsconfigsFor(project, from).flatMap(({ options: { paths, baseUrl, pathsFolder } }) =>
    substitute(paths, specifier).map((target) =>
      target.startsWith("/") ? target.slice(1) : path.posix.join(baseUrl ?? pathsFolder ?? "", target),
    ),
  );
  // A package that a bundler swaps for a shim is still what the code asks for.
  const isPackage = isBuiltin(specifier) || dependenciesAt(project, from).has(packageNameOf(specifier));
  return targets.length > 0 || isPackage ? targets : bundlerTargets(project, from, specifier);
}

function resolve(project: Project, from: string, specifier: string, configs: readonly Tsconfig[]): Resolution {
  const { baseUrl, rootDirs = [], moduleSuffixes, customConditions } = configs[0]?.options ?? {};
  const at = (stems: string[]): Resolution | undefined => {
    for (const stem of stems) {
      const name = fileAt(project, stem, moduleSuffixes);
      if (name !== undefined) return { name, exists: true };
    }
    return undefined;
  };
  if (/^\.\.?(?:\/|$)/.test(specifier)) {
    const stem = path.posix.join(folderOf(from), specifier, /(?:^|\/)\.\.?$/.test(specifier) ? "/" : "");
    const merged = rootDirs.flatMap((root) => rootDirs.flatMap((other) => moved(stem, root, other)));
    return at([stem, ...merged]) ?? { name: stem.replace(/\/$/, ""), exists: false };
  }
  if (specifier.startsWith("node:")) return { package: packageNameOf(specifier), exists: false };

  const [own] = packagesAbove(project, from);
  const mapped = own && specifier.startsWith("#") ? mappedTargets(own.manifest, specifier, customConditions) : [];
  const candidates = [
    ...aliasTargets(project, from, specifier),
    ...(own
      ? sourcesOf(
          project,
          own,
          mapped.filter((target) => target.startsWith(".")),
        )
      : []),
    // Frameworks read `@/`, `~/` and `$lib` as the source folder unasked.
    ...(/^[@~]\//.test(specifier) ? ["src", ""] : []).map((folder) =>
      path.posix.join(own?.folder ?? "", folder, specifier.slice(2)),
    ),
    // Nuxt has more names for an application's root, and for its folders.
    ...(/^(?:~~|@@)\/|^#(?:server|shared)\//.test(specifier)
      ? [path.posix.join(own?.folder ?? "", specifier.replace(/^(?:~~|@@)\/|^#/, ""))]
      : []),
    ...(/^\$lib(?:\/|$)/.test(specifier) ? [path.posix.join(own?.folder ?? "", "src", specifier.slice(1))] : []),
  ];
  const local = at([...candidates, ...(baseUrl === undefined ? [] : [path.posix.join(baseUrl, specifier)])]);
  const forwarded = local ? undefined : mapped.find((target) => !/^[.#]/.test(target));
  if (forwarded !== undefined) return resolve(project, from, forwarded, configs);

  const name = packageNameOf(specifier);
  const held = isBuiltin(specifier) ? undefined : localPackage(project, from, name);
  if (held) {
    const subpath = specifier.slice(name.length);
    const entry = local ?? at(entriesOf(project, held, `.${subpath}`, customConditions));
    return { name: path.posix.join(held.folder, `.${subpath || "/index"}`), exists: false, ...entry, package: name };
  }
  if (local) return local;
  return /^(?:[@~]\/|#)/.test(specifier) ? { name: candidates[0], exists: false } : { package: name, exists: false };
}

function entriesOf(project: Project, held: Package, subpath: string, conditions: string[] | undefined): string[] {
  const { source, types, typings, module, main, typesVersions = {} } = held.manifest;
  const declared = [
    ...mappedTargets(held.manifest, subpath, conditions),
    ...substitute(Object.values(typesVersions)[0], subpath.slice(2) || "."),
    ...(subpath === "." ? [source, module, main, types, typings].filter((each) => typeof each === "string") : []),
  ];
  return [...sourcesOf(project, held, [...declared, subpath]), path.posix.join(held.folder, "src", subpath)];
}

/** A manifest names built files. Their sources are tried first: where a tsconfig says, and then where custom does. */
export function sourcesOf(project: Project, { folder }: Package, targets: readonly string[]): string[] {
  const built = targets.map((target) => path.posix.join(folder, target));
  const configs = targets.length > 0 ? tsconfigsAt(project, folder) : [];
  const mapped = built.flatMap((name) =>
    configs.flatMap(({ name: config, options: { rootDir, outDir, declarationDir } }) => {
      const roots = rootDir === undefined ? [joinName(folderOf(config), "src"), folderOf(config)] : [rootDir];
      return [outDir, declarationDir].flatMap((out) =>
        out === undefined ? [] : roots.flatMap((root) => moved(name, out, root)),
      );
    }),
  );
  const customary = targets.map((target) =>
    path.posix.join(folder, target.replace(/^(?:\.\/)?(?:dist|build|lib|out)\/(?:(?:esm?|cjs|types|src)\/)?/, "src/")),
  );
  const asSource = (name: string): string => name.replace(/(?:\.d\.[cm]?ts|\.[cm]?js)$/, "");
  return [...[...mapped, ...customary.filter((name) => !built.includes(name))].map(asSource), ...built];
}

/** A name as it would be below another folder, if it is below the first. */
function moved(name: string, from: string, to: string): string[] {
  const relative = path.posix.relative(from, name);
  return relative.startsWith("..") ? [] : [path.posix.join(to, relative)];
}

/** The targets of the most specific key of `paths` that matches, with its `*` filled in. */
function substitute(map: unknown, specifier: string): string[] {
  const entries = Object.entries(typeof map === "object" && map !== null ? map : {});
  const targetsIn = (value: unknown): string[] => [value].flat().filter((each) => typeof each === "string");
  const exact = entries.find(([key]) => key === specifier);
  if (exact) return targetsIn(exact[1]);
  for (const [key, targets] of entries.sort(([a], [b]) => b.indexOf("*") - a.indexOf("*"))) {
    const [prefix = "", suffix] = key.split("*");
    if (suffix === undefined || !specifier.startsWith(prefix) || !specifier.endsWith(suffix)) continue;
    const middle = specifier.slice(prefix.length, specifier.length - suffix.length);
    return targetsIn(targets).map((target) => target.replace("*", () => middle));
  }
  return [];
}

/** Code comes before its declarations, since the models need to read it. */
const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs", ".d.ts", ".json", ".vue"];
const TYPED: Record<string, string[] | undefined> = {
  ".js": [".ts", ".tsx", ".js", ".jsx", ".d.ts"],
  ".jsx": [".tsx", ".ts", ".jsx"],
  ".mjs": [".mts", ".mjs", ".d.mts"],
  ".cjs": [".cts", ".cjs", ".d.cts"],
};

function fileAt(project: Project, written: string, suffixes: readonly string[] = [""]): string | undefined {
  const stem = written.replace(/\/$/, "");
  if (stem.startsWith("../")) return undefined;
  const first = (start: string, endings: readonly string[]): string | undefined => {
    for (const ending of endings) {
      for (const suffix of suffixes) if (project.files.has(start + suffix + ending)) return start + suffix + ending;
    }
    return undefined;
  };
  const asFile = (name: string): string | undefined => {
    const extension = extensionOf(name);
    return (
      first(name.slice(0, name.length - extension.length), TYPED[extension] ?? [extension]) ?? first(name, EXTENSIONS)
    );
  };
  const asFolder = (): string | undefined => {
    const { main, types } = packageIn(project, stem === "." ? "" : stem)?.manifest ?? {};
    const entries = [main, types].flatMap((entry) => (typeof entry === "string" ? path.posix.join(stem, entry) : []));
    return entries.map(asFile).find(Boolean) ?? first(path.posix.join(stem, "index"), EXTENSIONS);
  };
  return (written.endsWith("/") ? undefined : asFile(stem)) ?? asFolder();
}
