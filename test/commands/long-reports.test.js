import { expect, it } from "vitest";
import { ban, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";

const project = (advice, blocker = "shout;\n") =>
  new Workspace({
    "CONSTITUTION.md": constitution(ban("shout"), ban("whisper", "L3")),
    "src/a.js": blocker,
    "src/b.js": "whisper; // and some more words\n".repeat(advice),
  });
const run = (workspace, ...args) => workspace.constitution(args, { maxBuffer: Infinity });

it("folds advice, and ends with what blocks and a table", () => {
  const workspace = project(40);
  const { stdout } = run(workspace);
  expect(stdout).toMatch(
    /… and 37 more of SEC-002[^]*src\/a\.js:1[^]*\nL3 SEC-002 {2}40 in 1 file.*\nL2 SEC-001 {3}1 in 1 file.*\n\n✖/,
  );
  expect(run(workspace, "--verbose").stdout.match(/^src\/b\.js/gm)).toHaveLength(40);
});

it("counts the advice that --quiet hides", () => {
  const workspace = project(2, "");
  expect(run(workspace, "--max-warnings", "2").status).toBe(0);
  expect(run(workspace, "--quiet", "--max-warnings", "1")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^2 warnings, and/),
  });
  expect(run(workspace, "--max-warnings", "few").status).toBe(2);
});

it("keeps SARIF and Markdown within GitHub's limits, with what blocks, and says what is left out", () => {
  const workspace = project(12_000).write({ "src/z.js": "shout;\n" });
  const [{ results, invocations }] = JSON.parse(run(workspace, "-f", "sarif").stdout).runs;
  expect([results.length, results.filter(({ level }) => level === "error").length]).toEqual([5000, 2]);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain("7002 findings left out");
  const { stdout } = run(workspace, "-f", "markdown");
  expect(Buffer.byteLength(stdout)).toBeLessThanOrEqual(2 ** 20);
  expect(stdout).toMatch(/Left out for length[^]*\| 12000 \|[^]*src\/z\.js/);
});

it("gives GitLab fingerprints that differ, and that outlast a line added above", () => {
  const workspace = project(2);
  const entries = () => JSON.parse(run(workspace, "-f", "gitlab").stdout);
  const before = entries();
  expect(before[0]).toMatchObject({
    check_name: "SEC-001",
    severity: "major",
    location: { path: "src/a.js", lines: { begin: 1 } },
  });
  expect(new Set(before.map(({ fingerprint }) => fingerprint)).size).toBe(3);
  workspace.write({ "src/a.js": "\nshout;\n" });
  expect(entries()[0]).toMatchObject({ fingerprint: before[0].fingerprint, location: { lines: { begin: 2 } } });
});
