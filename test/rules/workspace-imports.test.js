import { expect, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("workspace-imports");

it("names the package that a relative path reaches into", async () => {
  const messages = await check({
    "package.json": '{ "workspaces": ["parts/*"] }',
    "parts/a/package.json": '{ "name": "@shop/a" }',
    "parts/b/package.json": '{ "name": "@shop/b" }',
    "parts/a/src/a.ts": "import '../../b/src/b'; ✗\nimport '../other'; import '@shop/b'; import '../../../shared';",
  });
  expect(messages).toEqual([expect.stringContaining("`@shop/b`")]);
});
