import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { CHECKOUT, Workspace } from "../support/workspace.js";

const OXLINT = path.join(import.meta.dirname, "node_modules/oxlint/bin/oxlint");
const DOCUMENTED = /```json\n([^]*?)```/.exec(fs.readFileSync(path.join(CHECKOUT, "docs/oxlint.md"), "utf8"))[1];
const CONFIG = { ...JSON.parse(DOCUMENTED), categories: { correctness: "off" } };

const article = (id, ...keys) => `### ${id} Article\n\n\`\`\`yaml\n${keys.join("\n")}\n\`\`\`\n\n`;
const TLS = article("SEC-001", "level: L1", "pattern: http://", "fix: https://", "message: Use TLS.");
const EVAL = article("SEC-002", "level: L2", "code: eval($X)", "fix: JSON.parse($X)");
const ENUMS = article("QUAL-001", "level: L3", "selector: TSEnumDeclaration");
const PLAIN = 'export const url = "http://a";\n';

const project = (files, config = {}, options = {}) =>
  new Workspace(
    {
      "eslint.config.mjs": null,
      ".oxlintrc.json": JSON.stringify({ ...CONFIG, ...config }),
      "CONSTITUTION.md": TLS + EVAL + ENUMS,
      ...files,
    },
    options,
  );

/** Runs the real oxlint. `places` are as those of `Workspace.check`, and `notices` are the other messages. */
function oxlint(workspace, args = [], options = {}) {
  const { status, stdout, stderr } = workspace.run(process.execPath, [OXLINT, "-f", "json", ...args], options);
  expect(stdout, stderr).toMatch(/^\{/);
  const { diagnostics } = JSON.parse(stdout);
  const [places, notices] = [[], []];
  for (const { filename, labels, message, severity } of diagnostics) {
    const [, id] = /^([A-Z]+-\d+): /.exec(message) ?? [];
    if (id) places.push(`${filename}:${labels[0].span.line} ${id}${severity === "error" ? "" : " warn"}`);
    else notices.push(`${severity} ${message}`);
  }
  return { status, diagnostics, places: places.sort(), notices };
}

function expectAsCheck(workspace, places) {
  const [theirs, ours] = [oxlint(workspace), workspace.check()];
  expect(theirs.places).toEqual(places);
  expect(ours.places).toEqual(places);
  expect(theirs.status).toBe(ours.status);
  return theirs;
}

describe("findings", () => {
  it("blocks on L1 and L2, and warns on L3", () => {
    const workspace = project({ "a.ts": `${PLAIN}eval(url);\n`, "b.tsx": "export enum B {}\n" });
    const run = expectAsCheck(workspace, ["a.ts:1 SEC-001", "a.ts:2 SEC-002", "b.tsx:1 QUAL-001 warn"]);
    expect(run).toMatchObject({ status: 1, notices: [] });
    expect(run.diagnostics.map(({ message }) => message)).toContain("SEC-001: Use TLS.");
    expect(oxlint(workspace, ["b.tsx"]).status).toBe(0);
  });

  it("runs sentences, bundled rules and ESLint's rules, each in its scope", () => {
    const workspace = project({
      "CONSTITUTION.md":
        article("QUAL-001", "level: L2", "check: File names are kebab-case", "scope: src/") +
        article("QUAL-002", "level: L2", "use: no-undef", "scope: src/") +
        article("ARCH-001", "level: L2", "use: restricted-imports", "options: { deny: [db/] }", "scope: src/"),
      "src/BadName.js": 'import "../db/Pool.js";\nmissing();\n',
      "db/Pool.js": "missing();\n",
    });
    expectAsCheck(workspace, ["src/BadName.js:1 ARCH-001", "src/BadName.js:1 QUAL-001", "src/BadName.js:2 QUAL-002"]);
  });

  it("finds what the command does in the scripts of the example service", () => {
    const workspace = project({ "CONSTITUTION.md": null });
    fs.cpSync(path.join(CHECKOUT, "examples/orders-service"), workspace.root, { recursive: true });
    const expected = workspace.check().places.filter((place) => /\.[jt]sx?:/.test(place));
    expect(expected).not.toEqual([]);
    expect(oxlint(workspace).places).toEqual(expected);
  });

  it("leaves a component's script to the command", () => {
    const workspace = project({
      "CONSTITUTION.md": TLS.replace("level:", "scope: a.vue\nlevel:"),
      "a.vue": `<template />\n<script>\n${PLAIN}</script>\n`,
    });
    expect(oxlint(workspace, ["--fix"])).toMatchObject({ status: 0, diagnostics: [] });
    expect(workspace.check().places).toEqual(["a.vue:3 SEC-001"]);
  });

  it("applies only L1 fixes, and keeps the other bytes", () => {
    const text = '\uFEFFexport const a = "é😀 http://a";\r\neval(a);\r\n';
    const workspace = project({ "a.ts": text });
    expect(oxlint(workspace, ["--fix"]).status).toBe(1);
    expect(workspace.read("a.ts")).toBe(text.replace("http:", "https:"));
    oxlint(workspace, ["--fix-suggestions"]);
    expect(workspace.read("a.ts")).toContain("JSON.parse(a)");
  });

  it("obeys comments as the command does", () => {
    const workspace = project({
      "line.js": '// eslint-disable-next-line constitution/SEC-001 -- no TLS\neval("http://a");\n',
      "region.js": `/* eslint-disable constitution/SEC-001 */\n"http://a";\n/* eslint-enable constitution/SEC-001 */\n${PLAIN}`,
      "level.js": `/* eslint constitution/SEC-001: warn */\n${PLAIN}`,
      "all.js": `/* eslint-disable */\n${PLAIN}`,
      "stray.js": "// eslint-disable-next-line constitution/SEC-009\nexport {};\n",
    });
    const run = expectAsCheck(workspace, ["level.js:2 SEC-001 warn", "line.js:2 SEC-002", "region.js:4 SEC-001"]);
    expect(run.notices).toEqual([expect.stringMatching(/^warning This comment names `SEC-009`/)]);
    oxlint(workspace, ["--fix"]);
    expect(workspace.read("line.js")).toContain("http://a");
  });

  it("accepts what the baseline records, and no more", () => {
    const workspace = project({ "a.js": PLAIN });
    workspace.constitution(["check", "--update-baseline"]);
    expectAsCheck(workspace, []);
    expectAsCheck(workspace.write({ "a.js": `${PLAIN}"http://b";\n` }), ["a.js:1 SEC-001", "a.js:2 SEC-001"]);
    expect(oxlint(workspace.write({ "eslint-suppressions.json": "{" }))).toMatchObject({
      status: 1,
      notices: [expect.stringMatching(/^error eslint-suppressions.json:1 is not valid JSON/)],
    });
  });
});

describe("problems", () => {
  const broken = (level) => TLS + article("SEC-002", `level: ${level}`, "pattern: (");
  const clean = { "a.js": "export {};\n", "b.js": "export {};\n" };

  it.each([
    ["L2", 1, "error"],
    ["L3", 0, "warning"],
  ])("says once that an %s article is broken", (level, status, severity) => {
    expect(oxlint(project({ ...clean, "CONSTITUTION.md": broken(level) }))).toMatchObject({
      status,
      notices: [expect.stringMatching(`^${severity} CONSTITUTION.md:\\d+: SEC-002 is not enforced`)],
    });
  });

  it.each(["", "/* eslint-disable */\nexport {};\n", "// oxlint-disable\n", "0; // eslint-disable-line\n"])(
    "blocks when the only script is %j",
    (text) => expect(oxlint(project({ "a.js": text, "CONSTITUTION.md": broken("L2") })).status).toBe(1),
  );

  it.each([
    [undefined, "No constitution found"],
    [{ file: "RULES.md" }, "RULES.md does not exist"],
    [{ root: "nowhere" }, "nowhere is not a folder"],
    [{ file: 1 }, "`settings.constitution.file` is not a path"],
    ["RULES.md", "`settings.constitution` is not an object"],
  ])("blocks with no constitution and the settings %j", (constitution, message) => {
    const workspace = project({ ...clean, "CONSTITUTION.md": null }, { settings: { constitution } });
    expect(oxlint(workspace)).toMatchObject({ status: 1, notices: [expect.stringContaining(message)] });
  });
});

describe("set-ups", () => {
  it("loads from a config module", () => {
    const config = `export default ${JSON.stringify(CONFIG)};\n`;
    const workspace = project({ ".oxlintrc.json": null, "lint.mjs": config, "a.js": PLAIN });
    expect(oxlint(workspace, ["-c", "lint.mjs"]).places).toEqual(["a.js:1 SEC-001"]);
  });

  it("takes the constitution that the settings name", () => {
    const settings = { constitution: { file: "policy/RULES.md" } };
    const workspace = project({ "policy/RULES.md": EVAL, "a.js": `${PLAIN}eval(url);\n` }, { settings });
    expect(oxlint(workspace).places).toEqual(["a.js:2 SEC-002"]);
  });

  it("searches up from a subfolder, or else from the file", () => {
    const workspace = project({ "app/a.js": PLAIN });
    expect(oxlint(workspace, [], { cwd: "app" }).places).toEqual(["a.js:1 SEC-001"]);
    workspace.write({ "CONSTITUTION.md": null, "app/CONSTITUTION.md": TLS });
    expect(oxlint(workspace).places).toEqual(["app/a.js:1 SEC-001"]);
  });

  it("enforces the constitution of a workspace package from the root", () => {
    const workspace = project({
      "package.json": '{ "workspaces": ["packages/*"] }',
      "packages/web/package.json": '{ "name": "web" }',
      "packages/web/CONSTITUTION.md": article("WEB-001", "level: L3", "pattern: url"),
      "packages/web/a.js": PLAIN,
      "a.js": PLAIN,
    });
    const places = ["a.js:1 SEC-001", "packages/web/a.js:1 SEC-001", "packages/web/a.js:1 WEB-001 warn"];
    expect(expectAsCheck(workspace, places).notices).toEqual([]);
  });

  it("names a constitution that it leaves out", () => {
    const workspace = project({ "tool/CONSTITUTION.md": EVAL, "tool/a.js": "", "tool/b.js": "" });
    expect(oxlint(workspace).notices).toEqual([expect.stringMatching(/^warning tool\/CONSTITUTION.md is left out/)]);
    expect(oxlint(workspace, [], { cwd: "tool" }).notices).toEqual([]);
  });

  it("needs ESLint only for an article that uses its rules", () => {
    const workspace = project({ "a.ts": `${PLAIN}eval(url);\nenum B {}\n` }, {}, { ownModules: true });
    const installed = path.join(workspace.home, "node_modules/eslint-plugin-constitution");
    for (const link of [installed, path.join(installed, "../eslint")]) fs.unlinkSync(link);
    for (const name of ["package.json", "dist/src", "dist/rules", "rules/packs"])
      fs.cpSync(path.join(CHECKOUT, name), path.join(installed, name), { recursive: true });
    // Vitest's own NODE_PATH may lead to the checkout's ESLint.
    const env = { ...process.env, NODE_PATH: "" };
    expect(oxlint(workspace, [], { env })).toMatchObject({
      places: ["a.ts:1 SEC-001", "a.ts:2 SEC-002", "a.ts:3 QUAL-001 warn"],
      notices: [],
    });
    workspace.write({ "CONSTITUTION.md": TLS + article("QUAL-002", "level: L2", "use: no-undef") });
    expect(oxlint(workspace, [], { env }).notices).toEqual([
      expect.stringMatching(/^error .*QUAL-002 is not enforced/),
    ]);
  });
});

describe("in an editor", () => {
  /** Starts oxlint's language server, and gives a function that types a text into `a.js` and lints it. */
  async function open(workspace) {
    const server = spawn(process.execPath, [OXLINT, "--lsp"], { cwd: workspace.root });
    const connection = createMessageConnection(server.stdout, server.stdin);
    onTestFinished(() => (connection.dispose(), void server.kill()));
    connection.onRequest(() => null);
    connection.listen();
    const [rootUri, uri] = [workspace.root, workspace.path("a.js")].map((file) => pathToFileURL(file).href);
    await connection.sendRequest("initialize", {
      rootUri,
      workspaceFolders: [{ uri: rootUri, name: "project" }],
      initializationOptions: [{ workspaceUri: rootUri, options: {} }],
      capabilities: { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } },
    });
    await connection.sendNotification("initialized", {});
    let version = 1;
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, version, languageId: "javascript", text: "" },
    });
    return async (text) => {
      await connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version: ++version },
        contentChanges: [{ text }],
      });
      const { items } = await connection.sendRequest("textDocument/diagnostic", { textDocument: { uri } });
      return items.map(({ message }) => message);
    };
  }

  it("follows the text and the constitution", { timeout: 30_000 }, async () => {
    const workspace = project({ "a.js": "" });
    const type = await open(workspace);
    expect(await type(PLAIN)).toEqual(["SEC-001: Use TLS."]);
    expect(await type("export {};\n")).toEqual([]);
    workspace.write({ "CONSTITUTION.md": EVAL + article("SEC-003", "level: L2", "pattern: (") });
    for (const text of [PLAIN, "export {};\n"])
      expect(await type(text)).toEqual([expect.stringContaining("SEC-003 is not enforced")]);
  });

  it("follows the text with a bundled rule and no constitution", { timeout: 30_000 }, async () => {
    const rules = { "constitution/restricted-imports": ["error", { deny: ["lodash"] }] };
    const type = await open(project({ "a.js": "", "CONSTITUTION.md": null }, { rules }));
    expect(await type('import "lodash";\n')).toEqual([expect.stringContaining("lodash")]);
    expect(await type('import "react";\n')).toEqual([]);
  });
});
