import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { article, at, ban, constitution } from "../support/articles.js";
import { BIN, Workspace } from "../support/workspace.js";

/** Runs `check` with a small heap. The workspace stops a run that hangs. */
const capped = (files) => new Workspace(files).run(process.execPath, ["--max-old-space-size=256", BIN, "check"]);
const judging = (keys, code) => ({ "CONSTITUTION.md": constitution(at("L2", ...keys)), "src/a.js": code });
const BRACES = "{a,b}".repeat(40);

describe("past a limit", () => {
  const aliases = Array.from({ length: 30 }, (_, n) => `  a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
  const chain = Array.from({ length: 50 }, (_, n) => [
    n ? `${n}.md` : "CONSTITUTION.md",
    `---\nextends: ./${n + 1}.md\n---\n`,
  ]);

  it.each([
    ["size", { "CONSTITUTION.md": ban("a").repeat(20_000) }, /CONSTITUTION\.md:1 .*larger than 1 MB/],
    ["nesting", { "CONSTITUTION.md": `${ban("a")}${">".repeat(20_000)} a` }, /nested more than 40 deep/],
    [
      "aliases",
      judging(["use: no-var", "options:", "  a0: &a0 [x]", ...aliases], ""),
      /aliases expand to more than 1000/,
    ],
    ["extends", Object.fromEntries(chain), /32\.md:2 .*more than 32 files deep/],
    ["braces", judging(["forbid: a", `exclude: "${BRACES}"`], ""), /`exclude` has braces/],
    ["a range", judging(["forbid: a", 'exclude: "{1..99999999}"'], ""), /`exclude` has braces/],
    [
      "braces in options",
      judging(["use: restricted-imports", `options: { deny: "${BRACES}" }`], ""),
      /`deny` has braces/,
    ],
  ])("on a constitution's %s, it is refused", (_, files, message) => {
    expect(capped(files)).toMatchObject({ status: 2, stdout: expect.stringMatching(message) });
  });

  it.each([
    ["size", ["selector: Literal"], "f(1);\n".repeat(800_000), /larger than the 4 MB that are parsed/],
    ["size as text", ["forbid: x"], "a".repeat(65 << 20), /larger than 64 MB/],
    ["brackets", ["selector: Literal"], `${"[".repeat(100_000)}${"]".repeat(100_000)}`, /nested too deeply/],
    ...["if (a)\n", "for (;;)\n", "a:\n", "new\n"].map((level) => [
      `nesting of ${JSON.stringify(level)}`,
      ["selector: Literal"],
      `${level.repeat(100_000)}run();`,
      /nested too deeply/,
    ]),
    ["chain of calls", ["use: no-var"], `a${".b()".repeat(100_000)}`, /nested too deeply/],
    ["time under a selector's regex", ["selector: Identifier[name=/^(a+)+$/]"], `${"a".repeat(60)}b`, /ran too long/],
    [
      "time under an option's regex",
      ["use: id-match", "options: ['^(a+)+$']"],
      `let ${"a".repeat(60)}b`,
      /ran too long/,
    ],
  ])("on a file's %s, that file is a finding", (_, keys, code, message) => {
    expect(capped(judging(keys, code))).toMatchObject({ status: 1, stdout: expect.stringMatching(message) });
  });
});

describe("past the API model's budget", () => {
  const doubling = Array.from({ length: 40 }, (_, n) => `const p${n + 1} = p${n} + p${n};`).join("\n");
  const served = (code) => ({
    "CONSTITUTION.md": "---\nextends: api\n---\n",
    "app.js": `import express from "express";\nconst app = express();\n${code}`,
  });

  it("a path is unknown, and the routes beside it are still judged", () => {
    const { stdout, status } = capped(
      served(`const p0 = "/a";\n${doubling}\napp.get(p40, list);\napp.get("/v1/getUsers", list);`),
    );
    expect(status).toBe(1);
    expect(stdout).toMatch(/app\.js:44.*its path is computed/);
    expect(stdout).toContain("getUsers");
    expect(stdout).not.toContain("failed");
  });

  it("is not where 800 routes in one file lie", () => {
    const routes = Array.from({ length: 800 }, (_, n) => `app.get("/v1/getUser${n}", (req, res) => res.json({}));`);
    const { report } = new Workspace(served(routes.join("\n"))).check();
    expect(report.findings.filter(({ id }) => id === "API-002")).toHaveLength(800);
  });
});

describe("unusual trees", () => {
  it("parses a file whose strings only look deep", () => {
    expect(capped(judging(["selector: Literal[value=1]"], `a("${"(+".repeat(5000)}");`)).status).toBe(0);
  });

  it("checks a minified bundle, and shows only the code near each finding", () => {
    const { report } = new Workspace(
      judging(["forbid: eval", "in: code"], "function a(e){return eval(e)};".repeat(1500)),
    ).check();
    expect(report.findings).toHaveLength(1500);
    expect(report.findings.every(({ code }) => code.length <= 160)).toBe(true);
  });

  it("takes odd names and Windows paths, past a loop of links, with no repository", async () => {
    const names = ["-dash.js", "src/a b.js", "src/cafe\u0301.js"];
    const files = {
      "CONSTITUTION.md": constitution(article("A", "level: L2", "forbid: x", "scope: src\\**, -dash.js")),
    };
    const workspace = new Workspace(
      { ...files, ...Object.fromEntries(names.map((name) => [name, "x;"])) },
      { git: false },
    );
    for (const [link, target] of [
      ["src/up", ".."],
      ["src/self.js", "self.js"],
    ])
      fs.symlinkSync(target, workspace.path(link));
    const expected = names.map((name) => `${name}:1 SEC-001`);
    expect(workspace.check().places).toEqual(expected);
    expect(workspace.check(["--", "-dash.js", "src\\a b.js"]).places).toEqual(expected.slice(0, 2));
    expect(workspace.constitution(["check", "src/self.js"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("self.js"),
    });
    expect(workspace.constitution(["check", "--staged"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("git repository"),
    });
  });

  it.skipIf(process.getuid?.() === 0)("says which files it cannot read", () => {
    const workspace = new Workspace(judging(["forbid: x"], ""));
    fs.chmodSync(workspace.path("src/a.js"), 0);
    expect(workspace.check().report.findings).toMatchObject([
      { unchecked: true, message: expect.stringContaining("Grant access") },
    ]);
  });

  it("gives the same findings when other threads help", () => {
    const files = Array.from({ length: 900 }, (_, n) => [
      `src/${n}.py`,
      `print(${n})\n${"a = [b(c), d]\n".repeat(150)}`,
    ]);
    const workspace = new Workspace({
      "CONSTITUTION.md": constitution(at("L2", "code: print($A)")),
      ...Object.fromEntries(files),
    });
    const places = files.map(([name]) => `${name}:1 SEC-001`).sort();
    expect(workspace.check().places).toEqual(places);
    workspace.write(Object.fromEntries(files.slice(600).map(([name]) => [name, ""])));
    const left = files.slice(0, 600).map(([name]) => `${name}:1 SEC-001`);
    expect(workspace.check().places).toEqual(left.sort());
  });
});
