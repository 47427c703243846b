import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, routesIn } from "../../src/models/api.js";

export default createRule({
  ...API_RULE,
  name: "require-sunset",
  description: "deprecated routes that send no `Sunset` header",
  check({ source, report }) {
    for (const route of routesIn(source)) {
      if (!route.isDeprecated || route.mentions(/sunset/i)) continue;
      report(
        route.at,
        `\`${route.path}\` is deprecated, and its clients are not told when it ends. Set the \`Sunset\` header.`,
      );
    }
  },
});
