import type { Argument, Expression } from "../../values/value.js";
import type { Segment, Site } from "../model.js";
import { formsOf, HOLE, segmentsOf } from "../paths.js";
import { coversEvery, reachOfUse } from "./path-coverage.js";
import type { Declaration, PathArgument, Router, RouterView, Use } from "./router.js";

/** One way in which a request reaches a declared route. A router that is mounted twice has two. */
export interface Placement {
  segments: Segment[];
  isComplete: boolean;
  /** Another branch of the start-up code gives it another path. */
  isConditional?: boolean;
  /** From the route's own router up to the top one. */
  routers: Router[];
  /** Middleware that was given for this route or its mount. */
  own: Argument[];
  /** Middleware that it passes along with every other route. */
  shared: Argument[];
  /** Some middleware goes by a path that cannot be compared with this one. */
  mayPassMore?: boolean;
  /** The same routers, each with what a request looks like there. */
  hops: Hop[];
}

export interface Hop {
  router: Router;
  /** The declaration or the mount that leads on from here. */
  call: Expression;
  /** The middleware that was given with that mount. */
  middleware: readonly Argument[];
  /** The path below the router. */
  segments: readonly Segment[];
  isComplete: boolean;
}

/** Mounts multiply, and a cycle of them would never end. */
const MAX_PLACEMENTS = 32;

export function placementsOf({ router, base = [] }: RouterView, declaration: Declaration): Placement[] {
  const start: Placement = {
    segments: [],
    isComplete: true,
    routers: [],
    own: declaration.chain.slice(0, -1),
    shared: [],
    hops: [],
  };
  const local =
    declaration.path.texts.length > 0
      ? prefixed([start], [...base, declaration.path], declaration.path.at)
      : [{ ...start, isComplete: false, segments: segmentsOf(HOLE, declaration.path.at) }];
  return local
    .flatMap((placement) => climb(placement, router, { call: declaration.call, middleware: [] }, declaration.path.at))
    .slice(0, MAX_PLACEMENTS)
    .map((placement) =>
      placement.isConditional === true || placement.segments.some(({ text }) => text === HOLE)
        ? { ...placement, isComplete: false }
        : placement,
    );
}

function climb(below: Placement, router: Router, way: Pick<Hop, "call" | "middleware">, routeSite: Site): Placement[] {
  const { segments, isComplete } = below;
  const hop = { router, ...way, segments, isComplete };
  const earlier = router.uses
    .filter((use) => comesBefore(use, way.call, router))
    .map((use) => ({
      use,
      covers: !use.path || use.path.isPartial === true || coversEvery(reachOfUse(use, router), hop),
    }));
  const uses = earlier.flatMap(({ use, covers }) => (covers ? use : []));
  const here: Placement = {
    ...below,
    isComplete: below.isComplete && !router.hasUnknownPrefixes,
    routers: [...below.routers, router],
    hops: [...below.hops, hop],
    mayPassMore: below.mayPassMore === true || earlier.some(({ covers }) => covers === undefined),
    own: [...uses.filter(isTargeted).map((use) => use.middleware), ...below.own],
    shared: [...uses.filter((use) => !isTargeted(use)).map((use) => use.middleware), ...below.shared],
  };
  const mounts = router.mounts
    .filter(({ parent }) => !here.routers.includes(parent))
    .slice(0, MAX_PLACEMENTS >> here.routers.length || 1);
  return prefixed([here], router.prefix ? [router.prefix] : [], routeSite).flatMap((placement) => {
    if (mounts.length === 0) return [{ ...placement, isComplete: placement.isComplete && router.isApplication }];
    return mounts.flatMap(({ parent, paths, middleware, call: mount }) =>
      prefixed([{ ...placement, own: [...middleware, ...placement.own] }], paths, routeSite).flatMap((each) =>
        climb(each, parent, { call: mount, middleware }, routeSite),
      ),
    );
  });
}

/** Once a part is unknown, nothing is put before it: the path stays the end of the real one. */
function prefixed(placements: Placement[], paths: readonly PathArgument[], routeSite: Site): Placement[] {
  return paths.reduceRight(
    (current, { texts, at, isPartial, isBorrowed, isConditional }) =>
      current.flatMap((placement): Placement[] => {
        if (!placement.isComplete || texts.length === 0) return [{ ...placement, isComplete: false }];
        return texts.flatMap(formsOf).map((text) => ({
          ...placement,
          isComplete: !isPartial,
          isConditional: isConditional ?? placement.isConditional,
          segments: [...segmentsOf(text, isBorrowed ? routeSite : at), ...placement.segments],
        }));
      }),
    placements,
  );
}

/** Middleware that is added after a route does not run for it, in most frameworks. */
function comesBefore({ call: use }: Use, route: Expression, { framework }: Router): boolean {
  if (framework.hoistsMiddleware || use.frame !== route.frame) return true;
  // In a chain of calls, every one starts where the first does.
  return use.node.range[1] < route.node.range[1];
}

function isTargeted({ path }: Use): boolean {
  return path?.texts.some((text) => /\w/.test(text) && !text.endsWith("*") && !/^\/api\/?$/.test(text)) ?? false;
}
