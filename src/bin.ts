#!/usr/bin/env node
import { isMainThread } from "node:worker_threads";
import { loadCommand } from "./load-command.js";

if (isMainThread) {
  // `constitution check | head` closes the pipe early, which is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}
process.exitCode = await loadCommand().run(process.argv.slice(2));
