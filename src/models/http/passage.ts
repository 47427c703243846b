import { is, type Node, type Of, pathOf, unwrap } from "../../source/syntax/nodes.js";
import type { Unknown } from "../answer.js";
import { lineageOf } from "../values/classes.js";
import { evaluate } from "../values/evaluate.js";
import { type Argument, expressionOf, namesOf, type Value } from "../values/value.js";
import type { Trace } from "./handling/trace.js";
import type { Site } from "./model.js";
import { siteOf } from "./sites.js";

/** One piece of middleware on a request's way. */
export interface Stage {
  given: Argument;
  /** It is there for every route of a router, and not for this one in particular. */
  isShared: boolean;
  trace: () => Trace;
}

/** What a request passes on its way to a route's answer. */
export interface Passage {
  at: Site;
  middleware: Stage[];
  handler: Stage;
  /** What may come before all that, where the mounts or the paths of middleware are not known. */
  unseen(): Unknown | undefined;
}

/** The package's code that middleware is or extends, or `unknown`. Nothing for code of the project's that can be read. */
export function unreadCodeOf(given: Argument): Value | undefined {
  const value = evaluate(given);
  const type = value.kind === "instance" ? value.of : value;
  if (type.kind === "class")
    return type.node.superClass && lineageOf(type).base.kind === "external" ? lineageOf(type).base : undefined;
  return value.kind === "external" || value.kind === "unknown" ? value : undefined;
}

/** `body("name")` of `body("name").trim().notEmpty()`. */
export function firstCallIn(node: Node | undefined): Of<"CallExpression"> | undefined {
  if (!is(node, "CallExpression")) return undefined;
  return (is(node.callee, "MemberExpression") ? firstCallIn(node.callee.object) : undefined) ?? node;
}

/** What stands in the list of middleware. That of a decorator is without its `@`. */
export function writtenFor(given: Argument): Node | undefined {
  const node = expressionOf(given)?.node;
  return node && (is(node, "Decorator") ? node.expression : unwrap(node));
}

/** Its name where it is given, such as `auth.required`, or else in its package. */
export function nameOfStage(given: Argument): string {
  const [node, value] = [writtenFor(given), evaluate(given)];
  const path = node && pathOf(firstCallIn(node)?.callee ?? node);
  return (path ?? (value.kind === "external" ? [value.origin, ...namesOf(value)] : [])).join(".");
}

export function unreadStage(given: Argument, route: Site): Unknown {
  const [written, name] = [expressionOf(given), nameOfStage(given)];
  return {
    at: written ? siteOf(written) : route,
    why: `${name === "" ? "its middleware" : `\`${name}\``} cannot be read`,
  };
}

/** A decorator that is neither NestJS's nor a readable function. One that only sets metadata guards nothing by itself. */
export function isUnreadDecorator(given: Argument): boolean {
  const [written, frame] = [writtenFor(given), expressionOf(given)?.frame];
  const callee = written && frame && evaluate({ node: firstCallIn(written)?.callee ?? written, frame });
  return callee?.kind === "unknown" || (callee?.kind === "external" && callee.origin !== "@nestjs/common");
}
