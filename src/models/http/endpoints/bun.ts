import { is } from "../../../source/syntax/nodes.js";
import { argumentsOf, evaluate } from "../../values/evaluate.js";
import { propertiesOf, propertyOf } from "../../values/members.js";
import { type Expression, isGlobal } from "../../values/value.js";
import type { Registry } from "../frameworks/framework.js";
import { functionsIn } from "../handling/code-handler.js";
import { WEB } from "./dialects.js";
import { addFetchHandler, callsOfServe, fetchOf } from "./fetch-handlers.js";
import { addEndpoint, pathAt, type EndpointStyle } from "./style.js";

export const bun: EndpointStyle = {
  name: "Bun",
  signs: [/\bBun\.serve\b|\bserve\b[^;]{0,200}["']bun["']/],
  declare(frame, registry) {
    for (const call of callsOfServe(frame, (callee) => isGlobal(callee, "Bun.serve") || callee.origin === "bun")) {
      const [options] = argumentsOf(call);
      const [place, routes] = [{ node: call.node.callee, frame }, propertyOf(evaluate(options), "routes")];
      if (evaluate(options).kind === "unknown") registry.unread(place, "the server's options are computed");
      if (routes) addRoutes(routes, registry);
      addFetchHandler(registry, fetchOf(options), place);
    }
  },
};

/** `{ "/boats": handler }`, or `{ "/boats": { GET: handler } }`. A page or a fixed response runs no code. */
function addRoutes(routes: Expression, registry: Registry): void {
  const table = evaluate(routes);
  const { known, rest } = table.kind === "object" ? propertiesOf(table) : { known: [], rest: [routes] };
  for (const each of rest) registry.unread(each, "their paths are computed");
  for (const [path, target] of known) {
    const value = evaluate(target);
    const handlers = value.kind === "object" ? propertiesOf(value).known : new Map([["ALL", target]]);
    for (const [method, handler] of handlers) {
      if (functionsIn(handler).length === 0) continue;
      addEndpoint(
        registry,
        { method, handler, dialect: WEB, call: keyBefore(handler) },
        pathAt(path, keyBefore(target)),
      );
    }
  }
}

function keyBefore({ node, frame }: Expression): Expression {
  return { node: is(node.parent, "Property") ? node.parent.key : node, frame };
}
