import { createRequire } from "node:module";
import path from "node:path";

/** Loads a dependency when it is first needed. Rules are synchronous, so `import()` cannot serve. */
export const load: (name: string) => unknown = createRequire(import.meta.url);

const manifest = createRequire(import.meta.url).resolve("eslint-plugin-constitution/package.json");

export const PACKAGE_FOLDER = path.dirname(manifest);
export const { name: PACKAGE_NAME, version: VERSION } = load(manifest) as { name: string; version: string };

/** Wraps a computation so that it runs once, on first use. */
export function lazy<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/**
 * Wraps a computation so that it runs once for each object, and keeps the result on that object. A `WeakMap` would
 * hold every result, and all that it leads to, until V8's next full collection.
 */
export function oncePer<K extends object, T>(compute: (owner: K) => T): (owner: K) => T {
  const slot = Symbol(compute.name);
  return (owner: K & { [slot]?: T }) => {
    if (!(slot in owner)) Object.defineProperty(owner, slot, { value: compute(owner) });
    return owner[slot] as T;
  };
}
