import type { Unknown } from "../answer.js";
import { evaluate } from "../values/evaluate.js";
import { hasRole } from "../values/roles.js";
import { type Argument, expressionOf } from "../values/value.js";
import type { CodeRoute, Surroundings } from "./code-route.js";
import { hooksBefore } from "./endpoints/index.js";
import { refusesStrangers } from "./handling/authentication.js";
import { type Passage, type Stage, unreadCodeOf } from "./passage.js";
import type { Placement } from "./routing/placements.js";
import { type Declaration, flatten, type Hook } from "./routing/router.js";
import { siteOf } from "./sites.js";
import type { Stop } from "./way.js";

export function passageOf(
  route: CodeRoute,
  declaration: Declaration,
  placement: Placement,
  around: Surroundings,
): Passage {
  const stagesOf = (list: readonly Argument[], isShared: boolean): Stage[] =>
    flatten(list).map((given) => ({ given, isShared, trace: () => around.handlerOf(given).trace }));
  return {
    at: route.at,
    middleware: [...stagesOf(placement.shared, true), ...stagesOf(placement.own, false)],
    handler: { given: route.handler.entry.handler, isShared: false, trace: () => route.handler.trace },
    unseen: () => unseenMiddlewareOf(route, declaration, placement, around),
  };
}

/**
 * What a request meets besides the middleware of its own routers: an earlier route that hands it on, a parameter's hook, and
 * the middleware of a router that is mounted before. That takes longer to work out, so it is asked only before a finding.
 */
export function furtherStopsOf({ passage, way }: CodeRoute, declaration: Declaration): Stop[] {
  const identityOf = ({ given }: Stage | Hook): object => expressionOf(given)?.node ?? given;
  const known = new Set([...passage.middleware, ...hooksBefore(declaration)].map(identityOf));
  return way.middleware.filter((stop) => !known.has(identityOf(stop)));
}

function unseenMiddlewareOf(
  { at, isComplete, application }: CodeRoute,
  declaration: Declaration,
  { routers, mayPassMore }: Placement,
  around: Surroundings,
): Unknown | undefined {
  if (declaration.unseen !== undefined) return { at, why: declaration.unseen };
  const mayRefuse = ({ given }: Hook): boolean => {
    const { trace } = around.handlerOf(given);
    const isUnread = unreadCodeOf(given) !== undefined && !(hasRole(evaluate(given), "wraps") && trace.main);
    return isUnread || refusesStrangers(trace);
  };
  if (hooksBefore(declaration).some(mayRefuse))
    return {
      at,
      why: "the framework's middleware can refuse a request, and the paths that it does so for are not read",
    };
  const top = routers.at(-1);
  if (!isComplete && !application && (!top?.isApplication || top.created))
    return { at: top?.created ? siteOf(top.created) : at, why: "its router is not seen to be mounted" };
  const why = isComplete
    ? "it cannot be told which paths some middleware is for"
    : "its path is not known in full, and middleware goes by path";
  return mayPassMore ? { at, why } : undefined;
}
