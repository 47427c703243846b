import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { API_RULE, routesIn } from "../../src/models/api.js";
import { kindOf } from "../../src/models/http/kinds.js";
import type { Route } from "../../src/models/http/model.js";
import { isListed } from "../../src/models/http/route-globs.js";
import { wordsOf } from "../../src/source/text/casing.js";
import type { RouteKind } from "../../src/source/text/route-kinds.js";

/** Routes that must be open for anyone to get in. */
const WAYS_IN = /\b(?:auth|log-?(?:in|out)|sign-?(?:in|up|out)|register|token|refresh|forgot|reset|verify)\b/i;

/** Their callers prove themselves with a signature or a token in the request. */
const SELF_PROVING: readonly RouteKind[] = ["webhook", "callback", "link"];

export default createRule({
  ...API_RULE,
  name: "require-auth",
  description: "routes that change data for anyone who asks",
  options: { public: texts() },
  check({ source, options, settings, report, doubt }) {
    for (const route of routesIn(source)) {
      if (
        !changesData(route) ||
        WAYS_IN.test(route.name === undefined ? route.path : wordsOf(route.name).join("-")) ||
        isListed(route, options.public)
      )
        continue;
      const answer = route.authentication;
      if (answer === "yes" || route.servesOthers?.() || SELF_PROVING.includes(kindOf(route, settings))) continue;
      if (answer === "no")
        report(route.at, `Anyone can call \`${route.method} ${route.path}\`. Guard it, or list it as \`public\`.`);
      else doubt(route.at, `It is not known whether this route has a guard, because ${answer.why}.`);
    }
  },
});

function changesData({ method, handler, at }: Route): boolean {
  return method === "ALL" || method === "ACTION"
    ? Boolean(handler.writesIn?.(at.file).length)
    : ["POST", "PUT", "PATCH", "DELETE", "MUTATION"].includes(method);
}
