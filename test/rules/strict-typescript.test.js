import { it } from "vitest";
import { checking } from "../support/marked.js";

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
