import { oncePer } from "../../../package.js";
import { branchesAround } from "../../../source/syntax/conditions.js";
import { callOf, enclosing, FUNCTIONS, is, type Node } from "../../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { contains } from "../../../source/text/lines.js";
import type { Answer, Unknown } from "../../answer.js";
import { evaluate } from "../../values/evaluate.js";
import { type Argument, type Expression, expressionOf } from "../../values/value.js";
import { outcomeOf } from "../handling/branches.js";
import { isLocal } from "../handling/exchange.js";
import { HOLE, segmentsOf } from "../paths.js";
import { callsLeadingTo, siteOf } from "../sites.js";
import type { Hop, Placement } from "./placements.js";
import { type Declaration, flatten, type PathArgument, type Router, type Use } from "./router.js";

/** Middleware that comes before a route's handler. */
export interface Layer {
  given: Argument;
  /** Why a request may or may not pass it. Without one, every request does. */
  doubt?: Unknown;
}

interface Candidate {
  given: readonly Argument[];
  /** The calls that put it in a request's way, outermost first. */
  calls: readonly [Expression, ...Expression[]];
  paths: readonly PathArgument[];
  isWhole: boolean;
  use?: Use;
}

interface Request {
  declaration: Declaration;
  method: string;
}

const MAX_NESTING = 3;

/** The middleware that every request for a route passes, in order, with that of which this cannot be told. */
export function layersOf({ hops }: Placement, request: Request): Layer[] {
  const { chain, call, phaseOf } = request.declaration;
  const way = hops.map((hop) => hop.call);
  const layers = (given: readonly Argument[], calls: readonly Expression[], doubt?: Unknown): Layer[] =>
    flatten(given).flatMap((each) => {
      const isRun = isRunWith([...calls, expressionOf(each) ?? call], way);
      return isRun === "no" ? [] : { given: each, doubt: doubt ?? (isRun === "yes" ? undefined : isRun) };
    });
  const above = hops.toReversed().flatMap((hop) => [
    ...candidatesIn(hop.router, request, hop.call)
      .toSorted((a, b) => orderOf(a.calls[0], b.calls[0], hop.router) ?? 0)
      .flatMap((each) => {
        const reach = reachOf(each, hop, request);
        const found = reach === "no" ? [] : layers(each.given, each.calls, reach === "yes" ? undefined : reach);
        return found.map((layer) => ({ layer, phase: each.use?.phase ?? 0 }));
      }),
    ...layers(hop.middleware, []).map((layer) => ({ layer, phase: 0 })),
  ]);
  const own = layers(chain.slice(0, -1), []).map((layer) => ({ layer, phase: phaseOf?.(layer.given) ?? Infinity }));
  return [...above, ...own].sort((a, b) => (a.phase === b.phase ? 0 : a.phase - b.phase)).map(({ layer }) => layer);
}

/** All that a router holds, apart from the way to the route itself. */
function candidatesIn(router: Router, request: Request, way?: Expression, depth = 0): Candidate[] {
  const { isEncapsulated, matchesWholePaths = false, returnsBody } = router.framework;
  const uses = router.uses.map((use): Candidate => {
    const paths = [...use.base, ...(use.path ? [use.path] : [])];
    return { given: [use.middleware], calls: [use.call], paths, isWhole: matchesWholePaths && !!use.path, use };
  });
  if (returnsBody) return uses;
  // `app.all("/admin/*", guard)` is a route that hands its requests on.
  const routes = router.declarations.flatMap(({ declaration: { methods, path, chain, call }, base }): Candidate[] =>
    call !== way && methods.some((each) => ["ALL", request.method].includes(each.toUpperCase())) && handsOn(chain)
      ? [{ given: chain, calls: [call], paths: [...base, path], isWhole: true }]
      : [],
  );
  const siblings = isEncapsulated || depth >= MAX_NESTING ? [] : router.children;
  const leaked = siblings.flatMap(({ router: child, mount: { call, paths, middleware } }): Candidate[] =>
    call === way
      ? []
      : [
          { given: middleware, calls: [call], paths, isWhole: false },
          ...candidatesIn(child, request, undefined, depth + 1).map((each): Candidate => ({
            ...each,
            calls: [call, ...each.calls],
            paths: [...paths, ...each.paths],
          })),
        ],
  );
  return [...uses, ...routes, ...leaked];
}

/** Whether the last function of a route calls `next()`, as middleware does, and not only `next(error)`. */
export const handsOn: (chain: readonly Argument[]) => boolean = oncePer((chain: readonly Argument[]) => {
  const last = evaluate(chain.at(-1));
  if (last.kind !== "function") return false;
  const next = last.node.params.slice(1, 3).at(-1);
  const binding = is(next, "Identifier") ? bindingOf(next) : undefined;
  return (binding ? referencesOf(binding) : []).some((id) => callOf(id)?.arguments.length === 0);
});

function reachOf(candidate: Candidate, hop: Hop, { declaration, method }: Request): Answer {
  const { calls, use } = candidate;
  const doubt = (why: string): Unknown => ({ at: siteOf(calls[0]), why });
  if (use?.runsFor) {
    const runs = use.runsFor(declaration, method);
    return runs === undefined ? doubt("the routes that this middleware is for are not read") : runs ? "yes" : "no";
  }
  // Fastify's hooks and NestJS's guards run also for the routes that were declared before them.
  const order = hop.router.framework.returnsBody ? -1 : orderOf(calls[0], hop.call, hop.router);
  const covers = order !== undefined && order >= 0 ? false : coversEvery(candidate, hop);
  if (covers === undefined) return doubt("it cannot be told which paths this middleware is for");
  if (covers && order === undefined)
    return doubt("it cannot be told whether this middleware is added before the route");
  return covers ? "yes" : "no";
}

/** Whether every request for a route has a path that middleware is for. `/deck/secret` is not every `/deck/:name`. */
function coversEvery({ paths, isWhole }: Candidate, { segments, isComplete, call }: Hop): boolean | undefined {
  if (paths.some(({ texts, isPartial }) => isPartial === true || texts.length === 0)) return undefined;
  const texts = paths.reduce(
    (starts, path) => starts.flatMap((start) => path.texts.map((text) => `${start}/${text}`)),
    [""],
  );
  const answers = texts.map((text) => {
    const wanted = text.split("/").filter(Boolean);
    const wild = wanted.findIndex((each) => each.includes("*") || each.includes(".+"));
    const fixed = segmentsOf(wanted.slice(0, wild < 0 ? undefined : wild).join("/"), siteOf(call));
    const start = wild < 0 ? "" : (/^[\w.-]*/.exec(wanted[wild] ?? "")?.[0] ?? "");
    if (fixed.length === 0 && start === "" && (wild >= 0 || !isWhole)) return true;
    if (!isComplete || fixed.some((each) => each.text.includes("(") || each.text === HOLE)) return undefined;
    return (
      fixed.every(({ text: own, isParameter }, at) =>
        isParameter ? at < segments.length : own === segments[at]?.text,
      ) && (wild >= 0 ? (segments[wild]?.text ?? "").startsWith(start) : !isWhole || fixed.length === segments.length)
    );
  });
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

/** Negative if one call runs before another at start-up. The file that makes a router runs before those that import it. */
function orderOf(one: Expression, other: Expression, { created }: Router): number | undefined {
  const [ours, theirs] = [callsLeadingTo(one), callsLeadingTo(other)];
  for (const { node, frame } of ours) {
    const peer = theirs.find((each) => each.frame.source === frame.source && holderOf(each.node) === holderOf(node));
    // In a chain of calls, every one starts where the first does.
    if (peer && peer.node !== node) return node.range[1] - peer.node.range[1];
  }
  const home = created && callsLeadingTo(created).at(-1);
  const [isOurs, isTheirs] = [ours, theirs].map(
    (calls) => home && holderOf(calls.at(-1)?.node) === holderOf(home.node),
  );
  return isOurs === isTheirs ? undefined : isOurs ? -1 : 1;
}

function holderOf(node: Node | undefined): Node | undefined {
  return node && enclosing(node, ...FUNCTIONS, "Program");
}

/** Whether start-up code that declares a route is sure to run these expressions too. */
function isRunWith(expressions: readonly Expression[], way: readonly Expression[]): Answer {
  const shared = way.flatMap(callsLeadingTo);
  const answers = expressions.flatMap(callsLeadingTo).flatMap(({ node, frame }) =>
    branchesAround(node).flatMap(({ test, holds, branch }): Answer[] => {
      const isShared = shared.some(
        (each) => each.frame.source === frame.source && contains(branch.range, each.node.range),
      );
      const outcome = isShared ? holds : outcomeOf({ node: test, frame });
      if (outcome !== undefined) return outcome === holds ? [] : ["no"];
      const isCallers = Tree.of(test)
        .within(test, "Identifier", "ThisExpression")
        .some((each) => !is(each, "Identifier") || isLocal(each));
      const at = siteOf({ node: test, frame });
      return [isCallers ? { at, why: "middleware is added on a condition whose outcome is not known" } : "no"];
    }),
  );
  return answers.includes("no") ? "no" : (answers[0] ?? "yes");
}
