import { describe, expect, it } from "vitest";
import { expectMarked, fixed, projectWith } from "../../support/marked.js";

describe("a core rule in a component", () => {
  it("takes a name in the markup for used, and reports the others", () =>
    expectMarked(["use: no-unused-vars", "scope: src/"], {
      "src/A.vue": `<script setup>
import PageTitle from "./B.vue";
const title = 1, count = 2;
const spare = 3; ✗
function open(unused) {} ✗
</script>
<template><page-title @click="open">{{ title }} {{ count-1 }}</page-title></template>`,
      "src/B.svelte": "<script>\nimport { user } from './user';\nlet tab = 1;\ntab = 2;\n</script>\n{$user} {tab}",
      "src/C.astro": "---\nconst title = 1;\nconst spare = 2; ✗\n---\n<h1>{title}</h1>",
      "src/a.js": "",
    }));

  it("takes it for assigned too", () =>
    expectMarked(["use: prefer-const", "scope: src/"], {
      "src/A.svelte":
        "<script>\nexport let size = 1;\nlet name = '';\nlet own = 1; ✗\n</script>\n<input bind:value={name}>",
    }));

  it("still reports what does not turn on the markup", () =>
    expectMarked(["use: camelcase", "scope: src/"], {
      "src/A.svelte": "<script>\nconst page_title = 1; ✗\n</script>\n{page_title}",
    }));

  it("only suggests its fix", async () => {
    const before = "<script>\nlet own = 1;\n</script>\n";
    expect(await fixed(["use: prefer-const", "scope: src/"], { "src/A.vue": before })).toMatchObject({
      text: before,
      suggestions: ["const own = 1;"],
    });
  });
});

it.each([
  ["no-var", "var a = 1;\nfunction f() { var b = 1; return b; }", "var a = 1;\nfunction f() { let b = 1; return b; }"],
  ["no-var", "var a = 1;\nif (typeof module) module.exports = a;"],
  ["prefer-const", "let a = 1;"],
  ["strict", '"use strict";\nrun();'],
  ["no-var", "var a = 1;\nexport { a };", "let a = 1;\nexport { a };"],
  ["no-var", "var a = 1;\nrequire(['b'], function (b) {});"],
  ["no-var", "var a = 1;\nrequire.config({});"],
  ["no-var", "var a = require('a');", "let a = require('a');"],
])("%s leaves alone the globals of what may be a classic script: %j", async (rule, before, after = before) => {
  const workspace = projectWith(["level: L1", `use: ${rule}`], { "a.js": before });
  workspace.check(["--fix"]);
  expect([workspace.read("a.js"), (await fixed([`use: ${rule}`], { "a.js": before })).text]).toEqual([after, after]);
});

it.each([
  ["no-var", "a.d.ts", "declare var a: number;"],
  ["no-var", "a.ts", "export {};\ndeclare namespace N { var a: number; }"],
  ["no-var", "a.ts", "var a = 1;\nfunction f() { var b = 1; }", "var a = 1;\nfunction f() { let b = 1; }"],
  ["no-var", "a.ts", "export {};\nvar a = 1;", "export {};\nlet a = 1;"],
  ["prefer-const", "a.ts", "export namespace N { export let a = f(); }\nN.a = 2;"],
  ["prefer-const", "a.ts", "function f() { let a = 'x'; return a === 'y'; }"],
  ["prefer-const", "a.ts", "function f() { let a = Kind.A; const b = a; switch (b) { case Kind.B: } }"],
  [
    "prefer-const",
    "a.ts",
    "function f() { let a = g(); return a === 1; }",
    "function f() { const a = g(); return a === 1; }",
  ],
  ["prefer-const", "a.ts", "function f() { let a = 'x'; return a; }", "function f() { const a = 'x'; return a; }"],
  [
    "prefer-const",
    "a.js",
    "function f() { let a = 1; return a === 2; }",
    "function f() { const a = 1; return a === 2; }",
  ],
])("%s changes no keyword that the compiler depends on, in %s: %j", async (rule, name, before, after = before) => {
  const { text, suggestions } = await fixed([`use: ${rule}`], { [name]: before });
  expect(text).toBe(after);
  if (after === before) expect(suggestions).toHaveLength(1);
});

it.each(["code: ok()", String.raw`pattern: ok\(\)`, "selector: CallExpression"])(
  "an object that replaces an arrow's result under `%s` stays an object",
  async (matcher) => {
    const { text } = await fixed([matcher, 'fix: "{ a: 1 }"', "scope: a.js"], {
      "a.js": "const f = () => ok();\nconst g = () => [ok()];\n",
    });
    expect(text).toBe("const f = () => ({ a: 1 });\nconst g = () => [{ a: 1 }];\n");
  },
);
