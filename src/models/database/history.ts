import { endsPath } from "../../source/syntax/conditions.js";
import { type Identifier, is, isFunction, type Node } from "../../source/syntax/nodes.js";
import { type Binding, referencesOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { contains } from "../../source/text/lines.js";

/** A forward data-flow analysis of one variable. */
interface Analysis<State> {
  start: State;
  /** Only the uses after `from` and before `to` count, on the paths that pass through both. */
  from?: Node;
  to?: Node;
  apply: (state: State, use: Identifier) => State;
  join: (states: State[]) => State;
}

const OPTIONAL = ["ForStatement", "ForInStatement", "ForOfStatement", "WhileStatement", "CatchClause"] as const;

/** Takes a state through the uses of a variable, joining it where paths meet. */
export function throughUses<State>(binding: Binding, { start, from, to, apply, join }: Analysis<State>): State {
  const uses = referencesOf(binding).filter(
    ({ range }) => range[0] >= (from?.range[1] ?? 0) && range[1] <= (to?.range[0] ?? Infinity),
  );
  const isPassed = (node: Node | null): boolean =>
    [from, to].some((end) => end && node && contains(node.range, end.range));
  const inside = (state: State, node: Node): State => Tree.of(node).childrenOf(node).reduce(visit, state);
  const choose = (state: State, sides: (Node | null)[]): State => {
    const taken = sides.some(isPassed) ? sides.filter(isPassed) : sides;
    const ends = taken.map((side) => (side ? visit(state, side) : state));
    const open = ends.filter((_, at) => !endsPath(taken[at]));
    return join(open.length > 0 ? open : ends);
  };
  const visit = (state: State, node: Node): State => {
    if (!uses.some((use) => contains(node.range, use.range))) return state;
    if (is(node, "Identifier")) return uses.includes(node) ? apply(state, node) : state;
    if (is(node, "IfStatement", "ConditionalExpression"))
      return choose(visit(state, node.test), [node.consequent, node.alternate]);
    if (is(node, "LogicalExpression")) return choose(visit(state, node.left), [node.right, null]);
    if (is(node, "SwitchStatement")) {
      const cases = node.cases.filter(({ consequent }) => consequent.length > 0 && !consequent.some(endsPath));
      const taken = node.cases.find(isPassed);
      return choose(
        state,
        taken ? [taken] : node.cases.some(({ test }) => !test) && cases[0] ? cases : [...node.cases, null],
      );
    }
    const isOptional = (isFunction(node) || is(node, ...OPTIONAL)) && !isPassed(node);
    return isOptional ? join([state, inside(state, node)]) : inside(state, node);
  };
  return inside(start, binding.scope);
}
