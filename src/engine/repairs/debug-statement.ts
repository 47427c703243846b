import { oncePer } from "../../package.js";
import { isPartOfCommand } from "../../source/project/runtime.js";
import type { Source } from "../../source/project/source.js";
import { mayBeTypeChecked, mayHaveOption } from "../../source/project/type-checking.js";
import {
  ancestorsOf,
  CLASSES,
  enclosing,
  FUNCTIONS,
  is,
  isFunction,
  type Node,
  type Of,
  pathOf,
  unwrap,
} from "../../source/syntax/nodes.js";
import { type Binding, bindingOf, isReference, referencesOf } from "../../source/syntax/scope.js";
import { withItsLine } from "../../source/text/edits.js";
import { contains, countUpTo } from "../../source/text/lines.js";
import { isOnOrdinaryPath } from "./ordinary-path.js";
import { offer, type Remedy, type Repair, type Site } from "./repair.js";

type Statement = Of<"ExpressionStatement" | "DebuggerStatement">;

const PRINTING = /^console\.(?:log|debug|info|warn|error|trace|dir|table)$/;
const TRACING = /^console\.(?:log|debug|info|dir|table)$/;
const SPEAKS_OF_FAILURE = /err|fail|exception|warn|cannot|could ?n|unable|invalid/i;
const PURE_CALLS =
  /^(?:JSON\.stringify|String|Number|Boolean|Date\.now|Object\.(?:keys|values|entries)|Array\.isArray)$/;

/** `debugger` and `console.log(…)` statements are removed. */
export const debugStatement: Repair = {
  mentions: /\b(?:console|debugger)\b/,
  sitesIn(source) {
    const site = (statement: Statement, target: Node): Site => ({
      target: target.range,
      bounds: statement.range,
      remedy: () => remove(statement, source),
    });
    return [
      ...source.tree.all("DebuggerStatement").map((statement) => site(statement, statement)),
      ...source.tree.all("ExpressionStatement").flatMap((statement) => {
        const call = statement.expression;
        return is(call, "CallExpression") && isGlobalPath(call.callee, PRINTING) ? [site(statement, call.callee)] : [];
      }),
    ];
  },
};

function remove(statement: Statement, source: Source): Remedy | undefined {
  const call =
    is(statement, "ExpressionStatement") && is(statement.expression, "CallExpression")
      ? statement.expression
      : undefined;
  if (call && !call.arguments.every(isPure)) return undefined;
  const edit = { range: withItsLine(statement.range, source.text), text: "", description: "Remove this statement." };
  return offer(edit, !hasComment(statement, source) && (!call || isTrace(call, source)));
}

/** A print that only traces the ordinary path of a program, with values that the code has other uses for. */
function isTrace(call: Of<"CallExpression">, source: Source): boolean {
  return (
    isGlobalPath(call.callee, TRACING) &&
    !isPartOfCommand(source) &&
    !SPEAKS_OF_FAILURE.test(source.textOf(call)) &&
    isOnOrdinaryPath(call.parent) &&
    hasOtherWork(call.parent) &&
    call.arguments.every((argument) => leavesNothingUnused(argument, source))
  );
}

function isGlobalPath(node: Node, pattern: RegExp): boolean {
  const root = is(node, "MemberExpression") ? node.object : node;
  return pattern.test(pathOf(node)?.join(".") ?? "") && is(root, "Identifier") && !bindingOf(root);
}

function isPure(expression: Node | null): boolean {
  if (!expression) return true;
  if (is(expression, "AwaitExpression")) return false;
  if ("expression" in expression && unwrap(expression) !== expression) return isPure(expression.expression as Node);
  const node = expression;
  if (is(node, "Literal", "Identifier", "ThisExpression") || isFunction(node)) return true;
  if (is(node, "MemberExpression")) return isPure(node.object) && (!node.computed || isPure(node.property));
  if (is(node, "TemplateLiteral")) return node.expressions.every(isPure);
  if (is(node, "BinaryExpression", "LogicalExpression")) return isPure(node.left) && isPure(node.right);
  if (is(node, "ConditionalExpression")) return [node.test, node.consequent, node.alternate].every(isPure);
  if (is(node, "UnaryExpression")) return node.operator !== "delete" && isPure(node.argument);
  if (is(node, "ArrayExpression")) return node.elements.every(isPure);
  if (is(node, "ObjectExpression"))
    return node.properties.every((each) =>
      is(each, "Property") ? !each.computed && isPure(each.value) : isPure(each.argument),
    );
  return is(node, "CallExpression") && isGlobalPath(node.callee, PURE_CALLS) && node.arguments.every(isPure);
}

/** A comment inside it would be lost, and one for the next line would pass on to another statement. */
function hasComment({ range }: Node, source: Source): boolean {
  const { lines } = source;
  const { line } = lines.positionOf(range[0]);
  const starts = source.derive(commentStartsOf);
  return (
    countUpTo(starts, range[1] - 1) > countUpTo(starts, range[0]) ||
    (line > 1 && /-next-line\b|@ts-(?:expect-error|ignore)|ignore next/.test(lines.textOf(line - 1)))
  );
}

const commentStartsOf = ({ tree }: Source): number[] => tree.comments.map(({ range }) => range[0]);

function isDebugging(node: Node): boolean {
  return (
    is(node, "DebuggerStatement") ||
    (is(node, "ExpressionStatement") &&
      is(node.expression, "CallExpression") &&
      isGlobalPath(node.expression.callee, PRINTING))
  );
}

/** In a block that only prints, printing is the job. */
function hasOtherWork({ parent }: Node): boolean {
  return is(parent, "Program") || (is(parent, "BlockStatement") && !parent.body.every(isDebugging));
}

/** A value that is only printed would go unreported, and the compiler may refuse a name or a private member that is unused. */
function leavesNothingUnused(argument: Node, source: Source): boolean {
  const { tree } = source;
  const mayReadPrivate =
    tree.within(argument, "MemberExpression").length > 0 &&
    enclosing(argument, ...CLASSES) !== undefined &&
    mayBeTypeChecked(source) &&
    mayHaveOption(source, "noUnusedLocals");
  return (
    !mayReadPrivate &&
    tree.within(argument, "TSTypeReference", "TSTypeQuery", ...FUNCTIONS).length === 0 &&
    tree
      .within(argument, "Identifier")
      .flatMap((id) => (isReference(id) && bindingOf(id)) || [])
      .every(isReadOutsidePrints)
  );
}

const isReadOutsidePrints = oncePer((binding: Binding): boolean => {
  const isRead = (use: Node): boolean => {
    const ancestors = ancestorsOf(use);
    const isWritten = (each: Node): boolean =>
      is(each, "UpdateExpression") ||
      ("left" in each && !is(each, "BinaryExpression", "LogicalExpression") && contains(each.left.range, use.range));
    const isInItself = binding.kind !== "parameter" && ancestors.includes(binding.node);
    return !isInItself && !ancestors.some((each) => isDebugging(each) || isWritten(each));
  };
  return referencesOf(binding).some(isRead);
});
