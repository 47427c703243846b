import { enclosing, is, isFunction, keyOf, type Node, unwrap } from "../../../source/syntax/nodes.js";
import { lookUp } from "../../../source/syntax/scope.js";
import type { Edit } from "../../../source/text/edits.js";
import { contains, lineBreakOf } from "../../../source/text/lines.js";
import { functionFrameOf } from "../sites.js";
import type { Sent } from "./outgoing.js";

/** The edit that makes a response go out with another status, in the style that it is written in. */
export function restatus(sent: Sent, code: number): Edit | undefined {
  const { node, frame, style, statuses } = sent;
  const { text } = frame.source;
  const insert = (at: number, inserted: string): Edit => ({ range: [at, at], text: inserted });
  const [status, other] = statuses;
  const written = status?.written?.node;
  const statement = is(node, "ReturnStatement") ? node : enclosing(node, "ExpressionStatement", "ReturnStatement");

  // A status that is written for this response alone is replaced where it stands.
  if (written && !other && contains(node.range, written.range))
    return is(written, "Literal") ? { range: written.range, text: String(code) } : undefined;
  if (is(node, "CallExpression", "NewExpression")) {
    const [body, init] = node.arguments;
    const callee = unwrap(node.callee);
    if (style === "chained")
      return is(callee, "MemberExpression") && keyOf(callee) !== "end"
        ? insert(callee.object.range[1], `.status(${code})`)
        : undefined;
    // After a body in parentheses, the insertion would fall inside them.
    const isParenthesized = body && text.slice(body.range[1], init?.range[0] ?? node.range[1] - 1).includes(")");
    if (!body || isParenthesized || node.arguments.some((each) => is(each, "SpreadElement"))) return undefined;
    if (!init) return insert(body.range[1], style === "argument" ? `, ${code}` : `, { status: ${code} }`);
    const [first] = is(init, "ObjectExpression") ? init.properties : [];
    return first && insert(first.range[0], `status: ${code}, `);
  }

  if (
    written &&
    is(written, "Literal") &&
    !other &&
    enclosing(written, "BlockStatement") === statement?.parent &&
    isNext(written, statement, text)
  ) {
    return { range: written.range, text: String(code) };
  }
  const setter = setterFor(sent, code);
  if (written || !setter || !statement || (statement !== node && unwrap(node.parent ?? node) !== statement))
    return undefined;
  const semicolon = frame.source.textOf(statement).endsWith(";") ? ";" : "";
  const lead = text.slice(text.lastIndexOf("\n", statement.range[0]) + 1, statement.range[0]);
  if (!is(statement.parent, "BlockStatement", "SwitchCase"))
    return { range: statement.range, text: `{ ${setter}; ${frame.source.textOf(statement)} }` };
  return insert(
    statement.range[0],
    lead.trim() === "" ? `${setter}${semicolon}${lineBreakOf(text)}${lead}` : `${setter}; `,
  );
}

/** Whether a status is set in the statement just before or after the one that sends. */
function isNext(written: Node, statement: Node | undefined, text: string): boolean {
  const setting = enclosing(written, "ExpressionStatement");
  if (!setting || !statement) return false;
  const [first, second] = setting.range[0] < statement.range[0] ? [setting, statement] : [statement, setting];
  return text.slice(first.range[1], second.range[0]).trim() === "";
}

function setterFor({ node, frame, style, body }: Sent, code: number): string | undefined {
  if (style === "assigned") {
    const owner = is(node, "AssignmentExpression") && is(node.left, "MemberExpression") ? node.left.object : undefined;
    return owner && `${frame.source.textOf(owner)}.status = ${code}`;
  }
  const { owner } = functionFrameOf(frame);
  const reply = isFunction(owner) && !is(owner.parent, "MethodDefinition") ? owner.params[1] : undefined;
  // A statement before `return a ? b : c` would run for both.
  const isWhole = is(node, "ReturnStatement") && node.argument === body?.node;
  const isInSight = is(reply, "Identifier") && lookUp(reply.name, node)?.id === reply;
  return isInSight && isWhole && style === "returned" ? `${reply.name}.code(${code})` : undefined;
}
