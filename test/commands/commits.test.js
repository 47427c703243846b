import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { ban, constitution } from "../support/articles.js";
import { BIN, Workspace } from "../support/workspace.js";

const HOOKS = {
  "a plain hook": `node "${BIN}" check --staged --fix`,
  "lint-staged": "node ../node_modules/lint-staged/bin/lint-staged.js --quiet",
};

describe.each(Object.entries(HOOKS))("git commit through %s", (_, script) => {
  function commit(text, ...flags) {
    const workspace = new Workspace({
      "CONSTITUTION.md": constitution(ban("legacy", "L1", "fix: modern"), ban("beta"), ban("gamma", "L3")),
      ".lintstagedrc.json": JSON.stringify({ "*": `node "${BIN}" check --fix` }),
      "src/a.js": "\n",
    }).commit();
    fs.mkdirSync(workspace.path(".git/hooks"), { recursive: true });
    fs.writeFileSync(workspace.path(".git/hooks/pre-commit"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    workspace.write({ "src/a.js": text });
    if (flags.length === 0) workspace.git("add", "-A");
    const { status } = workspace.git("-c", "core.hooksPath=.git/hooks", "commit", "-qm", "change", ...flags);
    return [status, workspace.git("show", "HEAD:src/a.js").stdout, workspace.git("status", "--porcelain").stdout];
  }

  it("is blocked on L2", () => expect(commit("beta;\n")).toEqual([1, "\n", "M  src/a.js\n"]));
  it("is fixed on L1", () => expect(commit("legacy;\n")).toEqual([0, "modern;\n", ""]));
  it("is fixed on L1 with -a", () => expect(commit("legacy;\n", "-a")).toEqual([0, "modern;\n", ""]));
  it("goes through on L3", () => expect(commit("gamma;\n")).toEqual([0, "gamma;\n", ""]));
});
