import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { API_RULE, routesIn } from "../../src/models/api.js";
import { INCOMPLETE_PATH } from "../../src/models/http/model.js";
import { isListed } from "../../src/models/http/route-globs.js";

export default createRule({
  ...API_RULE,
  name: "require-idempotency-key",
  description: "POST routes that must be safe to retry and ignore `Idempotency-Key`",
  options: { paths: texts(["**/{payments,charges,orders,transfers,refunds}"]) },
  check({ source, options, report, doubt }) {
    for (const route of routesIn(source)) {
      if (route.method !== "POST" || !isListed(route, options.paths) || route.mentions(/idempoten/i)) continue;
      if (!route.isComplete) doubt(route.pathAt, INCOMPLETE_PATH);
      else
        report(
          route.at,
          `A retry of \`POST ${route.path}\` does its work twice. Honour the \`Idempotency-Key\` header.`,
        );
    }
  },
});
