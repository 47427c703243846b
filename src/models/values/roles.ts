import { rowFor } from "../../source/libraries/index.js";
import type { Role, Row } from "../../source/libraries/row.js";
import { type Call, is } from "../../source/syntax/nodes.js";
import { argumentsOf, constantOf, evaluate, valueOf } from "./evaluate.js";
import { propertyOf } from "./members.js";
import { type Expression, type External, trailOf, type Value } from "./value.js";

/** Whether a value comes from a package, by an access path that the table of libraries gives this role. */
export function hasRole(value: Value, role: Role): boolean {
  if (value.kind !== "external") return false;
  const row = rowFor(role, value.origin, trailOf(value));
  return row !== undefined && !isTurnedOff(row, value);
}

function isTurnedOff({ unless }: Row, { steps }: External): boolean {
  if (!unless) return false;
  const given = steps.flatMap((step) => ("call" in step ? argumentsOf(step.call).map(evaluate) : []));
  return Object.entries(unless).some(([name, off]) => given.some((each) => constantOf(propertyOf(each, name)) === off));
}

/** Whether a call sends an HTTP request, by where its callee comes from. */
export function isHttpCall({ node, frame }: Expression<Call>): boolean {
  const callee = valueOf(node.callee, frame);
  const isMadeWithNew = callee.kind === "external" && trailOf(callee) === "XMLHttpRequest";
  return is(node, "NewExpression") === isMadeWithNew && hasRole(callee, "sends HTTP");
}
