import { is, keyOf } from "../../../source/syntax/nodes.js";
import { words } from "../../../source/text/phrases.js";
import { argumentsOf, evaluate, textOf } from "../../values/evaluate.js";
import { propertyOf } from "../../values/members.js";
import { type Argument, expressionOf, lastCallOf, trailOf, UNKNOWN } from "../../values/value.js";
import { argumentAt, CONTEXT, NEXT } from "../handling/dialect.js";
import { flatten, pathArgument, splitPath } from "../routing/router.js";
import { type Framework, isMethodCall } from "./framework.js";
import { isLoneRouter } from "./lone-router.js";
import { addParameterHook } from "./parameter-hooks.js";

/** `require("koa-router")()` and `new Router()` both make one. */
const ROUTERS = words("() Router() SwaggerRouter()");

/** `router.routes()` or `router.allowedMethods()`, whether or not that router can be found. */
export function isKoaRoutes(given: Argument): boolean {
  const node = expressionOf(given)?.node;
  const method = is(node, "CallExpression") ? keyOf(node.callee) : undefined;
  return (method === "routes" || method === "allowedMethods") && evaluate(given).kind !== "function";
}

export const koa: Framework = {
  name: "koa",
  packages: /^(?:koa|@koa\/router|koa-router|koa-swagger-decorator|koa-tree-router)$/,
  standsAlone: isLoneRouter,
  routerKind(trail, origin) {
    if (origin === "koa") return trail === "()" ? "application" : undefined;
    return ROUTERS.has(trail) ? "router" : undefined;
  },
  onCall(view, method, call, registry) {
    const args = argumentsOf(call);
    if (method === "constructor" || method === "prefix") {
      const prefix = method === "prefix" ? args[0] : propertyOf(evaluate(args[0]), "prefix");
      if (prefix) view.router.prefix = pathArgument(prefix, call);
    } else if (method === "use") {
      const made = args.length === 1 ? evaluate(args[0]) : UNKNOWN;
      const mount = made.kind === "external" && made.origin === "koa-mount" ? lastCallOf(made) : undefined;
      registry.use(view, splitPath(mount ? argumentsOf(mount) : args, mount ?? call), call);
    } else if (method === "param") {
      addParameterHook(view.router, call);
    } else if (method === "register") {
      const methods = flatten(args.slice(1, 2)).flatMap((each) => textOf(each) ?? []);
      registry.route(view, { methods, path: pathArgument(args[0], call), chain: args.slice(2, 3), call });
    } else if (isMethodCall(view, method, call) && args.length > 1) {
      // A route may have a name before its path.
      const [path, ...chain] = textOf(args[1]) === undefined ? args : args.slice(1);
      registry.route(view, { methods: [method], path: pathArgument(path, call), chain, call });
    }
  },
  resultOf: (view, method) => (method === "allowedMethods" ? undefined : view),
  isEncapsulated: true,
  argumentsFor: () => [CONTEXT, NEXT],
  looksLikeHandler: /^ctx(?:,next)?$/,
  inputs: {
    "<context>request.body": "body",
    "<context>query": "query",
    "<context>request.query": "query",
    "<context>params": "params",
  },
  effectOfAssignment(target, value) {
    const name = target.origin === CONTEXT.origin ? trailOf(target).replace(/^response\./, "") : "";
    if (name === "status") return { status: value };
    return name === "body" ? { send: { body: value, style: "assigned" } } : undefined;
  },
  effectOfCall(callee, call) {
    const name = callee.origin === CONTEXT.origin ? trailOf(callee) : "";
    if (name === "throw") return { status: argumentAt(call, 0), send: { style: "thrown" } };
    return name === "render" || name === "redirect"
      ? { status: NaN, send: { style: "chained", isPage: true } }
      : undefined;
  },
};
