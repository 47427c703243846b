import { lazy, oncePer } from "../../package.js";
import { baseOf } from "../../source/project/names.js";
import { dependenciesAt } from "../../source/project/packages.js";
import type { Project } from "../../source/project/project.js";
import { readSource, type Source, sourceAt } from "../../source/project/source.js";
import { FUNCTIONS, is, nameOf } from "../../source/syntax/nodes.js";
import { isReference } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { append } from "../../source/text/groups.js";
import { evaluate } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { type Argument, type Expression, type FunctionValue, UNKNOWN } from "../values/value.js";
import { CodeRoute } from "./code-route.js";
import { receiversAfter } from "./error-handlers.js";
import type { Framework } from "./frameworks/framework.js";
import { FRAMEWORKS } from "./frameworks/index.js";
import { CodeHandler } from "./handling/code-handler.js";
import { isLocal } from "./handling/exchange.js";
import { raisedLeaksOf } from "./handling/raised-leaks.js";
import { hasKnownPath } from "./matching.js";
import type { Application, BlindSpot, Handler, Leak, Route } from "./model.js";
import { placementsOf } from "./routing/placements.js";
import type { Entry, Router } from "./routing/router.js";
import { ServerFiles } from "./routing/server-files.js";
import { Survey } from "./routing/survey.js";
import { siteOf } from "./sites.js";

/** After this many files it is cheaper to follow every handler once than to seek the right ones for each file. */
const FILES_BEFORE_INDEXING = 12;

/** The routes and handlers in a project's code. */
export class Server {
  readonly routes: CodeRoute[] = [];
  readonly applications: Application[] = [];
  /** A file that was left out may turn out to be needed. */
  readonly coverage: "whole" | "focus" | "too little";
  readonly #project: Project;
  readonly #files: ServerFiles;
  readonly #open: (name: string) => Frame | undefined;
  readonly #handlers = new Set<CodeHandler>();
  readonly #middleware = new Map<Argument | string, CodeHandler>();
  readonly #applications = new Map<Router, Application | undefined>();
  readonly #routesByFile = new Map<string, Route[]>();
  readonly #handlersByFile = new Map<string, Handler[]>();
  readonly #raisedLeaks = oncePer((handler: CodeHandler) => this.#followErrors(handler));
  readonly #survey: Survey;
  #hiddenBelow: string[] | undefined;
  #blindSpots: BlindSpot[] | undefined;
  #index: Map<string, CodeHandler[]> | undefined;

  /** With a `focus`, it answers only for that file, and leaves out the routes that have nothing to do with it. */
  constructor(project: Project, files: ServerFiles, edited?: Source, focus?: string) {
    this.#project = project;
    this.#files = files;
    const bystanders = focus === undefined ? new Set<string>() : this.#files.bystandersOf(focus);
    let isMisjudged = false;
    const modules = (name: string): Source | undefined => {
      isMisjudged ||= bystanders.has(name);
      return name === edited?.name ? edited : sourceAt(project, name);
    };
    let first: Frame | undefined;
    this.#open = (name) => {
      const source = first ? undefined : modules(name);
      if (source?.parses) first = Frame.of(source, modules);
      return first?.module(name);
    };
    this.#survey = new Survey(this.#files, this.#open, bystanders);
    this.coverage = bystanders.size === 0 ? "whole" : (isMisjudged as boolean) ? "too little" : "focus";
    for (const entry of this.#survey.entries) this.#add(entry);
  }

  /** Whether a path could be served by code that was not understood: a computed route, or a mount of something unknown. */
  mayHide(path: string): boolean {
    this.#hiddenBelow ??= [
      ...(this.#survey.blindSpots.length > 0 || this.unparsed.length > 0 ? [""] : []),
      ...this.routes.flatMap((route) => (hasKnownPath(route) ? [] : [""])),
      ...this.#survey.routers
        .flatMap(({ uses }) => uses)
        .flatMap((use) => (evaluate(use.middleware).kind === "unknown" ? (use.path?.texts ?? []) : [])),
    ];
    return this.#hiddenBelow.some((prefix) => `${path}/`.includes(prefix.replace(/\/?\*?$/, "/")));
  }

  /** Where routes are declared that could not be read. */
  get blindSpots(): BlindSpot[] {
    return (this.#blindSpots ??= [
      ...this.#survey.blindSpots,
      ...this.#files.unreadFrameworks.map(({ name, sign, file, hasNoPaths }): BlindSpot => {
        const start = Math.max(readSource(this.#project, file)?.text.indexOf(sign) ?? 0, 0);
        return {
          at: { file, range: [start, start + sign.length] },
          why: `${name} is not among the frameworks that are read`,
          hasNoPaths,
          isOwnServer: true,
        };
      }),
    ]);
  }

  /** The routes that have their path, or a part of it, written in a file. */
  routesIn(name: string): readonly Route[] {
    return this.#routesByFile.get(name) ?? [];
  }

  /** Where the routes are declared and handled that a file takes part in, itself or through a file that imports it. */
  filesTouchedBy(name: string): string[] {
    const importers = this.#files.graph.importersOf(name);
    const barrels = importers.filter((each) => baseOf(each).startsWith("index.") && !this.#files.isSeed(each));
    // What imports a router only mounts it.
    const isOnlyMounted = this.#files.standsAlone(name);
    const near = new Set([
      name,
      ...(isOnlyMounted ? [] : [...importers, ...barrels.flatMap((each) => this.#files.graph.importersOf(each))]),
    ]);
    return this.routes.flatMap((route) =>
      route.files.some((file) => near.has(file)) ? [route.at.file, route.files[0] ?? name] : [],
    );
  }

  /** The files that may declare routes, and do not parse. */
  get unparsed(): string[] {
    return this.#files.seeds.filter((name) => !this.#open(name));
  }

  /** Whether a file looks as if it declares routes. */
  declaresRoutes(name: string): boolean {
    return this.#files.hasFramework && this.#files.isSeed(name);
  }

  isUnparsed(name: string): boolean {
    return this.declaresRoutes(name) && !this.#open(name);
  }

  /** The handlers that are written in a file or run code from it. */
  handlersIn(name: string): readonly Handler[] {
    if (!this.#files.hasFramework) return [];
    let handlers = this.#handlersByFile.get(name);
    if (!handlers) {
      const reaching =
        this.#handlersByFile.size < FILES_BEFORE_INDEXING
          ? this.#seek(name)
          : ((this.#index ??= this.#indexAll()).get(name) ?? []);
      handlers = [...reaching, ...this.#unrouted(name, reaching)];
      this.#handlersByFile.set(name, handlers);
    }
    return handlers;
  }

  /** The caught errors that a handler throws on inside others, and that reach the client that way. */
  raisedLeaksOf(handler: Handler): Leak[] {
    return handler instanceof CodeHandler ? this.#raisedLeaks(handler) : [];
  }

  #followErrors(handler: CodeHandler): Leak[] {
    const modulesWith = (text: string): Frame[] => {
      const dependents = this.#files.graph.dependentsOf(handler.file);
      const candidates = [
        ...this.#files.graph.dependenciesOf([...dependents].filter((name) => this.#files.isSeed(name))),
      ];
      return candidates.flatMap(
        (name) => (readSource(this.#project, name)?.text.includes(text) && this.#open(name)) || [],
      );
    };
    const around = { entries: this.#survey.entries, handlerOf: (entry: Entry) => this.#handlerOf(entry), modulesWith };
    return raisedLeaksOf(
      handler.trace,
      lazy(() => receiversAfter(handler, around)),
    );
  }

  #add(entry: Entry): void {
    const { declaration, view } = entry;
    if (!declaration || !view) return void this.#handlers.add(this.#handlerOf(entry));
    const handler = new CodeHandler(entry);
    this.#handlers.add(handler);
    for (const placement of placementsOf(view, declaration)) {
      const top = placement.routers.at(-1) ?? view.router;
      const application = this.#applicationOf(top);
      const isComplete = placement.isComplete && (application !== undefined || !top.created);
      const around = {
        application,
        handlerOf: (middleware: Argument) =>
          this.#handlerOf({ framework: entry.framework, handler: middleware, purpose: "middleware", call: entry.call }),
        hasVersionHeader: () => this.#files.packageMentions(entry.call.frame.source.name, "version header"),
        routers: this.#survey.routers,
        decorations: this.#survey.decorations,
      };
      for (const method of declaration.methods) {
        const route = new CodeRoute(method, declaration, { ...placement, isComplete }, handler, around);
        for (const list of [this.routes, handler.routes, application?.routes]) list?.push(route);
        for (const middleware of placement.own) around.handlerOf(middleware).guards.push(route);
        for (const file of new Set([route.at, ...route.segments.map(({ at }) => at)].map((site) => site.file)))
          append(this.#routesByFile, file, route);
      }
    }
  }

  /** Middleware is followed once, however many routes pass through it. */
  #handlerOf(entry: Entry): CodeHandler {
    const value = evaluate(entry.handler);
    const key = value.kind === "function" ? (makingOf(value)?.key ?? value) : entry.handler;
    const known = this.#middleware.get(key);
    if (known) return known;
    const handler = new CodeHandler(entry);
    this.#middleware.set(key, handler);
    return handler;
  }

  #applicationOf(router: Router): Application | undefined {
    const { created, isApplication, framework } = router;
    if (!created || !isApplication) return undefined;
    if (!this.#applications.has(router)) {
      const { name } = created.frame.source;
      // Hono makes applications and routers alike. One that others import, and nothing serves, is mounted out of sight.
      const dependents = framework.name === "hono" ? [...this.#files.graph.dependentsOf(name)] : [];
      const isServed =
        dependents.length <= 1 ||
        dependents.some((each) => this.#files.fileMentions(each, "serving") && this.#open(each));
      const mentions: Application["mentions"] = (topic) =>
        (topic === "request ID" && framework.name === "fastify") || this.#files.packageMentions(name, topic);
      const application = isServed ? { at: siteOf(created), routes: [], mentions } : undefined;
      if (application) this.applications.push(application);
      this.#applications.set(router, application);
    }
    return this.#applications.get(router);
  }

  /** A handler can reach a file only if the code that declares it leads there through imports. */
  #seek(name: string): CodeHandler[] {
    const dependents = this.#files.graph.dependentsOf(name);
    const leadsThere = ({ frame }: Expression): boolean =>
      dependents.has(frame.source.name) ||
      (frame.caller !== undefined && leadsThere(frame.caller)) ||
      (frame.outer !== undefined && leadsThere({ node: frame.owner, frame: frame.outer }));
    // Middleware that is given nothing of its caller's runs only what its own file leads to.
    const mayReach = ({ entry }: CodeHandler): boolean => {
      const value = entry.declaration ? UNKNOWN : evaluate(entry.handler);
      return value.kind === "function" && makingOf(value)?.isPlain
        ? dependents.has(value.frame.source.name)
        : leadsThere(entry.call);
    };
    return [...this.#handlers].filter((handler) => mayReach(handler) && filesOf(handler).has(name));
  }

  #indexAll(): Map<string, CodeHandler[]> {
    const index = new Map<string, CodeHandler[]>();
    for (const handler of this.#handlers) for (const file of filesOf(handler)) append(index, file, handler);
    return index;
  }

  /** Functions that have the parameters of a handler, though no route was seen to lead to them. */
  #unrouted(name: string, reaching: readonly CodeHandler[]): CodeHandler[] {
    if (!this.#files.mayRespond(name)) return [];
    const dependencies = [...dependenciesAt(this.#project, name)];
    const isInstalled = ({ packages, looksLikeHandler }: Framework): boolean =>
      looksLikeHandler !== undefined && dependencies.some((each) => packages.test(each));
    const frameworks = FRAMEWORKS.filter(isInstalled);
    const frame = frameworks.length > 0 ? this.#open(name) : undefined;
    if (!frame) return [];
    const followed = new Set(reaching.flatMap(({ trace }) => trace.frames.map(({ owner }) => owner)));
    return frame.source.tree.all(...FUNCTIONS).flatMap((node) => {
      const parameters = node.params.map((each) => nameOf(each) ?? "").join();
      const framework = followed.has(node)
        ? undefined
        : frameworks.find((each) => each.looksLikeHandler?.test(parameters));
      const call = { node, frame };
      return framework ? [new CodeHandler({ framework, handler: call, purpose: "middleware", call })] : [];
    });
  }
}

/**
 * The same for every `auth()` or `auth({ optional: true })`, and within a file for every `auth({ role: Role.Admin })`:
 * a function whose maker was given only constants and top-level names.
 */
function makingOf({ node, frame, self }: FunctionValue): { key: string; isPlain: boolean } | undefined {
  const isTopLevel = (each: Frame | undefined): boolean => is(each?.owner, "Program");
  const given = isTopLevel(frame) ? [] : isTopLevel(frame.outer) && frame.caller ? frame.args : undefined;
  if (!given || self?.kind === "instance") return undefined;
  const parts = [frame.source.name, String(node.range[0])];
  let isPlain = true;
  for (const each of given) {
    if ("kind" in each) return undefined;
    const names = Tree.of(each.node)
      .within(each.node, "Identifier", "ThisExpression", ...FUNCTIONS)
      .filter((id) => !is(id, "Identifier") || isReference(id));
    if (names.some((id) => !is(id, "Identifier") || isLocal(id))) return undefined;
    isPlain &&= names.length === 0;
    parts.push(names.length > 0 ? each.frame.source.name : "", each.frame.source.textOf(each.node));
  }
  return { key: parts.join("\0"), isPlain };
}

function filesOf({ trace, entry }: CodeHandler): Set<string> {
  return new Set([...(entry.declaration ? [entry.call.frame] : []), ...trace.frames].map(({ source }) => source.name));
}
