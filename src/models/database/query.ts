import type { Effect } from "../../source/libraries/databases.js";
import { callOf, is, keyOf, unwrap, wrapped } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { statementIn } from "../../source/text/sql.js";
import { calleeOf, type Invocation, libraryOf, queryOf, RAW, sqlOf, WRITES } from "../values/database.js";
import { argumentsOf, constantOf, evaluate } from "../values/evaluate.js";
import { propertyOf } from "../values/members.js";
import type { Argument, External } from "../values/value.js";

/** One call in a chain, such as the `limit(10)` of `User.find().limit(10)`. */
export interface Link {
  name: string;
  args: Argument[];
  call: Invocation;
}

const ON_CONFLICT = words("onConflict onConflictDoNothing onConflictDoUpdate onDuplicateKeyUpdate orIgnore orUpdate");

/** The calls that are written as one chain, from its first up to this one. */
export function chainTo(call: Invocation): Link[] {
  const callee = unwrap(calleeOf(call).node);
  const link = { name: keyOf(callee) ?? "", args: argumentsOf(call), call };
  const before = is(callee, "MemberExpression") ? unwrap(callee.object) : undefined;
  return is(before, "CallExpression") ? [...chainTo({ node: before, frame: call.frame }), link] : [link];
}

/** The whole chain that a call is a part of. */
export function chainAround(call: Invocation): Link[] {
  const { parent } = wrapped(call.node);
  const next = is(parent, "MemberExpression") ? callOf(parent) : undefined;
  return next ? chainAround({ node: next, frame: call.frame }) : chainTo(call);
}

/** What a call does to the database. A write counts also on a builder or a loaded row, as in `db("pets").where(…).del()`. */
export function effectOf(call: Invocation): Effect | undefined {
  const method = calleeOf(call);
  const name = queryOf(call);
  const key = keyOf(unwrap(method.node)) ?? "";
  // A project's own `query` is known by the SQL that it is given.
  if (name === undefined && RAW.has(key)) return statementIn(sqlOf(call) ?? "")?.effect;
  if (name === undefined && !WRITES.has(key)) return undefined;
  const callee = evaluate(method);
  if (name === undefined && !(callee.kind === "external" && followsQuery(callee))) return undefined;
  const effect = libraryOf(callee)?.effects.get(name ?? key) ?? (name === undefined ? undefined : "raw");
  if (effect === "raw") return statementIn(sqlOf(call) ?? "")?.effect ?? effect;
  return (effect === "create" || effect === "update") && toleratesExisting(call) ? "upsert" : effect;
}

/** Whether only calls lie between a query and a method. In `pet.tags.remove(…)`, the method is a column's. */
function followsQuery({ steps }: External): boolean {
  const start = steps.findIndex((step) => "call" in step && queryOf(step.call) !== undefined);
  return start >= 0 && steps.slice(start).every((step, at) => "name" in step === (at % 2 === 1));
}

function toleratesExisting(call: Invocation): boolean {
  const isAsked = (option: string): boolean =>
    argumentsOf(call).some((each) => constantOf(propertyOf(evaluate(each), option)) === true);
  return (
    chainAround(call).some(({ name }) => ON_CONFLICT.has(name)) ||
    ["upsert", "skipDuplicates", "ignoreDuplicates"].some(isAsked)
  );
}
