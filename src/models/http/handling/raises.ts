import {
  ancestorsOf,
  enclosing,
  FUNCTIONS,
  is,
  isFunction,
  keyOf,
  type Node,
  unwrap,
} from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { contains } from "../../../source/text/lines.js";
import { evaluate, valueOf } from "../../values/evaluate.js";
import { originsOf } from "../../values/origins.js";
import { type Expression, isCaught, isGlobal, trailOf } from "../../values/value.js";
import { callsLeadingTo, functionFrameOf } from "../sites.js";
import { CONTEXT, NEXT } from "./dialect.js";
import { isLocal } from "./exchange.js";
import { catchAround } from "./failure.js";
import type { Trace } from "./trace.js";

/** A place where an error is sent on its way: `throw`, `next(error)`, `Promise.reject` or Koa's `ctx.throw`. */
export interface Raise extends Expression {
  error: Expression;
  /** It goes straight to the framework, past any `catch`. */
  isDirect: boolean;
  /** The body that the framework makes of one of its own exceptions. */
  reply?: Expression;
}

/** The raises of a trace that have a caught error at hand, or that are replies. */
export function raisesIn({ frames, calls, sent }: Trace): Raise[] {
  const hasCaught = (site: Expression): boolean =>
    catchAround(site) !== undefined ||
    callsLeadingTo(site).some(({ frame }) =>
      functionFrameOf(frame).args.some((each) => "kind" in each && isCaught(each)),
    );
  const thrown = frames.flatMap((frame) =>
    frame.source.tree
      .all("ThrowStatement")
      .filter((node) => contains(frame.owner.range, node.range) && enclosing(node, ...FUNCTIONS) === frame.owner)
      .map((node): Raise => {
        const reply = sent.find((each) => each.node === node && functionFrameOf(each.frame) === frame)?.body;
        return { node, frame, error: { node: node.argument, frame }, isDirect: false, reply };
      }),
  );
  const handed = calls.flatMap(({ node, frame }): Raise[] => {
    const [first] = node.arguments;
    const mayRaise = first && (isLocal(node.callee) || keyOf(node.callee) === "reject") && hasCaught({ node, frame });
    const callee = mayRaise ? valueOf(node.callee, frame) : undefined;
    if (!first || callee?.kind !== "external") return [];
    if (callee.origin === CONTEXT.origin && trailOf(callee) === "throw")
      return [{ node, frame, error: { node, frame }, isDirect: false }];
    const isDirect = callee.origin === NEXT.origin;
    return isDirect || isGlobal(callee, "Promise.reject")
      ? [{ node, frame, error: { node: first, frame }, isDirect }]
      : [];
  });
  return [...thrown.filter((each) => each.reply !== undefined || hasCaught(each)), ...handed];
}

/** Whether an expression can be the very error that was caught. */
export function isCaughtItself(error: Expression): boolean {
  return originsOf(error).some((origin) => {
    const value = evaluate(origin);
    return isCaught(value) && value.steps.length === 0;
  });
}

/** The `catch` blocks and rejection callbacks that something thrown meets on its way out, nearest first. */
export function catchesAbove(thrown: Expression): Node[] {
  return callsLeadingTo(thrown).flatMap(({ node }, index) => {
    const { parent } = node;
    const [callback] = keyOf(parent) === "catch" && is(parent?.parent, "CallExpression") ? parent.parent.arguments : [];
    // A promise that is returned with no `await` has left its `try` before it fails.
    const isLeft = index > 0 && is(parent, "ReturnStatement");
    return [...(isFunction(callback) ? [callback] : []), ...(isLeft ? [] : catchesAround(node))];
  });
}

function catchesAround(node: Node): Node[] {
  const owner = enclosing(node, ...FUNCTIONS) ?? Tree.of(node).program;
  return ancestorsOf(node).flatMap((each) =>
    is(each, "TryStatement") && contains(owner.range, each.range) && contains(each.block.range, node.range)
      ? (each.handler ?? [])
      : [],
  );
}

/** The `catch` blocks that middleware has around the handlers after it. */
export function catchesAroundNext({ calls }: Trace): Node[] {
  const isNext = ({ node, frame }: (typeof calls)[number]): boolean =>
    is(unwrap(node.callee), "Identifier") && isLocal(node.callee) && valueOf(node.callee, frame) === NEXT;
  return [...new Set(calls.filter(isNext).flatMap(catchesAbove))];
}
