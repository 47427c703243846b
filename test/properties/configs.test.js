import { createRequire } from "node:module";
import fc from "fast-check";
import { expect, it } from "vitest";
import { withConstitution } from "../../dist/src/index.js";
import { ban, constitution } from "../support/articles.js";
import { runs, TIMEOUT } from "../support/property.js";
import { MAJORS, Workspace } from "../support/workspace.js";

const CODE = "var a = b == 1; debugger; // banned\n// eslint-disable-next-line no-eval\n";
const FILES = {
  ...Object.fromEntries(["a.js", "src/b.js", "src/c.ts", "src/deep/d.cjs", "lib/e.jsx"].map((name) => [name, CODE])),
  "lib/inline.js": "/* eslint no-var: 2 */ var a;",
  "src/broken.js": "var (",
  "src/z.py": "banned",
};

const globs = (...choices) => fc.subarray(choices, { minLength: 1, maxLength: 2 });
const config = fc.record(
  {
    name: fc.constant("own"),
    files: globs("**/*.js", "**/*.ts", "src/**", "**/*.jsx", ["src/**", "**/*.cjs"], "lib/*"),
    ignores: globs("lib/", "lib/**", "**/*.cjs", "src/*.js", "!src/b.js"),
    rules: fc.dictionary(fc.constantFrom("no-var", "eqeqeq", "no-debugger", "no-undef"), fc.constantFrom(0, 1, 2)),
    languageOptions: fc.constantFrom({}, { globals: { b: "readonly" } }),
    linterOptions: fc.constantFrom({}, { reportUnusedDisableDirectives: 2 }),
    plugins: fc.constant({}),
    settings: fc.constantFrom({}, { own: 1 }),
  },
  { requiredKeys: [], noNullPrototype: true },
);
const sparse = fc
  .tuple(
    config,
    fc.subarray(["name", "files", "ignores", "rules", "languageOptions", "linterOptions", "plugins", "settings"], {
      maxLength: 4,
    }),
  )
  .map(([whole, keys]) => Object.fromEntries(Object.entries(whole).filter(([key]) => keys.includes(key))));

it.each(MAJORS)("on ESLint %i, wrapping loses no report of the user's own", { timeout: TIMEOUT }, async (major) => {
  const workspace = new Workspace({ "CONSTITUTION.md": constitution(ban("banned")), ...FILES }, { major });
  const { ESLint } = createRequire(workspace.path("index.js"))("eslint");
  const placesWith = async (overrideConfig) => {
    const eslint = new ESLint({ cwd: workspace.root, overrideConfigFile: true, overrideConfig });
    return workspace.placesIn(await eslint.lintFiles(["."]));
  };
  const property = fc.asyncProperty(fc.array(sparse, { maxLength: 4 }), fc.boolean(), async (more, isPromised) => {
    const configs = [{ files: ["a.js"], rules: { eqeqeq: 2 } }, ...more];
    const wrapped = await withConstitution(isPromised ? Promise.resolve(configs) : configs, { root: workspace.root });
    const [before, after] = [await placesWith(configs), await placesWith(wrapped)];
    expect(after).toContain("src/z.py:1 SEC-001");
    expect(after.filter((place) => !place.endsWith("SEC-001"))).toEqual(before);
  });
  await fc.assert(property, runs(120));
});
