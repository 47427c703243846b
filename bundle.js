// Replaces the compiled command with a bundle of it. Loading its several hundred modules one by one takes longer than a check.
import { build } from "esbuild";

await build({
  entryPoints: ["src/bin.ts"],
  outdir: "dist/src",
  chunkNames: "../command/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // The `yaml` package is CommonJS, and requires Node's modules.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
  logLevel: "warning",
});
