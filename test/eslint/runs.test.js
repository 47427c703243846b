import { describe, expect, it } from "vitest";
import { article, at, ban, constitution } from "../support/articles.js";
import { configWith, MAJORS, Workspace } from "../support/workspace.js";

describe.each(MAJORS)("ESLint %i", (major) => {
  const FILES = { "CONSTITUTION.md": constitution(ban("alpha")), "src/deep/a.ts": "alpha;\n", "src/b.py": "beta\n" };
  const FOUND = ["src/deep/a.ts:1 SEC-001"];
  const project = (files) => new Workspace({ ...FILES, ...files }, { major });

  it("gives one result from a subfolder, with -c and with --concurrency", () => {
    const workspace = project({ "tools/lint.mjs": configWith() });
    expect(workspace.eslint(["."], { cwd: "src" })).toMatchObject({ places: FOUND, status: 1, stderr: "" });
    expect(workspace.eslint(["-c", "../../tools/lint.mjs", "."], { cwd: "src/deep" }).places).toEqual(FOUND);
    expect(workspace.eslint(["--concurrency", "2", "."]).places).toEqual(FOUND);
  });

  it("lints standard input", () => {
    const run = project().eslint(["--stdin", "--stdin-filename", "src/new.py"], { input: "\nalpha" });
    expect(run.places).toEqual(["src/new.py:2 SEC-001"]);
  });

  it("takes ESLint's suppressions", () => {
    const workspace = project();
    expect(workspace.eslint([".", "--suppress-all"]).status).toBe(0);
    expect(workspace.write({ "src/b.py": "alpha" }).eslint(["."]).places).toEqual(["src/b.py:1 SEC-001"]);
  });

  it("notices an edited article under --cache", () => {
    const workspace = project();
    expect(workspace.eslint([".", "--cache"]).places).toEqual(FOUND);
    workspace.write({ "CONSTITUTION.md": constitution(ban("beta")) });
    expect(workspace.eslint([".", "--cache"]).places).toEqual(["src/b.py:1 SEC-001"]);
  });

  it("follows the constitution in a live process, from its creation to its removal", async () => {
    const workspace = project({ "CONSTITUTION.md": null });
    expect(await workspace.places()).toEqual([]);
    expect(await workspace.write(FILES).places()).toEqual(FOUND);
    workspace.write({ "CONSTITUTION.md": constitution(ban("alpha", "L3"), ban("beta")) });
    expect(await workspace.places()).toEqual(["src/b.py:1 SEC-002", "src/deep/a.ts:1 SEC-001 warn"]);
    expect(await workspace.write({ "CONSTITUTION.md": null }).places()).toEqual([]);
  });

  it("judges an unsaved constitution", async () => {
    const text = constitution(ban("alpha"), ban("("));
    expect(await project().places({ patterns: ["CONSTITUTION.md"], text })).toEqual([
      "CONSTITUTION.md:18 valid-constitution",
    ]);
  });

  it("sorts problems into errors and warnings", async () => {
    const manual = (...keys) => at("L1", "check: Be kind", ...keys);
    const text = constitution(
      ban("(", "L3"),
      article("A", "level: high", "pattern: a"),
      manual(),
      manual("manual: true"),
      manual("pattern: a"),
      ban("x"),
    );
    const { messages } = await project({ "CONSTITUTION.md": text }).lint();
    expect(messages).toMatchObject([
      { line: 10, severity: 1, message: expect.stringMatching(/^SEC-001 is not enforced.*Unterminated group/) },
      { line: 16, severity: 2, message: expect.stringMatching(/must be L1, L2 or L3/) },
      {
        line: 20,
        severity: 1,
        message: expect.stringMatching(/^2 articles.*SEC-003 and SEC-005.*`forbid` or `require`/),
      },
    ]);
  });

  it("says a broken article once on standard error when the constitution is not linted", () => {
    const workspace = project({ "CONSTITUTION.md": constitution(ban("(")) });
    expect(workspace.eslint(["src"]).stderr).toMatch(/^CONSTITUTION\.md:10: SEC-001 is not enforced[^\n]*\n$/);
    expect(workspace.eslint(["."]).stderr).toBe("");
  });

  it("says once that there is no constitution, and fails on a named one that is missing", () => {
    const workspace = project({ "CONSTITUTION.md": null, "a.js": "" });
    expect(workspace.eslint(["."])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^No constitution found[^\n]*\n$/),
    });
    workspace.write({ "eslint.config.mjs": configWith("[]", "", '{ file: "rules.md" }') });
    expect(workspace.eslint(["."])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("rules.md does not exist"),
    });
  });

  it.each(["constitution.md", "docs/Constitution.md", ".specify/memory/constitution.md"])(
    "finds %s above the config",
    async (name) => {
      const workspace = project({
        "CONSTITUTION.md": null,
        [name]: FILES["CONSTITUTION.md"],
        "src/eslint.config.mjs": configWith(),
      });
      expect(await workspace.places({ cwd: workspace.path("src") })).toEqual(FOUND);
    },
  );

  it("takes root and file, from CommonJS too", async () => {
    const config = `module.exports = require("eslint-plugin-constitution").withConstitution([], { root: "app", file: "../law.md" });`;
    const files = {
      "eslint.config.mjs": null,
      "eslint.config.cjs": config,
      "law.md": FILES["CONSTITUTION.md"],
      "app/src/c.js": "alpha",
    };
    expect(project(files).eslint(["."]).places).toEqual(["app/src/c.js:1 SEC-001"]);
  });
});
