import { isMainThread } from "node:worker_threads";
import type { LiveRulebook } from "./live-rulebook.js";

const said = new Set<string>();
const watched = new Map<string, LiveRulebook>();

/** Says on standard error what no linted file can carry. With `--concurrency`, only the main thread speaks. */
export function announce(live: LiveRulebook, from: string): void {
  if (!isMainThread) return;
  if (!live.last) sayOnce(`No constitution found from ${from}. Run \`npx constitution init\` to write one.`);
  if (watched.size === 0) process.once("exit", () => watched.forEach(sayUnreportedProblems));
  watched.set(live.last?.constitution.file ?? from, live);
}

function sayUnreportedProblems({ last: rulebook, linted }: LiveRulebook): void {
  for (const { file, line, message, blocking } of rulebook?.problems ?? []) {
    const name = rulebook?.project.nameOf(file) ?? file;
    if (blocking && !linted.has(name)) sayOnce(`${name}:${line}: ${message}`);
  }
}

function sayOnce(line: string): void {
  if (!said.has(line)) process.stderr.write(`${line}\n`);
  said.add(line);
}
