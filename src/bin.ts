#!/usr/bin/env node
import { isMainThread } from "node:worker_threads";
import { catalog } from "../rules/index.js";
import { main } from "./commands/main.js";

if (isMainThread) {
  // `constitution check | head` closes the pipe early, which is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  process.exitCode = await main(process.argv.slice(2), catalog);
} else {
  await (await import("./commands/check/threads.js")).help(catalog);
}
