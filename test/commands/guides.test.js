import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { article, constitution } from "../support/articles.js";
import { RANDOM } from "../support/marked.js";
import { BIN, Workspace } from "../support/workspace.js";

const ENUM = "export enum A {}\n";
const sourced = (sources, ...articles) => `---\nsources: [${sources}]\n---\n\n${constitution(...articles)}`;
const reply = (workspace, drafts, ...flags) =>
  workspace.constitution(["draft", "--reply", "-", "--write", ...flags], { input: JSON.stringify({ drafts }) }).stdout;
const statuses = (workspace) => workspace.check().report.statements.map(({ status }) => status);
const FLOAT = {
  for: "AGENTS.md:3",
  name: "Cents",
  code: "parseFloat($$$)",
  examples: { bad: ["parseFloat(a)"], good: ["cents(a)"] },
};

/** Runs the command as on a terminal whose user says yes. */
function onTerminal(workspace, ...args) {
  workspace.write({ ".git/terminal.cjs": "process.stdin.isTTY = process.stdout.isTTY = true;" });
  return workspace.run(process.execPath, ["-r", "./.git/terminal.cjs", BIN, ...args], { input: "y\n" }).stdout;
}

function init(files) {
  const workspace = new Workspace({ "web/a.ts": "", "jobs/a.ts": "", "jobs/a.tsx": "", ...files });
  return { workspace, ...workspace.constitution(["init"]) };
}

describe("a guide speaks for its own files", () => {
  it.each([
    ["in a folder", { "web/AGENTS.md": "- No enums\n" }, ["web/a.ts"]],
    [
      "through an import",
      { "web/CLAUDE.md": "See @../notes/style.md.\n", "notes/style.md": "- No enums\n" },
      ["web/a.ts"],
    ],
    [
      "in a cycle of imports",
      { "CLAUDE.md": "@a.md", "a.md": "@CLAUDE.md\n\n- No enums\n" },
      ["jobs/a.ts", "jobs/a.tsx", "web/a.ts"],
    ],
    [
      "by Cursor's globs",
      { ".cursor/rules/a.mdc": "---\r\nglobs: *.tsx,web/**\r\n---\r\n- No enums\r\n" },
      ["jobs/a.tsx", "web/a.ts"],
    ],
    [
      "by a folder's Cursor rule",
      { "jobs/.cursor/rules/a.mdc": '---\nglobs: ["*.{js,ts}"]\n---\n- No enums\n' },
      ["jobs/a.ts"],
    ],
    ["by Claude's paths", { ".claude/rules/a.md": '---\npaths:\n  - "web/**"\n---\n- No enums\n' }, ["web/a.ts"]],
    [
      "once, where the root says the same",
      { "AGENTS.md": "- No enums\n", "web/AGENTS.md": "- No enums\n" },
      ["jobs/a.ts", "jobs/a.tsx", "web/a.ts"],
    ],
  ])("%s", (_, files, faulted) => {
    const { report } = init(files).workspace.write({ "web/a.ts": ENUM, "jobs/a.ts": ENUM, "jobs/a.tsx": ENUM }).check();
    expect(report.findings.map(({ file }) => file).sort()).toEqual(faulted);
    expect(new Set(report.statements.map(({ status }) => status))).toEqual(new Set(["enforced"]));
  });

  it.each([
    ["vendor/kit/AGENTS.md", {}],
    ["repos/kit/AGENTS.md", { "repos/kit/LICENSE": "", "repos/kit/yarn.lock": "" }],
    [".cursor/rules/release.mdc", {}],
  ])("and %s is named as left out", (name, more) => {
    const { stdout, workspace } = init({ [name]: "- No enums\n", ...more });
    expect([stdout.includes(name), statuses(workspace)]).toEqual([true, []]);
  });

  it("and a draft is held to them", () => {
    const workspace = new Workspace({ "web/AGENTS.md": "# Web\n\n- Count cents.\n", "web/a.ts": "", "jobs/a.ts": "" });
    expect(workspace.constitution(["draft"]).stdout).toContain("Only for `web/`.");
    const draft = { ...FLOAT, for: "web/AGENTS.md:3" };
    expect(reply(workspace, [{ ...draft, scope: "jobs/" }])).toContain("speaks only for `web/`");
    reply(workspace, [draft]);
    expect(workspace.write({ "web/a.ts": "parseFloat(a);", "jobs/a.ts": "parseFloat(a);" }).check().places).toEqual([
      "web/a.ts:1 ART-001",
    ]);
  });

  it("and an article for one folder does not vouch for another's words", () => {
    const workspace = new Workspace({
      "CONSTITUTION.md": sourced(
        "'*/AGENTS.md'",
        article("A", "level: L2", "pattern: float", "scope: web/", "enforces: Count cents"),
      ),
      ...Object.fromEntries(
        ["jobs", "web"].flatMap((each) => [
          [`${each}/AGENTS.md`, "- Count cents.\n"],
          [`${each}/a.ts`, ""],
        ]),
      ),
    });
    expect(statuses(workspace)).toEqual(["manual", "enforced"]);
  });
});

it("keeps a rule that a code block completes, and ends its lead-in there", () => {
  const guide = "Every job MUST return:\n\n```js\nreturn { done };\n```\n\nTimes are kept in UTC.\n";
  const { stdout } = new Workspace({ "AGENTS.md": guide, "a.js": "" }).constitution(["draft"]);
  expect(stdout).toContain("- AGENTS.md:1 Every job MUST return:\n      return { done };\n- AGENTS.md:7 Times");
});

it("spares a banned folder's own imports, and an installed package that has a copy there", () => {
  const { workspace } = init({
    "AGENTS.md": "- Do not import from `repos/`.\n",
    "repos/kit/package.json": '{ "workspaces": ["core"] }',
    "repos/kit/core/package.json": '{ "name": "core" }',
    "repos/kit/core/index.js": 'import "./b.js";',
    "repos/kit/core/b.js": "",
  });
  const { places } = workspace.write({ "web/a.ts": 'import "core";\nimport "../repos/kit/core/b.js";' }).check();
  expect(places).toEqual(["web/a.ts:2 ARCH-001"]);
});

describe("prose that has the constitution's name", () => {
  it.each([
    ["as it is", "", "# Ours\n\n- No enums\n- Be kind", "utf8"],
    ["with front matter of its own", "---\r\n", "title: Ours\r\n---\r\n- No enums\r\n- Be kind\r\n", "utf8"],
    ["in UTF-16", "\uFEFF", "- No enums\n- Be kind\n", "utf16le"],
  ])("is kept by `init`, %s", (_, head, prose, encoding) => {
    const workspace = new Workspace({ "a.ts": "" });
    fs.writeFileSync(workspace.path("CONSTITUTION.md"), head + prose, encoding);
    expect(workspace.constitution(["init"]).status).toBe(0);
    const text = workspace.read("CONSTITUTION.md", encoding);
    const { statements, problems } = workspace.check().report;
    expect([text.startsWith(head), text.includes(prose), problems]).toEqual([true, true, []]);
    expect(statements.map(({ status }) => status)).toEqual(["enforced", "manual"]);
    expect(text).toContain(`\`CONSTITUTION.md:${statements[0].line}\``);
  });
});

describe("a must", () => {
  const files = {
    "AGENTS.md": "# Guide\n\n- Fares must be cents.\n- Never use enums.\n",
    "a.ts": `parseFloat(a);\n${ENUM}`,
  };

  it("is partly enforced by an article that only advises, and a should in full", () => {
    const keys = ["level: L3", "pattern: float", "enforces: [must be cents, should be cents]"];
    const guide = "- Fares must be cents.\n- Tips should be cents.\n";
    const workspace = new Workspace({
      "CONSTITUTION.md": sourced("AGENTS.md", article("A", ...keys)),
      "AGENTS.md": guide,
      "a.ts": "",
    });
    expect(statuses(workspace)).toEqual(["partly", "enforced"]);
  });

  it("keeps its level where the baseline that a terminal offers is taken", () => {
    const workspace = new Workspace({ ...files, "reply.json": JSON.stringify({ drafts: [FLOAT] }) });
    fs.rmSync(workspace.path("eslint.config.js"), { force: true });
    expect(onTerminal(workspace, "init")).toContain("so that new ones block?");
    expect(onTerminal(workspace, "draft", "--reply", "reply.json", "--write")).toContain("so that new ones block?");
    expect([workspace.check().places, statuses(workspace)]).toEqual([[], ["enforced", "enforced"]]);
  });
});

describe("drafts", () => {
  const OLD = article("Old", "id: OLD", "level: L2", "code: parseFloat($$$)", "enforces: Be exact # Why");
  const project = () =>
    new Workspace({
      "CONSTITUTION.md": sourced(
        "AGENTS.md",
        OLD,
        "## Last\n\n",
        article("Last", "id: LAST", "level: L2", "pattern: zzz"),
      ),
      "AGENTS.md": "## Security\n\n- Use `toCents`.\n- Be exact.\n\n## API\n\n- No clock.\n",
      "money.ts": `export const toCents = (text, key = "${RANDOM}") => 1;\nexport function round({ a }) {}`,
      "a.ts": 'import { toCents } from "./money";\nconst fare = toCents(given);',
    });

  it("are asked for with the team's code and articles in sight", () => {
    const { stdout } = project().constitution(["draft"]);
    expect(stdout).toContain("- money.ts#toCents(text, key), as in: const fare = toCents(given);");
    expect(stdout).toContain("- money.ts: toCents(text, key) and round({…})");
    expect(stdout).toContain("- OLD Old (L2) reports code that matches `parseFloat($$$)`");
    expect(stdout).not.toContain(RANDOM);
  });

  it.each([
    ["repeats", FLOAT],
    ["names", { for: FLOAT.for, article: "OLD", examples: FLOAT.examples }],
  ])("bind the article that one %s", (_, draft) => {
    const workspace = project();
    expect(reply(workspace, [draft])).toContain("there already");
    const { places, report } = workspace.write({ "a.ts": "parseFloat(a);" }).check();
    expect([places, report.statements.map(({ articles }) => articles)]).toEqual([
      ["a.ts:1 OLD"],
      [["OLD"], ["OLD"], []],
    ]);
  });

  it("are one article where one's scope holds the other's, and spare a file that does not parse", () => {
    const workspace = project().write({ "web/a.ts": "", "broken.ts": "now(" });
    const draft = { ...FLOAT, code: "now()", examples: { bad: ["now()"], good: ["a()"] } };
    expect(reply(workspace, [draft, { ...draft, for: "AGENTS.md:8", scope: "web/" }])).toContain(
      "apart from `broken.ts`",
    );
    expect(workspace.write({ "web/a.ts": "now();" }).check().places).toEqual(["web/a.ts:1 SEC-001"]);
  });

  it("do not bind an article that misses their example", () =>
    expect(reply(project(), [{ for: FLOAT.for, article: "LAST", examples: FLOAT.examples }])).toContain(
      "turned down.",
    ));

  it("go under their guide's headings, with IDs to match", () => {
    const workspace = project();
    const other = (place, call) => ({
      for: place,
      name: call,
      code: `${call}()`,
      examples: { bad: [`${call}()`], good: ["a()"] },
    });
    reply(workspace, [other("AGENTS.md:8", "now"), other("AGENTS.md:3", "float")]);
    expect(workspace.read("CONSTITUTION.md").match(/(?<=^## |^id: ).*/gm)).toEqual([
      "Security",
      "OLD",
      "SEC-001",
      "Last",
      "LAST",
      "API",
      "API-101",
    ]);
  });
});
