import { oncePer } from "../../../package.js";
import { type Call, is, isFunction, pathOf, stringOf, wrapped } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { wordsOf } from "../../../source/text/casing.js";
import { contains } from "../../../source/text/lines.js";
import type { Unknown } from "../../answer.js";
import { frameOfCall, valueOf } from "../../values/evaluate.js";
import { type Fact, holdsAt, truthOf } from "../../values/facts.js";
import type { Frame } from "../../values/frame.js";
import { throwsReply } from "../../values/roles.js";
import { sidesOf } from "../../values/sides.js";
import { type Expression, isCaught, namesOf } from "../../values/value.js";
import { callsLeadingTo, siteOf } from "../sites.js";
import { concernsRequest, dependsOnCaller, FORGERY, isCredential, isGuardCall, SENT } from "./credentials.js";
import { isGiven, NEXT } from "./dialect.js";
import { isWholeRequest } from "./exchange.js";
import { causesOf, type Refusal, refusalsIn, statusesOfError } from "./refusals.js";
import { isStopped } from "./throwing.js";
import type { Trace } from "./trace.js";

const [UNAUTHORIZED, FORBIDDEN, TOO_MANY_REQUESTS] = [401, 403, 429];

/** Bounds on the search of the functions that are not handed the request, and may still find the caller. */
const MAX_DEPTH = 3;
const MAX_FUNCTIONS = 40;

/** Whether a handler or middleware has a way to refuse a request for who is calling. */
export const refusesStrangers: (trace: Trace) => boolean = oncePer((trace: Trace): boolean => {
  const refusals = refusalsIn(trace).filter(({ at }) => mayMeetStranger(at, trace));
  return (
    refusals.some((refusal) => isOwnDecision(refusal, UNAUTHORIZED)) ||
    trace.calls.some((call) => throwsAtStrangers(call) && mayMeetStranger(call, trace)) ||
    refusals.some((refusal) => isForCaller(refusal, trace)) ||
    functionsBehind(trace).some((frame) => {
      const { tree } = frame.source;
      const throws = tree
        .within(frame.owner, "ThrowStatement", "CallExpression")
        .flatMap((node) => (is(node, "ThrowStatement") || throwsReply(node) ? { node, frame } : []));
      return (
        tree
          .within(frame.owner, "CallExpression")
          .some((node) => throwsAtStrangers({ node, frame }) && concernsRequest({ node, frame })) ||
        throws.some(
          (at) =>
            !isStopped(at) && mayMeetStranger(at, trace) && isForCaller({ at, statuses: statusesOfError(at) }, trace),
        )
      );
    })
  );
});

function isForCaller(refusal: Refusal, trace: Trace): boolean {
  // A limit that is counted per user is no guard.
  const causes = refusal.statuses.includes(TOO_MANY_REQUESTS) ? [] : causesOf(refusal);
  return causes.some((cause) => {
    if (!is(cause.node, "BlockStatement")) return dependsOnCaller(cause, trace.framework);
    // That an attempt uses the caller's ID does not make its failure a refusal. It must test a credential, or throw for one.
    const throws = trace.throws.filter(
      ({ node, frame }) => frame === cause.frame && contains(cause.node.range, node.range),
    );
    const isThrownForCaller = (at: Expression): boolean =>
      causesOf({ at, statuses: [] }).some((test) => dependsOnCaller(test, trace.framework));
    return (!runsNext(cause) && dependsOnCaller(cause, trace.framework, SENT)) || throws.some(isThrownForCaller);
  });
}

/** A stranger sends no credential, and so passes what is done only `if (token)`. Nor is a forged form a stranger's. */
function mayMeetStranger(at: Expression, { framework }: Trace): boolean {
  const texts = Tree.of(at.node)
    .within(at.node, "Literal")
    .flatMap((node) => wordsOf(stringOf(node) ?? ""));
  const showsCredential = (fact: Fact): boolean =>
    truthOf(fact) === true && !is(fact.subject.node, "CallExpression") && isCredential(fact.subject, framework, SENT);
  return !texts.some((word) => FORGERY.has(word)) && !callsLeadingTo(at).some((each) => holdsAt(each, showsCredential));
}

/** A 403 may also be for an origin, a forged form or a switched-off feature, so it counts only in a route's own code. */
export function forbids(trace: Trace): boolean {
  return refusalsIn(trace).some((refusal) => isOwnDecision(refusal, FORBIDDEN));
}

/** An error handler has a status for every error, and decides nothing. */
function isOwnDecision(refusal: Refusal, status: number): boolean {
  const testsError = ({ node, frame }: Expression): boolean =>
    !is(node, "BlockStatement", "CallExpression") &&
    Tree.of(node)
      .within(node, "Identifier")
      .some((id) => isCaught(valueOf(id, frame)) && sidesOf({ node: id, frame }).every(({ value }) => isCaught(value)));
  const isPassedOn = (cause: Expression): boolean => runsNext(cause) || testsError(cause);
  return refusal.statuses.includes(status) && refusal.statuses.length <= 2 && !causesOf(refusal).some(isPassedOn);
}

/** Whether an attempt does nothing but run what comes after it, as that of an error handler does. */
function runsNext({ node, frame }: Expression): boolean {
  const [first] = is(node, "BlockStatement") ? Tree.of(node).within(node, "CallExpression") : [];
  const callee = first && valueOf(first.callee, frame);
  return callee !== undefined && isGiven(callee) && callee.origin === NEXT.origin;
}

function throwsAtStrangers(call: Expression<Call>): boolean {
  return isGuardCall(call) && !isStopped(call);
}

/** The project's functions that are called and were not followed, such as a `requireUser()` that reads the cookies itself. */
function functionsBehind({ calls, frames }: Trace): Frame[] {
  const seen = new Set(frames.map(({ owner }) => owner));
  const pending = calls.map((call) => ({ call, depth: 1 }));
  const found: Frame[] = [];
  for (const { call, depth } of pending) {
    const frame = found.length < MAX_FUNCTIONS && isWaitedFor(call) ? frameOfCall(call) : undefined;
    if (!frame || !isFunction(frame.owner) || seen.has(frame.owner)) continue;
    seen.add(frame.owner);
    found.push(frame);
    const inner = depth < MAX_DEPTH ? frame.source.tree.within(frame.owner, "CallExpression") : [];
    pending.push(...inner.map((node) => ({ call: { node, frame }, depth: depth + 1 })));
  }
  return found;
}

function isWaitedFor({ node }: Expression<Call>): boolean {
  return is(wrapped(node).parent, "ExpressionStatement", "VariableDeclarator", "ReturnStatement");
}

/** What keeps it from being sure that a trace lets every caller through. */
export function doubtAbout(trace: Trace): Unknown | undefined {
  const { calls, main, isCutShort } = trace;
  if (main && isCutShort)
    return { at: siteOf({ node: main.owner, frame: main }), why: "its code is too long to follow to the end" };
  const handed = calls.find(
    ({ node, frame }) =>
      node.arguments.some((each) => is(each, "Identifier") && isWholeRequest(valueOf(each, frame))) &&
      is(node.parent, "AwaitExpression", "ReturnStatement") &&
      valueOf(node.callee, frame).kind === "unknown",
  );
  const name = handed && pathOf(handed.node.callee)?.join(".");
  return handed && { at: siteOf(handed), why: `the request is handed to \`${name ?? "code"}\`, which cannot be read` };
}

/** Where a handler takes it for granted that the caller is known, as in `req.user.id`. It fails for a stranger. */
export function reliesOnCaller({ main, framework }: Trace): Expression | undefined {
  const members = main?.source.tree.within(main.owner, "MemberExpression") ?? [];
  const node = members.find((each) => {
    const value = main && !each.optional && is(each.object, "MemberExpression") ? valueOf(each, main) : undefined;
    const isSent =
      value?.kind === "external" && namesOf(value).some((name) => name === "headers" || name === "cookies");
    return main && value && !isSent && isCredential({ node: each, frame: main }, framework);
  });
  return main && node && { node, frame: main };
}
