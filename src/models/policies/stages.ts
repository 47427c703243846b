import { is, nameOf, wrapped } from "../../source/syntax/nodes.js";
import type { Sent } from "../http/handling/outgoing.js";
import { Trace } from "../http/handling/trace.js";
import { lineageOf } from "../values/classes.js";
import { evaluate } from "../values/evaluate.js";
import { type Argument, type Expression, expressionOf } from "../values/value.js";

/** The expression of a decorator on a route. */
export function decoratorIn(given: Argument): Expression | undefined {
  const written = expressionOf(given);
  if (!written || !("origin" in given)) return undefined;
  return { node: is(written.node, "Decorator") ? written.node.expression : written.node, frame: written.frame };
}

/** The expressions by which middleware can be named: as it is written, as it is declared, and as what its class extends. */
export function spellingsOf(given: Argument): Expression[] {
  const [written, value] = [expressionOf(given), evaluate(given)];
  const type = value.kind === "instance" ? value.of : value;
  const classes = type.kind === "class" ? lineageOf(type).classes : [];
  const bases = classes.flatMap(({ node, frame }) => (node.superClass ? { node: node.superClass, frame } : []));
  if (written) return [written, ...bases];
  const declared = type.kind === "class" || type.kind === "function" ? type : undefined;
  const { parent } = declared ? wrapped(declared.node) : {};
  const node = is(parent, "VariableDeclarator") ? parent.id : declared?.node;
  return [...(declared && node ? [{ node, frame: declared.frame }] : []), ...bases];
}

/** The `authenticate` of Fastify's `app.authenticate`. */
export function decorationKeyOf(given: Argument): string | undefined {
  const value = evaluate(given);
  const last = value.kind === "external" && value.origin === "fastify" ? value.steps.at(-1) : undefined;
  return last && "name" in last ? last.name : undefined;
}

/** What a handler sends at a node. A helper that sends for several callers is judged by the call that leads to it. */
export function replyAt({ node, frame }: Expression, { sent }: Trace): "success" | "refusal" | undefined {
  const here = sent.filter((each) => each.node === node);
  const own = here.filter((each) => each.frame === frame);
  const [first, ...others] = (own.length > 0 ? own : here).map(replyOf);
  return others.every((each) => each === first) ? first : undefined;
}

/** A redirect is how a page turns a stranger away. */
export function replyOf({ node, statuses, isPage }: Sent): "success" | "refusal" | undefined {
  const codes = statuses.flatMap((status) => status.codes);
  if (is(node, "CallExpression") && nameOf(node.callee) === "redirect") return "refusal";
  if (codes.length > 0 && codes.every((code) => code >= 300)) return "refusal";
  return isPage || codes.some((code) => code < 300) ? "success" : undefined;
}
