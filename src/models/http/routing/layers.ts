import { oncePer } from "../../../package.js";
import { callOf, is, keyOf, type Node, unwrap, wrapped } from "../../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import type { Answer, Unknown } from "../../answer.js";
import { argumentsOf, evaluate } from "../../values/evaluate.js";
import { type Argument, type Expression, expressionOf, isCaught } from "../../values/value.js";
import { isKoaRoutes, koa } from "../frameworks/koa.js";
import { functionsIn } from "../handling/code-handler.js";
import { callsLeadingTo, siteOf } from "../sites.js";
import { coversEvery, type Reach, reachOfUse } from "./path-coverage.js";
import type { Hop, Placement } from "./placements.js";
import { type Declaration, flatten, type Hook, type Router, type Use } from "./router.js";
import { type Branch, branchesTo, goesEitherWay, orderOf } from "./startup-order.js";

/** Middleware that comes before a route's handler. */
export interface Layer extends Hook {
  /** The choices at start-up that put it in the way, outermost first, where they are the only doubt. */
  branches?: readonly Branch[];
  /** The plugins and helpers that added it, innermost first. */
  addedBy?: readonly Expression[];
}

interface Candidate extends Reach {
  given: readonly Argument[];
  /** The calls that put it in a request's way, outermost first. */
  calls: readonly [Expression, ...Expression[]];
  use?: Use;
}

interface Request {
  declaration: Declaration;
  method: string;
}

const MAX_NESTING = 3;
/** The phase of a route's own middleware, where a framework has no other. */
const LAST = Number.MAX_SAFE_INTEGER;

/** The middleware that every request for a route passes, in order, with that of which this cannot be told. */
export function layersOf({ hops }: Placement, request: Request): Layer[] {
  const { chain, extras = [], phaseOf, addedBy } = request.declaration;
  const way = hops.map((hop) => hop.call);
  const above = hops.toReversed().flatMap((hop) => [
    ...candidatesIn(hop.router, request.method, hop.call)
      .map((candidate) => ({ ...candidate, reach: reachOf(candidate, hop, request) }))
      .filter(({ reach }) => reach !== "no")
      .sort((a, b) => orderOf(a.calls[0], b.calls[0], hop.router) ?? 0)
      .flatMap(({ given, calls, use, reach }) =>
        layersIn(given, calls, way, typeof reach === "string" ? undefined : reach).map((layer) => ({
          layer: use ? { ...layer, addedBy: addersOf(use.call, way) } : layer,
          phase: use?.phase ?? 0,
        })),
      ),
    ...layersIn(hop.middleware, [], way).map((layer) => ({ layer, phase: 0 })),
  ]);
  const own = layersIn(chain.slice(0, -1), [], way).map((layer) => ({
    layer: { ...layer, addedBy: addedBy?.(layer.given) },
    phase: phaseOf?.(layer.given) ?? LAST,
  }));
  const last = layersIn(extras, [], way).map((layer) => ({ layer, phase: LAST }));
  return [...above, ...own, ...last]
    .sort((a, b) => a.phase - b.phase)
    .map(({ layer }) => layer)
    .filter(({ given }) => isForRequests(given, hops[0]?.router));
}

function layersIn(
  list: readonly Argument[],
  calls: readonly Expression[],
  way: readonly Expression[],
  doubt?: Unknown,
): Layer[] {
  return onBothSides(flatten(list)).flatMap((given): Layer | Layer[] => {
    const branches = branchesTo([...calls, expressionOf(given) ?? []].flat(), way);
    const [first] = branches ?? [];
    if (!branches) return [];
    if (!first || doubt) return { given, doubt };
    const why = "middleware is added on a condition whose outcome is not known";
    return { given, doubt: { at: siteOf(first.test), why }, ...(branches.every(goesEitherWay) && { branches }) };
  });
}

/** Of `strict ? [a, b] : [c]`, a list of middleware has one side. This gives all three. */
function onBothSides(list: readonly Argument[], seen = new Set<Node>()): Argument[] {
  const expanded = new Set<Node>();
  return list.flatMap((given) => {
    const written = expressionOf(given);
    if (!written) return [given];
    const { parent } = wrapped(written.node);
    const isItem = is(parent, "ArrayExpression") && !is(unwrap(written.node), "ConditionalExpression");
    const choice = isItem ? wrapped(parent).parent : unwrap(written.node);
    if (!is(choice, "ConditionalExpression") || seen.has(choice)) return [given];
    if (expanded.size === expanded.add(choice).size) return [];
    const sides = [choice.consequent, choice.alternate].map((node) => ({ node, frame: written.frame }));
    return onBothSides(flatten(sides), new Set([...seen, choice]));
  });
}

/** Not an error handler, nor what a Koa router gives out to be mounted beside its routes. */
function isForRequests(given: Argument, router: Router | undefined): boolean {
  const value = evaluate(given);
  if (router?.framework === koa && isKoaRoutes(given)) return false;
  const [first] =
    value.kind === "function" ? (router?.framework.argumentsFor(value.node, "middleware", value.frame) ?? []) : [];
  return !first || !isCaught(first);
}

/** The calls that lead to a `use` and not to the route. One of `register` stands for the plugin that it is given. */
function addersOf(use: Expression, way: readonly Expression[]): Expression[] {
  const shared = new Set(way.flatMap(callsLeadingTo).map(({ node }) => node));
  return callsLeadingTo(use).flatMap(({ node, frame }, index) => {
    if (shared.has(node) || !is(node, "CallExpression")) return [];
    if (keyOf(node.callee) === "register") return expressionOf(argumentsOf({ node, frame })[0]) ?? [];
    return index > 0 ? { node, frame } : [];
  });
}

/** All that a router holds, apart from the way to the route itself. */
function candidatesIn(router: Router, method: string, way?: Expression, depth = 0): Candidate[] {
  const { isEncapsulated, returnsBody } = router.framework;
  const uses = [...router.uses, ...(depth > 0 ? [] : (router.extras ?? []))].map((use): Candidate => ({
    given: [use.middleware],
    calls: [use.call],
    ...reachOfUse(use, router),
    use,
  }));
  if (returnsBody) return uses;
  // `app.all("/admin/*", guard)` is a route that hands its requests on.
  const routes = router.declarations.flatMap(({ declaration, base }): Candidate[] => {
    const { methods, path, chain, call } = declaration;
    const isForAll = methods.some((each) => each.toUpperCase() === "ALL");
    if (call === way || (!isForAll && !methods.some((each) => each.toUpperCase() === method))) return [];
    const mayHandOn = isForAll || path.texts.some((text) => text.includes("*")) || handsOn(chain);
    return mayHandOn ? [{ given: chain, calls: [call], paths: [...base, path], isWhole: true }] : [];
  });
  // A Koa router takes in the middleware of those in it, and an application does not.
  const siblings = (isEncapsulated && router.isApplication) || depth >= MAX_NESTING ? [] : router.children;
  const leaked = siblings.flatMap(({ router: child, mount: { call, paths, middleware } }): Candidate[] =>
    call === way
      ? []
      : [
          { given: middleware, calls: [call], paths, isWhole: false },
          ...candidatesIn(child, method, undefined, depth + 1).map((each): Candidate => ({
            ...each,
            calls: [call, ...each.calls],
            paths: [...paths, ...(child.prefix ? [child.prefix] : []), ...each.paths],
          })),
        ],
  );
  return [...uses, ...routes, ...leaked];
}

/** Whether the last function of a route calls `next()`, as middleware does, and not only `next(error)`. */
export const handsOn: (chain: readonly Argument[]) => boolean = oncePer((chain: readonly Argument[]) => {
  const last = chain.at(-1);
  const next = last && functionsIn(last).at(-1)?.node.params.slice(1, 3).at(-1);
  const binding = is(next, "Identifier") ? bindingOf(next) : undefined;
  return (binding ? referencesOf(binding) : []).some((id) => callOf(id)?.arguments.length === 0);
});

function reachOf(candidate: Candidate, hop: Hop, { declaration, method }: Request): Answer {
  const { calls, use } = candidate;
  const doubt = (why: string): Unknown => ({ at: siteOf(calls[0]), why });
  if (use?.runsFor) {
    const runs = use.runsFor(declaration, method, hop.call);
    return runs === undefined ? doubt("the routes that this middleware is for are not read") : runs ? "yes" : "no";
  }
  const covers = coversEvery(candidate, hop);
  if (covers === false) return "no";
  const order = hop.router.framework.hoistsMiddleware ? -1 : orderOf(calls[0], hop.call, hop.router);
  if (order !== undefined && order >= 0) return "no";
  if (covers === undefined) return doubt("it cannot be told which paths this middleware is for");
  return order === undefined ? doubt("it cannot be told whether this middleware is added before the route") : "yes";
}
