import { branchesOver, endsPath, statementsBefore } from "../../source/syntax/conditions.js";
import { type Call, is, isFunction, keyOf, nameOf, type Node, unwrap } from "../../source/syntax/nodes.js";
import { bindingOf, returnsOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { words } from "../../source/text/phrases.js";
import { isCallOf, isNamed } from "../values/code-names.js";
import { calleeOf } from "../values/database.js";
import { constantOf, evaluate, textOf, valueOf } from "../values/evaluate.js";
import { holdsAt, implies, type Question, truthOf } from "../values/facts.js";
import { hasRole } from "../values/roles.js";
import type { Expression } from "../values/value.js";
import { definitionOf } from "../values/variables.js";
import { type AccessPath, pathBelow, type Portion, stepsToName } from "./access-paths.js";

/** A value that is `clean` carries nothing on. Of one that is `checked`, it is not known what can be left in it. */
export type Barrier = "clean" | "checked" | undefined;

const MEMBERSHIP = words("includes has hasOwn hasOwnProperty");
const SEARCHES = words("match search includes indexOf every some");
/** How each test comes out for a number. */
const NUMERIC = new Map(Object.entries({ isInteger: true, isSafeInteger: true, isFinite: true, isNaN: false }));
/** What is proved of their result holds for the text that they were given. */
const RECASING = words("toLowerCase toUpperCase trim toString");
const REPLACING = words("replace replaceAll split");
const MAX_DEFINITIONS = 8;

/** Whether an expression is the value that is asked about, or holds it. */
type Recognizer = (expression: Expression) => boolean;

/** What the conditions and the assertions before a use have made of its value. `unless` names the team's own check. */
export function checkBefore(use: Portion, unless: string | undefined): Barrier {
  const { frame } = use;
  const isIt = recognizerOf(aliasesOf(use), use.path);
  const [allows, before] = [allowing(isIt, unless), statementsBefore(use.node)];
  // Past `if (bad) continue` or `if (bad) name = "id"`, a value that is still there was not bad.
  const discards = (node: Node): boolean => {
    if (is(node, "BlockStatement")) return node.body.some(discards);
    const inner = is(node, "ExpressionStatement") ? node.expression : node;
    if (!is(inner, "AssignmentExpression")) return is(node, "ContinueStatement", "BreakStatement") || endsPath(node);
    return (
      inner.operator === "=" &&
      isIt({ node: inner.left, frame }) &&
      constantOf({ node: inner.right, frame }) !== undefined
    );
  };
  const guards = before.flatMap((each) => (is(each, "IfStatement") && discards(each.consequent) ? each.test : []));
  if (
    isVouchedFor(use, unless) ||
    holdsAt(use, allows) ||
    guards.some((node) => implies({ node, frame }, false, allows))
  )
    return "clean";
  const asserting = before
    .flatMap((each) => (is(each, "ExpressionStatement") ? unwrap(each.expression) : []))
    .flatMap((node) =>
      is(node, "CallExpression") && node.arguments.some((each) => isIt({ node: each, frame })) ? { node, frame } : [],
    );
  const tests = [...guards, ...branchesOver(use.node).flatMap((each) => ("test" in each ? each.test : []))];
  const tested = tests.flatMap((node) => inspectionsIn({ node, frame }, isIt));
  if (unless !== undefined && asserting.some((call) => isCallOf(unless, call))) return "clean";
  const isCheckedByItem = before.some(
    (each) =>
      is(each, "ForOfStatement") &&
      isIt({ node: each.right, frame }) &&
      Tree.of(each).within(each, "ThrowStatement", "ReturnStatement").length > 0,
  );
  return tested.length > 0 || isCheckedByItem || asserting.some(canRefuse) ? "checked" : undefined;
}

/** Whether the team's own check has passed a value. No other makes a secret less of one. */
export function isVouchedFor(use: Portion, unless: string | undefined): boolean {
  const { frame } = use;
  const passes = (written: Node, holds: boolean): boolean => {
    const node = unwrap(written);
    if (is(node, "UnaryExpression")) return node.operator === "!" && passes(node.argument, !holds);
    if (is(node, "LogicalExpression"))
      return (node.operator === "&&") === holds && [node.left, node.right].some((each) => passes(each, holds));
    return (
      holds &&
      inspectionsIn({ node, frame }, recognizerOf(aliasesOf(use), use.path)).some((call) =>
        isCallOf(unless ?? "", call),
      )
    );
  };
  return unless !== undefined && branchesOver(use.node).some((each) => "test" in each && passes(each.test, each.holds));
}

/** What the callback of `filter` or `find` has made of the items that it keeps. */
export function checkOfItems({ node, frame }: Expression<Call>, path: AccessPath, unless: string | undefined): Barrier {
  const [name, [first]] = [keyOf(unwrap(node.callee)), node.arguments];
  if (!first || (name !== "filter" && name !== "find")) return undefined;
  if (NUMERIC.get(nameOf(first) ?? "") || (unless !== undefined && isNamed(unless, { node: first, frame })))
    return "clean";
  const fn = valueOf(first, frame);
  if (fn.kind !== "function") return nameOf(first) === "Boolean" ? undefined : "checked";
  const item = fn.node.params.slice(0, 1).map((each) => placeOf({ node: each, frame: fn.frame }));
  const isIt = recognizerOf(item, name === "find" ? path : (pathBelow(undefined, path) ?? []));
  const results = returnsOf(fn.node).map((each) => ({ node: each, frame: fn.frame }));
  if (results.every((each) => implies(each, true, allowing(isIt, unless)))) return "clean";
  return results.some((each) => inspectionsIn(each, isIt).length > 0) ? "checked" : undefined;
}

/** The facts that leave a value one of a fixed few, a number, or empty. */
function allowing(isIt: Recognizer, unless: string | undefined): Question {
  return (fact) => {
    const { subject, operator, operand, holds } = fact;
    const [{ node, frame }, truth] = [subject, truthOf(fact)];
    if (is(node, "CallExpression") && node.arguments.length > 0) {
      const [name = "", given] = [nameOf(node.callee), node.arguments.map((each) => ({ node: each, frame }))];
      if (NUMERIC.has(name)) return truth === NUMERIC.get(name) && given.map(beforeNumber).some(isIt);
      const isCheck = (): boolean =>
        MEMBERSHIP.has(name) || (unless !== undefined && isCallOf(unless, { node, frame }));
      return truth === true && given.some(isIt) && isCheck();
    }
    if (operator === "in") return holds && operand !== undefined && isIt(operand);
    if (is(node, "MemberExpression") && node.computed && isIt({ node: node.property, frame })) return truth === true;
    const isConstant = operator === "equals" || (operator === "typeof" && textOf(operand) === "number");
    return isIt(subject) && (truth === false || (holds && isConstant && evaluate(operand).kind === "constant"));
  };
}

/** The text in `Number(text)`. */
function beforeNumber(given: Expression): Expression {
  const { node, frame } = definitionOf(given) ?? given;
  const [text] = is(node, "CallExpression") && nameOf(node.callee) === "Number" ? node.arguments : [];
  return text ? { node: text, frame } : given;
}

/** The calls in a test that are given a value, or search it. */
function inspectionsIn(test: Expression, isIt: Recognizer, depth = 0): Expression<Call>[] {
  const [{ frame }, tree] = [test, Tree.of(test.node)];
  const calls = tree.within(test.node, "CallExpression").filter(({ callee, arguments: given }) => {
    const searched = is(callee, "MemberExpression") && SEARCHES.has(keyOf(callee) ?? "") ? [callee.object] : [];
    return nameOf(callee) !== "isArray" && [...searched, ...given].some((node) => isIt({ node, frame }));
  });
  // `const isValid = PATTERN.test(name)`
  const named =
    depth > 0
      ? []
      : tree
          .within(test.node, "Identifier")
          .flatMap((node) => (isIt({ node, frame }) ? [] : (definitionOf({ node, frame }) ?? [])));
  const earlier = named.filter(({ node }) => !is(node, "AwaitExpression") && !isFunction(node));
  return [...calls.map((node) => ({ node, frame })), ...earlier.flatMap((each) => inspectionsIn(each, isIt, 1))];
}

function canRefuse(call: Expression<Call>): boolean {
  const callee = evaluate(calleeOf(call));
  if (callee.kind === "function") return Tree.of(callee.node).within(callee.node, "ThrowStatement").length > 0;
  return hasRole(callee, "validates") || (callee.kind === "external" && callee.origin.startsWith("assert"));
}

function recognizerOf(aliases: readonly string[], path: AccessPath): Recognizer {
  const names = new Set(
    aliases.flatMap((each) => [each, ...path.map((_, at) => [each, ...path.slice(0, at + 1)].join("."))]),
  );
  return (expression) => aliasesOf(expression).some((each) => names.has(each));
}

function placeOf({ node, frame }: Expression): string {
  return `${frame.source.name}:${node.range[0]}`;
}

/** The names of a value, each as the place of a declaration and the members below it. */
function aliasesOf({ node: written, frame }: Expression, depth = 0): string[] {
  const node = unwrap(written);
  const key = is(node, "MemberExpression") ? keyOf(node) : undefined;
  if (is(node, "MemberExpression") && key !== undefined)
    return aliasesOf({ node: node.object, frame }, depth).map((each) => `${each}.${key}`);
  if (is(node, "CallExpression") && is(node.callee, "MemberExpression") && RECASING.has(keyOf(node.callee) ?? ""))
    return aliasesOf({ node: node.callee.object, frame }, depth);
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  if (!binding) return [];
  const { root, path } = stepsToName(binding.id);
  const whole = path.length > 0 && is(root.parent, "VariableDeclarator") ? root.parent.init : undefined;
  const definition = whole ? { node: whole, frame } : path.length === 0 && definitionOf({ node, frame });
  const earlier = definition && depth < MAX_DEFINITIONS ? aliasesOf(definition, depth + 1) : [];
  return [placeOf({ node: root, frame }), ...earlier].map((each) => [each, ...path].join("."));
}

/** Whether a call may be a home-made escape, as a `replace` is whose pattern holds a quote, or is for all but some characters. */
export function mayEscape({ node, frame }: Expression<Call>): boolean {
  const [first] = node.arguments;
  if (nameOf(node.callee) === "encodeURIComponent") return true;
  const pattern = first && REPLACING.has(keyOf(node.callee) ?? "") ? constantOf({ node: first, frame }) : "";
  const text = pattern instanceof RegExp ? pattern.source : pattern;
  return typeof text !== "string" || /['"`]|\[\^|\\[WD]/.test(text);
}
