import { is, keyOf, type Node, unwrap } from "../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf } from "../../source/syntax/scope.js";
import { contains } from "../../source/text/lines.js";
import { queryOf } from "../values/database.js";
import { argumentsOf, evaluate } from "../values/evaluate.js";
import { memberOf } from "../values/members.js";
import { sidesOf } from "../values/sides.js";
import { type Expression, type External, GLOBAL, namesOf, trailOf, type Value } from "../values/value.js";
import { throughUses } from "./history.js";
import { type Operation, operationOf } from "./operation.js";

/** What a query gave, or a part of that. */
export interface Result {
  query: Operation;
  /** The names that follow the query: `first` and `id` in `(await db("pets").first()).id`. */
  names: string[];
}

/** For each thing that an expression may be, the query that it comes out of, if any. */
export function resultsIn(expression: Expression): (Result | undefined)[] {
  return valuesOf(expression).map(resultOf);
}

/** Of a variable that is set more than once, only the assignments that reach this use count. */
function valuesOf({ node: written, frame }: Expression): Value[] {
  const node = unwrap(written);
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  const object = is(node, "MemberExpression") ? unwrap(node.object) : undefined;
  if (is(object, "Identifier"))
    return valuesOf({ node: object, frame }).map((each) => memberOf(each, keyOf(node) ?? ""));
  if (!is(binding?.node, "VariableDeclarator") || binding.node.id !== binding.id || assignmentsTo(binding).length === 0)
    return sidesOf({ node, frame }).map(({ value }) => value);
  const reaching = throughUses<Node[]>(binding, {
    start: binding.node.init ? [binding.node.init] : [],
    to: node,
    apply: (state, use) =>
      is(use.parent, "AssignmentExpression") && use.parent.left === use && !contains(use.parent.range, node.range)
        ? [use.parent.right]
        : state,
    join: (states) => [...new Set(states.flat())],
  });
  const values = reaching.map((each) => evaluate({ node: each, frame })).filter((each) => each.kind !== "constant");
  return values.length > 0 ? values : [evaluate({ node, frame })];
}

function resultOf(value: Value): Result | undefined {
  if (value.kind !== "external") return undefined;
  if (value.origin === GLOBAL) return trailOf(value).startsWith("Promise.all().") ? resultOf(itemOf(value)) : undefined;
  for (const [at, step] of value.steps.entries()) {
    const query = "call" in step && queryOf(step.call) !== undefined ? operationOf(step.call) : undefined;
    if (query) return { query, names: namesOf({ ...value, steps: value.steps.slice(at + 1) }) };
  }
  return undefined;
}

/** `Promise.all([a, b])[0].id` is `a.id`. */
function itemOf(value: External): Value {
  const made = value.steps[2];
  const list = evaluate(made && "call" in made ? argumentsOf(made.call)[0] : undefined);
  return namesOf(value).slice(2).reduce(memberOf, list);
}
