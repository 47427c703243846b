import fs from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Project } from "../../src/source/project/project.js";
import { article, ban, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const own = (id, word) => article(id, `id: ${id}`, "level: L2", `forbid: ${word}`);
const hook = (workspace, cwd, event) =>
  workspace.constitution(["hook"], { cwd, input: JSON.stringify({ cwd: workspace.path(cwd), ...event }) });
const editOf = (workspace, name) => ({ tool_name: "Edit", tool_input: { file_path: workspace.path(name) } });
const idsIn = ({ stderr }) => stderr.match(/^[A-Z]+(?= )/gm);

describe.each([
  ["a workspace package", '{ "workspaces": ["shop"] }', ""],
  ["a folder with a constitution of its own", "{}", ""],
  ["a folder whose constitution extends the root's", "{}", "---\nextends: ../CONSTITUTION.md\n---\n"],
])("the hook holds a file in %s to both constitutions, once", (_, manifest, front) => {
  const edited = () =>
    new Workspace({
      "package.json": manifest,
      "CONSTITUTION.md": constitution(own("ROOT", "alfa")),
      "tools/notes.txt": "",
      "shop/package.json": "{}",
      "shop/CONSTITUTION.md": front + constitution(own("SHOP", "beta")),
    })
      .commit()
      .write({ "shop/cart.js": "alfa; beta;" });

  it.each(["", "shop", "tools"])("when the agent stands in '%s'", (cwd) => {
    const workspace = edited();
    for (const event of [editOf(workspace, "shop/cart.js"), { hook_event_name: "Stop" }])
      expect(idsIn(hook(workspace, cwd, event))).toEqual(["ROOT", "SHOP"]);
  });
});

describe("a file's path", () => {
  const FILES = { "CONSTITUTION.md": constitution(ban("alfa")), "src/cart.js": "alfa;" };

  it("may lead through a linked folder, in every host", () => {
    const workspace = new Workspace(FILES);
    fs.symlinkSync("src", workspace.path("current"));
    for (const given of ["current/cart.js", "current"])
      expect(workspace.check([given]).places).toEqual(["src/cart.js:1 SEC-001"]);
    expect(workspace.eslint(["current/cart.js"]).places).toEqual(["current/cart.js:1 SEC-001"]);
    expect(hook(workspace, "", editOf(workspace, "current/cart.js")).status).toBe(2);
    expect(workspace.constitution(["explain", "current/new.js"]).stdout).toContain("covered by 1 article");
  });

  it("may be a link to it, for the hook", () => {
    const workspace = new Workspace(FILES);
    fs.symlinkSync("src/cart.js", workspace.path("cart.js"));
    expect(hook(workspace, "", editOf(workspace, "cart.js")).stderr).toContain("src/cart.js:1");
  });

  it("may be in another letter case, where the file system takes that", () => {
    const { root } = new Workspace(FILES);
    const nameOf = () => Project.snapshot(root).nameOf(`${root}/SRC/Cart.js`);
    if (!fs.existsSync(`${root}/SRC`)) expect(nameOf()).toBe("SRC/Cart.js");
    const stat = fs.statSync;
    const caseless = vi
      .spyOn(fs, "statSync")
      .mockImplementation((file, options) => stat(root + file.slice(root.length).toLowerCase(), options));
    onTestFinished(() => caseless.mockRestore());
    expect(nameOf()).toBe("src/cart.js");
  });
});

it("judges every file by the staged text of a constitution behind a link", () => {
  const workspace = new Workspace({ "policy/rules.md": constitution(ban("beta")), "src/old.js": "alfa;" });
  fs.symlinkSync("policy/rules.md", workspace.path("CONSTITUTION.md"));
  workspace
    .commit()
    .write({ "policy/rules.md": constitution(ban("alfa")) })
    .git("add", "-A");
  workspace.write({ "policy/rules.md": constitution(ban("gamma")) });
  expect(workspace.check(["--staged"]).places).toEqual(["src/old.js:1 SEC-001"]);
});

describe("a config that cannot be read", () => {
  const BROKEN = '{\n  "compilerOptions": {} "include": [] }';

  it.each([
    ["use: restricted-imports\noptions: { deny: [web/] }", "tsconfig.json", {}],
    ["use: restricted-imports\noptions: { deny: [web/] }", "src/package.json", {}],
    ["use: no-import-cycles", "base.json", { "tsconfig.json": '{ "extends": "./base.json" }' }],
    ["use: require-input-validation", "tsconfig.json", {}],
  ])("is a finding of %j on a file that may import through %s", async (keys, name, others) => {
    const workspace = new Workspace({
      "CONSTITUTION.md": constitution(article("A", "level: L2", "scope: src/", keys)),
      "src/a.ts": 'import express from "express";\nimport { add } from "@web/page";\nexpress().post("/a", add);',
      "src/b.ts": 'import "./c.js";\nimport "node:fs";',
      [name]: BROKEN,
      ...others,
    });
    expect(workspace.check().report.findings).toMatchObject([
      { file: "src/a.ts", unchecked: true, message: expect.stringContaining(`${name}:2 does not parse`) },
    ]);
    expect(await workspace.places()).toEqual(["src/a.ts:1 SEC-001"]);
  });
});

it.each([
  ["an article that does not compile", constitution(own("OWN", "alfa("))],
  ["a base that is not installed", "---\nextends: team\n---\n"],
])("the hook tells of %s, where nothing else covers the file", (_, text) => {
  const workspace = new Workspace({ "CONSTITUTION.md": text }).commit().write({ "a.js": "run();\n" });
  expect(hook(workspace, "", editOf(workspace, "a.js")).status).toBe(2);
  expect(hook(workspace, "", { hook_event_name: "Stop" }).status).toBe(2);
});

it("names an import that may be an alias from a missing base, once, and in ESLint too", () => {
  const workspace = new Workspace({
    "CONSTITUTION.md": constitution(
      article("Layers", "level: L2", "use: restricted-imports", "options: { deny: [web/] }", 'scope: "*.ts"'),
    ),
    "tsconfig.json": '{ "extends": "./.made/tsconfig.json" }',
    "a.ts": 'import "@web/page";\nimport "@web/menu";\n',
    "b.ts": 'import "@web/page";\n',
    "c.ts": 'import "./a";\n',
  });
  const { status, report } = workspace.check();
  expect([status, report.articles[0].unread]).toEqual([0, 2]);
  expect(report.notes).toEqual([expect.stringMatching(/^a\.ts:1 .*\.made.* at b\.ts:1\.$/)]);
  expect(workspace.eslint(["."]).places).toEqual([
    "a.ts:1 unenforced-articles warn",
    "b.ts:1 unenforced-articles warn",
  ]);
});

it("does not pass over the workspaces of a manifest that does not parse", () => {
  const { status, report } = new Workspace({
    "package.json": '{ "name": "mall" "workspaces": ["shop"] }',
    "CONSTITUTION.md": constitution(own("ROOT", "alfa")),
    "shop/package.json": "{}",
    "shop/CONSTITUTION.md": constitution(own("SHOP", "beta")),
  }).check();
  expect([status, report.problems[0].message]).toEqual([2, expect.stringContaining("package.json")]);
});
