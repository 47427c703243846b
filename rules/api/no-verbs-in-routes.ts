import { createRule } from "../../src/engine/create-rule.js";
import { flag, texts } from "../../src/engine/rule-options.js";
import { API_RULE, routesIn } from "../../src/models/api.js";
import { actionIn } from "../../src/models/http/actions.js";
import { isRest, wayOut } from "../../src/models/http/kinds.js";
import { isListed } from "../../src/models/http/route-globs.js";

export default createRule({
  ...API_RULE,
  name: "no-verbs-in-routes",
  description: "route paths that name an action instead of a resource",
  options: { actions: flag(true), allow: texts() },
  check({ source, options, settings, report }) {
    const reported = new Set<string>();
    for (const route of routesIn(source)) {
      const { segment, better: plain } = actionIn(route, options.actions) ?? {};
      // One literal may serve several methods and mounts.
      if (!segment || reported.has(JSON.stringify(segment.at)) || !isRest(route, settings)) continue;
      if (isListed(route, options.allow)) continue;
      reported.add(JSON.stringify(segment.at));
      // A POST that is named for reading often writes, or has a body, and a GET could do neither.
      // A GET that is named for writing may only ask whether that is allowed.
      const reads = route.method === "GET" && !route.handler.writesIn?.(route.at.file).length;
      const isUnfit = plain?.startsWith("GET ") ? route.method !== "GET" : reads;
      const remedy = reads
        ? "Name the resource, and let the method say what is done to it"
        : "Name the resource that it creates or changes";
      const better =
        isUnfit || routesIn(source).some(({ method, path }) => `${method} ${path}` === plain) ? undefined : plain;
      report(
        segment.at,
        `\`${route.path}\` names an action. ${better ? `Use \`${better}\`` : remedy}. ${wayOut("rpc", "job", "page")}`,
      );
    }
  },
});
