import { hasScript } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { resolveImport } from "../../source/project/resolve.js";
import type { Source } from "../../source/project/source.js";
import { callOf, type Identifier, is, nameOf, type Node, unwrap, wrapped } from "../../source/syntax/nodes.js";
import { bindingOf, isReference } from "../../source/syntax/scope.js";
import { shellTextOf, sqlTextOf } from "./command-texts.js";
import { type Invocation, queryOf } from "./database.js";
import { argumentsOf, evaluate, valueOf } from "./evaluate.js";
import { Frame } from "./frame.js";
import { mayMention } from "./mentions.js";
import { hasRole, isHttpCall } from "./roles.js";
import { type Side, sidesOf } from "./sides.js";
import { type Expression, GLOBAL, namesOf, type Value } from "./value.js";
import { type AccessPath, type CodeName, type Family, isGlobalName, readName, wordOf } from "./written-names.js";

const IN_FAMILY: Record<Family, (call: Invocation) => boolean> = {
  database: (call) => queryOf(call) !== undefined,
  http: ({ node, frame }) => !is(node, "TaggedTemplateExpression") && isHttpCall({ node, frame }),
  log: ({ node, frame }) => hasRole(valueOf(calleeOf(node), frame), "logs"),
  shell: (call) => shellTextOf(call).length > 0,
  sql: (call) => sqlTextOf(call).length > 0,
  // These are values, which only a flow can start or end in.
  request: () => false,
  response: () => false,
};

/** What `may` be named has it on one side of a choice, has arguments that are not known, or is unread and called the same. */
export type Certainty = "must" | "may";

/** Whether an expression is what is named, or a call of it. Of a choice, every side must be, or it could not vouch for anything. */
export function isNamed(written: string, expression: Expression, certainty: Certainty = "must"): boolean {
  return onSides(expression, certainty, (side) => isSideNamed(written, side, expression, certainty));
}

/** The same for one side of an expression. `validate(schema)` makes a validator, and `validate(schema)(body)` calls that. */
export function isSideNamed(written: string, side: Side, of: Expression, certainty: Certainty = "must"): boolean {
  const isIt = (name: CodeName): boolean => "path" in name && name.args.length === 0 && fits(name, side, of, certainty);
  return readName(written).some(isIt) || side.calls.some((call) => isCallOf(written, call, certainty));
}

/** Whether a call's own callee is what is named, or was made by a call of it. */
export function isCallOf(written: string, call: Invocation, certainty: Certainty = "must"): boolean {
  const names = readName(written);
  const isDirect = (each: Invocation): boolean => names.some((name) => isCallOfName(name, each, certainty));
  const mayBeMade = names.some((name) => "path" in name);
  return isDirect(call) || (mayBeMade && onSides(calleeIn(call), certainty, ({ calls }) => calls.some(isDirect)));
}

export function isCallOfName(name: CodeName, call: Invocation, certainty: Certainty = "must"): boolean {
  if ("family" in name) return IN_FAMILY[name.family](call);
  const callee = calleeIn(call);
  return (
    onSides(callee, certainty, (side) => fits(name, side, callee, certainty)) && startsWith(call, name.args, certainty)
  );
}

/** Whether a call may put what is named to work: it calls that or one of its members, or is handed it. */
export function usesName(written: string, call: Invocation): boolean {
  return readName(written).some((name) => {
    if ("family" in name) return mayBeIn(name.family, call);
    const holds = (expression: Expression): boolean =>
      sidesOf(expression).some((side) => fits({ ...name, hasMore: true }, side, expression, "must"));
    const given = is(call.node, "TaggedTemplateExpression") || name.args.length > 0 ? [] : call.node.arguments;
    return (
      (holds(calleeIn(call)) && startsWith(call, name.args)) ||
      given.some((node) => is(unwrap(node), "Identifier", "MemberExpression") && holds({ node, frame: call.frame }))
    );
  });
}

interface Use {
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

function onSides(expression: Expression, certainty: Certainty, test: (side: Side) => boolean): boolean {
  const sides = sidesOf(expression);
  return certainty === "may" ? sides.some(test) : sides.length > 0 && sides.every(test);
}

function calleeOf(node: Invocation["node"]): Node {
  return is(node, "TaggedTemplateExpression") ? node.tag : node.callee;
}

function calleeIn({ node, frame }: Invocation): Expression {
  return { node: calleeOf(node), frame };
}

function startsWith(call: Invocation, args: readonly unknown[], certainty: Certainty = "must"): boolean {
  const given = args.length > 0 ? argumentsOf(call).map(evaluate) : [];
  return args.every((each, index) => {
    const value = given[index];
    return value?.kind === "constant" ? value.value === each : value !== undefined && certainty === "may";
  });
}

/** With `hasMore`, any member of what is named fits too. */
type Wanted = AccessPath & { hasMore?: true };

function fits(name: Wanted, side: Side, { node, frame }: Expression, certainty: Certainty): boolean {
  const isNamesake = certainty === "may" && side.value.kind === "unknown" && nameOf(node) === wordOf(name);
  return isNamesake || fitsPackage(name, side.value) || fitsDeclaration(name, side, frame);
}

function isSamePath({ path: wanted, hasMore }: Wanted, path: readonly string[]): boolean {
  return (
    (hasMore ? path.length >= wanted.length : path.length === wanted.length) &&
    wanted.every((name, index) => name === "*" || name === path[index])
  );
}

function fitsPackage(wanted: Wanted, value: Value): boolean {
  if (value.kind !== "external") return false;
  // `Pool.query` is reached through `new Pool()` or a type, but what a function returns is something else.
  const isMember = value.steps.every(
    (step, index) =>
      "name" in step || (index < value.steps.length - 1 && ("typed" in step || is(step.call.node, "NewExpression"))),
  );
  if (!isMember) return false;
  const [{ home }, { origin }, names] = [wanted, value, namesOf(value)];
  // `useEffect` is named without its package, and `fs.readFileSync` with it.
  if (home === undefined)
    return isSamePath(wanted, names) || (origin !== GLOBAL && isSamePath(wanted, [origin, ...names]));
  // `lodash#get` is also `lodash/get`.
  const inner = `${origin}/`.startsWith(`${home}/`) ? origin.slice(home.length).split("/").slice(1) : undefined;
  return (
    inner !== undefined && isSamePath(wanted, [...inner, ...names].length > 0 ? [...inner, ...names] : ["default"])
  );
}

function fitsDeclaration(wanted: Wanted, { names }: Side, { source }: Frame): boolean {
  const { home } = wanted;
  // The project's own `fetch` is not the global one.
  if (isGlobalName(wanted)) return false;
  return names.some(
    (name) =>
      isSamePath(wanted, name.path) &&
      (home === undefined || name.file === fileNamed(home, source.project, source.name)),
  );
}

/** A path from the root, or what `from` would get by importing it, such as a package of the workspace. */
export function fileNamed(home: string, project: Project, from: string): string | undefined {
  const imports = [
    resolveImport(project, "package.json", `./${home}`),
    ...(home.startsWith(".") ? [] : [resolveImport(project, from, home)]),
  ];
  return imports.find(({ exists }) => exists)?.name;
}
