import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, it } from "vitest";
import { article, constitution } from "../support/articles.js";
import { CHECKOUT, Workspace } from "../support/workspace.js";

it("the pre-commit framework installs the last commit's hook, which blocks, fixes and passes", () => {
  const rev = execFileSync("git", ["rev-parse", "HEAD"], { cwd: CHECKOUT, encoding: "utf8" }).trim();
  const workspace = new Workspace({
    ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: CHECKOUT, rev, hooks: [{ id: "constitution" }] }] }),
    "api/CONSTITUTION.md": constitution(
      article("No alerts", "level: L2", "code: alert($A)"),
      article("Tariffs", "level: L1", "pattern: oldTariff", "fix: tariff"),
      article("No var", "level: L2", "use: no-var"),
    ),
    "api/a.js": "alert(oldTariff);\nvar a;\n",
    "notes.js": "alert(1);\n",
  });
  // The hook must bring its own packages.
  fs.rmSync(workspace.path("../node_modules"), { recursive: true });
  const env = { ...process.env, PRE_COMMIT_HOME: workspace.path("../pre-commit") };
  const run = () => {
    workspace.git("add", "-A");
    return workspace.run("pre-commit", ["run"], { env, timeout: 500_000 });
  };

  const first = run();
  expect(first.error, "Install pre-commit, and put it on the PATH").toBeUndefined();
  expect(first.stdout).toMatch(/Failed[^]*api\/a\.js[^]*SEC-001[^]*SEC-003/);
  expect([first.status, workspace.read("api/a.js")]).toEqual([1, "alert(tariff);\nvar a;\n"]);

  workspace.write({ "api/a.js": "tariff();\n" });
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining("Passed") });
});
