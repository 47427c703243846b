import { ancestorsOf, is, isFunction, type Node, type Of } from "./nodes.js";
import { Tree } from "./tree.js";

/** A test that has come out one way wherever some code runs. */
export interface Condition {
  test: Node;
  holds: boolean;
}

/** The clauses of a `switch` by which some code can have been reached. `null` stands for no clause matching. */
export interface Selection {
  of: Of<"SwitchStatement">;
  tests: (Node | null)[];
}

/** The branches that a node stands in and the early exits before it, up to its `catch` or its function. A callback counts as in place. */
export function conditionsOver(node: Node): Condition[] {
  return stepsOutOf(node).flatMap(({ parent, child }) => {
    if (!is(parent, "SwitchCase") || !parent.test) return conditionsIn(parent, child);
    const { discriminant } = parent.parent;
    return { test: is(discriminant, "Literal") ? parent.test : discriminant, holds: true };
  });
}

/** The same in full: with the clauses of each `switch`, the left side of `||`, and exits in an `else`. Nearest first. */
export function branchesOver(node: Node): (Condition | Selection)[] {
  return stepsOutOf(node).flatMap(({ parent, child }) => {
    if (is(parent, "LogicalExpression") && parent.operator === "||" && child === parent.right)
      return { test: parent.left, holds: false };
    if (is(parent, "BlockStatement")) return before(child, parent.body).flatMap(branchesPast);
    if (!is(parent, "SwitchCase") || child === parent.test) return conditionsIn(parent, child);
    const { cases } = parent.parent;
    const earlier = before(parent, cases);
    const fallingThrough = earlier.slice(earlier.findLastIndex(({ consequent }) => consequent.some(leavesClause)) + 1);
    const selection = { of: parent.parent, tests: [...fallingThrough, parent].map(({ test }) => test) };
    return [...before(child, parent.consequent).flatMap(branchesPast), selection];
  });
}

function stepsOutOf(node: Node): { parent: Node; child: Node }[] {
  const steps: { parent: Node; child: Node }[] = [];
  for (const parent of ancestorsOf(node)) {
    if (is(parent, "CatchClause") || (isFunction(parent) && !is(parent.parent, "CallExpression"))) break;
    steps.push({ parent, child: steps.at(-1)?.parent ?? node });
  }
  return steps;
}

function conditionsIn(parent: Node, child: Node): Condition[] {
  if (is(parent, "IfStatement", "ConditionalExpression") && child !== parent.test)
    return [{ test: parent.test, holds: child === parent.consequent }];
  if (is(parent, "LogicalExpression") && parent.operator === "&&" && child === parent.right)
    return [{ test: parent.left, holds: true }];
  return before(child, is(parent, "BlockStatement") ? parent.body : []).flatMap((each) =>
    is(each, "IfStatement") && endsPath(each.consequent) ? { test: each.test, holds: false } : [],
  );
}

function before<T extends Node>(child: Node, siblings: readonly T[]): T[] {
  return siblings.slice(0, Math.max(siblings.indexOf(child as T), 0));
}

/** What has been decided wherever the code after a statement runs. */
export function branchesPast(statement: Node | null): (Condition | Selection)[] {
  if (is(statement, "BlockStatement")) return statement.body.flatMap(branchesPast);
  if (is(statement, "SwitchStatement")) {
    const { cases } = statement;
    const exits = (index: number): boolean => {
      const run = cases.slice(index).flatMap(({ consequent }) => consequent);
      const breaks = (each: Node): boolean => Tree.of(each).within(each, "BreakStatement").length > 0;
      return endsPath(run.find((each) => endsPath(each) || breaks(each)));
    };
    const tests = cases.flatMap(({ test }, index) => (exits(index) ? [] : [test]));
    return [{ of: statement, tests: cases.some(({ test }) => !test) ? tests : [...tests, null] }];
  }
  if (!is(statement, "IfStatement")) return [];
  const { test, consequent, alternate } = statement;
  if (endsPath(consequent)) return [{ test, holds: false }, ...branchesPast(alternate)];
  return endsPath(alternate) ? [{ test, holds: true }, ...branchesPast(consequent)] : [];
}

function leavesClause(statement: Node): boolean {
  if (is(statement, "BlockStatement")) return statement.body.some(leavesClause);
  return is(statement, "BreakStatement", "ContinueStatement") || endsPath(statement);
}

/** Whether every way through a statement returns or throws. */
export function endsPath(statement: Node | null | undefined): boolean {
  if (is(statement, "BlockStatement")) return statement.body.some(endsPath);
  if (is(statement, "IfStatement")) return endsPath(statement.alternate) && endsPath(statement.consequent);
  if (!is(statement, "SwitchStatement")) return is(statement, "ReturnStatement", "ThrowStatement");
  const { cases } = statement;
  return (
    cases.some(({ test }) => !test) &&
    cases.at(-1)?.consequent.some(endsPath) === true &&
    Tree.of(statement).within(statement, "BreakStatement", "ContinueStatement").length === 0
  );
}

/** Whether an earlier statement of its block has ended every path. */
export function isUnreachable(statement: Of<"ReturnStatement">): boolean {
  const { parent } = statement;
  return is(parent, "BlockStatement") && parent.body.find(endsPath) !== statement;
}

/** The branches that a node stands in, within its function. */
export function branchesAround(node: Node): (Condition & { branch: Node })[] {
  const { parent } = node;
  if (!parent || isFunction(parent)) return [];
  const above = branchesAround(parent);
  if (is(parent, "IfStatement", "ConditionalExpression") && node !== parent.test)
    return [{ test: parent.test, holds: node === parent.consequent, branch: node }, ...above];
  return is(parent, "LogicalExpression") && node === parent.right
    ? [{ test: parent.left, holds: parent.operator === "&&", branch: node }, ...above]
    : above;
}

/** The statements that stand before a node in the blocks around it, within its function. Nearest first. */
export function statementsBefore(node: Node): Node[] {
  const { parent } = node;
  if (!parent || isFunction(parent)) return [];
  const siblings = is(parent, "BlockStatement", "Program")
    ? parent.body
    : is(parent, "SwitchCase")
      ? parent.consequent
      : [];
  return [...before<Node>(node, siblings).reverse(), ...statementsBefore(parent)];
}
