import { describe, expect, it } from "vitest";
import { fixed, projectWith } from "../../support/marked.js";

const THROW = ["code: throw new Error($A)", "fix: throw new ShopError($A)"];
const ERRORS = { "src/errors.ts": "export class ShopError extends Error {}\nexport const code = 1;\n" };
const [OLD, NEW] = ['throw new Error("a");', 'throw new ShopError("a");'];

describe("a fix brings its import", () => {
  it.each([
    [
      "to a file with none",
      `/** Sells. */\nexport {};`,
      `import { ShopError } from "../errors";\n/** Sells. */\nexport {};`,
    ],
    ["below a header", "// Header\n\nexport {};", '// Header\n\nimport { ShopError } from "../errors";\nexport {};'],
    [
      "below a directive",
      "'use client'\nexport {};",
      "'use client'\nimport { ShopError } from '../errors'\nexport {};",
    ],
    [
      "like the others",
      "import './b.js'; // Why",
      "import './b.js'; // Why\nimport { ShopError } from '../errors.js';",
    ],
    ["into one from that file", 'import { code } from "../errors";', 'import { code, ShopError } from "../errors";'],
    ["unless it is there", 'import { ShopError } from "../errors";', 'import { ShopError } from "../errors";'],
  ])("%s", async (_, before, after) => {
    const files = { "src/deep/a.ts": `${before}\n${OLD}\n${OLD}`, "src/deep/b.ts": "", ...ERRORS };
    const { text } = await fixed([...THROW, "imports: { ShopError: src/errors.ts }"], files);
    expect(text).toBe(`${after}\n${NEW}\n${NEW}`);
  });

  it.each([
    ["a.mjs", "kit#Failure", "export {};", 'import { Failure as ShopError } from "kit";\nexport {};'],
    ["a.mjs", "kit#default", "export {};", 'import ShopError from "kit";\nexport {};'],
    ["a.cjs", "kit", "exports.a = 1;", 'const { ShopError } = require("kit");\nexports.a = 1;'],
  ])("to %s from %s", async (name, from, before, after) => {
    const files = { [name]: `${before}\n${OLD}`, "package.json": '{ "dependencies": { "kit": "1" } }' };
    expect((await fixed([...THROW, `imports: { ShopError: "${from}" }`], files)).text).toBe(`${after}\n${NEW}`);
  });

  it("in a suggestion too", async () => {
    const files = { "src/a.ts": OLD, ...ERRORS };
    const { messages } = await projectWith([...THROW, "imports: { ShopError: src/errors.ts }"], files).lint();
    expect(messages[0].suggestions[0].fix.text).toBe(`import { ShopError } from "./errors";\n${NEW}`);
  });

  it.each([
    ["the name is another thing's", "src/errors.ts", { "src/a.ts": `class ShopError {}\n${OLD}` }],
    ["the name is only a type", "src/errors.ts", { "src/a.ts": `import type { ShopError } from "./errors";\n${OLD}` }],
    [
      "it would close a cycle",
      "src/errors.ts",
      { "src/a.ts": OLD, "src/errors.ts": `import "./a";\n${ERRORS["src/errors.ts"]}` },
    ],
    ["it lies in another package", "src/errors.ts", { "web/a.ts": OLD, "web/package.json": "{}" }],
    ["the package is no dependency", "kit", { "src/a.ts": OLD, "package.json": "{}" }],
    ["the file may be a page's script", "src/errors.ts", { "a.js": OLD }],
  ])("and is left to a person where %s", async (_, from, files) => {
    const [[name, before]] = Object.entries(files);
    const { text, suggestions } = await fixed([...THROW, `imports: { ShopError: ${from} }`], {
      [name]: "",
      ...ERRORS,
      ...files,
    });
    expect([text, suggestions.length]).toEqual([before, 1]);
  });

  it.each([
    ["{ ShopError: src/error.ts }", /not in the project.*src\/errors\.ts/],
    ["{ ShopErorr: src/errors.ts }", /ShopErorr/],
    ["[ShopError]", /takes a map/],
  ])("and %s is refused", (imports, problem) =>
    expect(projectWith([...THROW, `imports: ${imports}`], ERRORS).check().report.problems[0].message).toMatch(problem),
  );
});

describe("a fix is only a suggestion", () => {
  it.each([
    ["in a module that lacks its name", THROW, { "a.ts": `export {};\n${OLD}` }],
    ["where the project exports that name", THROW, { "a.js": OLD, ...ERRORS }],
    ["where the name is out of scope", THROW, { "a.ts": `export function f(ShopError) {}\n${OLD}` }],
    ["where it lacks a component", ["code: <b />", "fix: <Bold />"], { "a.tsx": "export const a = <b />;" }],
    [
      "where it renames only a declaration",
      ["code: const old = $V", "fix: const fresh = $V"],
      { "a.js": "const old = 1;\nuse(old);" },
    ],
    ["where a regex does", ["pattern: const old\\b", "fix: const fresh"], { "a.js": "const old = 1;\nuse(old);" }],
    [
      "where it renames an export",
      ["code: const old = $V", "fix: const fresh = $V"],
      { "a.js": "export const old = 1;" },
    ],
    [
      "where markup may use the name",
      ["code: const old = $V", "fix: const fresh = $V"],
      { "a.vue": "<script>\nconst old = 1;\n</script>" },
    ],
    [
      "where it renames only an import",
      ["selector: ImportSpecifier", "scope: a.js", "fix: B"],
      { "a.js": 'import { A } from "x";\nA();' },
    ],
    ["where it doubles a declaration", ["pattern: \\ba\\b", "fix: B"], { "a.ts": "const a = 1, B = 2;" }],
    [
      "where it doubles an attribute",
      ["code: <b $$$A red />", 'fix: <b $$$A tone="red" />'],
      { "a.tsx": '<b tone="x" red />;' },
    ],
    [
      "where it drops an attribute's value",
      ["code: <b red />", 'fix: <b tone="red" />'],
      { "a.tsx": "<b red={false} />;" },
    ],
    ["where it drops a name's type", ["selector: Identifier.id", "fix: B"], { "a.ts": "const a: number = 1;" }],
    [
      "where a spread would shift an argument",
      ["code: at($X).as($F)", "fix: show($X, $F)"],
      { "a.js": "at(...a).as(b);" },
    ],
    ["in the helper that it calls", ["code: at($X)", "fix: show($X)"], { "a.ts": "export const show = (x) => at(x);" }],
    [
      "in the file that it imports from",
      [...THROW, "imports: { ShopError: a.ts }"],
      { "a.ts": `export class ShopError {}\n${OLD}` },
    ],
  ])("%s", async (_, keys, files) => {
    const { text, suggestions } = await fixed(keys, files);
    expect([text, suggestions.length]).toEqual([Object.values(files)[0], 1]);
  });
});

it.each([
  [["code: copy($A)", "fix: structuredClone($A)"], "export const a = copy(b);", "export const a = structuredClone(b);"],
  [["code: title()", "fix: document.title"], "export const a = title();", "export const a = document.title;"],
  [["pattern: \\bold\\b", "fix: fresh"], "export const old = 1;\nuse(old);", "export const fresh = 1;\nuse(fresh);"],
  [["pattern: colour", "fix: color"], "const colours = 1;\nuse(colours);", "const colors = 1;\nuse(colors);"],
  [["code: var $A = $V", "fix: let $A = $V"], "export var a = 1;\nuse(a);", "export let a = 1;\nuse(a);"],
])("makes the fix %s, which leaves every name declared", async (keys, before, after) =>
  expect((await fixed(keys, { "a.js": before })).text).toBe(after),
);
