import type { Call, FunctionNode } from "../../../source/syntax/nodes.js";
import { Frame } from "../../values/frame.js";
import { importOf } from "../../values/roles.js";
import { type Expression, external, type External, trailOf, type Value } from "../../values/value.js";
import type { Part } from "../model.js";

/** What handlers are given. They stand where a package's name would, so that they can be followed like one. */
export const REQUEST = external("<request>");
export const RESPONSE = external("<response>");
export const CONTEXT = external("<context>");
export const NEXT = external("<next>");

export function isGiven(value: Value): value is External {
  return value.kind === "external" && value.origin.startsWith("<");
}

/** Whether a call hands the request on: `next()`, or the `next({ ctx })` or `resolve(event)` that a context has. */
export function handsOver(callee: Value, call: Call): boolean {
  if (callee.kind !== "external") return false;
  if (callee.origin === NEXT.origin) return call.arguments.length === 0;
  return callee.origin === CONTEXT.origin && ["next", "resolve"].includes(trailOf(callee));
}

/** What a call of one of a dialect's own functions does to the response. It parses no other file. */
export function effectOfReply({ replies }: Dialect, call: Expression<Call>): Effect | undefined {
  const { from = "", name = "" } = (replies && importOf(call.node.callee)) ?? {};
  return replies?.packages.test(from) && Object.hasOwn(replies.byName, name) ? replies.byName[name]?.(call) : undefined;
}

/** How a status is written where a body is sent, which decides how another can be put there. */
export type Style = "chained" | "assigned" | "argument" | "init" | "returned" | "thrown";

/** What one call or assignment does to the response. */
export interface Effect {
  /** Holds from here on, or for this send alone if there is one. */
  status?: Expression | number;
  send?: { body?: Expression; style: Style; isPage?: boolean };
}

/** A fallback answers what no route has. */
export type Purpose = "route" | "middleware" | "error" | "fallback";

/** How the handlers of one framework read a request and answer it. */
export interface Dialect {
  name: string;
  /** The values that a handler's parameters receive. */
  argumentsFor(fn: FunctionNode, purpose: Purpose, frame: Frame): Value[];
  /** The customary names of a handler's parameters, joined by commas. They tell a handler that no known route leads to. */
  looksLikeHandler?: RegExp;
  /** The ways to reach each part of the request, as origin and trail. */
  inputs: Record<string, Part>;
  effectOfCall?(callee: External, call: Expression<Call>): Effect | undefined;
  effectOfAssignment?(target: External, value: Expression): Effect | undefined;
  /** The functions of its packages that make a reply, as SvelteKit's `json` does. `globalThis` stands for no import. */
  replies?: { packages: RegExp; byName: Record<string, (call: Expression<Call>) => Effect> };
  effectOfThrow?(thrown: External): Effect | undefined;
  /** What a route's handler returns is the body. */
  returnsBody?: boolean;
  /** The status that a result of `null` gives, if not the usual one. */
  statusOfNull?: number;
  /** The middleware of a mounted router runs only for that router's own routes. */
  isEncapsulated?: true;
  /** Middleware runs also for the routes that were declared before it, as Fastify's hooks and NestJS's guards do. */
  hoistsMiddleware?: true;
  /** The path of middleware must match all of a request's, and not only its start. */
  matchesWholePaths?: true;
}

export function argumentAt({ node, frame }: Expression<Call>, index: number): Expression | undefined {
  const argument = node.arguments[index];
  return argument && { node: argument, frame };
}

/** `Response`, `NextResponse`, the helpers that are named after them, and a dialect's own functions that make one. */
export function namesResponse(name: string, dialect?: Dialect): boolean {
  return name.endsWith("Response") || Object.hasOwn(dialect?.replies?.byName ?? {}, name);
}
