import type { Rulebook } from "../compile/rulebook.js";
import { checkFile, type FileResult, openFile, scanFiles } from "./check-file.js";

/** Enough files to share the cost of a timer, and few enough to hold in memory. */
const BATCH = 64;

/** Checks files, and works out their fixes if asked. It writes nothing. */
export function checkFiles(
  rulebook: Rulebook,
  names: readonly string[],
  fix: boolean,
  progress?: (done: number) => void,
): FileResult[] {
  const results: FileResult[] = [];
  for (let start = 0; start < names.length; start += BATCH) {
    const files = names.slice(start, start + BATCH).flatMap((name) => openFile(rulebook, name) ?? []);
    scanFiles(files);
    for (const file of files) results.push(checkFile(file, fix ? () => true : undefined));
    progress?.(Math.min(start + BATCH, names.length));
  }
  return results;
}
