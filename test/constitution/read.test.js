import { describe, expect, it } from "vitest";
import { readConstitution } from "../../src/constitution/read.ts";
import { article, constitution } from "../support/articles.js";

const read = (text) => readConstitution("/CONSTITUTION.md", () => text);
const valuesOf = ({ fields }) => Object.fromEntries(Object.entries(fields).map(([key, { value }]) => [key, value]));
const only = (...keys) => read(constitution(article("A", ...keys))).articles[0];
const ids = (text) => read(text).articles.map(({ id }) => id);
const plain = (heading, ...keys) => article(heading, "level: L2", "pattern: x", ...keys);

it("reads a heading whose spaces do not break", () =>
  expect(ids(constitution(plain("SEC-002 No x")).replace("### SEC-002 ", "###\u00a0SEC-002\u00a0"))).toEqual([
    "SEC-002",
  ]));

describe("values are read as their author meant", () => {
  it.each([
    ["message: Wrong: see ticket #12", "Wrong: see ticket #12"],
    ["message: Use # for comments", "Use # for comments"],
    ["message: Short  # a comment", "Short"],
    ["message: `a` is retired", "`a` is retired"],
    ["message: *Never* do this", "*Never* do this"],
    ['message: "a" or "b"', '"a" or "b"'],
    ['message: "Say "hello" first"', 'Say "hello" first'],
    ["message: 'Don't'", "Don't"],
    ["message: [draft] {x}", "[draft] {x}"],
    ["message: one: two\n  three: four", "one: two three: four"],
    ["message: >\n  one\n  two: 2", "one two: 2"],
    ["message:\n  on the next line", "on the next line"],
    [String.raw`pattern: "\bfoo\s\\.\"x"`, String.raw`\bfoo\s\."x`],
    [String.raw`pattern: "\bfoo\b" # word`, String.raw`\bfoo\b`],
    ["pattern: [A-Z]+_KEY", "[A-Z]+_KEY"],
    ["pattern: [abc]", "[abc]"],
    ["pattern: #[0-9a-f]{6}", "#[0-9a-f]{6}"],
    ["pattern: TODO #\\d+", "TODO #\\d+"],
    ["pattern: eval # why", "eval"],
    ["pattern: @ts-ignore", "@ts-ignore"],
    ["pattern: !important", "!important"],
    ["pattern: 0x10", "0x10"],
    ["pattern: >= 3", ">= 3"],
    ["pattern: “curly”", "curly"],
    ["pattern: |\n  a: b", "a: b"],
    ["pattern:\n  - a\n  - 'b: c'", "(?:a)|(?:b: c)"],
    ["scope: **/*.{ts, tsx}, lib/  # both", ["**/*.{ts,tsx}", "lib/"]],
    ['scope: "a/**", "b/**"', ["a/**", "b/**"]],
    ["scope: [**/*.{ts,js}, 'x/']", ["**/*.{ts,js}", "x/"]],
    ["scope:\n- **/*.ts\n- !old/** # gone", ["**/*.ts", "!old/**"]],
    ["scope:\n\t- ./src/", ["src/"]],
    ['scope: [\n  "a/", # first\n  "b/"\n]', ["a/", "b/"]],
    [String.raw`scope: "src\new\**"`, ["src/new/**"]],
    ["fix: false", false],
    ['fix: ""', ""],
    ["fix: [$1]", "[$1]"],
    ["fix: null", "null"],
    ["code: a ? $B : $C", "a ? $B : $C"],
    ["code: { pattern: f($A) }", { pattern: "f($A)" }],
    ["code:\n  pattern: a ? $B : $C\n  inside: { kind: x }", { pattern: "a ? $B : $C", inside: { kind: "x" } }],
    ["options: { max: 3 }", [{ max: 3 }]],
    ["options:\n  deny:\n    - @scope/a\n    - **/b", [{ deny: ["@scope/a", "**/b"] }]],
    ["examples:\n  bad:\n    - a: any\n  good: [b()]", { bad: ["a: any"], good: ["b()"], fixes: [] }],
  ])("%s", (written, meant) => {
    const { fields, faults } = only("level: L2", written, "evidence: notes.md:4, see: this");
    expect(faults).toEqual([]);
    expect(fields[written.split(":")[0]].value).toEqual(meant);
  });

  it.each([
    ["level: l1", "L1"],
    ["level: must", "L1"],
    ["level: Should", "L2"],
    ["Level: L3 (may)", "L3"],
    ["level:L2", "L2"],
    ["level: 2", "L2"],
  ])("%s", (written, level) => expect(only(written, "pattern: x").level).toBe(level));

  it("follows anchors", () => {
    const block = [
      "- level: L1",
      "  pattern: a",
      "  scope: &app src/**",
      "- level: L2",
      "  pattern: b",
      "  scope: *app",
    ];
    expect(read(article("A", ...block)).articles.map((each) => valuesOf(each).scope)).toEqual([["src/**"], ["src/**"]]);
  });
});

describe("faults name their line", () => {
  it.each([
    ["patern: x", /`patern` is not a key. Write `pattern`/],
    ["regex: x", /Write `pattern`/],
    ["exlude: x", /Write `exclude`/],
    ["pattern:", /`pattern` is empty/],
    ["scope: src/*.{ts", /unpaired brace/],
    ["in: anywhere", /code, comments or strings/],
    ["id: two words", /letters, digits/],
    ["options: { a: 1", /YAML cannot be read/],
    ["check: again", /given twice/],
  ])("%s", (written, message) => {
    expect(only("level: L2", "check: a", written).faults).toMatchObject([
      { line: 10, message: expect.stringMatching(message) },
    ]);
  });

  it("refuses a second article with one ID", () => {
    const [first, second] = read(constitution(plain("A", "id: X-1"), plain("B", "id: X-1"))).articles;
    expect(first.faults).toEqual([]);
    expect(second.faults).toMatchObject([{ line: 18, blocking: true }]);
  });

  it.each([
    ["a block that is not closed", "### A\n```yaml\nlevel: L1\npattern: a\n\n" + plain("B"), 2, true],
    ["keys outside a fence", "### A\n\nlevel: L1\npattern: a\n", 3, true],
    ["a second block", plain("A") + "```yaml\nlevel: L1\npattern: b\n```", 9, false],
    ["an unfilled marker", "## Security\n\n[NEEDS DISCOVERY: look]", 3, false],
  ])("%s", (_, text, line, blocking) => expect(read(text).problems).toMatchObject([{ line, blocking }]));
});

describe("IDs", () => {
  it.each([
    ["SEC-007 Name", "SEC-007", "Name"],
    ["S1 — Name [L1]", "S1", "Name"],
    ["SEC-1: Name (L2, SOC 2)", "SEC-1", "Name"],
    ["A2 - Name", "A2", "Name"],
    ["**API-V2-01**: Name", "API-V2-01", "Name"],
    ["[DB-004] Name", "DB-004", "Name"],
    ["UTF-8 Only", "SEC-001", "UTF-8 Only"],
    ["S3-backed storage", "SEC-001", "S3-backed storage"],
    ["HTTP: use TLS", "SEC-001", "HTTP: use TLS"],
  ])("%s", (heading, id, name) => expect(read(constitution(plain(heading))).articles).toMatchObject([{ id, name }]));

  it("count manual and broken articles, across categories with one prefix", () => {
    const text = `## 1. Code Quality\n${article("A", "level: L9", "check: a")}## 🔒 Security\n${plain("B")}## Quality\n${plain("C")}`;
    expect(ids(text)).toEqual(["QUAL-001", "SEC-001", "QUAL-002"]);
  });

  it("let a new article in above pinned ones", () => {
    expect(ids(constitution(plain("New"), plain("A", "id: SEC-001"), plain("B", "id: SEC-002")))).toEqual([
      "SEC-004",
      "SEC-001",
      "SEC-002",
    ]);
  });
});

describe("what is an article", () => {
  it.each([
    ["a list", ["- level: L1", "  pattern: a", "- level: L2", "  pattern: b"]],
    ["documents", ["level: L1", "pattern: a", "---", "level: L2", "pattern: b"]],
    ["repeated keys", ["level: L1", "pattern: a", "", "# next", "level: L2", "pattern: b"]],
    ["named mappings", ["one:", "  level: L1", "  pattern: a", "two:", "  level: L2", "  pattern: b"]],
  ])("several in one block, as %s", (_, keys) => {
    expect(read(constitution(article("A", ...keys))).articles.map(valuesOf)).toEqual([
      { level: "L1", pattern: "a" },
      { level: "L2", pattern: "b" },
    ]);
  });

  it("a rules list of statements", () => {
    const entry = (category) =>
      `  - level: L1\n    category: ${category}\n    statement: Be kind: always\n    rationale: Why`;
    expect(
      read(`## All\n\`\`\`yaml\nrules:\n${entry("Security")}\n${entry("Testing")}\n\`\`\``).articles,
    ).toMatchObject([
      {
        id: "SEC-001",
        line: 4,
        name: "Be kind: always",
        rationale: "Why",
        fields: { check: { value: "Be kind: always" } },
      },
      { id: "TEST-001", line: 8 },
    ]);
  });

  it.each([
    ["logger settings", article("A", "level: debug", "format: json")],
    ["an error body", article("A", "code: 404", "message: Not found")],
    ["a workflow", article("A", "jobs:", "  build:", "    steps:", "      - uses: x", "        id: y")],
    ["a comment", `<!--\n\n${plain("A")}-->`],
    ["a Markdown sample", `\`\`\`\`md\n${plain("A")}\`\`\`\``],
  ])("not %s", (_, text) => expect(read(text)).toMatchObject({ articles: [], problems: [] }));

  it.each([
    ["in a list", "### A\n\n- note\n\n  ```yaml\n  level: L1\n  pattern: a\n  ```\n", 7],
    ["in a quote", "### A\n\n> note\n>\n> ```yml\n> level: L1\n> pattern: a\n> ```\n", 7],
    ["under a subheading", "### A\n\n[x]: y\n\n#### Rule\n~~~YAML\nlevel: L1\npattern: a\n~~~\n", 8],
    ["in details", "### A\n<details>\n```yaml\nlevel: L1\npattern: a\n```\n</details>\n", 5],
    ["with no language", "### A\n```\nlevel: L1\npattern: a\n```\n", 4],
    ["below front matter, with CR line ends", "---\rtitle: x\r---\r### A\r```yaml\rlevel: L1\rpattern: a\r```", 7],
  ])("a block %s", (_, text, line) => {
    expect(read(text).articles).toMatchObject([{ name: "A", fields: { pattern: { value: "a", line } } }]);
  });

  it("takes a missing level from the heading, and the prose as the rationale", () => {
    expect(read(`${article("A [L3]", "pattern: a")}Because.`).articles).toMatchObject([
      { level: "L3", rationale: "Because." },
    ]);
  });
});
