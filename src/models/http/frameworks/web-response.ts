import { type Call, is, keyOf, wrapped } from "../../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import { words } from "../../../source/text/phrases.js";
import { constantOf, evaluate } from "../../values/evaluate.js";
import { propertiesOf } from "../../values/members.js";
import { type Expression, type External, GLOBAL, trailOf } from "../../values/value.js";
import { argumentAt, type Effect, type Style } from "../handling/dialect.js";

/** `Response.json(body, init)` and `new Response(body, init)`, which any handler may return. */
export function effectOfWebResponse(callee: External, call: Expression<Call>): Effect | undefined {
  if (callee.origin !== GLOBAL && !callee.origin.startsWith("next/")) return undefined;
  const method = /^(?:Next)?Response(?:\.(json|redirect))?$/.exec(trailOf(callee));
  if (!method) return undefined;
  if (method[1] === "redirect") return { status: 307, send: { style: "init", isPage: true } };
  return { status: statusInInit(argumentAt(call, 1)) ?? 200, send: { body: argumentAt(call, 0), style: "init" } };
}

/** The `status` of a response's options. Options that cannot be read may hold any. */
export function statusInInit(init: Expression | undefined): Expression | number | undefined {
  const value = evaluate(init);
  if (!init || (value.kind === "constant" && value.value === undefined)) return undefined;
  if (value.kind !== "object") return NaN;
  const { known, rest } = propertiesOf(value);
  return known.get("status") ?? (rest.length > 0 ? NaN : undefined);
}

/** What a client reads from a response that it has fetched. */
const INSPECTIONS = words("ok status statusText headers json text");

/** Whether a call's result is kept in a variable and read as a fetched response is, so that it is nobody's answer. */
export function isOnlyInspected(call: Call): boolean {
  const { parent } = wrapped(call);
  const binding = is(parent, "VariableDeclarator") && is(parent.id, "Identifier") ? bindingOf(parent.id) : undefined;
  const uses = binding ? referencesOf(binding).map((id) => wrapped(id).parent) : [];
  return uses.length > 0 && uses.every((use) => is(use, "MemberExpression") && INSPECTIONS.has(keyOf(use) ?? ""));
}

type Reply = (call: Expression<Call>) => Effect;

/** `json(body, init)`, where a bare status may stand for the options. */
export const sendsWithInit: Reply = (call) => {
  const init = argumentAt(call, 1);
  const status = typeof constantOf(init) === "number" ? init : statusInInit(init);
  return { status: status ?? 200, send: { body: argumentAt(call, 0), style: "init" } };
};

/** `error(status, body)`. */
export function sendsWithStatus(style: Style): Reply {
  return (call) => ({ status: argumentAt(call, 0) ?? NaN, send: { body: argumentAt(call, 1), style } });
}

export function redirects(style: Style): Reply {
  return () => ({ status: 302, send: { style, isPage: true } });
}
