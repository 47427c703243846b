import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { article, constitution } from "../support/articles.js";
import { RANDOM } from "../support/marked.js";
import { BIN, configWith, MAJORS, Workspace } from "../support/workspace.js";

const laws = (...keys) => constitution(article("A", "id: OWN", "level: L2", ...keys));
const aliasTo = (target) => JSON.stringify({ compilerOptions: { paths: { "@x/*": [target] } } });
const LAYERS = {
  "CONSTITUTION.md": laws("use: restricted-imports", "options: { deny: [web/] }"),
  "web/a.ts": "",
  "lib/a.ts": "",
  "src/a.ts": 'import "@x/a";',
};
const PACKAGE = { "package.json": '{ "workspaces": ["src"] }', "src/package.json": "{}", "src/a.ts": "alfa;" };
const SERVER = 'import express from "express";\nimport { add } from "./src/a.js";\nexpress().post("/v1/pets", add);';

/** In each, `src/a.ts` passes, and then breaks OWN through a change to some other file. */
const CHANGES = {
  "an imported function": [
    {
      "CONSTITUTION.md": laws("use: no-hardcoded-secrets"),
      "src/jwt.ts": "export const sign = () => 1;",
      "src/a.ts": `import { sign } from "./jwt.js"; sign({}, "${RANDOM}");`,
    },
    { "src/jwt.ts": 'export { sign } from "jsonwebtoken";' },
  ],
  "a config that was missing": [LAYERS, { "src/tsconfig.json": aliasTo("../web/*") }],
  "a file that an import now finds first": [
    { ...LAYERS, "web/a.ts": null, "tsconfig.json": aliasTo("web/*").replace('"]', '", "lib/*"]') },
    { "web/a.ts": "" },
  ],
  "a config that git ignores": [
    { ...LAYERS, ".gitignore": ".made/", "tsconfig.json": '{ "extends": "./.made/a.json" }' },
    { ".made/a.json": aliasTo("../web/*") },
  ],
  "an installed config": [
    { ...LAYERS, "tsconfig.json": '{ "extends": "team" }', "node_modules/team/tsconfig.json": aliasTo("../../lib/*") },
    { "node_modules/team/tsconfig.json": aliasTo("../../web/*") },
  ],
  "a folder's own attributes": [
    {
      "CONSTITUTION.md": `---\nextends: security\n---\n`,
      "src/.gitattributes": "*.ts linguist-generated",
      "src/a.ts": `export const apiKey = "${RANDOM}";`,
    },
    { "src/.gitattributes": "" },
    "SAFE-001",
  ],
  "a deleted test": [
    { "CONSTITUTION.md": laws("use: require-test-file", "scope: src/"), "src/a.ts": "run();", "src/a.test.ts": "" },
    { "src/a.test.ts": null },
  ],
  "an import that closes a cycle": [
    { "CONSTITUTION.md": laws("use: no-import-cycles", "scope: src/"), "src/a.ts": 'import "../b";', "b.ts": "" },
    { "b.ts": 'import "./src/a";' },
  ],
  "a component that becomes a server": [
    {
      "CONSTITUTION.md": laws("use: require-input-validation"),
      "src/a.ts": "export const add = (req) => save(req.body);",
      "view.tsx": "export const View = () => <b />;",
    },
    { "view.tsx": SERVER },
  ],
  "a package's new constitution": [
    { ...PACKAGE, "CONSTITUTION.md": constitution(article("A", "id: ROOT", "level: L2", "forbid: beta")) },
    { "src/CONSTITUTION.md": laws("forbid: alfa") },
  ],
  "a package that joins the workspace": [
    { ...PACKAGE, "package.json": "{}", "CONSTITUTION.md": "", "src/CONSTITUTION.md": laws("forbid: alfa") },
    { "package.json": PACKAGE["package.json"] },
  ],
  "a package that raises a level": [
    { ...PACKAGE, "CONSTITUTION.md": laws("forbid: alfa").replace("L2", "L3") },
    { "src/CONSTITUTION.md": `---\nextends: ../CONSTITUTION.md\n---\n${laws()}` },
  ],
  "a base that is installed": [
    { "CONSTITUTION.md": "---\nextends: team\n---\n", "src/a.ts": "alfa;" },
    { "node_modules/team/package.json": "{}", "node_modules/team/CONSTITUTION.md": laws("forbid: alfa") },
  ],
};

const HOSTS = {
  check: (workspace) => workspace.check().places,
  "eslint --cache": (workspace) => workspace.eslint([".", "--cache"]).places,
  "an editor": (workspace) => workspace.places({ patterns: ["src/a.ts"] }),
};

describe.each(Object.entries(HOSTS))("%s notices", (_, lint) => {
  it.each(Object.entries(CHANGES))("%s", async (_, [files, change, id = "OWN"]) => {
    const workspace = new Workspace(files);
    const blocks = async () => (await lint(workspace)).includes(`src/a.ts:1 ${id}`);
    await setTimeout(25);
    expect([await blocks(), await blocks()]).toEqual([false, false]);
    workspace.write(change);
    await setTimeout(100);
    expect(await blocks()).toBe(true);
  });
});

describe.each(MAJORS)("the cache of ESLint %i", (major) => {
  const TELLING = `[{ files: ["**/*.ts"], plugins: { own: { rules: { tell: {
    create: ({ filename }) => (console.error(filename.split("/").at(-1)), {}) } } } }, rules: { "own/tell": 2 } }]`;
  const project = () =>
    new Workspace(
      { ...LAYERS, "tsconfig.json": aliasTo("lib/*"), "eslint.config.mjs": configWith(TELLING) },
      { major },
    );

  it("is kept across an edit that no other verdict read", () => {
    const workspace = project().write({ "src/b.ts": "" });
    const linted = () => workspace.eslint([".", "--cache"]).stderr.match(/.+/g) ?? [];
    expect([linted().length, linted()]).toEqual([4, []]);
    workspace.write({ "src/b.ts": 'import "./a";' });
    expect(linted()).toEqual(["b.ts"]);
  });

  it("is not believed once its journal is lost", () => {
    const workspace = project();
    workspace.eslint([".", "--cache"]);
    fs.rmSync(workspace.path(".git/constitution-cache"), { recursive: true });
    workspace.write({ "tsconfig.json": aliasTo("web/*") });
    expect(workspace.eslint([".", "--cache"]).places).toEqual(["src/a.ts:1 OWN"]);
  });

  it("knows what other threads have read", () => {
    const workspace = project();
    const lint = () => workspace.eslint([".", "--cache", "--concurrency", "2"]);
    lint();
    expect(lint().stderr).not.toContain("a.ts");
    workspace.write({ "tsconfig.json": aliasTo("web/*") });
    expect(lint().places).toEqual(["src/a.ts:1 OWN"]);
  });
});

it("check notices that a token has expired", () => {
  const claims = Buffer.from(JSON.stringify({ exp: 4e9 })).toString("base64url");
  const workspace = new Workspace({
    "CONSTITUTION.md": laws("use: no-hardcoded-secrets"),
    "a.js": `export const apiToken = "eyJhbGciOiJIUzI1NiJ9.${claims}.${RANDOM}";`,
    ".git/later.cjs": "Date.now = () => 5e12;",
  });
  expect(workspace.check().status).toBe(1);
  expect(workspace.run(process.execPath, ["-r", "./.git/later.cjs", BIN]).status).toBe(0);
});
