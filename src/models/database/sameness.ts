import { is, isFunction, keyOf, type Node, unwrap } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { expressionOf, type Expression } from "../values/value.js";
import { definitionOf } from "../values/variables.js";

const MAX_DEPTH = 16;

/** An expression as the value that it starts from, and the members that it reads of that. */
interface AccessPath {
  root: Expression;
  keys: string[];
}

/** `id` in `const { id } = req.params` is `req`, `params`, `id`. */
export function accessPathOf(expression: Expression, keys: string[] = [], depth = 0): AccessPath {
  const node = unwrap(expression.node);
  const frame = expression.frame.around(node);
  const back = (from: Expression, more: string[] = []): AccessPath => accessPathOf(from, [...more, ...keys], depth + 1);
  if (depth > MAX_DEPTH) return { root: { node, frame }, keys };
  const key = keyOf(node);
  if (is(node, "MemberExpression") && key !== undefined) return back({ node: node.object, frame }, [key]);
  const definition = definitionOf({ node, frame });
  if (definition) return back(definition);
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  if (!binding) return { root: { node, frame }, keys };
  const home = frame.around(binding.scope);
  const taken: string[] = [];
  let pattern: Node = binding.id;
  for (; is(pattern.parent, "Property"); pattern = pattern.parent.parent) taken.unshift(keyOf(pattern.parent) ?? "");
  const { parent } = pattern;
  const given = is(parent, "VariableDeclarator")
    ? parent.init && { node: parent.init, frame: home }
    : isFunction(parent) && home.owner === parent
      ? expressionOf(home.args[parent.params.findIndex((each) => each === pattern)])
      : undefined;
  return given && taken.length > 0
    ? back(given, taken)
    : { root: { node: pattern, frame: home }, keys: [...taken, ...keys] };
}

/** Whether two expressions read the same value, or convert it in the same way, as `Number(req.params.id)` twice does. */
export function isSameValue(one: Expression, other: Expression, depth = 0): boolean {
  const [{ root: a, keys }, { root: b, keys: others }] = [accessPathOf(one), accessPathOf(other)];
  if (keys.join() !== others.join() || depth > MAX_DEPTH) return false;
  const [first, second] = [a.node, b.node];
  if (first === second) return a.frame === b.frame;
  const isSame = (x: Node, y: Node | undefined): boolean =>
    y !== undefined && isSameValue({ ...a, node: x }, { ...b, node: y }, depth + 1);
  if (is(first, "CallExpression", "NewExpression") && is(second, "CallExpression", "NewExpression"))
    return (
      isSame(first.callee, second.callee) && first.arguments.every((each, at) => isSame(each, second.arguments[at]))
    );
  if (is(first, "Literal") && is(second, "Literal")) return first.value === second.value;
  if (is(first, "UnaryExpression") && is(second, "UnaryExpression")) return isSame(first.argument, second.argument);
  if (is(first, "Identifier") && is(second, "Identifier")) return first.name === second.name && !bindingOf(first);
  return is(first, "ThisExpression") && is(second, "ThisExpression");
}
