import { ancestorsOf, type FunctionNode, is, isFunction, keyOf, unwrap } from "../../source/syntax/nodes.js";
import { contains } from "../../source/text/lines.js";
import { callbackFrameOf, opensTransaction } from "../values/call-graph.js";
import { type Invocation, RAW } from "../values/database.js";
import type { Frame } from "../values/frame.js";
import { modelOfStatic } from "./mongoose.js";

/** The same call, in a frame that knows what a library hands to the functions around it. */
export function withClients(call: Invocation): Invocation {
  let { frame } = call;
  for (const fn of ancestorsOf(call.node).filter(isFunction).reverse()) {
    const isEntered = fn === frame.owner || !contains(frame.owner.range, fn.range);
    if (!isEntered) frame = frameOf(fn, frame) ?? frame;
  }
  return { node: call.node, frame };
}

/** The `tx` of `db.transaction((tx) => …)`, or the `this` of `schema.statics.find = function () { … }`. */
function frameOf(fn: FunctionNode, frame: Frame): Frame | undefined {
  const { parent: node } = fn;
  if (is(node, "CallExpression") && RAW.has(keyOf(unwrap(node.callee)) ?? ""))
    return opensTransaction({ node, frame }) ? callbackFrameOf({ node, frame }, fn) : undefined;
  const model = is(fn, "FunctionExpression") ? modelOfStatic({ node: fn, frame }) : undefined;
  return model && frame.enter(fn, [], undefined, model);
}
