import { folderOf } from "../../../source/project/names.js";
import { type Call, is, keyOf, type Node } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { argumentsOf, constantOf, evaluate, textOf } from "../../values/evaluate.js";
import { memberOf, propertiesOf, propertyOf } from "../../values/members.js";
import {
  type Argument,
  CAUGHT,
  type Expression,
  expressionOf,
  external,
  lastCallOf,
  UNKNOWN,
  type Value,
} from "../../values/value.js";
import { NEXT, REQUEST, RESPONSE } from "../handling/dialect.js";
import { vocabularyOf } from "../handling/vocabulary.js";
import type { Part } from "../model.js";
import {
  addExtras,
  flatten,
  type PathArgument,
  pathArgument,
  type Router,
  type RouterView,
} from "../routing/router.js";
import { autoloaded } from "./fastify-autoload.js";
import { type Framework, isMethodCall, type Registry } from "./framework.js";
import { nodeStyle } from "./node-response.js";

const HOOKS = ["onRequest", "preParsing", "preValidation", "preHandler"];
const AUTOLOADERS = ["@fastify/autoload", "fastify-autoload"];
const SCHEMA_KEYS: [string, Part][] = [
  ["body", "body"],
  ["querystring", "query"],
  ["query", "query"],
  ["params", "params"],
];

export const fastify: Framework = {
  name: "fastify",
  packages: /^(?:fastify|fastify-plugin|@fastify\/type-provider-.*|fastify-type-provider-.*)$/,
  routerKind(trail, origin) {
    if (origin !== "fastify") return undefined;
    if (trail === "()" || trail === "fastify()") return "application";
    return trail === "FastifyInstance()" ? "router" : undefined;
  },
  onCall(view, method, call, registry) {
    const args = argumentsOf(call);
    if (method === "register") register(view.router, args[0], args[1], call, registry);
    const [name = "", given] = method === "addHook" || method === "decorate" ? [textOf(args[0]), args[1]] : [];
    if (method === "addHook" && HOOKS.includes(name))
      registry.use(view, { rest: args.slice(1), phase: HOOKS.indexOf(name) }, call);
    if (method === "addHook" && name === "onRoute")
      addExtras(view.router, hooksAddedBy(evaluate(given)), { call, runsFor: () => undefined });
    if (method === "decorate" && given) registry.decorate(name, given);
    if (method === "setErrorHandler") registry.handler(view.router, args[0], "error", call);
    if (method === "setNotFoundHandler") registry.handler(view.router, args.at(-1), "fallback", call);
    if (method === "route") addRoute(view, evaluate(args[0]), call, registry, {});
    if (isMethodCall(view, method, call) && args.length > 1) {
      const options = evaluate(args[1]);
      const hasOptions = args.length > 2 || options.kind === "object";
      addRoute(view, hasOptions ? options : undefined, call, registry, {
        method,
        path: args[0],
        handler: args[hasOptions ? 2 : 1],
      });
    }
  },
  argumentsFor: (_fn, purpose) =>
    purpose === "error" ? [external(CAUGHT), REQUEST, RESPONSE] : [REQUEST, RESPONSE, NEXT],
  looksLikeHandler: /^_?req(?:uest)?,reply$/,
  returnsBody: true,
  hoistsMiddleware: true,
  isEncapsulated: true,
  ...nodeStyle,
};

interface Shorthand {
  method?: string;
  path?: Argument;
  handler?: Argument;
}

function addRoute(
  view: RouterView,
  options: Value | undefined,
  call: Expression,
  registry: Registry,
  given: Shorthand,
): void {
  const option = (name: string): Expression | undefined => options && propertyOf(options, name);
  const listed = option("method");
  const handler = given.handler ?? option("handler");
  const schema = option("schema");
  const isHidden = (value: Value | undefined): boolean =>
    value !== undefined && (value.kind !== "object" || propertiesOf(value).rest.length > 0);
  const mayHave = (key: string): boolean =>
    isHidden(options) ||
    (schema !== undefined && (isHidden(evaluate(schema)) || propertyOf(evaluate(schema), key) !== undefined));
  if (!handler) return isHidden(options) ? registry.unread(call, "its options are computed") : undefined;
  // With `attachValidation`, a schema only reports, and the handler must turn the request away.
  const run = evaluate(handler);
  const ignoresSchema =
    constantOf(option("attachValidation")) === true &&
    run.kind === "function" &&
    !vocabularyOf(run.node).names.includes("validationError");
  registry.route(view, {
    methods: given.method ? [given.method] : flatten(listed ? [listed] : []).flatMap((each) => textOf(each) ?? []),
    path: pathArgument(given.path ?? option("url") ?? option("path"), call),
    chain: [...HOOKS.flatMap((hook) => option(hook) ?? []), handler],
    extras: isHidden(options) ? [UNKNOWN] : [],
    phaseOf: (middleware) => HOOKS.findIndex((hook) => flatten([option(hook) ?? UNKNOWN]).some(isSame(middleware))),
    call,
    checked: SCHEMA_KEYS.filter(([key]) => !ignoresSchema && mayHave(key)).map(([, part]) => part),
    declaresResponses: mayHave("response") || mayTypeReply(call),
    options,
  });
}

/** What an `onRoute` hook puts among the hooks of a route's options. */
function hooksAddedBy(onRoute: Value): Argument[] {
  if (onRoute.kind !== "function") return [];
  const isHooks = (node: Node): boolean => HOOKS.includes(keyOf(node) ?? "");
  const added = Tree.of(onRoute.node)
    .within(onRoute.node, "AssignmentExpression", "CallExpression")
    .flatMap((node): Node[] => {
      if (is(node, "AssignmentExpression")) return isHooks(node.left) ? [node.right] : [];
      return is(node.callee, "MemberExpression") && isHooks(node.callee.object) ? node.arguments : [];
    });
  return flatten(added.map((node) => ({ node, frame: onRoute.frame }))).filter(
    (each) => evaluate(each).kind !== "unknown",
  );
}

function isSame(one: Argument): (other: Argument) => boolean {
  return (other) => (expressionOf(one)?.node ?? one) === (expressionOf(other)?.node ?? other);
}

/** `get<{ Reply: … }>(…)`. A type that is only named may hold a `Reply` too. */
function mayTypeReply({ node }: Expression): boolean {
  const [type] = is(node, "CallExpression") ? (node.typeArguments?.params ?? []) : [];
  return type !== undefined && (!is(type, "TSTypeLiteral") || type.members.some((member) => keyOf(member) === "Reply"));
}

function register(
  parent: Router,
  plugin: Argument | undefined,
  given: Argument | undefined,
  call: Expression<Call>,
  registry: Registry,
): void {
  const [loaded, options] = [evaluate(plugin), evaluate(given)];
  const value = loaded.kind === "module" ? memberOf(loaded, "default") : loaded;
  if (value.kind !== "external" || !AUTOLOADERS.includes(value.origin)) {
    const prefix = propertyOf(options, "prefix");
    const mayHidePrefix = given && (options.kind !== "object" || propertiesOf(options).rest.length > 0);
    const path = prefix || mayHidePrefix ? pathArgument(prefix ?? UNKNOWN, call) : undefined;
    return load(parent, value, { path, options }, call, registry);
  }

  const plugins = autoloaded(options, call);
  if (!plugins) return registry.unread(call, "the folder that it loads is computed");
  const cascades = constantOf(propertyOf(options, "cascadeHooks")) === true;
  const scopes = new Map<string, Router>();
  // Each folder is a scope for its hooks. It lies inside the one above only if they cascade.
  const scopeOf = (name: string): Router => {
    const scope =
      scopes.get(name) ?? registry.child(name !== "" && cascades ? scopeOf(folderOf(name)) : parent, undefined, call);
    scopes.set(name, scope);
    return scope;
  };
  const hasHooks = plugins.some(({ isHook }) => isHook);
  for (const { folder, frame, path, isHook } of plugins) {
    const scope = hasHooks ? scopeOf(folder) : parent;
    const exported = memberOf({ kind: "module", frame }, "default");
    if (isHook && exported.kind === "function") registry.runWith(exported, scope, call);
    else if (exported.kind === "object")
      addRoute({ router: registry.child(scope, path, call) }, exported, exported, registry, {});
    else if (exported.kind !== "unknown") load(scope, exported, { path }, call, registry);
  }
}

function load(
  parent: Router,
  plugin: Value,
  { path, options }: { path?: PathArgument; options?: Value },
  call: Expression<Call>,
  registry: Registry,
): void {
  const wrapping = plugin.kind === "external" && plugin.origin === "fastify-plugin" ? lastCallOf(plugin) : undefined;
  const [run = plugin, settings = UNKNOWN] = wrapping ? argumentsOf(wrapping).map(evaluate) : [];
  // fastify-plugin lifts a plugin into its parent's scope, where a prefix has no effect.
  const isLifted = wrapping ? constantOf(propertyOf(settings, "encapsulate")) !== true : skipsOverride(run);
  if (run.kind === "function")
    registry.runWith(run, isLifted ? parent : registry.child(parent, path, call), call, options);
  else if (run.kind === "external") registry.use({ router: parent }, { rest: [run] }, call);
  else if (path?.texts.length) registry.unread(call, "its plugin could not be followed");
}

/** What fastify-plugin does, by hand: `plugin[Symbol.for("skip-override")] = true`. */
function skipsOverride(plugin: Value): boolean {
  if (plugin.kind !== "function" || !plugin.frame.source.text.includes("skip-override")) return false;
  const { frame } = plugin;
  return frame.source.tree.all("AssignmentExpression").some(({ left }) => {
    const isMarked = is(left, "MemberExpression") && frame.source.textOf(left.property).includes("skip-override");
    const marked = isMarked ? evaluate({ node: left.object, frame }) : UNKNOWN;
    return marked.kind === "function" && marked.node === plugin.node;
  });
}
