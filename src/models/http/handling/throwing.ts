import { packageNameOf } from "../../../source/project/packages.js";
import {
  ancestorsOf,
  type Call,
  is,
  isFunction,
  keyOf,
  nameOf,
  type Node,
  unwrap,
  wrapped,
} from "../../../source/syntax/nodes.js";
import { returnsOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { wordsOf } from "../../../source/text/casing.js";
import { contains } from "../../../source/text/lines.js";
import { words } from "../../../source/text/phrases.js";
import { DATABASE_PACKAGES } from "../../values/database.js";
import { frameOfCall, valueOf } from "../../values/evaluate.js";
import { hasRole } from "../../values/roles.js";
import { type Expression, GLOBAL, namesOf, trailOf, type Value } from "../../values/value.js";
import { callsLeadingTo, functionFrameOf } from "../sites.js";
import { isGiven, NEXT } from "./dialect.js";
import { vocabularyOf } from "./vocabulary.js";

/** What these refuse is the caller's own input, and their errors say only that: parsers, schemas and signature checks. */
const JUDGES_INPUT =
  /^(?:(?:safe)?parse|validate|assert|verify)(?:Async|Sync|OrReject)?$|^(?:json|text|formData|arrayBuffer|blob|parseBody|valid|URL|RegExp|atob|decodeURI\w*|constructEvent\w*|jwtVerify|verify\w*(?:Signature|Webhook|Jwt|JWT)\w*)$/;

/** Modules whose errors name paths and commands, though nothing waits for them. */
const SYSTEM_MODULES = words("fs fs-extra child_process");

/** Methods of texts, lists, maps and loggers, which do not fail. */
const HARMLESS = words(`
  get has set add keys values entries trim split join slice startsWith endsWith includes replace toLowerCase toUpperCase
  toString map filter some every forEach push test match log info warn error debug`);

/** A package that is handed a signature checks it. */
const SIGNATURE = words("sig signature");

/** The built-ins that can fail with what a server or other code has said. */
const RUNS_OTHER_CODE = words("fetch Promise eval Function");

const MAX_DEPTH = 3;

/**
 * Whether code can throw an error that tells of the inside. It cannot if all that it does is to judge the caller's input, to
 * answer, and to throw errors in its own words.
 */
export function mayThrowInternals({ node, frame }: Expression, depth = 0): boolean {
  const operations = Tree.of(node).within(
    node,
    "CallExpression",
    "NewExpression",
    "TaggedTemplateExpression",
    "AwaitExpression",
  );
  return operations.some((each) => {
    if (isCaughtWithin(each, node)) return false;
    if (is(each, "AwaitExpression")) return !is(unwrap(each), "CallExpression", "NewExpression");
    if (is(each, "TaggedTemplateExpression")) return true;
    if (is(each.parent, "ThrowStatement")) return false;
    const callee = valueOf(each.callee, frame);
    if (onlyJudges({ node: each, frame }, callee)) return false;
    if (callee.kind !== "function") return !isHarmless({ node: each, frame }, callee);
    const called = depth < MAX_DEPTH ? frameOfCall({ node: each, frame }) : undefined;
    return called ? mayThrowInternals({ node: callee.node.body, frame: called }, depth + 1) : callee.node.async;
  });
}

/** A call that waits for nothing, and is a predicate, a check that refuses in its own words, or a decoder of the request. */
function onlyJudges(call: Expression<Call>, callee: Value): boolean {
  const { node, frame } = call;
  if (isAwaited(node)) return false;
  const { parent } = wrapped(node);
  const isTest = is(parent, "UnaryExpression", "IfStatement");
  if (callee.kind === "function") {
    const { async, body } = callee.node;
    const isCheck = returnsOf(callee.node).length === 0 && Tree.of(body).within(body, "ThrowStatement").length > 0;
    return !async && (isTest || isCheck);
  }
  if (callee.kind !== "external" || callee.origin === GLOBAL || callee.origin.startsWith("<")) return false;
  if (DATABASE_PACKAGES.has(callee.origin) || SYSTEM_MODULES.has(callee.origin) || hasRole(callee, "runs shell"))
    return false;
  const [only, other] = node.arguments;
  return isTest || (only !== undefined && !other && isGiven(valueOf(only, frame)));
}

/** What is returned may be awaited by the caller. */
function isAwaited(node: Call): boolean {
  return isPromise(node) || is(wrapped(node).parent, "ReturnStatement", "ArrowFunctionExpression");
}

function isPromise(node: Call): boolean {
  const next = keyOf(wrapped(node).parent);
  return is(node.parent, "AwaitExpression") || next === "then" || next === "catch";
}

/** Whether what is thrown here meets a `catch` on its way out, and so never becomes the response. */
export function isStopped(thrown: Expression): boolean {
  return callsLeadingTo(thrown).some(({ node, frame }) => {
    const { parent } = node;
    const [callback] = keyOf(parent) === "catch" && is(parent?.parent, "CallExpression") ? parent.parent.arguments : [];
    if (isFunction(callback)) return !passesOn(callback);
    // A promise that is returned with no `await` has left its `try` before it fails.
    return !is(parent, "ReturnStatement") && isCaughtWithin(node, functionFrameOf(frame).owner);
  });
}

function passesOn(handler: Node): boolean {
  return Tree.of(handler)
    .within(handler, "ThrowStatement")
    .some(({ argument }) => !is(argument, "NewExpression") || vocabularyOf(argument).names.includes("message"));
}

/** An inner `catch` that does not pass its error on stops whatever its block throws. */
function isCaughtWithin(operation: Node, code: Node): boolean {
  return ancestorsOf(operation).some(
    (each) =>
      is(each, "TryStatement") &&
      contains(code.range, each.range) &&
      contains(each.block.range, operation.range) &&
      each.handler &&
      !passesOn(each.handler),
  );
}

function isHarmless({ node }: Expression<Call>, callee: Value): boolean {
  const name = nameOf(node.callee) ?? "";
  const waits = isAwaited(node);
  // The inside is reached through something that takes time. What is not known, and is not waited for, is no proof of that.
  if (callee.kind === "unknown" && !waits) return true;
  if (callee.kind === "external" && callee.origin === NEXT.origin) return !waits;
  // A name that does not resolve is the caller's own.
  if (callee.kind === "external" && packageNameOf(callee.origin) === "dns") return true;
  const isGivenSignature = node.arguments.some((each) =>
    wordsOf(nameOf(each) ?? "").some((word) => SIGNATURE.has(word)),
  );
  if (hasRole(callee, "validates")) return true;
  if (JUDGES_INPUT.test(name) || isGivenSignature || (isGiven(callee) && !isPromise(node))) return true;
  // What is taken out of a map is no built-in.
  const isBuiltIn =
    callee.kind === "external" &&
    !(waits && trailOf(callee).includes("get()")) &&
    (callee.origin === GLOBAL ? (namesOf(callee)[0] ?? "") in globalThis : callee.origin === "next/server");
  return isBuiltIn
    ? !RUNS_OTHER_CODE.has(namesOf(callee)[0] ?? "")
    : HARMLESS.has(name) && !waits && !(callee.kind === "external" && DATABASE_PACKAGES.has(callee.origin));
}
