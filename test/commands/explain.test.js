import { expect, it } from "vitest";
import { article, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const LAWS = constitution(
  `${article("Cents", "level: L2", "code: parseFloat($A)", "scope: src/", "examples: { bad: [parseFloat(a)], good: [toCents(a)] }")}\nFloats lose cents.\n`,
  article("Kindness", "level: L3", "check: Messages are kind", "scope: src/ui/"),
);
const explain = (asked) =>
  new Workspace({ "CONSTITUTION.md": LAWS, ".gitignore": "src/out\n" }).constitution(["explain", asked]);

it.each([
  [
    "constitution/sec-001",
    /^SEC-001 Cents \(L2, blocks\)[^]*lose cents[^]*Scope: src\/[^]*Reported:\n {2}parseFloat\(a\)[^]*next-line constitution\/SEC-001/,
  ],
  ["src/new.ts", /^src\/new\.ts is covered by 1 article\.\n\nSEC-001/],
  ["src/ui/new.ts", /SEC-001[^]*No rule checks it\. Messages are kind/],
  ["src/out/a.ts", /it is ignored/],
])("explains %s", (asked, text) =>
  expect(explain(asked)).toMatchObject({ status: 0, stdout: expect.stringMatching(text) }),
);

it.each([
  ["SEC-003", /no article SEC-003/],
  ["src/", /is a folder/],
  ["../a.ts", /is outside/],
])("refuses %s", (asked, text) =>
  expect(explain(asked)).toMatchObject({ status: 2, stderr: expect.stringMatching(text) }),
);
