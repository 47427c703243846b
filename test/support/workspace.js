import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export const CHECKOUT = path.resolve(import.meta.dirname, "../..");
export const BIN = path.join(CHECKOUT, "dist/src/bin.js");
export const MAJORS = [9, 10];

export const configWith = (configs = "[]", imports = "", options = "{}") =>
  `${imports}\nimport { withConstitution } from "eslint-plugin-constitution";\nexport default withConstitution(${configs}, ${options});\n`;

/** A scratch repository with the built package and one major of ESLint installed above it. */
export class Workspace {
  constructor(files = {}, { major = 10, git = true } = {}) {
    this.home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "constitution-test-")));
    onTestFinished(() => fs.rmSync(this.home, { recursive: true, force: true }));
    const installed = path.join(CHECKOUT, "node_modules");
    const links = {
      ...Object.fromEntries(fs.readdirSync(installed).map((name) => [name, path.join(installed, name)])),
      eslint: path.join(installed, major === 9 ? "eslint9" : "eslint"),
      "eslint-plugin-constitution": CHECKOUT,
    };
    fs.mkdirSync(path.join(this.home, "node_modules"));
    for (const [name, target] of Object.entries(links))
      fs.symlinkSync(target, path.join(this.home, "node_modules", name));
    this.root = path.join(this.home, "project");
    this.write({ "eslint.config.mjs": configWith(), ...files });
    if (git) this.git("init", "-q", "-b", "main");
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

  /** Runs the `constitution` command. */
  constitution(args, options) {
    return this.run(process.execPath, [BIN, ...args], options);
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
