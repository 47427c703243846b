import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { PACKAGE_FOLDER, PACKAGE_NAME } from "../src/package.js";
import { SHAPES } from "./growth.js";
import { eslint, INSTALLED, node, once, own, type Run, sideBySide } from "./measure.js";
import { benchPolicies } from "./policies.js";
import { benchServer, commitAll, copyOfServer, filesToEdit } from "./real-server.js";
import { benchRecall } from "./recall.js";
import { compare, print } from "./rows.js";
import { manyArticles, SETUPS } from "./setups.js";
import { type Files, modules, server, typescriptIn, write } from "./tree.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "3" },
    only: { type: "string", default: "server,policies,recall,check,eslint,scale,growth" },
  },
});
const rounds = Number(values.rounds);

const home = fs.mkdtempSync(path.join(os.tmpdir(), "constitution-bench-"));

const projectOf = (name: string, files: Files): string => write(path.join(home, name), [...files, ...SETUPS]);
const check = (cwd: string, file = "CONSTITUTION.md"): Run =>
  node(cwd, own("src/bin.js"), "check", "--no-cache", "--constitution", file);

function benchCheck(tree: string): void {
  const astGrep = { cwd: tree, command: [path.join(INSTALLED, ".bin/ast-grep"), "scan", "-r", "ast-grep.yml"] };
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
    regex: node(tree, path.join(INSTALLED, "eslint9/bin/eslint.js"), "-c", "regex.mjs"),
    checkPatterns: check(tree, "patterns.md"),
    checkExample: check(tree),
    patterns: eslint(tree, "patterns.mjs"),
    bare: eslint(tree, "bare.mjs"),
    example: eslint(tree, "example.mjs"),
    plain: eslint(tree, "plain.mjs"),
  };
  const results = sideBySide(runs, rounds);
  compare("check, 15 patterns, to eslint-plugin-regex", results.checkPatterns, results.regex, 1 / 10);
  compare("check, example and api, to ESLint with no rules", results.checkExample, results.bare, 1 / 3);
  compare("eslint, 15 plain regex rules, to no rules", results.plain, results.bare, 1.1);
  compare("eslint, 15 patterns, to no rules", results.patterns, results.bare, 1.1);
  compare("eslint, example and api, to no rules", results.example, results.bare, 1.25);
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
  const memory = { "15 patterns": results.large, "example and api": once(check(large)) };
  for (const [name, { seconds, megabytes }] of Object.entries(memory))
    print(`Memory on 35,000 files, ${name}`, `${seconds.toFixed(2)} s`, megabytes, " MB", 500);
}

function benchGrowth(): void {
  for (const [name, [size, make]] of Object.entries(SHAPES)) {
    const runOf = (count: number): Run => check(commitAll(write(path.join(home, `${name} ${count}`), make(count))));
    const { small, large } = sideBySide({ small: runOf(size), large: runOf(size * 10) }, rounds);
    compare(`${size * 10} ${name} to ${size} (${large.megabytes.toFixed(0)} MB)`, large, small, 11);
  }
}

try {
  fs.mkdirSync(path.join(home, "node_modules"));
  for (const name of fs.readdirSync(INSTALLED))
    fs.symlinkSync(path.join(INSTALLED, name), path.join(home, "node_modules", name), "junction");
  fs.symlinkSync(PACKAGE_FOLDER, path.join(home, "node_modules", PACKAGE_NAME), "junction");
  const given = positionals[0] && path.resolve(process.env.INIT_CWD ?? ".", positionals[0]);
  const files = given ? typescriptIn(given) : modules(3500);
  const tree = projectOf("tree", files);
  process.stdout.write(
    `${files.size} files, Node ${process.version}, ${os.availableParallelism()} cores, median of ${rounds}\n\n`,
  );
  process.stdout.write("| Work | Figures | Measured | Target | |\n| --- | --- | --- | --- | --- |\n");
  const copy = (name: string): string =>
    copyOfServer(given ?? write(path.join(home, "made"), server(250)), path.join(home, name));
  if (values.only.includes("server")) benchServer(copy("server"), rounds);
  if (values.only.includes("policies")) {
    const cwd = copy("policies");
    const { route, other } = filesToEdit(cwd);
    benchPolicies(
      cwd,
      [route, other].filter((file) => file !== undefined),
      rounds,
    );
  }
  if (values.only.includes("recall") && given) benchRecall(given);
  if (values.only.includes("check")) benchCheck(tree);
  if (values.only.includes("eslint")) benchEslint(tree);

  if (values.only.includes("scale")) benchScale();
  if (values.only.includes("growth")) benchGrowth();
} finally {
  fs.rmSync(home, { recursive: true, force: true });
}
