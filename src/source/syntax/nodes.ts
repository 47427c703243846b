import type { TSESTree } from "@typescript-eslint/utils";

export type Node = TSESTree.Node;
export type NodeType = `${Node["type"]}`;

type ByType = { [N in Node as `${N["type"]}`]: N };

/** The node with this `type`. */
export type Of<T extends NodeType> = ByType[T];

export type Identifier = Of<"Identifier">;
export type FunctionNode = Of<"FunctionDeclaration" | "FunctionExpression" | "ArrowFunctionExpression">;
export type ClassNode = Of<"ClassDeclaration" | "ClassExpression">;
export type Call = Of<"CallExpression" | "NewExpression">;

export const FUNCTIONS = ["FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression"] as const;
export const LOOPS = ["ForStatement", "ForInStatement", "ForOfStatement", "WhileStatement"] as const;
export const CLASSES = ["ClassDeclaration", "ClassExpression"] as const;

/** The hottest function of all, so it takes its types without making a list of them. */
export function is<T extends NodeType>(node: Node | null | undefined, ...types: T[]): node is Of<T>;
export function is(node: Node | null | undefined, first?: NodeType, second?: NodeType, third?: NodeType): boolean {
  if (node == null) return false;
  const type: string = node.type;
  if (type === first || type === second || type === third) return true;
  // eslint-disable-next-line prefer-rest-params -- a rest parameter is allocated on every call
  for (let index = 4; index < arguments.length; index++) if (arguments[index] === type) return true;
  return false;
}

/** `is`, for a list that is there already. */
export function isAmong<T extends NodeType>(node: { type: string }, types: readonly T[]): node is Of<T> {
  return (types as readonly string[]).includes(node.type);
}

export function isFunction(node: Node | null | undefined): node is FunctionNode {
  return is(node, "ArrowFunctionExpression", "FunctionExpression", "FunctionDeclaration");
}

type Wrapper = Of<
  "TSAsExpression" | "TSSatisfiesExpression" | "TSNonNullExpression" | "TSTypeAssertion" | "ChainExpression"
>;

function isWrapper(node: Node | undefined): node is Wrapper {
  return (
    is(node, "ChainExpression", "TSAsExpression", "TSNonNullExpression") ||
    is(node, "TSSatisfiesExpression", "TSTypeAssertion")
  );
}

/** The expression inside type assertions and `await`. */
export function unwrap(node: Node): Node {
  if (isWrapper(node) || is(node, "TSInstantiationExpression")) return unwrap(node.expression);
  return is(node, "AwaitExpression") ? unwrap(node.argument) : node;
}

/** The outermost expression that `unwrap` turns into this one. */
export function wrapped(node: Node): Node {
  return isWrapper(node.parent) || is(node.parent, "AwaitExpression") ? wrapped(node.parent) : node;
}

/** Nearest first. */
export function ancestorsOf(node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let parent = node.parent; parent; parent = parent.parent) ancestors.push(parent);
  return ancestors;
}

export function enclosing<T extends NodeType>(node: Node, ...types: T[]): Of<T> | undefined {
  for (let parent = node.parent; parent; parent = parent.parent) if (isAmong(parent, types)) return parent;
  return undefined;
}

/** The text of a string literal, or of a template with no substitutions. */
export function stringOf(node: Node | null | undefined): string | undefined {
  if (is(node, "Literal")) return typeof node.value === "string" ? node.value : undefined;
  return is(node, "TemplateLiteral") && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

/** The name after a dot, or the key of a property or class member. */
export function keyOf(node: Node | null | undefined): string | undefined {
  if (!is(node, "MemberExpression", "Property", "PropertyDefinition", "MethodDefinition", "TSPropertySignature"))
    return undefined;
  const key = is(node, "MemberExpression") ? node.property : node.key;
  if (!node.computed && is(key, "Identifier", "PrivateIdentifier")) return key.name;
  return is(key, "Literal") ? String(key.value) : stringOf(key);
}

/** `a.b.c` as its names. */
export function pathOf(expression: Node): string[] | undefined {
  const node = unwrap(expression);
  if (is(node, "Identifier")) return [node.name];
  if (is(node, "ThisExpression")) return ["this"];
  if (!is(node, "MemberExpression")) return undefined;
  const [before, key] = [pathOf(node.object), keyOf(node)];
  return before && key !== undefined ? [...before, key] : undefined;
}

/** The last name of an expression: `c` for `a().b.c`. */
export function nameOf(expression: Node): string | undefined {
  const node = unwrap(expression);
  return is(node, "Identifier") ? node.name : keyOf(node);
}

/** The call that has `node` as its callee. */
export function callOf(node: Node): Call | undefined {
  const callee = wrapped(node);
  return is(callee.parent, "CallExpression", "NewExpression") && callee.parent.callee === callee
    ? callee.parent
    : undefined;
}

/** The name that a value is declared, assigned or keyed under. */
export function labelOf(value: Node): string | undefined {
  if (is(value, "FunctionDeclaration", "ClassDeclaration")) return value.id?.name;
  const node = wrapped(value);
  const { parent } = node;
  if (is(parent, "VariableDeclarator") && parent.init === node) return nameOf(parent.id);
  if (is(parent, "AssignmentExpression", "AssignmentPattern") && parent.right === node) return nameOf(parent.left);
  return is(parent, "Property", "PropertyDefinition", "MethodDefinition") && parent.value === node
    ? keyOf(parent)
    : undefined;
}
