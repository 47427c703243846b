import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, handlersIn } from "../../src/models/api.js";
import { isOneTimeLink } from "../../src/models/http/paths.js";

/** A scheduler can often only send a GET. */
const SCHEDULED = /\bcron\b/i;

export default createRule({
  ...API_RULE,
  name: "no-unsafe-get",
  description: "GET handlers that read a body or write to the database",
  check({ source, report }) {
    for (const handler of handlersIn(source)) {
      const { routes } = handler;
      if (
        routes.length === 0 ||
        routes.some((route) => route.method !== "GET" || isOneTimeLink(route) || SCHEDULED.test(route.path))
      )
        continue;
      const body = handler.clientBody;
      if (body) report(body, "Browsers and proxies drop the body of a GET. Use the query string, or POST.");
      for (const write of handler.writes)
        report(write, "A GET may be repeated or prefetched, and this one writes. Use POST, PUT, PATCH or DELETE.");
    }
  },
});
