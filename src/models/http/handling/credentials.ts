import { type Call, is, isFunction, type Node, pathOf } from "../../../source/syntax/nodes.js";
import { bindingOf, isReference } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { wordsOf } from "../../../source/text/casing.js";
import { words } from "../../../source/text/phrases.js";
import { queryOf } from "../../values/database.js";
import { argumentsOf, evaluate, frameOfCall, textOf, valueOf } from "../../values/evaluate.js";
import { findIngredient, sourcesOf } from "../../values/origins.js";
import { hasRole } from "../../values/roles.js";
import { CAUGHT, type Expression, type External } from "../../values/value.js";
import { type Dialect, isGiven } from "./dialect.js";
import { isLocal } from "./exchange.js";
import { readOf } from "./inputs.js";
import { callsUnread } from "./name-evidence.js";
import { vocabularyOf } from "./vocabulary.js";

/** The headers that carry a credential. */
export const SENT = words("authorization cookie cookies token jwt key apikey secret signature password");

/** Those, and the members in which middleware leaves who is calling. */
const CREDENTIALS: ReadonlySet<string> = new Set([
  ...SENT,
  ...words("user auth authenticated session account admin role claims principal"),
]);

/** `User-Agent`, `Idempotency-Key` and a CSRF token prove nothing about the caller. */
export const FORGERY = words("csrf xsrf");
const LOOKALIKES = new Set(["agent", "idempotency", ...FORGERY]);

const GETTERS = words("get header getHeader cookie getCookie getSignedCookie");

/** How many definitions and functions are searched for a credential. */
const MAX_SOURCES = 60;

/** Whether code is worked out from who is calling: from a credential of the request, or from a package that tells. */
export function dependsOnCaller(code: Expression, framework: Dialect, kinds = CREDENTIALS): boolean {
  const [pending, seen] = [[code], new Set<Node>()];
  let isFound = false;
  for (const { node: whole, frame } of pending) {
    if (seen.has(whole) || seen.add(whole).size > MAX_SOURCES) continue;
    for (const node of Tree.of(whole).within(whole, "Identifier", "MemberExpression", "CallExpression")) {
      if (is(node, "Identifier") && (!isReference(node) || !isLocal(node))) continue;
      // A test of a CSRF token reads cookies too.
      if (!isFound && namesIn({ node, frame }, framework).some((word) => FORGERY.has(word))) return false;
      isFound ||= isCredential({ node, frame }, framework, kinds);
      if (!isFound) pending.push(...inputsOf({ node, frame }));
    }
    if (isFound) return true;
  }
  return false;
}

/** A variable's definitions, and all the code of a function that is called. */
function inputsOf({ node, frame }: Expression): Expression[] {
  if (is(node, "CallExpression")) {
    const called = frameOfCall({ node, frame });
    return called && isFunction(called.owner) ? [{ node: called.owner.body, frame: called }] : [];
  }
  if (!is(node, "Identifier")) return [];
  const declarator = bindingOf(node)?.node;
  const made = is(declarator, "VariableDeclarator") ? declarator.init : undefined;
  return [...sourcesOf({ node, frame }), ...(made ? [{ node: made, frame }] : [])];
}

export function isCredential({ node, frame }: Expression, framework: Dialect, kinds = CREDENTIALS): boolean {
  const named = namesIn({ node, frame }, framework);
  if (named.length > 0) return named.some((word) => kinds.has(word)) && !named.some((word) => LOOKALIKES.has(word));
  return is(node, "CallExpression") && isGuardCall({ node, frame }) && concernsRequest({ node, frame });
}

/** The words by which an expression asks the request for something other than an input. `req.cookies.sid` is taken whole. */
function namesIn({ node, frame }: Expression, framework: Dialect): string[] {
  if (is(node.parent, "MemberExpression") && node.parent.object === node) return [];
  if (is(node.parent, "CallExpression") && node.parent.callee === node) return [];
  const value = valueOf(node, frame);
  if (value.kind === "external" && hasRole(value, "identifies")) return ["user", ...accessPathOf(value)];
  if (isGiven(value)) return value.origin === CAUGHT || readOf(value, framework) ? [] : accessPathOf(value);
  // A request that is injected, as in `this.request.user`, has only a type.
  const path = ["unknown", "external"].includes(value.kind) ? (pathOf(node) ?? []) : [];
  const start = path.findIndex((name) => name === "request" || name === "req");
  return start < 0 ? [] : [...wordsOf(path[start + 1] ?? "")];
}

/** The words of the members that lead to a value, and of the names that are asked for, as in `get("authorization")`. */
function accessPathOf({ steps }: External): string[] {
  const names = steps.flatMap((step, index) => {
    if ("name" in step) return step.name;
    const before = steps[index - 1];
    const isGetter = !before || ("name" in before && GETTERS.has(before.name));
    const asked = "call" in step && isGetter ? argumentsOf(step.call) : [];
    return asked.flatMap((each) => textOf(each) ?? ("node" in each ? vocabularyOf(each.node).names : []));
  });
  return names.flatMap(wordsOf);
}

/** False for a guard that is given only the server's own values, as when it verifies its own key. */
export function concernsRequest(call: Expression<Call>): boolean {
  const isOfRequest = (part: Expression): boolean => isGiven(evaluate(part)) || hasRole(evaluate(part), "identifies");
  const args = call.node.arguments.map((node) => ({ node, frame: call.frame }));
  return args.length === 0 || args.some((each) => findIngredient(each, isOfRequest));
}

/** A call of a package's guard, or of code that cannot be read and is named as one. */
export function isGuardCall(call: Expression<Call>): boolean {
  if (is(call.node, "NewExpression")) return false;
  const callee = evaluate({ node: call.node.callee, frame: call.frame });
  if (hasRole(callee, "authenticates")) return true;
  const isKnown = hasRole(callee, "identifies") || hasRole(callee, "lets all pass") || queryOf(call) !== undefined;
  return !isKnown && callsUnread("authenticates", call);
}
