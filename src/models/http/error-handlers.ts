import { CLASSES, enclosing, is, keyOf, nameOf, type Node } from "../../source/syntax/nodes.js";
import { evaluate } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import { memberOf } from "../values/members.js";
import { type Argument, type Expression } from "../values/value.js";
import { decoratorsOf, nestDecorator } from "./frameworks/nest-decorators.js";
import { type CodeHandler, functionsIn } from "./handling/code-handler.js";
import type { Receiver, Receivers } from "./handling/raised-leaks.js";
import { catchesAroundNext } from "./handling/raises.js";
import { type Entry, flatten, type Router, type Use } from "./routing/router.js";

/** What the search for error handlers asks of the server. */
export interface Surroundings {
  entries: readonly Entry[];
  handlerOf(entry: Entry): CodeHandler;
  /** The files that mention a text, among those that may set up the server. */
  modulesWith(text: string): Frame[];
}

/** What is given the errors that a handler lets out, nearest first. */
export function receiversAfter(handler: CodeHandler, server: Surroundings): Receivers {
  const { entry } = handler;
  const { framework, call } = entry;
  if (framework.name === "nest")
    return { list: entry.purpose === "error" ? [] : filtersOver(entry, server), isComplete: true };
  const routers = routersAbove(entry.view?.router ?? entry.router);
  const isComplete = routers.at(-1)?.isApplication ?? false;
  const traceOf = (middleware: Argument): CodeHandler["trace"] =>
    server.handlerOf({ framework, handler: middleware, purpose: "middleware", call }).trace;
  const others = (list: Argument[]): Argument[] => {
    const own = evaluate(entry.handler);
    return list.slice(
      list.findIndex((each) => each === entry.handler || (own.kind === "function" && evaluate(each) === own)) + 1,
    );
  };
  const applies = (use: Use): boolean => isOnPath(use, handler);
  const local = flatten(entry.declaration?.chain.slice(0, -1) ?? []);

  if (framework.name === "express") {
    const later = routers.flatMap(({ uses }) => uses.filter((use) => applies(use) && !isEarlier(use.call, call)));
    const list = others(later.map(({ middleware }) => middleware)).filter((each) =>
      functionsIn(each).some(({ node }) => node.params.length === 4),
    );
    return { list: list.map((each) => ({ trace: traceOf(each) })), isComplete };
  }
  if (framework.name === "koa") {
    const around = [
      ...routers.toReversed().flatMap(({ uses }) => uses.filter(applies).map((use) => use.middleware)),
      ...local,
    ];
    const list = others(around.reverse())
      .filter((each) => functionsIn(each).length > 0)
      .map(traceOf)
      .flatMap((trace) => catchesAroundNext(trace).map((within) => ({ trace, within })));
    return { list, isComplete };
  }
  const list = routers
    .flatMap((router) => server.entries.findLast((each) => each.purpose === "error" && each.router === router) ?? [])
    .filter((each) => each !== entry)
    .map((each): Receiver => (functionsIn(each.handler).length > 0 ? { trace: server.handlerOf(each).trace } : {}));
  return { list, isComplete };
}

/** A router, then those that it is mounted on. Of several mounts, one that sends an error is enough, and the first stands for all. */
function routersAbove(start: Router | undefined): Router[] {
  const routers: Router[] = [];
  for (let router = start; router && !routers.includes(router); router = router.mounts[0]?.parent) routers.push(router);
  return routers;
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
