import fs from "node:fs";
import path from "node:path";
import { constitutionsBelow, isConstitutionFile, locate, rootGovernedBy } from "../constitution/locate.js";
import { readConstitution, readerIn, readUnsaved } from "../constitution/read.js";
import { isBaselineFile } from "../engine/baseline.js";
import { Rulebook } from "../engine/compile/rulebook.js";
import type { Catalog } from "../engine/create-rule.js";
import { lazy } from "../package.js";
import { CacheFolder } from "../source/project/cache-folder.js";
import { GitStore } from "../source/project/git-store.js";
import {
  commitOf,
  forkPointOf,
  gitRecords,
  mergedCommitOf,
  repositoryOf,
  requireRepository,
  textAt,
  unlessGitFails,
} from "../source/project/git.js";
import { anyGlob, type Filter } from "../source/project/globs.js";
import { nameIn } from "../source/project/names.js";
import { Project, rootAround } from "../source/project/project.js";
import { realPathOf } from "../source/project/watch.js";
import { Refusal } from "../source/text/refusal.js";
import { filesRebased } from "./check/baseline-history.js";
import { LOCATION_FLAGS, type Values } from "./define-command.js";
import { NAMESPACE } from "../engine/comments/directives.js";
import { didYouMean } from "../source/text/spelling.js";

export const CACHE_FLAG = { "no-cache": { help: "Neither read nor write what is kept between runs" } } as const;

export const TARGET_FLAGS = {
  staged: { help: "Take what is staged for the next commit, not the working copy" },
  since: { value: "REF", help: "Take the files that changed since a git ref" },
  ...CACHE_FLAG,
  ...LOCATION_FLAGS,
} as const;

/** What a command is to look at. */
export interface Target {
  rulebook: Rulebook;
  names: readonly string[];
  /** The files that were asked for, and have no staged text as they are in conflict. */
  unmerged: readonly string[];
  /** In words, for a report. */
  label: string;
  /** Whether a name, which need not exist, is among those asked for. */
  includes: Filter;
  /** All of the project is asked for. */
  isWhole: boolean;
  /** Where only what changed is asked for: those names, the paths given, and the commit before the change. */
  change?: Difference;
  /** The same, also where a changed constitution has all files checked. */
  difference?: Difference;
}

export interface Difference {
  names: readonly string[];
  takes: Filter;
  base: () => string | undefined;
}

export const NO_CONSTITUTION = "No constitution found. Run `constitution init`, or write a CONSTITUTION.md.";

/** The root for a command that needs no constitution: the constitution's if there is one. */
export function rootOf(root: string | undefined): string {
  return locate({ from: process.cwd(), root })?.root ?? (root ? path.resolve(root) : rootAround(process.cwd()));
}

/** For a command that is about to write to a file. */
export function refuseUnmerged(project: Project, file: string): void {
  const name = project.targetOf(file);
  if (name !== undefined && project.files.isUnmerged(name))
    throw new Refusal(`${name} has a merge conflict, so nothing was written. Resolve it, and stage the result.`);
}

export function openRulebook(
  flags: Values<typeof TARGET_FLAGS> & { format?: string },
  catalog: Catalog,
  from = process.cwd(),
): Rulebook | undefined {
  const file = flags.constitution && path.resolve(flags.constitution);
  const location = locate({ from, root: flags.root, file });
  if (!location) return flags.staged || flags.since ? deletedRulebooks(flags, catalog, from)[0] : undefined;
  const suggests = flags.format === "markdown";
  const cache = flags["no-cache"] ? undefined : CacheFolder.of(location.root);
  if (!flags.staged)
    return new Rulebook(readConstitution(location.file), Project.snapshot(location.root, cache), catalog, { suggests });
  requireRepository(location.root, "--staged");
  const project = new Project(location.root, new GitStore(location.root), cache);
  const name = project.targetOf(location.file);
  const isRemoved = name && !project.files.has(name) && textAt(location.root, "HEAD", name) !== undefined;
  if (isRemoved) return emptyRulebook(location.file, project, catalog);
  // A commit is judged by the constitution that it holds. One that is not yet added is taken from the disk.
  return new Rulebook(readConstitution(location.file, readerIn(project)), project, catalog, { suggests });
}

/** For each constitution over a folder that the change has deleted, an empty one. What that lets through is still told. */
export function deletedRulebooks(
  flags: Values<typeof TARGET_FLAGS>,
  catalog: Catalog,
  from: string,
  isAnywhere = false,
): Rulebook[] {
  const start = realPathOf(path.resolve(from, flags.root ?? ""));
  const top = repositoryOf(start);
  const changed = top && (flags.since ? changedSince(top, flags.since) : unlessGitFails(() => stagedIn(top)));
  return (changed || [])
    .filter(isConstitutionFile)
    .map((name) => path.join(top ?? "", name))
    .filter((file) => !fs.existsSync(file) && (isAnywhere || nameIn(rootGovernedBy(file), start) !== undefined))
    .filter((file) => fs.existsSync(rootGovernedBy(file)))
    .sort((a, b) => b.length - a.length)
    .map((file) => {
      const root = rootGovernedBy(file);
      return emptyRulebook(file, new Project(root, flags.staged ? new GitStore(root) : undefined), catalog);
    });
}

function emptyRulebook(file: string, project: Project, catalog: Catalog): Rulebook {
  return new Rulebook({ ...readUnsaved(file, ""), isProse: false }, project, catalog);
}

/** Says which of some files are constitutions that this run does not enforce. */
export function leftOut(rulebook: Rulebook, names: readonly string[], command = "the check"): string[] {
  return constitutionsBelow(names).flatMap(([folder, name]) =>
    rulebook.isOwn(name) ? [] : `${name} is left out, as ${folder}/ is no workspace package. Run ${command} there too.`,
  );
}

export function openTarget(
  flags: Values<typeof TARGET_FLAGS> & { only?: string },
  paths: readonly string[],
  catalog: Catalog,
): Target | undefined {
  if (flags.staged && flags.since) throw new Refusal("--staged and --since choose different files. Give one.");
  const rulebook = openRulebook(flags, catalog);
  return rulebook && targetIn(flags.only === undefined ? rulebook : narrowed(rulebook, flags.only), flags, paths);
}

function narrowed({ constitution, project, catalog, suggests, articles }: Rulebook, list: string): Rulebook {
  const ids = articles.map(({ article }) => article.id);
  const only = list.split(",").map((written) => {
    const asked = written.trim().replace(`${NAMESPACE}/`, "");
    const id = ids.find((each) => each.toLowerCase() === asked.toLowerCase());
    if (id !== undefined) return id;
    throw new Refusal(
      `No article has the ID ${asked}.${didYouMean(asked, ids) || " `constitution doctor` lists them."}`,
    );
  });
  return new Rulebook(constitution, project, catalog, { suggests, only });
}

export function targetIn(rulebook: Rulebook, flags: Values<typeof TARGET_FLAGS>, paths: readonly string[]): Target {
  const { project } = rulebook;
  const changed = flags.staged
    ? stagedIn(project.root)
    : flags.since
      ? changedSince(project.root, flags.since)
      : undefined;
  const isAmended = changed?.some((name) => rulebook.isOwn(name)) ?? false;
  const base = lazy(() =>
    unlessGitFails(() => (flags.since ? baseOfBranch(project.root, flags.since) : commitOf(project.root, "HEAD"))),
  );
  // What a baseline no longer accepts blocks, though its file is as it was.
  const rebased = (changed ?? [])
    .filter(isBaselineFile)
    .flatMap((name) => filesRebased(project, base() ?? "HEAD", name));
  const isChanged = changed && !isAmended ? new Set([...changed, ...rebased]) : undefined;
  const filters = paths.map((each) => filterFor(each, project));
  const isInPaths: Filter = (name) => filters.length === 0 || filters.some(({ takes }) => takes(name));
  const includes: Filter = (name) => (isChanged?.has(name) ?? true) && isInPaths(name);

  // Listing a large tree costs more than checking a few files.
  const listed = isChanged
    ? [...isChanged]
    : filters.length > 0 && filters.every(({ file }) => file)
      ? filters.flatMap(({ file }) => file ?? [])
      : undefined;
  const candidates = listed
    ? [...new Set(listed)].sort().filter((name) => project.files.has(name))
    : project.files.names();
  const unmerged = flags.staged
    ? project.files.names().filter((name) => project.store.isUnmerged(name) && isInPaths(name))
    : [];
  const names = candidates.filter((name) => includes(name) && !unmerged.includes(name));
  // The working copy may have other line ends than the index, and a fix is staged.
  if (project.store instanceof GitStore)
    project.store.preload(names.filter((name) => rulebook.covering(name).length > 0));

  const difference = changed && { names: changed, takes: isInPaths, base };
  return {
    rulebook,
    names,
    includes,
    change: isAmended ? undefined : difference,
    difference,
    isWhole: !listed && names.length === candidates.length,
    unmerged,
    label: labelOf(flags, paths, isAmended),
  };
}

function labelOf({ staged, since }: Values<typeof TARGET_FLAGS>, paths: readonly string[], isAmended: boolean): string {
  const changed = staged ? "staged files" : since && `files changed since ${since}`;
  const what = isAmended ? "all files, as the constitution changed" : changed;
  const where = paths.length > 3 ? `${paths.length} paths` : paths.join(", ");
  return [what, where].filter(Boolean).join(", in ") || "all files";
}

const NAMES_ONLY = ["--name-only", "-z", "--relative", "--no-renames"];

function stagedIn(root: string): string[] {
  const staged = gitRecords(root, ["diff", "--cached", ...NAMES_ONLY]);
  // What a merge brings unchanged is the other branch's work.
  const merged = mergedCommitOf(root);
  const own = merged && new Set(gitRecords(root, ["diff", "--cached", ...NAMES_ONLY, merged, "--"]));
  return own ? staged.filter((name) => own.has(name)) : staged;
}

function baseOfBranch(root: string, ref: string): string {
  const commit = commitOf(root, ref);
  return forkPointOf(root, commit) ?? commit;
}

export function changedSince(root: string, ref: string): string[] {
  requireRepository(root, "--since");
  const base = baseOfBranch(root, ref);
  return [
    ...gitRecords(root, ["diff", ...NAMES_ONLY, base, "--"]),
    ...gitRecords(root, ["ls-files", "-z", "--others", "--exclude-standard"]),
  ];
}

function filterFor(given: string, project: Project): { takes: Filter; file?: string } {
  const absolute = path.resolve(fs.existsSync(given) ? given : given.replaceAll("\\", "/"));
  const name = project.nameOf(absolute);
  const stats = fs.statSync(absolute, { throwIfNoEntry: false });
  if (name === undefined) {
    if (stats && project.root.startsWith(absolute.replace(/[\\/]?$/, path.sep))) return { takes: () => true };
    throw new Refusal(`${given} is outside ${project.root}, which is all that the constitution governs.`);
  }
  if (stats?.isDirectory()) return { takes: (other) => name === "" || other.startsWith(`${name}/`) };
  if (stats ?? project.files.has(name)) return { takes: (other) => other === name, file: name };
  const takes = anyGlob([name]);
  if (!/[*{]/.test(name) || !project.files.names().some(takes))
    throw new Refusal(`${given} does not exist. Correct the path.`);
  return { takes };
}
