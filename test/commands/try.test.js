import { describe, expect, it } from "vitest";
import { article, constitution } from "../support/articles.js";
import { RANDOM } from "../support/marked.js";
import { Workspace } from "../support/workspace.js";

describe("try", () => {
  const files = {
    "src/a.ts": "export {};\nconst a = 1;\nold(a + 1);\n",
    "lib/b.js": "old(2);\n",
    "src/new.ts": "export function fresh() {}",
  };

  it("shows findings, captures and fixed lines, with no constitution, and writes nothing", () => {
    const workspace = new Workspace(files);
    const { stdout, status } = workspace.constitution([
      "try",
      "code: old($A)\nfix: fresh($A)\nimports: { fresh: src/new.ts }",
      "src",
    ]);
    expect([status, stdout]).toEqual([
      0,
      [
        "src/a.ts:3:1",
        "    old(a + 1);",
        "  A = a + 1",
        "  fix:",
        '    import { fresh } from "./new";',
        "    fresh(a + 1);",
        "",
        "It reports code that matches `old($A)`: 1 finding in 2 files checked.\n",
      ].join("\n"),
    ]);
    expect(workspace.read("src/a.ts")).toBe(files["src/a.ts"]);
  });

  it.each([
    ['{ pattern: "old\\\\(", scope: lib/ }', ["lib/b.js:1"]],
    ["use: no-undef\nlevel: L3", ["lib/b.js:1", "src/a.ts:3"]],
    ["selector: VariableDeclaration", ["src/a.ts:2"]],
    ["cases:\n  - code: old(2)", ["lib/b.js:1"]],
  ])("takes %s", (yaml, places) => {
    const { findings } = JSON.parse(new Workspace(files).constitution(["try", yaml, "--format", "json"]).stdout);
    expect(findings.map(({ file, line }) => `${file}:${line}`)).toEqual(places);
  });

  it("takes a policy, beside the project's own constitution", () => {
    const workspace = new Workspace({
      "CONSTITUTION.md": constitution(article("A", "level: L2", "pattern: GET")),
      "app/a/route.ts": "export function guard() {}\nexport const GET = () => Response.json([]);",
    });
    expect(workspace.constitution(["try", "routes: /a\nthrough: guard"]).stdout).toMatch(
      /^app\/a\/route.ts:2.*does not pass `guard`[^]*1 finding/,
    );
  });

  it.each([
    ["cdoe: old($A)", /Write `code`/],
    ["code: old($A", /unpaired bracket/],
    ["old($A)", /keys of one article|no matcher|cannot be read/],
    ["check: Be kind", /not a sentence/],
  ])("refuses %s", (yaml, reason) => {
    const { status, stderr } = new Workspace(files).constitution(["try", yaml]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(reason)]);
  });

  it("tells an unknown key and a failing example", () => {
    const { stdout } = new Workspace(files).constitution([
      "try",
      "code: old($A)\nfiles: src\nexamples: { good: [old(1)] }",
    ]);
    expect(stdout).toMatch(/Did you mean `scope`[^]*good example `old\(1\)` is reported/);
  });

  it("shows no secret", () => {
    const workspace = new Workspace({ "a.js": `var apiToken = "${RANDOM}";` });
    const { stdout } = workspace.constitution(["try", "code: var $A = $B\nfix: let $A = $B"]);
    expect([stdout.includes("let apiToken"), stdout.includes(RANDOM)]).toEqual([true, false]);
  });
});

describe("some articles", () => {
  const workspace = () =>
    new Workspace({
      "CONSTITUTION.md": constitution(...["a", "b", "c"].map((name) => article(name, "level: L2", `code: ${name}()`))),
      "x.js": "a();\na();\nb();\n// eslint-disable-next-line constitution/SEC-003 -- Old\nc();\n",
    });

  it.each([[["--only", "sec-001,SEC-002"]], [["--only", "SEC-001", "--only", "constitution/SEC-002"]]])(
    "are run by %s",
    (flags) => {
      const { report } = workspace().check(flags);
      expect([report.articles.length, report.findings.length, report.notes]).toEqual([2, 3, []]);
    },
  );

  it.each([
    [["--only", "SEC-01"], /No article has the ID SEC-01.*SEC-001/],
    [["--only", "SEC-001", "--update-baseline"], /Leave out --only/],
  ])("are not run by %s", (flags, reason) => {
    const { status, stderr } = workspace().constitution(["check", ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(reason)]);
  });

  it("have their matches counted by doctor", () => {
    const { articles } = JSON.parse(workspace().constitution(["doctor", "--format", "json"]).stdout);
    expect(articles.map(({ matches }) => matches)).toEqual([2, 1, 0]);
  });
});
