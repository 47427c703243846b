import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { article, constitution } from "../support/articles.js";
import { RANDOM } from "../support/marked.js";
import { Workspace } from "../support/workspace.js";

const GUIDE =
  "# Guide\n\n## Money\n\nBilling counts whole cents.\nBe kind. The clock is a parameter.\n\n## Style\n\n- No enums\n";
const CENTS = {
  for: "AGENTS.md:5",
  name: "Whole cents",
  level: "L2",
  code: "parseFloat($$$)",
  scope: "src/billing/",
  message: "Parse cents.",
  examples: { bad: ["parseFloat(a)"], good: ["toCents(a)"] },
};
const CLOCK = {
  ...CENTS,
  for: "AGENTS.md:6.2",
  name: "No clock",
  code: "Date.now()",
  scope: "src/",
  examples: { bad: ["Date.now()"], good: ["now()"] },
};
const BROKEN = { "src/billing/fare.ts": "parseFloat(a);\n" };

const project = (files) =>
  new Workspace({ "AGENTS.md": GUIDE, "src/billing/fare.ts": "export {};\n", "src/ui/a.ts": "export {};\n", ...files });
const reply = (workspace, drafts, ...flags) =>
  workspace.constitution(["draft", "--reply", "-", ...flags], { input: JSON.stringify({ drafts }) });
const isWritten = (workspace) => fs.existsSync(workspace.path("CONSTITUTION.md"));
const statuses = (workspace) => workspace.check().report.statements.map(({ status }) => status);

describe("the brief", () => {
  it("asks about what has no matcher, with the rules and the layout, and no secret", () => {
    const workspace = project({
      "AGENTS.md": `${GUIDE}- Log in with password: "${RANDOM}"\n`,
      "package.json": JSON.stringify({ dependencies: { zod: "^4.1.0", own: `git+https://${RANDOM}@example.com/own` } }),
    });
    const { stdout } = workspace.constitution(["draft"]);
    for (const part of [
      "› Money",
      "- AGENTS.md:6.2 The clock",
      "- src/billing/: fare.ts",
      "zod@^4.1.0, own",
      "`database`, `http`",
    ])
      expect(stdout).toContain(part);
    expect(stdout).not.toMatch(new RegExp(`No enums|${RANDOM}`));
    expect(isWritten(workspace)).toBe(false);
  });

  it("shows the block of code that a statement leads to", () => {
    const guide = `The registry's config must hold these two lines:\n\n\`\`\`\nsave-exact=true\npassword: "${RANDOM}"\n\`\`\`\n`;
    const { stdout } = project({ "AGENTS.md": guide }).constitution(["draft"]);
    expect(stdout).toContain("two lines:\n      save-exact=true\n      password:");
    expect(stdout).not.toContain(RANDOM);
  });

  it("asks the second time only about what is reworded or still manual", () => {
    const workspace = project();
    reply(workspace, [CENTS, CLOCK], "--write");
    const asked = () => workspace.constitution(["draft"]).stdout.match(/(?<=^- AGENTS\.md:)\S+/gm);
    expect(asked()).toEqual(["6"]);
    workspace.write({ "AGENTS.md": GUIDE.replace("whole cents", "mills") });
    expect(asked()).toEqual(["5", "6"]);
  });
});

describe("the proof", () => {
  it.each([
    [{ for: "AGENTS.md:1" }, "neither a statement's place"],
    [{ code: "Date.now((" }, "does not compile"],
    [{ code: undefined }, "no matcher"],
    [{ scope: "lib/" }, "covers no file"],
    [{ examples: { bad: ["Date.now()"] } }, "not proven"],
    [{ examples: { bad: ["new Date()"], good: ["a"] } }, "is not reported"],
    [{ examples: { bad: ["Date.now()"], good: [{ "src/a.ts": "Date.now()" }] } }, "`src/a.ts` is reported"],
    [{ examples: { bad: [{ "../a.ts": "Date.now()" }], good: ["a"] } }, "outside the project"],
    [{ fix: "now()" }, "cannot set `fix`"],
    [{ id: "ART-001" }, "cannot set `id`"],
    [{ code: undefined, use: "../rule" }, "a path or a plugin's rule"],
    [{ code: undefined, use: "vue/no-v-html" }, "a path or a plugin's rule"],
    [{ code: undefined, use: "@typescript-eslint/no-explicit-any" }, "a path or a plugin's rule"],
  ])("turns down %j, and keeps the others", (fault, reason) => {
    const workspace = project();
    expect(reply(workspace, [{ ...CLOCK, ...fault }, CENTS], "--write").stdout).toContain(reason);
    expect(statuses(workspace)).toEqual(["enforced", "manual", "manual", "enforced"]);
  });

  it("takes an example of several files as a project, also for `doctor`", () => {
    const examples = { bad: [{ "README.md": "" }], good: [{ "RATES.md": "" }] };
    const workspace = project({ "RATES.md": "" });
    reply(
      workspace,
      [
        {
          for: CENTS.for,
          name: "Rates",
          use: "required-files",
          options: { files: "RATES.md" },
          partly: true,
          examples,
        },
      ],
      "--write",
    );
    expect([statuses(workspace)[0], workspace.constitution(["doctor"]).status]).toEqual(["partly", 0]);
  });

  it("keeps a reply's text as text", () => {
    const text = `a: 'b' "c" \\d [ e ] # f\n\`\`\`\n${article("X-001 Extra", "level: L1", "forbid: export")}`;
    const forbid = String.raw`\bfloat\(["'] #\d|a: \[ b \]`;
    const workspace = project();
    reply(
      workspace,
      [
        {
          ...CENTS,
          name: text,
          message: text,
          code: undefined,
          forbid,
          examples: { bad: ['float(" #1', "a: [ b ]"], good: [text] },
        },
      ],
      "--write",
    );
    const { report } = workspace.write({ "src/billing/b.ts": "float(' #2" }).check();
    expect(report.articles.map(({ id }) => id)).toEqual(["STYL-001", "MONE-001"]);
    expect(report.findings.find(({ id }) => id === "MONE-001").message).toBe(text.replace(/\s+/g, " ").trim());
  });
});

describe("--write", () => {
  it("needs no model for what the grammar understands", () => {
    const workspace = project();
    workspace.constitution(["draft", "--write"]);
    expect(workspace.write({ "src/b.ts": "enum B {}" }).check().places).toEqual(["src/b.ts:1 STYL-001"]);
  });

  it("changes nothing when it is given the same reply again", () => {
    const workspace = project();
    const drafts = [CENTS, { ...CLOCK, partly: true }];
    reply(workspace, drafts, "--write");
    const once = workspace.read("CONSTITUTION.md");
    reply(workspace, drafts, "--write");
    expect(workspace.read("CONSTITUTION.md")).toBe(once);
  });

  it("starts an article that the code breaks as advice", () => {
    const workspace = project(BROKEN);
    expect(reply(workspace, [CENTS], "--write").stdout).toContain("src/billing/fare.ts:1 parseFloat(a);");
    expect(workspace.read("CONSTITUTION.md").replaceAll("\n", " ")).toContain("Raise it to L2");
    expect(workspace.check().places).toEqual(["src/billing/fare.ts:1 MONE-001 warn"]);
  });

  it("under --baseline, accepts the violations of the new articles alone", () => {
    const workspace = project({
      ...BROKEN,
      "CONSTITUTION.md": constitution(article("Old", "level: L2", "code: export {}")),
    });
    reply(workspace, [CENTS], "--write", "--baseline");
    expect(workspace.check().places).toEqual(["src/ui/a.ts:1 SEC-001"]);
    expect(workspace.write({ "src/billing/b.ts": "parseFloat(b);" }).check().places).toContain(
      "src/billing/b.ts:1 MONE-001",
    );
  });

  it.each([
    ["# Ours\n\n- Billing counts whole cents.\n", "CONSTITUTION.md:3"],
    ["---\ntitle: Ours\n---\n- Billing counts whole cents.", "CONSTITUTION.md:4"],
    ["---\nsources: [AGENTS.md]\n---\n- Fares are whole cents.\n", "CONSTITUTION.md:4"],
    ["---\nsources:\n  - AGENTS.md\n---\n- Fares are whole cents.\n", "CONSTITUTION.md:5"],
  ])("keeps the prose of %j as a source", (text, place) => {
    const workspace = project({ "CONSTITUTION.md": text });
    reply(workspace, [{ ...CENTS, for: place }], "--write");
    expect(workspace.check().report.statements.filter(({ file }) => file === "CONSTITUTION.md")).toMatchObject([
      { status: "enforced" },
    ]);
  });

  const block = (...lines) => `# Ours\n\n### Cents\n\n\`\`\`yaml\n${lines.join("\n")}\n\`\`\`\n\nWhy.\n`;
  const ADDED =
    'code: parseFloat($$$)\nscope: [src/billing/]\nmessage: Parse cents.\nexamples:\n  bad:\n    - "parseFloat(a)"\n  good:\n    - "toCents(a)"';

  it.each([
    ["as UTF-8", (text) => Buffer.from(text)],
    ["with a BOM and CRLF", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
    ["as UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ])("gives a manual article its matcher in place, in a file saved %s", (_, saved) => {
    const keys = ["id: PAY-1", "level: L2  # agreed", "check: Cents only"];
    const workspace = project({ "AGENTS.md": null, "CONSTITUTION.md": saved(block(...keys)) });
    reply(workspace, [{ ...CENTS, for: "PAY-1" }], "--write");
    expect(workspace.read("CONSTITUTION.md", null)).toEqual(saved(block(...keys, ADDED)));
  });

  it.each([
    ["a list", block("- level: L1", "  check: Cents only", "- level: L2", "  check: Be kind"), "ART-001"],
    ["a heading alone", "### PAY-001 Cents [L2]\n\nCents only.\n", "PAY-001"],
    [
      "a dead scope, a pattern and a fix",
      block("level: L1", "pattern: toCents", "check: Cents only", "fix: oops", "scope:", "- billing/"),
      "ART-001",
    ],
  ])("amends and lowers %s", (_, text, id) => {
    const workspace = project({ ...BROKEN, "AGENTS.md": null, "CONSTITUTION.md": text });
    reply(workspace, [{ ...CENTS, for: id }], "--write");
    expect(workspace.check().places).toEqual([`src/billing/fare.ts:1 ${id} warn`]);
  });

  it("does not widen the scope that a team gave", () => {
    const workspace = project({
      "src/ui/a.ts": "parseFloat(a);",
      "CONSTITUTION.md": block("id: PAY-1", "level: L2", "scope: src/billing/"),
    });
    reply(workspace, [{ ...CENTS, for: "PAY-1", scope: "src/" }], "--write");
    expect(workspace.check()).toMatchObject({ places: [], report: { articles: [{ status: "passed" }, {}] } });
  });
});

describe("--with", () => {
  const model = (answer) => ({
    "model.cjs": `const fs = require("fs"), brief = fs.readFileSync(0, "utf8"); fs.appendFileSync("asked", brief + "\\0"); console.log(${answer});`,
  });
  const run = (workspace) => workspace.constitution(["draft", "--with", `"${process.execPath}" model.cjs`, "--write"]);
  const briefs = (workspace) => workspace.read("asked").split("\0").slice(0, -1);

  it("sends back once what was turned down or found, and takes the mended drafts", () => {
    const [first, second] = [[CENTS, { ...CLOCK, scope: "lib/" }], [CLOCK]].map((drafts) =>
      JSON.stringify(JSON.stringify({ drafts })),
    );
    const workspace = project({ ...BROKEN, ...model(`brief.includes("what came of them") ? ${second} : ${first}`) });
    run(workspace);
    expect(briefs(workspace)).toEqual([
      expect.any(String),
      expect.stringMatching(/covers no file[^]*fare\.ts:1 parseFloat/),
    ]);
    expect(statuses(workspace)).toEqual(["manual", "manual", "enforced", "enforced"]);
  });

  describe("--plant", () => {
    const plant = (place, how, files) => ({ for: place, how, files });
    const planting = (drafts, plants, mended, files) => {
      const [first, second, third] = [{ drafts }, { plants }, { drafts: mended }].map((each) =>
        JSON.stringify(JSON.stringify(each)),
      );
      const workspace = project({
        ...files,
        ...model(`brief.startsWith("# Plant") ? ${second} : brief.includes("what came of them") ? ${third} : ${first}`),
      });
      const { stdout } = workspace.constitution([
        "draft",
        "--with",
        `"${process.execPath}" model.cjs`,
        "--plant",
        "--write",
      ]);
      return { workspace, stdout };
    };
    const FLOAT = plant(CENTS.for, "A float", { "src/billing/new.ts": "parseFloat(b);" });
    const NUMBER = plant(CENTS.for, "A number", { "src/billing/fare.ts": ["Number(b);"] });

    it("shows the planter no draft, and sends back what escaped", () => {
      const { workspace } = planting(
        [CENTS],
        [NUMBER, FLOAT],
        [CENTS, { ...CENTS, code: "Number($$$)", examples: { bad: ["Number(a)"], good: ["a"] } }],
      );
      const [, second, third] = briefs(workspace);
      expect(second).not.toContain("parseFloat");
      expect(third.split("## Violations that escaped")[1].match(/"how":"[^"]*"/g)).toEqual(['"how":"A number"']);
      expect(statuses(workspace)[0]).toBe("enforced");
      expect([fs.existsSync(workspace.path("src/billing/new.ts")), workspace.read("src/billing/fare.ts")]).toEqual([
        false,
        "export {};\n",
      ]);
    });

    it.each([
      ["a rarer one escapes", [FLOAT, NUMBER], {}, "partly", "Misses: A number"],
      ["the likeliest escapes", [NUMBER], {}, "manual", "likeliest violation (A number)"],
      ["it has findings today", [NUMBER], BROKEN, "partly", "Misses: A number"],
    ])("is honest when %s", (_, plants, files, status, said) => {
      const { workspace, stdout } = planting([CENTS], plants, [CENTS], files);
      expect([statuses(workspace)[0], stdout]).toEqual([status, expect.stringContaining(said)]);
    });

    it("merges into JSON, so that a removed key is seen and the others stay", () => {
      const draft = {
        ...CENTS,
        code: undefined,
        scope: undefined,
        use: "dependencies",
        options: { require: ["big"] },
        examples: { bad: [{ "package.json": "{}" }], good: [{ "package.json": '{ "dependencies": { "big": "1" } }' }] },
      };
      const plants = [
        plant(CENTS.for, "Drops it", { "package.json": { dependencies: { big: null } } }),
        plant(CENTS.for, "Adds a rival", { "package.json": { dependencies: { float: "1" } } }),
      ];
      expect(planting([draft], plants, [draft], draft.examples.good[0]).stdout).toContain("Misses: Adds a rival");
    });
  });

  it("asks in batches", () => {
    const items = Array.from({ length: 130 }, (_, n) => `- Rule ${n} holds\n`);
    const workspace = project({ "AGENTS.md": items.join(""), ...model(`'{ "drafts": [] }'`) });
    expect(run(workspace).stderr).toContain("2 of 2, for 10 items");
    expect(briefs(workspace).map((brief) => brief.match(/^- AGENTS/gm).length)).toEqual([120, 10]);
  });

  it.each([
    ["is cut short", JSON.stringify(JSON.stringify({ drafts: [CENTS, CLOCK] }).slice(0, -30))],
    ["fails", "process.exit(1)"],
  ])("writes nothing when the command %s", (_, answer) => {
    const workspace = project(model(answer));
    expect([run(workspace).status, isWritten(workspace)]).toEqual([2, false]);
  });

  it("keeps a constitution that was saved meanwhile", () => {
    const workspace = project(model(`(fs.writeFileSync("CONSTITUTION.md", "Mine"), '{ "drafts": [] }')`));
    expect([run(workspace).status, workspace.read("CONSTITUTION.md")]).toEqual([2, "Mine"]);
  });
});
