import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { API_RULE, handlersIn } from "../../src/models/api.js";
import { serves, wayOut } from "../../src/models/http/kinds.js";
import type { Handler, Site } from "../../src/models/http/model.js";
import { areListed } from "../../src/models/http/route-globs.js";

export default createRule({
  ...API_RULE,
  name: "no-unsafe-get",
  description: "GET handlers that read a body or write to the database",
  options: { allow: texts() },
  check({ source, options, settings, report }) {
    const handlers = handlersIn(source);
    const isOnlyGet = ({ routes }: Handler): boolean =>
      routes.length > 0 && routes.every(({ method }) => method === "GET");
    // Code that another method runs too is there for that one.
    const isShared = (site: Site): boolean =>
      handlers.some((other) => other.routes.some(({ method }) => !/^(?:GET|HEAD)$/.test(method)) && other.runs(site));
    for (const handler of handlers.filter(isOnlyGet)) {
      const body = handler.clientBody;
      const writes = handler.writesIn?.(source.name).filter((write) => !isShared(write)) ?? [];
      if ((!body && writes.length === 0) || serves(handler, settings, "callback", "link", "job", "webhook", "rpc"))
        continue;
      if (areListed(handler.routes, options.allow)) continue;
      if (body && !isShared(body))
        report(body, "Browsers and proxies drop the body of a GET. Use the query string, or POST.");
      for (const write of writes)
        report(
          write,
          `A GET may be repeated or prefetched, and this one writes. Use POST, PUT, PATCH or DELETE. ${wayOut("callback", "link", "job")}`,
        );
    }
  },
});
