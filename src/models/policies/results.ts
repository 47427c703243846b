import {
  enclosing,
  type FunctionNode,
  is,
  isFunction,
  keyOf,
  type Node,
  pathOf,
  unwrap,
  wrapped,
} from "../../source/syntax/nodes.js";
import { bindingOf, namesIn, referencesOf, returnsOf } from "../../source/syntax/scope.js";
import { contains } from "../../source/text/lines.js";
import { valueOf } from "../values/evaluate.js";
import { type Expression, isGlobal, type Value } from "../values/value.js";
import { definitionOf } from "../values/variables.js";

const MAX_NESTING = 4;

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

/** The calls that have succeeded once a promise is kept. A `catch` that does not throw keeps it whatever they did. */
export function callsAwaitedIn({ node: written, frame }: Expression, depth = 0): Node[] {
  const node = unwrap(written);
  const inside = (inner: Node | null): Node[] =>
    inner && depth < MAX_NESTING * 2 ? callsAwaitedIn({ node: inner, frame }, depth + 1) : [];
  if (is(node, "Identifier")) return inside(definitionOf({ node, frame })?.node ?? null);
  if (!is(node, "CallExpression")) return [];
  const [callee, [first]] = [unwrap(node.callee), node.arguments];
  if (!is(callee, "MemberExpression")) return [node];
  const name = pathOf(callee)?.join(".");
  if (name === "Promise.all" && is(first, "ArrayExpression")) return first.elements.flatMap(inside);
  const goesOn = keyOf(callee) === "catch" && isFunction(first) && !throwsAtItsEnd(first);
  return [
    node,
    ...(!goesOn && (keyOf(callee) === "catch" || keyOf(callee) === "finally") ? inside(callee.object) : []),
  ].concat(name === "Promise.resolve" ? inside(first ?? null) : []);
}

function throwsAtItsEnd({ body }: FunctionNode): boolean {
  return is(body, "BlockStatement") && is(body.body.at(-1), "ThrowStatement");
}

/** Whether an `if` decides by a result, at once or through the variable that holds it. */
export function isTested(result: Node): boolean {
  const isInTest = (node: Node): boolean => contains(enclosing(node, "IfStatement")?.test.range ?? [0, 0], node.range);
  const { parent } = wrapped(result);
  const target = is(parent, "VariableDeclarator") ? parent.id : is(parent, "AssignmentExpression") ? parent.left : null;
  const bindings = namesIn(target).flatMap((id) => bindingOf(id) ?? []);
  return isInTest(result) || bindings.flatMap(referencesOf).some(isInTest);
}
