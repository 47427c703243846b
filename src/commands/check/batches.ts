import type { Rulebook } from "../../engine/compile/rulebook.js";
import { checkFile, type FileResult, openFile, scanFiles } from "./check-file.js";

/** Enough files to share the cost of a timer, and few enough to hold in memory. */
const BATCH = 48;

export function batchesOf(names: readonly string[]): string[][] {
  return Array.from({ length: Math.ceil(names.length / BATCH) }, (_, index) =>
    names.slice(index * BATCH, (index + 1) * BATCH),
  );
}

/** Checks files, and works out their fixes if asked. It writes nothing. */
export function checkFiles(rulebook: Rulebook, names: readonly string[], fix: boolean): FileResult[] {
  return batchesOf(names).flatMap((batch) => {
    const files = batch.flatMap((name) => openFile(rulebook, name) ?? []);
    scanFiles(files);
    const results: FileResult[] = [];
    // Each file is let go as soon as it is judged, so that its tree dies young.
    for (let file = files.shift(); file; file = files.shift())
      results.push(checkFile(file, fix ? () => true : undefined));
    return results;
  });
}
