import { is, keyOf, unwrap } from "../../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf } from "../../../source/syntax/scope.js";
import { evaluate } from "../../values/evaluate.js";
import { propertyOf } from "../../values/members.js";
import { findIngredient, originsOf, sourcesOf } from "../../values/origins.js";
import { type Expression, isCaught, type Value } from "../../values/value.js";
import { patternValue } from "../../values/variables.js";

/** How many objects deep a field is followed, which also ends a cycle. */
const MAX_DEPTH = 3;

/** The reads of a caught error that end up in a body. `enters` can close a way. */
export function caughtPartsOf(body: Expression, enters?: (part: Expression) => boolean, depth = 0): Expression[] {
  const parts: Expression[] = [];
  const collect = (part: Expression): boolean => {
    const fields = depth < MAX_DEPTH ? fieldsBehind(part) : undefined;
    if (fields) parts.push(...fields.flatMap((each) => caughtPartsOf(each, enters, depth + 1)));
    else if (isCaught(valueRead(part)) && sourcesOf(part).length === 0) parts.push(part);
    return false;
  };
  findIngredient(body, collect, enters);
  return parts;
}

/** For the name in `let { message } = error`, its value before anything else is assigned to it. */
export function valueRead(part: Expression): Value {
  const { node, frame } = part;
  const isTakenApart = is(node, "Identifier") && is(node.parent, "Property") && bindingOf(node)?.id === node;
  return isTakenApart ? patternValue(node, frame) : evaluate(part);
}

/** What `result.text` or `const { text } = result` may be, where a helper returns one of several objects. Each has its own guards. */
function fieldsBehind({ node: written, frame }: Expression): Expression[] | undefined {
  const node = unwrap(written);
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  const isTakenApart = binding && (binding.id === node || assignmentsTo(binding).length === 0);
  const property = isTakenApart ? binding.id.parent : undefined;
  const declarator = is(property, "Property") ? property.parent.parent : undefined;
  const whole = is(node, "MemberExpression") ? node.object : is(declarator, "VariableDeclarator") && declarator.init;
  const owner = whole ? { node: whole, frame: frame.around(whole) } : undefined;
  const value = evaluate(owner);
  if (!owner || value.kind !== "object" || !value.isOneOfSeveral) return undefined;
  return originsOf(owner).flatMap((each) => propertyOf(evaluate(each), keyOf(property ?? node) ?? "") ?? []);
}
