import { API_RULE, routesIn } from "../../src/http/index.js";
import { isListed } from "../../src/http/route-globs.js";
import { createRule } from "../../src/rule/create-rule.js";
import { texts } from "../../src/rule/options.js";

export default createRule({
  ...API_RULE,
  name: "require-idempotency-key",
  description: "POST routes that must be safe to retry and ignore `Idempotency-Key`",
  options: { paths: texts(["**/{payments,charges,orders,transfers,refunds}"]) },
  check({ source, options, report }) {
    for (const route of routesIn(source)) {
      if (
        route.method !== "POST" ||
        !route.isComplete ||
        !isListed(route, options.paths) ||
        route.mentions(/idempoten/i)
      )
        continue;
      report(route.at, `A retry of \`POST ${route.path}\` does its work twice. Honour the \`Idempotency-Key\` header.`);
    }
  },
});
