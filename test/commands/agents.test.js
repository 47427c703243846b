import { describe, expect, it } from "vitest";
import { ban, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const LAWS = { "CONSTITUTION.md": constitution(ban("shout")) };
const hook = (workspace, event) => workspace.constitution(["hook"], { input: JSON.stringify(event) });
const PATCH =
  "*** Begin Patch\n*** Update File: src/calm.js\n*** Update File: src/old.js\n*** Move to: src/a.js\n*** End Patch";
const FOUND = expect.stringContaining("src/a.js:1:1");

/** What reaches the model: standard error on exit 2, or a field of the JSON. */
const heard = ({ status, stdout, stderr }, field) =>
  field ? status === 0 && JSON.parse(stdout)[field] : status === 2 && stderr;
const after = (tool_name, tool_input, more) => ({ hook_event_name: "PostToolUse", tool_name, tool_input, ...more });

describe("after an edit", () => {
  const project = () => new Workspace({ ...LAWS, "src/a.js": "shout;\n", "src/calm.js": "calm;\n" });

  it.each([
    ["Codex", after("apply_patch", { command: PATCH })],
    ["Gemini CLI", after("replace", { file_path: "src/a.js" }, { hook_event_name: "AfterTool" })],
    [
      "VS Code",
      after("multi_replace_string_in_file", { replacements: [{ filePath: "src/calm.js" }, { filePath: "src/a.js" }] }),
    ],
    [
      "Cursor",
      after("Write", { file_path: "src/a.js" }, { hook_event_name: "postToolUse", cursor_version: "3" }),
      "additional_context",
    ],
    ["Cursor's afterFileEdit", { hook_event_name: "afterFileEdit", file_path: "src/a.js" }],
    ["Copilot", { toolName: "edit", toolArgs: '{ "path": "src/a.js" }' }, "additionalContext"],
    ["Copilot's patch", { toolName: "apply_patch", toolArgs: PATCH }, "additionalContext"],
  ])("tells %s", (_, event, field) => expect(heard(hook(project(), event), field)).toEqual(FOUND));

  it.each([
    after("read_file", { filePath: "src/a.js" }),
    after("TodoWrite", { todos: [] }),
    after("mcp__tracker__edit_issue", { id: 1 }),
    after("apply_patch", { command: "*** Begin Patch\n*** Delete File: src/b.js\n*** End Patch" }),
  ])("passes over $tool_name", (event) =>
    expect(hook(project(), event)).toMatchObject({ status: 0, stdout: "", stderr: "" }),
  );

  it("refuses an edit that it cannot read", () =>
    expect(heard(hook(project(), after("edit_file", { where: "src/a.js" })))).toContain("was not checked"));

  it("holds a workspace package to the root's articles too", () => {
    const workspace = new Workspace({
      "CONSTITUTION.md": constitution(ban("shout")).replace("src/", "**/src/"),
      "package.json": '{ "workspaces": ["p"] }',
      "p/package.json": '{ "name": "p" }',
      "p/CONSTITUTION.md": "# None",
      "p/src/a.js": "shout;\n",
    });
    expect(heard(hook(workspace, after("Write", { file_path: "p/src/a.js" })))).toEqual(FOUND);
  });
});

describe("at a stop", () => {
  const project = () => new Workspace({ ...LAWS, "src/old.js": "shout;\n" }).commit().write({ "src/a.js": "shout;\n" });

  it.each([
    [{ hook_event_name: "Stop" }, { stop_hook_active: true }],
    [{ hook_event_name: "AfterAgent" }, { stop_hook_active: true }],
    [{ hook_event_name: "stop", status: "completed", loop_count: 0 }, { loop_count: 1 }, "followup_message"],
    [{ stopReason: "end_turn" }, { stop_hook_active: true }, "reason"],
  ])("sends the agent of %j back once, for what has changed", (event, again, field) => {
    const workspace = project();
    const said = heard(hook(workspace, event), field);
    expect([said, said.includes("old.js")]).toEqual([FOUND, false]);
    expect(hook(workspace, { ...event, ...again })).toMatchObject({
      status: 0,
      stdout: field ? "" : expect.stringContaining('{"systemMessage"'),
      stderr: FOUND,
    });
  });

  it("is silent when nothing has changed", () =>
    expect(hook(project().commit(), { hook_event_name: "Stop" })).toMatchObject({ status: 0, stdout: "", stderr: "" }));
});
