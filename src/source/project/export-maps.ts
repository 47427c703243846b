import * as maps from "resolve.exports";

/**
 * Where a package's `exports` sends `./subpath`, or its `imports` sends `#name`. Nothing says which conditions a bundler
 * or a test runner sets, so each usual set gives a candidate, TypeScript's first.
 */
export function mappedTargets(manifest: object, entry: string, custom: readonly string[] = []): string[] {
  const settings = [
    { conditions: ["types", ...custom] },
    { conditions: ["source", "development"] },
    {},
    { require: true },
  ];
  const targets = settings.flatMap((options) => {
    try {
      return maps.resolve({ name: "", ...manifest }, entry, options) ?? [];
    } catch {
      return [];
    }
  });
  return [...new Set(targets)];
}
