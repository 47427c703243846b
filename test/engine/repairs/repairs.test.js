import { describe, expect, it } from "vitest";
import { fixed, projectWith, RANDOM } from "../../support/marked.js";

/** Rows are a file before and after `--fix`. A row with no "after" must stay as it is. */
const repairs = (pattern, rows, name = "a.ts", others = {}) =>
  it.each(rows)("%s", async (before, after = before) => {
    const { text, messages } = await fixed([`pattern: '${pattern}'`, `scope: ${name}`], { [name]: before, ...others });
    expect(text).toBe(after);
    if (after === before) expect(messages.length).toBeGreaterThan(0);
  });

describe("focused tests", () =>
  repairs(String.raw`\.(only|skip)\b`, [
    ["it.only('a', () => q.skip(1));", "it('a', () => q.skip(1));"],
    ["test.describe.skip(`a`, run);", "test.describe(`a`, run);"],
    [
      "import { it as t } from 'vitest'; t.only.each([1])('a', () => {});",
      "import { it as t } from 'vitest'; t.each([1])('a', () => {});",
    ],
    ["test('a', () => { test.skip(isMobile, 'why'); test.skip(); });"],
    ["it.skip('to be written');"],
    ["const test = cursor(); test.skip('a', () => {});"],
    ["(slow ? it.skip : it)('a', () => {});"],
  ]));

describe("debug statements", () => {
  repairs(String.raw`console\.\w+|debugger`, [
    ["a();\r\n  console.log(`${b.c}`, JSON.stringify(d));\r\ndebugger\r\ne(); // f", "a();\r\ne(); // f"],
    ["if (a) console.log(1); else b();", "if (a) {} else b();"],
    ["a(); console.log(1); // why\n", "a(); // why\n"],
    ["console.log(n++, next());"],
    ["console.log(await a);"],
    ["a.then(() => console.log(1));"],
    ["a = b\nconsole.log(1);\n[c] = d", "a = b\n;\n[c] = d"],
    ["try { a(); } catch (error) { console.error(error); }"],
    ["// eslint-disable-next-line other\nconsole.log(1);\nb();"],
    ["function f(console) { console.log(1); }"],
  ]);
  repairs("console", [["const a = f(); console.log(a);"]], "a.ts", {
    "tsconfig.json": '{ "compilerOptions": { "noUnusedLocals": true, }, }',
  });
  repairs("legacy", [["console.log(legacy);"]]);
});

describe("export *", () =>
  repairs(
    String.raw`export (type )?\*`,
    [
      ["export * from './b.js';", "export { type I, a, type T, type Re, ns } from './b.js';"],
      ["export type * from './c';", "export type { I } from './c';"],
      [
        "export * from './b'; export const a = 2;",
        "export { type I, type T, type Re, ns } from './b'; export const a = 2;",
      ],
      ["export * from './b';\nexport * from './c';"],
      ["export * from './wide';"],
      ["export * from './old';"],
      ["export * from 'package';"],
    ],
    "a.ts",
    {
      "b.ts":
        "export * from './c'; export const a = 1; type T = 1; export { T }; export { I as Re } from './c'; export * as ns from 'x'; export default 1;",
      "c.ts": "export interface I {}",
      "wide.ts": "export * from 'package'; export const w = 1;",
      "old.js": "exports.a = 1;",
    },
  ));

describe("innerHTML", () =>
  repairs(String.raw`\.(inner|outer)HTML`, [
    ["a.innerHTML = 'Saved';", "a.textContent = 'Saved';"],
    ["a.innerHTML = '&copy;'; a.innerHTML = '<b>'; a.innerHTML = b; a.innerHTML += 'c'; a.outerHTML = '';"],
    ["const props = { innerHTML: 'a' }; props.innerHTML = 'b';"],
  ]));

describe("credentials", () => {
  const SECRET = String.raw`(?i)(key|token|password)\w*( *: *[\w"]+)? *[:=] *".{8,}?"`;
  const advice = (name) =>
    `/* constitution(SEC-001): Set ${name} in the environment, and rotate the value: it has been exposed. Then delete this comment. */`;
  repairs(SECRET, [
    [`export const apiKey = "${RANDOM}";`, `export const apiKey = process.env.API_KEY as string ${advice("API_KEY")};`],
    [
      `f({ accessToken: "${RANDOM}" });`,
      `f({ accessToken: process.env.ACCESS_TOKEN as string ${advice("ACCESS_TOKEN")} });`,
    ],
    [`f({ token: "${RANDOM}" });`],
    [`f({ apiToken: "${RANDOM}" }, { apiToken: "x${RANDOM}" });`],
    [`const apiKey = "${RANDOM}" as const;`],
    [`const apiKey = "${RANDOM}"; document.title;`],
    [`f({ password: "Choose a password", token: "auth.errors.token" });`],
    [`enum A { Token = "${RANDOM}" }`],
  ]);
  repairs(
    SECRET,
    [[`const apiKey = "${RANDOM}";`, `const apiKey = process.env.API_KEY ${advice("API_KEY")};`]],
    "a.js",
  );
  repairs(SECRET, [[`const apiKey = "${RANDOM}";`]], "a.js", { "package.json": '{ "dependencies": { "vue": "3" } }' });

  it("are suggestions at L2, with advice and without the value", async () => {
    const { messages } = await projectWith(["use: no-hardcoded-secrets"], {
      "a.js": `const apiKey = "${RANDOM}";`,
    }).lint({ fix: true });
    expect(messages).toMatchObject([
      {
        message: expect.stringMatching(/Set API_KEY.*rotate/),
        suggestions: [{ fix: { text: "process.env.API_KEY" } }],
      },
    ]);
    expect(JSON.stringify(messages)).not.toContain(RANDOM);
  });
});

it("suggests a way out of eval and dynamic HTML", async () => {
  expect((await fixed(["pattern: eval|innerHTML"], { "a.js": "eval(a);\nb.innerHTML = c;" })).suggestions).toEqual([
    "JSON.parse",
    "textContent",
  ]);
});

it("follows any matcher, unless `fix` is false", async () => {
  for (const matcher of [
    "code: console.log($$$)",
    "selector: CallExpression",
    "use: no-console",
    "check: No console.log",
  ]) {
    expect((await fixed([matcher], { "a.js": "console.log(1);\n" })).text).toBe("");
    expect((await fixed([matcher, "fix: false"], { "a.js": "console.log(1);\n" })).text).toBe("console.log(1);\n");
  }
});
