import { ancestorsOf, is, isFunction, keyOf, nameOf, type Node, pathOf } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { words } from "../../../source/text/phrases.js";
import { statementIn } from "../../../source/text/sql.js";
import { type Invocation, isQueried, libraryOf, queryOf, sqlOf } from "../../values/database.js";
import { argumentsOf, evaluate } from "../../values/evaluate.js";
import { propertiesOf } from "../../values/members.js";
import { findIngredient, originsOf } from "../../values/origins.js";
import { type Argument, type Expression, type External, namesOf } from "../../values/value.js";
import type { Handler } from "../model.js";
import { callsLeadingTo, functionFrameOf, isInside, seenFrom, siteOf } from "../sites.js";
import { inputIn } from "./inputs.js";
import type { Trace } from "./trace.js";
import { vocabularyOf } from "./vocabulary.js";

/** The language's own ways to take less than all of a list. */
const NARROWING = words("slice find findLast at some every reduce");

export function createsIn({ calls, main }: Trace): boolean {
  return calls.some((call) => {
    const name = nameOf(call.node.callee) ?? "";
    if (!main || !isInside(call.frame, main) || is(call.node, "NewExpression")) return false;
    // A set has an `add` too, and a helper may create a value that is never stored.
    const isWaitedFor = is(call.node.parent, "AwaitExpression", "ReturnStatement", "MemberExpression");
    if (/^(?:create|insert|insertOne|add)$/.test(name) && is(call.node.callee, "MemberExpression"))
      return name !== "add" || isWaitedFor;
    if (name === "save" && is(call.node.callee, "MemberExpression"))
      return originsOf({ node: call.node.callee.object, frame: call.frame }).every(({ node }) =>
        is(node, "NewExpression"),
      );
    return /^(?:create|insert)[A-Z]/.test(name)
      ? isWaitedFor && !/Token|Hash|Hmac|Client|Session|Stream|Error|Query|Url/.test(name)
      : statementIn(sqlOf(call) ?? "")?.effect === "create";
  });
}

/** The lists in a handler's responses that nothing limits. */
export function unboundedListsOf(trace: Trace, isQueryChecked: () => boolean): Handler["unboundedLists"] {
  const { sent, main, framework, reads } = trace;
  const isPaged = reads.some(({ part, field }) => part === "query" && /^(?:page|offset|cursor)$/.test(field ?? ""));
  return sent.flatMap(({ body, ...sender }): Handler["unboundedLists"] => {
    const rows = body && findIngredient(body, (part) => listQueryOf(part) !== undefined);
    const list = rows && listQueryOf(rows);
    if (!list || !main) return [];
    // A wrapper that sends what its handler returns has run that in a frame of its own.
    const inHandler = callsLeadingTo(list.query).find(({ frame }) => functionFrameOf(frame).owner === main.owner);
    const at = siteOf(seenFrom(main, list.query) ?? inHandler ?? sender);
    // Beside a list that comes in pages, another is a filter's choices, or is cut where that was not seen.
    if (list.limit === "none") return isPaged ? [] : [{ at, why: "no limit" }];
    const isClients =
      typeof list.limit === "object" && "node" in list.limit && inputIn(list.limit, "query", framework) !== undefined;
    return isClients && !isQueryChecked() ? [{ at, why: "no maximum" }] : [];
  });
}

interface ListQuery {
  query: Invocation;
  limit: Argument | "none" | "unknown";
}

function listQueryOf(expression: Expression): ListQuery | undefined {
  const value = evaluate(expression);
  if (value.kind !== "external" || !isQueried(value) || namesOf(value).at(-1) === "length") return undefined;
  const index = value.steps.findIndex((step) => "call" in step && queryOf(step.call) !== undefined);
  const first = value.steps[index];
  if (!first || !("call" in first)) return undefined;
  const statement = statementIn(sqlOf(first.call) ?? "");
  if (statement?.effect === "read") {
    const isBounded = statement.mayBeBounded === true || namesOf(value).some((name) => narrows(name, value));
    return { query: first.call, limit: isBounded ? "unknown" : "none" };
  }
  const isList = words(libraryOf(value)?.lists ?? "").has(queryOf(first.call) ?? "");
  return isList ? { query: first.call, limit: limitOf(value, index, first.call) } : undefined;
}

function narrows(step: string, rows: External): boolean {
  return NARROWING.has(step) || /^\d+$/.test(step) || words(libraryOf(rows)?.limits ?? "").has(step);
}

function callsAny(code: Node, ...methods: string[]): boolean {
  return Tree.of(code)
    .within(code, "CallExpression")
    .some(({ callee }) => methods.includes(keyOf(callee) ?? ""));
}

function limitOf(rows: External, index: number, query: Invocation): ListQuery["limit"] {
  const { steps } = rows;
  for (const [at, step] of steps.entries()) {
    const next = steps[at + 1];
    if (at <= index || !("name" in step) || !narrows(step.name, rows)) continue;
    return (step.name === "limit" && next && "call" in next ? argumentsOf(next.call)[0] : undefined) ?? "unknown";
  }
  // A builder that is kept in a variable may be given its limit in a later statement.
  const owner = ancestorsOf(query.node).find(isFunction);
  if (owner && callsAny(owner, "limit", "take", "slice", "paginate")) return "unknown";
  for (const argument of argumentsOf(query)) {
    const options = evaluate(argument);
    if (options.kind !== "object")
      return "node" in argument && /^(?:filter|query|where|conditions?)$/.test(pathOf(argument.node)?.at(-1) ?? "")
        ? "none"
        : "unknown";
    const { known, rest } = propertiesOf(options);
    const limit =
      known.get("take") ??
      known.get("limit") ??
      (rest.length > 0 ||
      known.has("distinct") ||
      vocabularyOf(options.node).names.some((name) => /^\$?in$/i.test(name))
        ? "unknown"
        : undefined);
    if (limit) return limit;
  }
  return "none";
}
