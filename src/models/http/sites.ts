import { is, isFunction } from "../../source/syntax/nodes.js";
import type { Frame } from "../values/frame.js";
import type { Expression } from "../values/value.js";
import type { Site } from "./model.js";

export function siteOf({ node, frame }: Expression): Site {
  return { file: frame.source.name, range: node.range };
}

/** The same, but a call in a chain is placed at its own method, since all of them start where the first does. */
export function siteOfLink(call: Expression): Site {
  const { node } = call;
  const callee = is(node, "CallExpression") ? node.callee : undefined;
  const isLink = is(callee, "MemberExpression") && is(callee.object, "CallExpression");
  return isLink ? { ...siteOf(call), range: [callee.property.range[0], node.range[1]] } : siteOf(call);
}

/** An expression, then the calls that led to it, innermost first. */
export function callsLeadingTo(expression: Expression): Expression[] {
  const { caller } = functionFrameOf(expression.frame);
  return caller ? [expression, ...callsLeadingTo(caller)] : [expression];
}

/** Steps out of loop bodies. */
export function functionFrameOf(frame: Frame): Frame {
  return isFunction(frame.owner) || !frame.outer ? frame : functionFrameOf(frame.outer);
}

/** Whether a frame is `owner`, or a callback written inside it. */
export function isInside(frame: Frame | undefined, owner: Frame): boolean {
  if (!frame || frame === owner) return frame === owner;
  const isNamedHelper = isFunction(frame.owner) && !is(frame.owner.parent, "CallExpression", "NewExpression");
  return !isNamedHelper && isInside(frame.outer, owner);
}

/** The expression itself if it stands in `owner`, or else the call there that leads to it. */
export function seenFrom(owner: Frame, expression: Expression): Expression | undefined {
  return callsLeadingTo(expression).find(({ frame }) => isInside(frame, owner));
}

/**
 * Where to report a response: in the function that supplied what is wrong with it. A helper that only passes on what
 * it is given is not at fault, and its caller is.
 */
export function blame(sender: Expression, evidence: Expression): Expression {
  const owners = callsLeadingTo(evidence)
    .map(({ frame }) => functionFrameOf(frame))
    .filter(({ owner }) => isFunction(owner));
  return owners.map((owner) => seenFrom(owner, sender)).find(Boolean) ?? sender;
}
