import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { load } from "../../package.js";

/** Loads a package that the user has installed, or gives nothing. It throws only if the package's own code does. */
export function loadInstalled(root: string, name: string): unknown {
  const entry = [createRequire(path.join(root, "_")), load as NodeJS.Require]
    .map((require) => entryOf(require, name))
    .find(Boolean);
  return entry && load(entry);
}

function entryOf(require: NodeJS.Require, name: string): string | undefined {
  try {
    return require.resolve(name);
  } catch {
    // A package that exports only for `import` cannot be resolved by `require`, though it can be loaded.
    const manifest = require.resolve
      .paths(name)
      ?.map((folder) => path.join(folder, name, "package.json"))
      .find((file) => fs.existsSync(file));
    const target = manifest && importTarget((load(manifest) as { exports?: unknown }).exports);
    return manifest && target && path.join(path.dirname(manifest), target);
  }
}

function importTarget(exports: unknown): string | undefined {
  if (typeof exports !== "object" || exports === null) return typeof exports === "string" ? exports : undefined;
  const conditions = exports as Record<string, unknown>;
  return importTarget(conditions["."] ?? conditions.import ?? conditions.default);
}
