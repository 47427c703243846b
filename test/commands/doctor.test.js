import { expect, it } from "vitest";
import { article, at, ban, constitution } from "../support/articles.js";
import { CHECKOUT, Workspace } from "../support/workspace.js";

const FILES = { "backend/app/a.py": "x", "src/a.sh": "set -e", "src/a.ts": "" };
const doctor = (text, ...args) =>
  new Workspace({ ...FILES, "CONSTITUTION.md": text }).constitution(["doctor", ...args]);

it.each([
  ["what a sentence became", at("L2", "check: No any"), /Reports the type `any`\. Covers 1 file/],
  [
    "a missing prefix",
    article("A", "level: L2", "pattern: y", "scope: app/**/*.py"),
    /scope: "backend\/app\/\*\*\/\*\.py"/,
  ],
  [
    "a glob that stops at the root",
    article("A", "level: L2", "pattern: y", "scope: '*.py, src/'"),
    /scope: "\*\*\/\*\.py, src\/"/,
  ],
  [
    "a pattern that means must contain",
    ban("set -e", "L2", "message: Scripts must start with set -e"),
    /rename `pattern` to `require`/,
  ],
  ["a pattern that means a name", ban(String.raw`^[a-z-]+\.ts$`), /use: file-naming/],
  ["the part of a check that would compile", at("L2", "check: No any. Think first."), /`check: No any`/],
  [
    "a block for prose",
    "### I. Style\n\n- Be kind.\n- Functions MUST NOT exceed 30 lines.\n",
    /md:8 could be[^]*level: L2\ncheck: Functions MUST NOT exceed 30 lines\nenforces: Functions/,
  ],
])("says %s", (_, text, message) =>
  expect(doctor(constitution(text))).toMatchObject({ status: 0, stdout: expect.stringMatching(message) }),
);

it.each([
  ["a broken article", ban("(", "L3"), 1, 1],
  ["a bad example that passes", at("L2", "code: eval($$$)", "examples: { bad: [x.eval()] }"), 1, 1],
  ["a good example that fails", ban("alpha", "L2", "examples: { good: [alphabet] }"), 1, 1],
  ["examples that hold", at("L2", "selector: JSXElement", "examples: { bad: [<a />], good: [a < b] }"), 0, 0],
  ["a dead scope", article("A", "level: L2", "pattern: y", "scope: deployment"), 0, 1],
  ["a manual article", at("L2", "check: Be kind"), 0, 1],
  ["one that is acknowledged", at("L2", "check: Be kind", "manual: true"), 0, 0],
])("exits as it should on %s, with and without --strict", (_, text, plain, strict) => {
  expect([doctor(constitution(text)).status, doctor(constitution(text), "--strict").status]).toEqual([plain, strict]);
});

it.each([
  ["UTF-8 with a BOM and CRLF", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("--fix pins IDs in %s, and changes no other byte", (_, save) => {
  const text = (a, b) =>
    constitution(
      article("Café", "# why", `${a}level: L2  `, "pattern: a"),
      article("OWN-01 B", "level: L2", "pattern: b"),
      article("C", `- ${b}level: L2`, "  pattern: c"),
    );
  const workspace = new Workspace({ "CONSTITUTION.md": save(text("", "")) });
  for (const said of ["Pinned 2 IDs", "3 articles"])
    expect(workspace.constitution(["doctor", "--fix"]).stdout).toContain(said);
  expect(workspace.read("CONSTITUTION.md", null)).toEqual(save(text("id: SEC-001\n", "id: SEC-003\n  ")));
});

it("finds nothing wrong with the example constitution", () => {
  const workspace = new Workspace({ "src/services/a.ts": "", "src/a.test.ts": "" });
  expect(
    workspace.constitution(["doctor", "--strict", "--constitution", `${CHECKOUT}/CONSTITUTION.example.md`]),
  ).toMatchObject({ status: 0 });
});
