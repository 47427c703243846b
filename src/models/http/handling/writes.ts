import { is, type Node, pathOf, unwrap } from "../../../source/syntax/nodes.js";
import { wordsOf } from "../../../source/text/casing.js";
import { contains } from "../../../source/text/lines.js";
import { words } from "../../../source/text/phrases.js";
import { statementIn } from "../../../source/text/sql.js";
import { chainAround, effectOf } from "../../database/query.js";
import { tableOf } from "../../database/tables.js";
import { callsFrom, type Condition, type Reached } from "../../values/call-graph.js";
import { calleeOf, isQueried, sqlOf } from "../../values/database.js";
import { evaluate, valueOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { propertiesOf } from "../../values/members.js";
import type { Argument, Expression } from "../../values/value.js";
import { isInside, seenFrom } from "../sites.js";
import type { Trace } from "./trace.js";

/** Counting a view or logging a visit is no change that a client asks for. Only its name tells such a table or column. */
const BOOKKEEPING = words(`
  log logs view views viewed visit visits visitor click clicks hit hits event events audit session sessions cache cached metric metrics
  analytics stats statistics last increment inc read seen activity usage counter counters track history expired nonce challenge captcha`);

const MAX_NESTING = 2;

/** The calls in a handler's own code that change the database on every request that succeeds, themselves or through others. */
export function writesOf(trace: Trace): Expression[] {
  const { main } = trace;
  if (!main) return [];
  const passes = (condition: Condition): boolean =>
    condition.kind === "exit"
      ? isRefusal(condition, trace, main)
      : condition.kind === "loop" && isInside(condition.frame, main);
  const writes = new Map<Node, Expression>();
  for (const reached of callsFrom(main, passes)) {
    const at = reached.chain[0] ?? reached.call;
    if (!writes.has(at.node) && changesRows(reached)) writes.set(at.node, at);
  }
  return [...writes.values()];
}

/** An early exit that finds the work done, as in `if (cart) return cart`, makes the rest lazy. One that gives up does not. */
function isRefusal({ node, frame }: Condition, { sent }: Trace, main: Frame): boolean {
  if (!is(node, "IfStatement")) return false;
  const test = unwrap(node.test);
  const absent = is(test, "UnaryExpression") && test.operator === "!" ? test.argument : undefined;
  const row = absent && is(absent, "Identifier") ? valueOf(absent, frame) : undefined;
  if (row?.kind === "external" && isQueried(row)) return true;
  if (!isInside(frame, main) || frame.source.tree.within(node, "ReturnStatement").length === 0) return false;
  const answers = sent.filter((each) => {
    const at = seenFrom(main, each);
    return at !== undefined && contains(node.range, at.node.range);
  });
  if (answers.length === 0) return absent !== undefined || frame === main;
  return answers.every(
    ({ isPage, statuses }) =>
      (isPage && absent !== undefined) || statuses.every(({ codes }) => codes.every((code) => code >= 400)),
  );
}

function changesRows({ call, chain }: Reached): boolean {
  const effect = effectOf(call);
  if (effect !== "create" && effect !== "update" && effect !== "delete") return false;
  const links = chainAround(call);
  const assigned = statementIn(sqlOf(call) ?? "")?.assigned ?? [];
  const names = [
    tableOf(call)?.name ?? "",
    ...[...chain, ...links.map((link) => link.call)].flatMap((each) => pathOf(calleeOf(each).node) ?? []),
    ...links.map(({ name }) => name),
    ...(effect === "update"
      ? [
          ...assigned,
          ...links.flatMap(({ name, args }) => (name === "where" ? [] : args.flatMap((each) => columnsIn(each)))),
        ]
      : []),
    ...(links.at(-1)?.name === "save" ? columnsAssignedBefore(call) : []),
  ];
  return !names.flatMap(wordsOf).some((word) => BOOKKEEPING.has(word));
}

/** The keys of an update's argument, apart from its filter. */
function columnsIn(argument: Argument, depth = 0): string[] {
  const value = evaluate(argument);
  if (value.kind !== "object" || depth > MAX_NESTING) return [];
  return [...propertiesOf(value).known].flatMap(([key, inner]) =>
    key === "where" ? [] : [key, ...columnsIn(inner, depth + 1)],
  );
}

/** The `views` of `post.views++; post.save()`. */
function columnsAssignedBefore({ node, frame: { source, owner } }: Expression): string[] {
  return source.tree
    .within(owner, "AssignmentExpression", "UpdateExpression")
    .filter(({ range }) => range[0] < node.range[0])
    .flatMap((each) => pathOf(is(each, "UpdateExpression") ? each.argument : each.left)?.slice(1) ?? []);
}
