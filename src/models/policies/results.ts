import {
  ancestorsOf,
  type Call,
  enclosing,
  is,
  isFunction,
  keyOf,
  type Node,
  type Of,
  pathOf,
  unwrap,
  wrapped,
} from "../../source/syntax/nodes.js";
import { bindingOf, namesIn, referencesOf, returnsOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { contains } from "../../source/text/lines.js";
import { valueOf } from "../values/evaluate.js";
import { type Expression, isGlobal, type Value } from "../values/value.js";
import { definitionOf } from "../values/variables.js";

const MAX_NESTING = 4;

type Choice = Of<"IfStatement" | "ConditionalExpression">;

/** Whether calling a value is known to give a promise, so that it has not finished until that is awaited. */
export function givesPromise(callee: Value, depth = 0): boolean {
  if (callee.kind !== "function") return false;
  const isPromise = (result: Node): boolean => {
    const node = unwrap(result);
    if (!is(node, "CallExpression", "NewExpression")) return false;
    const inner = valueOf(node.callee, callee.frame);
    return keyOf(node.callee) === "then" || isGlobal(inner, "Promise") || givesPromise(inner, depth + 1);
  };
  return callee.node.async || (depth < MAX_NESTING && returnsOf(callee.node).some(isPromise));
}

/** The calls that have succeeded once a promise is kept. */
export function callsAwaitedIn({ node: written, frame }: Expression, depth = 0): Node[] {
  const node = unwrap(written);
  const inside = (inner: Node | null | undefined): Node[] =>
    inner && depth < MAX_NESTING * 2 ? callsAwaitedIn({ node: inner, frame }, depth + 1) : [];
  if (is(node, "Identifier")) return inside(definitionOf({ node, frame })?.node);
  if (!is(node, "CallExpression")) return [];
  const [name, [first]] = [pathOf(node.callee)?.join("."), node.arguments];
  if (name === "Promise.all" && is(first, "ArrayExpression")) return first.elements.flatMap(inside);
  return name === "Promise.resolve" ? inside(first) : [node];
}

/** The choices that are made by a result, at once or through the variable that holds it. */
export function choicesBy(result: Node): Choice[] {
  const { parent } = wrapped(result);
  const target = is(parent, "VariableDeclarator") ? parent.id : is(parent, "AssignmentExpression") ? parent.left : null;
  return [result, ...usesOf(target)].flatMap(choiceAround);
}

/** Whether a later test may tell apart the paths through a node: by its result, what it assigns, or the error that it catches. */
export function isDecidedLater(node: Node): boolean {
  const assigned = Tree.of(node)
    .within(node, "AssignmentExpression")
    .flatMap(({ left }) => usesOf(left))
    .filter(({ range }) => range[0] >= node.range[1]);
  const caught = is(node, "TryStatement") ? usesOf(node.handler?.param ?? null) : [];
  const isRethrown = caught.flatMap(choiceAround).some((choice) => leaves(choice));
  return choicesBy(node).length > 0 || assigned.flatMap(choiceAround).length > 0 || isRethrown;
}

function leaves(choice: Choice): boolean {
  return Tree.of(choice).within(choice, "ThrowStatement", "ReturnStatement").length > 0;
}

function usesOf(pattern: Node | null): Node[] {
  return namesIn(pattern).flatMap((id) => {
    const binding = bindingOf(id);
    return binding ? referencesOf(binding) : [];
  });
}

function choiceAround(node: Node): Choice[] {
  return ancestorsOf(node)
    .filter((each) => is(each, "IfStatement", "ConditionalExpression"))
    .filter(({ test }) => contains(test.range, node.range));
}

/** Whether a function gives back what a call does, or what a chain of calls on that does. */
export function isReturned(call: Node): boolean {
  const { parent } = wrapped(call);
  const isPartOfResult = is(parent, "ConditionalExpression") || is(parent, "MemberExpression");
  if (parent && isPartOfResult) return isReturned(is(parent, "MemberExpression") ? parent.parent : parent);
  return is(parent, "ReturnStatement", "ArrowFunctionExpression");
}

export function isLastIn(fn: Node, statement: Node): boolean {
  return isFunction(fn) && is(fn.body, "BlockStatement") && fn.body.body.at(-1) === statement;
}

/** The calls that are handed a result, or a part of it, by way of the variable that holds it. */
export function callsGivenResultOf({ node, frame }: Expression): Expression<Call>[] {
  const declarator = enclosing(node, "VariableDeclarator", "BlockStatement");
  const bindings = namesIn(is(declarator, "VariableDeclarator") ? declarator.id : null).flatMap(
    (id) => bindingOf(id) ?? [],
  );
  return bindings.flatMap(referencesOf).flatMap((id) => {
    const call = enclosing(id, "CallExpression");
    return call?.arguments.some(({ range }) => contains(range, id.range)) ? { node: call, frame } : [];
  });
}
