import fs from "node:fs";
import path from "node:path";
import { spawnSync } from "node:child_process";
import { decode } from "../text/encoding.js";
import { Refusal } from "../text/refusal.js";
import { statOf } from "./watch.js";

class GitError extends Refusal {}

interface Options {
  input?: string | Buffer;
  /** Exit code 1 is an empty answer. */
  mayFindNothing?: boolean;
  /** Another index than the one in force. */
  index?: string;
}

/** Runs git with no shell, and gives its output. */
export function git(cwd: string, args: readonly string[], { input, mayFindNothing, index }: Options = {}): Buffer {
  // A hook in a linked worktree is given GIT_DIR, with which git takes whatever folder it runs in for the top.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, ...(index && { GIT_INDEX_FILE: index }) };
  const result = spawnSync("git", args, { cwd, input, env, maxBuffer: Infinity });
  if (result.status === null && result.error)
    throw new GitError(`git could not be started (${result.error.message}). Install it.`);
  if (result.status !== 0 && !(mayFindNothing && result.status === 1))
    throw new GitError(result.stderr.toString().trim() || `git ${args[0] ?? ""} failed.`);
  return result.stdout;
}

/** The records of a command run with `-z`. */
export function gitRecords(cwd: string, args: readonly string[]): string[] {
  return git(cwd, args).toString().split("\0").filter(Boolean);
}

export function repositoryOf(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, ".git"))) return folder;
  return path.dirname(folder) === folder ? undefined : repositoryOf(path.dirname(folder));
}

export function requireRepository(folder: string, need: string): void {
  if (!repositoryOf(folder)) throw new GitError(`${need} needs a git repository, and ${folder} is not in one.`);
}

/** The hash of the commit that a user's ref names. */
export function commitOf(folder: string, ref: string): string {
  try {
    return git(folder, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`])
      .toString()
      .trim();
  } catch {
    throw new GitError(
      `\`${ref}\` is not a commit here. Correct it, or fetch it: CI often clones only the newest commit.`,
    );
  }
}

/** Where the current branch left a commit, so that what happened there since is not taken for a change here. */
export function forkPointOf(folder: string, commit: string): string | undefined {
  return unlessGitFails(() => git(folder, ["merge-base", commit, "HEAD"]).toString().trim());
}

function isShallow(folder: string): boolean {
  return git(folder, ["rev-parse", "--is-shallow-repository"]).toString().trim() === "true";
}

/** The commit that is being merged in, if one is. */
export function mergedCommitOf(folder: string): string | undefined {
  // Looking for the file spares most commits a process.
  const home = gitFolderOf(repositoryOf(folder) ?? folder);
  return home && !statOf(path.join(home, "MERGE_HEAD"))
    ? undefined
    : unlessGitFails(() => commitOf(folder, "MERGE_HEAD"));
}

/** The tracked files that a sparse checkout keeps off the disk. */
export function sparseFilesOf(folder: string): Set<string> {
  const skipped = gitRecords(folder, ["ls-files", "-z", "-t"]).filter((record) => record.startsWith("S "));
  return new Set(skipped.map((record) => record.slice(2)).filter((name) => !fs.existsSync(path.join(folder, name))));
}

/** The files that a merge, a rebase or a stash has left in conflict. */
export function unmergedFilesOf(folder: string): Set<string> {
  const records = repositoryOf(folder) && unlessGitFails(() => gitRecords(folder, ["ls-files", "-z", "--unmerged"]));
  return new Set((records || []).map((record) => record.slice(record.indexOf("\t") + 1)));
}

export function unlessGitFails<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}

/** In a worktree or a submodule, `.git` is a file that names the folder. */
export function gitFolderOf(top: string): string | undefined {
  const entry = path.join(top, ".git");
  if (statOf(entry)?.isDirectory()) return entry;
  const named = statOf(entry)?.isFile() ? /^gitdir: (.*)/.exec(fs.readFileSync(entry, "utf8"))?.[1] : undefined;
  return named && path.resolve(top, named);
}

/** A file's text in a commit, or at a stage of the index such as `:2`. Nothing if it is not there. */
export function textAt(folder: string, revision: string, name: string): string | undefined {
  return unlessGitFails(() => decode(git(folder, ["cat-file", "blob", `${revision}:./${name}`])).text);
}

/** Where the current branch left a ref. A clone that is too shallow to tell is refused. */
export function requireForkPoint(folder: string, ref: string): string {
  const commit = commitOf(folder, ref);
  const base = forkPointOf(folder, commit);
  if (!base && isShallow(folder))
    throw new Refusal(`This clone is too shallow to tell where it left ${ref}. Run \`git fetch --unshallow\`.`);
  return base ?? commit;
}
