import vm from "node:vm";
import { lazy } from "../../package.js";

export interface Task {
  limitMs: number;
  /** Is cut off wherever it stands, and may start again, so it must leave nothing half-written. */
  run(): void;
  onTimeout(): void;
}

const sandbox = lazy(() => ({ context: vm.createContext({}), script: new vm.Script("work()") }));

/** Runs `work`, and gives false if it had to be stopped. Nothing else can interrupt a regex. */
export function withinTime(limitMs: number, work: () => void): boolean {
  const { context, script } = sandbox();
  context.work = work;
  try {
    script.runInContext(context, { timeout: Math.ceil(limitMs) });
    return true;
  } catch (error) {
    if ((error as { code?: unknown } | null)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  } finally {
    context.work = undefined;
  }
}

/**
 * Runs tasks under a shared timer, since a timer costs more than most tasks. The task that is running when the time
 * is up gets its own full limit before it is blamed.
 */
export function runTasks(tasks: readonly Task[]): void {
  for (let next = 0; next < tasks.length;) {
    const first = next;
    const limitMs = tasks[first]?.limitMs ?? 0;
    const finished = withinTime(limitMs, () => {
      // A task with a much shorter limit is a known runaway, and starts a timer of its own.
      for (let task = tasks[next]; task && task.limitMs * 2 >= limitMs; task = tasks[++next]) task.run();
    });
    if (!finished && next === first) tasks[next++]?.onTimeout();
  }
}
