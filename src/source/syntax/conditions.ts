import { ancestorsOf, is, isFunction, type Node } from "./nodes.js";

/** A test that has come out one way wherever some code runs. */
export interface Condition {
  test: Node;
  holds: boolean;
}

/** The branches that a node stands in and the early exits before it, up to its `catch` or its function. A callback counts as in place. */
export function conditionsOver(node: Node): Condition[] {
  const conditions: Condition[] = [];
  let child = node;
  for (const parent of ancestorsOf(node)) {
    if (is(parent, "CatchClause") || (isFunction(parent) && !is(parent.parent, "CallExpression"))) break;
    if (is(parent, "IfStatement", "ConditionalExpression") && child !== parent.test)
      conditions.push({ test: parent.test, holds: child === parent.consequent });
    if (is(parent, "LogicalExpression") && parent.operator === "&&" && child === parent.right)
      conditions.push({ test: parent.left, holds: true });
    if (is(parent, "SwitchCase") && parent.test) {
      const { discriminant } = parent.parent;
      conditions.push({ test: is(discriminant, "Literal") ? parent.test : discriminant, holds: true });
    }
    const earlier = is(parent, "BlockStatement") ? parent.body.slice(0, parent.body.indexOf(child as never)) : [];
    for (const each of earlier)
      if (is(each, "IfStatement") && endsPath(each.consequent)) conditions.push({ test: each.test, holds: false });
    child = parent;
  }
  return conditions;
}

export function endsPath(statement: Node | null | undefined): boolean {
  return is(statement, "BlockStatement")
    ? statement.body.some(endsPath)
    : is(statement, "ReturnStatement", "ThrowStatement");
}
