import { enclosing, type FunctionNode, is, pathOf } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { handlersIn } from "../api.js";
import { CodeRoute } from "../http/code-route.js";
import { CodeHandler } from "../http/handling/code-handler.js";
import { CONTEXT, isGiven, REQUEST } from "../http/handling/dialect.js";
import type { Part } from "../http/model.js";
import { Frame } from "../values/frame.js";
import { evaluate } from "../values/evaluate.js";
import { propertyOf } from "../values/members.js";
import { type Expression, type External, trailOf, UNKNOWN } from "../values/value.js";
import { type AccessPath, ANY, type Portion } from "./access-paths.js";
import type { Barrier } from "./barriers.js";
import { barrierOfJsonSchema, barrierOfParameter, barrierOfSchema } from "./schemas.js";

/** Members that lead to the request in another form. */
const VIEWS = words("event req request raw context clone() switchToHttp() getRequest()");
const PARTS = new Map<string, Part>([
  ...Array.from(words("body json() formData() parseBody() input parsedInput"), (name) => [name, "body"] as const),
  ...Array.from(words("query query() queries() nextUrl"), (name) => [name, "query"] as const),
  ...Array.from(words("params param()"), (name) => [name, "params"] as const),
]);
/** What else the client chooses. All other members, such as `user`, are the server's. */
const CLIENTS = words(`
  headers header header() get() cookies signedCookies url originalUrl path href querystring search hostname text() file files
  valid() ${ANY}`);
/** What the server says of an upload that it has stored. */
const STORED_FILE = words("path filename destination size tempFilePath");

/** A frame in which a framework runs a function, with the handler that it is run for. */
interface Run {
  frame: Frame;
  handler: CodeHandler;
}

/** The runs of a function as a handler or as middleware. A server's model has a tree of its own, so they are found by place. */
export function runsOf({ node, frame: { source } }: Expression<FunctionNode>): Run[] {
  return handlersIn(source).flatMap((handler) =>
    handler instanceof CodeHandler
      ? handler.trace.frames
          .filter((frame) => frame.source.name === source.name && frame.owner.range.join() === node.range.join())
          .map((frame) => ({ frame, handler }))
      : [],
  );
}

export function mayLieInRequest([first = ""]: AccessPath): boolean {
  return VIEWS.has(first) || PARTS.has(first) || (CLIENTS.has(first) && first !== ANY);
}

/** What stands between the client and a part of what a handler is given. A part that the server chose is `clean`. */
export function barrierOfInput(
  given: External,
  parameter: Portion,
  handler: CodeHandler | undefined,
  isSchemaRead: boolean,
): Barrier {
  if (given.origin !== REQUEST.origin && given.origin !== CONTEXT.origin) return "clean";
  const steps = [...stepsOf(given), ...parameter.path];
  const [first, ...rest] = steps.slice(
    Math.max(
      steps.findIndex((step) => !VIEWS.has(step)),
      0,
    ),
  );
  if (first === undefined || VIEWS.has(first)) return undefined;
  // Hono's context has a `get`, a `json` and a `text` of its own.
  if (handler?.trace.framework.name === "hono" && steps[0] !== "req") return "clean";
  if (first.startsWith("file") && rest.some((step) => STORED_FILE.has(step))) return "clean";
  const part = PARTS.get(first);
  if (!part) return !CLIENTS.has(first) ? "clean" : first === "valid()" && !isSchemaRead ? "checked" : undefined;
  const routes = routesOf(handler);
  if (routes.length === 0 || isSchemaRead) return undefined;
  if (
    storedAt(given, parameter.path, handler).some(mayBeCleaned) ||
    routes.every((route) => isTestedBefore(route, part, rest[0]))
  )
    return "checked";
  if (!routes.every((route) => route.hasSchemaFor(part))) return undefined;
  const { schema: whole } = handler?.entry.declaration ?? {};
  if (whole) return barrierOfSchema(whole, rest);
  const schemas = evaluate(propertyOf(handler?.entry.declaration?.options ?? UNKNOWN, "schema"));
  const schema = propertyOf(schemas, part) ?? (part === "query" ? propertyOf(schemas, "querystring") : undefined);
  return schema ? barrierOfJsonSchema(evaluate(schema), rest) : barrierOfParameter(parameter, parameter.path);
}

/** A body parser's `req.body = JSON.parse(text)` or `req.body = {}` cleans nothing. */
function mayBeCleaned({ node }: Portion): boolean {
  if (is(node, "ObjectExpression")) return node.properties.length > 0;
  return !is(node, "CallExpression") || pathOf(node.callee)?.join(".") !== "JSON.parse";
}

function isTestedBefore({ middleware }: CodeRoute, part: Part, field: string | undefined): boolean {
  const reads = middleware.flatMap((each) => each.reads);
  return reads.some((read) => read.part === part && read.field === field && enclosing(read.node, "IfStatement"));
}

/** What middleware has stored at a part of the request or the response, as by `req.tenant = req.get("x-tenant")`. */
export function storedAt(given: External, path: AccessPath, handler: CodeHandler | undefined): Portion[] {
  const steps = [...stepsOf(given), ...path];
  const assignments = routesOf(handler).flatMap(({ middleware }) => middleware.flatMap((each) => each.assignments));
  return assignments.flatMap(({ node, frame }) => {
    const target = evaluate({ node: node.left, frame });
    const keys = isGiven(target) && target.origin === given.origin ? stepsOf(target) : [];
    const isIt = keys.length > 0 && keys.every((key, at) => key === steps[at]);
    return isIt ? { node: node.right, frame, path: steps.slice(keys.length) } : [];
  });
}

function stepsOf(given: External): string[] {
  return trailOf(given).match(/[^.]+/g) ?? [];
}

function routesOf(handler: CodeHandler | undefined): CodeRoute[] {
  return handler?.routes.filter((route) => route instanceof CodeRoute) ?? [];
}
