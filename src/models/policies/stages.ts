import { is, nameOf, type Node, wrapped } from "../../source/syntax/nodes.js";
import { REQUEST } from "../http/handling/dialect.js";
import { failureIn } from "../http/handling/failure.js";
import type { Sent } from "../http/handling/outgoing.js";
import { Trace } from "../http/handling/trace.js";
import { flatten } from "../http/routing/router.js";
import { lineageOf } from "../values/classes.js";
import { argumentsOf, evaluate, textOf } from "../values/evaluate.js";
import { holdsAt, type Fact } from "../values/facts.js";
import { throwsReply } from "../values/roles.js";
import { sidesOf } from "../values/sides.js";
import { type Argument, type Expression, expressionOf, lastCallOf, namesOf, type Value } from "../values/value.js";
import { isReturned } from "./results.js";

const MAX_NESTING = 4;

/** The expression of a decorator on a route. */
export function decoratorIn(given: Argument): Expression | undefined {
  const written = expressionOf(given);
  if (!written || !("origin" in given)) return undefined;
  return { node: is(written.node, "Decorator") ? written.node.expression : written.node, frame: written.frame };
}

/** A decorator, then those that it is composed of with `applyDecorators`. */
export function marksIn(decorator: Expression, depth = 0): Expression[] {
  const made = evaluate(decorator);
  const isComposed = made.kind === "external" && namesOf(made).at(-1) === "applyDecorators" && depth < MAX_NESTING;
  const call = isComposed ? lastCallOf(made) : undefined;
  const parts = flatten(call ? argumentsOf(call) : []).flatMap((each) => expressionOf(each) ?? []);
  return [decorator, ...parts.flatMap((each) => marksIn(each, depth + 1))];
}

/** The expressions by which middleware can be named: as it is written, as it is declared, and as what its class extends. */
export function spellingsOf(given: Argument): Expression[] {
  const [written, value] = [expressionOf(given), evaluate(given)];
  const type = value.kind === "instance" ? value.of : value;
  const classes = type.kind === "class" ? lineageOf(type).classes : [];
  const bases = classes.flatMap(({ node, frame }) => (node.superClass ? { node: node.superClass, frame } : []));
  // What is taken out of a table in a loop has lost its names on the way.
  const sides = written ? sidesOf(written) : [];
  const isNameless = sides.length <= 1 && sides.every(({ calls }) => calls.length === 0);
  return [...(written ? [written] : []), ...(isNameless ? declarationOf(type) : []), ...bases];
}

/** Where a function or class is given its name, or else the call that made it. */
function declarationOf(value: Value): Expression[] {
  if (value.kind !== "class" && value.kind !== "function") return [lastCallOf(value) ?? []].flat();
  const { node, frame } = value;
  const { parent } = wrapped(node);
  if (is(parent, "VariableDeclarator")) return [{ node: parent.id, frame }];
  return [frame.caller && isReturned(node) ? frame.caller : { node, frame }];
}

/** The `authenticate` of Fastify's `app.authenticate` and `request.server.authenticate`. */
export function decorationKeyOf(given: Argument): string | undefined {
  const value = evaluate(given);
  if (value.kind !== "external") return undefined;
  const isOnServer = value.origin === REQUEST.origin && namesOf(value).at(-2) === "server";
  const last = value.origin === "fastify" || isOnServer ? value.steps.at(-1) : undefined;
  return last && "name" in last ? last.name : undefined;
}

/** After a refusal the code runs on, unless it is a final one, such as `ctx.throw(401)`. */
export type Reply = "success" | "refusal" | "final refusal";

/** What a handler sends at a node. A helper that sends for several callers is judged by the call that leads to it. */
export function replyAt({ node, frame }: Expression, { sent }: Trace): Reply | undefined {
  if (is(node, "CallExpression") && throwsReply(node)) return "final refusal";
  const here = sent.filter((each) => each.node === node && !isKeptForLater(each));
  const own = here.filter((each) => each.frame === frame);
  const [first, ...others] = (own.length > 0 ? own : here).map(replyOf);
  return others.every((each) => each === first) ? first : undefined;
}

/** A `Response` is only a value until it is returned. */
function isKeptForLater({ node, style }: Sent): boolean {
  return (style === "init" || style === "argument") && is(wrapped(node).parent, "VariableDeclarator");
}

/** A redirect is how a page turns a stranger away. A body that reports a failure is a refusal, whatever its status. */
function replyOf(sent: Sent): Reply | undefined {
  const { node, statuses, isPage, style, body } = sent;
  const codes = statuses.flatMap((status) => status.codes);
  if (style === "thrown") return "final refusal";
  if (is(node, "CallExpression") && nameOf(node.callee) === "redirect") return "refusal";
  if ((codes.length > 0 && codes.every((code) => code >= 300)) || (body && failureIn(body, sent))) return "refusal";
  // A browser asks leave with no credential, so the answer to that cannot wait for a guard.
  if (holdsAt(sent, isPreflight)) return "refusal";
  return isPage || codes.some((code) => code < 300) ? "success" : undefined;
}

function isPreflight({ subject, operator, operand, holds }: Fact): boolean {
  return holds && operator === "equals" && nameOf(subject.node) === "method" && textOf(operand) === "OPTIONS";
}

export function isRefusal(sent: Sent): boolean {
  return (replyOf(sent) ?? "success") !== "success";
}

/** A function that is no route refuses by returning early with nothing, with `null` or `false`, or with a failure. */
export function replyOfCode({ node, frame }: Expression, fn: Node | undefined): Reply | undefined {
  if (!is(node, "ReturnStatement") || frame.owner !== fn) return undefined;
  const result = node.argument && { node: node.argument, frame };
  const isEmpty = !result || (is(result.node, "Literal") && !result.node.value);
  return isEmpty || failureIn(result, { node, frame }) ? "final refusal" : undefined;
}
