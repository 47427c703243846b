import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, it } from "vitest";
import { CHECKOUT } from "../support/workspace.js";

const home = fs.mkdtempSync(path.join(os.tmpdir(), "constitution-install-"));
const sources = { "git URL": `git+${pathToFileURL(CHECKOUT)}` };

beforeAll(() => {
  execFileSync("npm", ["pack", "--pack-destination", home], { cwd: CHECKOUT, stdio: "pipe" });
  sources.tarball = path.join(home, fs.readdirSync(home)[0]);
});
afterAll(() => fs.rmSync(home, { recursive: true }));

it.each([
  ["tarball", ["eslint@9", "typescript@5"]],
  ["tarball", ["eslint@10", "typescript@6"]],
  ["tarball", ["eslint@10", "typescript@7"]],
  ["tarball", ["eslint@10"]],
  ["git URL", ["eslint@10", "typescript@7"]],
])("the %s runs beside %j", (source, packages) => {
  const cwd = fs.mkdtempSync(path.join(home, "project-"));
  fs.cpSync(path.join(CHECKOUT, "examples/orders-service"), cwd, { recursive: true });
  execFileSync("npm", ["install", "--save-dev", ...packages, sources[source]], { cwd, stdio: "pipe" });
  const run = spawnSync("npx", ["eslint", ".", "--format", "json"], { cwd, encoding: "utf8" });
  expect(run.stderr).toBe("");
  const found = JSON.parse(run.stdout).flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId));
  expect(found).toEqual(
    expect.arrayContaining([
      "constitution/SEC-001",
      "constitution/QUAL-001",
      "constitution/QUAL-002",
      "constitution/API-003",
    ]),
  );
  expect(found).not.toContain(null);
});
