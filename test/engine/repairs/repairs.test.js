import { describe, expect, it } from "vitest";
import { fixed, projectWith, RANDOM } from "../../support/marked.js";

/** Rows are a file before and after `--fix`. A row with no "after" must stay as it is. */
const repairs = (pattern, rows, name = "a.ts", others = {}) =>
  it.each(rows)("%s", async (before, after = before) => {
    const { text, messages } = await fixed([`pattern: '${pattern}'`, `scope: ${name}`], { [name]: before, ...others });
    expect(text).toBe(after);
    if (after === before) expect(messages.length).toBeGreaterThan(0);
  });

describe("focused tests", () => {
  const FOCUSED = String.raw`\.(only|skip)\b|\bfit\b`;
  repairs(
    FOCUSED,
    [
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

      ["fit('a', () => {});", "it('a', () => {});"],
      ["describe('a', () => { it.skip('b', () => {}); });", "describe('a', () => { it('b', () => {}); });"],
      ["if (win) { it.skip('a', () => {}); } else { it('a', () => {}); }"],
      ["describe('a', () => { if (!win) return run(); it.skip('b', () => {}); });"],
      ["if (win) it.only('a', () => {});", "if (win) it('a', () => {});"],
    ],
    "a.test.ts",
  );
  repairs(FOCUSED, [
    ["fit('linear', (x) => x);"],
    ["context.skip('a', () => {});"],
    ["import { it } from 'vitest'; it.only('a', () => {});", "import { it } from 'vitest'; it('a', () => {});"],
  ]);
});

describe("debug statements", () => {
  repairs(String.raw`console\.\w+|debugger`, [
    ["a();\r\n  console.log(`${b.c}`, JSON.stringify(d));\r\ndebugger\r\ne(); // f", "a();\r\ne(); // f"],
    ["if (a) debugger; else b();", "if (a) {} else b();"],
    ["a(); console.log(1); // why\n", "a(); // why\n"],
    ["console.log(n++, next());"],
    ["console.log(await a);"],
    ["a.then(() => console.log(1));"],
    ["a = b\nconsole.log(1);\n[c] = d", "a = b\n;\n[c] = d"],
    ["try { a(); } catch (error) { console.error(error); }"],
    ["// eslint-disable-next-line other\nconsole.log(1);\nb();"],
    ["function f(console) { console.log(1); }"],
    ["export function f(a) { console.log(a); return a; }", "export function f(a) { return a; }"],
    ["app.get('/a', (q, r) => { console.log(q.body); r.json(q); });", "app.get('/a', (q, r) => { r.json(q); });"],
    ["a.then((b) => { console.log(b); use(b); });", "a.then((b) => { use(b); });"],
    // Each of these may be the only report of a failure.
    ["console.error('a'); console.warn('b');"],
    ["if (!saved) { console.log('Not saved'); retry(); }"],
    ["try { a(); } catch (b) { console.log(b); c(b); }"],
    ["a.catch((b) => { console.log(b); c(b); });"],
    ["a.then(ok, (b) => { console.log(b); c(b); });"],
    ["a.on('close', tell); function tell(b) { console.log(b); c(b); }"],
    ["try { a(); } catch { tell(); } function tell() { console.log('No'); c(); }"],
    ["function f(a) { if (a) return; console.log('No'); b(); }"],
    ["export function f() { console.log('No'); process.exit(1); }"],
    ["export function f(a) { console.log(a); b(); }"],
    ["export function f() { console.log('Usage'); }"],
  ]);
  repairs("console", [["const a = f(); console.log(a);"]], "a.ts", {
    "tsconfig.json": '{ "compilerOptions": { "noUnusedLocals": true, }, }',
  });
  repairs("console", [["#!/usr/bin/env node\nconst a = run(); save(a); console.log(a);"]]);
  repairs("console", [["const a = run(); save(a); console.log(a);"]], "src/cli.ts", {
    "package.json": '{ "bin": "dist/cli.js" }',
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
      ["export * from './ambient';"],
      ["export * from './typed';"],
      ["export * from './documented';"],
      ["export * from './c';", "export { type I } from './c';"],
      ["export * from './effect';"],
      ["export * from './behind';"],
      ["export * from './inlined';"],
      ["export type * from './effect';", "export type { Only } from './effect';"],
      ["export * from './b'; export type a = 2;"],
      ["export * from './augmented';"],
      ["export * from './native';"],
    ],
    "a.ts",
    {
      "b.ts":
        "export * from './c'; export const a = 1; type T = 1; export { T }; export { I as Re } from './c'; export * as ns from 'x'; export default 1;",
      "c.ts": "export interface I {}",
      "wide.ts": "export * from 'package'; export const w = 1;",
      "effect.ts": "export type Only = 1; start();",
      "behind.ts": "export * from './effect';",
      "inlined.ts": "export const enum E { A } start();",
      "augmented.ts": "export const a = 1;",
      "extra.ts": "export {}; declare module './augmented' { interface Extra {} }",
      "native.ts": "export const a = 1;",
      "native.ios.ts": "export const a = 1, b = 2;",
      "old.js": "exports.a = 1;",
      "ambient.d.ts": "export declare const a: 1; declare const b: 2;",
      "typed.js": "export const a = 1;",
      "typed.d.ts": "export const a: 1; export type B = 2;",
      "documented.js": "/** @typedef {1} B */ export const a = 1;",
    },
  ));

describe("innerHTML", () =>
  repairs(String.raw`\.(inner|outer)HTML`, [
    ["a.innerHTML = 'Saved';", "a.textContent = 'Saved';"],
    ["a.innerHTML = '&copy;'; a.innerHTML = '<b>'; a.innerHTML = b; a.innerHTML += 'c'; a.outerHTML = '';"],
    ["const props = { innerHTML: 'a' }; props.innerHTML = 'b';"],
    ["(a: HTMLElement) => (a.innerHTML = '');", "(a: HTMLElement) => (a.textContent = '');"],
    [
      "const a = document.querySelector('p')!; a.innerHTML = '';",
      "const a = document.querySelector('p')!; a.textContent = '';",
    ],
    ["(a: Cell, b, c: HTMLTemplateElement) => { a.innerHTML = ''; b.innerHTML = ''; c.innerHTML = ''; };"],
    ["declare const a: Cell; a.innerHTML = '';"],
  ]));

describe("credentials", () => {
  const SECRET = String.raw`(?i)(key|token|password)\w*( *: *[\w"]+)? *[:=] *".{8,}?"`;
  const MAIN = { "main.js": 'import "node:fs"; import "./a.js";' };
  const advice = (name) =>
    `/* constitution(SEC-001): Set ${name} in the environment, and rotate the value: it has been exposed. Then delete this comment. */`;
  repairs(
    SECRET,
    [
      [
        `export const apiKey = "${RANDOM}";`,
        `export const apiKey = process.env.API_KEY as string ${advice("API_KEY")};`,
      ],
      ...[
        "fetch(url, { headers: { accessToken: @ } });",
        'import Stripe from "stripe"; const accessToken = @; new Stripe(accessToken);',
        'import axios from "axios"; const accessToken = @; const headers = { a: `Bearer ${accessToken}` }; axios.get(url, { headers });',
      ].map((code) => [
        code.replace("@", `"${RANDOM}"`),
        code.replace("@", `process.env.ACCESS_TOKEN as string ${advice("ACCESS_TOKEN")}`),
      ]),
      // With the variable unset, each of these may let in a caller who sends nothing.
      ...[
        "export const admits = (given) => given === adminToken;",
        "export const admits = (given) => given === `Bearer ${adminToken}`;",
        "export const admits = (given) => [adminToken].includes(given);",
        'import jwt from "jsonwebtoken"; jwt.verify(given, adminToken);',
        'import Stripe from "stripe"; new Stripe(a).webhooks.constructEvent(b, c, adminToken);',
        "export default guard({ adminToken });",
        "export { adminToken };",
      ].map((use) => [`const adminToken = "${RANDOM}"; ${use}`]),
      [`f({ accessToken: "${RANDOM}" });`],
      [`f({ token: "${RANDOM}" });`],
      [`f({ apiToken: "${RANDOM}" }, { apiToken: "x${RANDOM}" });`],
      [`const apiKey = "${RANDOM}" as const;`],
      [`const apiKey = "${RANDOM}"; document.title;`],
      [`f({ password: "Choose a password", token: "auth.errors.token" });`],
      [`enum A { Token = "${RANDOM}" }`],
    ],
    "a.ts",
    MAIN,
  );
  repairs(
    SECRET,
    [
      [`export const apiKey = "${RANDOM}";`, `export const apiKey = process.env.API_KEY ${advice("API_KEY")};`],
      [`const apiKey = "${RANDOM}";`],
    ],
    "a.js",
    MAIN,
  );

  it.each([
    [true, { "b.js": 'import { apiKey as key } from "./a.js"; fetch(url, { headers: { key } });' }],
    [false, { "b.js": 'import { apiKey as key } from "./a.js"; export const admits = (given) => given === key;' }],
    [false, { "b.js": 'import * as keys from "./a.js"; guard(keys);' }],
    [false, { "b.js": 'export * from "./a.js";' }],
    [false, { "b.js": 'import { apiKey } from "unknown-alias/a.js";' }],
    [false, { "b.js": `export const API_KEY = "x${RANDOM}";` }],
    [false, { "b.js": "const { API_KEY } = process.env;" }],
    [false, { "package.json": '{ "exports": "./a.js" }' }],
    [false, { "package.json": '{ "dependencies": { "vue": "3" } }' }],
  ])("an exported one is fixed: %s, beside %j", async (isFixed, others) => {
    const { text } = await fixed(["use: no-hardcoded-secrets"], {
      "a.js": `import "node:fs"; export const apiKey = "${RANDOM}";`,
      ...others,
    });
    expect(text.includes("process.env.API_KEY")).toBe(isFixed);
  });

  it.each([
    [true, 'import "node:fs";', {}],
    [true, "#!/usr/bin/env node", {}],
    [true, "", { "b.js": 'import "./a.js";', "c.js": 'import express from "express"; import "./b.js";' }],
    [false, "", {}],
    [false, 'import "path";', {}],
    [false, 'import "k6"; import "node:fs";', {}],
    [false, "", { "server.js": 'import express from "express"; express().use(express.static("."));' }],
    [false, "", { "a.test.js": 'import "node:test"; import "./a.js";' }],
    [false, "", { ...MAIN, "index.html": '<script type="module" src="./a.js"></script>' }],
    [false, "", { ...MAIN, "page.js": '"use client"; import "./a.js";' }],
    [false, "", { ...MAIN, "b.js": 'import "./a.js";' }],
  ])("one is shown to run in Node: %s, under %j and beside %j", async (isFixed, head, others) => {
    const { text, suggestions } = await fixed(["use: no-hardcoded-secrets"], {
      "a.js": `${head}\nconst apiKey = "${RANDOM}";\nexport const go = () => fetch(url, { headers: { apiKey } });`,
      ...others,
    });
    expect([text.includes("process.env.API_KEY"), suggestions.length]).toEqual([isFixed, isFixed ? 0 : 1]);
  });

  it.each([
    [true, {}],
    [false, { "b.js": 'import "./a.js";' }],
    [false, { "index.html": '<script type="module" src="/a.js"></script>' }],
  ])("a module of data that nothing loads is fixed: %s, beside %j", async (isFixed, others) => {
    const { text } = await fixed(["use: no-hardcoded-secrets"], {
      "a.js": `export const apiKey = "${RANDOM}";`,
      ...others,
    });
    expect(text.includes("process.env.API_KEY")).toBe(isFixed);
  });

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
