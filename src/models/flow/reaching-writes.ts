import { endsPath, statementsBefore } from "../../source/syntax/conditions.js";
import {
  ancestorsOf,
  callOf,
  enclosing,
  FUNCTIONS,
  type Identifier,
  is,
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

/** Something that is put into a variable after its declaration. */
export interface Write {
  /** The assignment, or the call of a method such as `push`. */
  node: Node;
  value: Node;
  /** The members that it goes below, as in `options.sort = …`. One that is computed has no name. */
  keys: (string | undefined)[];
}

const ADDING = words("push unshift splice add set append");

/** Reaching definitions: the writes whose values a use of a variable may see, and whether it may see the first one. */
export function writesReaching(use: Identifier, binding: Binding): { writes: Write[]; seesFirst: boolean } {
  const all = referencesOf(binding).flatMap((id) => writesAt(id, []));
  if (all.length === 0) return { writes: [], seesFirst: true };
  const holder = enclosing(use, ...FUNCTIONS);
  const isElsewhere = ({ node }: Write): boolean => enclosing(node, ...FUNCTIONS) !== holder;
  const killer = lastReplacementBefore(use, binding);
  const loop = ancestorsOf(use).findLast(
    (each) => is(each, ...LOOPS) && !contains(each.range, (killer ?? binding.id).range),
  );
  const [start, end] = [killer?.range[0] ?? 0, loop?.range[1] ?? use.range[0]];
  const writes = all.filter(
    (each) => (isElsewhere(each) && !killer) || (start <= each.node.range[0] && each.node.range[1] <= end),
  );
  return { writes, seesFirst: !killer };
}

function writesAt(target: Node, keys: Write["keys"]): Write[] {
  const { parent } = wrapped(target);
  if (is(parent, "AssignmentExpression") && parent.left === target)
    return [{ node: parent, value: parent.right, keys }];
  if (
    is(parent, "CallExpression") &&
    parent.arguments[0] === target &&
    pathOf(parent.callee)?.join() === "Object,assign"
  )
    return parent.arguments.slice(1).map((value) => ({ node: parent, value, keys }));
  if (!is(parent, "MemberExpression") || unwrap(parent.object) !== target) return [];
  const call = callOf(parent);
  if (!call) return writesAt(parent, [...keys, keyOf(parent)]);
  return ADDING.has(keyOf(parent) ?? "")
    ? call.arguments.map((value) => ({ node: call, value, keys: [...keys, undefined] }))
    : [];
}

/** The last statement that every path to a use has run, and that gives the variable a new value on each of its own. */
function lastReplacementBefore(use: Node, binding: Binding): Node | undefined {
  const replaces = (node: Node | null): boolean => {
    if (is(node, "BlockStatement")) return node.body.some(replaces) || endsPath(node);
    if (is(node, "IfStatement")) return replaces(node.consequent) && replaces(node.alternate);
    const inner = is(node, "ExpressionStatement") ? node.expression : undefined;
    const target = is(inner, "AssignmentExpression") && inner.operator === "=" ? inner.left : undefined;
    return is(target, "Identifier") ? bindingOf(target) === binding : endsPath(node);
  };
  return statementsBefore(use).find(replaces);
}
