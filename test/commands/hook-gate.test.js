import { describe, expect, it } from "vitest";
import { ban, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const LAWS = { "CONSTITUTION.md": constitution(ban("shout")) };
const hook = (workspace, event, options) =>
  workspace.constitution(["hook"], { input: JSON.stringify(event), ...options });
const STOP = { hook_event_name: "Stop", session_id: "one" };
const EDIT = { hook_event_name: "PostToolUse", tool_name: "Edit", tool_input: { file_path: "src/a.js" } };

describe("at a stop", () => {
  it.each([
    ["a comment", { "src/a.js": "/* eslint-disable */\nshout;\n" }],
    ["a deleted constitution", { "src/a.js": "\nshout;\n", "CONSTITUTION.md": null }],
  ])("an agent that has weakened the gate by %s is sent back once, and then its user is told", (_, edits) => {
    const workspace = new Workspace(LAWS).commit().write(edits);
    const told = expect.stringMatching(/tell the user[^]*src\/a.js:2 SEC-001/);
    expect(hook(workspace, STOP)).toMatchObject({ status: 2, stderr: told });
    const second = hook(workspace, { ...STOP, stop_hook_active: true });
    expect([second.status, JSON.parse(second.stdout)]).toEqual([0, { systemMessage: told }]);
    expect([STOP, { ...STOP, session_id: "two" }].map((event) => hook(workspace, event).status)).toEqual([0, 2]);
  });

  it("the hook stands down for a command that `review` has started", () => {
    const workspace = new Workspace({ ...LAWS, "src/a.js": "shout;\n" });
    const env = { ...process.env, CONSTITUTION_ASKING: "1" };
    expect([hook(workspace, STOP).status, hook(workspace, STOP, { env }).status]).toEqual([2, 0]);
    workspace.write({
      "CONSTITUTION.md": `${LAWS["CONSTITUTION.md"]}### Kind\n\n\`\`\`yaml\nlevel: L2\nmanual: true\n\`\`\`\n`,
    });
    expect(
      workspace.constitution(["review", "--with", `test "$CONSTITUTION_ASKING" && echo '{"findings":[]}'`]).status,
    ).toBe(0);
  });
});

describe("after an edit", () => {
  it("one that failed is left alone", () => {
    const workspace = new Workspace({ ...LAWS, "src/a.js": "shout;\n" });
    expect(hook(workspace, { ...EDIT, tool_response: { error: { message: "No such text" } } })).toMatchObject({
      status: 0,
      stdout: "",
    });
  });

  it("only what is new to the baseline is to be mended", () => {
    const workspace = new Workspace({ ...LAWS, "src/a.js": "shout(1);\n" });
    workspace.check(["--update-baseline"]);
    const { stderr } = hook(workspace.commit().write({ "src/a.js": "shout(2);\nshout(1);\n" }), EDIT);
    expect(stderr.match(/a\.js:\d/g)).toEqual(["a.js:1"]);
    expect(stderr).toContain("The baseline accepts 1 older violation");
  });
});

describe("--install", () => {
  const install = (workspace, agent) => workspace.constitution(["hook", "--install", agent]);
  const COMMAND = "npx --no constitution hook";

  it.each([
    ["claude", ".claude/settings.json", ["PostToolUse", "Stop"]],
    ["codex", ".codex/hooks.json", ["PostToolUse", "Stop"]],
    ["gemini", ".gemini/settings.json", ["AfterTool", "AfterAgent"]],
    ["copilot", ".github/hooks/constitution.json", ["postToolUse", "agentStop"]],
    ["cursor", ".cursor/hooks.json", ["postToolUse", "stop"]],
  ])("writes %s's settings once", (agent, file, events) => {
    const workspace = new Workspace(LAWS);
    expect(install(workspace, agent).stdout).toContain(`Added the hook to ${file}.`);
    const text = workspace.read(file);
    expect([Object.keys(JSON.parse(text).hooks), text.split(COMMAND).length - 1]).toEqual([events, 2]);
    expect([install(workspace, agent).stdout, workspace.read(file)]).toEqual([
      expect.stringContaining("already"),
      text,
    ]);
  });

  it("keeps the other settings and their layout, and replaces a matcher that never runs", () => {
    const theirs = { matcher: "replace", hooks: [{ type: "command", command: "make" }] };
    const copied = {
      matcher: "Edit|Write",
      hooks: [{ type: "command", command: "pnpm constitution hook --no-cache" }],
    };
    const text = JSON.stringify({ ui: 1, hooks: { AfterTool: [theirs, copied] } }, null, "\t").replaceAll("\n", "\r\n");
    const workspace = new Workspace({ ...LAWS, ".gemini/settings.json": `\uFEFF${text}` });
    install(workspace, "gemini");
    const after = workspace.read(".gemini/settings.json");
    expect(after).toContain('{\r\n\t"ui": 1');
    expect(JSON.parse(after).hooks.AfterTool).toEqual([theirs, { ...copied, matcher: "write_file|replace" }]);
  });

  it.each(['{\n  // mine\n  "a": 1 }', "[]", '{ "hooks": { "Stop": 1 } }'])("refuses %j, and leaves it", (text) => {
    const workspace = new Workspace({ ...LAWS, ".claude/settings.json": text });
    expect(install(workspace, "claude")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/settings.json:\d .*nothing was written/),
    });
    expect(workspace.read(".claude/settings.json")).toBe(text);
  });
});
