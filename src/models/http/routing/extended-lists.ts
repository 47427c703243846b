import { is, isFunction, type Node, unwrap } from "../../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf } from "../../../source/syntax/scope.js";
import { type Argument, type Expression, UNKNOWN } from "../../values/value.js";

/**
 * What a variable holds where it is read, if it is given a new list once and on no condition, as in
 * `middleware = [signedIn, ...middleware]`.
 */
export function extendedList({ node, frame: from }: Expression): Argument | undefined {
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  const [list, ...others] = binding ? assignmentsTo(binding) : [];
  if (!binding || !list || others.length > 0 || !is(unwrap(list), "ArrayExpression")) return undefined;
  const block = isFunction(binding.scope) ? binding.scope.body : binding.scope;
  if (list.parent?.parent?.parent !== block) return undefined;
  const frame = from.around(binding.scope);
  if (node.range[0] >= list.range[1]) return { node: list, frame };
  const { id, node: declaration } = binding;
  if (is(declaration, "VariableDeclarator") && declaration.id === id && declaration.init)
    return { node: declaration.init, frame };
  if (!isFunction(declaration) || frame.owner !== declaration) return UNKNOWN;
  const parameter: Node = is(id.parent, "AssignmentPattern") ? id.parent : id;
  const given = frame.args[(declaration.params as Node[]).indexOf(parameter)];
  return given ?? (is(parameter, "AssignmentPattern") && frame.caller ? { node: parameter.right, frame } : UNKNOWN);
}
