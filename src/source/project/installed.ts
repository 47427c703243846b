import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { load } from "../../package.js";
import { machineQuestion } from "../reads/questions.js";
import { stampOf, statOf } from "./watch.js";

const ON_DISK = machineQuestion("on-disk", (file) => String(fs.existsSync(file)));

/** Whether a path exists. It is for what no store holds, such as an installed package, and counts as a read. */
export function isOnDisk(file: string): boolean {
  return ON_DISK.ask(file) === "true";
}

const INSTALLED = machineQuestion("installed", (argument) => {
  const [root = "", name = ""] = argument.split("\0");
  const entry = findEntry(root, name);
  return entry ? `${entry} ${stampOf(statOf(entry))}` : "";
});

/** Loads a package that the user has installed, or gives nothing, which counts as a read. It throws only if the package's own code does. */
export function loadInstalled(root: string, name: string): unknown {
  INSTALLED.ask(`${root}\0${name}`);
  const entry = findEntry(root, name);
  return entry && load(entry);
}

function findEntry(root: string, name: string): string | undefined {
  return [createRequire(path.join(root, "_")), load as NodeJS.Require]
    .map((require) => entryOf(require, name))
    .find(Boolean);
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
