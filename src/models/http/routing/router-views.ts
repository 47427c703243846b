import { dependenciesAt } from "../../../source/project/packages.js";
import { type Call, is, keyOf, nameOf, type Node, pathOf, unwrap } from "../../../source/syntax/nodes.js";
import { METHODS, RARE_METHODS } from "../../../source/text/route-kinds.js";
import { baseCallOf, lineageOf } from "../../values/classes.js";
import { argumentsOf, evaluate, textOf, valueOf } from "../../values/evaluate.js";
import { propertyOf } from "../../values/members.js";
import { sidesOf } from "../../values/sides.js";
import {
  type Expression,
  extend,
  external,
  type External,
  type Instance,
  lastCallOf,
  type Step,
  trailOf,
  UNKNOWN,
  type Value,
} from "../../values/value.js";
import type { Framework, Registry } from "../frameworks/framework.js";
import { FRAMEWORKS } from "../frameworks/index.js";
import { callsLeadingTo, functionFrameOf, siteOf } from "../sites.js";
import type { Router, RouterView } from "./router.js";

/** Methods that give back the router that they are called on. */
const CHAINING =
  /^(?:use|route|routes|middleware|prefix|basePath|on|onError|notFound|openapi|openapiRoutes|doc(?:31)?|mount|register|after|withTypeProvider|add(?:Hook|Schema|ContentTypeParser|HttpMethod)|decorate\w*|set(?:[A-Z]\w*)?|enable|disable|engine|param|redirect)$/;

export function isRouterMethod(name: string): boolean {
  return METHODS.has(name) || RARE_METHODS.has(name) || CHAINING.test(name);
}

export function adapterOf({ router }: RouterView): Framework | undefined {
  return FRAMEWORKS.find((framework) => framework === router.framework);
}

/** Tells which values are routers, and gives the same router for each way of reaching one. */
export class RouterViews {
  readonly #views = new WeakMap<Step | Instance, RouterView | undefined>();
  readonly #guessed = new Map<string, Router>();
  readonly #registry: Registry;
  /** By file, the names under which a router has been seen. Helpers are given one by all of their callers. */
  readonly #learned = new Map<string, Framework | undefined>();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  of(value: Value): RouterView | undefined {
    if (value.kind === "instance") return this.#remembered(value, () => this.#subclassed(value));
    const last = value.kind === "external" ? value.steps.at(-1) : undefined;
    if (value.kind !== "external" || !last || "name" in last) return undefined;
    return this.#remembered(last, () => this.#created(value, last) ?? this.#chained(value));
  }

  /** The router that an expression is. Of several with different prefixes it is the one with the shortest, on condition. */
  at(expression: Expression): RouterView | undefined {
    const first = this.of(evaluate(expression));
    const sides = first ? sidesOf(expression) : [];
    const views = (sides.length > 1 ? sides : []).flatMap(({ value }) => this.of(value) ?? []);
    if (new Set(views.map(prefixOf)).size <= 1) return first;
    const view = views.reduce((best, each) => (prefixOf(each).length < prefixOf(best).length ? each : best));
    return { ...view, base: [...(view.base ?? []), { texts: [""], at: siteOf(expression), isConditional: true }] };
  }

  /** A value that stands for a router, to call a plugin with. */
  valueFor(router: Router, call: Expression): Value {
    const step: Step = { typed: call };
    this.#views.set(step, { router });
    return extend(external(router.framework.name), step);
  }

  learn({ node, frame }: Expression, view: RouterView): void {
    if (is(node, "Identifier") && frame.caller) this.#learned.set(`${frame.source.name} ${node.name}`, adapterOf(view));
  }

  /** A value of unknown origin is taken for a router if it is given a path and a handler, in a package that has a framework. */
  guess(receiver: Node, method: string, call: Expression<Call>): RouterView | undefined {
    let root = unwrap(receiver);
    while (is(root, "CallExpression") && is(root.callee, "MemberExpression") && METHODS.has(keyOf(root.callee) ?? ""))
      root = root.callee.object;
    const path = pathOf(root)?.join(".");
    const { project, name } = call.frame.source;
    if (path === undefined || path === "this") return undefined;
    const { frame: top } = callsLeadingTo(call).at(-1) ?? call;
    const key = `${top.source.name} ${functionFrameOf(top).owner.range[0]} ${path}`;
    const learned = this.#learned.get(`${name} ${path}`);
    let router = this.#guessed.get(key);
    if (!router && (learned ?? declaresRoute(method, call))) {
      const dependencies = [...dependenciesAt(project, name)];
      const framework =
        learned ??
        FRAMEWORKS.find(
          (each) => each.looksLikeHandler && dependencies.some((dependency) => each.packages.test(dependency)),
        );
      router = framework && this.#registry.orphan(framework, undefined);
      if (router) this.#guessed.set(key, router);
    }
    return router && { router };
  }

  #remembered(key: Step | Instance, find: () => RouterView | undefined): RouterView | undefined {
    if (!this.#views.has(key)) this.#views.set(key, find());
    return this.#views.get(key);
  }

  #created(value: External, last: Exclude<Step, { name: string }>): RouterView | undefined {
    const framework = FRAMEWORKS.find(({ packages }) => packages.test(value.origin));
    const kind = framework?.routerKind?.(trailOf(value), value.origin);
    if (!framework || !kind) return undefined;
    const made = "call" in last ? last.call : undefined;
    const view = { router: this.#registry.orphan(framework, made, kind === "application" && made !== undefined) };
    if (made && !is(made.node, "TaggedTemplateExpression"))
      framework.onCall?.(view, "constructor", { node: made.node, frame: made.frame }, this.#registry);
    return view;
  }

  #subclassed(instance: Instance): RouterView | undefined {
    const { base } = lineageOf(instance.of);
    if (base.kind !== "external") return undefined;
    const call = baseCallOf(instance);
    const step = call ? { call } : { typed: instance.of };
    return this.#created(extend(base, step), step);
  }

  #chained(value: External): RouterView | undefined {
    const [method, call] = [value.steps.at(-2), lastCallOf(value)];
    if (!method || !("name" in method) || !call || is(call.node, "TaggedTemplateExpression")) return undefined;
    if (!isRouterMethod(method.name)) return undefined;
    const callee = unwrap(call.node.callee);
    // The steps of an inherited method start at its class, not at the object.
    const owner = is(callee, "MemberExpression") ? valueOf(callee.object, call.frame) : UNKNOWN;
    const view = this.of(owner.kind === "instance" ? owner : { ...value, steps: value.steps.slice(0, -2) });
    const framework = view && adapterOf(view);
    return framework?.resultOf && view
      ? framework.resultOf(view, method.name, { node: call.node, frame: call.frame })
      : view;
  }
}

function prefixOf({ router, base = [] }: RouterView): string {
  return [router.prefix, ...base].flatMap((path) => path?.texts ?? []).join("");
}

function declaresRoute(method: string, call: Expression<Call>): boolean {
  if (method !== "route" && !METHODS.has(method)) return false;
  const [first, ...rest] = argumentsOf(call);
  if (method === "route") return ["handler", "url"].every((key) => propertyOf(evaluate(first), key));
  const handler = rest.length > 0 && textOf(first)?.startsWith("/") ? evaluate(rest.at(-1)) : UNKNOWN;
  // A client's callback takes an error or a response first.
  const [parameter] = handler.kind === "function" ? handler.node.params : [];
  return handler.kind === "function" && !/^(?:err|res|data|body)/.test((parameter && nameOf(parameter)) ?? "");
}
