import { describe, expect, it } from "vitest";
import { article, constitution } from "../support/articles.js";
import { MAJORS, Workspace } from "../support/workspace.js";

const ban = (id, word, level = "L2", scope = "src/") =>
  article(word, `id: ${id}`, `level: ${level}`, `forbid: ${word}`, `scope: ${scope}`);
const EXTENDS = "---\nextends: ../../CONSTITUTION.md\n---\n";
const CODE = "alpha;\nbeta;\n";
const member = (name, laws) => ({
  [`packages/${name}/package.json`]: JSON.stringify({ name }),
  [`packages/${name}/CONSTITUTION.md`]: laws,
  [`packages/${name}/src/a.js`]: CODE,
});
const monorepo = (files, options) =>
  new Workspace(
    {
      "package.json": '{ "workspaces": ["packages/*"] }',
      "CONSTITUTION.md": constitution(ban("ALL-1", "alpha", "L2", "packages/*/src/")),
      ...files,
    },
    options,
  );

describe.each(MAJORS)("from the root, in both hosts (ESLint %i)", (major) => {
  async function expectPlaces(files, expected) {
    const workspace = monorepo(files, { major });
    const places = expected.map((place) => `packages/${place}`);
    expect([workspace.check().places, await workspace.places()]).toEqual([places, places]);
  }

  it("a package needs no name", () =>
    expectPlaces({ ...member("a", constitution(ban("OWN-1", "beta"))), "packages/a/package.json": "{}" }, [
      "a/src/a.js:1 ALL-1",
      "a/src/a.js:2 OWN-1",
    ]));

  it("each package's articles hold there, at their own levels", () =>
    expectPlaces(
      {
        ...member("a", constitution(ban("OWN-1", "beta"))),
        ...member("b", constitution(ban("OWN-1", "beta", "L3"))),
        ...member("c", constitution(ban("OWN-1", "gamma"))),
      },
      [
        "a/src/a.js:1 ALL-1",
        "a/src/a.js:2 OWN-1",
        "b/src/a.js:1 ALL-1",
        "b/src/a.js:2 OWN-1 warn",
        "c/src/a.js:1 ALL-1",
      ],
    ));

  it("a package may lower or drop what it inherits", () =>
    expectPlaces(
      {
        ...member("a", EXTENDS + constitution(article("A", "id: ALL-1", "level: L3"))),
        ...member("b", EXTENDS + constitution(article("A", "id: ALL-1", "level: off"), ban("OWN-1", "gamma"))),
        ...member("c", EXTENDS),
      },
      ["a/src/a.js:1 ALL-1 warn", "c/src/a.js:1 ALL-1"],
    ));

  it("a package's options and missing files are its own", () =>
    expectPlaces(
      {
        ...member(
          "a",
          constitution(
            article("A", "id: OWN-1", "level: L2", "use: required-files", "options: { files: [src/a.js, LICENSE] }"),
          ),
        ),
        "packages/a/src/a.js": "",
        LICENSE: "",
      },
      ["a/CONSTITUTION.md:5 OWN-1"],
    ));
});

it("counts each of two articles with one ID apart, also in what is staged", () => {
  const workspace = monorepo({
    ...member("a", constitution(ban("OWN-1", "beta"))),
    ...member("b", constitution(ban("OWN-1", "gamma"))),
  });
  workspace.git("add", "-A");
  workspace.write({ "packages/a/CONSTITUTION.md": "" });
  expect(workspace.check(["--staged"]).report.articles.map(({ status }) => status)).toEqual([
    "violated",
    "violated",
    "passed",
  ]);
});

it("says what it does not enforce", () => {
  const { report } = monorepo({
    ...member("a", constitution(ban("ALL-1", "beta"))),
    "tools/docs/CONSTITUTION.md": "",
  }).check();
  expect(report.problems).toMatchObject([
    { file: "packages/a/CONSTITUTION.md", message: expect.stringContaining("not enforced from the root") },
  ]);
  expect(report.notes).toEqual([expect.stringMatching(/^tools\/docs\/CONSTITUTION\.md is left out, as tools\//)]);
});

it("keeps an inherited article on the files that it covers above", () => {
  const root = constitution(
    ban("ALL-1", "alpha", "L2", "packages/a/src/"),
    ban("ALL-2", "beta", "L2", "src/"),
    ban("ALL-3", "beta", "L2", "packages/b/"),
  );
  const workspace = monorepo({ ...member("a", EXTENDS), "CONSTITUTION.md": root });
  expect(workspace.check([], { cwd: "packages/a" }).places).toEqual(["src/a.js:1 ALL-1", "src/a.js:2 ALL-2"]);
});
