import { is, nameOf, unwrap } from "../../../source/syntax/nodes.js";
import { evaluate, textOf } from "../../values/evaluate.js";
import { elementsOf } from "../../values/members.js";
import { originsOf } from "../../values/origins.js";
import { type Argument, type Expression, GLOBAL, type Value } from "../../values/value.js";
import type { Dialect, Purpose } from "../handling/dialect.js";
import type { Part, Site } from "../model.js";
import { siteOf } from "../sites.js";

export interface PathArgument {
  /** One path, or a list of them. None where it is a regex or cannot be worked out. */
  texts: string[];
  at: Site;
  /** Only the end of each text is known. */
  isPartial?: boolean;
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
  pipes: Argument[];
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

export interface Mount {
  parent: Router;
  paths: PathArgument[];
  middleware: Argument[];
  call: Expression;
}

/** Middleware for all of a router, or for what lies below a path. */
export interface Use {
  path: PathArgument | undefined;
  middleware: Argument;
  call: Expression;
}

/** One declaration of a route, as written. */
export interface Declaration {
  methods: string[];
  path: PathArgument;
  /** Its middleware, then its handler. */
  chain: Argument[];
  call: Expression;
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
}

/** A function that the framework calls with a request. */
export interface Entry {
  framework: Dialect;
  handler: Argument;
  purpose: Purpose;
  call: Expression;
  declaration?: Declaration;
  view?: RouterView;
}

export function pathArgument(argument: Argument | undefined, call: Expression): PathArgument {
  const written = argument && "node" in argument ? argument : undefined;
  const [origin, other] = written ? originsOf(written) : [];
  // A path from a table is reported in the table, which is where it can be changed.
  const at = siteOf(origin && !other && origin.frame.source === call.frame.source ? origin : (written ?? call));
  const texts = flatten(argument ? [argument] : []).map(textOf);
  if (texts.every((text) => text !== undefined)) return { texts, at };
  const node = origin && !other ? origin.node : undefined;
  const tail = is(node, "TemplateLiteral")
    ? node.quasis.at(-1)?.value.cooked
    : is(node, "BinaryExpression")
      ? textOf({ node: node.right, frame: origin?.frame ?? call.frame })
      : undefined;
  return { texts: tail?.includes("/") ? [tail.slice(tail.indexOf("/"))] : [], at, isPartial: true };
}

/** Takes a leading path off the arguments of `use` and its like. */
export function splitPath(args: readonly Argument[], call: Expression): { path?: PathArgument; rest: Argument[] } {
  const [first, ...rest] = args;
  return first && rest.length > 0 && isPath(flatten([first])[0])
    ? { path: pathArgument(first, call), rest }
    : { rest: [...args] };
}

function isPath(argument: Argument | undefined): boolean {
  const value = evaluate(argument);
  if (value.kind === "constant" || !argument || !("node" in argument)) return value.kind === "constant";
  if (value.kind !== "unknown" && !(value.kind === "external" && value.origin === GLOBAL)) return false;
  const isNamedSo = /prefix|path|url|base|root|version|endpoint/i.test(nameOf(argument.node) ?? "");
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
    const elements = depth < 4 ? elementsOf(evaluate(argument)) : undefined;
    return elements ? flatten(elements, depth + 1) : [argument];
  });
}
