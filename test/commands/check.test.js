import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { article, at, ban, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const RULES = constitution(ban("alpha"), ban("legacy", "L1", "fix: modern"), ban("gamma", "L3"));
const project = (files, options) =>
  new Workspace({ "eslint.config.mjs": null, "CONSTITUTION.md": RULES, ...files }, options);

describe("check", () => {
  it("gives each article a status", () => {
    const text = constitution(
      ban("alpha"),
      ban("beta"),
      at("L2", "check: Be kind"),
      article("A", "level: L1", "pattern: x", "scope: app/"),
      ban("(", "L3"),
    );
    const { report, status } = project({ "CONSTITUTION.md": text, "src/a.py": "\n  alpha" }).check();
    expect(report.articles.map((each) => each.status)).toEqual(["violated", "passed", "manual", "no-files", "broken"]);
    expect(report).toMatchObject({
      version: 1,
      findings: [{ id: "SEC-001", level: "L2", file: "src/a.py", line: 2, column: 3 }],
    });
    expect(status).toBe(1);
  });

  it("takes files, folders and globs from any folder, with no git", () => {
    const workspace = project(
      { "src/a/-é b.js": "alpha", "src/b/c.js": "alpha", "src/b/d.py": "alpha" },
      { git: false },
    );
    expect(workspace.check(["--", "-é b.js"], { cwd: "src/a" }).places).toEqual(["src/a/-é b.js:1 SEC-001"]);
    expect(workspace.check(["src\\b"]).places).toHaveLength(2);
    expect(workspace.check(["**/*.py"]).places).toEqual(["src/b/d.py:1 SEC-001"]);
    expect(workspace.constitution([], { cwd: "src/b" }).stdout).toContain("c.js:1:1 L2 SEC-001");
  });

  it.each([
    [["--fiks"], /Did you mean `--fix`/],
    [["--format", "xml"], /takes stylish, json/],
    [["--since"], /needs a value/],
    [["--since", "nowhere"], /not a commit/],
    [["--staged", "--since", "main"], /Give one/],
    [["gone.js"], /does not exist/],
    [["../node_modules"], /outside/],
    [["docter"], /Did you mean `doctor`/],
    [["--constitution", "gone.md"], /does not exist/],
  ])("refuses %j", (args, message) =>
    expect(project().constitution(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) }),
  );

  it("exits 2 on a broken blocking article, and 0 with no constitution", () => {
    expect(project({ "CONSTITUTION.md": constitution(ban("(")) }).constitution([])).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("CONSTITUTION.md:10"),
    });
    expect(project({ "CONSTITUTION.md": null }).check()).toMatchObject({
      status: 0,
      places: [],
      stderr: expect.stringContaining("No constitution found"),
    });
  });

  it("honours comments as ESLint does", () => {
    const code =
      '/* eslint constitution/SEC-002: warn */\n// eslint-disable-next-line constitution/SEC-001\nalpha;\n"// eslint-disable-line"; alpha;\nlegacy;';
    expect(project({ "src/a.ts": code }).check().places).toEqual(["src/a.ts:4 SEC-001", "src/a.ts:5 SEC-002 warn"]);
  });

  it("fixes in place, and keeps the mode, the BOM and the line ends", () => {
    const workspace = project({ "src/a.sh": "\uFEFFlegacy\r\nlegacy # eslint-disable-line\r\n" });
    fs.chmodSync(workspace.path("src/a.sh"), 0o751);
    expect(workspace.check(["--fix"])).toMatchObject({ status: 0, report: { fixed: [{ id: "SEC-002", line: 1 }] } });
    expect(workspace.read("src/a.sh")).toBe("\uFEFFmodern\r\nlegacy # eslint-disable-line\r\n");
    expect(fs.statSync(workspace.path("src/a.sh")).mode & 0o777).toBe(0o751);
    expect(fs.readdirSync(workspace.path("src"))).toEqual(["a.sh"]);
  });

  it("has help for every command", () => {
    const workspace = project();
    const commands = Array.from(
      workspace.constitution(["--help"]).stdout.matchAll(/^ {2}(\w+) {2,}[A-Z]/gm),
      (match) => match[1],
    );
    expect(commands).toContain("doctor");
    for (const name of commands)
      expect(workspace.constitution([name, "--help"]).stdout).toContain(`Usage: constitution ${name}`);
  });
});

describe("--staged", () => {
  const staged = (files) => {
    const workspace = project({ "src/old.js": "alpha;\n" }).commit().write(files);
    workspace.git("add", "-A");
    return workspace;
  };

  it("judges the index, by the constitution in the index", () => {
    const workspace = staged({ "src/a.js": "alpha;\n", "src/b.js": "fine;\n" });
    workspace.write({ "src/a.js": null, "src/b.js": "alpha;\n", "CONSTITUTION.md": constitution() });
    expect(workspace.check(["--staged"], { cwd: "src" }).places).toEqual(["src/a.js:1 SEC-001"]);
  });

  it("checks everything when the constitution is staged", () => {
    expect(staged({ "CONSTITUTION.md": `${RULES}More.\n` }).check(["--staged"]).places).toEqual([
      "src/old.js:1 SEC-001",
    ]);
  });

  it("fixes without staging or touching an unstaged edit", () => {
    const workspace = staged({ "src/a.js": "legacy(1);\n" }).write({ "src/a.js": "legacy(1);\nlegacy(2);\n" });
    expect(workspace.check(["--staged", "--fix"], { cwd: "src" }).status).toBe(0);
    expect(workspace.git("show", ":src/a.js").stdout).toBe("modern(1);\n");
    expect(workspace.read("src/a.js")).toBe("modern(1);\nlegacy(2);\n");
  });

  it("works for a root below the top of the repository", () => {
    const workspace = staged({ "app/CONSTITUTION.md": RULES, "app/src/a.js": "legacy;\n" });
    expect(workspace.check(["--staged", "--fix"], { cwd: "app" }).status).toBe(0);
    expect(workspace.git("show", ":app/src/a.js").stdout).toBe("modern;\n");
  });

  it("says that it needs git", () => {
    expect(project({}, { git: false }).constitution(["--staged"]).stderr).toMatch(/needs a git repository/);
  });
});

it("--since takes this branch's changes, committed or not", () => {
  const workspace = project({ "src/old.js": "alpha;\n" }).commit();
  workspace.git("branch", "work");
  workspace.write({ "src/old.js": "fine;\n" }).commit().git("switch", "-q", "work");
  workspace.write({ "src/a.js": "alpha;\n" }).commit().write({ "src/b.js": "alpha;\n" });
  expect(workspace.check(["--since", "main"]).places).toEqual(["src/a.js:1 SEC-001", "src/b.js:1 SEC-001"]);
});

describe("the baseline", () => {
  const FILE = "eslint-suppressions.json";

  it("accepts today's violations, keeps other rules' entries, and serves ESLint", () => {
    const others = { "src/a.js": { "no-var": { count: 1 } } };
    const workspace = new Workspace({
      "CONSTITUTION.md": RULES,
      "src/a.js": "alpha; alpha; gamma;",
      [FILE]: JSON.stringify(others),
    });
    expect(workspace.check(["--update-baseline"])).toMatchObject({
      status: 0,
      report: { summary: { inBaseline: 2, passed: 1 } },
    });
    expect(JSON.parse(workspace.read(FILE))).toEqual({
      "src/a.js": { "constitution/SEC-001": { count: 2 }, "no-var": { count: 1 } },
    });
    expect(workspace.eslint([".", "--pass-on-unpruned-suppressions"]).status).toBe(0);
    expect(workspace.write({ "src/a.js": "alpha; alpha; alpha;" }).check().places).toHaveLength(3);
    expect(workspace.write({ "src/a.js": "alpha;" }).check().report.notes).toEqual([
      expect.stringContaining("1 violation that no longer occurs"),
    ]);
  });

  it("is updated only for the paths given", () => {
    const workspace = project({ "src/a.js": "alpha;", "src/b.js": "alpha;" });
    workspace.check(["--update-baseline"]);
    workspace.write({ "src/a.js": "", "src/b.js": "" }).check(["--update-baseline", "src/a.js"]);
    expect(Object.keys(JSON.parse(workspace.read(FILE)))).toEqual(["src/b.js"]);
  });

  it("is never overwritten when it cannot be read", () => {
    const workspace = project({ [FILE]: '{\n"a": oops }', "src/a.js": "alpha;" });
    expect(workspace.constitution(["--update-baseline"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${FILE}:`),
    });
    expect(workspace.read(FILE)).toContain("oops");
  });
});

it("routes lists full paths, and marks those that are not", () => {
  const app =
    'const express = require("express"), app = express(), lost = express.Router();\napp.get("/pets", f);\nlost.put("/:id", f);';
  const workspace = project({ "CONSTITUTION.md": null, "app.js": app });
  expect(workspace.constitution(["routes"]).stdout).toMatch(
    /^PUT +…\/:id +api +app\.js:3\nGET +\/pets +api +app\.js:2\n/,
  );
  expect(JSON.parse(workspace.constitution(["routes", "-f", "json"]).stdout).routes[1]).toEqual({
    method: "GET",
    path: "/pets",
    through: [],
    kind: "api",
    file: "app.js",
    line: 2,
    complete: true,
  });
});

it("shows the code of a finding that only speaks of credentials", () => {
  const code = "app.use(cors({ origin: true, credentials: true }));";
  const workspace = new Workspace({
    "CONSTITUTION.md": "---\nextends: api\n---\n",
    "app.js": `import cors from "cors";\n${code}\n`,
  });
  expect(workspace.check().report.findings).toMatchObject([{ id: "API-006", code }]);
});
