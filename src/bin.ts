#!/usr/bin/env node
import { catalog } from "../rules/index.js";
import { main } from "./cli/main.js";

// `constitution check | head` closes the pipe early, which is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
process.exitCode = await main(process.argv.slice(2), catalog);
