import { oncePer } from "../../package.js";
import { is, isFunction, keyOf, nameOf, type Node, stringOf, unwrap, wrapped } from "../../source/syntax/nodes.js";
import { type Binding, bindingOf, namesIn, referencesOf, returnsOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { evaluate, frameOfCall, valueOf } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import { type Expression, GLOBAL } from "../values/value.js";
import { BARE_DATA, isIndex } from "./table.js";

const MAX_DEPTH = 4;

/** Whether some code has a `delete row.hash` or a `row.hash = undefined`. */
export function removes(code: Node, column: string): boolean {
  return keysRemovedIn(code).has(column);
}

const keysRemovedIn = oncePer((code: Node): Set<string | undefined> => {
  const members = Tree.of(code).within(code, "MemberExpression");
  return new Set(members.filter((member) => isDeleted(member) || isBlank(assignedTo(member))).map(keyOf));
});

function isDeleted(member: Node): boolean {
  const { parent } = wrapped(member);
  return is(parent, "UnaryExpression") && parent.operator === "delete";
}

function assignedTo(member: Node): Node | undefined {
  const target = wrapped(member);
  return is(target.parent, "AssignmentExpression") && target.parent.left === target ? target.parent.right : undefined;
}

function isBlank(value: Node | undefined): boolean {
  return value !== undefined && (is(unwrap(value), "Literal", "UnaryExpression") || nameOf(value) === "undefined");
}

/** Whether a serializer may leave a column out. One that only removes or adds other fields by name does not. */
export function mayOmit(serializer: Expression, column: string): boolean {
  const fn = evaluate(serializer);
  if (fn.kind !== "function") return true;
  const { tree } = fn.frame.source;
  const isCopy = (node: Node): boolean =>
    !is(node, "ObjectExpression") || node.properties.some((each) => is(each, "SpreadElement"));
  return (
    mentions(fn.node, [column]) ||
    tree.within(fn.node, "MemberExpression").some((member) => keyOf(member) === undefined) ||
    tree.within(fn.node, "CallExpression", "NewExpression").some((call) => call.arguments.length > 0) ||
    !tree.within(fn.node, "ObjectExpression").every(isCopy) ||
    !returnsOf(fn.node).every((result) => is(unwrap(result), "Identifier", "ObjectExpression"))
  );
}

function mentions(code: Node, names: readonly string[]): boolean {
  return Tree.of(code)
    .within(code, "Identifier", "Literal")
    .some((node) => names.includes(is(node, "Identifier") ? node.name : (stringOf(node)?.replace(/^-/, "") ?? "")));
}

/** Whether anything done with a variable may take away what lies at an access path in it, here or in a function that gets it. */
export function mayLose(binding: Binding, path: readonly string[], frame: Frame, depth = 0): boolean {
  if (depth > MAX_DEPTH) return true;
  const loses = (pattern: Node | undefined, inner: Frame): boolean =>
    namesIn(pattern ?? null).some((id) => {
      const alias = bindingOf(id);
      return alias !== undefined && mayLose(alias, path, inner, depth + 1);
    });
  return referencesOf(binding).some((reference) => {
    const use = outermostOf(reference);
    const { parent } = wrapped(use);
    const key = is(use, "MemberExpression") ? keyOf(use) : "";
    const isOnPath = key === undefined || isIndex(key) || path.includes(key);
    if (isDeleted(use)) return isOnPath;
    const assigned = is(use, "MemberExpression") ? assignedTo(use) : undefined;
    // What a package has made, as a new hash, is as secret as the old one.
    if (assigned) return isOnPath && !(key === path.at(-1) && isFromPackage({ node: assigned, frame }));
    const isHolder = !key || (isOnPath && key !== path.at(-1)) || BARE_DATA.has(key);
    if (is(parent, "VariableDeclarator")) return isHolder && loses(parent.id, frame);
    if (is(parent, "ForOfStatement"))
      return is(parent.left, "VariableDeclaration") && loses(parent.left.declarations[0].id, frame);
    if (!is(parent, "CallExpression")) return false;
    const isStatement = is(wrapped(parent).parent, "ExpressionStatement");
    if (parent.callee === wrapped(use)) {
      const callbacks = parent.arguments.map((each) => valueOf(each, frame)).filter((each) => each.kind === "function");
      if (callbacks.length > 0) return callbacks.some((each) => loses(each.node.params[0], each.frame));
      return key === "select" || (isStatement && parent.arguments.some((each) => mentions(each, path)));
    }
    if (!isHolder) return false;
    const callee = frameOfCall({ node: parent, frame });
    if (callee && isFunction(callee.owner))
      return loses(callee.owner.params[parent.arguments.findIndex((each) => each === wrapped(use))], callee);
    // A call whose result is unused is made for what it does, perhaps to its argument.
    const isTold = parent.arguments.some((each) => each !== wrapped(use) && mentions(each, path.slice(-1)));
    return isStatement && (isTold || valueOf(parent.callee, frame).kind === "unknown");
  });
}

/** The `pet.owner.name` around `pet`. */
function outermostOf(node: Node): Node {
  const outer = wrapped(node);
  return is(outer.parent, "MemberExpression") && outer.parent.object === outer ? outermostOf(outer.parent) : node;
}

function isFromPackage(expression: Expression): boolean {
  const value = evaluate(expression);
  return value.kind === "external" && value.origin !== GLOBAL;
}
