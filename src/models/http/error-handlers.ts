import { CLASSES, enclosing, is, keyOf, nameOf, type Node } from "../../source/syntax/nodes.js";
import { evaluate } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import { memberOf } from "../values/members.js";
import { type Argument, type Expression } from "../values/value.js";
import { decoratorsOf, nestDecorator } from "./frameworks/nest-decorators.js";
import { type CodeHandler, functionsIn } from "./handling/code-handler.js";
import type { Receiver } from "./handling/raised-leaks.js";
import { catchesAroundNext } from "./handling/raises.js";
import type { Trace } from "./handling/trace.js";
import type { Entry, Router, Use } from "./routing/router.js";

/** What the search for error handlers asks of the server. */
interface Surroundings {
  entries: readonly Entry[];
  handlerOf(entry: Entry): CodeHandler;
  /** The files that mention a text, among those that may set up the server. */
  modulesWith(text: string): Frame[];
}

/** Mounts multiply. */
const MAX_CHAINS = 8;

/** What is given the errors that a handler lets out, nearest first. */
export function receiversAfter(handler: CodeHandler, server: Surroundings): Receiver[] {
  const { entry } = handler;
  const { name } = entry.framework;
  if (name === "nest") return entry.purpose === "error" ? [] : filtersOver(entry, server);
  const along = name === "express" ? errorMiddleware : name === "koa" ? catchingMiddleware : declaredHandlers;
  const router = entry.view?.router ?? entry.router;
  // A router that is not seen to be mounted has handlers above it that are out of sight.
  const lists = (router ? chainsFrom([router]) : [[]]).map((routers) => [
    ...along(routers, handler, server),
    ...(routers.at(-1)?.isApplication ? [] : [{}]),
  ]);
  // A second mount with fewer handlers is mostly a tool's, such as one that prints the routes.
  return lists.reduce((most, each) => (each.length > most.length ? each : most));
}

/** Each way from a router up through those that it is mounted on. */
function chainsFrom(below: Router[]): Router[][] {
  const parents = new Set(below.at(-1)?.mounts.map(({ parent }) => parent));
  const next = [...parents].filter((each) => !below.includes(each)).slice(0, MAX_CHAINS >> (below.length - 1) || 1);
  return next.length > 0 ? next.flatMap((parent) => chainsFrom([...below, parent])) : [below];
}

/** Express gives an error to the later middleware that has four parameters. */
function errorMiddleware(routers: Router[], handler: CodeHandler, server: Surroundings): Receiver[] {
  const { entry } = handler;
  const uses = routers.flatMap((router) => router.uses);
  const later = uses.filter((use) => isOnPath(use, handler) && !isEarlier(use.call, entry.call));
  return after(
    entry,
    later.map(({ middleware }) => middleware),
  )
    .filter((each) => functionsIn(each).some(({ node }) => node.params.length === 4))
    .map((each) => ({ trace: traceOf(each, entry, server) }));
}

/** In Koa, an error comes back out of each `await next()`. */
function catchingMiddleware(routers: Router[], handler: CodeHandler, server: Surroundings): Receiver[] {
  const { entry } = handler;
  const uses = routers.toReversed().flatMap((router) => router.uses.filter((use) => isOnPath(use, handler)));
  const around = [...uses.map(({ middleware }) => middleware), ...(entry.declaration?.chain.slice(0, -1) ?? [])];
  return after(entry, around.reverse())
    .map((each) => traceOf(each, entry, server))
    .flatMap((trace) => catchesAroundNext(trace).map((within) => ({ trace, within })));
}

/** Fastify and Hono have one handler for each router. */
function declaredHandlers(routers: Router[], { entry }: CodeHandler, server: Surroundings): Receiver[] {
  return routers
    .flatMap((router) => server.entries.findLast((each) => each.purpose === "error" && each.router === router) ?? [])
    .filter((each) => each !== entry)
    .map((each) => (functionsIn(each.handler).length > 0 ? { trace: server.handlerOf(each).trace } : {}));
}

/** The rest of a list, where the entry is itself in it. */
function after({ handler }: Entry, list: Argument[]): Argument[] {
  const own = evaluate(handler);
  const isOwn = (each: Argument): boolean => each === handler || (own.kind === "function" && evaluate(each) === own);
  return list.slice(list.findIndex(isOwn) + 1);
}

function traceOf(handler: Argument, { framework, call }: Entry, server: Surroundings): Trace {
  return server.handlerOf({ framework, handler, purpose: "middleware", call }).trace;
}

function isEarlier(use: Expression, route: Expression): boolean {
  return use.frame === route.frame && use.node.range[1] < route.node.range[1];
}

function isOnPath({ path }: Use, { routes, guards }: CodeHandler): boolean {
  const covers = (text: string): boolean =>
    [...routes, ...guards].some((route) => route.path.includes(text.split(/\/?[:*]/)[0] ?? ""));
  return !path || path.texts.some((text) => text === "/" || covers(text));
}

/** NestJS tries the filters of a method and its controller, then the global ones, each time from the last. */
function filtersOver({ call, framework }: Entry, server: Surroundings): Receiver[] {
  const owners = [enclosing(call.node, ...CLASSES) ?? [], call.node].flat();
  const local = owners
    .flatMap((node) => decoratorsOf(node, call.frame))
    .flatMap(({ name, args }) => (name === "UseFilters" ? args : []));
  const global = [
    ...server.modulesWith("APP_FILTER").flatMap(providedFilters),
    ...server.modulesWith("useGlobalFilters").flatMap(givenFilters),
  ];
  return [...global, ...local].reverse().map((each): Receiver => {
    const value = evaluate(each);
    const type = value.kind === "instance" ? value.of : value;
    // A package's filter is for the errors of that package.
    if (type.kind !== "class") return type.kind === "external" ? { classes: [type] } : {};
    const classes = nestDecorator(decoratorsOf(type.node, type.frame), /^Catch$/)?.args;
    const handler = memberOf({ kind: "instance", of: type, args: [] }, "catch");
    return { trace: server.handlerOf({ framework, handler, purpose: "error", call }).trace, classes };
  });
}

function providedFilters(frame: Frame): Expression[] {
  return frame.source.tree
    .all("Property")
    .filter((node) => keyOf(node) === "provide" && nameOf(node.value) === "APP_FILTER")
    .flatMap(({ parent }): Node[] => parent.properties)
    .flatMap((node) =>
      is(node, "Property") && ["useClass", "useValue", "useExisting"].includes(keyOf(node) ?? "")
        ? { node: node.value, frame }
        : [],
    );
}

function givenFilters(frame: Frame): Expression[] {
  return frame.source.tree
    .all("CallExpression")
    .filter(({ callee }) => keyOf(callee) === "useGlobalFilters")
    .flatMap((call) => call.arguments.map((node) => ({ node, frame })));
}
