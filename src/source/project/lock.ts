import fs from "node:fs";
import path from "node:path";
import { digestOf } from "./cache-folder.js";
import { realPathOf, statOf } from "./watch.js";
import { codeOf, isRunning, privateFolderFor, writeNew } from "./write.js";

/** The work under a lock takes milliseconds. One this old is taken for abandoned, whichever process has its number now. */
const ABANDONED_MS = 10_000;
const RETRY_MS = 20;

/** Runs a read and a write of a file while no other run does. */
export function whileLocked<T>(file: string, work: () => T): T {
  const lock = path.join(privateFolderFor(file), `.constitution-${digestOf(realPathOf(file))}.lock`);
  while (!take(lock)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
  try {
    return work();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}

function take(lock: string): boolean {
  try {
    writeNew(lock, String(process.pid));
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    if (isAbandoned(lock)) fs.rmSync(lock, { force: true });
    return false;
  }
}

function isAbandoned(lock: string): boolean {
  const stats = statOf(lock);
  try {
    const holder = Number(fs.readFileSync(lock, "utf8"));
    const isGone = !isRunning(holder) || Math.abs(Date.now() - (stats?.mtimeMs ?? Date.now())) > ABANDONED_MS;
    // Its holder may have ended in good order, and another run have taken it since.
    return isGone && statOf(lock)?.ctimeMs === stats?.ctimeMs;
  } catch {
    return false;
  }
}
