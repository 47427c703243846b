import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { inject, onTestFinished } from "vitest";
import { runCommand } from "./command.js";
import { CHECKOUT, linkModules } from "./installed.js";

export { CHECKOUT, MAJORS } from "./installed.js";
export const BIN = path.join(CHECKOUT, "dist/src/bin.js");

export const configWith = (configs = "[]", imports = "", options = "{}") =>
  `${imports}\nimport { withConstitution } from "eslint-plugin-constitution";\nexport default withConstitution(${configs}, ${options});\n`;

/** A scratch repository with the built package and one major of ESLint installed above it. A test may change only `ownModules`. */
export class Workspace {
  constructor(files = {}, { major = 10, git = true, ownModules = false } = {}) {
    this.home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "constitution-test-")));
    onTestFinished(() => fs.rmSync(this.home, { recursive: true, force: true }));
    const modules = path.join(this.home, "node_modules");
    if (ownModules) linkModules(modules, major);
    else fs.symlinkSync(path.join(inject("shared"), String(major)), modules);
    this.root = path.join(this.home, "project");
    this.write({ "eslint.config.mjs": configWith(), ...files });
    if (git) fs.cpSync(path.join(inject("shared"), ".git"), this.path(".git"), { recursive: true });
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      if (content === null) fs.rmSync(this.path(name), { force: true });
      else fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name, encoding = "utf8") {
    return fs.readFileSync(this.path(name), encoding);
  }

  run(command, args, { cwd = "", ...options } = {}) {
    return spawnSync(command, args, { cwd: this.path(cwd), encoding: "utf8", timeout: 50_000, ...options });
  }

  git(...args) {
    return this.run("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args]);
  }

  commit() {
    this.git("add", "-A");
    this.git("commit", "-qm", "state");
    return this;
  }

  /** Runs the `eslint` command. */
  eslint(args, options) {
    const bin = path.join(this.home, "node_modules/eslint/bin/eslint.js");
    const run = this.run(process.execPath, [bin, "-f", "json", ...args], options);
    return { ...run, places: run.stdout ? this.placesIn(JSON.parse(run.stdout)) : [] };
  }

  /** Runs the `constitution` command. Any option but `cwd`, such as `input` or `env`, gives it a process of its own. */
  constitution(args, { cwd = "", ...options } = {}) {
    if (Object.keys(options).length === 0) return runCommand(args, this.path(cwd));
    return this.run(process.execPath, [BIN, ...args], { cwd, ...options });
  }

  /** Runs a command that reports as JSON. `places` are as ESLint's. */
  check(args = [], options = {}, command = "check") {
    const run = this.constitution([command, "--format", "json", ...args], options);
    const report = run.stdout ? JSON.parse(run.stdout) : { findings: [] };
    const places = report.findings.map(
      ({ file, line, id, blocking }) => `${file}:${line} ${id}${blocking ? "" : " warn"}`,
    );
    return { ...run, report, places: places.sort() };
  }

  /** Lints in this process with a new `ESLint`, as an editor does. */
  async lint({ patterns = ["."], text, ...options } = {}) {
    const { ESLint } = createRequire(this.path("index.js"))("eslint");
    const eslint = new ESLint({ cwd: this.root, ...options });
    const results = await (text === undefined
      ? eslint.lintFiles(patterns)
      : eslint.lintText(text, { filePath: patterns[0] }));
    await ESLint.outputFixes(results);
    return { places: this.placesIn(results), messages: results.flatMap((result) => result.messages) };
  }

  async places(options) {
    return (await this.lint(options)).places;
  }

  /** Findings as "file:line ID", with " warn" after a warning. */
  placesIn(results) {
    const places = results.flatMap(({ filePath, messages }) =>
      messages.map(({ line, ruleId, severity, message }) => {
        const id = ruleId?.replace("constitution/", "") ?? message;
        return `${path.relative(this.root, filePath)}:${line} ${id}${severity === 1 ? " warn" : ""}`;
      }),
    );
    return places.sort();
  }
}
