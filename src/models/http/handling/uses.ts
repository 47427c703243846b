import {
  ancestorsOf,
  type Call,
  nameOf,
  CLASSES,
  enclosing,
  is,
  isFunction,
  keyOf,
  type Node,
  pathOf,
} from "../../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { words } from "../../../source/text/phrases.js";
import type { Unknown } from "../../answer.js";
import { queryOf } from "../../values/database.js";
import { evaluate, valueOf } from "../../values/evaluate.js";
import { findIngredient } from "../../values/origins.js";
import { hasRole, isHttpCall } from "../../values/roles.js";
import { propertyOf } from "../../values/members.js";
import { type Expression, isGlobal, UNKNOWN } from "../../values/value.js";
import type { Part } from "../model.js";
import { callsLeadingTo, siteOf } from "../sites.js";
import { refusesStrangers } from "./authentication.js";
import { bodiesOf } from "./bodies.js";
import type { Dialect } from "./dialect.js";
import { isLocal } from "./exchange.js";
import { inputIn, isWholePart, type Read, readOf } from "./inputs.js";
import { Trace } from "./trace.js";

const LOGGERS = words("console log logger");
const LEVELS = words("log trace debug verbose info warn error fatal");

/** The fields of a part that go somewhere: into a call, a stored object or the response. The whole part is `undefined`. */
export function usedFields({ calls, assignments, sent, framework }: Trace, part: Part): (string | undefined)[] {
  // The calls of the helpers that a part is forwarded through are no more a use than the last one.
  const proxied = calls.filter((call) => forwards(call, part, framework));
  const forwarding = new Set(proxied.flatMap((call) => callsLeadingTo(call).map(({ node }) => node)));
  const forwarded = new Set(proxied.map((call) => outgoingBodyOf(call)?.node));
  const args = calls
    .filter((call) => !takesNothing(call.node) && !forwarding.has(call.node) && !isLogged(call))
    .flatMap(({ node, frame }) => operandsOf(node).map((each) => ({ node: each, frame })));
  const stored = assignments
    .filter(({ node }) => is(node.left, "MemberExpression") && !forwarded.has(node.right))
    .map(({ node, frame }) => ({ node: node.right, frame }));
  const uses = [...args, ...stored, ...sent.flatMap(({ body }) => body ?? [])];
  return uses.flatMap((use) => inputIn(use, part, framework) ?? []).map(({ field }) => field);
}

/**
 * `Boolean` and `Object.keys(body).length` ask whether anything came. `JSON.stringify` gives it back, for others to use, and
 * `req.flash` shows a form again to whoever sent it.
 */
function takesNothing({ callee, parent }: Call): boolean {
  if (keyOf(callee) === "flash") return true;
  const name = pathOf(callee)?.join(".");
  return name === "JSON.stringify" || name === "Boolean" || (name === "Object.keys" && keyOf(parent) === "length");
}

/** A proxy sends a part on whole, as the body of a request of its own, and leaves the check to the server that uses it. */
function forwards(call: Expression<Call>, part: Part, framework: Dialect): boolean {
  const body = outgoingBodyOf(call);
  const sent = body
    ? bodiesOf(body).filter((each) => evaluate(each).kind !== "constant" && !isEmptyObject(each.node))
    : [];
  const [first, second] = call.node.arguments.map((node) => ({ node, frame: call.frame }));
  const url = second ? first : propertyOf(evaluate(first), "url");
  return (
    sent.length > 0 &&
    sent.every((each) => isWholePart(each, part, framework)) &&
    url !== undefined &&
    !inputIn(url, part, framework) &&
    isHttpCall(call)
  );
}

/** What a call would send as a body, if it is that of an HTTP client. */
function outgoingBodyOf({ node, frame }: Expression<Call>): Expression | undefined {
  const [first, last = first] = node.arguments;
  if (!last) return undefined;
  const options = is(last, "ObjectExpression") || isLocal(last) ? valueOf(last, frame) : UNKNOWN;
  if (options.kind === "object") return propertyOf(options, "body") ?? propertyOf(options, "data");
  // axios takes the body itself in the place of options.
  return ["post", "put", "patch"].includes(keyOf(node.callee) ?? "") ? { node: last, frame } : undefined;
}

function isEmptyObject(node: Node): boolean {
  return is(node, "ObjectExpression") && node.properties.length === 0;
}

/** Where all of a part goes into code of the project's that was not followed, and that may be where it is checked. */
export function exitOf(trace: Trace, part: Part): Unknown | undefined {
  const followed = new Set(trace.frames.map(({ owner }) => owner));
  const exit = trace.calls.find(({ node, frame }) => {
    const isGivenAll = node.arguments.some((each) => isWholePart({ node: each, frame }, part, trace.framework));
    if (!isGivenAll || isLogged({ node, frame })) return false;
    const callee = valueOf(node.callee, frame);
    if (callee.kind === "function") return !followed.has(callee.node);
    if (isGlobal(callee, "Object.assign")) return isHandedOn(node.arguments[0], trace);
    return callee.kind === "unknown" && !isUndeclared(node.callee);
  });
  const name = exit && (pathOf(exit.node.callee)?.join(".") ?? nameOf(exit.node.callee));
  return (
    exit && { at: siteOf(exit), why: `it is handed to ${name ? `\`${name}\`` : "code"}, which cannot be followed` }
  );
}

/** An object that the input was copied into, and that then goes to one of the project's functions. */
function isHandedOn(target: Node | undefined, { calls }: Trace): boolean {
  const binding = is(target, "Identifier") ? bindingOf(target) : undefined;
  const uses: readonly Node[] = binding ? referencesOf(binding) : [];
  return calls.some(
    ({ node, frame }) =>
      node.arguments.some((each) => uses.includes(each)) && valueOf(node.callee, frame).kind === "function",
  );
}

/** A member of `this` that its class never declares leads to no code of the project's, like a global. */
function isUndeclared(callee: Node): boolean {
  const [first, member] = pathOf(callee) ?? [];
  const type = first === "this" ? enclosing(callee, ...CLASSES) : undefined;
  if (!type || type.superClass) return false;
  const mentions = Tree.of(type)
    .within(type, "Identifier")
    .filter(({ name }) => name === member);
  return mentions.every(({ parent }) => is(parent, "MemberExpression") && !is(parent.parent, "AssignmentExpression"));
}

/** Whether a call writes to the log, or only makes a text for one that does. */
function isLogged(call: Expression<Call>): boolean {
  return (
    callsLeadingTo(call).some(({ node, frame }) => {
      const statement = ancestorsOf(node).findIndex((each) => isFunction(each) || each.type.endsWith("Statement"));
      const around = [node, ...ancestorsOf(node).slice(0, statement)];
      // What is awaited on the way is work of its own.
      if (around.slice(1, -1).some((each) => is(each, "AwaitExpression"))) return false;
      return around.some((each) => is(each, "CallExpression") && isLogger({ node: each, frame }));
    }) && queryOf(call) === undefined
  );
}

function isLogger({ node: { callee }, frame }: Expression<Call>): boolean {
  const isNamedSo = pathOf(callee)
    ?.slice(0, -1)
    .some((name) => LOGGERS.has(name.toLowerCase()));
  return (
    isNamedSo === true ||
    (is(callee, "MemberExpression") && LEVELS.has(keyOf(callee) ?? "") && hasRole(valueOf(callee, frame), "logs"))
  );
}

/** A list that is gone through with a callback is used too. A promise's `catch` never sees its value. */
function operandsOf({ arguments: args, callee }: Call): Node[] {
  const isGoneThrough = is(callee, "MemberExpression") && args.some(isFunction) && keyOf(callee) !== "catch";
  return isGoneThrough ? [...args, callee.object] : args;
}

/** Whether a field is sent back as it came, by a handler that refuses no stranger and waits for nothing that it gives the field. */
export function isOnlyShown({ part, field }: Read, trace: Trace): boolean {
  const holdsIt = (expression: Expression): boolean =>
    findIngredient(expression, (each) => {
      const read = readOf(evaluate(each), trace.framework);
      return read?.part === part && read.field === field;
    }) !== undefined;
  const isLookedUp = ({ node, frame }: Expression<Call>): boolean =>
    is(node.parent, "AwaitExpression") && node.arguments.some((each) => holdsIt({ node: each, frame }));
  return (
    trace.sent.some(({ body }) => body && holdsIt(body)) && !trace.calls.some(isLookedUp) && !refusesStrangers(trace)
  );
}
