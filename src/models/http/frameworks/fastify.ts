import { type Call, is, keyOf } from "../../../source/syntax/nodes.js";
import { argumentsOf, evaluate, textOf } from "../../values/evaluate.js";
import { memberOf, propertiesOf, propertyOf } from "../../values/members.js";
import { type Argument, CAUGHT, type Expression, external, type Value } from "../../values/value.js";
import { NEXT, REQUEST, RESPONSE } from "../handling/dialect.js";
import type { Part } from "../model.js";
import { flatten, type PathArgument, pathArgument, type Router, type RouterView } from "../routing/router.js";
import { autoloaded } from "./fastify-autoload.js";
import { type Framework, METHODS, type Registry } from "./framework.js";
import { nodeStyle } from "./node-response.js";

const HOOKS = ["onRequest", "preParsing", "preValidation", "preHandler"];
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
    return /^(?:fastify)?\(\)$/.test(trail) ? "application" : trail === "FastifyInstance()" ? "router" : undefined;
  },
  onCall(view, method, call, registry) {
    const args = argumentsOf(call);
    if (method === "register") register(view.router, args[0], evaluate(args[1]), call, registry);
    if (method === "addHook" && HOOKS.includes(textOf(args[0]) ?? ""))
      registry.use(view, { rest: args.slice(1) }, call);
    if (method === "setErrorHandler") registry.handler(view.router, args[0], "error", call);
    if (method === "route") addRoute(view, evaluate(args[0]), call, registry, {});
    if (METHODS.test(method) && args.length > 1) {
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
  call: Expression<Call>,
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
  if (!handler) return;
  registry.route(view, {
    methods: given.method ? [given.method] : flatten(listed ? [listed] : []).flatMap((each) => textOf(each) ?? []),
    path: pathArgument(given.path ?? option("url") ?? option("path"), call),
    chain: [...HOOKS.flatMap((hook) => option(hook) ?? []), handler],
    call,
    checked: SCHEMA_KEYS.filter(([key]) => mayHave(key)).map(([, part]) => part),
    declaresResponses: mayHave("response") || mayTypeReply(call),
    options,
  });
}

/** `get<{ Reply: … }>(…)`. A type that is only named may hold a `Reply` too. */
function mayTypeReply({ node }: Expression<Call>): boolean {
  const [type] = node.typeArguments?.params ?? [];
  return type !== undefined && (!is(type, "TSTypeLiteral") || type.members.some((member) => keyOf(member) === "Reply"));
}

function register(
  parent: Router,
  plugin: Argument | undefined,
  options: Value,
  call: Expression<Call>,
  registry: Registry,
): void {
  const loaded = evaluate(plugin);
  const value = loaded.kind === "module" ? memberOf(loaded, "default") : loaded;
  const prefix = propertyOf(options, "prefix");
  if (value.kind !== "external" || !/^(?:@fastify\/|fastify-)autoload$/.test(value.origin)) {
    return load(parent, value, prefix && pathArgument(prefix, call), call, registry);
  }
  const scopes = new Map<string, Router>();
  for (const { folder, frame, path, isHook } of autoloaded(options, call)) {
    // Hooks hold for their folder and those below it, so each folder is a scope inside the one above.
    const scopeOf = (name: string): Router => {
      const outer = name === "" ? parent : scopeOf(name.slice(0, Math.max(name.lastIndexOf("/"), 0)));
      const scope = scopes.get(name) ?? (name === "" ? parent : registry.child(outer, undefined, call));
      scopes.set(name, scope);
      return scope;
    };
    const exported = memberOf({ kind: "module", frame }, "default");
    if (isHook && exported.kind === "function") registry.runWith(exported, scopeOf(folder), call);
    else load(scopeOf(folder), exported, path, call, registry);
  }
}

function load(
  parent: Router,
  plugin: Value,
  prefix: PathArgument | undefined,
  call: Expression<Call>,
  registry: Registry,
): void {
  const last = plugin.kind === "external" && plugin.origin === "fastify-plugin" ? plugin.steps.at(-1) : undefined;
  const shared = last && "call" in last ? evaluate(argumentsOf(last.call)[0]) : undefined;
  // fastify-plugin lifts a plugin into its parent's scope, where a prefix has no effect.
  if (shared?.kind === "function") registry.runWith(shared, parent, call);
  else if (plugin.kind === "function") registry.runWith(plugin, registry.child(parent, prefix, call), call);
  else if (plugin.kind === "external") registry.use({ router: parent }, { rest: [plugin] }, call);
}
