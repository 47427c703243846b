import { type Call, is, isFunction, nameOf, type Node, unwrap } from "../../../source/syntax/nodes.js";
import { bindingOf, isReference } from "../../../source/syntax/scope.js";
import { words } from "../../../source/text/phrases.js";
import { evaluate } from "../../values/evaluate.js";
import { findIngredient } from "../../values/origins.js";
import { membersReadBy } from "../../values/roles.js";
import {
  ANY_MEMBER,
  type Argument,
  CAUGHT,
  type Expression,
  extend,
  namesOf,
  UNKNOWN,
  type Value,
} from "../../values/value.js";
import { functionFrameOf } from "../sites.js";
import { CONTEXT, type Dialect, isGiven, REQUEST } from "./dialect.js";
import { readOf } from "./inputs.js";

/** Members that lead to the request or the response in another form. */
const VIEWS = words(
  "event req request res response raw clone url nextUrl context switchToHttp getRequest getResponse status code type set header text",
);

const COERCIONS = words("String Number stringify");

/**
 * Whether an argument is or holds the request, the response, an input or a caught error. What middleware has hung on the
 * request, such as the user, is none of these, and the code that gets it need not be followed.
 */
export function holdsExchange(argument: Argument, framework: Dialect): boolean {
  const isExchange = (value: Value): boolean =>
    isGiven(value) &&
    (value.origin === CAUGHT ||
      namesOf(value).every((name) => VIEWS.has(name)) ||
      readOf(value, framework) !== undefined);
  if ("kind" in argument) return isExchange(argument);
  const callsImport = (node: Node): boolean =>
    is(node, "CallExpression") && !isLocal(node) && !COERCIONS.has(nameOf(node.callee) ?? "");
  const mayLeadThere = ({ node }: Expression): boolean =>
    !isFunction(node) && (node === argument.node || !callsImport(unwrap(node)));
  return findIngredient(argument, (part) => isExchange(evaluate(part)), mayLeadThere) !== undefined;
}

/** Whether an expression starts from a name inside a function. Only those can lead to the request, and following the others would parse every import. */
export function isLocal(expression: Node): boolean {
  const node = unwrap(expression);
  if (is(node, "MemberExpression")) return isLocal(node.object);
  if (is(node, "CallExpression")) return isLocal(node.callee) || membersReadBy(node) !== undefined;
  if (is(node, "NewExpression")) return nameOf(node.callee) === "URL";
  const scope = is(node, "Identifier") && isReference(node) ? bindingOf(node)?.scope : undefined;
  return scope !== undefined && !is(scope, "Program");
}

/** The request itself, or the context that holds it. */
export function isWholeRequest(value: Value): boolean {
  return (
    isGiven(value) &&
    [REQUEST.origin, CONTEXT.origin].includes(value.origin) &&
    namesOf(value).every((name) => name === "request" || name === "req")
  );
}

/** An item of a list that the request holds. */
export function elementOf(list: Expression): Argument {
  const value = evaluate(list);
  return isGiven(value) ? extend(value, ANY_MEMBER) : UNKNOWN;
}

/** Whether the callee is a function that the caller was given, as a wrapper is given its handler. */
export function isWrapped({ node: { callee }, frame }: Expression<Call>): boolean {
  const binding = is(callee, "Identifier") ? bindingOf(callee) : undefined;
  return binding?.kind === "parameter" && frame.around(binding.scope) !== functionFrameOf(frame);
}
