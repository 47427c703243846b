import { baseOf } from "../../../source/project/names.js";
import { type Call, is, isFunction, keyOf, type Node, unwrap } from "../../../source/syntax/nodes.js";
import { lineageOf } from "../../values/classes.js";
import { enter, evaluate, textOf, valueOf } from "../../values/evaluate.js";
import { Frame } from "../../values/frame.js";
import {
  type Argument,
  type ClassValue,
  type Expression,
  type FunctionValue,
  type Instance,
  UNKNOWN,
  type Value,
} from "../../values/value.js";
import { distinct } from "../conventions.js";
import { type Framework, type Given, isMethodCall, type Registry } from "../frameworks/framework.js";
import { FRAMEWORKS } from "../frameworks/index.js";
import type { Dialect, Purpose } from "../handling/dialect.js";
import type { BlindSpot } from "../model.js";
import { callsLeadingTo, functionFrameOf, siteOfLink } from "../sites.js";
import { importedFile, isLoadedByName, mountedFile } from "./imported-code.js";
import { adapterOf, isRouterMethod, RouterViews } from "./router-views.js";
import { type Declaration, type Entry, flatten, type PathArgument, type Router, type RouterView } from "./router.js";
import { mayDeclareRoutes } from "./scan.js";
import { MAX_HELPER_DEPTH, ServerFiles } from "./server-files.js";
import { Startup } from "./startup.js";

const TAKES_HANDLERS = ["use", "route", "openapi", "addHook"];

/** Every router of a project, with what is declared on it and where it is mounted. */
export class Survey implements Registry {
  readonly routers: Router[] = [];
  readonly decorations: Map<string, Argument> = new Map();
  readonly #files: ServerFiles;
  readonly #bystanders: ReadonlySet<string>;
  readonly #views = new RouterViews(this);
  /** The files whose functions are followed: the seeds, and those that import a helper which declares routes. */
  readonly #routing: Set<string>;
  readonly #helpers = new Set<string>();
  /** Functions that were given to a router, and so do not run at start-up. */
  readonly #handlers = new Set<Node>();
  /** The runs of what nothing was seen to call. If it turns out to be called after all, that run stands. */
  readonly #alone = new Map<Frame | Value, Node>();
  #entries: Entry[] = [];
  #unread: { call: Expression; why: string }[] = [];
  readonly #startup = new Startup({
    onCall: (call) => this.#onCall(call),
    follows: (callee, args) => this.#isRouting(callee) || args().some((value) => this.#holdsRouter(value)),
    onLost: (call, why) => {
      const isGivenRouter = call.node.arguments.some(
        (node) => is(node, "Identifier") && this.#views.of(valueOf(node, call.frame)),
      );
      if (isGivenRouter && why === "too much") this.unread(call, "the calls that lead here are too many to follow");
      else if (isGivenRouter && isLoadedByName(call))
        this.unread(call, "the code that is given this router is chosen at run time");
    },
  });

  constructor(files: ServerFiles, open: (name: string) => Frame | undefined, bystanders: ReadonlySet<string>) {
    this.#files = files;
    this.#bystanders = bystanders;
    this.#routing = new Set(files.routing);
    const openAll = (names: readonly string[]): Frame[] =>
      names.flatMap((name) => (bystanders.has(name) ? [] : (open(name) ?? [])));
    const modules = openAll(files.routing);
    for (let [batch, depth] = [modules, 0]; batch.length > 0 && depth <= MAX_HELPER_DEPTH; depth++) {
      for (const frame of batch) this.#startup.run(frame);
      this.#runUncalled();
      const callers = [...this.#helpers]
        .flatMap((name) => (files.mayBeHelper(name) ? files.graph.importersOf(name) : []))
        .filter((name) => !this.#routing.has(name));
      for (const name of callers) this.#routing.add(name);
      batch = openAll([...new Set(callers)]);
    }
    this.#dropSuperseded();
    for (const framework of FRAMEWORKS) framework.discover?.(modules, this);
    for (const frame of openAll(files.seeds))
      for (const style of files.stylesOf(frame.source.name)) style.declare(frame, this);
  }

  get entries(): readonly Entry[] {
    return this.#entries;
  }

  /** Where routes are declared that could not be read. */
  get blindSpots(): BlindSpot[] {
    return distinct(this.#unread.map(({ call, why }) => ({ at: siteOfLink(call), why })));
  }

  unread(call: Expression, why: string): void {
    this.#unread.push({ call, why });
    if (isFunction(functionFrameOf(call.frame).owner)) this.#helpers.add(call.frame.source.name);
  }

  route(view: RouterView, declaration: Declaration): void {
    const { call, path, methods } = declaration;
    const chain = flatten(declaration.chain);
    const handler = chain.at(-1);
    const { framework } = view.router;
    if (!handler) return;
    if (methods.length === 0) return this.unread(call, "its method is computed");
    if (path.texts.length === 0 && !path.isPattern) this.unread(call, "its path is computed");
    if (path.at.file !== call.frame.source.name) this.#helpers.add(call.frame.source.name);
    this.#entries.push({
      framework,
      handler,
      purpose: "route",
      call,
      declaration: Object.assign(declaration, { chain }),
      view,
    });
    view.router.declarations.push({ declaration, base: view.base ?? [] });
    for (const middleware of chain.slice(0, -1)) this.handler(view.router, middleware, "middleware", call);
  }

  use({ router: parent, base = [] }: RouterView, { path, rest, ...timing }: Given, call: Expression): void {
    const items = flatten(rest).map((argument) => ({ argument, child: this.#views.of(evaluate(argument))?.router }));
    const middleware = items.filter(({ child }) => !child).map(({ argument }) => argument);
    const children = items.flatMap(({ child }) => child ?? []);
    const mount = { parent, paths: [...base, ...(path ? [path] : [])], middleware, call };
    for (const router of children) {
      router.mounts.push(mount);
      parent.children.push({ router, mount });
    }
    for (const each of middleware) {
      if (children.length === 0) parent.uses.push({ path, base, middleware: each, call, ...timing });
      this.handler(parent, each, "middleware", call);
    }
  }

  decorate(name: string, value: Argument): void {
    this.decorations.set(name, value);
  }

  handler(router: Router, handler: Argument | undefined, purpose: Purpose, call: Expression): void {
    if (handler) this.#entries.push({ framework: router.framework, handler, purpose, call, router });
  }

  orphan(framework: Dialect, created: Expression | undefined, isApplication = false): Router {
    const router: Router = { framework, isApplication, created, mounts: [], uses: [], children: [], declarations: [] };
    this.routers.push(router);
    return router;
  }

  child(parent: Router, path: PathArgument | undefined, call: Expression): Router {
    const router = this.orphan(parent.framework, call);
    router.mounts.push({ parent, paths: path ? [path] : [], middleware: [], call });
    return router;
  }

  runWith(plugin: FunctionValue, router: Router, call: Expression, options: Argument = UNKNOWN): void {
    this.#startup.run(enter(plugin, [this.#views.valueFor(router, call), options], call));
  }

  applicationsUsing(name: string, framework: Framework): Router[] {
    const all = this.routers.filter(
      (router) => router.framework === framework && router.isApplication && !this.#isSuperseded(router.created?.frame),
    );
    const dependents = all.length > 1 ? this.#files.graph.dependentsOf(name) : undefined;
    return all.filter(({ created }) => dependents?.has(created?.frame.source.name ?? "") ?? true);
  }

  /** Code in a routing file, and all of a class that extends one from such a file. */
  #isRouting(callee: FunctionValue | ClassValue): boolean {
    const type = callee.kind === "class" ? callee : callee.self?.kind === "instance" ? callee.self.of : undefined;
    return [callee, ...(type ? lineageOf(type).classes : [])].some(({ frame }) => this.#routing.has(frame.source.name));
  }

  #holdsRouter(value: Value): boolean {
    const named =
      value.kind === "object"
        ? value.node.properties.flatMap((each) =>
            is(each, "Property") && is(each.value, "Identifier") ? each.value : [],
          )
        : [];
    return (
      this.#views.of(value) !== undefined ||
      (value.kind === "object" && named.some((id) => this.#views.of(valueOf(id, value.frame))))
    );
  }

  #runUncalled(): void {
    const { passed, entered } = this.#startup;
    const rank = ({ node }: (typeof passed)[number]): number =>
      isFunction(node) ? Math.min(node.params.length, 1) * 2 : 1;
    const tried = new Set(this.#alone.values());
    while (passed.length > 0) {
      for (const { node, frame } of passed.splice(0).sort((a, b) => rank(a) - rank(b))) {
        if (entered.has(node) || this.#handlers.has(node) || (!isFunction(node) && tried.has(node))) continue;
        if (!mayDeclareRoutes(frame.source.textOf(node), this.#files.isSeed(frame.source.name))) continue;
        if (isFunction(node)) {
          const run = frame.enter(node, []);
          this.#alone.set(run, node);
          this.#startup.run(run);
        } else if (node.superClass) {
          const instance: Instance = { kind: "instance", of: { kind: "class", node, frame }, args: [] };
          this.#alone.set(instance, node);
          this.#startup.construct(instance);
          entered.delete(node);
        }
      }
    }
  }

  #isSuperseded(frame: Frame | undefined): boolean {
    if (!frame) return false;
    const owner = this.#alone.get(frame) ?? (frame.self && this.#alone.get(frame.self));
    if (owner && this.#startup.entered.has(owner)) return true;
    const made = frame.self?.kind === "instance" && !frame.caller ? frame.self.made : undefined;
    return this.#isSuperseded(frame.caller?.frame ?? made?.frame ?? frame.outer);
  }

  #dropSuperseded(): void {
    const stands = ({ call }: { call: Expression }): boolean => !this.#isSuperseded(call.frame);
    this.#entries = this.#entries.filter(stands);
    // A helper that nothing calls has no path to declare, where its neighbours were followed from their callers.
    const followed = new Set(
      this.#entries.flatMap(({ call, declaration }) =>
        declaration && declaration.path.at.file !== call.frame.source.name ? call.frame.source : [],
      ),
    );
    const isIdle = (call: Expression): boolean =>
      callsLeadingTo(call).some(({ frame }) => this.#alone.has(frame) && followed.has(frame.source));
    this.#entries = this.#entries.filter(
      ({ call, declaration }) => declaration?.path.texts.length !== 0 || !isIdle(call),
    );
    this.#unread = this.#unread.filter((each) => stands(each) && !isIdle(each.call));
    for (const router of this.routers) {
      [router.mounts, router.uses] = [router.mounts.filter(stands), router.uses.filter(stands)];
      router.children = router.children.filter(({ mount }) => stands(mount));
      router.declarations = router.declarations.filter(({ declaration }) => stands(declaration));
    }
  }

  /** Following a callee parses its file. One from a file that has nothing to do with routes is spared, unless it is given a router. */
  #mayRoute({ node, frame }: Expression<Call>): boolean {
    const isApart = (expression: Node): boolean => {
      const file = importedFile({ node: expression, frame });
      return file !== undefined && !this.#leadsToRouting(file);
    };
    if (isRouterMethod(keyOf(unwrap(node.callee)) ?? "") || !isApart(node.callee)) return true;
    return node.arguments.some(
      (each) =>
        is(each, "Identifier", "MemberExpression", "ObjectExpression") &&
        !isApart(each) &&
        this.#holdsRouter(valueOf(each, frame)),
    );
  }

  /** A routing file, one that imports one, or a barrel on the way to one. */
  #leadsToRouting(name: string, depth = 0): boolean {
    const imports = this.#files.graph.importsOf(name);
    if (this.#routing.has(name) || imports.some((each) => this.#routing.has(each))) return true;
    return (
      depth < 2 && baseOf(name).startsWith("index.") && imports.some((each) => this.#leadsToRouting(each, depth + 1))
    );
  }

  #onCall(call: Expression<Call>): boolean {
    const callee = unwrap(call.node.callee);
    if (this.#bystanders.size > 0 && this.#bystanders.has(mountedFile(call) ?? "")) return true;
    if (!this.#mayRoute(call)) return true;
    const value = valueOf(callee, call.frame);
    // An application exists from its creation, whether or not anything is called on it.
    if (value.kind === "external") this.#views.of(evaluate(call));
    if (!is(callee, "MemberExpression") || value.kind === "function") return false;

    const receiver = valueOf(callee.object, call.frame);
    const name = keyOf(callee) ?? textOf({ node: callee.property, frame: call.frame })?.toLowerCase() ?? "";
    const view =
      this.#views.at({ node: callee.object, frame: call.frame }) ??
      (receiver.kind === "unknown" ? this.#views.guess(callee.object, name, call) : undefined);
    if (!view) return false;
    this.#views.learn({ node: callee.object, frame: call.frame }, view);
    if (name === "") this.unread(call, "its method is computed");
    if (isMethodCall(view, name, call) || TAKES_HANDLERS.includes(name)) {
      const given = call.node.arguments.flatMap((node) => [
        node,
        ...(is(node, "ObjectExpression")
          ? node.properties.map((each) => (is(each, "Property") ? each.value : each))
          : []),
      ]);
      for (const node of given) this.#handlers.add(node);
    }
    adapterOf(view)?.onCall?.(view, name, call, this);
    return true;
  }
}
