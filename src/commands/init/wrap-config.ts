import fs from "node:fs";
import path from "node:path";
import { spawnSync } from "node:child_process";
import { exportsIn } from "../../models/values/modules.js";
import { Project } from "../../source/project/project.js";
import { readSource, Source } from "../../source/project/source.js";
import { writeWhole } from "../../source/project/write.js";
import { isRequire } from "../../source/syntax/imports.js";
import { is, isFunction, type Node } from "../../source/syntax/nodes.js";
import { applyEdits } from "../../source/text/edits.js";
import { decode, encode } from "../../source/text/encoding.js";
import { lineBreakOf } from "../../source/text/lines.js";
import { reasonOf } from "../../source/text/phrases.js";
import { IMPORT, REQUIRE } from "./eslint-config.js";
import { FILE_NAME } from "./trial.js";

const LOAD_SECONDS = 60;

/** Loads a config as ESLint does, and asks it about the constitution, which is linted only once the config is wrapped. */
const LOAD = `
const [file, constitution] = process.argv.slice(1);
const { ESLint } = require("node:module").createRequire(file)("eslint");
new ESLint({ overrideConfigFile: file }).calculateConfigForFile(constitution).catch((error) => {
  console.error(error.message);
  process.exit(1);
});`;

/** Wraps what an ESLint config exports in `withConstitution`. Gives the reason if it leaves the file as it was. */
export function wrapConfig(project: Project, name: string): string | undefined {
  const source = readSource(project, name);
  const text = source?.exact && source.parses ? wrappedText(source) : undefined;
  if (text === undefined) return "what it exports was not found";

  const file = project.pathOf(name);
  const before = fs.readFileSync(file);
  const wrapped = encode({ ...decode(before), text });
  writeWhole(file, wrapped);
  const args = ["--input-type=commonjs", "-e", LOAD, file, project.pathOf(FILE_NAME)];
  const { status, stderr } = spawnSync(process.execPath, args, {
    cwd: path.dirname(file),
    encoding: "utf8",
    timeout: LOAD_SECONDS * 1000,
  });
  if (status === 0) return undefined;
  // Loading can take a minute, and an edit made meanwhile is not ours to undo.
  if (!fs.readFileSync(file).equals(wrapped)) return undefined;
  writeWhole(file, before);
  return `it would not load (${/^(?:\w*Error: )(.*)/m.exec(stderr)?.[1] ?? (reasonOf(stderr) || "it took too long")})`;
}

function wrappedText(source: Source): string | undefined {
  const { text, tree } = source;
  const { whole } = source.derive(exportsIn);
  const exported = whole ?? tree.all("ExportDefaultDeclaration")[0]?.declaration;
  if (!exported || isFunction(exported)) return undefined;

  // The new line goes below the others of its kind, in their style.
  const isLoading = (node: Node): boolean =>
    is(node, "ImportDeclaration") ||
    ("directive" in node && Boolean(node.directive)) ||
    (is(node, "VariableDeclaration") && node.declarations.some(({ init }) => init && isRequire(init)));
  const last = tree.program.body.filter((node) => node.range[1] <= exported.range[0]).findLast(isLoading);
  const model = last ? source.textOf(last) : '";';
  const line = (whole ? REQUIRE : IMPORT)
    .replaceAll('"', model.includes('"') ? '"' : "'")
    .replace(/;$/, model.endsWith(";") ? ";" : "");
  const [at, end] = [last?.range[1] ?? tree.program.body[0]?.range[0] ?? 0, lineBreakOf(text)];
  return applyEdits(text, [
    { range: [at, at], text: last ? end + line : line + end + end },
    { range: exported.range, text: `withConstitution(${source.textOf(exported)})` },
  ]);
}
