import { is, keyOf, nameOf, type Node, unwrap } from "../../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import { wordsOf } from "../../../source/text/casing.js";
import { words } from "../../../source/text/phrases.js";
import type { Unknown } from "../../answer.js";
import { argumentsOf, constantOf, evaluate, textOf } from "../../values/evaluate.js";
import { itemsIn } from "../../values/lists.js";
import { elementsOf } from "../../values/members.js";
import { originsOf, sourcesOf } from "../../values/origins.js";
import { type Argument, type Expression, GLOBAL, lastCallOf, trailOf, type Value } from "../../values/value.js";
import type { Dialect, Purpose } from "../handling/dialect.js";
import type { Part, Site } from "../model.js";
import { HOLE } from "../paths.js";
import { callsLeadingTo, functionFrameOf, siteOf } from "../sites.js";
import { extendedList } from "./extended-lists.js";

export interface PathArgument {
  /** One path, or a list of them. None where it is a regex or cannot be worked out. */
  texts: string[];
  at: Site;
  /** It is a regex, which is read and is no text. */
  isPattern?: boolean;
  /** Only the end of each text is known. */
  isPartial?: boolean;
  /** The path has this prefix on one branch only. */
  isConditional?: boolean;
  /** No literal spells it out, so findings about it go to the route. */
  isBorrowed?: boolean;
}

export interface Router {
  framework: Dialect;
  /** An application is the top of its paths. A router that is never seen mounted has an unknown prefix. */
  isApplication: boolean;
  created: Expression | undefined;
  prefix?: PathArgument;
  mounts: Mount[];
  uses: Use[];
  /** More middleware, which only the way of a request takes in: parameter hooks, interceptors and their like. */
  extras?: Use[];
  /** What else is given to it, and may run before a later route: other routers, and routes that hand a request on. */
  children: { router: Router; mount: Mount }[];
  declarations: { declaration: Declaration; base: readonly PathArgument[] }[];
  /** The path that was last given to it, where a framework applies that to a method which names none. */
  latest?: Pick<RouterView, "path" | "base">;
  isVersioned?: boolean;
  hasUnknownPrefixes?: boolean;
}

/** A router as a chain of calls leaves it. */
export interface RouterView {
  router: Router;
  /** The path that the next method applies to. */
  path?: PathArgument;
  base?: PathArgument[];
}

interface Mount {
  parent: Router;
  paths: PathArgument[];
  middleware: Argument[];
  call: Expression;
}

/** Middleware for all of a router, or for what lies below a path. */
export interface Use {
  path: PathArgument | undefined;
  base: readonly PathArgument[];
  middleware: Argument;
  call: Expression;
  /** Where a framework runs middleware in phases, the lower ones come first. */
  phase?: number;
  /** Whether it runs for a route, which `way` declares or mounts, where more than its path decides. Nothing if unknown. */
  runsFor?: (route: Declaration, method: string, way: Expression) => boolean | undefined;
}

/** One declaration of a route, as written. */
export interface Declaration {
  methods: string[];
  path: PathArgument;
  /** Its middleware, then its handler. */
  chain: Argument[];
  /** What runs between the two, as a router's `extras` do. */
  extras?: Argument[];
  call: Expression;
  /** The phase in which a part of the chain runs. */
  phaseOf?: (middleware: Argument) => number;
  /** Its controller's class and its path below the application, which NestJS chooses middleware by. */
  local?: { controller: Node; path: string | undefined };
  /** Where the route is, if not at its path. */
  at?: Site;
  /** The parts of the request that the framework checks against a schema. */
  checked?: readonly Part[];
  /** Its statuses are part of its type. */
  declaresResponses?: boolean;
  options?: Value;
  /** The status of a response that sets none, if not 200. */
  status?: Expression | number;
  ignoresResult?: boolean;
  /** The paths of the same router that are declared in files before this one, where each route is a file. */
  earlierPaths?: () => string[];
  /** That of a function which a client calls. It has no path. */
  name?: string;
  /** Set where only the framework's own client reads the answer, so that a success has no status to speak of. */
  kind?: "rpc" | "page";
  /** The validator's schema for its body, where the framework applies one. */
  schema?: Value;
  /** Its path is the name of a function, and no resource's. */
  isNamedForDeed?: true;
  /** The methods that it serves beside the one that it is listed under. */
  otherMethods?: readonly string[];
  /** Its handler is given every path. */
  choosesByPath?: true;
  /** What the framework runs before its chain. */
  hooks?: () => Hook[];
  /** Why its host may refuse a request before any code runs. */
  unseen?: string;
  /** The names that also stand for a part of its chain. */
  addedBy?: (middleware: Argument) => Expression[];
}

/** Middleware that a framework finds and runs by itself. */
export interface Hook {
  given: Argument;
  /** Why a request may or may not pass it. Without one, every request does. */
  doubt?: Unknown;
}

/** A function that the framework calls with a request. */
export interface Entry {
  framework: Dialect;
  handler: Argument;
  purpose: Purpose;
  call: Expression;
  declaration?: Declaration;
  view?: RouterView;
  /** What middleware or an error handler was given to. */
  router?: Router;
}

export function addExtras(router: Router, given: readonly Argument[], use: Pick<Use, "call"> & Partial<Use>): void {
  (router.extras ??= []).push(...given.map((middleware) => ({ path: undefined, base: [], ...use, middleware })));
}

export function pathArgument(argument: Argument | undefined, call: Expression): PathArgument {
  const written = argument && "node" in argument ? argument : undefined;
  const [origin, ...others] = written ? originsOf(written) : [];
  const at = siteOf(written ? whereWritten(written, call) : call);
  const parts = flatten(argument ? [argument] : []);
  if (
    parts.some((part) => constantOf(part) instanceof RegExp) ||
    (is(origin?.node, "NewExpression") && nameOf(origin.node.callee) === "RegExp")
  )
    return { texts: [], at, isPattern: true };
  const texts = parts.map(textOf);
  if (texts.every((text) => text !== undefined)) return { texts, at };
  const tail = others.length > 0 ? `/${HOLE}` : "";
  const outline = origin && others.every(onlyGainsSegments) ? outlineOf(origin) + tail : HOLE;
  // What is unknown at the start may be any prefix. After a known start, it is a segment.
  const [start = "", ...rest] = outline.split("/").map((segment) => (segment.includes(HOLE) ? HOLE : segment));
  if (start === "" && rest.some((segment) => segment !== HOLE)) return { texts: [`/${rest.join("/")}`], at };
  return { texts: rest.some((segment) => segment !== HOLE) ? [`/${rest.join("/")}`] : [], at, isPartial: true };
}

/** A variable whose every change is like `path += "/:id"`, so that its first value stays its start. */
function onlyGainsSegments({ node, frame }: Expression): boolean {
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  const additions = (binding ? referencesOf(binding) : []).filter(
    ({ parent }) =>
      is(parent, "AssignmentExpression") &&
      parent.operator === "+=" &&
      (textOf({ node: parent.right, frame }) ?? outlineOf({ node: parent.right, frame })).startsWith("/"),
  );
  return binding !== undefined && additions.length > 0 && additions.length === assignmentsTo(binding).length;
}

/** What a template or a sum is made of, in order. */
function piecesOf({ node, frame }: Expression): (Expression | string)[] {
  if (is(node, "BinaryExpression")) return [node.left, node.right].map((side) => ({ node: side, frame }));
  if (!is(node, "TemplateLiteral")) return [];
  return node.quasis.flatMap(({ value }, index) => [
    value.raw,
    ...node.expressions.slice(index, index + 1).map((each) => ({ node: each, frame })),
  ]);
}

/** A text with a hole for each part that is not known. */
function outlineOf(expression: Expression, depth = 0): string {
  const pieces = piecesOf(expression).map((piece) => {
    const text = typeof piece === "string" ? piece : textOf(piece);
    const [origin, other] = text === undefined && typeof piece !== "string" && depth < 4 ? originsOf(piece) : [];
    return text ?? (origin && !other ? outlineOf(origin, depth + 1) : HOLE);
  });
  return pieces.length > 0 ? pieces.join("") : HOLE;
}

/**
 * A path is reported where it can be changed: in its table, or at the call of the helper that declares it. A constant from
 * another file may have other uses, so the place stays in a file that the declaration has passed through.
 */
function whereWritten(written: Expression, call: Expression): Expression {
  const files = new Set(callsLeadingTo(call).map(({ frame }) => frame.source));
  const isFromCaller = ({ frame }: Expression): boolean =>
    functionFrameOf(frame) !== functionFrameOf(call.frame) && frame.depth > 0;
  let place = written;
  for (let steps = 0, next: Expression | undefined = written; next && steps < 20; steps++) {
    if (files.has(next.frame.source) || isInTable(next)) place = next;
    const [source, ...others]: Expression[] = sourcesOf(next);
    // In a helper's `/api${path}`, the caller's part is the one that differs.
    const last: Expression | string | undefined = piecesOf({ ...next, node: unwrap(next.node) }).findLast(
      (piece) => piece !== "",
    );
    const handed: boolean =
      typeof last === "object" &&
      (next.frame.depth > call.frame.depth ||
        (files.size > 1 &&
          originsOf(last).some((each) => isFromCaller(each) || each.frame.source !== call.frame.source)));
    next = others.every(onlyGainsSegments)
      ? (source ?? (handed && typeof last === "object" ? last : undefined))
      : undefined;
  }
  return place;
}

/** A row that also holds the route's handler. */
function isInTable({ node: { parent } }: Expression): boolean {
  return (
    is(parent, "Property") &&
    is(parent.parent, "ObjectExpression") &&
    parent.parent.properties.some((each) => keyOf(each) === "handler" || keyOf(each) === "method")
  );
}

/** Takes a leading path off the arguments of `use` and its like. */
export function splitPath(args: readonly Argument[], call: Expression): { path?: PathArgument; rest: Argument[] } {
  const [first, ...rest] = args;
  return first && rest.length > 0 && isPath(flatten([first])[0])
    ? { path: pathArgument(first, call), rest }
    : { rest: [...args] };
}

/** Only its name tells a path that cannot be read from middleware that cannot. */
const PATH_WORDS = words("prefix path paths url base basepath baseurl root version endpoint");

function isPath(argument: Argument | undefined): boolean {
  const value = evaluate(argument);
  if (value.kind === "constant" || !argument || !("node" in argument)) return value.kind === "constant";
  if (value.kind !== "unknown" && !(value.kind === "external" && value.origin === GLOBAL)) return false;
  if (value.kind === "external" && trailOf(value).startsWith("process.env.")) return true;
  const isNamedSo = wordsOf(nameOf(argument.node) ?? "").some((word) => PATH_WORDS.has(word));
  return (
    isNamedSo ||
    originsOf(argument).some(
      (origin) => textOf(origin) !== undefined || is(unwrap(origin.node), "TemplateLiteral", "BinaryExpression"),
    )
  );
}

/** Frameworks take lists of middleware, nested to any depth. */
export function flatten(args: readonly Argument[], depth = 0): Argument[] {
  return args.flatMap((argument) => {
    const parts = depth < 6 ? partsOf(argument) : undefined;
    return parts ? flatten(parts, depth + 1) : [argument];
  });
}

/** Packages' functions that make one middleware of several. */
const COMBINING = /^(?:koa-compose|compose-middleware|hono\/factory .*createHandlers|hono\/combine every)\b/;

/** What a list holds. A spread that cannot be read stays in it, as one item that is not known. */
function partsOf(argument: Argument): Argument[] | undefined {
  if (!("kind" in argument) && is(argument.node, "SpreadElement"))
    return [{ node: argument.node.argument, frame: argument.frame }];
  const extended = "kind" in argument ? undefined : extendedList(argument);
  if (extended) return [extended];
  const value = evaluate(argument);
  if (value.kind === "array")
    return itemsIn(value.node).flatMap(({ node, unsure }) =>
      node ? { node: unsure ?? node, frame: value.frame } : [],
    );
  if (value.kind !== "external") return elementsOf(value);
  const call = lastCallOf(value);
  return call && COMBINING.test(`${value.origin} ${trailOf(value)}`) ? argumentsOf(call) : undefined;
}
