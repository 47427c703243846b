import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { at, ban, constitution } from "../../support/articles.js";
import { Workspace } from "../../support/workspace.js";

const project = (articles, files) => new Workspace({ "CONSTITUTION.md": constitution(...articles), ...files });

describe("matches", () => {
  it("have all four coordinates, with any line ends", async () => {
    for (const eol of ["\n", "\r\n", "\r"]) {
      const files = { "src/a.py": `x${eol}y = one${eol}two;${eol}` };
      const { messages } = await project([ban(String.raw`one\ntwo`)], files).lint();
      expect(messages).toMatchObject([{ line: 2, column: 5, endLine: 3, endColumn: 4, message: "House rule" }]);
    }
  });

  it("see CRLF only when they ask", async () => {
    const workspace = project([ban(String.raw`[ \t\f\v]$|^$`), ban(String.raw`\r\n`)], { "src/a.sh": "a\r\nb\r\n" });
    expect(await workspace.places()).toEqual(["src/a.sh:1 SEC-002", "src/a.sh:2 SEC-002"]);
  });

  it("are not reported between every two characters", async () => {
    expect(await project([ban("x*")], { "src/a.js": "a;\nxx;\n" }).places()).toEqual(["src/a.js:2 SEC-001"]);
  });

  it("take flags, and `require` narrows them", async () => {
    const articles = [ban("todo.*", "L2", "flags: i", String.raw`require: '#\d+'`), at("L3", "require: Licence")];
    const workspace = project(articles, { "src/a.js": "// TODO #1\n// ToDo later\n", "src/b.js": "\n// Licence" });
    expect(await workspace.places()).toEqual(["src/a.js:1 SEC-002 warn", "src/a.js:2 SEC-001"]);
  });

  it("stop a runaway regex in every file, and the others still run", async () => {
    const files = Object.fromEntries([1, 2, 3].map((n) => [`src/${n}.txt`, `${"a".repeat(50)}!\nbeta`]));
    const { messages } = await project([ban("(a+)+$"), ban("beta")], files).lint();
    expect(messages.filter(({ message }) => /^SEC-001 could not check.*too long/.test(message))).toHaveLength(3);
    expect(messages.filter(({ ruleId }) => ruleId === "constitution/SEC-002")).toHaveLength(3);
  });
});

describe("fixes", () => {
  const fixed = async (keys, name, content) => {
    const workspace = project([at("L1", ...keys)], { [name]: content });
    await workspace.lint({ fix: true });
    return workspace.read(name);
  };

  it("fill in groups, and keep a BOM and CRLF", async () => {
    const keys = [
      String.raw`pattern: (?<name>\w+)\.old\((\d)\)`,
      String.raw`fix: "$<name>.a($2);\n$$.b('${"$"}{$10}')"`,
    ];
    expect(await fixed(keys, "src/a.js", "\uFEFFa;\r\nx.old(1);\r\n")).toBe("\uFEFFa;\r\nx.a(1);\r\n$.b('${x0}');\r\n");
  });

  it("are suggestions below L1", async () => {
    const { messages } = await project([ban("old", "L2", "fix: fresh")], { "src/a.js": "old;" }).lint({ fix: true });
    expect(messages).toMatchObject([
      { suggestions: [{ desc: "Replace with `fresh`.", fix: { range: [0, 3], text: "fresh" } }] },
    ]);
  });

  it("do not repeat", async () => {
    expect(await fixed(["pattern: log", "fix: logger.log"], "src/a.js", "log(1);")).toBe("log(1);");
    expect(await fixed([String.raw`pattern: (?<!\.)\blog\b`, "fix: logger.log"], "src/a.js", "log(1);")).toBe(
      "logger.log(1);",
    );
  });

  it.each([
    ["src/a.ts", "f(old);\nlet old;", "f(a.b);\nlet old;"],
    ["src/a.json", '["old", 1]', '["a.b", 1]'],
  ])("leave %s well-formed", async (name, before, after) => {
    expect(await fixed(["pattern: old", "fix: a.b"], name, before)).toBe(after);
  });

  it.each([
    ["src/a.json", '{ "a": true }', "pattern: 'true'", "fix: yes"],
    ["src/a.yml", "a: old\n", "pattern: old", "fix: '[b'"],
  ])("are withheld where they would break %s", async (name, content, ...keys) => {
    expect(await fixed(keys, name, content)).toBe(content);
  });

  it("never write through a link that leaves the root", async () => {
    const workspace = project([ban("old", "L1", "fix: fresh")], { "../outside.js": "old;", "src/b.js": "" });
    fs.symlinkSync(workspace.path("../outside.js"), workspace.path("src/a.js"));
    expect(await workspace.places({ fix: true })).toEqual(["src/a.js:1 SEC-001"]);
    expect(workspace.read("../outside.js")).toBe("old;");
  });

  it("must use groups that exist", async () => {
    const { messages } = await project([ban("(a)", "L1", "fix: $2")], {}).lint();
    expect(messages).toContainEqual(expect.objectContaining({ line: 11, message: expect.stringContaining("`$2`") }));
  });
});
