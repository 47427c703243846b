import { expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";

const check = checking("config-setting");

it("reads JSON, YAML and scripts", () =>
  check(
    {
      "a/app.json": '{ "limits": {\n"size": 1 } } ✗',
      "b/app.yaml": "limits:\n  size: 9\n",
      "c/app.yaml": "name: c\nlimits: ✗\n  time: 9\n",
      "d/app.js":
        'import { defineConfig } from "tool";\nconst size = 2;\nexport default defineConfig(() => ({\n limits: { size }, ✗\n}));',
      "e/app.cjs": "const base = { limits: { size: 9 } };\nmodule.exports = { ...base };",
    },
    { files: "*/app.*", key: "limits.size", atLeast: 5 },
  ));

it("follows a tsconfig's bases", () =>
  check(
    {
      "base.json": '{ "compilerOptions": { "target": "ES5" } }',
      "a/tsconfig.json": '{\n"extends": "../base.json" ✗\n}',
      "b/tsconfig.json": '{ "extends": "../base.json", "compilerOptions": { "target": "ES2022" } }',
    },
    { files: "**/tsconfig.json", key: "compilerOptions.target", is: "es2022" },
  ));

const KEYS = ["use: config-setting", "options: { files: app.js, key: size, is: 1 }"];

it("says what it could not work out, and does not block", () => {
  const { status, report } = projectWith(KEYS, { "app.js": "export default { size: +process.env.SIZE };" }).check();
  expect([status, report.notes]).toEqual([0, ["app.js:1 `size` was not checked, as its value is computed."]]);
});

it.each([
  [{}, "CONSTITUTION.md:5 SEC-001"],
  [{ "app.js": "export default {" }, "app.js:1 SEC-001"],
])("does not pass %j", async (files, place) => {
  const workspace = projectWith(KEYS, files);
  expect([workspace.check().places, await workspace.places()]).toEqual([[place], [place]]);
});
