import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { gitFolderOf, repositoryOf } from "./git.js";
import { statOf } from "./watch.js";

/** Replaces a file in one step, so that an interrupted run leaves the old text or the new. Its mode and owner stay. */
export function writeWhole(file: string, bytes: Buffer | string): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const target = old ? fs.realpathSync(file) : file;
  throughTemporary(target, bytes, old, (temporary) => fs.renameSync(temporary, target));
}

/** Creates a file in one step. Throws `EEXIST` if there is one. */
export function writeNew(file: string, bytes: Buffer | string): void {
  throughTemporary(file, bytes, undefined, (temporary) => {
    try {
      fs.linkSync(temporary, file);
    } catch (error) {
      // Some file systems have no hard links.
      if (codeOf(error) === "EEXIST" || fs.existsSync(file)) throw error;
      fs.renameSync(temporary, file);
    }
  });
}

/** The temporary file lies in git's folder where it can, so that not even a killed run leaves one among the project's. */
function throughTemporary(
  target: string,
  bytes: Buffer | string,
  old: fs.Stats | undefined,
  move: (temporary: string) => void,
): void {
  const writeIn = (folder: string): void => {
    sweep(folder);
    const temporary = path.join(folder, `.constitution-${process.pid}-${randomBytes(4).toString("hex")}.tmp`);
    try {
      fs.writeFileSync(temporary, bytes, { flag: "wx", mode: old?.mode });
      if (old) copyAccess(old, temporary);
      move(temporary);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  };
  const [own, aside] = [path.dirname(target), privateFolderFor(target)];
  try {
    writeIn(aside);
  } catch (error) {
    if (aside === own || !["EXDEV", "EACCES", "EPERM", "EROFS"].includes(codeOf(error))) throw error;
    writeIn(own);
  }
}

/** Where files that serve the writing of another are kept. */
export function privateFolderFor(file: string): string {
  const top = repositoryOf(path.dirname(file));
  const folder = top && gitFolderOf(top);
  return folder && statOf(folder) ? folder : path.dirname(file);
}

function copyAccess({ uid, gid, mode }: fs.Stats, file: string): void {
  try {
    fs.chownSync(file, uid, gid);
  } catch {
    // Only root can give a file away.
  }
  fs.chmodSync(file, mode);
}

const swept = new Set<string>();

/** Removes what a killed run has left. */
function sweep(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  for (const name of fs.readdirSync(folder)) {
    const [, pid] = /^\.constitution-(\d+)-\w+\.tmp$/.exec(name) ?? [];
    if (pid && !isRunning(Number(pid))) fs.rmSync(path.join(folder, name), { force: true });
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}
