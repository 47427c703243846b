import { oncePer } from "../../package.js";
import { evaluate, valueOf } from "../values/evaluate.js";
import type { Argument } from "../values/value.js";
import { CodeRoute, type Surroundings } from "./code-route.js";
import { hooksBefore } from "./endpoints/index.js";
import { isKoaRoutes } from "./frameworks/koa.js";
import { NEXT } from "./handling/dialect.js";
import { Trace } from "./handling/trace.js";
import { handsOn, type Layer, layersOf } from "./routing/layers.js";
import type { Placement } from "./routing/placements.js";
import type { Declaration, Router } from "./routing/router.js";
import { siteOf } from "./sites.js";

/** One function on a request's way. */
export interface Stop extends Layer {
  trace: () => Trace;
}

/** Where a `Passage` has all that may refuse a request, this has what is sure to run, in the order in which it does. */
export interface Way {
  middleware: Stop[];
  handler: Stop;
  /** What the route itself is given, as opposed to its routers. */
  own: readonly Argument[];
  /** Its handler calls `next()` or another router, so it may be a guard for the routes after it. */
  handsOn: boolean;
  /** What a member of the application stands for, such as `app.authenticate`. */
  decorations: ReadonlyMap<string, Argument>;
}

const knownFor = oncePer<CodeRoute, { way?: Way }>(() => ({}));

export function wayOf(route: CodeRoute, declaration: Declaration, placement: Placement, around: Surroundings): Way {
  return (knownFor(route).way ??= findWay(route, declaration, placement, around));
}

function findWay(route: CodeRoute, declaration: Declaration, placement: Placement, around: Surroundings): Way {
  const layers = [
    ...hooksBefore(declaration),
    ...(route.application ? [] : layersAbove(route, placement, around.routers)),
    ...layersOf(placement, { declaration, method: route.method }),
  ];
  const stops = layers.map((layer) => ({ ...layer, trace: () => around.handlerOf(layer.given).trace }));
  // In `get(path, answer, guard)`, no request gets past the first function.
  const end = stops.findIndex((stop) => declaration.chain.includes(stop.given) && answersAll(stop));
  return {
    middleware: end < 0 ? stops : stops.slice(0, end),
    handler: stops[end] ?? { given: route.handler.entry.handler, trace: () => route.handler.trace },
    handsOn:
      end < 0 &&
      (handsOn(declaration.chain) ||
        (route.method === "ALL" && callsNext(route.handler.trace)) ||
        route.servesOthers()),
    own: declaration.chain,
    decorations: around.decorations,
  };
}

/** A router that is not seen to be mounted may lie below any application, or be what some `use` is given unread. */
function layersAbove(route: CodeRoute, { routers: own }: Placement, routers: readonly Router[]): Layer[] {
  const top = own.at(-1);
  if (!top || (top.isApplication && !top.created)) return [];
  const isUnread = (given: Argument): boolean => evaluate(given).kind === "unknown";
  const holdsApplication = own.some(({ isApplication }) => isApplication);
  // Koa's `other.routes()` is a router, and holds no application.
  const mayBeTop = (given: Argument): boolean => isUnread(given) && !(holdsApplication && isKoaRoutes(given));
  const doubt = { at: top.created ? siteOf(top.created) : route.at, why: "its router is not seen to be mounted" };
  return routers
    .filter((each) => each.framework === top.framework && !own.includes(each))
    .filter(
      ({ isApplication, mounts, uses }) =>
        (isApplication && mounts.length === 0) || uses.some(({ middleware }) => mayBeTop(middleware)),
    )
    .flatMap(({ uses }) =>
      uses.flatMap(({ middleware }) => (isUnread(middleware) ? [] : { given: middleware, doubt })),
    );
}

/** Whether a handler calls `next()`, itself or through what it hands `next` to. */
function callsNext({ calls }: Trace): boolean {
  return calls.some(({ node, frame }) => node.arguments.length === 0 && valueOf(node.callee, frame) === NEXT);
}

/** Whether a function in a route's own list replies with success, and has no `next` to hand a request on with. */
function answersAll({ given, trace }: Stop): boolean {
  const fn = evaluate(given);
  if (fn.kind !== "function" || fn.node.params.length > 2 || trace().framework.returnsBody) return false;
  const { main, sent } = trace();
  const takesNext = main?.args.slice(0, fn.node.params.length).includes(NEXT) ?? true;
  return !takesNext && sent.some(({ statuses }) => statuses.some(({ codes }) => codes.some((code) => code < 300)));
}
