import { is, type Node, type Of } from "./nodes.js";

export function attributeOf(element: Of<"JSXOpeningElement">, name: string): Of<"JSXAttribute"> | undefined {
  return element.attributes.find(
    (each): each is Of<"JSXAttribute"> => is(each, "JSXAttribute") && each.name.name === name,
  );
}

/** A spread may supply any attribute. */
export function hasSpread(element: Of<"JSXOpeningElement">): boolean {
  return element.attributes.some((each) => is(each, "JSXSpreadAttribute"));
}

/** The elements that an expression may yield, through `?:` and `&&`. */
export function elementsIn(node: Node): Of<"JSXElement" | "JSXFragment">[] {
  if (is(node, "ConditionalExpression")) return [node.consequent, node.alternate].flatMap(elementsIn);
  if (is(node, "LogicalExpression")) return elementsIn(node.right);
  return is(node, "JSXElement", "JSXFragment") ? [node] : [];
}
