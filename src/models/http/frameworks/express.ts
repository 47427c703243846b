import { words } from "../../../source/text/phrases.js";
import { argumentsOf, boundArgumentsOf } from "../../values/evaluate.js";
import { CAUGHT, external } from "../../values/value.js";
import { NEXT, REQUEST, RESPONSE } from "../handling/dialect.js";
import { pathArgument, splitPath } from "../routing/router.js";
import { type Framework, isMethodCall } from "./framework.js";
import { isLoneRouter } from "./lone-router.js";
import { nodeStyle } from "./node-response.js";
import { addParameterHook } from "./parameter-hooks.js";

const ROUTERS = words("Router() IRouter() Express() Application()");

export const express: Framework = {
  name: "express",
  packages: /^express(?:-promise-router|-serve-static-core)?$/,
  standsAlone: isLoneRouter,
  routerKind(trail, origin) {
    if (trail === "()") return origin === "express" ? "application" : "router";
    return ROUTERS.has(trail) ? "router" : undefined;
  },
  resultOf: (view, method, call) =>
    method === "route" ? { ...view, path: pathArgument(argumentsOf(call)[0], call) } : view,
  onCall(view, method, call, registry) {
    const args = argumentsOf(call);
    if (method === "use") registry.use(view, splitPath(args, call), call);
    if (method === "param") addParameterHook(view.router, call);
    if (!isMethodCall(view, method, call)) return;
    // With one argument, `app.get(name)` reads a setting.
    if (view.path) registry.route(view, { methods: [method], path: view.path, chain: args, call });
    else if (args.length > 1)
      registry.route(view, { methods: [method], path: pathArgument(args[0], call), chain: args.slice(1), call });
  },
  argumentsFor(node, _purpose, frame) {
    const isForErrors = node.params.length - boundArgumentsOf({ node, frame }).length === 4;
    return [...(isForErrors ? [external(CAUGHT)] : []), REQUEST, RESPONSE, NEXT];
  },
  looksLikeHandler: /^_?req(?:uest)?,res(?:ponse)?(?:,_?next)?$|^err\w*,_?req(?:uest)?,res(?:ponse)?,_?next$/,
  ...nodeStyle,
};
