import { unescape } from "node:querystring";
import type * as Semver from "semver";
import { lazy, load } from "../package.js";
import { toMatcher } from "../source/project/globs.js";
import { foldersAbove, joinName } from "../source/project/names.js";
import { allPackages, packagesAbove } from "../source/project/packages.js";
import { Project } from "../source/project/project.js";
import { isOwnSetup } from "../source/project/roles.js";
import { Source, sourceAt } from "../source/project/source.js";
import { parseData } from "../source/syntax/datum.js";
import type { Range } from "../source/text/lines.js";
import { dataOf } from "./settings.js";

const semver = lazy(() => load("semver") as typeof Semver);

const SECTIONS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/** A dependency as one manifest declares it. */
interface Declared {
  /** The package that is installed, which an `npm:` alias gives under another `key`. */
  name: string;
  key: string;
  /** As written, or as its catalog has it. */
  versions: string;
  range: Range;
  isPeer: boolean;
}

/** `engines.node` is among them, as `node`. */
export function declaredIn(manifest: Source): Declared[] {
  const data = dataOf(manifest);
  return [...SECTIONS, "engines"].flatMap((section) =>
    (data?.get(section)?.members ?? [])
      .filter(({ key }) => section !== "engines" || key === "node")
      .filter(({ key }) => section !== "dependencies" || !data?.get("optionalDependencies")?.get(key))
      .map(({ key, text = "", range }) => {
        // A package at `*` is installed at its newest, but an engine at `*` may be the oldest.
        const given =
          section === "engines" ? text.replace(/^[*x]?$/, ">=0") : (fromCatalog(manifest, key, text) ?? text);
        // Yarn wraps what it patches, as in `patch:react@npm%3A17.0.2#./react.patch`.
        const written = unescape(/^patch:.[^@]*@([^#]*)/.exec(given)?.[1] ?? given);
        const [, name = key, versions = written] = /^npm:(?:(@?[^@\d^~<>=*][^@]*)@?)?(.*)/.exec(written) ?? [];
        return { name, key, versions, range, isPeer: section === "peerDependencies" };
      }),
  );
}

function fromCatalog({ project, name: file }: Source, name: string, versions: string): string | undefined {
  const [, catalog] = /^catalog:(.*)/.exec(versions) ?? [];
  if (catalog === undefined) return undefined;
  // pnpm and Yarn have a file for them, and Bun takes them in the root's manifest.
  const homes = foldersAbove(file)
    .flatMap((folder) => ["pnpm-workspace.yaml", ".yarnrc.yml", "package.json"].map((base) => joinName(folder, base)))
    .flatMap((each) => sourceAt(project, each)?.derive(parseData).root ?? [])
    .flatMap((root) => [root, root.get("workspaces")]);
  const isDefault = catalog === "" || catalog === "default";
  return homes
    .flatMap((home) => [home?.get("catalogs")?.get(catalog || "default"), isDefault ? home?.get("catalog") : undefined])
    .map((versionsByName) => versionsByName?.get(name)?.text)
    .find(Boolean);
}

/** One of `react@>=18` or `vitest | jest`. A name may be a glob, such as `@radix-ui/*`. */
export interface Wanted {
  name: string;
  versions: string | undefined;
  isNamed: (dependency: string) => boolean;
}

export function readWanted(entry: string): Wanted[] {
  return entry.split(/(?<!\|)\|(?!\|)/).map((choice) => {
    const [, name = "", versions] = /^(.[^@]*)(?:@(.+))?$/.exec(choice.trim()) ?? [];
    return { name, versions, isNamed: (dependency) => toMatcher(name).match(dependency) };
  });
}

export function isVersionRange(versions: string): boolean {
  return semver().validRange(versions) !== null;
}

/** Whether the lowest version that is declared is a wanted one. Nothing for a tag, a link or any version at all. */
export function isWithin(declared: string, wanted: string): boolean | undefined {
  const lowest = /\d/.test(declared) && isVersionRange(declared) ? semver().minVersion(declared) : null;
  return lowest ? semver().satisfies(lowest, wanted, { includePrerelease: true }) : undefined;
}

/** The project's own manifests, the shallowest first. */
export function ownManifests(project: Project): string[] {
  return project
    .derive(allPackages)
    .map(({ folder }) => joinName(folder, "package.json"))
    .filter((name) => isOwnSetup(name))
    .sort((a, b) => a.split("/").length - b.split("/").length);
}

/** What any of the project's packages depends on. */
export function allDependencies(project: Project): Set<string> {
  const manifests = project.derive(ownManifests).flatMap((name) => sourceAt(project, name) ?? []);
  return new Set(
    manifests
      .filter((each) => !each.derive(parseData).fault)
      .flatMap(declaredIn)
      .flatMap(({ name, key }) => [name, key]),
  );
}

/** The manifests of the packages that hold a file, nearest first. */
export function manifestsAbove({ project, name }: Source): Source[] {
  return packagesAbove(project, name).flatMap(
    ({ folder }) => sourceAt(project, joinName(folder, "package.json")) ?? [],
  );
}

/** Whether TypeScript's `strict` is on where no config sets it, as it is from version 6. */
export function isStrictByDefault(source: Source): boolean {
  const compiler = manifestsAbove(source)
    .flatMap(declaredIn)
    .find(({ key }) => key === "typescript");
  return compiler !== undefined && isWithin(compiler.versions, ">=6") === true;
}
