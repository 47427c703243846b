import { expect, it } from "vitest";
import { checking, fixed } from "../support/marked.js";

const check = checking("node-prefix");

it("reports built-ins, and not their namesakes", () =>
  check({
    "package.json": '{ "dependencies": { "buffer": "6" } }',
    "tsconfig.json": '{ "compilerOptions": { "baseUrl": "." } }',
    "constants.ts": "",
    "a.ts": 'import "fs/promises"; ✗\nrequire("os"); ✗\nimport "node:fs";\nimport "buffer";\nimport "constants";',
  }));

it("fixes code for Node, and only suggests for a browser", async () => {
  expect((await fixed(["use: node-prefix"], { "a.js": 'import "fs";' })).text).toBe('import "node:fs";');
  expect(await fixed(["use: node-prefix"], { "a.jsx": 'import "path";' })).toMatchObject({
    text: 'import "path";',
    suggestions: ["node:"],
  });
});
