import { actionIn } from "../../src/http/actions.js";
import { API_RULE, routesIn } from "../../src/http/index.js";
import { createRule } from "../../src/rule/create-rule.js";
import { flag } from "../../src/rule/options.js";

export default createRule({
  ...API_RULE,
  name: "no-verbs-in-routes",
  description: "route paths that name an action instead of a resource",
  options: { actions: flag(true) },
  check({ source, options, report }) {
    const reported = new Set<string>();
    for (const route of routesIn(source)) {
      const { segment, better } = actionIn(route, options.actions) ?? {};
      // One literal may serve several methods and mounts.
      if (!segment || reported.has(JSON.stringify(segment.at))) continue;
      reported.add(JSON.stringify(segment.at));
      report(
        segment.at,
        `\`${route.path}\` names an action. ${better ? `Use \`${better}\`` : "Name the resource that it creates or changes"}.`,
      );
    }
  },
});
