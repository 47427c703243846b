import { enclosing, FUNCTIONS, is, isFunction, keyOf, nameOf, type Node, type Of, pathOf } from "./nodes.js";
import { bindingOf, referencesOf, returnsOf } from "./scope.js";
import { Tree } from "./tree.js";

export function attributeOf(element: Of<"JSXOpeningElement">, name: string): Of<"JSXAttribute"> | undefined {
  return element.attributes.find(
    (each): each is Of<"JSXAttribute"> => is(each, "JSXAttribute") && each.name.name === name,
  );
}

/** A spread may supply any attribute. */
export function hasSpread(element: Of<"JSXOpeningElement">): boolean {
  return element.attributes.some((each) => is(each, "JSXSpreadAttribute"));
}

/** An element that React is given as one of a list. */
interface ListItem {
  node: Node;
  key: Node | undefined;
  /** A spread or the element that it is cloned from may hold one. */
  mayHideKey: boolean;
  /** The parameter that holds its position. */
  index: Node | undefined;
}

/** The elements that a callback maps to, and those that are written or pushed into an array which is rendered. */
export function listItemsIn(tree: Tree): ListItem[] {
  const fromCalls = tree.all("CallExpression").flatMap((call) => {
    const { callee, arguments: args } = call;
    const method = keyOf(callee) ?? "";
    if (/^(?:push|unshift)$/.test(method) && is(callee, "MemberExpression"))
      return isRendered(callee.object) ? args.flatMap((each) => itemsOf(each)) : [];
    const render =
      pathOf(callee)?.join(".") === "Array.from" ? args[1] : /^(?:map|flatMap)$/.test(method) ? args[0] : undefined;
    if (!isFunction(render) || isKeyedByReact(call)) return [];
    return returnsOf(render).flatMap((result) => itemsOf(result, render.params[1]));
  });
  const written = tree.all("ArrayExpression").filter(isRendered);
  return [...fromCalls, ...written.flatMap(({ elements }) => elements.flatMap((each) => (each ? itemsOf(each) : [])))];
}

/** `Children.map` and `Children.toArray` give keys themselves. */
function isKeyedByReact(call: Of<"CallExpression">): boolean {
  return [call, call.parent].some((each) => is(each, "CallExpression") && pathOf(each.callee)?.at(-2) === "Children");
}

/** Whether a list stands among an element's children, itself or by its name. Elsewhere it may be a tuple, or a prop's data. */
function isRendered(list: Node): boolean {
  const isChild = ({ parent }: Node): boolean =>
    is(parent, "JSXExpressionContainer") && !is(parent.parent, "JSXAttribute");
  const id = is(list.parent, "VariableDeclarator") ? list.parent.id : list;
  const binding = is(id, "Identifier") ? bindingOf(id) : undefined;
  return isChild(list) || (binding !== undefined && referencesOf(binding).some(isChild));
}

/** The elements that an expression may yield, through `?:`, `&&` and a constant in the same function. */
function itemsOf(node: Node, index?: Node, depth = 0): ListItem[] {
  const through = (inner: Node): ListItem[] => (depth < 20 ? itemsOf(inner, index, depth + 1) : []);
  if (is(node, "ConditionalExpression")) return [node.consequent, node.alternate].flatMap(through);
  if (is(node, "LogicalExpression")) return through(node.right);
  if (is(node, "JSXFragment")) return [{ node, key: undefined, mayHideKey: false, index }];
  if (is(node, "JSXElement")) {
    const opening = node.openingElement;
    return [{ node: opening, key: attributeOf(opening, "key"), mayHideKey: hasSpread(opening), index }];
  }
  if (is(node, "CallExpression") && nameOf(node.callee) === "cloneElement") {
    const [, props] = node.arguments;
    const key = is(props, "ObjectExpression") ? props.properties.find((each) => keyOf(each) === "key") : undefined;
    return [{ node, key, mayHideKey: true, index }];
  }
  const declared = is(node, "Identifier") ? bindingOf(node)?.node : undefined;
  const isNear =
    is(declared, "VariableDeclarator") &&
    declared.parent.kind === "const" &&
    enclosing(declared, ...FUNCTIONS) === enclosing(node, ...FUNCTIONS);
  return isNear && declared.init ? through(declared.init) : [];
}
