import { endsPath, statementsBefore } from "../../source/syntax/conditions.js";
import {
  ancestorsOf,
  callOf,
  enclosing,
  FUNCTIONS,
  type Identifier,
  is,
  isFunction,
  keyOf,
  LOOPS,
  type Node,
  pathOf,
  unwrap,
  wrapped,
} from "../../source/syntax/nodes.js";
import { type Binding, bindingOf, referencesOf } from "../../source/syntax/scope.js";
import { contains } from "../../source/text/lines.js";
import { words } from "../../source/text/phrases.js";
import { frameOfCall } from "../values/evaluate.js";
import { type AccessPath, AS_TEXT, KEY, pathBelow, type Portion, stepsToName } from "./access-paths.js";

/** A value that is stored, with the assignment or the call that stores it. */
type Write = Portion & { by: Node };

const ADDING = words("push unshift splice add set append");

/** Reaching definitions: what was put into a variable after its declaration, and whether a use may see its first value. */
export function writesReaching(
  use: Identifier,
  binding: Binding,
  asked: Portion,
): { writes: Portion[]; seesFirst: boolean } {
  const isHolder =
    is(binding.node, "VariableDeclarator") && is(binding.node.init, "ArrayExpression", "ObjectExpression");
  const all = referencesOf(binding).flatMap((node) => [
    ...writesAt({ ...asked, node }),
    ...(isHolder && node !== use ? writesByCallee({ ...asked, node }) : []),
  ]);
  if (all.length === 0) return { writes: [], seesFirst: true };
  const holder = enclosing(use, ...FUNCTIONS);
  const isElsewhere = ({ by }: Write): boolean => enclosing(by, ...FUNCTIONS) !== holder;
  const killer = lastReplacementBefore(use, binding, asked.path);
  const loop = ancestorsOf(use).findLast(
    (each) => is(each, ...LOOPS) && !contains(each.range, (killer ?? binding.id).range),
  );
  const [start, end] = [killer?.range[0] ?? 0, loop?.range[1] ?? use.range[0]];
  const writes = all.filter(
    (each) => (isElsewhere(each) && !killer) || (start <= each.by.range[0] && each.by.range[1] <= end),
  );
  return { writes, seesFirst: !killer };
}

/** What an assignment, or a method such as `push`, puts into the part of its target that is asked about. */
export function writesAt({ node, frame, path }: Portion): Write[] {
  const { root, path: steps } = stepsToName(wrapped(node));
  const { parent } = root;
  const put = (by: Node, values: Node[], asked: AccessPath | undefined): Write[] =>
    asked ? values.map((value) => ({ by, node: value, frame, path: asked })) : [];
  if (is(parent, "AssignmentExpression") && parent.left === root)
    return put(parent, [parent.right], [...steps, ...path]);
  if (steps.length > 0) return [];
  if (is(parent, "CallExpression") && parent.arguments[0] === root && pathOf(parent.callee)?.join() === "Object,assign")
    return put(parent, parent.arguments.slice(1), path);
  if (!is(parent, "MemberExpression") || parent.object !== root) return [];
  const call = callOf(parent);
  if (call) {
    const values = ADDING.has(keyOf(parent) ?? "") ? call.arguments.slice(keyOf(parent) === "set" ? 1 : 0) : [];
    return values.flatMap((each) => put(call, [each], is(each, "SpreadElement") ? path : pathBelow(undefined, path)));
  }
  if (path[0] === KEY)
    return parent.computed
      ? writesAt({ node: parent, frame, path: [] }).flatMap(({ by }) => put(by, [parent.property], [AS_TEXT]))
      : [];
  const below = pathBelow(keyOf(parent), path);
  return below ? writesAt({ node: parent, frame, path: below }) : [];
}

/** What `addFilter(parts, name)` puts into `parts`. */
function writesByCallee({ node, frame, path }: Portion): Write[] {
  const { parent: call } = node;
  if (!is(call, "CallExpression")) return [];
  const callee = frameOfCall({ node: call, frame });
  const parameter = isFunction(callee?.owner) ? callee.owner.params[call.arguments.indexOf(node as never)] : undefined;
  const binding = is(parameter, "Identifier") ? bindingOf(parameter) : undefined;
  if (!callee || !binding) return [];
  return referencesOf(binding).flatMap((id) =>
    writesAt({ node: id, frame: callee, path }).map((each) => ({ ...each, by: call })),
  );
}

/** The last statement that every path to a use has run, and that replaces the variable, or that part of it, on each of its own. */
function lastReplacementBefore(use: Node, binding: Binding, path: AccessPath): Node | undefined {
  const isIt = (target: Node, keys: (string | undefined)[]): boolean =>
    is(target, "MemberExpression")
      ? isIt(unwrap(target.object), [keyOf(target), ...keys])
      : is(target, "Identifier") &&
        bindingOf(target) === binding &&
        keys.every((key, at) => key !== undefined && key === path[at]);
  const replaces = (node: Node | null): boolean => {
    if (is(node, "BlockStatement")) return node.body.some(replaces) || endsPath(node);
    if (is(node, "IfStatement")) return replaces(node.consequent) && replaces(node.alternate);
    const inner = is(node, "ExpressionStatement") ? node.expression : undefined;
    const target = is(inner, "AssignmentExpression") && inner.operator === "=" ? inner.left : undefined;
    return target ? isIt(target, []) : endsPath(node);
  };
  return statementsBefore(use).find(replaces);
}
