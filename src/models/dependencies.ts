import type * as Semver from "semver";
import { lazy, load } from "../package.js";
import { toMatcher } from "../source/project/globs.js";
import { folderOf, foldersAbove, joinName } from "../source/project/names.js";
import { allPackages, dependenciesOf, packageIn } from "../source/project/packages.js";
import { Project } from "../source/project/project.js";
import { isOwnSetup } from "../source/project/roles.js";
import { Source, sourceAt } from "../source/project/source.js";
import { parseData } from "../source/syntax/datum.js";
import type { Range } from "../source/text/lines.js";
import { dataOf } from "./settings.js";

const semver = lazy(() => load("semver") as typeof Semver);

const SECTIONS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/** A dependency as one manifest declares it. */
export interface Declared {
  name: string;
  /** As written, or as its pnpm catalog has it. */
  versions: string;
  range: Range;
  isPeer: boolean;
}

/** `engines.node` is among them, as `node`. */
export function declaredIn(manifest: Source): Declared[] {
  return [...SECTIONS, "engines"].flatMap((section) =>
    (dataOf(manifest)?.get(section)?.members ?? [])
      .filter(({ key }) => section !== "engines" || key === "node")
      .map(({ key: name, text = "", range }) => ({
        name,
        versions: fromCatalog(manifest, name, text) ?? text,
        range,
        isPeer: section === "peerDependencies",
      })),
  );
}

function fromCatalog({ project, name: file }: Source, name: string, versions: string): string | undefined {
  const [, catalog] = /^catalog:(.*)/.exec(versions) ?? [];
  if (catalog === undefined) return undefined;
  const [workspace] = foldersAbove(file).flatMap(
    (folder) => sourceAt(project, joinName(folder, "pnpm-workspace.yaml")) ?? [],
  );
  const root = workspace?.derive(parseData).root;
  return (root?.get("catalogs")?.get(catalog || "default") ?? root?.get("catalog"))?.get(name)?.text;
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
  return new Set(
    project.derive(ownManifests).flatMap((name) => {
      const own = packageIn(project, folderOf(name));
      return own ? dependenciesOf(own) : [];
    }),
  );
}
