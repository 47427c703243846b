import { is, nameOf, type Node, stringOf, unwrap } from "../../../source/syntax/nodes.js";
import { bindingOf } from "../../../source/syntax/scope.js";
import { wordsOf } from "../../../source/text/casing.js";
import { words } from "../../../source/text/phrases.js";
import { evaluate, textOf } from "../../values/evaluate.js";
import { type Fact, holdsAt, truthOf } from "../../values/facts.js";
import { originsOf } from "../../values/origins.js";
import { type Expression, isCaught } from "../../values/value.js";
import { definitionOf } from "../../values/variables.js";
import { catchAround } from "./failure.js";

/** The words by which a result says how it came out: in a field, as a tag, or in a package's predicate such as `isErr`. */
const SUCCESS = words("success succeeded ok valid right");
const FAILURE = words("error errors err fail failed failure exception left");

/**
 * Whether an expression reads a call's result past a test that it is no failure, as after `if (!result.success) return`
 * or `if (hasFailed(result)) throw result`. What the call returns from its `catch` is then not in it.
 */
export function hasSucceeded({ node, frame }: Expression): boolean {
  const holder = holderOf(node);
  if (!holder || !isPastFailure({ node, frame })) return false;
  const isNoError = (origin: Expression): boolean => !catchAround(origin) && !isCaught(evaluate(origin));
  const made = is(holder, "VariableDeclarator") ? (holder.init ?? node) : node;
  return originsOf({ node: made, frame }).some(isNoError);
}

/** Whether a result is read where a test has shown that it is no failure. */
export function isPastFailure(read: Expression): boolean {
  const holder = holderOf(read.node);
  if (!holder) return false;
  // A predicate knows the result as its parameter.
  const isOfResult = ({ node, frame }: Expression): boolean => {
    const root = rootOf(node);
    if (holderOf(root) === holder) return true;
    const given =
      is(root, "Identifier") && bindingOf(root)?.kind === "parameter" && definitionOf({ node: root, frame });
    return given ? isOfResult(given) : false;
  };
  return holdsAt(read, (fact) => {
    const { node, frame } = fact.subject;
    const operands = is(node, "CallExpression") ? [node.callee, ...node.arguments] : [node];
    return operands.some((each) => isOfResult({ node: each, frame })) && showsNoFailure(fact);
  });
}

function showsNoFailure(fact: Fact): boolean {
  const { subject, operator, operand, holds } = fact;
  const { node } = subject;
  if (operator === "instanceof") return !holds;
  if (operator === "typeof") return !holds && stringOf(operand?.node) === "object";
  const truth = truthOf(fact);
  if (truth === undefined) return meansSuccess(textOf(operand) ?? "") === holds;
  const isWhole = is(node, "Identifier") && !is(bindingOf(node)?.id.parent, "Property", "ArrayPattern");
  // What is not there holds no error.
  return (isWhole && !truth) || meansSuccess(nameOf(is(node, "CallExpression") ? node.callee : node) ?? "") === truth;
}

function meansSuccess(name: string): boolean | undefined {
  const last = wordsOf(name).at(-1) ?? "";
  return SUCCESS.has(last) || (FAILURE.has(last) ? false : undefined);
}

function rootOf(written: Node): Node {
  const node = unwrap(written);
  return is(node, "MemberExpression") ? rootOf(node.object) : node;
}

/** The declaration that a variable or its member is read from. Fields that are taken apart together share one. */
function holderOf(written: Node): Node | undefined {
  const node = rootOf(written);
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  return binding && (is(binding.node, "VariableDeclarator") ? binding.node : binding.id);
}
