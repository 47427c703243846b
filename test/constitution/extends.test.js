import { expect, it } from "vitest";
import { packNames } from "../../src/constitution/bases.ts";
import { article, ban, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const extending = (bases, ...articles) => `---\nextends: ${bases}\n---\n${constitution(...articles)}`;
const lint = (files) => new Workspace({ "src/a.js": "alpha;\nbeta;\ngamma;\n", ...files }).lint();

it("overrides by a stated ID, and never by position", async () => {
  const { places } = await lint({
    "base.md": constitution(ban("alpha"), ban("beta"), ban("delta")),
    "CONSTITUTION.md": extending(
      "./base.md",
      ban("gamma"),
      article("SEC-002 Softer", "level: L3"),
      article("Off", "id: SEC-003", "level: off"),
    ),
    "src/b.js": "// eslint-disable-next-line constitution/SEC-003\ndelta;",
  });
  expect(places).toEqual(["src/a.js:1 SEC-001", "src/a.js:2 SEC-002 warn", "src/a.js:3 SEC-004"]);
});

it("reads a file once that two others extend, and a package's constitution", async () => {
  const { places } = await lint({
    "node_modules/@team/rules/package.json": "{}",
    "node_modules/@team/rules/CONSTITUTION.md": constitution(ban("alpha", "L2", "id: T-1")),
    "policy/a.md": extending('"@team/rules"'),
    "CONSTITUTION.md": extending("[policy/a.md, '@team/rules']"),
  });
  expect(places).toEqual(["src/a.js:1 T-1"]);
});

it.each([
  ["a missing file", { "CONSTITUTION.md": extending("./gone.md") }, "CONSTITUTION.md:2", /gone\.md does not exist/],
  ["an unknown pack", { "CONSTITUTION.md": extending("securty") }, "CONSTITUTION.md:2", /Did you mean `security`/],
  ["a cycle", { "CONSTITUTION.md": extending("./a.md"), "a.md": extending("./CONSTITUTION.md") }, "a.md:2", /cycle/],
  [
    "a fault in a local base",
    { "CONSTITUTION.md": extending("./a.md"), "a.md": constitution(ban("(")) },
    "a.md:10",
    /Unterminated/,
  ],
  [
    "a fault in a package",
    { "CONSTITUTION.md": extending("p/a.md"), "node_modules/p/a.md": constitution(ban("(")) },
    "CONSTITUTION.md:2",
    /a\.md:10/,
  ],
  [
    "a misspelt setting",
    { "CONSTITUTION.md": "---\nsettings: { validator: [a] }\n---" },
    "CONSTITUTION.md:2",
    /`validators`/,
  ],
])("reports %s", async (_, files, place, message) => {
  const { places, messages } = await lint(files);
  expect(places.filter((each) => !each.endsWith("warn"))).toEqual([`${place} valid-constitution`]);
  expect(messages.find(({ severity }) => severity === 2).message).toMatch(message);
});

it("follows an edit to a base in a live process", async () => {
  const workspace = new Workspace({
    "src/a.js": "alpha;\nbeta;",
    "CONSTITUTION.md": extending("./a.md"),
    "a.md": constitution(ban("alpha")),
  });
  expect(await workspace.places()).toEqual(["src/a.js:1 SEC-001"]);
  expect(await workspace.write({ "a.md": constitution(ban("beta")) }).places()).toEqual(["src/a.js:2 SEC-001"]);
});

it.each(packNames())("the %s pack has no problems", async (pack) => {
  expect((await lint({ "CONSTITUTION.md": extending(pack), "src/a.test.js": "" })).places).toEqual([]);
});

it("the general packs find what they are for", async () => {
  const { places } = await lint({
    "CONSTITUTION.md": extending("[security, quality, testing]"),
    "src/a.js":
      "eval(a);\nb.innerHTML = text;\nb.innerHTML = '';\nf({ rejectUnauthorized: false });\ndebugger;\nconsole.log();\nif (a) {}",
    "src/a.test.ts": "it.only('a', f);\nit.skip('b', f as any);",
    "src/b.js": "b();",
  });
  const ids = [
    "SAFE-002",
    "SAFE-003",
    "SAFE-004",
    "TIDY-001",
    "TIDY-002",
    "TIDY-005",
    "SPEC-001",
    "SPEC-002",
    "TIDY-003",
    "SPEC-003",
  ];
  expect(places.map((place) => place.split(" ")[1])).toEqual(ids);
});
