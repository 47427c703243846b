import { is, nameOf, pathOf, stringOf, unwrap } from "../../../source/syntax/nodes.js";
import { wordsOf } from "../../../source/text/casing.js";
import { words } from "../../../source/text/phrases.js";
import { excludesProduction } from "../../values/environment.js";
import { constantOf, evaluate, textOf, valueOf } from "../../values/evaluate.js";
import { type Fact, isTrueOf, truthOf } from "../../values/facts.js";
import { originsOf } from "../../values/origins.js";
import { type Expression, GLOBAL, isCaught, isGlobal, namesOf, trailOf, type Value } from "../../values/value.js";
import { statusesOf } from "../status-codes.js";

/** The error itself, and the fields that can expose paths or SQL, as in `res.json({ error: err.stack })`. */
const SENSITIVE_PATHS =
  /^(?:|message|stack|sqlMessage|(?:message\.|stack\.)?toString\(\)|(?:message|stack)\.(?:split|slice|trim|substring)\(\))$/;

/** Words for a setting by which a team has errors shown. Nothing but the name says what such a flag means. */
const SHOWING_FLAGS = words("expose exposed operational verbose");

/** Packages' predicates that hold for errors of any kind. */
const ANY_ERROR = /^is(?:Error\w*|NativeError|AxiosError|Object|Record|String)$/;

/** Whether a value is a caught error, or a part of one that may speak of the inside. */
export function isSensitive(value: Value): boolean {
  return isCaught(value) && SENSITIVE_PATHS.test(trailOf(value));
}

/** Whether a fact is a reason to show an error: it is of an expected kind, or the deployment asks for it. */
export function allowsShowing(fact: Fact): boolean {
  return narrowsErrorType(fact) || isOptedIn(fact);
}

/** Whether a fact holds only outside production, or where someone has turned a setting on. */
export function isOptedIn(fact: Fact): boolean {
  if (excludesProduction(fact)) return true;
  const { subject, operator, operand, holds } = fact;
  const isOn = truthOf(fact) ?? (operator === "equals" && holds && textOf(operand) !== "production");
  if (!isOn) return false;
  const value = evaluate(subject);
  if (value.kind === "external" && value.origin === GLOBAL) return trailOf(value).startsWith("process.env.");
  const node = unwrap(subject.node);
  const names = is(node, "CallExpression") ? [nameOf(node.callee), ...node.arguments.map(stringOf)] : pathOf(node);
  return (
    !isCaught(value) && (names ?? []).flatMap((name) => wordsOf(name ?? "")).some((word) => SHOWING_FLAGS.has(word))
  );
}

/** Whether a fact shows the error to be of a kind that the code expects. */
function narrowsErrorType(fact: Fact): boolean {
  const { subject, operator, operand, holds } = fact;
  const truth = truthOf(fact);
  if (truth !== undefined || !operand) return truth === true && isMarkOfKind(subject);
  if (operator === "instanceof") return holds && !["Error", "Object"].some((name) => isGlobal(evaluate(operand), name));
  if (operator === "in") return holds && isAboutError(subject) && !SENSITIVE_PATHS.test(textOf(operand) ?? "");
  if (operator === "typeof") {
    const type = textOf(operand);
    // A status that is thrown as a bare number says nothing of the inside.
    if (isSensitive(evaluate(subject))) return holds && type === "number";
    return holds !== (type === "undefined") && isAboutError(subject);
  }
  const [status = NaN] = statusesOf(operand);
  // Any status but 500 was chosen by someone.
  if (operator === "equals") return [subject, operand].some(isAboutError) && holds !== (status === 500);
  if (status >= 400 && status < 600) return isTrueOf(404, fact) !== false;
  return constantOf(operand) === undefined ? isAboutError(subject) : isSearch(subject) && isTrueOf(-1, fact) === false;
}

/** A field that only some errors have, or a call that asks something of the error and cannot be read. */
function isMarkOfKind({ node, frame }: Expression): boolean {
  if (is(node, "CallExpression")) {
    const callee = unwrap(node.callee);
    const operands = [...node.arguments, ...(is(callee, "MemberExpression") ? [callee.object] : [])];
    const isOnlyReshaped = isSensitive(valueOf(node, frame));
    return (
      !isOnlyReshaped &&
      !ANY_ERROR.test(nameOf(callee) ?? "") &&
      operands.some((each) => isAboutError({ node: each, frame }))
    );
  }
  const value = valueOf(node, frame);
  // What an HTTP client was answered is another server's inside.
  if (isCaught(value))
    return !isSensitive(value) && !["response", "message", "stack"].includes(namesOf(value)[0] ?? "");
  // `STATUSES[error.code]`.
  return is(node, "MemberExpression") && node.computed && isAboutError({ node: node.property, frame });
}

function isSearch(subject: Expression): boolean {
  return is(subject.node, "CallExpression") && isMarkOfKind(subject);
}

/** Whether an expression is the error, a part of it, or is worked out from it. */
function isAboutError(expression: Expression): boolean {
  return originsOf(expression).some(
    ({ node, frame }) =>
      isCaught(valueOf(node, frame)) ||
      (is(node, "CallExpression") && node.arguments.some((each) => isCaught(valueOf(each, frame)))),
  );
}
