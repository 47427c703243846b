import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, routesIn } from "../../src/models/api.js";
import type { Route } from "../../src/models/http/model.js";
import { isInfrastructure, isVersion } from "../../src/models/http/paths.js";

export default createRule({
  ...API_RULE,
  name: "require-api-version",
  description: "API routes with no version in their full path",
  check({ source, report }) {
    for (const route of routesIn(source)) {
      // A route that is also mounted under a version has one.
      if (route.pathAt.file !== source.name || !route.handler.routes.every(lacksVersion)) continue;
      report(
        route.pathAt,
        `\`${route.path}\` has no version, so it can never change. Mount it under one, such as \`/v1\`.`,
      );
    }
  },
});

function lacksVersion(route: Route): boolean {
  if (!route.isComplete || route.segments.some(isVersion) || isInfrastructure(route) || route.method === "OPTIONS")
    return false;
  return !route.isVersionedElsewhere && !route.handler.servesPage;
}
