import { type Call, type FunctionNode, is, isFunction, keyOf, type Node, unwrap } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { words } from "../../source/text/phrases.js";
import { frameOfCall } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import type { Argument, Expression } from "../values/value.js";
import { type AccessPath, ANY, pathBelow, type Portion } from "./access-paths.js";

const ITERATING = words("map flatMap forEach filter find some every reduce then");

export function isIteration(call: Expression<Call> | undefined): boolean {
  return call !== undefined && ITERATING.has(keyOf(call.node.callee) ?? "");
}

/** Of the arguments from a parameter's place on, those that it takes, each with what is asked of it. */
export function argumentsFor(parameter: Node, args: readonly Argument[], path: AccessPath): [Argument, AccessPath][] {
  if (!is(parameter, "RestElement")) return args.slice(0, 1).map((each) => [each, path]);
  return args.flatMap((each, index): [Argument, AccessPath][] => {
    const below = pathBelow(String(index), path);
    return below ? [[each, below]] : [];
  });
}

/** A list calls back with an item and then its index, and a promise with what it holds. */
export function givenToCallback(call: Expression<Call>, index: number, path: AccessPath): Portion[] {
  const [{ node, frame }, method] = [call, unwrap(call.node.callee)];
  if (!is(method, "MemberExpression") || frameOfCall(call)) return [];
  const name = keyOf(method);
  if (name === "reduce" && index === 0) return [{ node, frame, path }];
  if (name === "catch" || index !== (name === "reduce" ? 1 : 0)) return [];
  const list = (name === "from" ? node.arguments[0] : undefined) ?? method.object;
  return [{ node: list, frame, path: name === "then" ? path : [ANY, ...path] }];
}

/** The runs of a callback inside the project's function that it is handed to. */
export function callbackFramesOf(fn: FunctionNode, call: Expression<Call>): Frame[] {
  const callee = frameOfCall(call);
  if (!callee || !isFunction(callee.owner)) return [];
  return Tree.of(callee.owner)
    .within(callee.owner, "CallExpression")
    .filter((each) => is(each.callee, "Identifier") && bindingOf(each.callee)?.kind === "parameter")
    .flatMap((node) => frameOfCall({ node, frame: callee }) ?? [])
    .filter(({ owner }) => owner === fn);
}
