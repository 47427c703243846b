import { isTypeScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { compilerOptionsFor } from "../../source/project/tsconfig.js";
import { is, isFunction, type Node, type Of, pathOf, unwrap } from "../../source/syntax/nodes.js";
import { bindingOf, isReference, referencesOf } from "../../source/syntax/scope.js";
import { withItsLine } from "../../source/text/edits.js";
import { contains } from "../../source/text/lines.js";
import type { Remedy, Repair, Site } from "./repair.js";

type Statement = Of<"ExpressionStatement" | "DebuggerStatement">;

const PRINTING = /^console\.(?:log|debug|info|warn|error|trace|dir|table)$/;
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
  const args =
    is(statement, "ExpressionStatement") && is(statement.expression, "CallExpression")
      ? statement.expression.arguments
      : [];
  if (!args.every(isPure)) return undefined;
  const siblings = siblingsOf(statement);
  const edit = { range: withItsLine(statement.range, source.text), text: "", description: "Remove this statement." };
  const holdsComment = source.tree.comments.some(({ range }) => contains(statement.range, range));
  const isSafe =
    !holdsComment &&
    !isUnderDirective(statement, source) &&
    !isOnlyHandling(statement, siblings) &&
    !strandsName(statement, source);
  return isSafe ? { fix: edit } : { suggestions: [edit] };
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

function siblingsOf(statement: Statement): Node[] {
  const { parent } = statement;
  if (is(parent, "SwitchCase")) return parent.consequent;
  return is(parent, "Program", "BlockStatement", "StaticBlock") ? parent.body : [statement];
}

/** A comment for the next line would pass on to another statement. */
function isUnderDirective(statement: Node, { lines }: Source): boolean {
  const { line } = lines.positionOf(statement.range[0]);
  return line > 1 && /-next-line\b|@ts-(?:expect-error|ignore)|ignore next/.test(lines.textOf(line - 1));
}

function isDebugging(node: Node): boolean {
  return (
    is(node, "DebuggerStatement") ||
    (is(node, "ExpressionStatement") &&
      is(node.expression, "CallExpression") &&
      isGlobalPath(node.expression.callee, PRINTING))
  );
}

/** Without its logging, a handler that does nothing else would swallow the error. */
function isOnlyHandling(statement: Statement, siblings: readonly Node[]): boolean {
  const owner = is(statement.parent, "BlockStatement") ? statement.parent.parent : statement.parent;
  if (is(statement, "DebuggerStatement") || !siblings.every(isDebugging)) return false;
  if (is(owner, "IfStatement")) return is(owner.test, "Identifier") && /^(?:e|err|error)$/.test(owner.test.name);
  return (
    is(owner, "CatchClause") ||
    (isFunction(owner) &&
      owner.params.some((each) => is(each, "Identifier") && /^(?:e|err|error|reason)$/.test(each.name)))
  );
}

/** Whether logging is the only use of a name, where the compiler rejects unused ones. */
function strandsName(statement: Statement, source: Source): boolean {
  const { noUnusedLocals, noUnusedParameters } = isTypeScript(source.name)
    ? compilerOptionsFor(source.project, source.name)
    : {};
  if (!noUnusedLocals && !noUnusedParameters) return false;
  const logs = source.tree.all("ExpressionStatement").filter(isDebugging);
  return source.tree
    .within(statement, "Identifier")
    .filter(isReference)
    .some((id) => {
      const binding = bindingOf(id);
      if (
        !binding ||
        binding.kind === "caught" ||
        !(binding.kind === "parameter" ? noUnusedParameters : noUnusedLocals)
      )
        return false;
      return referencesOf(binding).every(
        (use) =>
          logs.some((log) => contains(log.range, use.range)) ||
          (is(use.parent, "AssignmentExpression") && use.parent.left === use),
      );
    });
}
