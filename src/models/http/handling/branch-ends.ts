import { endsPath } from "../../../source/syntax/conditions.js";
import { type Call, enclosing, is, keyOf, type Node, pathOf } from "../../../source/syntax/nodes.js";
import { lookUp, referencesOf, returnsOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { contains } from "../../../source/text/lines.js";
import { words } from "../../../source/text/phrases.js";
import { queryOf } from "../../values/database.js";
import { valueOf } from "../../values/evaluate.js";
import { throwsReply } from "../../values/roles.js";
import type { Expression } from "../../values/value.js";
import { callsLeadingTo, functionFrameOf } from "../sites.js";
import { NEXT } from "./dialect.js";
import { causesOf, type Refusal, refusalsIn } from "./refusals.js";
import { Trace } from "./trace.js";

const ADDITIONS = words("push add set");

/** The two ways on from a choice. After a side that always leaves, the other is the rest of the block. */
function sidesOf({ node: { parent }, frame }: Expression): Expression[] {
  if (!is(parent, "IfStatement", "ConditionalExpression")) return [];
  const siblings: Node[] = is(parent.parent, "BlockStatement") && endsPath(parent.consequent) ? parent.parent.body : [];
  const next = siblings[siblings.indexOf(parent) + 1];
  return [parent.consequent, parent.alternate ?? next].flatMap((node) => (node ? { node, frame } : []));
}

function isWithin(side: Expression, inner: Expression): boolean {
  return callsLeadingTo(inner).some(
    ({ node, frame }) => frame.source === side.frame.source && contains(side.node.range, node.range),
  );
}

/** The statuses with which a test turns requests away by itself. */
export function statusesAfter(test: Expression, trace: Trace): number[] {
  const isItsOwn = (refusal: Refusal): boolean =>
    sidesOf(test).some((side) => isWithin(side, refusal.at)) &&
    causesOf(refusal).some(({ node }) => node === test.node);
  return refusalsIn(trace)
    .filter(isItsOwn)
    .flatMap(({ statuses }) => statuses);
}

/** Whether a side of a choice ends the request, or notes a fault for which a later test does. */
export function canRefuse(test: Expression, trace: Trace): boolean {
  // A side that goes on to the database is one more way to do the work.
  const doesWork = (side: Expression): boolean =>
    trace.calls.some((call) => isWithin(side, call) && queryOf(call) !== undefined);
  const refuses = (side: Expression): boolean =>
    (endsRequest(side, trace) || recordsFault(side, trace)) && !doesWork(side);
  return (
    is(test.node.parent, "SwitchStatement") || statusesAfter(test, trace).length > 0 || sidesOf(test).some(refuses)
  );
}

function endsRequest(side: Expression, { sent, calls }: Trace): boolean {
  const failsRequest = (call: Expression<Call>): boolean => {
    if (throwsReply(call.node)) return true;
    const callee = valueOf(call.node.callee, call.frame);
    if (callee.kind === "function") return endsPath(callee.node.body) && returnsOf(callee.node).length === 0;
    return callee.kind === "external" && callee.origin === NEXT.origin && call.node.arguments.length > 0;
  };
  return (
    endsPath(side.node) ||
    sent.some((each) => isWithin(side, each)) ||
    calls.some((call) => call.frame.source === side.frame.source && isWithin(side, call) && failsRequest(call))
  );
}

/** A branch that fills a list or sets a variable, by which a later test ends the request or which is returned. */
function recordsFault(branch: Expression, trace: Trace): boolean {
  const changed = Tree.of(branch.node)
    .within(branch.node, "AssignmentExpression", "CallExpression")
    .flatMap((node) =>
      is(node, "AssignmentExpression") ? node.left : ADDITIONS.has(keyOf(node.callee) ?? "") ? node.callee : [],
    );
  const bindings = changed
    .flatMap((target) => lookUp(pathOf(target)?.[0] ?? "", target) ?? [])
    .filter(({ kind }) => kind === "variable");
  return bindings.flatMap(referencesOf).some((use) => {
    const test = enclosing(use, "IfStatement");
    const decides = test && use.range[0] > branch.node.range[1] && contains(test.test.range, use.range);
    if (decides)
      return [test.consequent, test.alternate].some(
        (node) => node && endsRequest({ node, frame: branch.frame }, trace),
      );
    return is(use.parent, "ReturnStatement") && functionFrameOf(branch.frame) !== trace.main;
  });
}
