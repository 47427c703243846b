import fs from "node:fs";
import path from "node:path";
import { git } from "../src/source/project/git.js";
import { productScripts } from "../src/source/project/import-graph.js";
import { Project } from "../src/source/project/project.js";
import { groupBy } from "../src/source/text/groups.js";
import { eslint, median, node, once, own, type Run, sideBySide } from "./measure.js";
import { compare, print } from "./rows.js";
import { write } from "./tree.js";

const OURS = `import { withConstitution } from "eslint-plugin-constitution";\n`;
const BASE = `import parser from "@typescript-eslint/parser";\nconst base = [{ files: ["**/*.{js,jsx,ts,tsx}"], languageOptions: { parser } }];\n`;

const SETUP = new Map([
  ["CONSTITUTION.md", "---\nextends: [api, security]\n---\n"],
  ["bare.mjs", `${BASE}export default base;`],
  ["alone.mjs", `${OURS}export default withConstitution([]);`],
  ["beside.mjs", `${OURS}${BASE}export default withConstitution(base);`],
]);

/** A committed copy of a project, which is only read, with the `api` and `security` packs. */
export function copyOfServer(folder: string, copy: string): string {
  const isWanted = (file: string): boolean =>
    !/^(?:\.git|node_modules|eslint\.config\.\w+|constitution\.md)$/i.test(path.basename(file));
  fs.cpSync(folder, copy, { recursive: true, filter: isWanted, verbatimSymlinks: true });
  return commitAll(write(copy, SETUP));
}

/** The route files with the most routes and with the median count, and the median component or else a script with none. */
export function filesToEdit(cwd: string): Record<"route" | "usual" | "other", string | undefined> {
  const { output } = once(node(cwd, own("src/bin.js"), "routes", "--format", "json"));
  const byFile = groupBy((JSON.parse(output) as { routes: { file: string }[] }).routes, ({ file }) => file);
  const scripts = productScripts(Project.snapshot(cwd)).filter((name) => !byFile.has(name));
  const components = scripts.filter((name) => /components\/.*sx$/.test(name));
  const others = components.length > 0 ? components : scripts;
  const routed = [...byFile].sort((a, b) => b[1].length - a[1].length).map(([file]) => file);
  return { route: routed[0], usual: routed[routed.length >> 1], other: others[others.length >> 1] };
}

export function benchServer(cwd: string, rounds: number): void {
  const check = (...args: string[]): Run => node(cwd, own("src/bin.js"), "check", ...args);
  const lint = (config: string, target: string): Run => eslint(cwd, config, target, "--no-inline-config");
  const forget = (): void => fs.rmSync(path.join(cwd, ".git/constitution-cache"), { recursive: true, force: true });

  const { route, usual, other } = filesToEdit(cwd);
  const edit = (): void => fs.appendFileSync(path.join(cwd, other ?? "other.js"), `void ${Date.now()};\n`);
  const whole = sideBySide(
    {
      parse: node(cwd, own("bench/parse-all.js")),
      cold: { ...check(), before: forget },
      warm: check(),
      edited: { ...check(), before: edit },
    },
    rounds,
  );
  compare("check, first run, to parsing every script", whole.cold, whole.parse, 3);
  compare("check again, to the same", whole.warm, whole.parse, 0.5);
  compare("check after an edit to one component, to the same", whole.edited, whole.parse, 1);
  print("Memory of the first run", "", whole.cold.megabytes, " MB", 500);

  for (const [file, most] of [
    [route, 1.5],
    [other, 0.5],
  ] as const) {
    if (file === undefined) continue;
    const before = (): void => {
      fs.appendFileSync(path.join(cwd, file), `void ${Date.now()};\n`);
      git(cwd, ["add", "--", file]);
    };
    const hook = {
      ...node(cwd, own("src/bin.js"), "hook"),
      input: JSON.stringify({ cwd, tool_input: { file_path: file } }),
    };
    const runs = {
      bare: lint("bare.mjs", file),
      check: { ...check(file), before },
      staged: { ...check("--staged"), before },
      hook: { ...hook, before },
      stop: { ...hook, input: JSON.stringify({ cwd, hook_event_name: "Stop" }), before },
    };
    const results = sideBySide(runs, rounds);
    compare(`check of an edited ${file}, to ESLint with no rules`, results.check, results.bare, most);
    compare("check --staged, the same", results.staged, results.bare, most);
    compare("hook, the same", results.hook, results.bare, most);
    compare("hook at a stop, the same", results.stop, results.bare, most);
    commitAll(cwd);
  }
  for (const file of [other, usual, route]) if (file !== undefined) benchKeystroke(cwd, file, rounds);

  const linted = sideBySide(
    { bare: lint("bare.mjs", "."), alone: lint("alone.mjs", "."), beside: lint("beside.mjs", ".") },
    rounds,
  );
  compare("eslint . with the packs alone, to no rules", linted.alone, linted.bare, 1.3);
  compare("The same beside typescript-eslint's parser", linted.beside, linted.bare, 1.3);
}

function benchKeystroke(cwd: string, file: string, rounds: number): void {
  const typing = (config: string): number => Number(once(node(cwd, own("bench/live-lint.js"), config, file)).output);
  const pairs = Array.from({ length: rounds }, () => ({ ours: typing("beside.mjs"), bare: typing("bare.mjs") }));
  const [ours, bare] = [median(pairs.map((pair) => pair.ours)), median(pairs.map((pair) => pair.bare))];
  print(`A keystroke in ${file}, added`, `${ours.toFixed(1)} ms, ${bare.toFixed(1)} ms`, ours - bare, " ms", 10);
}

export function commitAll(cwd: string): string {
  const author = ["-c", "user.name=bench", "-c", "user.email=bench@example.com"];
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
    [...author, "commit", "-qnm", "Edit"],
  ])
    git(cwd, args);
  return cwd;
}
