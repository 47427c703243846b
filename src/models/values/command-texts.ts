import { baseOf } from "../../source/project/names.js";
import { is, nameOf, type Node, stringOf } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { statementIn } from "../../source/text/sql.js";
import { calleeOf, type Invocation, libraryOf, RAW } from "./database.js";
import { argumentsOf, constantOf, evaluate, textOf } from "./evaluate.js";
import { elementsOf, propertyOf } from "./members.js";
import { originsOf } from "./origins.js";
import { hasRole } from "./roles.js";
import type { Argument, Expression } from "./value.js";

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
  const mayBeClient = callee.kind !== "function" && !libraryOf(callee) && RAW.has(nameOf(calleeOf(call).node) ?? "");
  if (!hasRole(callee, "runs SQL") && !mayBeClient) return [];
  const text = mayBeClient ? (propertyOf(evaluate(given), "text") ?? given) : undefined;
  return !text || originsOf(text).some((each) => statementIn(outlineOf(each.node))) ? [given] : [];
}

/** A text that is built in place, with `?` for what is put into it. */
function outlineOf(node: Node): string {
  if (is(node, "BinaryExpression")) return outlineOf(node.left) + outlineOf(node.right);
  if (is(node, "TemplateLiteral")) return node.quasis.map(({ value }) => value.raw).join("?");
  return stringOf(node) ?? "?";
}
