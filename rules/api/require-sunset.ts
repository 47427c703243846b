import { API_RULE, routesIn } from "../../src/http/index.js";
import { createRule } from "../../src/rule/create-rule.js";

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
