import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export class GitError extends Error {}

/** Runs git with no shell, and gives its output. */
export function git(cwd: string, args: readonly string[], input?: string | Buffer): Buffer {
  const result = spawnSync("git", args, { cwd, input, maxBuffer: Infinity });
  if (result.error) throw new GitError(`git could not be started (${result.error.message}). Install it.`);
  if (result.status !== 0) throw new GitError(result.stderr.toString().trim() || `git ${args[0] ?? ""} failed.`);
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
