import { conditionsOver } from "../../../source/syntax/conditions.js";
import { is, nameOf, type Node, unwrap } from "../../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { evaluate, textOf } from "../../values/evaluate.js";
import { type Fact, holdsAt, implies, truthOf } from "../../values/facts.js";
import { type Expression, isCaught, isGlobal, namesOf } from "../../values/value.js";
import { callsLeadingTo } from "../sites.js";
import { allowsShowing, isSensitive } from "./error-guards.js";
import { catchAround } from "./failure.js";
import { hasSucceeded } from "./results.js";
import { type CaughtPart, caughtPartsOf, valueRead } from "./sent-parts.js";
import { mayThrowInternals } from "./throwing.js";

export interface LeakedPart {
  part: Expression;
  isMessage: boolean;
}

/** The caught error or its stack, or else its message, that a body carries past every guard. */
export function leakIn(body: Expression, sender: Expression): LeakedPart | undefined {
  const isLeak = (part: CaughtPart): boolean => part.field === undefined && isSensitive(valueRead(part));
  const isOpen = (part: Expression): boolean => !isGuarded(part) && !isMasked(part) && !hasSucceeded(part);
  const isInternalLeak = (part: CaughtPart): boolean => isLeak(part) && mayBeInternal(part);
  // Guards cost more to read than values, and most bodies hold no error at all.
  const leak = caughtPartsOf(body).some(isLeak) && caughtPartsOf(body, isOpen).find(isInternalLeak);
  if (!leak) return undefined;
  // What was decided before the error was caught is not about the error.
  const [calls, caught] = [callsLeadingTo(sender), catchAround(sender)];
  const inCatch = calls.findIndex(({ node }) => node === caught?.inner);
  if (calls.slice(0, inCatch < 0 ? undefined : inCatch + 1).some(isGuarded)) return undefined;
  if (!mayBeInternal(sender)) return undefined;
  const more = caughtPartsOf(body, (part) => !isOnlyMessage(part) && isOpen(part)).find(isInternalLeak);
  return { part: more ?? leak, isMessage: !more };
}

/** An error's message, the error made into text, or what stands in for the message where something else was thrown. */
export function isOnlyMessage({ node, frame }: Expression): boolean {
  const value = valueRead({ node, frame });
  const [field] = isCaught(value) ? namesOf(value) : [];
  if (!isCaught(value) || field !== undefined) return field === "message" || field === "toString";
  const { parent } = node;
  const isMadeText =
    is(parent, "TemplateLiteral", "BinaryExpression") ||
    (is(parent, "CallExpression") && nameOf(parent.callee) === "String");
  const isFallback =
    is(parent, "LogicalExpression") &&
    parent.right === node &&
    Tree.of(node)
      .within(parent.left, "MemberExpression")
      .some((each) => isOnlyMessage({ node: each, frame }));
  return isMadeText || isFallback || holdsAt({ node, frame }, showsNoError);
}

/** Whether a fact shows that what was thrown is no `Error`, and so has no stack. */
function showsNoError(fact: Fact): boolean {
  const { subject, operator, operand, holds } = fact;
  if (operator === "instanceof") return !holds && isGlobal(evaluate(operand), "Error");
  if (operator === "in") return !holds && textOf(operand) === "message";
  const value = evaluate(subject);
  const [field] = isCaught(value) ? namesOf(value) : ["other"];
  if (operator !== "typeof") return truthOf(fact) === false && (field ?? "message") === "message";
  return field === undefined ? holds !== (textOf(operand) === "object") : !holds && field === "message";
}

/** False inside a `catch` whose `try` can only fail on the caller's own input. */
function mayBeInternal(site: Expression): boolean {
  const caught = catchAround(site);
  const frame = callsLeadingTo(site).find(({ node }) => node === caught?.inner)?.frame;
  return !caught || !frame || mayThrowInternals({ node: attemptOf(caught.handler), frame });
}

/** The `try` block of a `catch`, or the promise of a rejection callback. */
function attemptOf(handler: Node): Node {
  const { parent } = handler;
  if (is(parent, "TryStatement")) return parent.block;
  return is(parent, "CallExpression") && is(parent.callee, "MemberExpression") ? parent.callee.object : handler;
}

function isGuarded(site: Expression): boolean {
  return holdsAt(site, allowsShowing);
}

/** A variable that starts as the error's message, and is replaced wherever there is no reason to show that. */
function isMasked({ node, frame }: Expression): boolean {
  const id = unwrap(node);
  const binding = is(id, "Identifier") ? bindingOf(id) : undefined;
  const replacements = binding ? assignmentsTo(binding).flatMap((right) => right ?? []) : [];
  return replacements
    .flatMap((right) => conditionsOver(right).slice(0, 1))
    .some(({ test, holds }) => implies({ node: test, frame }, !holds, allowsShowing));
}
