import { describe, expect, it } from "vitest";
import { article, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const law = (...keys) => constitution(article("Calm", "id: CALM", ...keys));
const CALM = ["level: L2", "pattern: shout", "scope: src/"];
const HUSH = "// eslint-disable-next-line constitution/CALM -- a quotation\n";
const counts = (files) =>
  JSON.stringify(
    Object.fromEntries(Object.entries(files).map(([name, count]) => [name, { "constitution/CALM": { count } }])),
  );

function compared(before, after) {
  const workspace = new Workspace({ "CONSTITUTION.md": law(...CALM), ...before }).commit().write(after);
  const { status, report } = workspace.check(["HEAD"], {}, "amendments");
  return {
    workspace,
    status,
    notes: report.notes,
    amendments: report.amendments.map(({ id, change }) => `${id} ${change}`),
    letThrough: report.letThrough.map(({ file, line }) => `${file}:${line}`),
  };
}

describe("what the old gate would block", () => {
  const NEW = { "src/new.js": "shout;\n" };

  it.each([
    ["a lower level", {}, { ...NEW, "CONSTITUTION.md": law("level: L3", ...CALM.slice(1)) }],
    ["a deleted constitution", {}, { ...NEW, "CONSTITUTION.md": null }],
    [
      "a constitution that hides the old one",
      { "CONSTITUTION.md": null, "docs/CONSTITUTION.md": law(...CALM) },
      { ...NEW, "CONSTITUTION.md": "# Rules\n" },
    ],
    [
      "an edit to what it extends",
      { "CONSTITUTION.md": "---\nextends: [./base.md]\n---\n", "base.md": law(...CALM) },
      { ...NEW, "base.md": law(...CALM, "exclude: src/new.js") },
    ],
    [
      "a package's override",
      { "package.json": '{ "workspaces": ["src"] }', "src/package.json": "{}" },
      { ...NEW, "src/CONSTITUTION.md": `---\nextends: [../CONSTITUTION.md]\n---\n${law("level: off")}` },
    ],
    ["a larger baseline", {}, { ...NEW, "eslint-suppressions.json": counts({ "src/new.js": 1 }) }],
    ["a comment", {}, { "src/new.js": "shout; // eslint-disable-line\n" }],
    ["a lower severity in a comment", {}, { "src/new.js": "shout; /* eslint constitution/CALM: warn */\n" }],
    [
      "a comment that moves to another violation",
      { "src/new.js": `shout(1);\n${HUSH}shout(2);\n` },
      { "src/new.js": "shout(1); // eslint-disable-line constitution/CALM\nshout(2);\n" },
    ],
  ])("is let through by %s", (_, before, after) => {
    expect(compared(before, after)).toMatchObject({ status: 1, letThrough: ["src/new.js:1"] });
  });

  it.each([
    ["a header", { "src/a.js": "// @generated\ndebugger;\n" }],
    ["an attribute", { "src/a.js": "\ndebugger;\n", ".gitattributes": "src/a.js linguist-generated\n" }],
  ])("is let through by %s that calls a file generated", (_, after) => {
    const before = { "CONSTITUTION.md": "---\nextends: [quality]\n---\n", "src/a.js": "" };
    expect(compared(before, after)).toMatchObject({ status: 1, letThrough: ["src/a.js:2"] });
  });

  it("is only the new violation of a file whose entry grew", () => {
    const before = { "src/a.js": "shout(1);\n", "eslint-suppressions.json": counts({ "src/a.js": 1 }) };
    const after = { "src/a.js": "shout(2);\nshout(1);\n", "eslint-suppressions.json": counts({ "src/a.js": 2 }) };
    expect(compared(before, after).letThrough).toEqual(["src/a.js:1"]);
  });

  it.each([
    ["an edit under an old comment", { "src/a.js": `${HUSH}shout(1);\n` }, { "src/a.js": `calm;\n${HUSH}shout(2);\n` }],
    [
      "new code in an old region",
      { "src/a.js": "/* eslint-disable */\nshout(1);\n" },
      { "src/a.js": "/* eslint-disable */\nshout(2);\nshout(1);\nshout(1);\n" },
    ],
    [
      "an exception that moves with its code",
      { "src/a.js": `one;\ntwo;\n${HUSH}shout;\n`, "src/b.js": "" },
      { "src/a.js": "one;\ntwo;\n", "src/b.js": `${HUSH}shout;\n` },
    ],
    [
      "a file that moves with its entry",
      { "src/a.js": "shout;\n", "eslint-suppressions.json": counts({ "src/a.js": 1 }) },
      { "src/a.js": null, "src/b.js": "shout;\n", "eslint-suppressions.json": counts({ "src/b.js": 1 }) },
    ],
    [
      "a new article that comes with its baseline",
      { "CONSTITUTION.md": "# Rules\n", "src/a.js": "shout;\n" },
      { "CONSTITUTION.md": law(...CALM), "eslint-suppressions.json": counts({ "src/a.js": 1 }) },
    ],
    [
      "a new ID for an article that still blocks",
      {},
      { "src/a.js": "shout;\n", "CONSTITUTION.md": law(...CALM).replace("id: CALM", "id: QUIET") },
    ],
  ])("is nothing after %s", (_, before, after) => {
    expect(compared(before, after)).toMatchObject({ status: 0, letThrough: [] });
  });
});

describe("an amendment", () => {
  const L2 = (...keys) => law("level: L2", ...keys);
  const GUARDS = { "guards.js": "export const user = 1, admin = 2;" };

  it.each([
    ["weaker", ["pattern: a", "scope: src/, lib/"], ["pattern: a", "scope: src/"]],
    ["weaker", ["pattern: a", "scope: src/"], ["pattern: a", "scope: src/", 'exclude: "**/*.gen.ts"']],
    ["weaker", ['pattern: ["a", "b"]'], ["pattern: a"]],
    ["weaker", ["pattern: a|b"], ["pattern: a"]],
    ["weaker", ["pattern: a"], ["pattern: a", "in: comments"]],
    ["weaker", ["pattern: a"], ["pattern: (a"]],
    ["weaker", ["pattern: a", "examples: { bad: [a] }"], ["pattern: ab"]],
    ["weaker", ["use: function-length", "options: { max: 50 }"], ["use: function-length", "options: { max: 80 }"]],
    ["weaker", ["use: require-auth"], ["use: require-auth", "options: { public: [/a] }"]],
    ["weaker", ["routes: /a/**", "through: [user, admin]"], ["routes: /a/**", "through: user"]],
    ["weaker", ["routes: /a/**", "through: admin"], ["routes: /a/**", "through: admin | user"]],
    ["weaker", ["routes: /a/**", "through: admin"], ['routes: [/a/**, "!/a/b"]', "through: admin"]],
    ["stronger", ["pattern: a", "scope: src/"], ["pattern: a", "scope: src/, lib/"]],
    [
      "stronger",
      ["use: restricted-imports", "options: { deny: [a] }"],
      ["use: restricted-imports", "options: { deny: [a, b] }"],
    ],
    ["other", ["code: a($X)"], ["code: a($$$)"]],
  ])("is %s from %j to %j", (change, before, after) => {
    const { amendments, status } = compared(
      { ...GUARDS, "CONSTITUTION.md": L2(...before) },
      { "CONSTITUTION.md": L2(...after) },
    );
    expect([amendments, status]).toEqual([[`CALM ${change}`], change === "weaker" ? 1 : 0]);
  });

  it.each([
    [{ "eslint-suppressions.json": counts({ "src/later.js": 5 }) }, "CALM weaker"],
    [{ "src/a.js": "/* eslint-disable */\n" }, "CALM weaker"],
    [{ "CONSTITUTION.md": `---\nsettings: { validators: [anything] }\n---\n${law(...CALM)}` }, "settings weaker"],
  ])("is room that nothing uses yet: %j", (after, amendment) => {
    expect(compared({}, after).amendments).toEqual([amendment]);
  });

  it("is no new wording, and no ID that a new article above has moved", () => {
    const first = article("Calm", ...CALM);
    expect(compared({}, { "CONSTITUTION.md": law(...CALM, "message: Speak softly.") }).amendments).toEqual([]);
    const { amendments, status } = compared(
      { "CONSTITUTION.md": constitution(first) },
      { "CONSTITUTION.md": constitution(article("New", "level: L2", "pattern: hack"), first) },
    );
    expect([amendments, status]).toEqual([["SEC-002 other", "SEC-001 stronger"], 0]);
  });
});

describe("the reports", () => {
  const weakened = () =>
    compared({}, { "src/a.js": "shout;\n", "CONSTITUTION.md": law("level: L3", ...CALM.slice(1)) }).workspace;

  it.each(["stylish", "markdown", "sarif", "github", "gitlab"])(
    "tell it in %s, and `check` keeps its exit code",
    (format) => {
      const workspace = weakened();
      const runs = [
        ["amendments", "HEAD"],
        ["check", "--since", "HEAD"],
      ].map((args) => workspace.constitution([...args, "-f", format]));
      expect(runs.map(({ status }) => status)).toEqual([1, 0]);
      for (const { stdout } of runs) expect(stdout).toMatch(/from L2 to L3[^]*let through/i);
    },
  );

  it("lead with it in Markdown, also for what is staged", () => {
    const workspace = weakened();
    workspace.git("add", "-A");
    const { stdout } = workspace.constitution(["check", "--staged", "-f", "markdown"]);
    expect(stdout).toMatch(/^# Compliance report\n\n## Changes to the gate[^]*1\. Restore the gate/);
  });

  it("say that the base was broken", () => {
    const { notes } = compared(
      { "CONSTITUTION.md": law("level: L2", "pattern: (") },
      { "CONSTITUTION.md": law(...CALM) },
    );
    expect(notes).toEqual([expect.stringContaining("was broken before this change")]);
  });

  it("refuse a ref that is missing", () => {
    expect(weakened().constitution(["amendments", "gone"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("fetch it"),
    });
  });

  it("list each exception, and name one that is no longer needed", () => {
    const workspace = new Workspace({
      "CONSTITUTION.md": law(...CALM),
      "src/a.js": `${HUSH}shout;\n${HUSH}calm;\n// eslint-disable-next-line\ncalm;\n`,
    });
    const { exceptions, notes } = workspace.check().report;
    const known = { id: "CALM", file: "src/a.js", reason: "a quotation" };
    expect(exceptions).toEqual([
      { ...known, line: 1 },
      { ...known, line: 3, unused: true },
    ]);
    expect(notes).toEqual([expect.stringMatching(/^src\/a.js:3 .*no longer needed/)]);
    expect(workspace.constitution(["explain", "CALM"]).stdout).toContain("src/a.js:1 a quotation");
    expect(workspace.constitution(["check", "-f", "markdown"]).stdout).toContain(
      "| CALM | `src/a.js:1` | a quotation |",
    );
  });
});
