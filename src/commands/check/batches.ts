import type { Rulebook } from "../../engine/compile/rulebook.js";
import { track, type Tracked } from "../../source/reads/reads.js";
import { checkFile, type FileResult, openFile, scanFiles } from "./check-file.js";

/** Enough files to share the cost of a timer, and few enough to hold in memory. */
const BATCH = 48;

export function batchesOf(names: readonly string[]): string[][] {
  return Array.from({ length: Math.ceil(names.length / BATCH) }, (_, index) =>
    names.slice(index * BATCH, (index + 1) * BATCH),
  );
}

/** What checking a file gave, which is nothing for one that no article judges, and all that was read for it. */
export interface Checked extends Tracked<FileResult | undefined> {
  name: string;
}

/** Checks files, and works out their fixes if asked. It writes nothing. */
export function checkFiles(rulebook: Rulebook, names: readonly string[], fix: boolean): FileResult[] {
  return batchesOf(names).flatMap((batch) => resultsOf(checkBatch(rulebook, batch, fix)));
}

export function resultsOf(checked: readonly Checked[]): FileResult[] {
  return checked.flatMap(({ value }) => value ?? []);
}

export function checkBatch(rulebook: Rulebook, names: readonly string[], fix: boolean): Checked[] {
  const opened = names.map((name) => ({ name, ...track(() => openFile(rulebook, name)) }));
  scanFiles(opened.flatMap(({ value }) => value ?? []));
  const checked: Checked[] = [];
  // Each file is let go as soon as it is judged, so that its tree dies young.
  for (let next = opened.shift(); next; next = opened.shift()) {
    const { name, value: file, reads } = next;
    checked.push({ name, ...track(() => file && checkFile(file, fix ? () => true : undefined), reads) });
  }
  return checked;
}
