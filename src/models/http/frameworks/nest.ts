import { CLASSES, is, keyOf, nameOf, type Node, type Of } from "../../../source/syntax/nodes.js";
import { argumentsOf, evaluate, textOf, valueOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { memberOf, propertyOf } from "../../values/members.js";
import { type Argument, type ClassValue, extend, namesOf, UNKNOWN, type Value } from "../../values/value.js";
import { REQUEST, RESPONSE } from "../handling/dialect.js";
import type { Part } from "../model.js";
import { type PathArgument, pathArgument, type Router } from "../routing/router.js";
import { siteOf } from "../sites.js";
import { statusNamed } from "../status-codes.js";
import type { Framework, Registry } from "./framework.js";
import { type Decorator, decoratorsOf, isValidatedType, nestDecorator } from "./nest-decorators.js";
import { nodeStyle } from "./node-response.js";

const PARTS: Record<string, Part | undefined> = { Body: "body", Query: "query", Param: "params" };

export const nest: Framework = {
  name: "nest",
  packages: /^@nestjs\/(?:core|common)$/,
  routerKind: (trail) => (trail === "NestFactory.create()" ? "application" : undefined),
  onCall(view, method, call, registry) {
    const args = argumentsOf(call);
    if (method === "setGlobalPrefix") view.router.prefix = pathArgument(args[0], call);
    if (method === "enableVersioning") view.router.isVersioned = true;
    if (method === "useGlobalPipes") view.router.pipes.push(...args);
    if (method === "useGlobalGuards") registry.use(view, { rest: args }, call);
  },
  discover(frame, registry) {
    if (!/@Controller\b|APP_(?:PIPE|GUARD)|RouterModule|MiddlewareConsumer/.test(frame.source.text)) return;
    const applications = registry.applicationsUsing(frame.source.name, nest);
    for (const application of applications) addProviders(application, frame, registry);
    for (const node of frame.source.tree.all(...CLASSES)) {
      const type = valueOf(node, frame);
      if (type.kind === "class") addController(type, applications, registry);
    }
  },
  argumentsFor: (fn, _purpose, frame) =>
    fn.params.map((parameter) => {
      const decorator = nestDecorator(
        decoratorsOf(parameter, frame),
        /^(?:Body|Query|Param|Req|Request|Res|Response)$/,
      );
      const part = PARTS[decorator?.name ?? ""];
      if (!decorator) return UNKNOWN;
      if (!part) return decorator.name.startsWith("Req") ? REQUEST : RESPONSE;
      const key = textOf(decorator.args[0]);
      return key === undefined
        ? extend(REQUEST, { name: part })
        : extend(extend(REQUEST, { name: part }), { name: key });
    }),
  returnsBody: true,
  ...nodeStyle,
  effectOfThrow(thrown) {
    const last = thrown.steps.at(-1);
    const name = namesOf(thrown).at(-1) ?? "";
    if (thrown.origin !== "@nestjs/common" || !last || !("call" in last)) return undefined;
    const [body, status] = argumentsOf(last.call).map((each) => ("kind" in each ? undefined : each));
    return { status: (name === "HttpException" ? status : statusNamed(name)) ?? NaN, send: { body, style: "thrown" } };
  },
};

/** What modules add to the whole application. */
function addProviders(application: Router, frame: Frame, registry: Registry): void {
  // RouterModule gives prefixes by module, which are not followed.
  if (/\bRouterModule\.register\b/.test(frame.source.text)) application.hasUnknownPrefixes = true;
  for (const node of frame.source.tree.all("Property")) {
    const token = keyOf(node) === "provide" ? nameOf(node.value) : undefined;
    const provider = { node: node.parent, frame };
    if (token === "APP_PIPE") application.pipes.push(provider);
    if (token === "APP_GUARD") registry.use({ router: application }, { rest: [provider] }, provider);
  }
  for (const node of frame.source.tree.all("CallExpression")) {
    if (keyOf(node.callee) === "apply" && /consumer/i.test(frame.source.textOf(node.callee))) {
      registry.use({ router: application }, { rest: argumentsOf({ node, frame }) }, { node, frame });
    }
  }
}

function addController(type: ClassValue, applications: Router[], registry: Registry): void {
  const { frame } = type;
  const shared = decoratorsOf(type.node, frame);
  const controller = nestDecorator(shared, /^Controller$/);
  if (!controller) return;
  const options = evaluate(controller.args[0]);
  const router = registry.orphan(nest, controller);
  const prefix = pathOf({
    ...controller,
    args: options.kind === "object" ? [propertyOf(options, "path") ?? []].flat() : controller.args,
  });
  for (const parent of applications) router.mounts.push({ parent, paths: [], middleware: [], call: controller });
  router.prefix = prefix;
  router.isVersioned = propertyOf(options, "version") !== undefined;
  const instance: Value = { kind: "instance", of: type, args: [] };

  for (const member of type.node.body.body) {
    if (!is(member, "MethodDefinition") || !is(member.value, "FunctionExpression")) continue;
    const own = decoratorsOf(member, frame);
    const verb = nestDecorator(own, /^(?:Get|Post|Put|Patch|Delete|Head|Options|All)$/);
    if (!verb) continue;
    const all = [...shared, ...own];
    const { params } = member.value;
    const response = params.map((each) => nestDecorator(decoratorsOf(each, frame), /^Res(?:ponse)?$/)).find(Boolean);
    const status = nestDecorator(own, /^HttpCode$/)?.args[0];
    const pipes = (): Argument[] => [
      ...all.flatMap(({ name, args }) => (name === "UsePipes" ? args : [])),
      ...(applications.length > 0 ? applications.flatMap((each) => each.pipes) : [UNKNOWN]),
    ];
    registry.route(
      { router },
      {
        methods: [verb.name],
        path: pathOf(verb),
        // Guards, interceptors and the project's own decorators all stand between a request and the method.
        chain: [
          ...all.filter(
            ({ origin, name }) =>
              origin !== "@nestjs/swagger" && (origin !== "@nestjs/common" || name.startsWith("Use")),
          ),
          memberOf(instance, keyOf(member) ?? ""),
        ],
        call: { node: member, frame },
        get checked() {
          return (["body", "query", "params"] as const).filter((part) => isChecked(part, params, frame, pipes()));
        },
        status: nestDecorator(own, /^(?:Redirect|Render)$/)
          ? NaN
          : status && !("kind" in status)
            ? status
            : verb.name === "Post"
              ? 201
              : 200,
        ignoresResult: response !== undefined && response.args.length === 0,
      },
    );
  }
}

function pathOf(decorator: Decorator): PathArgument {
  return decorator.args.length > 0
    ? pathArgument(decorator.args[0], decorator)
    : { texts: [""], at: siteOf(decorator) };
}

function isChecked(part: Part, parameters: readonly Node[], frame: Frame, pipes: readonly Argument[]): boolean {
  return parameters.some((parameter) => {
    const decorator = decoratorsOf(parameter, frame).find(({ name }) => PARTS[name] === part);
    if (!decorator) return false;
    // A pipe that is given a schema needs nothing from the parameter's type.
    const hasSchema = pipes.some((pipe) => "node" in pipe && /schema/i.test(pipe.frame.source.textOf(pipe.node)));
    if (hasSchema || decorator.args.some((each) => textOf(each) === undefined)) return true;
    const type = (parameter as Of<"Identifier">).typeAnnotation?.typeAnnotation;
    return pipes.length > 0 && is(type, "TSTypeReference") && isValidatedType(type, frame);
  });
}
