import { branchesOver, type Condition } from "../../../source/syntax/conditions.js";
import { is, type Node, unwrap } from "../../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf } from "../../../source/syntax/scope.js";
import { excludesProduction } from "../../values/environment.js";
import { evaluate, textOf } from "../../values/evaluate.js";
import { type Fact, holdsAt, implies, isTrueOf } from "../../values/facts.js";
import { sourcesOf } from "../../values/origins.js";
import { type Argument, type Expression, isCaught, namesOf, UNKNOWN, type Value } from "../../values/value.js";
import { callsLeadingTo } from "../sites.js";
import { statusesOf } from "../status-codes.js";
import { allowsShowing, isOptedIn } from "./error-guards.js";
import type { RaisedError } from "./raised-error.js";
import { caughtPartsOf } from "./sent-parts.js";

const MAX_DEPTH = 8;

/** The way that one error takes through a handler in production. Where a guard cannot be decided, `isHopeful` takes it to pass. */
export class ErrorPath {
  constructor(
    private readonly error: RaisedError,
    private readonly isHopeful: boolean,
  ) {}

  /** Whether it gets to a site, through the calls that lead there. */
  reaches(site: Expression, from?: Node): boolean {
    const calls = callsLeadingTo(site);
    const start = calls.findIndex(({ node }) => node === from);
    return !calls.slice(0, start < 0 ? undefined : start + 1).some((each) => holdsAt(each, this.#blocks));
  }

  /** Whether it gets to an expression, and the variable that this reads has been given nothing else on the way. */
  enters(read: Expression): boolean {
    if (holdsAt(read, this.#blocks)) return false;
    const node = unwrap(read.node);
    const root = is(node, "MemberExpression") ? unwrap(node.object) : node;
    const binding = is(root, "Identifier") ? bindingOf(root) : undefined;
    const earlier = (binding ? assignmentsTo(binding) : []).flatMap((right) =>
      right && right.range[1] < node.range[0] ? { node: right, frame: read.frame } : [],
    );
    const last = earlier.findLastIndex((each) => caughtPartsOf(each).length > 0);
    return !earlier.slice(last + 1).some((each) => this.isReplacedBy(each));
  }

  /** Whether an assignment is made, and puts in something other than the error. */
  isReplacedBy(value: Expression): boolean {
    if (caughtPartsOf(value).length > 0) return false;
    const conditions = branchesOver(value.node).filter((each): each is Condition => "test" in each);
    // It is skipped only by a way that this error can take.
    const isSkipped = ({ test, holds }: Condition): boolean => !implies({ ...value, node: test }, !holds, this.#blocks);
    return !conditions.some(isSkipped) && !holdsAt(value, this.#blocks);
  }

  readonly #blocks = (fact: Fact): boolean => {
    const isTrue = this.#decide(fact);
    if (isTrue !== undefined) return !isTrue;
    return this.isHopeful ? isOptedIn(fact) : allowsShowing(fact);
  };

  #decide(fact: Fact, depth = 0): boolean | undefined {
    if (excludesProduction(fact)) return false;
    const { subject, operator, operand, holds } = fact;
    const value = this.#valueOf(subject, depth);
    if (value.kind === "constant") return isTrueOf(value.value, fact);
    if (value.kind === "function" || value.kind === "object")
      return isTrueOf(value.kind === "object" ? {} : Object, fact);
    if (!isCaught(value) || value.steps.length > 0) return undefined;
    if (operator !== "instanceof" && operator !== "in") return isTrueOf({}, fact);
    const isSo =
      operator === "in"
        ? hasValue(this.error.field(textOf(operand) ?? ""))
        : this.error.isInstanceOf(evaluate(operand));
    return isSo === undefined ? undefined : isSo === holds;
  }

  /** An expression's value when the caught error is this one. */
  #valueOf(expression: Expression, depth = 0): Value {
    const node = unwrap(expression.node);
    const again = (next: Expression): Value => (depth < MAX_DEPTH ? this.#valueOf(next, depth + 1) : UNKNOWN);
    if (is(node, "LogicalExpression") && node.operator !== "&&") {
      const left = again({ ...expression, node: node.left });
      return left.kind === "constant" && !left.value ? again({ ...expression, node: node.right }) : left;
    }
    const isRefuted = (fact: Fact): boolean => depth < MAX_DEPTH && this.#decide(fact, depth + 2) === false;
    const sources = sourcesOf(expression);
    const taken = sources.length > 1 ? sources.filter((each) => !holdsAt(each, isRefuted)) : sources;
    if (sources.length > 0) return taken[0] && taken.length === 1 ? again(taken[0]) : UNKNOWN;
    const value = evaluate(expression);
    // A constant is the error's doing only as the side of a choice that it made.
    if (!isCaught(value))
      return depth > 0 && is(node, "Literal") && !is(node.parent, "VariableDeclarator", "Property") ? value : UNKNOWN;
    const [name, deeper] = namesOf(value);
    if (name === undefined) return value;
    const field = this.error.field(name === "getStatus" ? "status" : name);
    return deeper === undefined && (value.steps.length === 1 || name === "getStatus") ? plainValueOf(field) : UNKNOWN;
  }
}

function hasValue(field: Argument): boolean | undefined {
  const value = evaluate(field);
  if (value.kind === "constant") return value.value !== undefined;
  return field === UNKNOWN ? undefined : true;
}

/** A field's value, with a package's name for a status as its number. */
function plainValueOf(field: Argument): Value {
  const value = evaluate(field);
  if (value.kind !== "external" || "kind" in field) return value;
  const [status = NaN, other] = statusesOf(field);
  return other === undefined && !Number.isNaN(status) ? { kind: "constant", value: status } : UNKNOWN;
}
