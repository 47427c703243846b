import { execFile } from "node:child_process";
import fs from "node:fs";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { article, ban, constitution } from "../support/articles.js";
import { BIN, Workspace } from "../support/workspace.js";

/** Runs the command with a script loaded before it. */
const runWith = (workspace, script, ...args) =>
  workspace.write({ ".git/before.cjs": script }).run(process.execPath, ["-r", "./.git/before.cjs", BIN, ...args]);

describe("during a merge conflict", () => {
  function conflicted(name = "src/feed.txt", [base, ours, theirs] = ["base\n", "ours\n", "legacy\n"]) {
    const workspace = new Workspace({
      "CONSTITUTION.md": constitution(ban("legacy", "L1", "fix: modern")),
      [name]: base,
    }).commit();
    workspace.git("checkout", "-qb", "other");
    workspace.write({ [name]: theirs }).commit();
    workspace.git("checkout", "-q", "main");
    workspace.write({ [name]: ours }).commit();
    workspace.git("merge", "other");
    return workspace;
  }
  const stateOf = (workspace) => [workspace.git("ls-files", "-u").stdout, workspace.read("src/feed.txt")];

  it("--staged --fix leaves the path alone, says so, and fixes the others", () => {
    const workspace = conflicted().write({ "src/new.txt": "legacy\n" });
    workspace.git("add", "src/new.txt");
    const before = stateOf(workspace);
    const { status, report } = workspace.check(["--staged", "--fix"]);
    expect([status, report.problems]).toMatchObject([
      2,
      [{ file: "src/feed.txt", message: expect.stringContaining("merge conflict") }],
    ]);
    expect([stateOf(workspace), workspace.git("show", ":src/new.txt").stdout]).toEqual([before, "modern\n"]);
  });

  it("no host fixes the working copy until the path is staged", async () => {
    const workspace = conflicted();
    const before = stateOf(workspace);
    expect(workspace.check(["--fix"]).report.notes).toEqual([expect.stringMatching(/feed\.txt has a merge conflict/)]);
    await workspace.lint({ fix: true });
    const event = JSON.stringify({ tool_name: "Edit", tool_input: { file_path: "src/feed.txt" } });
    expect(workspace.constitution(["hook"], { input: event }).stderr).toContain("merge conflict");
    expect(stateOf(workspace)).toEqual(before);

    workspace.write({ "src/feed.txt": "legacy\n" }).git("add", "-A");
    await workspace.lint({ fix: true });
    expect(workspace.read("src/feed.txt")).toBe("modern\n");
  });

  it("doctor --fix pins no ID in the constitution", () => {
    const versions = ["a", "b", "c"].map((word) => `${word}\n\n${constitution(ban("x"))}`);
    const workspace = conflicted("CONSTITUTION.md", versions);
    const before = workspace.read("CONSTITUTION.md");
    expect(workspace.constitution(["doctor", "--fix"]).stderr).toContain("merge conflict");
    expect(workspace.read("CONSTITUTION.md")).toBe(before);
  });
});

describe("--update-baseline", () => {
  const FILE = "eslint-suppressions.json";
  const own = (id, ...keys) => article(id, `id: ${id}`, "level: L2", ...keys);
  const entry = (id, count = 1) => ({ [`constitution/${id}`]: { count } });
  const update = (workspace, cwd = "") => workspace.check(["--update-baseline"], { cwd }).report.notes.join("\n");
  const baselineOf = (workspace, name = FILE) => JSON.parse(workspace.read(name));
  const adopted = (laws, files) => {
    const workspace = new Workspace({ "CONSTITUTION.md": laws, ...files });
    update(workspace);
    return workspace;
  };
  const CALLS = constitution(own("CALL", "selector: CallExpression", "exclude: '*.mjs'"));

  it("drops what is mended, deleted, out of scope or no article any more", () => {
    const workspace = adopted(constitution(own("A", "forbid: alfa"), own("B", "forbid: beta")), {
      "mended.js": "alfa; alfa;",
      "deleted.js": "alfa;",
      "excluded.js": "alfa;",
      "b.js": "beta;",
    });
    workspace.write({
      "CONSTITUTION.md": constitution(own("A", "forbid: alfa", "exclude: excluded.js")),
      "mended.js": "alfa;",
      "deleted.js": null,
    });
    expect([update(workspace), baselineOf(workspace)]).toEqual(["", { "mended.js": entry("A") }]);
  });

  it("keeps the entries of a file that does not parse", () => {
    const workspace = adopted(CALLS, { "a.js": "f(); g();", "b.js": "f();" }).write({ "a.js": "f(", "b.js": "" });
    expect(update(workspace)).toMatch(/keeps entries of a\.js, as they could not be checked/);
    expect(baselineOf(workspace)).toEqual({ "a.js": entry("CALL", 2) });
  });

  it("keeps those of a handler whose router does not parse", () => {
    const workspace = adopted(constitution(own("INPUT", "use: require-input-validation")), {
      "app.js": 'import express from "express";\nimport { add } from "./pets.js";\nexpress().post("/v1/pets", add);',
      "pets.js": "export const add = (req) => save(req.body);",
    });
    workspace.write({ "app.js": `${workspace.read("app.js")}\nif (` });
    expect(update(workspace)).toMatch(/as INPUT could not check app\.js/);
    expect(baselineOf(workspace)).toEqual({ "pets.js": entry("INPUT") });
  });

  it("keeps those of a base that is not installed, the constitution's or a tsconfig's", () => {
    const laws = constitution(own("LAYER", "use: restricted-imports", "options: { deny: [web/] }"));
    const recorded = { "a.ts": { ...entry("LAYER"), ...entry("TEAM") } };
    const workspace = new Workspace({
      "CONSTITUTION.md": `---\nextends: team-rules\n---\n${laws}`,
      "tsconfig.json": '{ "extends": "team-tsconfig" }',
      "a.ts": 'import "@web/page";',
      [FILE]: JSON.stringify(recorded),
    });
    expect(update(workspace)).toMatch(/`team-tsconfig` is not installed[^]*could not be read whole/);
    expect(baselineOf(workspace)).toEqual(recorded);
  });

  it("keeps those that a sparse checkout lacks", () => {
    const workspace = adopted(CALLS, { "here/a.js": "f();", "away/a.js": "f();" }).commit();
    workspace.git("sparse-checkout", "set", "here");
    expect(update(workspace.write({ "here/a.js": "" }))).toMatch(/away\/a\.js, as the checkout is sparse/);
    expect(baselineOf(workspace)).toEqual({ "away/a.js": entry("CALL") });
  });

  it.each([[["shop", "", "shop"]], [["", "shop"]]])("serves a package and its root, run in the order %j", (order) => {
    const workspace = new Workspace({
      "package.json": '{ "workspaces": ["shop"] }',
      "CONSTITUTION.md": constitution(own("ROOT", "forbid: alfa")),
      "shop/package.json": "{}",
      "shop/CONSTITUTION.md": constitution(own("SHOP", "forbid: beta")),
      "shop/a.js": "alfa; beta;",
    });
    for (const cwd of order) update(workspace, cwd);
    expect([workspace.check().places, workspace.check([], { cwd: "shop" }).places]).toEqual([[], []]);
  });

  it("keeps what each of several runs at once has recorded", async () => {
    const names = ["a", "b", "c", "d", "e", "f"].map((stem) => `${stem}.js`);
    const workspace = new Workspace({
      "CONSTITUTION.md": CALLS,
      ...Object.fromEntries(names.map((name) => [name, "f();"])),
    });
    const run = (name) =>
      promisify(execFile)(process.execPath, [BIN, "check", "--update-baseline", name], { cwd: workspace.root });
    await Promise.all(names.map(run));
    expect(Object.keys(baselineOf(workspace))).toEqual(names);
  });

  it("is not held up by the lock of a run that was killed", () => {
    const workspace = new Workspace({ "CONSTITUTION.md": CALLS, "a.js": "f();" });
    const kill = `const fs = require("fs"), rename = fs.renameSync;
      fs.renameSync = (from, to) => to.endsWith("${FILE}") ? process.kill(process.pid, "SIGKILL") : rename(from, to);`;
    const leftovers = () => fs.readdirSync(workspace.path(".git")).filter((name) => name.startsWith(".constitution"));
    expect(runWith(workspace, kill, "check", "--update-baseline").signal).toBe("SIGKILL");
    expect(leftovers()).toHaveLength(2);
    update(workspace);
    expect([baselineOf(workspace), leftovers()]).toEqual([{ "a.js": entry("CALL") }, []]);
  });
});

describe("init", () => {
  const halfway = (end) => `const fs = require("fs"), write = fs.writeFileSync;
    fs.writeFileSync = (file, text, ...rest) => {
      if (!String(text).includes("### ")) return write(file, text, ...rest);
      write(file, text.slice(0, text.length / 2), ...rest);
      ${end};
    };`;

  it.each([
    ["killed", 'process.kill(process.pid, "SIGKILL")'],
    ["out of disk", 'throw Object.assign(new Error("No space"), { code: "ENOSPC", syscall: "write" })'],
  ])("that is %s leaves no part of a constitution, and can be run again", (_, end) => {
    const workspace = new Workspace({ "src/a.js": "export const a = 1;\n" }).commit();
    expect(runWith(workspace, halfway(end), "init").status).not.toBe(0);
    expect(workspace.git("status", "--porcelain", "--ignored").stdout).toBe("");
    expect(workspace.constitution(["init"]).status).toBe(0);
    expect(workspace.git("status", "--porcelain", "--ignored").stdout).toBe("?? CONSTITUTION.md\n");
  });
});

it("keeps the entry of a file whose verdict needs another that does not parse", () => {
  const workspace = new Workspace({
    "CONSTITUTION.md": constitution(article("No cycles", "level: L2", "use: no-import-cycles")),
    "a.js": 'import "./b.js";\n',
    "b.js": 'import "./a.js";\n',
  });
  workspace.check(["--update-baseline"]);
  const before = workspace.read("eslint-suppressions.json");
  workspace.write({ "b.js": 'import "./a.js";\nconst = ;\n' }).check(["--update-baseline", "a.js"]);
  expect([before.includes("a.js"), workspace.read("eslint-suppressions.json")]).toEqual([true, before]);
});
