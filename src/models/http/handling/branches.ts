import { is, isFunction, keyOf, nameOf, type Node, type Of, unwrap } from "../../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import { evaluate, valueOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { propertiesOf } from "../../values/members.js";
import type { Expression } from "../../values/value.js";
import { definitionOf } from "../../values/variables.js";
import { NEXT, RESPONSE } from "./dialect.js";
import { isLocal } from "./exchange.js";
import { isWritten } from "./inputs.js";

/** The sides of a choice that this call of its function can take. */
export function takenBy(
  { test, consequent, alternate }: Of<"IfStatement" | "ConditionalExpression">,
  frame: Frame,
): (Node | null)[] {
  const outcome = outcomeOf({ node: test, frame });
  return outcome === undefined ? [consequent, alternate] : [outcome ? consequent : alternate];
}

/** How a test comes out, where the arguments settle it: `if (schema)` with no schema, or `if (options.optional)`. */
export function outcomeOf({ node: written, frame }: Expression): boolean | undefined {
  const node = unwrap(written);
  if (is(node, "UnaryExpression") && node.operator === "!") {
    const inner = outcomeOf({ node: node.argument, frame });
    return inner === undefined ? undefined : !inner;
  }
  if (is(node, "LogicalExpression") && node.operator !== "??") {
    const sides = [node.left, node.right].map((side) => outcomeOf({ node: side, frame }));
    const deciding = node.operator === "||";
    return sides.includes(deciding) ? deciding : sides.includes(undefined) ? undefined : !deciding;
  }
  if (is(node, "MemberExpression")) return optionOf(node, frame);
  if (!is(node, "Identifier") || !isLocal(node)) return undefined;
  // What the framework gives is always there.
  if ([NEXT, RESPONSE].some((given) => given === valueOf(node, frame))) return true;
  const argument = argumentFor({ node, frame });
  return argument === "left out" ? false : truthOf(argument);
}

/** An option of an object that was written in the call, and so is changed by nothing else. */
function optionOf(member: Of<"MemberExpression">, frame: Frame): boolean | undefined {
  const [key, argument] = [keyOf(member), argumentFor({ node: member.object, frame })];
  if (key === undefined || argument === undefined) return undefined;
  if (argument === "left out") return false;
  const options = is(argument.node, "ObjectExpression") ? evaluate(argument) : undefined;
  if (options?.kind !== "object" || isAssignedTo(member)) return undefined;
  const { known, rest } = propertiesOf(options);
  return rest.length > 0 ? undefined : known.has(key) && truthOf(known.get(key));
}

function isAssignedTo({ object }: Of<"MemberExpression">): boolean {
  const binding = is(object, "Identifier") ? bindingOf(object) : undefined;
  // Handing the object on may change it too.
  return !binding || referencesOf(binding).some(({ parent }) => !is(parent, "MemberExpression") || isWritten(parent));
}

function truthOf(expression: Expression | undefined): boolean | undefined {
  return is(expression?.node, "Literal") ? Boolean(expression.node.value) : undefined;
}

/** What the caller wrote for a parameter that is never assigned to, or else its default. */
function argumentFor({ node, frame: from }: Expression): Expression | "left out" | undefined {
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  if (binding?.kind !== "parameter" || !isFunction(binding.node) || assignmentsTo(binding).length > 0) return undefined;
  const frame = from.around(binding.scope);
  const { parent } = binding.id;
  const parameter = is(parent, "AssignmentPattern") ? parent : binding.id;
  const index = (binding.node.params as Node[]).indexOf(parameter);
  // A callback is given more than the model knows of.
  const isCalled = frame.caller !== undefined && frame.caller.frame.calls?.get(frame.caller.node) === frame;
  const isSpread = frame.args.some((each) => "node" in each && is(each.node, "SpreadElement"));
  if (index < 0 || frame.owner !== binding.node || !isCalled || isSpread) return undefined;
  if (nameOf(binding.node.params[0] ?? node) === "this") return undefined;
  if (index >= frame.args.length)
    return is(parameter, "AssignmentPattern") ? { node: parameter.right, frame } : "left out";
  const given = definitionOf({ node, frame: from });
  const passedOn = given && argumentFor(given);
  return passedOn === "left out" && parameter !== binding.id ? undefined : (passedOn ?? given);
}
