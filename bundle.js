// Bundles the command, whose several hundred modules take longer to load one by one than a check takes to run.
import fs from "node:fs";
import { build } from "esbuild";
import { BUNDLE, BYTECODE, loadCommand } from "./dist/src/load-command.js";

await build({
  entryPoints: ["src/command.ts"],
  outfile: BUNDLE,
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  define: { "import.meta.url": "bundleUrl" },
  logLevel: "warning",
});

// V8 compiles a function when it first runs, so the bytecode is taken after a real check.
fs.rmSync(BYTECODE, { force: true });
const { run, script } = loadCommand();
process.stdout.write = () => true;
await run(["check", "--root", "examples/orders-service", "--no-cache"]);
fs.writeFileSync(BYTECODE, script.createCachedData());
