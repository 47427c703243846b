import { is, keyOf, type Node } from "../../source/syntax/nodes.js";
import { argumentsOf, evaluate, textOf } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { propertyOf } from "./members.js";
import { type Expression, lastCallOf } from "./value.js";

export const MARKUP_SINKS = [
  "innerHTML",
  "outerHTML",
  "insertAdjacentHTML",
  "setHTMLUnsafe",
  "dangerouslySetInnerHTML",
] as const;

/** A place where a page parses a string as markup. */
interface MarkupWrite {
  sink: (typeof MARKUP_SINKS)[number];
  node: Node;
  markup: Expression;
}

/** Elements whose content is never parsed as markup, which is why they are used to decode entities or hold code. */
const INERT = /^(?:textarea|style|script|title)$/;

export function markupWritesIn(frame: Frame): MarkupWrite[] {
  return frame.source.tree
    .all("AssignmentExpression", "CallExpression", "JSXAttribute", "Property")
    .flatMap((node) => writeToElement(node, frame) ?? writeByReact(node, frame) ?? []);
}

function writeToElement(node: Node, frame: Frame): MarkupWrite | undefined {
  const target = is(node, "AssignmentExpression") ? node.left : is(node, "CallExpression") ? node.callee : undefined;
  const sink = MARKUP_SINKS.find((each) => each === keyOf(target));
  if (!sink || sink === "dangerouslySetInnerHTML" || !is(target, "MemberExpression")) return undefined;
  const args = is(node, "CallExpression") ? node.arguments : [];
  const markup = is(node, "AssignmentExpression") ? node.right : args[sink === "insertAdjacentHTML" ? 1 : 0];
  // `setHTMLUnsafe(text, { sanitizer })` cleans what it is given.
  if (sink === "setHTMLUnsafe" && args.length > 1) return undefined;
  const made = lastCallOf(evaluate({ node: target.object, frame }));
  const isInert = made !== undefined && INERT.test(textOf(argumentsOf(made)[0]) ?? "");
  return markup && !isInert ? { sink, node, markup: { node: markup, frame } } : undefined;
}

/** As an attribute, or among the props of `createElement`. */
function writeByReact(node: Node, frame: Frame): MarkupWrite | undefined {
  const sink = "dangerouslySetInnerHTML";
  const isAttribute = is(node, "JSXAttribute") && is(node.name, "JSXIdentifier") && node.name.name === sink;
  if (!isAttribute && !(is(node, "Property") && keyOf(node) === sink)) return undefined;
  const given = is(node.value, "JSXExpressionContainer") ? node.value.expression : node.value;
  const markup = given && propertyOf(evaluate({ node: given, frame }), "__html");
  const tag =
    is(node.parent, "JSXOpeningElement") && is(node.parent.name, "JSXIdentifier") ? node.parent.name.name : "";
  return markup && !INERT.test(tag.toLowerCase()) ? { sink, node, markup } : undefined;
}
