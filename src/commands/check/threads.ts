import os from "node:os";
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { readConstitution } from "../../constitution/read.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { PACKAGE_FOLDER } from "../../package.js";
import { DiskStore } from "../../source/project/disk-store.js";
import { Project } from "../../source/project/project.js";
import { batchesOf, checkFiles } from "./batches.js";
import type { FileResult } from "./check-file.js";
import { releaseMemory } from "./memory.js";

/** All that another thread needs to take a share. */
interface Job {
  constitution: string;
  root: string;
  suggests: boolean;
  fix: boolean;
  batches: string[][];
  /** The number of the next batch that nobody has taken. */
  next: Int32Array;
}

/** A thread takes about half of this to start, and holds a model of the project of its own. */
const WORTHWHILE_MS = 1200;
const MAX_HELPERS = 3;
/** As much as the main thread has, for the native parser. */
const STACK_MB = 8;

/** `checkFiles`, with help from other threads once the pace shows that they will pay. */
export async function checkOnAllCores(
  rulebook: Rulebook,
  names: readonly string[],
  fix: boolean,
  progress: (done: number) => void,
): Promise<FileResult[]> {
  const { constitution, project, suggests } = rulebook;
  const batches = batchesOf(names);
  const job: Job = {
    constitution: constitution.file,
    root: project.root,
    suggests,
    fix,
    batches,
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  const results = new Map<number, FileResult[]>();
  const helpers: Worker[] = [];
  let times: number[] = [];
  // Each thread would build the same model of the server, which is most of the work and of the memory.
  const isDivisible = project.files instanceof DiskStore && !rulebook.enforced.some(({ matcher }) => matcher.unreadIn);
  let room = isDivisible ? Math.min(os.availableParallelism() - 1, MAX_HELPERS) : 0;

  for (const [index, batch] of sharesOf(job)) {
    const start = performance.now();
    results.set(index, checkFiles(rulebook, batch, fix));
    progress(Math.floor((names.length * index) / batches.length));
    // The median, since the first batches also load parsers and build models.
    times = [...times.slice(-6), performance.now() - start];
    const pace = times.toSorted((a, b) => a - b)[(times.length - 1) >> 1] ?? 0;
    if (room > 0 && index >= 5 && pace * (batches.length - index) > WORTHWHILE_MS * (helpers.length + 1)) {
      helpers.push(startHelper(job, results));
      room--;
    }
    await releaseMemory();
  }
  // Doing a helper's last batch again costs no more than waiting for it, and covers for one that has failed.
  const all: FileResult[][] = [];
  for (const [index, batch] of batches.entries()) {
    if (!results.has(index)) await nextTurn();
    all.push(results.get(index) ?? checkFiles(rulebook, batch, fix));
  }
  await Promise.all(helpers.map((helper) => helper.terminate()));
  progress(names.length);
  return all.flat();
}

function* sharesOf({ batches, next }: Job): Generator<[number, string[]]> {
  for (let index = Atomics.add(next, 0, 1); index < batches.length; index = Atomics.add(next, 0, 1))
    yield [index, batches[index] ?? []];
}

function startHelper(job: Job, results: Map<number, FileResult[]>): Worker {
  return new Worker(path.join(PACKAGE_FOLDER, "dist/src/bin.js"), {
    workerData: job,
    resourceLimits: { stackSizeMb: STACK_MB },
  })
    .on("message", ([index, batch]: [number, FileResult[]]) => results.set(index, batch))
    .on("error", () => undefined);
}

/** What a helper thread runs. */
export async function help(catalog: Catalog): Promise<void> {
  const job = workerData as Job;
  const rulebook = new Rulebook(readConstitution(job.constitution), Project.snapshot(job.root), catalog, job);
  for (const [index, batch] of sharesOf(job)) {
    parentPort?.postMessage([index, checkFiles(rulebook, batch, job.fix)]);
    await releaseMemory();
  }
}
