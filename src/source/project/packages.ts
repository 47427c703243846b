import path from "node:path";
import { isSeq, parseDocument } from "yaml";
import { expandsTooFar, scopeFilter } from "./globs.js";
import { jsonAt } from "./json.js";
import { baseOf, folderOf, foldersAbove, joinName } from "./names.js";
import type { Project } from "./project.js";
import { sourceAt } from "./source.js";
import { summary } from "./summaries.js";
import { groupBy } from "../text/groups.js";

export interface Manifest {
  scripts?: Record<string, string>;
  engines?: { node?: unknown };
  name?: string;
  private?: boolean;
  main?: string;
  module?: string;
  type?: string;
  types?: string;
  typings?: string;
  source?: string;
  typesVersions?: Record<string, unknown>;
  tsconfig?: string;
  bin?: unknown;
  exports?: unknown;
  imports?: Record<string, unknown>;
  _moduleAliases?: Record<string, unknown>;
  workspaces?: string[] | { packages?: string[] };
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

export interface Package {
  folder: string;
  manifest: Manifest;
}

/** The packages that hold a file, nearest first. */
export function packagesAbove(project: Project, name: string): readonly Package[] {
  return name === "" ? [] : project.deriveFrom(folderOf(name), packagesAt);
}

function packagesAt(project: Project, folder: string): readonly Package[] {
  const own = packageIn(project, folder);
  return [...(own ? [own] : []), ...packagesAbove(project, folder)];
}

export function packageIn(project: Project, folder: string): Package | undefined {
  return project.deriveFrom(folder, readPackage);
}

function readPackage(project: Project, folder: string): Package | undefined {
  const manifest = jsonAt(project, joinName(folder, "package.json"));
  return manifest && { folder, manifest };
}

export function dependenciesOf({ manifest }: Package): string[] {
  const { dependencies, devDependencies, peerDependencies, optionalDependencies } = manifest;
  return Object.keys({ ...dependencies, ...devDependencies, ...peerDependencies, ...optionalDependencies });
}

/** What a file can import without installing anything: the dependencies of the packages that hold it. */
export function dependenciesAt(project: Project, name: string): ReadonlySet<string> {
  return project.deriveFrom(packagesAbove(project, name)[0]?.folder ?? "", dependenciesIn);
}

function dependenciesIn(project: Project, folder: string): ReadonlySet<string> {
  return new Set(project.deriveFrom(folder, packagesAt).flatMap(dependenciesOf));
}

const manifestsOf = summary("manifests", ({ files }) =>
  files.names().filter((name) => baseOf(name) === "package.json"),
);

export function allPackages(project: Project): Package[] {
  return manifestsOf(project).flatMap((name) => packageIn(project, folderOf(name)) ?? []);
}

/** What any package of the project depends on. */
export function allDependencies(project: Project): string[] {
  return project.derive(allPackages).flatMap(dependenciesOf);
}

const USUAL_WORKSPACES = ["packages/*", "apps/*", "libs/*", "services/*"];

/** The packages of the workspace. A fixture's package.json is not one of them. */
export function membersOf(project: Project): Package[] {
  const packages = project.derive(allPackages);
  const folders = new Set(["", ...packages.map(({ folder }) => folder)]);
  const declared = [...folders].flatMap((folder) =>
    workspaceGlobs(project, folder).map((glob) =>
      glob.replace(/^(!?)(.*)/, (_, not: string, rest: string) => not + path.posix.join(folder, rest, "package.json")),
    ),
  );
  const isMember = scopeFilter(
    declared.length > 0 ? declared : USUAL_WORKSPACES.map((glob) => `${glob}/package.json`),
    [],
    "",
  );
  return packages.filter(({ folder }) => isMember(joinName(folder, "package.json")));
}

/** The members that others can import, by their names. */
export function workspacesOf(project: Project): Map<string, Package> {
  return new Map(
    project
      .derive(membersOf)
      .flatMap((member) => (typeof member.manifest.name === "string" ? [[member.manifest.name, member]] : [])),
  );
}

export function workspaceGlobs(project: Project, folder: string): string[] {
  const workspaces = packageIn(project, folder)?.manifest.workspaces;
  const pnpmFile = joinName(folder, "pnpm-workspace.yaml");
  const pnpm = project.files.has(pnpmFile) ? parseDocument(sourceAt(project, pnpmFile)?.text ?? "") : undefined;
  const listed = pnpm?.get("packages");
  const lerna = jsonAt(project, joinName(folder, "lerna.json")) as { packages?: unknown } | undefined;
  const globs: unknown[] = [
    Array.isArray(workspaces) ? workspaces : workspaces?.packages,
    isSeq(listed) ? listed.toJSON() : [],
    lerna?.packages,
  ].flat();
  return globs.filter((glob) => typeof glob === "string").filter((glob) => !expandsTooFar(glob));
}

/** The package of the project that a file means by a name: its own, one that it links to, or a workspace. */
export function localPackage(project: Project, from: string, name: string): Package | undefined {
  const above = packagesAbove(project, from);
  const [own] = above;
  if (own?.manifest.name === name && own.manifest.exports) return own;
  for (const { folder, manifest } of above) {
    const range =
      manifest.dependencies?.[name] ?? manifest.devDependencies?.[name] ?? manifest.peerDependencies?.[name];
    const [, linked, alias] =
      /^(?:file:|link:|portal:|(?:workspace:)?(?=\.\.?\/))(.+)|^workspace:(.+)@/.exec(String(range)) ?? [];
    if (linked !== undefined) return packageIn(project, path.posix.join(folder, linked, "_").slice(0, -2));
    if (alias !== undefined || String(range).startsWith("workspace:"))
      return memberNamed(project, from, alias ?? name) ?? project.derive(workspacesOf).get(alias ?? name);
  }
  return memberNamed(project, from, name);
}

/** A workspace links its members only for the files inside it. For others, the name is an installed package's. */
function memberNamed(project: Project, from: string, name: string): Package | undefined {
  const namesakes = project.derive(membersByName).get(name) ?? [];
  const homeOf = ({ folder }: Package): string =>
    foldersAbove(folder)
      .filter((each) => project.deriveFrom(each, workspaceGlobs).length > 0)
      .sort((a, b) => b.length - a.length)[0] ?? "";
  return namesakes
    .filter((member) => from.startsWith(joinName(homeOf(member), "")))
    .sort((a, b) => homeOf(a).length - homeOf(b).length)
    .at(-1);
}

function membersByName(project: Project): Map<string, Package[]> {
  return groupBy(project.derive(membersOf), ({ manifest }) => manifest.name ?? "");
}

/** `@scope/name` of `@scope/name/deep`, and `fs` of `node:fs/promises`. */
export function packageNameOf(specifier: string): string {
  return /^(?:node:)?((?:@[^/]*\/)?[^/]*)/.exec(specifier)?.[1] ?? specifier;
}
