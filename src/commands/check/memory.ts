import { setImmediate as nextTurn } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import { lazy } from "../../package.js";

const HIGH_WATER = 320 * 1024 * 1024;
/** Collecting may take one part in this many of a run's time. */
const COLLECTING_SHARE = 12;
/** Asking the system for the size of the process is not free either. */
const LOOK_EVERY_MS = 50;

const collector = lazy(() => {
  v8.setFlagsFromString("--expose-gc");
  return vm.runInNewContext("gc") as () => void;
});

let restUntil = 0;

/** Frees the trees of native parsers. V8 does not see their size, and they go only on the turn after a collection. */
export async function releaseMemory(): Promise<void> {
  const start = performance.now();
  if (start > restUntil) {
    if (process.memoryUsage.rss() > HIGH_WATER) collector()();
    restUntil = start + Math.max((performance.now() - start) * COLLECTING_SHARE, LOOK_EVERY_MS);
  }
  await nextTurn();
}
