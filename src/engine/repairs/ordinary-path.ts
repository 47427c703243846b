import { oncePer } from "../../package.js";
import { endsPath } from "../../source/syntax/conditions.js";
import {
  callOf,
  type FunctionNode,
  is,
  isFunction,
  labelOf,
  nameOf,
  type Node,
  type Of,
  pathOf,
  stringOf,
  wrapped,
} from "../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../source/syntax/scope.js";
import { contains } from "../../source/text/lines.js";
import { words } from "../../source/text/phrases.js";

/** Calls whose first callback runs in the ordinary course of things, and is handed no error. */
const RUNS_CALLBACK = words(`
  forEach map flatMap filter find some every reduce then setTimeout setInterval useEffect useMemo useCallback
  it test describe context suite beforeEach beforeAll afterEach afterAll`);
const DECLARES_ROUTE = words("get post put patch delete");

/** How many callers up a function is followed. */
const MAX_DEPTH = 4;

/**
 * Whether code runs whenever the code around it does, so that its running tells of no failure: it is under no branch or
 * `catch`, behind no early exit, and in no function that is handed to unknown code or called from such a place.
 */
export function isOnOrdinaryPath(node: Node, depth = 0): boolean {
  const { parent } = node;
  if (!parent) return true;
  if (isFunction(parent)) return runsOrdinarily(parent, depth);
  const isUnderBranch =
    is(parent, "CatchClause", "SwitchCase") ||
    (is(parent, "IfStatement", "ConditionalExpression") && node !== parent.test) ||
    (is(parent, "LogicalExpression") && node === parent.right);
  if (isUnderBranch || (is(parent, "Program", "BlockStatement") && node.range[0] > ordinaryEndOf(parent))) return false;
  return isOnOrdinaryPath(parent, depth);
}

/** The offset past which a block has sorted out its cases. One that gives up at its end has no ordinary part. */
const ordinaryEndOf = oncePer(({ body }: Of<"Program" | "BlockStatement">): number => {
  const exits = (node: Node): boolean =>
    is(node, "ExpressionStatement") &&
    is(node.expression, "CallExpression") &&
    pathOf(node.expression.callee)?.join(".") === "process.exit";
  if (body.some((each) => is(each, "ThrowStatement") || exits(each))) return -1;
  const guard = body.find((each) => is(each, "IfStatement") && (endsPath(each.consequent) || endsPath(each.alternate)));
  return guard?.range[0] ?? Infinity;
});

function runsOrdinarily(fn: FunctionNode, depth: number): boolean {
  const { parent } = wrapped(fn);
  if (depth > MAX_DEPTH || /err|fail|catch|reject/i.test(labelOf(fn) ?? "")) return false;
  if (is(parent, "MethodDefinition", "PropertyDefinition")) return true;
  const id = is(fn, "FunctionDeclaration") ? fn.id : is(parent, "VariableDeclarator") ? parent.id : undefined;
  const binding = is(id, "Identifier") ? bindingOf(id) : undefined;
  const uses = binding ? referencesOf(binding) : [fn];
  return uses.every((use) => (use !== fn && contains(fn.range, use.range)) || isOrdinaryUse(use, depth + 1));
}

function isOrdinaryUse(use: Node, depth: number): boolean {
  const node = wrapped(use);
  const { parent } = node;
  if (is(parent, "ExportSpecifier", "ExportDefaultDeclaration")) return true;
  if (!is(parent, "CallExpression")) return false;
  const name = nameOf(parent.callee) ?? "";
  const callback = parent.arguments.find((each) => each === node || isFunction(each));
  const isRun =
    callOf(use) === parent ||
    (DECLARES_ROUTE.has(name) && stringOf(parent.arguments[0])?.startsWith("/") && parent.arguments.at(-1) === node) ||
    (RUNS_CALLBACK.has(name) && (name === "then" ? parent.arguments[0] : callback) === node);
  return isRun && isOnOrdinaryPath(parent, depth);
}
