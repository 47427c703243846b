import { oncePer } from "../../../package.js";
import { callOf, enclosing, is, keyOf, nameOf, type Node, wrapped } from "../../../source/syntax/nodes.js";
import { chainAround, chainTo } from "../../database/query.js";
import type { Invocation } from "../../values/database.js";
import { constantOf, evaluate, textOf } from "../../values/evaluate.js";
import { propertyOf } from "../../values/members.js";
import { type Argument, type Expression, trailOf, type Value } from "../../values/value.js";
import { flatten, type PathArgument, pathArgument, type Router, type Use } from "../routing/router.js";
import { siteOf } from "../sites.js";
import { decoratorsOf, nestDecorator } from "./nest-decorators.js";

/** What a NestJS application has been told, which holds for all of its controllers. */
interface Setup {
  prefix?: { path: PathArgument; options: Value };
  versioning?: Value;
  pipes: Argument[];
  /** Something makes it listen, as opposed to asking it for a provider. */
  isStarted?: boolean;
  /** RouterModule's prefixes, by the class of the controller. */
  modulePaths: Map<Node, PathArgument[]>;
}

export const setupOf = oncePer<Router, Setup>(() => ({ pipes: [], modulePaths: new Map() }));

/** The part of a route that comes from its own decorators. */
interface Local {
  controller: Node;
  method: string;
  /** Its controller's path and its own, where they are known. */
  path: string | undefined;
  version: Argument | undefined;
  call: Expression;
}

/** What an application puts before a controller's path: its prefix, the version, and the module's path. */
export function prefixesOf({ prefix, versioning, modulePaths }: Setup, route: Local): PathArgument[] {
  const inModule = modulePaths.get(route.controller) ?? [];
  const path = route.path && `${inModule.map(({ texts }) => texts[0]).join("/")}/${route.path}`;
  const isExcluded = prefix && isAmong([propertyOf(prefix.options, "exclude") ?? []].flat(), { ...route, path });
  return [
    ...(prefix && isExcluded !== true
      ? [{ ...prefix.path, isPartial: prefix.path.isPartial ?? isExcluded === undefined }]
      : []),
    ...(versioning ? versionsOf(versioning, route) : []),
    ...inModule,
  ];
}

/** Whether a call of `apply` is that of a module's `configure(consumer)`. */
export function isOnConsumer({ node }: Invocation): boolean {
  return keyOf(enclosing(node, "MethodDefinition")) === "configure" || linksAfter(node).includes("forRoutes");
}

function linksAfter(call: Node): string[] {
  const { parent } = wrapped(call);
  const next = is(parent, "MemberExpression") ? callOf(parent) : undefined;
  return next ? [keyOf(parent) ?? "", ...linksAfter(next)] : [];
}

/** Which routes the middleware of `consumer.apply(…)` is for, by the `exclude` and `forRoutes` that follow it. */
export function routesChosenAfter(apply: Invocation): NonNullable<Use["runsFor"]> {
  const rest = chainAround(apply).slice(chainTo(apply).length);
  // Another `apply` may follow in the same chain.
  const chain = rest.slice(0, rest.findIndex(({ name }) => name === "forRoutes") + 1);
  const given = (name: string): Argument[] => chain.flatMap((link) => (link.name === name ? link.args : []));
  return ({ local }, method) => {
    if (!local || given("forRoutes").length === 0) return undefined;
    const isChosen = isAmong(given("forRoutes"), { ...local, method }, true);
    const isExcluded = isAmong(given("exclude"), { ...local, method });
    return isChosen === false || isExcluded === true ? false : isChosen && isExcluded === false ? true : undefined;
  };
}

/** Nothing where the list cannot be read. With `takesBelow`, a path with no method stands for all that starts with it. */
function isAmong(
  list: readonly Argument[],
  { controller, method, path }: Pick<Local, "controller" | "method" | "path">,
  takesBelow = false,
): boolean | undefined {
  const verdicts = flatten(list).map((entry) => {
    const value = evaluate(entry);
    if (value.kind === "class") return value.node === controller;
    const pattern = textOf(propertyOf(value, "path") ?? value);
    const only = propertyOf(value, "method");
    if (only && ![method.toUpperCase(), "ALL"].includes(nameOf(only.node) ?? "")) return false;
    if (pattern === undefined || path === undefined) return undefined;
    const tidy = (text: string): string => `/${text}/`.replace(/\/+/g, "/").replace(/:\w+/g, ":");
    const [start = "", ...wild] = pattern.split(/\{\/?\*|\*|\(\.\*\)/);
    const [own, wanted] = [tidy(path), tidy(start)];
    // `pets/*rest` asks for more than `pets`.
    if (wild.length > 0) return own.startsWith(wanted) && (own !== wanted || wanted === "/" || pattern.includes("{"));
    return takesBelow && !only ? own.startsWith(wanted) : own === wanted;
  });
  return verdicts.includes(true) ? true : verdicts.includes(undefined) ? undefined : false;
}

function versionsOf(options: Value, { version = propertyOf(options, "defaultVersion"), call }: Local): PathArgument[] {
  const type = propertyOf(options, "type");
  if (!version || (type && nameOf(type.node) !== "URI")) return [];
  const marker = propertyOf(options, "prefix");
  const start = !marker ? "v" : constantOf(marker) === false ? "" : textOf(marker);
  const texts = flatten([version]).map((each) => {
    const value = evaluate(each);
    if (value.kind === "external" && trailOf(value) === "VERSION_NEUTRAL") return "";
    return start !== undefined && textOf(value) !== undefined ? start + (textOf(value) ?? "") : undefined;
  });
  return [{ texts: texts.every((text) => text !== undefined) ? texts : [], at: siteOf(call), isBorrowed: true }];
}

/** Records `RouterModule.register([{ path, module, children }])`. It gives false if some of it could not be read. */
export function readModulePaths(
  setup: Setup,
  routes: Argument | undefined,
  call: Expression,
  above: PathArgument[] = [],
): boolean {
  const place = (module: Value, paths: PathArgument[]): boolean => {
    const [metadata] =
      module.kind === "class" ? (nestDecorator(decoratorsOf(module.node, module.frame), /^Module$/)?.args ?? []) : [];
    const listed = propertyOf(evaluate(metadata), "controllers");
    const controllers = flatten(listed ? [listed] : []).map(evaluate);
    for (const each of controllers) if (each.kind === "class") setup.modulePaths.set(each.node, paths);
    return metadata !== undefined && controllers.every(({ kind }) => kind === "class");
  };
  const results = flatten(routes ? [routes] : [])
    .map(evaluate)
    .map((route) => {
      if (route.kind !== "object") return place(route, above);
      const [module, children] = [propertyOf(route, "module"), propertyOf(route, "children")];
      const paths = [...above, pathArgument(propertyOf(route, "path"), call)];
      return (
        (!module || place(evaluate(module), paths)) &&
        (above.length > 8 || readModulePaths(setup, children, call, paths))
      );
    });
  return results.every(Boolean);
}
