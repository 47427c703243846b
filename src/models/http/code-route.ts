import { is, nameOf } from "../../source/syntax/nodes.js";
import type { RouteKind } from "../../source/text/route-kinds.js";
import type { Answer } from "../answer.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, evaluate } from "../values/evaluate.js";
import { propertyOf } from "../values/members.js";
import { hasRole } from "../values/roles.js";
import { type Argument, type Expression, UNKNOWN, type Value } from "../values/value.js";
import { isDeprecated } from "./deprecation.js";
import { type CodeHandler, functionsIn } from "./handling/code-handler.js";
import { holdsExchange } from "./handling/exchange.js";
import { readOf } from "./handling/inputs.js";
import { refusalsIn } from "./handling/refusals.js";
import { Trace } from "./handling/trace.js";
import { usedFields } from "./handling/uses.js";
import { type Checking, checksIn } from "./handling/validation.js";
import { vocabularyOf } from "./handling/vocabulary.js";
import { kindFrom } from "./kinds.js";
import type { Application, Part, Route, Segment, Site, UncheckedRead } from "./model.js";
import type { Passage } from "./passage.js";
import { joinSegments } from "./paths.js";
import { authenticationOf, isGuard } from "./route-authentication.js";
import { cluesOf } from "./route-clues.js";
import { furtherStopsOf, passageOf } from "./route-passage.js";
import { uncheckedReadOf } from "./route-validation.js";
import type { Placement } from "./routing/placements.js";
import { type Declaration, flatten, type Router } from "./routing/router.js";
import { callsLeadingTo } from "./sites.js";
import { type Way, wayOf } from "./way.js";

/** What a route asks of the model around it. */
export interface Surroundings {
  handlerOf(middleware: Argument): CodeHandler;
  application: Application | undefined;
  hasVersionHeader(): boolean;
  routers: readonly Router[];
  decorations: ReadonlyMap<string, Argument>;
}

/** A route in code, as one method and one mounted path. */
export class CodeRoute implements Route {
  readonly method: string;
  readonly path: string;
  readonly name: string | undefined;
  readonly isNamedForDeed: boolean | undefined;
  readonly choosesByPath: boolean | undefined;
  readonly otherMethods: readonly string[] | undefined;
  readonly segments: Segment[];
  readonly at: Site;
  readonly isComplete: boolean;
  readonly handler: CodeHandler;
  readonly #declaration: Declaration;
  readonly #placement: Placement;
  readonly #around: Surroundings;
  #kind: RouteKind | undefined;
  #statusMiddleware: Trace[] | undefined;

  constructor(
    method: string,
    declaration: Declaration,
    placement: Placement,
    handler: CodeHandler,
    around: Surroundings,
  ) {
    this.method = method.toUpperCase().replace(/^DEL$/, "DELETE");
    this.segments = placement.segments;
    this.path = declaration.name ?? joinSegments(placement.segments);
    this.name = declaration.name;
    this.isNamedForDeed = declaration.isNamedForDeed;
    this.choosesByPath = declaration.choosesByPath;
    this.otherMethods = declaration.otherMethods;
    this.at = declaration.at ?? declaration.path.at;
    this.isComplete = placement.isComplete;
    this.handler = handler;
    this.#declaration = declaration;
    this.#placement = placement;
    this.#around = around;
  }

  get kind(): RouteKind {
    return (this.#kind ??=
      this.name === undefined
        ? kindFrom(this, () => cluesOf(this.path, this.handler, this.#declaration, this.#placement, this.#around))
        : "rpc");
  }

  /** What runs before its handler. */
  get middleware(): Trace[] {
    return flatten([...this.#placement.shared, ...this.#placement.own]).map(
      (each) => this.#around.handlerOf(each).trace,
    );
  }

  get router(): object {
    const { routers } = this.#placement;
    return (
      routers.find(({ created }) => created)?.created?.node ??
      (this.#declaration.earlierPaths ? this.#declaration.path : routers[0]) ??
      this
    );
  }

  earlierPaths(): string[] {
    return this.#declaration.earlierPaths?.() ?? [];
  }

  get statusMiddleware(): Trace[] {
    const speaksOfStatus = (value: Value): boolean =>
      value.kind !== "function" ||
      vocabularyOf(value.node).names.some((name) => /^(?:status|code|statusCode)$/.test(name));
    const all = flatten([...this.#placement.shared, ...this.#placement.own]);
    return (this.#statusMiddleware ??= all
      .filter((each) => speaksOfStatus(evaluate(each)))
      .map((each) => this.#around.handlerOf(each).trace));
  }

  /** The file of its handler, then those that declare it and make the routers above it. */
  get files(): string[] {
    const handler = functionsIn(this.#declaration.chain.at(-1) ?? UNKNOWN).at(-1) ?? this.#declaration.call;
    const places = [
      handler,
      ...callsLeadingTo(this.#declaration.call),
      ...this.#placement.routers.flatMap(({ created }) => created ?? []),
    ];
    return places.map(({ frame }) => frame.source.name);
  }

  get pathAt(): Site {
    return this.at;
  }

  get application(): Application | undefined {
    return this.#around.application;
  }

  get hasTrailingSlash(): boolean {
    return this.#declaration.path.texts.some((text) => /[\w}]\/$/.test(text));
  }

  get isVersionedElsewhere(): boolean {
    const { options } = this.#declaration;
    const isConstrained =
      options !== undefined && propertyOf(evaluate(propertyOf(options, "constraints")), "version") !== undefined;
    return (
      isConstrained || this.#placement.routers.some(({ isVersioned }) => isVersioned) || this.#around.hasVersionHeader()
    );
  }

  get isDeprecated(): boolean {
    return isDeprecated(this.#declaration, this.handler.trace.main);
  }

  get authentication(): Answer {
    const answer = authenticationOf(this.passage);
    if (answer === "yes") return answer;
    const refusing = furtherStopsOf(this, this.#declaration).find((stop) =>
      isGuard({ ...stop, isShared: false }, this.at),
    );
    return refusing ? (refusing.doubt ?? "yes") : answer;
  }

  servesOthers(): boolean {
    const { entry, trace } = this.handler;
    const handed = trace.calls.filter((call) => argumentsOf(call).some((each) => holdsExchange(each, trace.framework)));
    return [entry.handler, ...handed.map(calleeOf)].some((each) => hasRole(evaluate(each), "serves routes"));
  }

  refusesByStatus(): boolean {
    const { middleware, handler } = this.passage;
    return [...middleware, handler].some(
      ({ isShared, trace }) => !isShared && refusalsIn(trace()).some(({ statuses }) => statuses.length > 0),
    );
  }

  mentions(pattern: RegExp): boolean {
    return this.#texts().some((text) => pattern.test(text));
  }

  uncheckedRead(part: Part, by: Omit<Checking, "part">): UncheckedRead | undefined {
    const isRead = this.handler.trace.reads.some((read) => read.part === part);
    const read = isRead && !this.#declaration.checked?.includes(part) && uncheckedReadOf(this.passage, { ...by, part });
    if (!read || !this.#usesClients(part)) return undefined;
    const middleware = furtherStopsOf(this, this.#declaration).flatMap((stop) =>
      stop.doubt ? [] : { ...stop, isShared: true },
    );
    return middleware.length === 0 || uncheckedReadOf({ ...this.passage, middleware }, { ...by, part })
      ? read
      : undefined;
  }

  /** Whether a schema is seen to check a part of the request, in the framework, in middleware or in the handler. */
  hasSchemaFor(part: Part): boolean {
    const isRead = this.handler.trace.reads.some((read) => read.part === part);
    return (
      this.#declaration.checked?.includes(part) === true ||
      (isRead && !uncheckedReadOf(this.passage, { part, validators: [], schemaOnly: true }))
    );
  }

  get passage(): Passage {
    return passageOf(this, this.#declaration, this.#placement, this.#around);
  }

  /** The path of its router. */
  get base(): string {
    return joinSegments(this.segments.slice(0, this.segments.length - (this.#placement.hops[0]?.segments.length ?? 0)));
  }

  get way(): Way {
    return wayOf(this, this.#declaration, this.#placement, this.#around);
  }

  /** The names of the project's own middleware that checks its body. */
  get validators(): string[] {
    const checking = { part: "body", validators: [], schemaOnly: true } as const;
    // A wrapper such as `asyncHandler` checks only because the function inside it does.
    const wraps = (each: Argument): boolean =>
      "node" in each &&
      is(each.node, "CallExpression") &&
      each.node.arguments.some((node) => evaluate({ node, frame: each.frame }).kind === "function");
    // What verifies a request's token is handed the whole request, and never looks at its body.
    const checksBody = (trace: Trace): boolean =>
      checksIn(trace, checking).length > 0 && trace.reads.some(({ part }) => part === "body");
    const checkers = flatten(this.#placement.own).filter(
      (each) => !wraps(each) && checksBody(this.#around.handlerOf(each).trace),
    );
    return checkers
      .flatMap((each) => ("node" in each && is(each.node, "CallExpression") && nameOf(each.node.callee)) || [])
      .filter((name) => name !== "bind");
  }

  get usesClientBody(): boolean {
    return this.#usesClients("body");
  }

  /** A field that middleware has put into the request, such as the caller's ID, is not the client's. */
  #usesClients(part: Part): boolean {
    const written = this.middleware.flatMap(({ assignments, framework }) =>
      assignments.flatMap(({ node, frame }) => readOf(evaluate({ node: node.left, frame }), framework)?.field ?? []),
    );
    return usedFields(this.handler.trace, part).some((field) => field === undefined || !written.includes(field));
  }

  /** The code that a request passes: middleware as it is named and as it is written, and the handler. */
  #texts(): string[] {
    const middleware = flatten([...this.#placement.shared, ...this.#placement.own]);
    const named = [...middleware, ...this.#declaration.chain.slice(-1)].map((each) =>
      "node" in each ? textOf(each) : each.kind === "external" ? each.origin : "",
    );
    const frames = [this.handler, ...middleware.map((each) => this.#around.handlerOf(each))].flatMap(
      ({ trace }) => trace.frames,
    );
    return [
      ...named,
      textOf(this.#declaration.call),
      ...frames.map((frame) => textOf({ node: frame.owner, frame })),
    ].map((text) => text.replace(/["'`]\/[^"'`]*["'`]/g, ""));
  }
}

function textOf({ node, frame }: Expression): string {
  return frame.source.textOf(node);
}
