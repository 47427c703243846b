import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { PACKAGE_FOLDER, PACKAGE_NAME } from "../src/package.js";
import { git } from "../src/source/project/git.js";
import { type Result, type Run, sideBySide } from "./measure.js";
import { manyArticles, SETUPS } from "./setups.js";
import { type Files, modules, server, typescriptIn, write } from "./tree.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "3" }, only: { type: "string", default: "check,eslint,file,scale" } },
});
const rounds = Number(values.rounds);
const installed = path.join(PACKAGE_FOLDER, "node_modules");
const home = fs.mkdtempSync(path.join(os.tmpdir(), "constitution-bench-"));

const projectOf = (name: string, files: Files): string => write(path.join(home, name), [...files, ...SETUPS]);
const node = (cwd: string, ...args: string[]): Run => ({ cwd, command: ["node", ...args] });
const own = (name: string): string => path.join(PACKAGE_FOLDER, "dist", name);
const check = (cwd: string, file = "CONSTITUTION.md"): Run =>
  node(cwd, own("src/bin.js"), "check", "--constitution", file);
const eslint = (cwd: string, config: string, target = ".", major = "eslint"): Run =>
  node(cwd, path.join(installed, major, "bin/eslint.js"), "-c", config, target);

function print(work: string, figures: string, measured: number, unit: string, most: number): void {
  const verdict = measured <= most ? "met" : "MISSED";
  process.stdout.write(
    `| ${work} | ${figures} | ${measured.toFixed(2)}${unit} | ${most.toFixed(2)}${unit} | ${verdict} |\n`,
  );
}

function compare(work: string, ours: Result, theirs: Result, most: number): void {
  print(work, `${ours.seconds.toFixed(2)} s, ${theirs.seconds.toFixed(2)} s`, ours.seconds / theirs.seconds, "×", most);
}

function benchCheck(tree: string): void {
  const astGrep = { cwd: tree, command: [path.join(installed, ".bin/ast-grep"), "scan", "-r", "ast-grep.yml"] };
  const plain = node(tree, own("bench/plain-scan.js"));
  const results = sideBySide(
    { plain, patterns: check(tree, "patterns.md"), astGrep, code: check(tree, "code.md") },
    rounds,
  );
  const findings = /(\d+) findings/.exec(results.patterns.output.slice(-500))?.[1] ?? "0";
  compare(`check, 15 patterns (${findings} findings), to a plain scan`, results.patterns, results.plain, 3);
  compare("check, 5 code articles, to ast-grep", results.code, results.astGrep, 2);
}

function benchEslint(tree: string): void {
  const runs = {
    // eslint-plugin-regex is written for ESLint 9.
    regex: eslint(tree, "regex.mjs", ".", "eslint9"),
    checkPatterns: check(tree, "patterns.md"),
    checkExample: check(tree),
    patterns: eslint(tree, "patterns.mjs"),
    bare: eslint(tree, "bare.mjs"),
    example: eslint(tree, "example.mjs"),
  };
  const results = sideBySide(runs, rounds);
  compare("check, 15 patterns, to eslint-plugin-regex", results.checkPatterns, results.regex, 1 / 10);
  compare("check, example and api, to ESLint with no rules", results.checkExample, results.bare, 1 / 3);
  compare("eslint, 15 patterns, to no rules", results.patterns, results.bare, 1.1);
  compare("eslint, example and api, to no rules", results.example, results.bare, 1.25);
}

function benchOneFile(): void {
  const [cwd, file] = [projectOf("server", server(250)), "src/routes/r7.ts"];
  const author = ["-c", "user.name=bench", "-c", "user.email=bench@example.com"];
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
    [...author, "commit", "-qm", "Start"],
  ])
    git(cwd, args);
  fs.appendFileSync(path.join(cwd, file), 'router.put("/:id", create);\n');
  git(cwd, ["add", file]);
  const hook = {
    ...node(cwd, own("src/bin.js"), "hook"),
    input: JSON.stringify({ cwd, tool_input: { file_path: path.join(cwd, file) } }),
  };
  const staged = node(cwd, own("src/bin.js"), "check", "--staged");
  const results = sideBySide({ bare: eslint(cwd, "bare.mjs", file), staged, hook }, rounds);
  compare("check --staged, one of 1,000 files, to ESLint with no rules", results.staged, results.bare, 0.5);
  compare("hook, the same", results.hook, results.bare, 0.5);
  const live = (config: string): Run => node(cwd, own("bench/live-lint.js"), config, file);
  const { bare, ours } = sideBySide({ bare: live("bare.mjs"), ours: live("example.mjs") }, 1);
  const [withRules, without] = [Number(ours.output), Number(bare.output)];
  print(
    "A keystroke in a route file, added",
    `${withRules.toFixed(1)} ms, ${without.toFixed(1)} ms`,
    withRules - without,
    " ms",
    10,
  );
}

function benchScale(): void {
  const [small, large] = [projectOf("small", modules(3500)), projectOf("large", modules(35_000))];
  write(small, [
    ["15.md", manyArticles(15)],
    ["150.md", manyArticles(150)],
  ]);
  const files = { small: check(small, "patterns.md"), large: check(large, "patterns.md") };
  const articles = { few: check(small, "15.md"), many: check(small, "150.md") };
  const routes = { narrow: check(projectOf("narrow", server(100))), wide: check(projectOf("wide", server(1000))) };
  const results = sideBySide({ ...files, ...articles, ...routes }, rounds);
  compare("35,000 files to 3,500", results.large, results.small, 11);
  compare("150 articles to 15", results.many, results.few, 11);
  compare("3,000 routes to 300", results.wide, results.narrow, 11);
  print("Memory on 35,000 files", "15 patterns", results.large.megabytes, " MB", 500);
  print("Memory on 35,000 files", "example and api", sideBySide({ all: check(large) }, 1).all.megabytes, " MB", 500);
}

try {
  fs.mkdirSync(path.join(home, "node_modules"));
  for (const name of fs.readdirSync(installed))
    fs.symlinkSync(path.join(installed, name), path.join(home, "node_modules", name), "junction");
  fs.symlinkSync(PACKAGE_FOLDER, path.join(home, "node_modules", PACKAGE_NAME), "junction");
  const files = positionals[0]
    ? typescriptIn(path.resolve(process.env.INIT_CWD ?? ".", positionals[0]))
    : modules(3500);
  const tree = projectOf("tree", files);
  process.stdout.write(
    `${files.size} files, Node ${process.version}, ${os.availableParallelism()} cores, median of ${rounds}\n\n`,
  );
  process.stdout.write("| Work | Figures | Measured | Target | |\n| --- | --- | --- | --- | --- |\n");
  if (values.only.includes("check")) benchCheck(tree);
  if (values.only.includes("eslint")) benchEslint(tree);
  if (values.only.includes("file")) benchOneFile();
  if (values.only.includes("scale")) benchScale();
} finally {
  fs.rmSync(home, { recursive: true, force: true });
}
