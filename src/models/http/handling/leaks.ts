import { ancestorsOf, enclosing, is, isFunction, nameOf, type Node, unwrap } from "../../../source/syntax/nodes.js";
import { bindingOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { evaluate } from "../../values/evaluate.js";
import { findIngredient, sourcesOf } from "../../values/origins.js";
import { CAUGHT, type Expression, trailOf } from "../../values/value.js";
import { assignmentsTo, definitionOf } from "../../values/variables.js";
import { callsLeadingTo } from "../sites.js";
import { catchAround } from "./failure.js";

const TELLING =
  /^(?:|message|stack|sqlMessage|(?:message\.|stack\.)?toString\(\)|(?:message|stack)\.(?:split|slice|trim|substring)\(\))$/;

/** Either side of such a test is a decision about what to show. */
const POLICY =
  /NODE_ENV|\benv(?:ironment)?\b(?!\.)|(?:\b|_|is|in)(?:dev|development|prod|production|debug)\b|status(?:code)?\s*[<>]|\bexpose\b|operational/i;
/** Only where such a test holds is the error a known one. */
const KNOWN_KIND =
  /instanceof\s+(?!Error\b)|\.(?:code|name|type|status|statusCode|message|validation|errors|issues)\b(?!\s*(?:\|\||\?\?))|\.(?:includes|has)\(|\bis(?!Error\b|Axios)[A-Z]\w*|\bstatus(?:Code)?\s*[=!]=/;

/** The caught error, or its message or stack, that a body carries past every guard. */
export function leakIn(body: Expression, sender: Expression): Expression | undefined {
  // What was decided before the error was caught is not about the error.
  const calls = callsLeadingTo(sender);
  const inCatch = calls.findIndex(({ node }) => node === catchAround(sender)?.inner);
  if (calls.slice(0, inCatch < 0 ? undefined : inCatch + 1).some(isGuarded) || catchesOnlyValidation(sender))
    return undefined;
  const isLeak = (part: Expression): boolean => {
    const value = evaluate(part);
    return (
      value.kind === "external" &&
      value.origin === CAUGHT &&
      TELLING.test(trailOf(value)) &&
      sourcesOf(part).length === 0
    );
  };
  return findIngredient(body, isLeak, (part) => !isGuarded(part) && !isMasked(part));
}

function isGuarded({ node, frame }: Expression): boolean {
  const textOf = (test: Node): string => {
    // `const isKnown = error instanceof AppError` says as much as the test written out.
    const names = Tree.of(test)
      .within(test, "Identifier")
      .flatMap((id) => definitionOf({ node: id, frame }) ?? []);
    const conditions = names.filter(
      (each) =>
        is(each.node, "BinaryExpression", "LogicalExpression") &&
        /instanceof|[=!]==?|[<>]/.test(each.frame.source.textOf(each.node)),
    );
    return [{ node: test, frame }, ...conditions].map((each) => each.frame.source.textOf(each.node)).join(" ");
  };
  const guards = (test: Node, holds: boolean): boolean => {
    const text = textOf(test);
    const isNegated =
      (is(test, "UnaryExpression") && test.operator === "!") ||
      (is(test, "BinaryExpression") && test.operator.startsWith("!"));
    // `error.message ? error.message : "…"` only asks whether there is one.
    const asksPresence = /^[^=(]*\.message\s*$|instanceof Error\s*&&\s*\w+\.message\s*$|typeof|["']message["'] in/.test(
      text,
    );
    return POLICY.test(text) || (holds !== isNegated && KNOWN_KIND.test(text) && !asksPresence);
  };

  let child = node;
  for (const parent of ancestorsOf(node)) {
    if (is(parent, "CatchClause") || (isFunction(parent) && !is(parent.parent, "CallExpression"))) return false;
    if (
      is(parent, "IfStatement", "ConditionalExpression") &&
      child !== parent.test &&
      guards(parent.test, child === parent.consequent)
    )
      return true;
    if (
      is(parent, "LogicalExpression") &&
      parent.operator === "&&" &&
      child === parent.right &&
      guards(parent.left, true)
    )
      return true;
    if (is(parent, "SwitchCase") && parent.test && KNOWN_KIND.test(frame.source.textOf(parent.parent.discriminant)))
      return true;
    const earlier = is(parent, "BlockStatement") ? parent.body.slice(0, parent.body.indexOf(child as never)) : [];
    if (earlier.some((each) => is(each, "IfStatement") && endsPath(each.consequent) && guards(each.test, false)))
      return true;
    child = parent;
  }
  return false;
}

export function endsPath(statement: Node | null | undefined): boolean {
  return is(statement, "BlockStatement")
    ? statement.body.some(endsPath)
    : is(statement, "ReturnStatement", "ThrowStatement");
}

/** A variable that starts as the error's message, and is replaced under a guard. */
function isMasked({ node, frame }: Expression): boolean {
  const id = unwrap(node);
  const binding = is(id, "Identifier") ? bindingOf(id) : undefined;
  const replacements = binding ? assignmentsTo(binding).flatMap((right) => right ?? []) : [];
  return replacements.some((right) => {
    const test = enclosing(right, "IfStatement")?.test;
    return (
      test !== undefined &&
      (POLICY.test(frame.source.textOf(test)) || /!\s*\(.*instanceof/.test(frame.source.textOf(test)))
    );
  });
}

/** What a schema says of the client's own input is meant for the client. */
function catchesOnlyValidation(sender: Expression): boolean {
  const attempt = catchAround(sender)?.handler.parent;
  const names = is(attempt, "TryStatement")
    ? Tree.of(attempt)
        .within(attempt.block, "CallExpression")
        .map(({ callee }) => nameOf(callee) ?? "")
    : [];
  const validates = (name: string): boolean => /^(?:parse|validate)(?:Async|Sync|OrReject)?$/.test(name);
  return names.some(validates) && names.every((name) => validates(name) || /^(?:next|json|assign|valid)$/.test(name));
}
