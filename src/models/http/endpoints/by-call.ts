import { oncePer } from "../../../package.js";
import { callOf, is, wrapped } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { argumentsOf, evaluate } from "../../values/evaluate.js";
import { hasRole } from "../../values/roles.js";
import { type Argument, type Expression, type External, type Value } from "../../values/value.js";
import type { Registry } from "../frameworks/framework.js";
import { CONTEXT, type Dialect } from "../handling/dialect.js";
import { addEndpoint, type Endpoint, pathAt } from "./style.js";

/** A library that makes an endpoint of a chain of calls, such as `procedure.use(guard).input(schema).mutation(handler)`. */
export interface Builder {
  package: string;
  /** By the method that ends a chain and takes the handler, the method of the endpoint. */
  ends: Record<string, string>;
  takesMiddleware: string[];
  takesSchema: string[];
  /** The method after which only the fields of a schema are sent. */
  shapesResult?: string;
  /** The members of a handler's one parameter that hold what the client sent. */
  inputs: string[];
}

type Called = Omit<Endpoint, "name" | "call">;

/** A function that a client calls has a name, and no path and no status. */
export function addCalled(registry: Registry, endpoint: Called, name: string, place: Expression): void {
  addEndpoint(registry, { ...endpoint, name, kind: "rpc", call: place }, pathAt("/", place));
}

const dialectOf = oncePer((builder: Builder): Dialect => ({
  name: builder.package,
  argumentsFor: () => [CONTEXT],
  inputs: Object.fromEntries(builder.inputs.map((member) => [CONTEXT.origin + member, "body"])),
  returnsBody: true,
}));

/** The endpoint that a value is, if a builder's chain has made it. */
export function builtBy(builder: Builder, value: Value): Called | undefined {
  if (value.kind !== "external" || value.origin !== builder.package) return undefined;
  const links = linksOf(value);
  const last = links.at(-1);
  const [handler] = last?.args ?? [];
  if (!last || !handler || !Object.hasOwn(builder.ends, last.name)) return undefined;
  const uses = links.filter(({ name }) => builder.takesMiddleware.includes(name));
  const schemas = links.flatMap(({ name, args }) => (builder.takesSchema.includes(name) ? args.slice(0, 1) : []));
  return {
    ...endpointOf(builder, last.name, handler),
    middleware: uses.flatMap(({ args }) => args.slice(0, 1)),
    addedBy: (given) => uses.flatMap(({ args, call }) => (args[0] === given ? builderNameOf(call) : [])),
    // With no schema, a handler is given no input.
    checked: schemas.length > 0 && schemas.every(acceptsAnything) ? [] : ["body"],
    schema: schemas.length === 1 ? evaluate(schemas[0]) : undefined,
    ignoresResult: links.some(({ name }) => name === builder.shapesResult),
  };
}

/** The same for a chain whose start cannot be read, and so may have any middleware and any schema. */
export function builtFrom(builder: Builder, start: Expression, end: string, handler: Argument): Called {
  return { ...endpointOf(builder, end, handler), middleware: [start] };
}

function endpointOf(builder: Builder, end: string, handler: Argument): Called {
  return { method: builder.ends[end] ?? "", handler, dialect: dialectOf(builder) };
}

interface Link {
  name: string;
  args: Argument[];
  call: Expression;
}

/** The calls that made a value, in any file, with those of the builders that it takes in. */
function linksOf({ steps }: External): Link[] {
  return steps.flatMap((step, index): Link[] => {
    const method = steps[index - 1];
    if (!("call" in step) || !method || !("name" in method)) return [];
    const args = argumentsOf(step.call);
    const joined = method.name.endsWith("concat") ? evaluate(args[0]) : undefined;
    return joined?.kind === "external" ? linksOf(joined) : [{ name: method.name, args, call: step.call }];
  });
}

/** The `adminProcedure` of `const adminProcedure = procedure.use(…)`, which stands for the middleware that it adds. */
function builderNameOf({ node, frame }: Expression): Expression[] {
  const { parent } = wrapped(node);
  const next = is(parent, "MemberExpression") ? callOf(parent) : undefined;
  if (next) return builderNameOf({ node: next, frame });
  return is(parent, "VariableDeclarator") ? [{ node: parent.id, frame }] : [];
}

/** `z.any()`, or a parser that only casts, as in `(value) => value as Boat`. */
function acceptsAnything(schema: Argument): boolean {
  const value = evaluate(schema);
  if (value.kind !== "function") return hasRole(value, "accepts anything");
  return Tree.of(value.node).within(value.node.body, "CallExpression", "ThrowStatement").length === 0;
}
