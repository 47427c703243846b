import os from "node:os";
import path from "node:path";
import v8 from "node:v8";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { readConstitution } from "../../constitution/read.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { PACKAGE_FOLDER } from "../../package.js";
import { CacheFolder } from "../../source/project/cache-folder.js";
import { DiskStore } from "../../source/project/disk-store.js";
import { Project } from "../../source/project/project.js";
import { batchesOf, checkBatch, type Checked } from "./batches.js";
import { releaseMemory } from "./memory.js";
import { pack, type Packed, unpack } from "./result-cache.js";

/** All that another thread needs to take a share. */
interface Job {
  constitution: string;
  /** Of the rulebook. */
  digest: string;
  root: string;
  suggests: boolean;
  only: readonly string[] | undefined;
  isCached: boolean;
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

/** Checks files, with help from other threads once the pace shows that they will pay. */
export async function checkOnAllCores(
  rulebook: Rulebook,
  names: readonly string[],
  fix: boolean,
  progress: (done: number) => void,
): Promise<Checked[]> {
  const { constitution, project, suggests, only } = rulebook;
  const batches = batchesOf(names);
  const job: Job = {
    constitution: constitution.file,
    digest: rulebook.digest,
    root: project.root,
    suggests,
    only,
    isCached: project.cache !== undefined,
    fix,
    batches,
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  const results = new Map<string, Checked>();
  const keep = (checked: readonly Checked[]): void => checked.forEach((each) => results.set(each.name, each));
  const helpers: Helper[] = [];
  let times: number[] = [];
  // Each thread would build the same model of the server, which is most of the work and of the memory.
  const isDivisible =
    project.store instanceof DiskStore &&
    !rulebook.enforced.some(({ matcher }) => matcher.unreadIn && matcher.affectedBy);
  let room = isDivisible ? Math.min(os.availableParallelism() - 1, MAX_HELPERS) : 0;
  if (!isDivisible && batches.length > 1) stopInlining();

  for (const [index, batch] of sharesOf(job)) {
    const start = performance.now();
    keep(checkBatch(rulebook, batch, fix));
    progress(Math.floor((names.length * index) / batches.length));
    // The median, since the first batches also load parsers and build models.
    times = [...times.slice(-6), performance.now() - start];
    const pace = times.toSorted((a, b) => a - b)[(times.length - 1) >> 1] ?? 0;
    if (room > 0 && index >= 5 && pace * (batches.length - index) > WORTHWHILE_MS * (helpers.length + 1)) {
      helpers.push(startHelper(job));
      room--;
    }
    await releaseMemory();
  }
  for (const { worker, share } of helpers) {
    const packed = results.size < names.length && (await share);
    if (packed) keep(unpack(packed, project));
    await worker.terminate();
  }
  // What is left was the share of a helper that has failed.
  for (const batch of batchesOf(names.filter((name) => !results.has(name)))) keep(checkBatch(rulebook, batch, fix));
  progress(names.length);
  return names.flatMap((name) => results.get(name) ?? []);
}

/**
 * Inlining the interpreter's recursive functions costs V8 more than a run wins back: a fifth of the CPU time on a large server.
 * A changed flag makes V8 refuse the stored bytecode, so this is only for a run that starts no other thread.
 */
function stopInlining(): void {
  v8.setFlagsFromString("--no-turbo-inlining");
}

function* sharesOf({ batches, next }: Job): Generator<[number, string[]]> {
  for (let index = Atomics.add(next, 0, 1); index < batches.length; index = Atomics.add(next, 0, 1))
    yield [index, batches[index] ?? []];
}

interface Helper {
  worker: Worker;
  /** All that it has checked. Nothing if it fails. */
  share: Promise<Packed | undefined>;
}

function startHelper(job: Job): Helper {
  const worker = new Worker(path.join(PACKAGE_FOLDER, "dist/src/bin.js"), {
    workerData: job,
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  const share = new Promise<Packed | undefined>((resolve) => {
    worker.on("message", (json: string) => resolve(JSON.parse(json) as Packed));
    worker.on("error", () => undefined).on("exit", () => resolve(undefined));
  });
  return { worker, share };
}

/** What a helper thread runs. */
export async function help(catalog: Catalog): Promise<void> {
  const job = workerData as Job;
  const project = Project.snapshot(job.root, job.isCached ? CacheFolder.of(job.root) : undefined);
  const rulebook = new Rulebook(readConstitution(job.constitution), project, catalog, job);
  // With another constitution than the main thread read, its share is left to that thread.
  if (rulebook.digest !== job.digest) return;
  const checked: Checked[] = [];
  for (const [, batch] of sharesOf(job)) {
    checked.push(...checkBatch(rulebook, batch, job.fix));
    await releaseMemory();
  }
  parentPort?.postMessage(JSON.stringify(pack(checked)));
}
