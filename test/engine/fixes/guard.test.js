import { describe, expect, it } from "vitest";
import { at, constitution } from "../../support/articles.js";
import { fixed, RANDOM } from "../../support/marked.js";
import { MAJORS, Workspace } from "../../support/workspace.js";

const DELETE = ["code: audit($$$)", 'fix: ""'];
const DOUBLE = ["code: audit($X)", 'fix: "open(); send($X)"'];
const ERASE = [String.raw`pattern: audit\(\w*\)\n?`, 'fix: ""'];

/** A row with no "after" must stay as it is, and keep its finding. */
const fixes = (name, rows) =>
  it.each(rows)(`${name}: %j on %j`, async (keys, before, after = before) => {
    const { text, messages } = await fixed([...keys, `scope: ${name}`], { [name]: before });
    expect([text, messages.length > 0]).toEqual([after, after === before]);
  });

fixes("a.js", [
  [DELETE, "a();\n  audit(1);\nb();", "a();\nb();"],
  [DELETE, "if (a) audit(1)\nsave()", "if (a) {}\nsave()"],
  [ERASE, "while (a) audit(1)\nsave()", "while (a) {}\nsave()"],
  [DOUBLE, "if (a) audit(1); else b();", "if (a) { open(); send(1); } else b();"],
  [["code: audit($X)", "fix: if (on) send($X)"], "if (a) audit(1); else b();", "if (a) { if (on) send(1); } else b();"],
  [DELETE, "const f = () => audit(1)\nsave()"],
  [DOUBLE, "const sent = audit(1);"],
  [["pattern: RATE", "fix: a + b"], "x = 2 * RATE;"],
  [["pattern: RATE", "fix: a + b"], "x = f(RATE);", "x = f(a + b);"],
  [["pattern: 'if \\(a\\) '", 'fix: ""'], "if (a) save();"],
  [["pattern: '\\bvar\\b'", "fix: let"], "var f = () => { var g = 1; };", "let f = () => { let g = 1; };"],
  [["pattern: old", 'fix: "new //"'], "old(); save();"],
]);

fixes("a.ts", [[["code: get($X)", "fix: read($X)"], "get<Pet>(url);"]]);

fixes("a.py", [
  [DELETE, "def f():\n    audit(1)\n    return 1\n", "def f():\n    return 1\n"],
  [DELETE, "if a:\n    audit(1)\n    audit(2)\nsave()\n", "if a:\n    pass\nsave()\n"],
  [["code: audit($X)", 'fix: "open()\\nsend($X)"'], "if a: audit(1)\nsave()\n"],
  [[String.raw`pattern: 'text\(([^)]*)\)'`, "fix: $1"], "x = text(a +\n  b)\n"],
  [[String.raw`pattern: 'text\(([^)]*)\)'`, "fix: $1"], "x = text(y := 1)\n"],
  [
    ["pattern: old", "fix: new"],
    "x = (a +  # (\n  old) + \\\n  f'{d['k']}'\n",
    "x = (a +  # (\n  new) + \\\n  f'{d['k']}'\n",
  ],
  [ERASE, "if a:\n    b()\n    audit(1)\nsave()\n", "if a:\n    b()\n    pass\nsave()\n"],
]);

fixes("a.go", [
  [DELETE, "package a\nfunc f() {\n\taudit(1)\n\tsave()\n}\n", "package a\nfunc f() {\n\tsave()\n}\n"],
  [DELETE, "package a\nfunc f() {\n\tx := 1\n\taudit(x)\n}\n"],
  [DELETE, 'package a\nimport "os"\nfunc f() {\n\taudit(os.Args)\n}\n'],
]);

it("does not let two articles empty one block between them", () => {
  const deleting = (call) => at("L1", `code: ${call}`, 'fix: ""');
  const workspace = new Workspace({
    "CONSTITUTION.md": constitution(deleting("a()"), deleting("b()")),
    "src/a.py": "if c:\n    a()\n\n    b()\nsave()\n",
  });
  workspace.check(["--fix"]);
  expect(workspace.read("src/a.py")).toBe("if c:\n\n    pass\nsave()\n");
});

describe.each([
  ["check", 10, (workspace, ...flags) => workspace.check(flags)],
  ...MAJORS.map((major) => ["eslint", major, (workspace, ...flags) => workspace.eslint([".", ...flags])]),
])("%s beside ESLint %i", (_, major, run) => {
  it("blocks on a repaired credential until its comment is deleted", () => {
    const files = {
      "CONSTITUTION.md": "---\nextends: [security]\n---\n",
      "a.js": `import "node:fs";\nexport const apiKey = "${RANDOM}";\n`,
    };
    const workspace = new Workspace(files, { major });
    for (const { status, stdout } of [run(workspace, "--fix"), run(workspace)]) {
      expect([status, stdout]).toEqual([1, expect.stringMatching(/Set API_KEY .* rotate/)]);
    }
    const cleared = workspace.read("a.js").replace(/ \/\*.*\*\//, "");
    expect([cleared, run(workspace.write({ "a.js": cleared })).status]).toEqual([
      'import "node:fs";\nexport const apiKey = process.env.API_KEY;\n',
      0,
    ]);
  });

  it("does not fix what the baseline accepts", () => {
    const files = { "CONSTITUTION.md": constitution(at("L1", "pattern: left", "fix: right")), "src/a.js": "left;" };
    const workspace = new Workspace(files, { major });
    workspace.check(["--update-baseline"]);
    expect(run(workspace.write({ "src/b.js": "left;" }), "--fix").status).toBe(0);
    workspace.constitution(["hook"], { input: JSON.stringify({ tool_input: { file_path: "src/a.js" } }) });
    expect([workspace.read("src/a.js"), workspace.read("src/b.js")]).toEqual(["left;", "right;"]);
  });
});
