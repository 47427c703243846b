import { expect, it } from "vitest";
import { ban, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const RULES = constitution(
  ban("legacy", "L1", "fix: modern"),
  `${ban("beta")}It drops messages.\n\n`,
  ban("gamma", "L3"),
);

function hook(text, input = (file) => ({ tool_name: "Edit", tool_input: { file_path: file } })) {
  const workspace = new Workspace({ "CONSTITUTION.md": RULES, "src/a.js": text });
  const event = { hook_event_name: "PostToolUse", cwd: workspace.home, ...input(workspace.path("src/a.js")) };
  return {
    ...workspace.constitution(["hook"], { cwd: "..", input: JSON.stringify(event) }),
    text: workspace.read("src/a.js"),
  };
}

it("fixes L1, and hands back what blocks with its rationale", () => {
  expect(hook("legacy;\nbeta;")).toMatchObject({
    status: 2,
    text: "modern;\nbeta;",
    stderr: expect.stringMatching(/SEC-002[^]*src\/a\.js:2:1[^]*It drops messages[^]*read it again/),
  });
});

it("tells of fixes and advice without blocking", () => {
  const { status, stdout } = hook("legacy; gamma;");
  expect([status, JSON.parse(stdout).hookSpecificOutput]).toEqual([
    0,
    { hookEventName: "PostToolUse", additionalContext: expect.stringMatching(/SEC-001[^]*SEC-003/) },
  ]);
});

it.each([
  ["a shell command", () => ({ tool_name: "Bash", tool_input: { command: "ls" } })],
  ["a read", (file) => ({ tool_name: "Read", tool_input: { file_path: file } })],
  ["a file that is gone", (file) => ({ tool_name: "Write", tool_input: { file_path: `${file}x` } })],
])("passes over %s", (_, input) =>
  expect(hook("legacy; beta;", input)).toMatchObject({ status: 0, stdout: "", stderr: "", text: "legacy; beta;" }),
);

it("refuses input that is no event", () => {
  expect(new Workspace().constitution(["hook"], { input: "{" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a JSON event"),
  });
});
