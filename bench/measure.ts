import { spawnSync } from "node:child_process";
import path from "node:path";
import { PACKAGE_FOLDER } from "../src/package.js";

export interface Run {
  cwd: string;
  /** A program and its arguments. `node` is this Node. */
  command: string[];
  input?: string;
  /** Runs before each round, and is not timed. */
  before?: () => void;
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

export const INSTALLED = path.join(PACKAGE_FOLDER, "node_modules");

export const node = (cwd: string, ...args: string[]): Run => ({ cwd, command: ["node", ...args] });
export const own = (name: string): string => path.join(PACKAGE_FOLDER, "dist", name);
export const eslint = (cwd: string, config: string, ...args: string[]): Run =>
  node(cwd, path.join(INSTALLED, "eslint/bin/eslint.js"), "-c", config, ...args);

export function once({ cwd, command: [program = "", ...args], input = "", before }: Run): Result {
  before?.();
  const [file, ...flags] = program === "node" ? [process.execPath, "--import", REPORT_MEMORY] : [program];
  const start = performance.now();
  const { status, stdout, stderr, output } = spawnSync(file, [...flags, ...args], {
    ...{ cwd, input, encoding: "utf8", maxBuffer: Infinity },
    stdio: ["pipe", "pipe", "pipe", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  // A tool that crashes is fast, and must not be timed.
  const isHookBlocking = status === 2 && stderr.includes("Mend these");
  if (status !== 0 && (status !== 1 || stdout === "") && !isHookBlocking)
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
