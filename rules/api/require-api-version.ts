import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, routesIn } from "../../src/models/api.js";
import { isRest, kindFrom } from "../../src/models/http/kinds.js";
import { INCOMPLETE_PATH, type Route, type Segment } from "../../src/models/http/model.js";
import { isInfrastructure, isVersion, segmentsOf } from "../../src/models/http/paths.js";

export default createRule({
  ...API_RULE,
  name: "require-api-version",
  description: "routers whose API routes have no version in their full path",
  check({ source, settings, report, doubt }) {
    const advised = new Set<object>();
    const lacksVersion = (route: Route): boolean =>
      route.method !== "OPTIONS" &&
      isUnversioned(route) &&
      !route.isVersionedElsewhere &&
      isRest(route, settings) &&
      !isRootOfVersions(route, route.application?.routes ?? routesIn(source));
    for (const route of routesIn(source)) {
      // A route that is also mounted under a version has one.
      if (route.pathAt.file !== source.name || advised.has(route.router) || !route.handler.routes.every(lacksVersion))
        continue;
      advised.add(route.router);
      if (!route.handler.routes.every(({ isComplete }) => isComplete)) {
        doubt(route.pathAt, INCOMPLETE_PATH);
        continue;
      }
      if (route.earlierPaths().some((path) => isPlainApi(segmentsOf(path, route.at)))) continue;
      report(
        route.pathAt,
        `\`${route.path}\` and its router's other paths have no version, so they can never change. Mount them under one, such as \`/v1\`.`,
      );
    }
  },
});

function isUnversioned(route: Pick<Route, "segments">): boolean {
  return !route.segments.some(isVersion) && !isInfrastructure(route);
}

/** `GET /shop` beside `/shop/v1/carts` is where a client learns which versions there are. */
function isRootOfVersions({ method, path, segments }: Route, all: readonly Route[]): boolean {
  const isBelow = (other: Route): boolean => {
    const [next, more] = other.segments.slice(segments.length);
    return next !== undefined && more !== undefined && isVersion(next) && other.path.startsWith(`${path}/`);
  };
  return method === "GET" && all.some(isBelow);
}

/** Of a route in another file, only the path is looked at. */
function isPlainApi(segments: Segment[]): boolean {
  const clues = { names: [], packages: [], query: [], isPage: false, isScheduled: false };
  return (
    isUnversioned({ segments }) &&
    ["GET", "POST"].every((method) => kindFrom({ method, segments }, () => clues) === "api")
  );
}
