import { createRule } from "../../src/engine/create-rule.js";
import { integer } from "../../src/engine/rule-options.js";
import { API_RULE, routesIn } from "../../src/models/api.js";
import { isRest } from "../../src/models/http/kinds.js";
import type { Route, Segment } from "../../src/models/http/model.js";
import { isUncountable, isVerb, isVersion, isSingularNoun } from "../../src/models/http/paths.js";
import { wordsOf } from "../../src/source/text/casing.js";

export default createRule({
  ...API_RULE,
  name: "max-route-depth",
  description: "paths that nest too many resources",
  options: { max: integer(2) },
  check({ source, options: { max }, settings, report }) {
    for (const route of routesIn(source)) {
      const { segments, path, pathAt } = route;
      const named = segments.filter((segment) => !isVersion(segment) && segment.text !== "api");
      const resources = resourcesIn(named);
      const depth =
        resources > max && endsInOnePart(route, route.application?.routes ?? routesIn(source))
          ? resources - 1
          : resources;
      if (depth > max && isRest(route, settings))
        report(
          pathAt,
          `\`${path}\` nests ${depth} resources. Give the inner one a path of its own, with ${max} at most.`,
        );
    }
  },
});

/** A resource is a run of names up to an ID. At the end, `status` or `reminder` is a part of one, and `cancel` is done to one. */
function resourcesIn(segments: readonly Segment[]): number {
  const ends = segments.filter((segment, index) => !segment.isParameter && (segments[index + 1]?.isParameter ?? true));
  return ends.filter((segment) => segment !== segments.at(-1) || !isPartOrAction(segment)).length;
}

/** What is patched as one thing, and has no members to add or to address, is one part, though its name is a plural. */
function endsInOnePart({ path, segments }: Route, all: readonly Route[]): boolean {
  const last = segments.at(-1);
  if (!last || last.isParameter || isPartOrAction(last)) return false;
  const methods = all.flatMap((other) => (other.path === path ? other.method : []));
  return (
    methods.includes("PATCH") && !methods.includes("POST") && !all.some((other) => other.path.startsWith(`${path}/:`))
  );
}

function isPartOrAction(segment: Segment): boolean {
  const words = wordsOf(segment.text);
  return isVerb(words[0] ?? "") || isUncountable(words.at(-1) ?? "") || isSingularNoun(segment);
}
