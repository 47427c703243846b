import { type Call, enclosing, is, isFunction, type Node, wrapped } from "../../source/syntax/nodes.js";
import { Tree } from "../../source/syntax/tree.js";
import { contains } from "../../source/text/lines.js";
import { NEXT } from "../http/handling/dialect.js";
import { isWholeRequest } from "../http/handling/exchange.js";
import type { Sent } from "../http/handling/outgoing.js";
import type { Trace } from "../http/handling/trace.js";
import { callsLeadingTo } from "../http/sites.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, evaluate } from "../values/evaluate.js";
import { hasRole } from "../values/roles.js";
import type { Expression, FunctionValue } from "../values/value.js";
import { choicesBy } from "./results.js";

const DENIALS = [401, 403];

/** The calls of a function that can turn a request away. A handler's last statement is its work, and no check. */
export function checksIn(trace: Trace, role: "middleware" | "handler"): Expression[] {
  const { main, calls } = trace;
  const body = main && isFunction(main.owner) ? main.owner.body : undefined;
  const last = role === "middleware" ? undefined : is(body, "BlockStatement") ? body.body.at(-1) : body;
  return calls.filter((call) => {
    if (call.frame !== main) return false;
    const callee = evaluate(calleeOf(call));
    if (callee.kind !== "function") return hasRole(callee, "identifies") || hasRole(callee, "authenticates");
    const isLast = last && !is(last, "TryStatement", "IfStatement") && contains(last.range, call.node.range);
    return argumentsOf(call).map(evaluate).includes(NEXT) || (!isLast && canRefuse(call, callee, trace));
  });
}

/** It denies the request, or its caller does by its result, or it throws and is called for that or for the request's sake. */
function canRefuse(call: Expression<Call>, callee: FunctionValue, { sent }: Trace): boolean {
  const choices = choicesBy(call.node);
  const isItsDoing = (denial: Sent): boolean =>
    callsLeadingTo(denial).some(
      ({ node, frame }) =>
        frame === call.frame && (node === call.node || choices.some(({ range }) => contains(range, node.range))),
    );
  const denials = sent.filter(({ statuses }) => statuses.some(({ codes }) => codes.some((c) => DENIALS.includes(c))));
  if (denials.some(isItsDoing)) return true;
  const args = argumentsOf(call).map(evaluate);
  const isAboutRequest = args.length === 0 || args.some(isWholeRequest);
  if (isAboutRequest && choices.some(holdsThrow)) return true;
  const isDiscarded = is(wrapped(call.node).parent, "ExpressionStatement");
  return (isDiscarded || isAboutRequest) && holdsThrow(callee.node);
}

/** A throw of its own accord, and not one that passes a caught error on. */
function holdsThrow(node: Node): boolean {
  return Tree.of(node)
    .within(node, "ThrowStatement")
    .some((each) => !contains(node.range, enclosing(each, "CatchClause")?.range ?? [-1, -1]));
}
