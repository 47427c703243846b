import { baseOf } from "../../source/project/names.js";
import { enclosing, FUNCTIONS, is, nameOf, type Node, stringOf } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { statementIn } from "../../source/text/sql.js";
import { calleeOf, type Invocation, libraryOf, RAW } from "./database.js";
import { argumentsOf, constantOf, evaluate, textOf, valueOf } from "./evaluate.js";
import { elementsOf, propertyOf } from "./members.js";
import { originsOf } from "./origins.js";
import { hasRole } from "./roles.js";
import { type Argument, type Expression, extend } from "./value.js";

const SHELL_PROGRAMS = words("sh bash zsh dash cmd cmd.exe powershell pwsh");
const SCRIPT_FLAGS = words("-c -lc /c -Command");

/** The arguments of a call that a shell will read as its command. */
export function shellTextOf(call: Invocation): Argument[] {
  if (!is(call.node, "CallExpression")) return [];
  const callee = evaluate(calleeOf(call));
  if (hasRole(callee, "runs shell")) return argumentsOf(call).slice(0, 1);
  if (!hasRole(callee, "runs program")) return [];
  const args = argumentsOf(call);
  const options = args.findIndex((each) => constantOf(propertyOf(evaluate(each), "shell")));
  if (options >= 0) return args.slice(0, options);
  // `spawn("sh", ["-c", script])`
  const list = SHELL_PROGRAMS.has(baseOf(textOf(args[0]) ?? "")) ? (elementsOf(evaluate(args[1])) ?? []) : [];
  const flag = list.findIndex((each) => SCRIPT_FLAGS.has(textOf(each) ?? ""));
  return flag < 0 ? [] : list.slice(flag + 1, flag + 2);
}

/** The argument of a call that a database will read as SQL. A client that cannot be followed is known by the text. */
export function sqlTextOf(call: Invocation): Expression[] {
  const { node, frame } = call;
  const [first] = is(node, "CallExpression") ? node.arguments : [];
  if (!first) return [];
  const [callee, given] = [evaluate(calleeOf(call)), { node: first, frame }];
  if (callee.kind === "unknown" && isLentClient(call)) return [given];
  const mayBeClient = callee.kind !== "function" && !libraryOf(callee) && RAW.has(nameOf(calleeOf(call).node) ?? "");
  if (!hasRole(callee, "runs SQL") && !mayBeClient) return [];
  const text = mayBeClient ? (propertyOf(evaluate(given), "text") ?? given) : undefined;
  return !text || originsOf(text).some((each) => statementIn(outlineOf(each.node))) ? [given] : [];
}

/** Whether an unread method stands in a callback of a library that runs SQL by it, as in `db.transaction((tx) => tx.query(…))`. */
function isLentClient(call: Invocation): boolean {
  const { node, frame } = calleeOf(call);
  for (let fn = enclosing(node, ...FUNCTIONS); fn; fn = enclosing(fn, ...FUNCTIONS)) {
    const lender = is(fn.parent, "CallExpression", "NewExpression") ? valueOf(fn.parent.callee, frame) : undefined;
    if (lender?.kind === "external" && hasRole(extend(lender, { name: nameOf(node) ?? "" }), "runs SQL")) return true;
  }
  return false;
}

/** A text that is built in place, with `?` for what is put into it. */
function outlineOf(node: Node): string {
  if (is(node, "BinaryExpression")) return outlineOf(node.left) + outlineOf(node.right);
  if (is(node, "TemplateLiteral")) return node.quasis.map(({ value }) => value.raw).join("?");
  return stringOf(node) ?? "?";
}
