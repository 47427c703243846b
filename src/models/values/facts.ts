import {
  branchesOver,
  branchesPast,
  type Condition,
  endsPath,
  type Selection,
} from "../../source/syntax/conditions.js";
import { is, isFunction, keyOf, type Node, type Of, unwrap } from "../../source/syntax/nodes.js";
import { returnsOf } from "../../source/syntax/scope.js";
import { constantOf, evaluate, frameOfCall, valueOf } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { type Expression, isGlobal } from "./value.js";
import { definitionOf } from "./variables.js";

/**
 * A single test, and how it came out. `!(typeof a !== "string")` is `a`, `typeof`, `"string"`, and holds. The subject of
 * `"status" in error` is the error.
 */
export interface Fact {
  subject: Expression;
  operator: "truthy" | "equals" | "typeof" | "instanceof" | "in" | "<" | "<=" | ">" | ">=";
  operand?: Expression;
  holds: boolean;
}

/** Picks the facts that settle a question, such as whether this is production. */
export type Question = (fact: Fact) => boolean;

/** How many variables and predicates deep a condition is read. */
const MAX_DEPTH = 5;

const MIRRORED = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

/** Whether every path to a site, within its function or `catch`, has met a fact that settles a question. */
export function holdsAt({ node, frame }: Expression, question: Question): boolean {
  return new Reader(question).any(branchesOver(node), frame);
}

/** Whether each way in which a test can come out so includes a fact that settles a question. */
export function implies({ node, frame }: Expression, holds: boolean, question: Question): boolean {
  return new Reader(question).test(node, frame, holds);
}

/** Whether a fact says that its subject is true or false, as `a`, `a === false` and `a != null` do. */
export function truthOf({ operator, operand, holds }: Fact): boolean | undefined {
  if (operator === "truthy") return holds;
  const value = operator === "equals" ? evaluate(operand) : undefined;
  if (value?.kind !== "constant" || (value.value != null && typeof value.value !== "boolean")) return undefined;
  return holds === Boolean(value.value);
}

/** Whether a fact is right about a subject that has this value. Nothing if that takes more than constants. */
export function isTrueOf(value: unknown, { operator, operand, holds }: Fact): boolean | undefined {
  if (operator === "truthy") return Boolean(value) === holds;
  const other = evaluate(operand);
  if (other.kind !== "constant" || operator === "instanceof" || operator === "in") return undefined;
  if (operator === "typeof") return (typeof value === other.value) === holds;
  if (operator === "equals") return ((value ?? null) === (other.value ?? null)) === holds;
  const difference = Number(value) - Number(other.value);
  return { "<": difference < 0, "<=": difference <= 0, ">": difference > 0, ">=": difference >= 0 }[operator] === holds;
}

/** Each method tells whether the question is settled on every way through what it reads. */
class Reader {
  #depth = 0;

  constructor(private readonly question: Question) {}

  any(branches: readonly (Condition | Selection)[], frame: Frame): boolean {
    return branches.some((each) =>
      "test" in each ? this.test(each.test, frame, each.holds) : this.#selection(each, frame),
    );
  }

  test(written: Node, frame: Frame, holds: boolean): boolean {
    const node = unwrap(written);
    if (is(node, "Literal")) return Boolean(node.value) !== holds;
    if (is(node, "UnaryExpression") && node.operator === "!") return this.test(node.argument, frame, !holds);
    if (is(node, "BinaryExpression")) return this.#comparison(node, frame, holds);
    if (is(node, "ConditionalExpression"))
      return [node.consequent, node.alternate].every(
        (side) => this.test(node.test, frame, side === node.consequent) || this.test(side, frame, holds),
      );
    if (is(node, "LogicalExpression")) {
      const settles = (side: Node): boolean => this.test(side, frame, holds);
      const sides = [node.left, node.right];
      return (node.operator === "&&") === holds ? sides.some(settles) : sides.every(settles);
    }
    const subject = { node, frame };
    const byCall = is(node, "CallExpression") ? this.#deeper(() => this.#call(node, frame, holds)) : undefined;
    if (byCall !== undefined) return byCall;
    if (this.question({ subject, operator: "truthy", holds })) return true;
    const definition = definitionOf(subject);
    return (definition && this.#deeper(() => this.test(definition.node, definition.frame, holds))) ?? false;
  }

  #selection({ of: { discriminant, cases }, tests }: Selection, frame: Frame): boolean {
    const matches = (test: Node, holds: boolean): boolean => this.#equality(discriminant, test, frame, holds);
    return tests.every((test) =>
      test ? matches(test, true) : cases.some((other) => other.test && matches(other.test, false)),
    );
  }

  #comparison({ operator, left, right }: Of<"BinaryExpression">, frame: Frame, holds: boolean): boolean {
    const [first, second] = [left, right].map((node) => ({ node: unwrap(node), frame })) as [Expression, Expression];
    if (operator === "instanceof") return this.#fact({ subject: first, operator, operand: second, holds });
    if (operator === "in") return this.#fact({ subject: second, operator, operand: first, holds });
    if (operator === "<" || operator === "<=" || operator === ">" || operator === ">=")
      return is(left, "Literal")
        ? this.#fact({ subject: second, operator: MIRRORED[operator], operand: first, holds })
        : this.#fact({ subject: first, operator, operand: second, holds });
    return /^[=!]=/.test(operator) && this.#equality(left, right, frame, holds === operator.startsWith("="));
  }

  #equality(left: Node, right: Node, frame: Frame, holds: boolean): boolean {
    const [node, other] = is(left, "Literal") ? [unwrap(right), left] : [unwrap(left), unwrap(right)];
    const operand = { node: other, frame };
    if (is(node, "UnaryExpression") && node.operator === "typeof")
      return this.#fact({ subject: { node: unwrap(node.argument), frame }, operator: "typeof", operand, holds });
    if (is(node, "MemberExpression") && keyOf(node) === "constructor")
      return this.#fact({ subject: { node: unwrap(node.object), frame }, operator: "instanceof", operand, holds });
    // A field may be missing, and so be neither true nor false.
    if (is(other, "Literal") && typeof other.value === "boolean" && !is(node, "MemberExpression"))
      return this.test(node, frame, holds === other.value);
    return this.#fact({ subject: { node, frame }, operator: "equals", operand, holds });
  }

  /** Of `const status = isKnown ? error.status : 500`, that `status` is not 500 tells that `isKnown` held. */
  #fact(fact: Fact): boolean {
    if (this.question(fact)) return true;
    const { node: written, frame } = definitionOf(fact.subject) ?? fact.subject;
    const node = unwrap(written);
    if (!is(node, "ConditionalExpression")) return false;
    const isRuledOut = (side: Node): boolean => {
      const value = constantOf({ node: side, frame });
      return value !== undefined && isTrueOf(value, fact) === false;
    };
    const settles = (side: Node): boolean => isRuledOut(side) || this.test(node.test, frame, side === node.consequent);
    return this.#deeper(() => [node.consequent, node.alternate].every(settles)) ?? false;
  }

  /** A predicate of the project's is as good as what it returns. Nothing for a call that cannot be read. */
  #call(node: Of<"CallExpression">, from: Frame, holds: boolean): boolean | undefined {
    const [first] = node.arguments;
    if (first && isGlobal(valueOf(node.callee, from), "Boolean")) return this.test(first, from, holds);
    const isSearch = holds && keyOf(unwrap(node.callee)) === "some" && isFunction(first);
    const frame = isSearch ? from : frameOfCall({ node, frame: from });
    const fn = isSearch ? first : frame?.owner;
    if (!frame || !isFunction(fn)) return undefined;
    const mayFallOff = !holds && is(fn.body, "BlockStatement") && !endsPath(fn.body);
    if (mayFallOff && !this.any(branchesPast(fn.body), frame)) return false;
    const results = returnsOf(fn);
    return (
      results.length > 0 &&
      results.every((each) => this.test(each, frame, holds) || this.any(branchesOver(each), frame))
    );
  }

  #deeper(read: () => boolean | undefined): boolean | undefined {
    if (this.#depth >= MAX_DEPTH) return undefined;
    this.#depth++;
    const answer = read();
    this.#depth--;
    return answer;
  }
}
