import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { API_RULE, routesIn } from "../../src/models/api.js";
import { isRest, wayOut } from "../../src/models/http/kinds.js";
import { INCOMPLETE_PATH, type Route } from "../../src/models/http/model.js";
import { isInfrastructure } from "../../src/models/http/paths.js";
import { enumerate, quote } from "../../src/source/text/phrases.js";

export default createRule({
  ...API_RULE,
  name: "route-prefix",
  description: "API routes whose full path does not start with a prefix",
  options: { prefix: texts() },
  needsOneOf: ["prefix"],
  check({ source, options: { prefix }, settings, report, doubt }) {
    const hasPrefix = ({ path }: Route): boolean =>
      prefix.some((each) => `${path}/`.startsWith(each.replace(/\/?$/, "/")));
    for (const route of routesIn(source)) {
      if (isInfrastructure(route) || !isRest(route, settings) || route.handler.routes.some(hasPrefix)) continue;
      if (!route.isComplete) doubt(route.pathAt, INCOMPLETE_PATH);
      else
        report(
          route.pathAt,
          `\`${route.path}\` is outside ${enumerate(prefix.map(quote), "and")}. Mount it there. ${wayOut("webhook", "page")}`,
        );
    }
  },
});
