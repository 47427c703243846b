import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseScript, SyntaxFault } from "../../src/source/syntax/parse.ts";
import { article, ban, constitution } from "../support/articles.js";
import { runs, TIMEOUT } from "../support/property.js";
import { Workspace } from "../support/workspace.js";

const ARTICLES = [
  ["forbid: console\\.log"],
  ["forbid: \\bdebugger\\b", "in: code"],
  ["forbid: http://", "in: strings", "fix: https://"],
  ["forbid: \\bvar\\b", "fix: let"],
  ["forbid: \\}", 'fix: ""'],
  ["forbid: TODO.*", "require: '#\\d'", "in: comments"],
  ["require: use strict"],
  ["code: $A == $B", "fix: $A === $B"],
  ["selector: TSEnumDeclaration"],
  ["use: no-else-return"],
  ["check: Functions are at most 2 lines"],
];

const LINES = [
  "console.log(a);",
  "if (a) console.log(1); else debugger;",
  "{ var v = a == b == c; }",
  'a = "😀 http://x" // TODO',
  "{ enum E { A } }",
  "f(function () {\n  if (a) { return 1; } else { return 2; }\n});",
  "a\ndebugger\n;[1].map(f)",
  "// eslint-disable-next-line",
  "// eslint-disable-next-line no-var, constitution/SEC-001 -- why",
  "console.log(a == b); // eslint-disable-line constitution/SEC-002",
  "/* eslint-disable */",
  "/* eslint-disable constitution/SEC-001 */",
  "/* eslint-enable */",
  "/* eslint-enable constitution/SEC-002 */",
  '"/* eslint-disable */";',
];

const file = fc
  .tuple(
    fc.constantFrom(
      "",
      "\uFEFF",
      "/* eslint constitution/SEC-001: warn */\n",
      "/* eslint constitution/SEC-002: 0 */\n",
    ),
    fc.array(fc.constantFrom(...LINES), { maxLength: 8 }),
    fc.constantFrom("\n", "\r\n"),
  )
  .map(([head, lines, lineBreak]) => (head + lines.join("\n")).replaceAll("\n", lineBreak));

const projects = (level) =>
  fc
    .tuple(
      fc.shuffledSubarray(ARTICLES, { minLength: 3 }),
      fc.array(level, { minLength: 11 }),
      fc.array(file, { minLength: 25 }),
    )
    .map(([chosen, levels, texts]) => ({
      "CONSTITUTION.md": constitution(
        ...chosen.map((keys, index) => article("A", `level: ${levels[index]}`, "scope: src/", ...keys)),
      ),
      ...Object.fromEntries(texts.map((text, index) => [`src/${index}.ts`, text])),
    }));

describe("one engine", { timeout: TIMEOUT }, () => {
  it("gives `check` and `eslint .` the same findings", async () => {
    const property = fc.asyncProperty(projects(fc.constantFrom("L1", "L2", "L3")), async (files) => {
      const workspace = new Workspace(files);
      const [{ places, messages }, command] = [await workspace.lint(), workspace.check()];
      expect(command.places).toEqual(places);
      const described = (findings) =>
        findings.map(({ line, column, message }) => `${line}:${column} ${message}`).sort();
      expect(described(command.report.findings)).toEqual(described(messages));
    });
    await fc.assert(property, { ...runs(6), endOnFailure: true });
  });

  it("makes the same fixes in both, which parse and settle", async () => {
    const property = fc.asyncProperty(projects(fc.constant("L1")), async (files) => {
      const [linted, checked] = [new Workspace(files), new Workspace(files)];
      await linted.lint({ fix: true });
      checked.check(["--fix"]);
      expect(checked.check(["--fix"]).report.fixed).toEqual([]);
      for (const name of Object.keys(files).slice(1)) {
        expect(parseScript(name, checked.read(name))).not.toBeInstanceOf(SyntaxFault);
        expect(linted.read(name)).toBe(checked.read(name));
      }
    });
    await fc.assert(property, { ...runs(4), endOnFailure: true });
  });

  it("leaves code alone when two articles undo each other's fixes", async () => {
    const files = {
      "CONSTITUTION.md": constitution(ban("left", "L1", "fix: right"), ban("right", "L1", "fix: left")),
      "src/a.js": "left();",
    };
    const [linted, checked] = [new Workspace(files), new Workspace(files)];
    await linted.lint({ fix: true });
    checked.check(["--fix"]);
    expect([linted.read("src/a.js"), checked.read("src/a.js")]).toEqual(["left();", "left();"]);
  });
});
