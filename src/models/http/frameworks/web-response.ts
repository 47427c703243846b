import type { Call } from "../../../source/syntax/nodes.js";
import { evaluate } from "../../values/evaluate.js";
import { propertiesOf } from "../../values/members.js";
import { type Expression, type External, GLOBAL, trailOf } from "../../values/value.js";
import { argumentAt, type Effect } from "../handling/dialect.js";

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
