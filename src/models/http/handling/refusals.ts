import { oncePer } from "../../../package.js";
import { conditionsOver } from "../../../source/syntax/conditions.js";
import { ancestorsOf, is, isFunction, keyOf, type Node, stringOf } from "../../../source/syntax/nodes.js";
import { returnsOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { contains } from "../../../source/text/lines.js";
import { lineageOf } from "../../values/classes.js";
import { constantOf, evaluate, valueOf } from "../../values/evaluate.js";
import { originsOf } from "../../values/origins.js";
import { throwsReply } from "../../values/roles.js";
import type { Expression } from "../../values/value.js";
import { callsLeadingTo, functionFrameOf } from "../sites.js";
import { statusNamed } from "../status-codes.js";
import { NEXT } from "./dialect.js";
import { isStopped } from "./throwing.js";
import type { Trace } from "./trace.js";

/** A place where a request may end before its work is done. */
export interface Refusal {
  at: Expression;
  /** The error statuses that it is seen to have. */
  statuses: number[];
  /** What decides by itself: a guard's result, or the choice in `next(user ? undefined : error)`. */
  verdict?: Expression;
}

/** Every answer, every error that leaves by `throw` or `next`, and every result of a NestJS guard but `true`. */
export const refusalsIn: (trace: Trace) => Refusal[] = oncePer(({ sent, throws, calls, main }: Trace) => {
  const errors = calls.flatMap((call) => {
    const [node] = call.node.arguments;
    const isNext = node && is(call.node.callee, "Identifier") && valueOf(call.node.callee, call.frame) === NEXT;
    if (!isNext) return [];
    const error = { node, frame: call.frame };
    const verdict = is(node, "ConditionalExpression", "LogicalExpression") ? error : undefined;
    return { at: call, statuses: statusesOfError(error), verdict };
  });
  const results =
    main && isFunction(main.owner) && keyOf(main.owner.parent) === "canActivate"
      ? returnsOf(main.owner).map((node) => ({ node, frame: main }))
      : [];
  return [
    ...sent.map((at) => ({ at, statuses: at.statuses.flatMap(({ codes }) => codes).filter((code) => code >= 400) })),
    ...throws.filter((each) => !isStopped(each)).map((at) => ({ at, statuses: statusesOfError(at) })),
    ...calls.filter(({ node }) => throwsReply(node)).map((at) => ({ at, statuses: statusesOfError(at) })),
    ...errors,
    ...results.filter((each) => constantOf(each) !== true).map((at) => ({ at, statuses: [], verdict: at })),
  ];
});

/** The statuses that an error is made with, or that its class or the function that makes it names. */
export function statusesOfError({ node, frame }: Expression): number[] {
  const error = { node: is(node, "ThrowStatement") ? node.argument : node, frame };
  const value = evaluate(error);
  const classes = value.kind === "instance" ? lineageOf(value.of).classes : [];
  // A base class has the status that its subclass replaces, so the nearest place that names one decides.
  const places = [error, ...originsOf(error), ...classes].map((each) => statusesNamedIn(each.node));
  return places.find((statuses) => statuses.length > 0) ?? [];
}

function statusesNamedIn(code: Node): number[] {
  return Tree.of(code)
    .within(code, "Identifier", "Literal")
    .flatMap((node) => {
      if (is(node, "Literal") && typeof node.value === "number") return node.value;
      const name = is(node, "Identifier") ? node.name : (stringOf(node) ?? "");
      return statusNamed(name.endsWith("Error") ? name.slice(0, -"Error".length) : name) ?? [];
    })
    .filter((status) => status >= 400 && status < 600);
}

/**
 * What decides that a refusal is reached: the innermost choice that it stands in, the early exits before it, or the
 * attempt whose failure it handles. A helper that always refuses leaves that to its caller.
 */
export function causesOf({ at, verdict }: Refusal): Expression[] {
  for (const { node, frame } of callsLeadingTo(at)) {
    const conditions = conditionsOver(node).map(({ test }) => test);
    const branch = conditions.find(({ parent }) => parent && contains(parent.range, node.range));
    const attempt = attemptAround({ node, frame });
    const causes = [...(branch ? [branch] : conditions), ...(attempt ? [attempt] : [])];
    if (causes.length > 0 || verdict)
      return [...causes.map((each) => ({ node: each, frame })), ...(verdict ? [verdict] : [])];
  }
  return [];
}

/** The `try` block whose `catch` a node stands in, or the call that gave its function a result or a failure. */
function attemptAround({ node, frame }: Expression): Node | undefined {
  const boundary = ancestorsOf(node).find((each) => is(each, "CatchClause") || isFunction(each));
  if (is(boundary?.parent, "TryStatement")) return boundary.parent.block;
  const { caller } = functionFrameOf(frame);
  return caller && caller.node === boundary?.parent ? caller.node : undefined;
}
