import { is, isFunction, keyOf, type Node, unwrap } from "../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf, returnsOf } from "../../source/syntax/scope.js";
import { words } from "../../source/text/phrases.js";
import { branchesOf, constantOf, frameOfCall, valueOf } from "./evaluate.js";
import { onlyPropertyOf } from "./members.js";
import type { Expression } from "./value.js";
import { definitionOf } from "./variables.js";

const MAX_STEPS = 200;

/** A search that meets each expression once, so that `text = text + more` is no loop. */
class Walk {
  readonly steps: Expression[];

  constructor(start: Expression) {
    this.steps = [start];
  }

  add(more: readonly Expression[]): void {
    for (const next of more)
      if (!this.steps.some(({ node, frame }) => node === next.node && frame === next.frame)) this.steps.push(next);
  }
}

/** The expressions that one takes its value from, one step back. An expression that is its own source gives none. */
export function sourcesOf({ node: written, frame: from }: Expression): Expression[] {
  const node = unwrap(written);
  const frame = from.around(node);
  const here = (inner: Node): Expression => ({ node: inner, frame });
  if (is(node, "ConditionalExpression")) return branchesOf({ node, frame }).map(here);
  if (is(node, "LogicalExpression"))
    return node.operator === "&&" ? [here(node.right)] : [here(node.left), here(node.right)];
  if (is(node, "CallExpression")) {
    const callee = frameOfCall({ node, frame });
    return callee && isFunction(callee.owner)
      ? returnsOf(callee.owner).map((result) => ({ node: result, frame: callee }))
      : [];
  }
  if (is(node, "MemberExpression")) {
    const object = valueOf(node.object, frame);
    const element = object.kind === "list" ? object.items[Number(constantOf(here(node.property)))] : undefined;
    if (element && node.computed && !("kind" in element)) return [element];
    const property = onlyPropertyOf(object, keyOf(node) ?? "");
    return property && is(property.node.parent, "Property") ? [property] : [];
  }
  if (!is(node, "Identifier")) return [];
  const only = definitionOf(here(node));
  if (only) return [only];
  const binding = bindingOf(node);
  if (!binding || !is(binding.node, "VariableDeclarator") || binding.id === node) return [];
  const first = binding.node.id === binding.id ? binding.node.init : binding.id;
  const assigned = assignmentsTo(binding).map((right) => right ?? binding.id);
  return assigned.length > 0 ? [...(first ? [first] : []), ...assigned].map(here) : [];
}

/** Every expression that a value may have been made by. */
export function originsOf(expression: Expression): Expression[] {
  const origins: Expression[] = [];
  const walk = new Walk(expression);
  for (const next of walk.steps) {
    const sources = walk.steps.length < MAX_STEPS ? sourcesOf(next) : [];
    if (sources.length === 0) origins.push({ node: unwrap(next.node), frame: next.frame });
    walk.add(sources);
  }
  return origins.length > 0 ? origins : [expression];
}

const CONVERSIONS = words(`
  String Number BigInt Date parseInt parseFloat parse stringify assign inspect fromEntries entries values keys serializeError
  structuredClone URL URLSearchParams`);
const RESHAPING = words(
  "trim toLowerCase toUpperCase toString normalize replace replaceAll split join slice substring get",
);

/** The expressions whose contents end up in this one: its parts, or else its sources. */
function ingredientsOf(expression: Expression): Expression[] {
  const node = unwrap(expression.node);
  const here = (...parts: (Node | null)[]): Expression[] =>
    parts.flatMap((part) => (part ? [{ node: part, frame: expression.frame }] : []));
  if (is(node, "ObjectExpression"))
    return here(...node.properties.map((each) => (is(each, "Property") ? each.value : each)));
  if (is(node, "ArrayExpression")) return here(...node.elements);
  if (is(node, "SpreadElement")) return here(node.argument);
  if (is(node, "TemplateLiteral")) return here(...node.expressions);
  if (is(node, "BinaryExpression")) return /^[-+*/%]$/.test(node.operator) ? here(node.left, node.right) : [];
  if (is(node, "UnaryExpression")) return node.operator === "+" ? here(node.argument) : [];
  const sources = sourcesOf(expression);
  if (sources.length > 0 || !is(node, "CallExpression", "NewExpression")) return sources;
  const callee = unwrap(node.callee);
  if (is(callee, "MemberExpression") && RESHAPING.has(keyOf(callee) ?? "")) return here(callee.object);
  const isKept =
    CONVERSIONS.has(is(callee, "Identifier") ? callee.name : (keyOf(callee) ?? "")) ||
    valueOf(callee, expression.frame).kind === "class";
  return isKept ? here(...node.arguments) : [];
}

/** The first ingredient, at any depth, that passes a test. `enters` can close a way. */
export function findIngredient(
  expression: Expression,
  test: (part: Expression) => boolean,
  enters: (part: Expression) => boolean = () => true,
): Expression | undefined {
  const walk = new Walk(expression);
  for (const next of walk.steps) {
    if (!enters(next)) continue;
    if (test(next)) return next;
    if (walk.steps.length < MAX_STEPS) walk.add(ingredientsOf(next));
  }
  return undefined;
}
