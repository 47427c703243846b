import { expect, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("no-import-cycles");

it("reports each import on the way round", async () => {
  const messages = await check({
    "a.ts": 'import "./b"; ✗\nimport "./leaf";',
    "b.ts": 'export * from "./c"; ✗',
    "c.js": 'require("./a"); ✗',
    "leaf.ts": "",
    "outside.ts": 'import "./a";',
  });
  expect(messages[0]).toContain("b.ts → c.js → a.ts");
});

it("passes what loads nothing at the start", () =>
  check({
    "a.ts": 'import "./b";\nexport class A {}',
    "b.ts":
      'import { A } from "./a";\nimport type { B } from "./a";\nexport const b = (a: A) => [import("./a"), require("./a")];',
  }));

it("waits for an instance's field, and not for a static one", () =>
  check({
    "a.js": 'require("./b");\nrequire("./c"); ✗',
    "b.js": 'module.exports = class { a = require("./a") };',
    "c.js": 'module.exports = class { static a = require("./a") }; ✗',
  }));

it("keeps an unused import in JavaScript and in a component, and nothing in declarations", () =>
  check({
    "a.js": 'import B from "./b.vue"; ✗',
    "b.vue": '<script setup lang="ts">\nimport A from "./a.js"; ✗\n</script>\n<template><A /></template>',
    "c.d.ts": 'export * from "./d";',
    "d.d.ts": 'import "./c";',
  }));

it("passes a file that imports its own text", () => check({ "a.ts": 'import text from "./a.ts?raw";\nshow(text);' }));
