import { is, keyOf, unwrap } from "../../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf } from "../../../source/syntax/scope.js";
import { evaluate } from "../../values/evaluate.js";
import { propertiesOf, propertyOf } from "../../values/members.js";
import { findIngredient, originsOf, sourcesOf } from "../../values/origins.js";
import { type Expression, isCaught, type Value } from "../../values/value.js";
import { patternValue } from "../../values/variables.js";

/** How many objects deep a field is followed, which also ends a cycle. */
const MAX_DEPTH = 3;

export interface CaughtPart extends Expression {
  /** It was spread into an object, from which only this field is taken. */
  field?: string;
}

/** The reads of a caught error that end up in a body. `enters` can close a way. */
export function caughtPartsOf(body: Expression, enters?: (part: Expression) => boolean, depth = 0): CaughtPart[] {
  const parts: CaughtPart[] = [];
  const collect = (part: Expression): boolean => {
    const fields = depth < MAX_DEPTH ? fieldsBehind(part) : undefined;
    if (fields)
      parts.push(
        ...fields.flatMap((each) =>
          caughtPartsOf(each, enters, depth + 1).map((inner) => ({ field: each.field, ...inner })),
        ),
      );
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
function fieldsBehind({ node: read, frame }: Expression): CaughtPart[] | undefined {
  const node = unwrap(read);
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  const isTakenApart = binding && (binding.id === node || assignmentsTo(binding).length === 0);
  const property = isTakenApart ? binding.id.parent : undefined;
  const declarator = is(property, "Property") ? property.parent.parent : undefined;
  const whole = is(node, "MemberExpression") ? node.object : is(declarator, "VariableDeclarator") && declarator.init;
  const owner = whole ? { node: whole, frame: frame.around(whole) } : undefined;
  const value = evaluate(owner);
  if (!owner || value.kind !== "object") return undefined;
  const field = keyOf(property ?? node) ?? "";
  if (!value.isOneOfSeveral && propertyOf(value, field)) return undefined;
  return originsOf(owner)
    .map(evaluate)
    .flatMap((each): CaughtPart[] => {
      if (each.kind !== "object") return [];
      const { known, rest } = propertiesOf(each);
      const written = known.get(field);
      return written
        ? [written]
        : rest.filter((spread) => isCaught(evaluate(spread))).map((spread) => ({ ...spread, field }));
    });
}
