import type { FunctionNode } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { handlersIn } from "../api.js";
import { CodeRoute } from "../http/code-route.js";
import { CodeHandler } from "../http/handling/code-handler.js";
import { CONTEXT, REQUEST } from "../http/handling/dialect.js";
import type { Part } from "../http/model.js";
import { Frame } from "../values/frame.js";
import { type Expression, type External, trailOf } from "../values/value.js";
import { type AccessPath, ANY } from "./access-paths.js";

/** Members that lead to the request in another form. */
const VIEWS = words("req request raw context clone() switchToHttp() getRequest()");
const PARTS = new Map<string, Part>([
  ...Array.from(words("body json() formData() parseBody()"), (name) => [name, "body"] as const),
  ...Array.from(words("query query() queries() nextUrl"), (name) => [name, "query"] as const),
  ...Array.from(words("params param()"), (name) => [name, "params"] as const),
]);
/** What else the client chooses. All other members, such as `user`, are the server's. */
const CLIENTS = words(`
  headers header header() get() cookies signedCookies url originalUrl path href querystring search hostname text() file files
  valid() ${ANY}`);

/** A frame in which a framework runs a function, with the handler that it is run for. */
export interface Run {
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

/** Whether a part of what a handler is given is text that the client chose. A schema may have `checked` it first. */
export function clientTextAt(
  given: External,
  path: AccessPath,
  handler: CodeHandler | undefined,
): "raw" | "checked" | undefined {
  if (given.origin !== REQUEST.origin && given.origin !== CONTEXT.origin) return undefined;
  const steps = [...(trailOf(given).match(/[^.]+/g) ?? []), ...path];
  const first = steps.find((step) => !VIEWS.has(step));
  if (first === undefined) return "raw";
  // Hono's context has a `get`, a `json` and a `text` of its own.
  if (handler?.trace.framework.name === "hono" && steps[0] !== "req") return undefined;
  const part = PARTS.get(first);
  if (!part) return first === "valid()" ? "checked" : CLIENTS.has(first) ? "raw" : undefined;
  const routes = handler?.routes ?? [];
  const isChecked =
    routes.length > 0 && routes.every((route) => route instanceof CodeRoute && route.hasSchemaFor(part));
  return isChecked ? "checked" : "raw";
}
