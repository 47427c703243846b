import { spawnSync } from "node:child_process";

export interface Run {
  cwd: string;
  /** A program and its arguments. `node` is this Node. */
  command: string[];
  input?: string;
}

export interface Result {
  seconds: number;
  megabytes: number;
  output: string;
}

const REPORT_MEMORY = `data:text/javascript,import { isMainThread } from "node:worker_threads"; import fs from "node:fs";
  if (isMainThread) process.on("exit", () => fs.writeSync(3, String(process.resourceUsage().maxRSS)))`;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

function once({ cwd, command: [program = "", ...args], input = "" }: Run): Result {
  const [file, ...flags] = program === "node" ? [process.execPath, "--import", REPORT_MEMORY] : [program];
  const start = performance.now();
  const { status, stdout, stderr, output } = spawnSync(file, [...flags, ...args], {
    ...{ cwd, input, encoding: "utf8", maxBuffer: Infinity },
    stdio: ["pipe", "pipe", "pipe", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  // A tool that crashes is fast, and must not be timed.
  if (status !== 0 && (status !== 1 || stdout === ""))
    throw new Error(`${args.join(" ")} failed:\n${stderr}${stdout.slice(-2000)}`);
  return { seconds, megabytes: Number(output[3]) / 1024, output: stdout };
}

/** Runs each in turn, round after round, so that a busy moment costs them all alike. Gives the medians. */
export function sideBySide<Name extends string>(runs: Record<Name, Run>, rounds: number): Record<Name, Result> {
  const entries = Object.entries<Run>(runs);
  const table = Array.from({ length: rounds }, () => entries.map(([, run]) => once(run)));
  const medians = entries.map(([name], column) => {
    const results = table.flatMap((row) => row[column] ?? []);
    const of = (key: "seconds" | "megabytes"): number => median(results.map((result) => result[key]));
    return [name, { seconds: of("seconds"), megabytes: of("megabytes"), output: results[0]?.output ?? "" }];
  });
  return Object.fromEntries(medians) as Record<Name, Result>;
}
