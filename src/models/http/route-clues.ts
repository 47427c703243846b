import { evaluate } from "../values/evaluate.js";
import type { Surroundings } from "./code-route.js";
import type { CodeHandler } from "./handling/code-handler.js";
import type { Trace } from "./handling/trace.js";
import { vocabularyOf } from "./handling/vocabulary.js";
import type { Clues } from "./kinds.js";
import type { Placement } from "./routing/placements.js";
import { type Declaration, flatten } from "./routing/router.js";
import { isScheduled } from "./schedules.js";

/** Middleware that every route passes says nothing of this one. */
export function cluesOf(
  path: string,
  handler: CodeHandler,
  declaration: Declaration,
  placement: Placement,
  around: Surroundings,
): Clues {
  const { chain, call } = declaration;
  const own = flatten(placement.own);
  const traces = [handler, ...own.map((each) => around.handlerOf(each))].map(({ trace }) => trace);
  const code = [...own, ...chain.slice(-1)].flatMap((each) => ("node" in each ? each.node : []));
  const vocabularies = [...code, ...traces.flatMap(({ frames }) => frames.map(({ owner }) => owner))].map(vocabularyOf);
  const last = evaluate(chain.at(-1));
  return {
    names: vocabularies.flatMap(({ received }) => received),
    packages: [...vocabularies.flatMap(({ packages }) => packages), ...(last.kind === "external" ? [last.origin] : [])],
    query: handler.trace.reads.flatMap(({ part, field }) => (part === "query" && field) || []),
    isPage: handler.servesPage,
    guardNames: routerGuardsOf(declaration, placement, around).flatMap(({ frames }) =>
      frames.flatMap(({ owner }) => vocabularyOf(owner).received),
    ),
    isScheduled: isScheduled(call.frame.source, path),
  };
}

/** Middleware that a mounted router puts before all its routes, in the same file. */
function routerGuardsOf(declaration: Declaration, placement: Placement, around: Surroundings): Trace[] {
  const { routers, shared } = placement;
  const uses = routers.length > 1 ? (routers[0]?.uses ?? []) : [];
  return uses
    .filter(
      ({ middleware, call }) => shared.includes(middleware) && call.frame.source === declaration.call.frame.source,
    )
    .map(({ middleware }) => around.handlerOf(middleware).trace);
}
