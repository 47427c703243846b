import { argumentsOf, evaluate } from "../../values/evaluate.js";
import { propertyOf } from "../../values/members.js";
import { isGlobal } from "../../values/value.js";
import { addFetchHandler, callsOfServe } from "./fetch-handlers.js";
import type { EndpointStyle } from "./style.js";

/** `Deno.serve`, and the `serve` of its standard library, which older Supabase functions use. */
export const deno: EndpointStyle = {
  name: "Deno",
  signs: [/\bDeno\.serve\b|\bstd\b[^"'\n]*\/http\b|["']http\/server\b/],
  declare(frame, registry) {
    for (const call of callsOfServe(
      frame,
      (callee) => isGlobal(callee, "Deno.serve") || callee.origin.split("/").includes("http"),
    )) {
      // Options may stand before the handler or after it, or hold it.
      const [first, second] = argumentsOf(call);
      const options = evaluate(first);
      const handler = options.kind === "object" ? (second ?? propertyOf(options, "handler")) : first;
      addFetchHandler(registry, handler, { node: call.node.callee, frame });
    }
  },
};
