import type { Call } from "../../../source/syntax/nodes.js";
import { words } from "../../../source/text/phrases.js";
import { argumentsOf, evaluate, textOf } from "../../values/evaluate.js";
import { propertyOf } from "../../values/members.js";
import {
  type Argument,
  CAUGHT,
  type Expression,
  expressionOf,
  external,
  lastCallOf,
  trailOf,
  UNKNOWN,
} from "../../values/value.js";
import { argumentAt, CONTEXT, NEXT } from "../handling/dialect.js";
import { flatten, type PathArgument, pathArgument, type RouterView, splitPath } from "../routing/router.js";
import { siteOf } from "../sites.js";
import { type Framework, isMethodCall, type Registry } from "./framework.js";
import { statusInInit } from "./web-response.js";

const APPLICATIONS = words("Hono() OpenAPIHono() createFactory().createApp()");
const SENDS_PAGE = words("html render redirect");
const SENDS_DATA = words("json text body newResponse");

export const hono: Framework = {
  name: "hono",
  packages: /^(?:hono(?:\/(?:tiny|quick|factory))?|@hono\/zod-openapi)$/,
  routerKind: (trail) => (APPLICATIONS.has(trail) ? "application" : undefined),
  resultOf(view, method, call) {
    const { path } = splitPath(argumentsOf(call), call);
    if (method === "basePath")
      return { router: view.router, base: [...(view.base ?? []), pathArgument(argumentsOf(call)[0], call)] };
    // In `app.get("/a", f).post(g)` the path carries over.
    return isMethodCall(view, method, call) && path ? { ...view, path } : view;
  },
  onCall(view, method, call, registry) {
    const args = argumentsOf(call);
    if (isMethodCall(view, method, call)) addRoute(view, method, call, registry);
    if (method === "use") {
      const split = splitPath(args, call);
      view.router.latest = { base: view.base, path: split.path ?? impliedPath("*", call) };
      registry.use(view, split, call);
    }
    if (method === "route") registry.use(view, { path: pathArgument(args[0], call), rest: args.slice(1) }, call);
    if (method === "onError" || method === "notFound")
      registry.handler(view.router, args[0], method === "onError" ? "error" : "fallback", call);
    if (method === "openapi") openApiRoute(view, args, call, registry);
    if (method === "openapiRoutes") {
      for (const row of flatten(args).map(evaluate))
        openApiRoute(
          view,
          [propertyOf(row, "route") ?? UNKNOWN, propertyOf(row, "handler") ?? UNKNOWN],
          call,
          registry,
        );
    }
    if (method === "on") {
      const methods = flatten(args.slice(0, 1)).flatMap((each) => textOf(each) ?? []);
      registry.route(view, { methods, path: pathArgument(args[1], call), chain: args.slice(2), call });
    }
  },
  argumentsFor: (_fn, purpose) => (purpose === "error" ? [external(CAUGHT), CONTEXT] : [CONTEXT, NEXT]),
  matchesWholePaths: true,
  looksLikeHandler: /^c(?:,next)?$/,
  inputs: {
    ...Object.fromEntries(
      ["json", "parseBody", "formData", "raw.json", "raw.formData"].map((read) => [`<context>req.${read}()`, "body"]),
    ),
    "<context>req.query()": "query",
    "<context>req.queries()": "query",
    "<context>req.param()": "params",
  },
  effectOfCall(callee, call) {
    const method = callee.origin === CONTEXT.origin ? trailOf(callee) : "";
    const [first, second] = [argumentAt(call, 0), argumentAt(call, 1)];
    if (method === "status") return { status: first };
    if (method === "notFound") return { status: 404, send: { style: "argument", isPage: true } };
    if (SENDS_PAGE.has(method)) return { status: NaN, send: { style: "argument", isPage: true } };
    if (!SENDS_DATA.has(method)) return undefined;
    return {
      status: evaluate(second).kind === "object" ? statusInInit(second) : second,
      send: { body: first, style: "argument" },
    };
  },
  effectOfThrow(thrown) {
    const call = thrown.origin === "hono/http-exception" ? lastCallOf(thrown) : undefined;
    if (!call) return undefined;
    const [status, options] = argumentsOf(call);
    const body = expressionOf(propertyOf(evaluate(options), "message"));
    return { status: expressionOf(status) ?? 500, send: { body, style: "thrown" } };
  },
};

function addRoute(view: RouterView, method: string, call: Expression<Call>, registry: Registry): void {
  const args = argumentsOf(call);
  const split = splitPath(args, call);
  const { router, base } = view;
  const carried = view.path ?? (router.latest?.base === base ? router.latest?.path : undefined);
  // What cannot be told from a path may be one, unless it stands in a chain that has had its path.
  const mayBePath = !split.path && !view.path && args.length > 1 && evaluate(args[0]).kind === "unknown";
  const path = mayBePath ? pathArgument(args[0], call) : (split.path ?? carried ?? impliedPath("/", call));
  // `c.get("user")` on something that was taken for a router declares nothing.
  if (split.rest.length === 0 || evaluate(split.rest.at(-1)).kind === "constant") return;
  router.latest = { base, path };
  const at = split.path || view.path ? undefined : siteOf(call);
  registry.route(view, { methods: [method], path, chain: mayBePath ? args.slice(1) : split.rest, call, at });
}

function impliedPath(text: string, call: Expression): PathArgument {
  return { texts: [text], at: siteOf(call) };
}

/** `app.openapi(createRoute({ method, path, request }), handler)`. */
function openApiRoute(
  view: RouterView,
  [first, handler]: Argument[],
  call: Expression<Call>,
  registry: Registry,
): void {
  const made = evaluate(first);
  const creation = lastCallOf(made);
  const config = creation ? evaluate(argumentsOf(creation)[0]) : made;
  const method = textOf(propertyOf(config, "method"));
  if (!handler) return;
  const request = evaluate(propertyOf(config, "request"));
  const middleware = propertyOf(config, "middleware");
  registry.route(view, {
    methods: method ? [method] : [],
    path: pathArgument(propertyOf(config, "path"), call),
    chain: [...(middleware ? [middleware] : []), handler],
    call,
    checked: (["body", "query", "params"] as const).filter((part) => propertyOf(request, part)),
    declaresResponses: true,
    options: config,
  });
}
