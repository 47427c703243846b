import {
  type Call,
  callOf,
  enclosing,
  FUNCTIONS,
  type FunctionNode,
  is,
  isFunction,
  keyOf,
  labelOf,
  nameOf,
  type Node,
  wrapped,
} from "../../source/syntax/nodes.js";
import { bindingOf, type Binding } from "../../source/syntax/scope.js";
import { libraryOf } from "../values/database.js";
import { evaluate } from "../values/evaluate.js";
import type { Expression } from "../values/value.js";
import { throughUses } from "./history.js";
import { sourcesWith } from "./schemas.js";
import type { Syntax } from "./syntax.js";

/** What to make of the things that happen to a builder. */
interface Visitor<State> {
  link: (state: State, name: string, call: Expression<Call>) => State;
  /** It goes out of sight. Where that is not sure, `isContinued` finds out. */
  escape: (state: State, at: Expression, isContinued?: () => boolean) => State;
  join: (states: State[]) => State;
}

/** Follows a query builder forwards, through chained calls, variables and returns, to the places where it is run. */
export class BuilderWalk<State> {
  readonly #runs: State[] = [];

  constructor(
    private readonly syntax: Syntax,
    private readonly visitor: Visitor<State>,
  ) {}

  /** The state in which it is run, or else the one in which it is left. */
  from(builder: Expression, start: State): State {
    const last = this.#follow(builder, start);
    return this.#runs.length > 0 ? this.visitor.join(this.#runs) : last;
  }

  /** Takes a state along one chain. `held` is the variable that the chain starts from. */
  #follow({ node, frame }: Expression, state: State, held?: Binding): State {
    const outer = wrapped(node);
    const { parent } = outer;
    if (isAwaited(node)) return this.#run(state);
    if (is(parent, "MemberExpression") && parent.object === outer) {
      const [call, name = ""] = [callOf(parent), keyOf(parent)];
      if (!call && this.syntax.has("prefixes", name)) return this.#follow({ node: parent, frame }, state, held);
      if (!call) return this.visitor.escape(state, { node: parent, frame });
      const next = this.visitor.link(state, name, { node: call, frame });
      if (this.syntax.has("runs", name) || name === "catch") return this.#run(next);
      const end = this.#follow({ node: call, frame }, next, name === "clone" ? undefined : held);
      const isKept = this.syntax.isImmutable ? held && assigns(call, held) : name !== "clone";
      return isKept || !held ? end : state;
    }
    const variable = variableGiven(outer);
    if (variable) return variable === held ? state : this.through(variable, { node: parent ?? node, frame }, state);
    if (is(parent, "ConditionalExpression") && parent.test !== outer)
      return this.#follow({ node: parent, frame }, state, held);
    if (is(parent, "ReturnStatement") || isFunction(parent)) return this.#returned({ node: outer, frame }, state);
    if (is(parent, "ExpressionStatement", "IfStatement", "UnaryExpression", "LogicalExpression")) return state;
    const receiver = is(parent, "ArrayExpression") ? wrapped(parent).parent : parent;
    const callee = is(receiver, "CallExpression") ? evaluate({ node: receiver.callee, frame }) : undefined;
    // `Promise.all` and `db.batch` run it. As a subquery, it may be limited by the query around it.
    const isRun = callee?.kind === "external" && (receiver !== parent || !libraryOf(callee));
    const next = isRun ? state : this.visitor.escape(state, { node: parent ?? node, frame });
    return is(wrapped(receiver ?? node).parent, "ExpressionStatement") && !isRun ? next : this.#run(next);
  }

  /** Follows the uses of a variable that come after a place. */
  through(variable: Binding, { node: from, frame }: Expression, start: State): State {
    const isExported = is(variable.node.parent?.parent, "ExportNamedDeclaration");
    return throughUses(variable, {
      start: isExported ? this.visitor.escape(start, { node: from, frame }) : start,
      from,
      apply: (state, use) =>
        is(use.parent, "AssignmentExpression") && use.parent.left === use
          ? state
          : this.#follow({ node: use, frame }, state, variable),
      join: this.visitor.join,
    });
  }

  #returned({ node, frame }: Expression, state: State): State {
    const fn = enclosing(node, ...FUNCTIONS);
    const isThenable = this.syntax.has("runs", "then");
    if (!fn || (fn.async && isThenable)) return this.#run(state);
    const { owner, caller } = frame.around(node);
    if (
      owner === fn &&
      is(caller?.node, "CallExpression") &&
      evaluate({ ...caller, node: caller.node.callee }).kind === "function"
    )
      return this.#follow(caller, state);
    if (is(fn.parent, "CallExpression")) return state;
    const isContinued = (): boolean => !isThenable || mayBeContinued({ node: fn, frame }, this.syntax);
    return this.#run(this.visitor.escape(state, { node, frame }, isContinued));
  }

  #run(state: State): State {
    this.#runs.push(state);
    return state;
  }
}

export function isAwaited(node: Node): boolean {
  return is(node.parent, "AwaitExpression") || (wrapped(node) !== node && isAwaited(node.parent ?? node));
}

function variableGiven(value: Node): Binding | undefined {
  const { parent } = value;
  const target = is(parent, "VariableDeclarator")
    ? parent.id
    : is(parent, "AssignmentExpression")
      ? parent.left
      : undefined;
  return is(target, "Identifier") ? bindingOf(target) : undefined;
}

/** Whether the chain that a call is in ends up in a variable. */
function assigns(call: Node, variable: Binding): boolean {
  const { parent } = wrapped(call);
  const next = is(parent, "MemberExpression")
    ? callOf(parent)
    : is(parent, "ConditionalExpression")
      ? parent
      : undefined;
  return next ? assigns(next, variable) : variableGiven(wrapped(call)) === variable;
}

/** Whether any call by a function's name keeps the builder that it returns, or chains onto it. */
function mayBeContinued({ node, frame: { source } }: Expression<FunctionNode>, syntax: Syntax): boolean {
  const name = labelOf(node);
  const continues = (call: Call): boolean => {
    if (nameOf(call.callee) !== name || isAwaited(call)) return false;
    const { parent } = wrapped(call);
    return is(parent, "MemberExpression")
      ? !syntax.has("runs", keyOf(parent))
      : variableGiven(wrapped(call)) !== undefined;
  };
  const isIn = (each: typeof source): boolean => each.parses && each.tree.all("CallExpression").some(continues);
  return name !== undefined && (isIn(source) || sourcesWith(source.project, [`${name}(`]).some(isIn));
}
