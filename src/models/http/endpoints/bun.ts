import { argumentsOf, evaluate } from "../../values/evaluate.js";
import { propertyOf } from "../../values/members.js";
import { isGlobal } from "../../values/value.js";
import { addFetchHandler, addRouteTable, callsOfServe, fetchOf } from "./fetch-handlers.js";
import { type EndpointStyle } from "./style.js";

export const bun: EndpointStyle = {
  name: "Bun",
  signs: [/\bBun\.serve\b|\bserve\b[^;]{0,200}["']bun["']/],
  declare(frame, registry) {
    for (const call of callsOfServe(frame, (callee) => isGlobal(callee, "Bun.serve") || callee.origin === "bun")) {
      const [options] = argumentsOf(call);
      const [place, routes] = [{ node: call.node.callee, frame }, propertyOf(evaluate(options), "routes")];
      if (evaluate(options).kind === "unknown") registry.unread(place, "the server's options are computed");
      addRouteTable(registry, routes);
      addFetchHandler(registry, fetchOf(options), place);
    }
  },
};
