import { CLASSES, is, keyOf, nameOf, type Node, type Of, pathOf } from "../../../source/syntax/nodes.js";
import { METHODS, RARE_METHODS } from "../../../source/text/route-kinds.js";
import { lineageOf } from "../../values/classes.js";
import { argumentsOf, evaluate, textOf, valueOf } from "../../values/evaluate.js";
import { Frame } from "../../values/frame.js";
import { memberOf, propertyOf } from "../../values/members.js";
import {
  type Argument,
  CAUGHT,
  type ClassValue,
  type Expression,
  expressionOf,
  extend,
  external,
  isGlobal,
  lastCallOf,
  namesOf,
  UNKNOWN,
  type Value,
} from "../../values/value.js";
import { NEXT, REQUEST, RESPONSE } from "../handling/dialect.js";
import type { Part } from "../model.js";
import {
  addExtras,
  type Declaration,
  pathArgument,
  type PathArgument,
  type Router,
  splitPath,
} from "../routing/router.js";
import { siteOf } from "../sites.js";
import { statusNamed } from "../status-codes.js";
import type { Framework, Registry } from "./framework.js";
import { isOnConsumer, prefixesOf, readModulePaths, routesChosenAfter, setupOf } from "./nest-application.js";
import { type Decorator, decoratorsOf, inOrderApplied, nestDecorator } from "./nest-decorators.js";
import { GUARD_METHODS, providedBy, withMethods } from "./nest-guards.js";
import { isChecked } from "./nest-pipes.js";
import { nodeStyle } from "./node-response.js";

const PARTS: Record<string, Part | undefined> = { Body: "body", Query: "query", Param: "params" };

/** The application's middleware runs first, then that of modules. Guards that modules provide come before other guards. */
const PHASES = { module: 1, provided: 2, guard: 3, route: 4, interceptor: 5 };

export const nest: Framework = {
  name: "nest",
  packages: /^@nestjs\/(?:core|common)$/,
  sign: /@Controller\b|@Catch\b|NestFactory|APP_(?:PIPE|GUARD)|\bRouterModule\.register|MiddlewareConsumer/,
  standsAlone: (text) =>
    text.includes("@Controller") && !/NestFactory|@Module|@Catch|APP_|MiddlewareConsumer/.test(text),
  routerKind: (trail) => (trail === "NestFactory.create()" ? "application" : undefined),
  onCall(view, method, call, registry) {
    const [args, setup] = [argumentsOf(call), setupOf(view.router)];
    if (method === "setGlobalPrefix") setup.prefix = { path: pathArgument(args[0], call), options: evaluate(args[1]) };
    if (method === "enableVersioning") [view.router.isVersioned, setup.versioning] = [true, evaluate(args[0])];
    if (method === "useGlobalPipes") setup.pipes.push(...args);
    if (method === "useGlobalGuards") registry.use(view, { rest: withMethods(args), phase: PHASES.guard }, call);
    if (method === "useGlobalInterceptors") addExtras(view.router, args, { call, phase: PHASES.interceptor });
    if (method === "use") {
      const { path, rest } = splitPath(args, call);
      addExtras(view.router, rest, { call, path });
    }
    if (method === "listen" || method === "init") setup.isStarted = true;
  },
  discover(modules, registry) {
    const applicationsOf = ({ source }: Frame): Router[] => {
      const all = registry.applicationsUsing(source.name, nest);
      const started = all.filter((each) => setupOf(each).isStarted);
      return started.length > 0 ? started : all;
    };
    for (const frame of modules.filter(({ source }) =>
      /APP_(?:PIPE|GUARD|INTERCEPTOR)|RouterModule|MiddlewareConsumer|\.forRoutes\(/.test(source.text),
    ))
      for (const application of applicationsOf(frame)) addProviders(application, frame, registry);
    for (const frame of modules.filter(({ source }) => /@(?:Controller|Catch)\b/.test(source.text))) {
      for (const node of frame.source.tree.all(...CLASSES)) {
        const type = valueOf(node, frame);
        if (type.kind !== "class") continue;
        addController(type, applicationsOf(frame), registry);
        addFilter(type, registry);
      }
    }
  },
  argumentsFor(fn, purpose, frame) {
    if (purpose === "error") return [external(CAUGHT), RESPONSE];
    const isMethod = is(fn.parent, "MethodDefinition", "PropertyDefinition");
    if (purpose === "middleware" && (isMethod ? keyOf(fn.parent) === "use" : fn.params.length === 3))
      return [REQUEST, RESPONSE, NEXT];
    return GUARD_METHODS.includes(keyOf(fn.parent) ?? "") && purpose === "middleware"
      ? [REQUEST]
      : fn.params.map((parameter) => givenTo(parameter, frame));
  },
  returnsBody: true,
  hoistsMiddleware: true,
  isEncapsulated: true,
  ...nodeStyle,
  inputs: {
    ...nodeStyle.inputs,
    // A guard is given a context, and takes the request out of it.
    "<request>switchToHttp().getRequest().body": "body",
    "<request>switchToHttp().getRequest().query": "query",
    "<request>switchToHttp().getRequest().params": "params",
  },
  effectOfThrow(thrown) {
    const call = lastCallOf(thrown);
    const name = namesOf(thrown).at(-1) ?? "";
    if (thrown.origin !== "@nestjs/common" || !call) return undefined;
    const [body, status] = argumentsOf(call).map(expressionOf);
    return { status: (name === "HttpException" ? status : statusNamed(name)) ?? NaN, send: { body, style: "thrown" } };
  },
};

function givenTo(parameter: Node, frame: Frame): Value {
  const decorator = nestDecorator(decoratorsOf(parameter, frame), /^(?:Body|Query|Param|Req|Request|Res|Response)$/);
  const part = PARTS[decorator?.name ?? ""];
  if (!decorator) return UNKNOWN;
  if (!part) return decorator.name.startsWith("Req") ? REQUEST : RESPONSE;
  const [whole, key] = [extend(REQUEST, { name: part }), textOf(decorator.args[0])];
  return key === undefined ? whole : extend(whole, { name: key });
}

/** What modules add to the whole application. */
function addProviders(application: Router, frame: Frame, registry: Registry): void {
  const setup = setupOf(application);
  for (const node of frame.source.tree.all("Property")) {
    const token = keyOf(node) === "provide" ? nameOf(node.value) : undefined;
    const provider = { node: node.parent, frame };
    if (token === "APP_PIPE") setup.pipes.push(provider);
    if (token === "APP_GUARD")
      registry.use({ router: application }, { rest: withMethods([provider]), phase: PHASES.provided }, provider);
    if (token === "APP_INTERCEPTOR")
      addExtras(application, [providedBy(evaluate(provider))], { call: provider, phase: PHASES.interceptor });
  }
  for (const node of frame.source.tree.all("CallExpression")) {
    const [call, callee] = [{ node, frame }, pathOf(node.callee)?.join(".") ?? ""];
    if (keyOf(node.callee) === "apply" && isOnConsumer(call))
      registry.use(
        { router: application },
        { rest: withMethods(argumentsOf(call)), phase: PHASES.module, runsFor: routesChosenAfter(call) },
        call,
      );
    if (callee === "RouterModule.register" && !readModulePaths(setup, argumentsOf(call)[0], call))
      application.hasUnknownPrefixes = true;
  }
}

/** A filter for chosen classes of exception knows what it sends. */
function addFilter(type: ClassValue, registry: Registry): void {
  const filter = nestDecorator(decoratorsOf(type.node, type.frame), /^Catch$/);
  if (!filter?.args.every((each) => isGlobal(evaluate(each), "Error"))) return;
  registry.handler(
    registry.orphan(nest, undefined),
    memberOf({ kind: "instance", of: type, args: [] }, "catch"),
    "error",
    filter,
  );
}

/** `@Query()` is taken by a parameter's decorator, so that method's is `@QueryMethod()`. */
function methodOf({ name, origin }: Decorator): string | undefined {
  const method = name === "Sse" ? "get" : name.replace(/Method$/, "").toLowerCase();
  // `@Bind()` lists the decorators of parameters in JavaScript.
  const isMethod = METHODS.has(method) || (RARE_METHODS.has(method) && name !== "Bind");
  return origin === "@nestjs/common" && isMethod ? method : undefined;
}

function addController(type: ClassValue, applications: Router[], registry: Registry): void {
  const shared = decoratorsOf(type.node, type.frame);
  const controller = nestDecorator(shared, /^Controller$/);
  if (!controller) return;
  const options = evaluate(controller.args[0]);
  const prefix = pathIn({
    ...controller,
    args: options.kind === "object" ? [propertyOf(options, "path") ?? []].flat() : controller.args,
  });

  for (const { node: member, frame } of methodsOf(type)) {
    const own = decoratorsOf(member, frame);
    const verb = own.find((each) => methodOf(each) !== undefined);
    const method = verb && methodOf(verb);
    if (!verb || method === undefined) continue;
    const [all, call, path] = [[...shared, ...own], { node: member, frame }, pathIn(verb)];
    const version = nestDecorator(own, /^Version$/)?.args[0] ?? propertyOf(options, "version");

    // Versions and exclusions are given route by route, so each has a router of its own.
    const router = Object.assign(registry.orphan(nest, controller), { prefix, isVersioned: version !== undefined });
    const [start, end] = [prefix.texts[0], path.texts[0]];
    const local = {
      controller: type.node,
      method,
      version,
      call,
      path: start === undefined || end === undefined ? undefined : `${start}/${end}`,
    };
    for (const parent of applications)
      router.mounts.push({ parent, paths: prefixesOf(setupOf(parent), local), middleware: [], call: controller });

    const parameters = member.value.params.flatMap((node) =>
      decoratorsOf(node, frame).map((decorator) => ({ node, decorator })),
    );
    const response = nestDecorator(
      parameters.map(({ decorator }) => decorator),
      /^Res(?:ponse)?$/,
    );
    const pipes = [
      ...all.flatMap(({ name, args }) => (name === "UsePipes" ? args : [])),
      ...(applications.length > 0 ? applications.flatMap((each) => setupOf(each).pipes) : [UNKNOWN]),
    ];
    registry.route(
      { router },
      {
        methods: [method],
        path,
        ...stagesOf(type, member, shared, own),
        call,
        local,
        get checked() {
          return parameters.flatMap(({ node, decorator }) => {
            const part = PARTS[decorator.name];
            return part && isChecked(node, decorator, pipes) ? part : [];
          });
        },
        status: statusOf(own, method),
        ignoresResult: response?.args.length === 0,
      },
    );
  }
}

/** Guards, interceptors and the project's own decorators all stand between a request and a method. */
function stagesOf(
  type: ClassValue,
  member: Node,
  shared: readonly Decorator[],
  own: readonly Decorator[],
): Pick<Declaration, "chain" | "extras" | "phaseOf"> {
  // A class keeps the guards and marks of those that it extends.
  const ofClasses = lineageOf(type)
    .classes.reverse()
    .flatMap(({ node, frame }) => inOrderApplied(decoratorsOf(node, frame)));
  const given = (decorator: string): Argument[] =>
    [...ofClasses, ...inOrderApplied(own)].flatMap(({ name, args }) => (name === decorator ? args : []));
  const marks = [...shared, ...own].filter(
    ({ origin, name }) => origin !== "@nestjs/swagger" && (origin !== "@nestjs/common" || name.startsWith("Use")),
  );
  const inheritedMarks = ofClasses.filter(({ node, origin }) => !origin && node.parent !== type.node);
  const handler = memberOf({ kind: "instance", of: type, args: [] }, keyOf(member) ?? "");
  return {
    chain: [...marks, ...withMethods(given("UseGuards")), handler],
    extras: [...inheritedMarks, ...given("UseInterceptors")],
    phaseOf: () => PHASES.route,
  };
}

/** A controller's methods, with those that it inherits and does not replace. */
function methodsOf(type: ClassValue): Expression<Of<"MethodDefinition">>[] {
  const methods = lineageOf(type)
    .classes.reverse()
    .flatMap(({ node, frame }) =>
      node.body.body.flatMap((member) =>
        is(member, "MethodDefinition") && member.value.body ? [[keyOf(member), { node: member, frame }] as const] : [],
      ),
    );
  return [...new Map(methods).values()];
}

function statusOf(decorators: readonly Decorator[], method: string): Expression | number {
  const [status] = nestDecorator(decorators, /^HttpCode$/)?.args ?? [];
  if (nestDecorator(decorators, /^(?:Redirect|Render)$/)) return NaN;
  return expressionOf(status) ?? (method === "post" ? 201 : 200);
}

function pathIn(decorator: Decorator): PathArgument {
  return decorator.args.length > 0
    ? pathArgument(decorator.args[0], decorator)
    : { texts: [""], at: siteOf(decorator) };
}
