import { spawn } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { ban, constitution } from "../support/articles.js";
import { CHECKOUT, MAJORS, Workspace } from "../support/workspace.js";

const SERVER = path.join(CHECKOUT, "node_modules/vscode-langservers-extracted/bin/vscode-eslint-language-server");

/** Starts ESLint's language server as an editor does. */
async function connect({ root }) {
  const server = spawn(process.execPath, [SERVER, "--stdio"], { cwd: root });
  const connection = createMessageConnection(server.stdout, server.stdin);
  onTestFinished(() => void server.kill());
  const workspaceFolder = { uri: pathToFileURL(root).href, name: "project" };
  const edits = [];
  connection.onRequest((method, { items, edit } = {}) => {
    if (edit) edits.push(...edit.documentChanges.flatMap((change) => change.edits));
    const settings = {
      validate: "on",
      run: "onType",
      workspaceFolder,
      nodePath: null,
      experimental: {},
      problems: {},
      rulesCustomizations: [],
    };
    const codeAction = { disableRuleComment: {}, showDocumentation: {} };
    return items?.map(() => ({ ...settings, codeAction })) ?? { applied: true };
  });
  connection.listen();
  await connection.sendRequest("initialize", {
    rootUri: workspaceFolder.uri,
    capabilities: { workspace: { workspaceEdit: { documentChanges: true } } },
  });
  await connection.sendNotification("initialized", {});
  return { connection, edits };
}

it.each(MAJORS)("an editor on ESLint %i shows a finding, fixes it, and follows the constitution", async (major) => {
  const text = 'get("http://shop");\n';
  const workspace = new Workspace(
    { "CONSTITUTION.md": constitution(ban("http://", "L1", "fix: https://")), "src/a.ts": text },
    { major },
  );
  const { connection, edits } = await connect(workspace);
  const textDocument = {
    uri: pathToFileURL(workspace.path("src/a.ts")).href,
    languageId: "typescript",
    version: 1,
    text,
  };
  const findings = async () => (await connection.sendRequest("textDocument/diagnostic", { textDocument })).items;
  await connection.sendNotification("textDocument/didOpen", { textDocument });

  const diagnostics = await findings();
  expect(diagnostics).toMatchObject([{ code: "constitution/SEC-001", severity: 1 }]);
  const [{ command }] = await connection.sendRequest("textDocument/codeAction", {
    textDocument,
    range: diagnostics[0].range,
    context: { diagnostics },
  });
  await connection.sendRequest("workspace/executeCommand", command);
  expect(edits).toEqual([{ range: diagnostics[0].range, newText: "https://" }]);

  workspace.write({ "CONSTITUTION.md": constitution(ban("ftp://"), ban("get", "L3")) });
  expect(await findings()).toMatchObject([{ code: "constitution/SEC-002", severity: 2 }]);
});
