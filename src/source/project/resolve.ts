import { isBuiltin } from "node:module";
import path from "node:path";
import { folderOf } from "./names.js";
import { type Package, packageNameOf, packagesAbove, workspacesOf } from "./packages.js";
import type { Project } from "./project.js";
import { compilerOptionsFor } from "./tsconfig.js";

/** What a specifier leads to. An installed package has only `package`; a workspace package has both. */
export interface Resolution {
  /** The file, or where it would be when `exists` is false. */
  name?: string;
  exists: boolean;
  package?: string;
}

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs", ".d.ts", ".json", ".vue"];

const noResolutions = (): Map<string, Resolution> => new Map();

/** Follows relative paths, tsconfig aliases, `#imports` and workspace packages. It never enters node_modules. */
export function resolveImport(project: Project, from: string, specifier: string): Resolution {
  const known = project.derive(noResolutions);
  const key = `${folderOf(from)}\0${specifier}`;
  const resolution = known.get(key) ?? resolve(project, from, specifier.replace(/\?.*/, ""));
  known.set(key, resolution);
  return resolution;
}

function resolve(project: Project, from: string, specifier: string): Resolution {
  const at = (stems: string[]): Resolution | undefined => {
    const name = stems.map((stem) => fileAt(project, stem)).find(Boolean);
    return name === undefined ? undefined : { name, exists: true };
  };
  if (/^\.\.?(?:\/|$)/.test(specifier)) {
    const stem = path.posix.join(folderOf(from), specifier);
    return at([stem]) ?? { name: stem, exists: false };
  }
  if (isBuiltin(specifier)) return { package: packageNameOf(specifier), exists: false };

  const { baseUrl, paths, pathsFolder } = compilerOptionsFor(project, from);
  const [own] = packagesAbove(project, from);
  const aliased = substitute(paths, specifier).map((target) => path.posix.join(baseUrl ?? pathsFolder ?? "", target));
  const imported = own
    ? substitute(own.manifest.imports, specifier).map((target) => path.posix.join(own.folder, target))
    : [];
  // Bundlers are usually told to read `@/` and `~/` as the source folder.
  const customary = /^[@~]\//.test(specifier)
    ? ["src", ""].map((folder) => path.posix.join(own?.folder ?? "", folder, specifier.slice(2)))
    : [];
  const local = at([
    ...aliased,
    ...imported,
    ...(baseUrl === undefined ? [] : [path.posix.join(baseUrl, specifier)]),
    ...customary,
  ]);

  const name = packageNameOf(specifier);
  const workspace = project.derive(workspacesOf).get(name);
  if (workspace) {
    const entry = local ?? at(entriesOf(workspace, `.${specifier.slice(name.length)}`));
    return {
      name: workspace.folder + (specifier.slice(name.length) || "/index"),
      exists: false,
      ...entry,
      package: name,
    };
  }
  if (local) return local;
  return /^(?:[@~]\/|#)/.test(specifier)
    ? { name: [...aliased, ...imported, ...customary][0], exists: false }
    : { package: name, exists: false };
}

/** A workspace's manifest names built files. Their sources are tried first. */
function entriesOf({ folder, manifest }: Package, subpath: string): string[] {
  const hasSubpaths = typeof manifest.exports === "object" && Object.keys(manifest.exports ?? {})[0]?.startsWith(".");
  const declared = [
    ...substitute(hasSubpaths ? manifest.exports : { ".": manifest.exports }, subpath),
    ...(subpath === "." ? stringsIn([manifest.module, manifest.main]) : []),
  ];
  const sources = declared.map((entry) =>
    entry.replace(/^(?:\.\/)?(?:dist|build|lib|out)\//, "src/").replace(/\.d\.ts$/, ""),
  );
  return [...sources, ...declared, `src/${subpath}`, subpath].map((entry) => path.posix.join(folder, entry));
}

/** The targets of the most specific key that matches, with its `*` filled in. */
function substitute(map: unknown, specifier: string): string[] {
  const entries = Object.entries(typeof map === "object" && map !== null ? map : {});
  const exact = entries.find(([key]) => key === specifier);
  if (exact) return stringsIn(exact[1]);
  for (const [key, targets] of entries.sort(([a], [b]) => b.indexOf("*") - a.indexOf("*"))) {
    const [prefix = "", suffix] = key.split("*");
    if (suffix === undefined || !specifier.startsWith(prefix) || !specifier.endsWith(suffix)) continue;
    const middle = specifier.slice(prefix.length, specifier.length - suffix.length);
    return stringsIn(targets).map((target) => target.replace("*", () => middle));
  }
  return [];
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

function fileAt(project: Project, written: string): string | undefined {
  const stem = written.replace(/\/$/, "");
  const typed = /\.[cm]?jsx?$/.test(stem) ? [stem.replace(/js(x?)$/, "ts$1"), stem.replace(/js$/, "tsx")] : [];
  const files = written.endsWith("/") ? [] : [stem, ...typed, ...EXTENSIONS.map((extension) => stem + extension)];
  const indexes = EXTENSIONS.map((extension) => path.posix.join(stem, `index${extension}`));
  return [...files, ...indexes].find((name) => !name.startsWith("../") && project.files.has(name));
}
