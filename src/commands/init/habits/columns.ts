import { isUnknown } from "../../../models/answer.js";
import { isChosen, nameOfQuery } from "../../../models/database/choice.js";
import { filteredColumnsOf, isFilteredBy } from "../../../models/database/filters.js";
import { CodeRoute } from "../../../models/http/code-route.js";
import { allCallsFrom } from "../../../models/values/call-graph.js";
import type { Invocation } from "../../../models/values/database.js";
import type { Node } from "../../../source/syntax/nodes.js";
import { groupBy } from "../../../source/text/groups.js";
import { enumerate, quote } from "../../../source/text/phrases.js";
import type { Candidate } from "../judge.js";
import { isPolicyHabit, POLICY_SHARE } from "../measure-habit.js";

/** A query, with the references that its own filter limits. */
interface Filtered {
  call: Invocation;
  columns: string[];
}

/** A column that refers to another table's row, as an owner's or a tenant's does. `status` and `slug` only narrow a search. */
const REFERENCE = /.(?:Id|ID|_id)$/;
/** A model with fewer queries may agree by chance. */
const LEAST_OF_MODEL = 4;

/** Policies for the columns that nearly all queries which routes reach are limited by. */
export function columnPolicies(routes: readonly CodeRoute[]): Candidate[] {
  const seen = new Set<Node>();
  const calls = routes.flatMap(({ handler: { trace } }) =>
    trace.main ? Array.from(allCallsFrom({ node: trace.main.owner, frame: trace.main }, seen), ({ call }) => call) : [],
  );
  const queries = [...new Map(calls.map((call) => [call.node, call])).values()].filter(
    (call) => isChosen(call, { do: ["read", "update", "delete"] }) === "yes",
  );
  const byModel = groupBy(
    queries.map((call) => ({ call, columns: filteredColumnsOf(call).filter((column) => REFERENCE.test(column)) })),
    ({ call }) => nameOfQuery(call) ?? "",
  );
  const columns = new Set([...byModel.values()].flat().flatMap((each) => each.columns));
  return [...columns].flatMap((column) => policyFor(column, [...byModel.values()]) ?? []);
}

/** It is for every model with the column, or else for those that keep to it. */
function policyFor(column: string, byModel: readonly Filtered[][]): Candidate | undefined {
  const judged = byModel.flatMap((queries) => {
    const having = queries[0] ? isChosen(queries[0].call, { having: column }) : "no";
    // To seek an earlier query that vouches for a key takes long, and cannot make a habit of what few do.
    const isCommon = queries.filter(({ columns }) => columns.includes(column)).length * 2 >= queries.length;
    return (having === "no" ? [] : queries).flatMap(({ call, columns }) => {
      const answer = columns.includes(column) ? "yes" : isCommon ? isFilteredBy(call, column) : "no";
      return isUnknown(answer) ? [] : { call, having, answer };
    });
  });
  const agreeingIn = (some: typeof judged): number => some.filter(({ answer }) => answer === "yes").length;
  const withColumn = judged.filter(({ having }) => having === "yes");
  const isForAll = isPolicyHabit(agreeingIn(withColumn), withColumn.length);
  const models = Array.from(groupBy(judged, ({ call }) => nameOfQuery(call) ?? "")).filter(
    ([name, some]) =>
      /^\S+$/.test(name) && some.length >= LEAST_OF_MODEL && agreeingIn(some) >= some.length * POLICY_SHARE,
  );
  const chosen = isForAll ? withColumn : models.flatMap(([, some]) => some);
  if (!isPolicyHabit(agreeingIn(chosen), chosen.length)) return undefined;
  const names = models.map(([name]) => name).sort();
  return {
    category: "Security",
    name: `Queries${isForAll ? "" : ` of ${enumerate(names, "and", 3)}`} are limited by ${quote(column)}`,
    level: "L2",
    keys: { routes: "**", queries: isForAll ? { having: column } : names, where: column },
    rationale: "A query that goes without it reaches rows that belong to somebody else.",
    notes: [`${agreeingIn(chosen)} of the ${chosen.length} queries that routes reach agree.`],
    examples: [],
    dissenters: [],
  };
}
