import { isMainThread } from "node:worker_threads";
import { catalog } from "../rules/index.js";
import { main } from "./commands/main.js";

/** Runs the command, or a share of its work in a helper thread. The build bundles it, and `bin.ts` loads that. */
export async function run(args: string[]): Promise<number> {
  if (isMainThread) return main(args, catalog);
  await (await import("./commands/check/threads.js")).help(catalog);
  return 0;
}
