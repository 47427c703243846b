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

const [OFF, ON] = ["/* eslint-disable */\n", "/* eslint-enable */\n"];
const QUALITY = "---\nextends: [quality]\n---\n";
const LOWERED = law("level: L3", ...CALM.slice(1));
const MEMBER = {
  "package.json": '{ "workspaces": ["p/*"] }',
  "p/a/package.json": "{}",
  "p/a/CONSTITUTION.md": law(...CALM).replace("CALM", "OWN"),
};

describe("ordinary work", () => {
  const renamed = (files) => JSON.parse(JSON.stringify(files).replaceAll("CALM", "QUIET"));
  const EXCUSED = {
    "CONSTITUTION.md": law(...CALM),
    "src/a.js": `${HUSH}shout;\n`,
    "src/b.js": "/* eslint-disable constitution/CALM */\nshout;\n",
    "src/c.js": "shout;\n",
    "eslint-suppressions.json": counts({ "src/c.js": 2 }),
  };
  const moved = (files, from, to) =>
    Object.fromEntries(
      Object.entries(files).flatMap(([name, text]) => [
        [name, null],
        [name.replace(from, to), text],
      ]),
    );

  it.each([
    ["a new ID, also in comments and the baseline", EXCUSED, renamed(EXCUSED)],
    ["a package that moves", MEMBER, moved(MEMBER, "p/a", "p/b")],
    [
      "a scope that follows its folder",
      { "src/a.js": "calm;\n" },
      { "src/a.js": null, "lib/a.js": "calm;\n", "CONSTITUTION.md": law(...CALM).replace("src/", "lib/") },
    ],
    [
      "an exclusion that follows its file",
      { "src/a.js": "shout;\n", "CONSTITUTION.md": law(...CALM, "exclude: src/a.js") },
      { "src/a.js": null, "src/b.js": "shout;\n", "CONSTITUTION.md": law(...CALM, "exclude: src/b.js") },
    ],
    [
      "a file that is moved and formatted",
      { "src/a.js": `${HUSH}shout('a')\nb( 1 )\n` },
      { "src/a.js": null, "src/b.js": `${HUSH}shout("a");\nb(1);\n` },
    ],
    [
      "an edit in a region, below a line that stands outside it too",
      { "src/a.js": `{\n}\n${OFF}{\n}\nshout(1);\n` },
      { "src/a.js": `{\n}\n${OFF}{\n}\nshout(2);\n` },
    ],
    [
      "another attribute beside an old mark",
      { "CONSTITUTION.md": QUALITY, ".gitattributes": "a/** linguist-vendored\n" },
      { ".gitattributes": "a/**  -diff linguist-vendored\n" },
    ],
  ])("is no weakening: %s", (_, before, after) => {
    expect(compared(before, after)).toMatchObject({ status: 0, letThrough: [] });
  });

  it("is no weakening: a merge that brings the other branch's", () => {
    const workspace = new Workspace({ "CONSTITUTION.md": law(...CALM) }).commit();
    workspace.git("branch", "work");
    workspace.write({ "CONSTITUTION.md": LOWERED }).commit().git("checkout", "-q", "work");
    workspace.write({ "a.js": "" }).commit().git("merge", "--no-commit", "main");
    expect(workspace.constitution(["amendments", "main"]).status).toBe(0);
    expect(workspace.write({ "CONSTITUTION.md": "# Rules\n" }).constitution(["amendments", "main"]).status).toBe(1);
  });
});

describe("a weakening is told", () => {
  const L2 = (...keys) => ({ "CONSTITUTION.md": law("level: L2", ...keys) });

  it.each([
    ["a second region", { "src/a.js": `${OFF}a;\n${ON}` }, { "src/a.js": `${OFF}a;\n${ON}${OFF}shout;\n` }],
    ["a package's deleted manifest", MEMBER, { "p/a/package.json": null }],
    ["a limit above the default", L2("use: function-length"), L2("use: function-length", "options: { max: 500 }")],
    ["a pattern that now minds case", L2("pattern: a", "flags: i"), L2("pattern: a")],
    [
      "a move among vendored code",
      { "CONSTITUTION.md": QUALITY, "src/a.js": "a;\nb;\n" },
      { "src/a.js": null, "vendor/a.js": "a;\nb;\ndebugger;\n" },
    ],
    [
      "a comment in a file that has moved into a scope",
      { "lib/a.js": "a;\nshout;\n" },
      { "lib/a.js": null, "src/a.js": `a;\n${HUSH}shout;\n` },
    ],
  ])("for %s", (_, before, after) => {
    expect(compared(before, after).status).toBe(1);
  });

  it.each([
    ["a base above it", { "base.md": LOWERED }],
    ["its constitution, where another lies above", { "app/CONSTITUTION.md": null }],
  ])("in a subfolder, for %s", (_, edits) => {
    const files = { "CONSTITUTION.md": QUALITY, "base.md": law(...CALM), "app/src/a.js": "shout;\n" };
    const workspace = new Workspace({ ...files, "app/CONSTITUTION.md": "---\nextends: [../base.md]\n---\n" });
    const { report } = workspace.commit().write(edits).check(["HEAD"], { cwd: "app" }, "amendments");
    expect(report.letThrough).toMatchObject([{ file: "src/a.js" }]);
  });

  it("for a constitution that leaves the index and stays on the disk", () => {
    const workspace = new Workspace({ "CONSTITUTION.md": law(...CALM) }).commit();
    workspace.git("rm", "--cached", "CONSTITUTION.md");
    expect(workspace.check(["--staged"]).report).toMatchObject({
      amendments: [{ id: "CALM", change: "weaker" }],
      problems: [{ message: expect.stringContaining("enforces nothing") }],
    });
  });

  it("or a note says what was not compared", () => {
    const broken = `---\nextends: [./gone.md]\n---\n${law(...CALM)}`;
    const { notes } = compared({}, { "CONSTITUTION.md": broken, "app/CONSTITUTION.md": LOWERED });
    expect(notes).toEqual([expect.stringContaining("is broken"), expect.stringContaining("Run `amendments` there")]);
  });

  it("without a secret that only another article knows", () => {
    const secrets = article("No secrets", "id: KEY", "level: L2", "pattern: zq-\\w+");
    const { workspace } = compared(
      { "CONSTITUTION.md": law(...CALM) + secrets, "src/a.js": 'shout("zq-opensesame");\n' },
      { "CONSTITUTION.md": LOWERED + secrets },
    );
    const { stdout } = workspace.check(["HEAD"], {}, "amendments");
    expect([stdout.includes("shout("), stdout.includes("opensesame")]).toEqual([true, false]);
  });
});
