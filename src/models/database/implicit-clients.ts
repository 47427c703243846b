import { ancestorsOf, type FunctionNode, is, isFunction, keyOf, pathOf, unwrap } from "../../source/syntax/nodes.js";
import { contains } from "../../source/text/lines.js";
import { callbackFrameOf, opensTransaction } from "../values/call-graph.js";
import { calleeOf, type Invocation, libraryOf, RAW } from "../values/database.js";
import { valueOf } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import { memberOf } from "../values/members.js";
import { extend, external, type Value } from "../values/value.js";
import { DRIZZLE, tableIn } from "./drizzle.js";
import { modelOfStatic } from "./mongoose.js";
import { PRISMA } from "./prisma.js";
import { chainAround } from "./query.js";
import { tableNamed } from "./schemas.js";

/** The same call, in a frame that knows what a library hands to the functions around it. */
export function withClients(call: Invocation): Invocation {
  let { frame } = call;
  for (const fn of ancestorsOf(call.node).filter(isFunction).reverse()) {
    const isEntered = fn === frame.owner || !contains(frame.owner.range, fn.range);
    if (!isEntered) frame = frameOf(fn, frame) ?? frame;
  }
  return asDrizzleQuery(asPrismaQuery({ node: call.node, frame }));
}

/** `context.db.order.findMany()` is a query whatever `context.db` is, if the project's Prisma schema has that model. */
function asPrismaQuery(call: Invocation): Invocation {
  const { node, frame } = calleeOf(call);
  const [method, model] = [keyOf(node), is(node, "MemberExpression") ? keyOf(node.object) : undefined];
  const client = extend(external(PRISMA.package, "PrismaClient"), { typed: call });
  if (!method || !model || !libraryOf(client)?.effects.has(method) || !isUnfollowed(valueOf(node, frame))) return call;
  const isModel = tableNamed(model, PRISMA, frame.source) !== undefined;
  return isModel
    ? { ...call, frame: frame.assuming(node, extend(extend(client, { name: model }), { name: method })) }
    : call;
}

/** So is `context.db.select().from(orders)` or `context.db.query.orders.findMany()`, if that is one of Drizzle's tables. */
function asDrizzleQuery(call: Invocation): Invocation {
  const { node, frame } = calleeOf(call);
  const client = extend(external(DRIZZLE.package, "drizzle"), { typed: call });
  const [method = "", model = "", holder] = pathOf(node)?.toReversed() ?? [];
  if (!libraryOf(client)?.effects.has(method) || !isUnfollowed(valueOf(node, frame))) return call;
  const [own, next] = chainAround(call);
  const isRelational = holder === "query" && tableNamed(model, DRIZZLE, frame.source) !== undefined;
  if (!isRelational && !tableIn((next?.name === "from" ? next : own)?.args[0])) return call;
  const names = isRelational ? [holder, model, method] : [method];
  return { ...call, frame: frame.assuming(node, names.reduce(memberOf, client)) };
}

/** What middleware hangs on a request or an application is as little known as a parameter with no type. */
export function isUnfollowed(callee: Value): boolean {
  return (
    callee.kind === "unknown" ||
    (callee.kind === "external" && (callee.origin.startsWith("<") || callee.origin === "fastify"))
  );
}

/** The `tx` of `db.transaction((tx) => …)`, or the `this` of `schema.statics.find = function () { … }`. */
function frameOf(fn: FunctionNode, frame: Frame): Frame | undefined {
  const { parent: node } = fn;
  if (is(node, "CallExpression") && RAW.has(keyOf(unwrap(node.callee)) ?? ""))
    return opensTransaction({ node, frame }) ? callbackFrameOf({ node, frame }, fn) : undefined;
  const model = is(fn, "FunctionExpression") ? modelOfStatic({ node: fn, frame }) : undefined;
  return model && frame.enter(fn, [], undefined, model);
}
