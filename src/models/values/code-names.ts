import { importsIn } from "../../source/project/import-graph.js";
import { baseOf, extensionOf, hasScript } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { resolveImport } from "../../source/project/resolve.js";
import { type Source, sourceAt } from "../../source/project/source.js";
import { callOf, type Identifier, is, type Node, wrapped } from "../../source/syntax/nodes.js";
import { bindingOf, isReference } from "../../source/syntax/scope.js";
import { type Invocation, queryOf } from "./database.js";
import { argumentsOf, constantOf, valueOf } from "./evaluate.js";
import { Frame } from "./frame.js";
import { hasRole, isHttpCall } from "./roles.js";
import { type Side, sidesOf } from "./sides.js";
import { type Expression, GLOBAL, namesOf, type Value } from "./value.js";
import { type AccessPath, type CodeName, type Family, readName } from "./written-names.js";

const IN_FAMILY: Record<Family, (call: Invocation) => boolean> = {
  database: (call) => queryOf(call) !== undefined,
  http: ({ node, frame }) => !is(node, "TaggedTemplateExpression") && isHttpCall({ node, frame }),
  log: ({ node, frame }) => hasRole(valueOf(calleeOf(node), frame), "logs"),
  shell: ({ node, frame }) => hasRole(valueOf(calleeOf(node), frame), "runs shell"),
};

/** Whether an expression is what is named, or a call of it. Of a choice, every side must be, or it could not vouch for anything. */
export function isNamed(written: string, expression: Expression): boolean {
  const names = readName(written);
  const isCallOfIt = (call: Expression<Invocation["node"]>): boolean =>
    names.some((name) =>
      "family" in name ? IN_FAMILY[name.family](call) : startsWith(call, name.args) && isIt(name, calleeIn(call)),
    );
  const isIt = (name: AccessPath, callee: Expression): boolean =>
    everySide(callee, (side) => fits(name, side, callee.frame));
  // `validate(schema)` makes a validator, and `validate(schema)(body)` calls that.
  const isMadeByIt = ({ calls }: Side): boolean =>
    calls.some((call) => isCallOfIt(call) || everySide(calleeIn(call), (side) => side.calls.some(isCallOfIt)));
  return everySide(
    expression,
    (side) =>
      names.some((name) => "path" in name && name.args.length === 0 && fits(name, side, expression.frame)) ||
      isMadeByIt(side),
  );
}

export interface Use {
  node: Node;
  family?: Family;
}

/** Where a file may use what is named, under any local name and on any side of a choice. */
export function usesOfName(written: string, source: Source): Use[] {
  const uses = readName(written).flatMap((name) => usesOf(name, source));
  // `log()` may be both a function of that name and a call in that family.
  const calls = new Set(uses.flatMap(({ node, family }) => (family ? node : [])));
  return uses.filter(({ node, family }) => family !== undefined || !calls.has(callOf(node) ?? node));
}

/** The files that a name says its code lies in, and that the project does not have. */
export function missingFilesIn(written: string, project: Project): string[] {
  return readName(written).flatMap((name) => {
    const home = "path" in name ? name.home : undefined;
    const isFile =
      home !== undefined &&
      (home.startsWith(".") ||
        (hasScript(home) && project.files.names().some((each) => each.startsWith(`${home.split("/")[0] ?? ""}/`))));
    return isFile && fileNamed(home, project, "") === undefined ? home : [];
  });
}

function usesOf(name: CodeName, source: Source): Use[] {
  if ("path" in name && !mayMention(source, name)) return [];
  const [frame, { tree }] = [Frame.of(source), source];
  if ("family" in name) {
    const calls = tree.all("CallExpression", "NewExpression", "TaggedTemplateExpression");
    return calls.filter((node) => mayBeIn(name.family, { node, frame })).map((node) => ({ node, ...name }));
  }
  const isUse = (node: Node): boolean => {
    const call = callOf(node);
    if (name.args.length > 0 && !(call && startsWith({ node: call, frame }, name.args))) return false;
    // A global that goes into a choice is found where it is read.
    if (isGlobalName(name)) return fitsPackage(name, valueOf(node, frame));
    return sidesOf({ node, frame }).some(
      (side) => fitsPackage(name, side.value) || (isPutToWork(node) && fitsDeclaration(name, side, frame)),
    );
  };
  const references = tree.all("Identifier").filter(isRead);
  return [...references, ...tree.all("MemberExpression")].filter(isUse).map((node) => ({ node }));
}

/** Not a declaration or a type, though it may stand inside `as`. */
function isRead(id: Identifier): boolean {
  return isReference(id) && bindingOf(id)?.id !== id && (!id.parent.type.startsWith("TS") || wrapped(id) !== id);
}

/** Called, handed to a call, or asked for a method that is. To export or rename the project's own code is no use of it. */
function isPutToWork(node: Node): boolean {
  const outer = wrapped(node);
  const { parent } = outer;
  if (is(parent, "MemberExpression")) return parent.object === outer && isPutToWork(parent);
  return is(parent, "CallExpression", "NewExpression", "TaggedTemplateExpression");
}

function mayBeIn(family: Family, call: Invocation): boolean {
  if (IN_FAMILY[family](call)) return true;
  const { node, frame } = calleeIn(call);
  // Following a callee may read other files, so one that was told by its name alone is left at that.
  const sides = frame.values.has(node) ? sidesOf({ node, frame }) : [];
  return (
    sides.length > 1 && sides.some(({ value }) => IN_FAMILY[family]({ ...call, frame: frame.assuming(node, value) }))
  );
}

function everySide(expression: Expression, test: (side: Side) => boolean): boolean {
  const sides = sidesOf(expression);
  return sides.length > 0 && sides.every(test);
}

function calleeOf(node: Invocation["node"]): Node {
  return is(node, "TaggedTemplateExpression") ? node.tag : node.callee;
}

function calleeIn({ node, frame }: Invocation): Expression {
  return { node: calleeOf(node), frame };
}

function startsWith(call: Invocation, args: readonly unknown[]): boolean {
  const given = args.length > 0 ? argumentsOf(call) : [];
  return args.every((each, index) => constantOf(given[index]) === each);
}

function fits(name: AccessPath, side: Side, frame: Frame): boolean {
  return fitsPackage(name, side.value) || fitsDeclaration(name, side, frame);
}

function isSamePath(wanted: readonly string[], path: readonly string[]): boolean {
  return path.length === wanted.length && wanted.every((name, index) => name === "*" || name === path[index]);
}

function fitsPackage({ home, path }: AccessPath, value: Value): boolean {
  if (value.kind !== "external") return false;
  // `Pool.query` is reached through `new Pool()` or a type, but what a function returns is something else.
  const isMember = value.steps.every(
    (step, index) =>
      "name" in step || (index < value.steps.length - 1 && ("typed" in step || is(step.call.node, "NewExpression"))),
  );
  if (!isMember) return false;
  const [{ origin }, names] = [value, namesOf(value)];
  // `useEffect` is named without its package, and `fs.readFileSync` with it.
  if (home === undefined) return isSamePath(path, names) || (origin !== GLOBAL && isSamePath(path, [origin, ...names]));
  // `lodash#get` is also `lodash/get`.
  const inner = `${origin}/`.startsWith(`${home}/`) ? origin.slice(home.length).split("/").slice(1) : undefined;
  return inner !== undefined && isSamePath(path, [...inner, ...names].length > 0 ? [...inner, ...names] : ["default"]);
}

function fitsDeclaration(wanted: AccessPath, { names }: Side, { source }: Frame): boolean {
  const { home, path } = wanted;
  // The project's own `fetch` is not the global one.
  if (isGlobalName(wanted)) return false;
  return names.some(
    (name) =>
      isSamePath(path, name.path) && (home === undefined || name.file === fileNamed(home, source.project, source.name)),
  );
}

function isGlobalName({ home, path: [root = ""] }: AccessPath): boolean {
  return home === undefined && root in globalThis;
}

/** A path from the root, or what `from` would get by importing it, such as a package of the workspace. */
function fileNamed(home: string, project: Project, from: string): string | undefined {
  const imports = [
    resolveImport(project, "package.json", `./${home}`),
    ...(home.startsWith(".") ? [] : [resolveImport(project, from, home)]),
  ];
  return imports.find(({ exists }) => exists)?.name;
}

/** Whether a name is written in a file, or in one that could hand it over under another. It spares most files a parse. */
function mayMention(source: Source, wanted: AccessPath): boolean {
  const word = wanted.path.findLast((name) => name !== "*" && name !== "default") ?? "";
  if (source.text.includes(word)) return true;
  if (isGlobalName(wanted)) return false;
  const { project, name, text } = source;
  return importsIn(project, name, text).some((file) => project.deriveFrom(`${word}\0${file}`, handsOver));
}

const RE_EXPORT = /\bexport\s*[*{]/;

function handsOver(project: Project, question: string): boolean {
  const [word = "", start = ""] = question.split("\0");
  const name = word.replaceAll("$", "\\$");
  // To call something gives it no other name, and to declare it does so only as a file's whole export.
  const renaming = new RegExp(String.raw`(?<![\w$])${name}(?![\w$(])|(?:default|=) (?:async )?function ${name}\(`);
  const files = new Set([start]);
  for (const file of files) {
    const text = sourceAt(project, file)?.text ?? "";
    if (renaming.test(text)) return true;
    if (RE_EXPORT.test(text) || baseOf(file) === `index${extensionOf(file)}`)
      for (const each of importsIn(project, file, text)) files.add(each);
  }
  return false;
}
