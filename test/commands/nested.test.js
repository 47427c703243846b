import { describe, expect, it } from "vitest";
import { article, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const banning = (word) => constitution(article("A", `id: ${word.toUpperCase()}`, "level: L2", `pattern: ${word}`));
const FILES = { "api/CONSTITUTION.md": banning("alpha"), "api/a.js": "alpha(beta);\n", "notes.js": "alpha;\n" };

const found = ({ stdout, status }) => [status, ...(stdout.match(/(?<=constitution\/|\s)(?:ALPHA|BETA)\b/g) ?? [])];

describe("with no constitution at the top", () => {
  it("judges each given file by the one that governs it", () => {
    const workspace = new Workspace(FILES);
    expect(workspace.check(["api/a.js", "notes.js"])).toMatchObject({ status: 1, places: ["a.js:1 ALPHA"] });
    expect(workspace.constitution(["check", "api/a.js"]).stdout).toContain("api/a.js");
    expect(workspace.constitution(["check", "notes.js"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("No constitution"),
    });
  });

  it("judges what is staged", () => {
    const workspace = new Workspace({ ...FILES, "api/a.js": "" }).commit().write(FILES);
    expect(workspace.check(["--staged"]).status).toBe(0);
    workspace.git("add", "-A");
    expect(workspace.check(["--staged"]).places).toEqual(["a.js:1 ALPHA"]);
  });
});

describe("--nested", () => {
  const files = { ...FILES, "CONSTITUTION.md": banning("beta") };

  it("runs the constitution above a file and the one beside it", () => {
    const workspace = new Workspace(files);
    expect(found(workspace.constitution(["check", "api/a.js"]))).toEqual([1, "BETA"]);
    const run = workspace.constitution(["check", "--nested", "api/a.js"]);
    expect(found(run)).toEqual([1, "BETA", "ALPHA"]);
    expect(run.stdout).not.toContain("left out");
  });

  it("runs that of a workspace package once", () => {
    const workspace = new Workspace({
      ...files,
      "package.json": '{ "workspaces": ["api"] }',
      "api/package.json": "{}",
    });
    expect(workspace.check(["--nested"]).places).toEqual(["api/a.js:1 ALPHA", "api/a.js:1 BETA"]);
  });

  it("leaves out one that the root excludes", () => {
    const workspace = new Workspace({ ...files, "CONSTITUTION.md": `---\nexclude: api/\n---\n${banning("beta")}` });
    expect(workspace.check(["--nested"]).status).toBe(0);
  });

  it("runs an article of --only where it is", () => {
    const workspace = new Workspace(files);
    expect(workspace.check(["--nested", "--only", "alpha"]).places).toEqual(["a.js:1 ALPHA"]);
    expect(workspace.constitution(["check", "--nested", "--only", "gamma"]).stderr).toContain("No article has the ID");
  });

  it("refuses to print two documents", () =>
    expect(new Workspace(files).check(["--nested"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Choose one with --root"),
    }));
});
