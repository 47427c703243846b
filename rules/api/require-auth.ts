import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { API_RULE, routesIn } from "../../src/models/api.js";
import { kindOf } from "../../src/models/http/kinds.js";
import { isListed } from "../../src/models/http/route-globs.js";

/** Routes that must be open for anyone to get in. */
const WAYS_IN = /\b(?:log-?in|sign-?(?:in|up)|register|token|refresh|forgot|reset|verify)\b/i;

export default createRule({
  ...API_RULE,
  name: "require-auth",
  description: "routes that change data for anyone who asks",
  options: { public: texts() },
  check({ source, options, settings, report }) {
    for (const route of routesIn(source)) {
      const changesData = /^(?:POST|PUT|PATCH|DELETE)$/.test(route.method);
      if (!changesData || WAYS_IN.test(route.path) || isListed(route, options.public) || route.isAuthenticated)
        continue;
      // Their callers prove themselves with a signature or a token in the request.
      if (/^(?:webhook|callback|link)$/.test(kindOf(route, settings))) continue;
      report(route.at, `Anyone can call \`${route.method} ${route.path}\`. Guard it, or list it as \`public\`.`);
    }
  },
});
