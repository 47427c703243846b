import { expect, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("restricted-imports", "scope: '**/domain/**'");

it("denies packages with their subpaths, and built-ins under either name", () =>
  check(
    {
      "domain/a.ts":
        "import 'pg/lib'; ✗\nimport 'pg-format';\nimport '@aws/s3'; ✗\nrequire('node:fs/promises'); ✗\nlet a: import('pg').A; ✗",
    },
    { deny: ["pg", "@aws/*", "fs"] },
  ));

it("follows aliases through `extends`, and #imports", () =>
  check(
    {
      "base.json": '{ "compilerOptions": { /* all */ "baseUrl": "src", "paths": { "$w/*": ["web/*"] } } }',
      "tsconfig.json": '{ "extends": ["absent", "./base"] }',
      "package.json": '{ "imports": { "#web": "./src/web/index.ts" } }',
      "src/web/index.ts": "",
      "src/domain/a.ts":
        "import '$w/index'; ✗\nexport * from 'web'; ✗\nimport('#web'); ✗\nimport '../web/unwritten'; ✗\nimport './web';",
    },
    { deny: "src/web" },
  ));

it("knows a workspace package by its name and by its folder", async () => {
  const files = {
    "pnpm-workspace.yaml": "packages:\n  - 'parts/*'",
    "parts/db/package.json": '{ "name": "@shop/db", "main": "dist/index.js" }',
    "parts/db/src/index.ts": "",
    "parts/domain/a.ts": "import '@shop/db'; ✗",
  };
  await check(files, { deny: "parts/db/**" });
  await check(files, { deny: "@shop/db" });
});

it("takes `allow` as exceptions, or alone as the whole list", async () => {
  await check(
    { "domain/a.ts": "import '../web/types';\nimport '../web/page'; ✗\nimport type { A } from '../web/page';" },
    { deny: "web", allow: "web/types", allowTypes: true },
  );
  await check({ "domain/a.ts": "import './b'; import 'zod';\nimport 'pg'; ✗" }, { allow: ["domain/", "zod"] });
});

it("lets through under `allowTypes` a name that only types use", () =>
  check(
    { "domain/a.ts": "import { A } from '../web/page';\nimport { B } from '../web/page'; ✗\nlet a: A = new B();" },
    { deny: "web", allowTypes: true },
  ));

it("denies a place by its alias, however it is reached", () =>
  checking("restricted-imports")(
    {
      "tsconfig.json": '{ "compilerOptions": { "paths": { "@db/*": ["./db/*"] } } }',
      "db/deep/rows.ts": "",
      "a.ts": `import "./db/deep/rows"; ✗
        vi.importActual("@db/deep/rows"); ✗
        export { type Row } from "@db/deep/rows";
        import type Rows = require("@db/deep/rows");`,
    },
    { deny: ["@db/*"], allowTypes: true },
  ));

it("follows what an import loads in turn, if asked", async () => {
  const files = (mark) => ({
    "domain/a.ts": `import "../eager"; ${mark}\nimport "../late";`,
    "eager.ts": 'import "./heavy/run";',
    "late.ts": 'import type { A } from "./heavy/run"; export const run = () => import("./heavy/run");',
    "heavy/run.ts": "",
  });
  await check(files(""), { deny: ["heavy/"] });
  const [message] = await check(files("✗"), { deny: ["heavy/"], indirect: true });
  expect(message).toContain("eager.ts → heavy/run.ts");
});
