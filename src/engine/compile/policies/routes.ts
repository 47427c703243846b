import type { Field } from "../../../constitution/article.js";
import { isUnknown } from "../../../models/answer.js";
import { blindSpotsIn, mayChangeServer, modelFor } from "../../../models/api.js";
import { CodeRoute } from "../../../models/http/code-route.js";
import { pathByPlace } from "../../../models/http/endpoints/index.js";
import { describeBlindSpot } from "../../../models/http/model.js";
import { serverAround, serverOf } from "../../../models/http/server-cache.js";
import { Server } from "../../../models/http/server.js";
import {
  fitsPath,
  idleEntriesIn,
  isChosenRoute,
  mayChooseByName,
  mayLieBelow,
} from "../../../models/policies/chosen-routes.js";
import { judgeNever } from "../../../models/policies/never.js";
import { spellingsOf } from "../../../models/policies/stages.js";
import { judgeThrough } from "../../../models/policies/through.js";
import type { Verdict } from "../../../models/policies/verdict.js";
import { isNamed } from "../../../models/values/code-names.js";
import { packagesAbove } from "../../../source/project/packages.js";
import { Project } from "../../../source/project/project.js";
import { Source } from "../../../source/project/source.js";
import { enumerate, quote } from "../../../source/text/phrases.js";
import type { Matcher, Unjudged } from "../../matcher.js";
import { type Judged, judging } from "./judging.js";
import { routesIn } from "./keys.js";

export interface Demands {
  through: string[];
  never: string | undefined;
  /** Completes "… that". */
  words: string;
}

/** `routes`, with `through` or `never`. */
export function compileRoutes(field: Field<unknown>, { through, never, words }: Demands): Matcher {
  const entries = routesIn(field);
  const verdictsOn = (route: CodeRoute): Verdict[] => {
    const chosen = isChosenRoute(route, entries);
    if (chosen === "no") return [];
    const verdicts = [
      through.length > 0 ? judgeThrough(route, through) : undefined,
      never === undefined ? undefined : judgeNever(route, never),
    ];
    return verdicts.map((verdict) => verdict && (isUnknown(chosen) ? chosen : verdict));
  };
  const judgeIn = (server: Server | undefined, name: string): Judged[] =>
    (server?.routesIn(name) ?? []).flatMap((route) =>
      route instanceof CodeRoute && route.at.file === name
        ? verdictsOn(route).map((verdict) => ({ range: route.at.range, verdict }))
        : [],
    );
  const judge = (source: Source): Judged[] => {
    const server = modelFor(source);
    const judged = judgeIn(server, source.name);
    // A router that the model has left out may hold the guard.
    const isInDoubt = server?.coverage === "focus" && judged.some(({ verdict }) => verdict && !isUnknown(verdict));
    return isInDoubt ? judgeIn(source.derive(serverAround), source.name) : judged;
  };
  return {
    ...judging(judge, "This route", (source) => unreadRoutesIn(source, entries)),
    description: `each route of ${enumerate(entries.map(quote))} that ${words}`,
    idleIn: (project) => idleIn(project, entries),
    affectedBy(project, changed) {
      const routes = mayChangeServer(project, changed) ? serverOf(project).routes : [];
      return routes.flatMap((route) =>
        verdictsOn(route).some((each) => each && !isUnknown(each)) ? route.at.file : [],
      );
    },
    askOf: (project, name) => askOf(project, name, entries, through, never),
  };
}

export function unreadRoutesIn(source: Source, entries: readonly string[]): Unjudged[] {
  const takesAll = entries.includes("**") || entries.every((entry) => entry.startsWith("!"));
  const packageOf = (name: string): string | undefined => packagesAbove(source.project, name)[0]?.folder;
  // Paths that are served by other packages alone are not those of this package's server.
  const isAboutOthers = (): boolean => {
    const chosen = serverOf(source.project).routes.filter((route) => isChosenRoute(route, entries) === "yes");
    return chosen.length > 0 && chosen.every(({ at }) => packageOf(at.file) !== packageOf(source.name));
  };
  return blindSpotsIn(source)
    .filter(({ hasNoPaths, isOwnServer }) => takesAll || !(hasNoPaths ?? (isOwnServer && isAboutOthers())))
    .map((spot) => ({ range: spot.at.range, message: describeBlindSpot(spot) }));
}

export function idleIn(project: Project, entries: readonly string[]): ReturnType<NonNullable<Matcher["idleIn"]>> {
  const messages = idleEntriesIn(serverOf(project), entries);
  return { messages, isAll: messages.length === entries.filter((entry) => !entry.startsWith("!")).length };
}

/** What a new route must do, given where the routes of its file are mounted. */
function askOf(
  project: Project,
  name: string,
  entries: readonly string[],
  through: readonly string[],
  never?: string,
): string | false | undefined {
  const neighbours = serverOf(project).routes.filter(({ at }) => at.file === name);
  const own = pathByPlace(project, name);
  const called = own === undefined ? neighbours.find((route) => route.name !== undefined) : undefined;
  const bases = own === undefined ? [...new Set(neighbours.map(({ base }) => base))] : [];
  if (own === undefined && (bases.length === 0 || neighbours.some(({ isComplete }) => !isComplete))) return undefined;
  const near = entries.filter((entry) =>
    called
      ? mayChooseByName(entry)
      : own === undefined
        ? bases.some((base) => mayLieBelow(entry, base))
        : fitsPath(entry, own),
  );
  if (near.every((entry) => entry.startsWith("!"))) return false;
  const inherited = (guard: string): boolean =>
    neighbours.length > 0 && neighbours.every((route) => isGivenAbove(route, guard));
  const guards = through.map((guard) => `${quote(guard)}${inherited(guard) ? " (which its router has already)" : ""}`);
  const demands = [
    ...(guards.length > 0 ? [`pass ${guards.join(", then ")}`] : []),
    ...(never === undefined ? [] : [`never reach ${quote(never)}`]),
  ];
  return `A new route here, if it is among ${enumerate(near.map(quote))}, must ${enumerate(demands)}.`;
}

function isGivenAbove({ way }: CodeRoute, guard: string): boolean {
  return way.middleware.some(
    ({ given, doubt }) => !doubt && !way.own.includes(given) && spellingsOf(given).some((each) => isNamed(guard, each)),
  );
}
