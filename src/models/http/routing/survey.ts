import { dependenciesAt } from "../../../source/project/packages.js";
import {
  type Call,
  is,
  isFunction,
  keyOf,
  nameOf,
  type Node,
  pathOf,
  stringOf,
  unwrap,
} from "../../../source/syntax/nodes.js";
import { argumentsOf, enter, evaluate, valueOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import {
  type Argument,
  type Expression,
  extend,
  external,
  type External,
  type FunctionValue,
  type Step,
  trailOf,
  type Value,
} from "../../values/value.js";
import { type Framework, METHODS, type Registry } from "../frameworks/framework.js";
import { FRAMEWORKS } from "../frameworks/index.js";
import type { Dialect, Purpose } from "../handling/dialect.js";
import { functionFrameOf } from "../sites.js";
import { mountedFile } from "./mounted-file.js";
import { type Declaration, type Entry, flatten, type PathArgument, type Router, type RouterView } from "./router.js";
import { ROUTING_CODE, type ServerFiles } from "./server-files.js";
import { Startup } from "./startup.js";

/** Every router of a project, with what is declared on it and where it is mounted. */
export class Survey implements Registry {
  readonly routers: Router[] = [];
  readonly files: ServerFiles;
  /** Something is declared by a method whose name is computed. */
  hasUnknownMethods = false;
  readonly #bystanders: ReadonlySet<string>;
  #entries: Entry[] = [];
  readonly #views = new WeakMap<Step, RouterView | undefined>();
  readonly #guessed = new Map<string, Router>();
  readonly #startup = new Startup({
    onCall: (call) => this.#onCall(call),
    follows: ({ node, frame }, args) =>
      (this.files.isSeed(frame.source.name) && ROUTING_CODE.test(frame.source.textOf(node))) ||
      args().some((value) => this.#viewOf(value)),
  });

  constructor(files: ServerFiles, open: (name: string) => Frame | undefined, bystanders: ReadonlySet<string>) {
    this.files = files;
    this.#bystanders = bystanders;
    const modules = files.seeds.flatMap((name) => (bystanders.has(name) ? [] : (open(name) ?? [])));
    for (const frame of modules) this.#startup.run(frame);
    this.#runUncalled();
    for (const frame of modules) for (const framework of FRAMEWORKS) framework.discover?.(frame, this);
  }

  get entries(): readonly Entry[] {
    return this.#entries;
  }

  route(view: RouterView, declaration: Declaration): void {
    const { chain, call } = declaration;
    const handler = chain.at(-1);
    const { framework } = view.router;
    if (!handler) return;
    this.#entries.push({ framework, handler, purpose: "route", call, declaration, view });
    for (const middleware of chain.slice(0, -1)) this.handler(view.router, middleware, "middleware", call);
  }

  use(
    { router: parent, base = [] }: RouterView,
    { path, rest }: { path?: PathArgument; rest: Argument[] },
    call: Expression,
  ): void {
    const items = flatten(rest).map((argument) => ({ argument, child: this.#viewOf(evaluate(argument))?.router }));
    const middleware = items.filter(({ child }) => !child).map(({ argument }) => argument);
    const children = items.flatMap(({ child }) => child ?? []);
    for (const child of children)
      child.mounts.push({ parent, paths: [...base, ...(path ? [path] : [])], middleware, call });
    for (const each of middleware) {
      if (children.length === 0) parent.uses.push({ path, middleware: each, call });
      this.handler(parent, each, "middleware", call);
    }
  }

  handler({ framework }: Router, handler: Argument | undefined, purpose: Purpose, call: Expression): void {
    if (handler) this.#entries.push({ framework, handler, purpose, call });
  }

  orphan(framework: Dialect, created: Expression | undefined, isApplication = false): Router {
    const router: Router = { framework, isApplication, created, mounts: [], uses: [], pipes: [] };
    this.routers.push(router);
    return router;
  }

  child(parent: Router, path: PathArgument | undefined, call: Expression): Router {
    const router = this.orphan(parent.framework, call);
    router.mounts.push({ parent, paths: path ? [path] : [], middleware: [], call });
    return router;
  }

  runWith(plugin: FunctionValue, router: Router, call: Expression): void {
    const step: Step = { typed: call };
    this.#views.set(step, { router });
    this.#startup.run(enter(plugin, [extend(external(router.framework.name), step)], call));
  }

  applicationsUsing(name: string, framework: Framework): Router[] {
    const all = this.routers.filter((router) => router.framework === framework && router.isApplication);
    const dependents = all.length > 1 ? this.files.graph.dependentsOf(name) : undefined;
    return all.filter(({ created }) => dependents?.has(created?.frame.source.name ?? "") ?? true);
  }

  /** Runs the functions that nothing was seen to call. If one turns out to be called after all, that run stands. */
  #runUncalled(): void {
    const { passed, entered } = this.#startup;
    const alone = new Set<Frame>();
    const takesNothing = ({ node }: (typeof passed)[number]): boolean => node.params.length === 0;
    while (passed.length > 0) {
      const batch = passed.splice(0);
      for (const { node, frame } of [...batch.filter(takesNothing), ...batch.filter((each) => !takesNothing(each))]) {
        if (entered.has(node) || !ROUTING_CODE.test(frame.source.textOf(node))) continue;
        const run = frame.enter(node, []);
        alone.add(run);
        this.#startup.run(run);
      }
    }
    const isSuperseded = (frame: Frame | undefined): boolean =>
      frame !== undefined &&
      ((alone.has(frame) && entered.has(frame.owner)) || isSuperseded(frame.caller?.frame ?? frame.outer));
    this.#entries = this.#entries.filter(({ call }) => !isSuperseded(call.frame));
    for (const router of this.routers) router.mounts = router.mounts.filter(({ call }) => !isSuperseded(call.frame));
  }

  #onCall(call: Expression<Call>): boolean {
    const callee = unwrap(call.node.callee);
    if (this.#bystanders.size > 0 && keyOf(callee) === "use" && this.#bystanders.has(mountedFile(call) ?? ""))
      return true;
    // An application exists from its creation, whether or not anything is called on it.
    if (valueOf(callee, call.frame).kind === "external") this.#viewOf(evaluate(call));
    if (!is(callee, "MemberExpression")) return false;
    const receiver = valueOf(callee.object, call.frame);
    const method = keyOf(callee) ?? evaluate({ node: callee.property, frame: call.frame });
    const name =
      typeof method === "string" ? method : method.kind === "constant" ? String(method.value).toLowerCase() : "";
    const view =
      this.#viewOf(receiver) ?? (receiver.kind === "unknown" ? this.#guess(callee.object, name, call) : undefined);
    if (view && name === "") this.hasUnknownMethods = true;
    if (view) adapterOf(view)?.onCall?.(view, name, call, this);
    return view !== undefined;
  }

  #viewOf(value: Value): RouterView | undefined {
    const last = value.kind === "external" ? value.steps.at(-1) : undefined;
    if (value.kind !== "external" || !last || "name" in last) return undefined;
    if (!this.#views.has(last)) this.#views.set(last, this.#created(value, last) ?? this.#chained(value, last));
    return this.#views.get(last);
  }

  #created(value: External, last: Exclude<Step, { name: string }>): RouterView | undefined {
    const framework = FRAMEWORKS.find(({ packages }) => packages.test(value.origin));
    const kind = framework?.routerKind?.(trailOf(value), value.origin);
    if (!framework || !kind) return undefined;
    const view = {
      router: this.orphan(framework, "call" in last ? last.call : undefined, kind === "application" && "call" in last),
    };
    if ("call" in last && !is(last.call.node, "TaggedTemplateExpression")) {
      framework.onCall?.(view, "constructor", { node: last.call.node, frame: last.call.frame }, this);
    }
    return view;
  }

  #chained(value: External, last: Step): RouterView | undefined {
    const method = value.steps.at(-2);
    const view = method && "name" in method ? this.#viewOf({ ...value, steps: value.steps.slice(0, -2) }) : undefined;
    if (!view || !method || !("name" in method) || !("call" in last) || is(last.call.node, "TaggedTemplateExpression"))
      return undefined;
    if (!METHODS.test(method.name) && !CHAINING.test(method.name)) return undefined;
    const framework = adapterOf(view);
    return framework?.resultOf
      ? framework.resultOf(view, method.name, { node: last.call.node, frame: last.call.frame })
      : view;
  }

  /** A value of unknown origin is taken for a router if it is given a path and a handler, in a package that has a framework. */
  #guess(receiver: Node, method: string, call: Expression<Call>): RouterView | undefined {
    let root = unwrap(receiver);
    while (is(root, "CallExpression") && is(root.callee, "MemberExpression") && METHODS.test(keyOf(root.callee) ?? ""))
      root = root.callee.object;
    const path = pathOf(root)?.join(".");
    const { project, name } = call.frame.source;
    if (path === undefined || path === "this") return undefined;
    const key = `${name} ${functionFrameOf(call.frame).owner.range[0]} ${path}`;
    let router = this.#guessed.get(key);
    if (!router && declaresRoute(method, call)) {
      const dependencies = [...dependenciesAt(project, name)];
      const framework = FRAMEWORKS.find(
        (each) =>
          each.onCall && each.name !== "nest" && dependencies.some((dependency) => each.packages.test(dependency)),
      );
      router = framework && this.orphan(framework, undefined);
      if (router) this.#guessed.set(key, router);
    }
    return router && { router };
  }
}

function adapterOf({ router }: RouterView): Framework | undefined {
  return FRAMEWORKS.find((framework) => framework === router.framework);
}

const CHAINING =
  /^(?:use|route|routes|middleware|prefix|basePath|on|onError|notFound|openapi|register|addHook|withTypeProvider|setErrorHandler|set|param)$/;

function declaresRoute(method: string, call: Expression<Call>): boolean {
  if (method === "route")
    return (
      /\bhandler\b/.test(call.frame.source.textOf(call.node)) && /\burl\b/.test(call.frame.source.textOf(call.node))
    );
  if (!METHODS.test(method) || !stringOf(call.node.arguments[0])?.startsWith("/")) return false;
  const handler = evaluate(argumentsOf(call).slice(1).at(-1));
  // A client's callback takes an error or a response first.
  const first = handler.kind === "function" && isFunction(handler.node) ? handler.node.params[0] : undefined;
  return handler.kind === "function" && !/^(?:err|res|data|body)/.test((first && nameOf(first)) ?? "");
}
