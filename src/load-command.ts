import fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import vm from "node:vm";
import type * as Command from "./command.js";

const URL_OF_BUNDLE = new URL("command.bundle.cjs", import.meta.url);

export const BUNDLE = fileURLToPath(URL_OF_BUNDLE);
export const BYTECODE = `${BUNDLE}.cache`;

/**
 * Loads the bundled command with the bytecode that the build left, since compiling it takes longer than checking a file.
 * V8 passes over bytecode from another version of itself. From Node 22 on, `module.enableCompileCache` could do this.
 */
export function loadCommand(): typeof Command & { script: vm.Script } {
  const script = new vm.Script(`(function (module, require, bundleUrl) {${fs.readFileSync(BUNDLE, "utf8")}\n})`, {
    filename: BUNDLE,
    cachedData: fs.existsSync(BYTECODE) ? fs.readFileSync(BYTECODE) : undefined,
  });
  const module = { exports: {} as typeof Command };
  (script.runInThisContext() as (...args: unknown[]) => void)(module, createRequire(BUNDLE), URL_OF_BUNDLE.href);
  return { run: module.exports.run, script };
}
