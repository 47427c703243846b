import fs from "node:fs";
import { expect, it } from "vitest";
import { at, ban, constitution } from "../support/articles.js";
import { express } from "../support/servers.js";
import { BIN, Workspace } from "../support/workspace.js";

const RULES = constitution(ban("legacy", "L1", "fix: modern"), ban("beta"));
const project = (files, options) => new Workspace({ "CONSTITUTION.md": RULES, ...files }, options);

function hook(workspace, line) {
  fs.mkdirSync(workspace.path(".git/hooks"), { recursive: true });
  fs.writeFileSync(
    workspace.path(".git/hooks/pre-commit"),
    `#!/bin/sh\n${line.replace("check", `node "${BIN}" check`)}\n`,
    { mode: 0o755 },
  );
  workspace.git("config", "core.hooksPath", workspace.path(".git/hooks"));
}

it("blocks a commit in a linked worktree, from a subfolder", () => {
  const workspace = new Workspace({ "api/CONSTITUTION.md": RULES, "api/src/a.js": "" }).commit();
  hook(workspace, "cd api && check --staged");
  workspace.git("worktree", "add", "../side");
  const commit = (text) =>
    workspace.write({ "../side/api/src/a.js": text }).git("-C", "../side", "commit", "-am", "a").status;
  expect([commit("alpha"), commit("beta")]).toEqual([0, 1]);
});

it("leaves worktrees and clones inside the project alone, and says so", () => {
  const workspace = project({ "src/a.js": "" }).commit();
  workspace.git("worktree", "add", "src/side");
  workspace.git("init", "src/clone");
  const names = ["src/a.js", "src/side/a.js", "src/clone/a.js"];
  workspace.write(Object.fromEntries(names.map((name) => [name, "legacy"])));
  expect(workspace.eslint(["."]).places).toEqual(["src/a.js:1 SEC-001"]);
  expect(workspace.check(["--fix"]).report.notes.join()).toMatch(/src\/clone\/ .*src\/side\/ /);
  expect(names.map((name) => workspace.read(name))).toEqual(["modern", "legacy", "legacy"]);
});

it.each([true, false])("reads ignore files with a repository: %s", (git) => {
  const files = { ".gitignore": "out/\nsrc/logs/*\n!keep.js", "src/kit/.gitignore": "!out/" };
  const names = ["src/out/a.js", "src/kit/out/a.js", "src/logs/a.js", "src/logs/keep.js"];
  const workspace = project({ ...files, ...Object.fromEntries(names.map((name) => [name, "beta"])) }, { git });
  const expected = ["src/kit/out/a.js:1 SEC-002", "src/logs/keep.js:1 SEC-002"];
  expect([workspace.check().places, workspace.check(names).places]).toEqual([expected, expected]);
});

it("stages a fix with the index's line ends", () => {
  const workspace = new Workspace({ "src/a.js": "legacy;\r\n" });
  workspace.git("config", "core.autocrlf", "true");
  fs.utimesSync(workspace.path("src/a.js"), 1e9, 1e9);
  workspace.commit().write({ "CONSTITUTION.md": RULES }).git("add", "-A");
  workspace.check(["--staged", "--fix"]);
  expect([workspace.git("show", ":src/a.js").stdout, workspace.read("src/a.js")]).toEqual(["modern;\n", "modern;\r\n"]);
});

it("leaves nothing staged after a commit of named files", () => {
  const workspace = project({ "src/a.js": "" }).commit();
  hook(workspace, "check --staged --fix");
  workspace.write({ "src/a.js": "legacy" }).git("commit", "-m", "a", "src/a.js");
  expect([workspace.git("show", "HEAD:src/a.js").stdout, workspace.git("status", "-s").stdout]).toEqual(["modern", ""]);
});

it("takes only a merge's own changes for staged", () => {
  const workspace = project({ "src/a.js": "" }).commit();
  workspace.git("checkout", "-b", "side");
  workspace.write({ "src/b.js": "beta" }).commit().git("checkout", "main");
  workspace.git("merge", "--no-ff", "--no-commit", "side");
  workspace.write({ "src/a.js": "beta" }).git("add", "-A");
  expect(workspace.check(["--staged"]).places).toEqual(["src/a.js:1 SEC-002"]);
});

it("reads a generated tsconfig under --staged", () => {
  const workspace = new Workspace({
    "CONSTITUTION.md": constitution(at("L2", "use: restricted-imports", "options: { deny: [db/] }")),
    ".gitignore": "made/",
    "tsconfig.json": '{ "extends": "./made/base.json" }',
    "made/base.json": '{ "compilerOptions": { "paths": { "$db": ["../db/a.ts"] } } }',
    "db/a.ts": "",
    "src/a.ts": 'import "$db";',
  });
  workspace.git("add", "-A");
  expect(workspace.check(["--staged"]).places).toEqual(["src/a.ts:1 SEC-001"]);
});

it("reads and updates the baseline of a package", () => {
  const baseline = (count) => ({ "a.js": { "constitution/SEC-002": { count } } });
  const workspace = project({ "src/a.js": "beta", "src/eslint-suppressions.json": JSON.stringify(baseline(1)) });
  expect(workspace.check().status).toBe(0);
  workspace.write({ "src/a.js": "beta beta" }).check(["--update-baseline"]);
  expect(JSON.parse(workspace.read("src/eslint-suppressions.json"))).toEqual(baseline(2));
});

it("tells of a comment that names no article", () => {
  const { report } = project({ "src/a.js": "\n// eslint-disable-line constitution/SEC-009" }).check();
  expect(report.problems).toMatchObject([{ file: "src/a.js", line: 2, message: expect.stringContaining("`SEC-009`") }]);
});

it("does not diff what a shallow or sparse checkout lacks", () => {
  const workspace = new Workspace({ "kept/a.txt": "", "far/app.js": express('app.get("/a", f);')["app.js"] }).commit();
  workspace.git("branch", "side");
  workspace.write({ "kept/b.txt": "" }).commit();

  workspace.git("sparse-checkout", "set", "kept");
  expect(workspace.constitution(["diff", "HEAD"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("sparse"),
  });
  workspace.git("checkout", "side");
  workspace
    .write({ "kept/c.txt": "" })
    .commit()
    .git("clone", "--depth=1", "--no-single-branch", `file://${workspace.root}`, "../shallow");
  expect(workspace.constitution(["diff", "origin/main"], { cwd: "../shallow" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--unshallow"),
  });
});
