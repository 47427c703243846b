import fs from "node:fs";
import { expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";

const check = checking("strict-typescript");

const options = (compilerOptions, more) => JSON.stringify({ ...more, compilerOptions });

it("judges the configs that compile something", () =>
  check({
    "tsconfig.base.json": options({}),
    "a/tsconfig.json": JSON.stringify({ files: [], references: [{ path: "./tsconfig.app.json" }] }),
    "a/tsconfig.app.json": `${options({})} ✗`,
    "b/tsconfig.json": options({ strict: true }, { extends: "../tsconfig.base.json" }),
    "c/tsconfig.json": `${options({ strict: false }, { extends: "../b/tsconfig.json" })} ✗`,
    "d/tsconfig.json": `${options({}, { extends: "@not/installed" })} ⁇`,
    "test/fixtures/tsconfig.json": options({}),
  }));

it("knows that TypeScript 6 is strict unless told otherwise", () =>
  check({
    "package.json": '{ "devDependencies": { "typescript": "^6.0.0" } }',
    "a/tsconfig.json": options({}),
    "b/tsconfig.json": `${options({ strict: false })} ✗`,
  }));

it("knows it under an alias too", () =>
  check({
    "package.json": '{ "devDependencies": { "typescript": "npm:@own/typescript@^6.0.0" } }',
    "tsconfig.json": options({}),
  }));

it("finds a base's own base in pnpm's store", () => {
  const store = "web/node_modules/.pnpm/house@1/node_modules";
  const workspace = projectWith(["use: strict-typescript"], {
    "web/tsconfig.json": options({}, { extends: "house" }),
    [`${store}/house/tsconfig.json`]: options({}, { extends: "loose" }),
    [`${store}/loose/tsconfig.json`]: options({ strict: false }),
  });
  fs.symlinkSync(workspace.path(`${store}/house`), workspace.path("web/node_modules/house"));
  expect(workspace.check().places).toEqual(["web/tsconfig.json:1 SEC-001"]);
});
