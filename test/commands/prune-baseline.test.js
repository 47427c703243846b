import { expect, it } from "vitest";
import { article, ban, constitution } from "../support/articles.js";
import { RANDOM } from "../support/marked.js";
import { Workspace } from "../support/workspace.js";

const FILE = "eslint-suppressions.json";
const countsIn = (text) =>
  Object.fromEntries(
    Object.entries(JSON.parse(text)).map(([name, rules]) => [name, rules["constitution/SEC-001"].count]),
  );

function adopted(files = { "src/a.js": "shout(1);\nshout(2);\n", "src/b.js": "shout(3);\n" }) {
  const workspace = new Workspace({ "CONSTITUTION.md": constitution(ban("shout")), ...files });
  workspace.check(["--update-baseline"]);
  return workspace.commit();
}

it("drops what is mended, and lets no count grow", () => {
  const workspace = adopted().write({
    "src/a.js": "shout(1);\n",
    "src/b.js": "shout(3);\nshout(4);\n",
    "src/c.js": "shout(5);\n",
  });
  expect(workspace.check(["--prune-baseline"]).places).toEqual([
    "src/b.js:1 SEC-001",
    "src/b.js:2 SEC-001",
    "src/c.js:1 SEC-001",
  ]);
  expect(countsIn(workspace.read(FILE))).toEqual({ "src/a.js": 1, "src/b.js": 1 });
});

it("follows a move that is committed already, and not to a copy that was there before", () => {
  const workspace = adopted().write({ "src/copy.js": "shout(3);\n" }).commit();
  workspace.write({ "src/a.js": null, "src/b.js": null, "src/moved.js": "shout(1);\nshout(2);\ncalm;\n" }).commit();
  expect(workspace.check(["--prune-baseline"]).places).toEqual(["src/copy.js:1 SEC-001"]);
  expect(countsIn(workspace.read(FILE))).toEqual({ "src/moved.js": 2 });
});

it("is followed within a change before it is pruned, and lets no more through", () => {
  const workspace = adopted();
  workspace.git("mv", "src/a.js", "src/moved.js");
  const { status, report } = workspace.check(["--staged"]);
  expect([status, report.notes]).toEqual([0, [expect.stringContaining("--prune-baseline")]]);
  expect(
    workspace.write({ "src/moved.js": "shout(1);\nshout(2);\nshout(3);\n" }).check(["--since", "HEAD"]).status,
  ).toBe(1);
});

it("is kept current by the commit hook, in the index and on the disk", async () => {
  const workspace = adopted().write({ "src/b.js": "calm;\n" });
  workspace.git("mv", "src/a.js", "src/moved.js");
  workspace.git("add", "-A");
  const { status, report } = workspace.check(["--staged", "--fix"]);
  expect([status, report.amendments, report.letThrough]).toEqual([0, [], []]);
  for (const text of [workspace.read(FILE), workspace.git("show", `:${FILE}`).stdout])
    expect(countsIn(text)).toEqual({ "src/moved.js": 2 });
  expect(workspace.eslint(["."]).status).toBe(0);
});

it("settles a merge conflict with what neither side has mended", () => {
  const workspace = adopted({ "src/a.js": "shout(1);\n", "src/b.js": "shout(2);\n", "src/c.js": "shout(3);\n" });
  for (const name of ["a", "b"]) {
    workspace.git("checkout", "-qb", name, "main");
    workspace.write({ [`src/${name}.js`]: "calm;\n" }).check(["--prune-baseline"]);
    workspace.commit();
  }
  expect(workspace.git("merge", "a").status).toBe(1);
  expect(workspace.check().stderr).toContain("--prune-baseline");
  expect(workspace.check(["--prune-baseline"]).status).toBe(0);
  expect(countsIn(workspace.read(FILE))).toEqual({ "src/c.js": 1 });
});

it("an update lists what it newly accepts, credentials first", () => {
  const laws = constitution(ban("shout"), article("No secrets", "level: L2", "use: no-hardcoded-secrets"));
  const workspace = adopted().write({
    "CONSTITUTION.md": laws,
    "src/b.js": "shout(3);\nshout(4);\n",
    "src/z.js": `const apiKey = "${RANDOM}";\n`,
  });
  expect(workspace.check(["--update-baseline"]).report.notes).toEqual([
    "The baseline now accepts a credential, SEC-002 at src/z.js:1. Rotate it.",
    "The baseline now accepts SEC-001 at 1 of src/b.js:1 and 2.",
  ]);
});

it("the Markdown report gives the debt, and how it has moved", () => {
  const workspace = adopted().write({ "src/b.js": "calm;\n" });
  workspace.check(["--prune-baseline"]);
  expect(workspace.constitution(["check", "--since", "HEAD", "-f", "markdown"]).stdout).toContain(
    "| SEC-001 House rule | 2 | −1 |",
  );
});

it("a file whose entry is dropped is checked, though it has not changed", () => {
  expect(
    adopted()
      .write({ [FILE]: "{}" })
      .check(["--since", "HEAD"]).places,
  ).toHaveLength(3);
});

it("the commit hook prunes a package's baseline of a deleted file, and strands no entry of a moved one", () => {
  const entry = { "constitution/SEC-001": { count: 1 } };
  const workspace = new Workspace({
    "CONSTITUTION.md": constitution(article("Calm", "level: L2", "pattern: shout")),
    "p/a.js": "shout(1);\n",
    "p/b.js": "shout(2);\n",
    [`p/${FILE}`]: JSON.stringify({ "a.js": entry, "b.js": entry }),
  }).commit();
  workspace.git("rm", "p/a.js");
  workspace.check(["--staged", "--fix"]);
  expect(countsIn(workspace.read(`p/${FILE}`))).toEqual({ "b.js": 1 });
  workspace.git("mv", "p/b.js", "b.js");
  expect(workspace.check(["--staged", "--fix"]).report.notes.join()).toContain("--prune-baseline");
  expect(workspace.check(["--prune-baseline"]).status).toBe(0);
  expect(countsIn(workspace.read(FILE))).toEqual({ "b.js": 1 });
});

it("other rules' entries follow a file that no article covers", () => {
  const entries = { eqeqeq: { count: 1 } };
  const workspace = new Workspace({
    "CONSTITUTION.md": constitution(article("Calm", "level: L2", "pattern: shout", "scope: src/")),
    "lib/a.js": "a == b;\n",
    [FILE]: JSON.stringify({ "lib/a.js": entries }),
  }).commit();
  workspace.git("mv", "lib/a.js", "lib/b.js");
  workspace.check(["--staged", "--fix"]);
  expect(JSON.parse(workspace.read(FILE))).toEqual({ "lib/b.js": entries });
});

it("a baseline that is deleted on the disk is not written anew from a part of it", () => {
  const workspace = adopted().write({ [FILE]: null });
  workspace.git("mv", "src/a.js", "src/moved.js");
  workspace.check(["--staged", "--fix"]);
  expect(() => workspace.read(FILE)).toThrow();
});

it("a damaged baseline that bears on no checked file stops neither pruning nor the report", () => {
  const workspace = adopted().write({ [`fixtures/${FILE}`]: "{" });
  expect(workspace.constitution(["check", "--prune-baseline", "-f", "markdown"]).status).toBe(0);
});
