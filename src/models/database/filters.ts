import { is, isFunction, keyOf, unwrap } from "../../source/syntax/nodes.js";

import type { Answer } from "../answer.js";
import type { Invocation } from "../values/database.js";
import { evaluate } from "../values/evaluate.js";

import type { Expression } from "../values/value.js";
import { FoundRows } from "./found-rows.js";
import { codeNameOf, hasColumn, isCalled, isSameColumn, plain } from "./names.js";
import { type Operation, operationOf } from "./operation.js";
import { everyOf, type Limit, limitsIn, onEveryBranch, type Predicate, someOf, unknownAt } from "./predicate.js";
import { filterOf } from "./query-filter.js";
import { resultsIn } from "./results.js";
import { accessPathOf, isSameValue } from "./sameness.js";

/** How many queries in a row may vouch for one another. */
const MAX_DEPTH = 3;

/** Whether a query's filter limits a column on every branch, or its key comes from a query whose filter did. */
export function isFilteredBy(call: Invocation, column: string): Answer {
  const operation = operationOf(call);
  return operation ? isFiltered(operation, column, 0) : "yes";
}

/** The columns that a query's own filter surely limits, as the code calls them. */
export function filteredColumnsOf(call: Invocation): string[] {
  const operation = operationOf(call);
  if (!operation || !isJudged(operation)) return [];
  const [filter, { table }] = [filterOf(operation), operation];
  return [...new Set(limitsIn(filter).map(({ column }) => codeNameOf(table, column)))]
    .filter((column) => !table?.columns.length || plain(column) === "id" || hasColumn(table, column))
    .filter((column) => limits(operation, filter, column) === "yes");
}

/** An insert has no filter, and neither has the write of a row that is already loaded. */
function isJudged({ isOnRow, effect, library, name, sql }: Operation): boolean {
  return !isOnRow && effect !== "create" && !(effect === "upsert" && (sql || library?.effects.get(name) === "create"));
}

function isFiltered(operation: Operation, column: string, depth: number): Answer {
  if (!isJudged(operation)) return "yes";
  const filter = filterOf(operation);
  const own = limits(operation, filter, column);
  if (own === "yes" || depth >= MAX_DEPTH) return own;
  const isScoped = (earlier: Operation): Answer => isFiltered(earlier, column, depth + 1);
  return onEveryBranch(filter, column, (limit) =>
    someOf([() => isOn(column, limit, operation), () => isVouchedFor(limit, operation, isScoped)], (ask) => ask()),
  );
}

function limits(operation: Operation, filter: Predicate, column: string): Answer {
  return onEveryBranch(filter, column, (limit) => isOn(column, limit, operation));
}

function isOn(column: string, limit: Limit, operation: Operation): Answer {
  const { table, syntax } = operation;
  // TypeORM's SQL may name a relation for its column: `pet.zoo = :id`.
  const name = (limit.isIndirect ? undefined : table?.foreignKeys?.get(limit.column)) ?? limit.column;
  const isJoinedRow = syntax?.joinsByRelation && plain(name) === "id" && !isOwn(limit, operation);
  if (!isSameColumn(table, name, column) && !isJoinedRow) return "no";
  return isOwn(limit, operation)
    ? "yes"
    : unknownAt(operation.call, "it may limit that column by way of another table");
}

function isOwn({ isIndirect, qualifier }: Limit, { table, aliases }: Operation): boolean {
  if (isIndirect) return false;
  return qualifier === undefined || !table || isCalled(table, qualifier) || aliases.includes(qualifier);
}

/** Whether a limit's value is read from a row that a filtered query gave, or has found one there. */
function isVouchedFor(limit: Limit, operation: Operation, isScoped: (query: Operation) => Answer): Answer {
  const { value, column } = limit;
  if (!value || !isOwn(limit, operation) || evaluate(value).kind === "constant") return "no";
  const isChecked = (earlier: Operation): Answer => {
    const byKey = (other: Limit): Answer =>
      other.value && isSameValue(other.value, value) ? tellsRow([operation, column], [earlier, other.column]) : "no";
    // What cannot be read in the earlier filter is not taken to hold this key.
    const filter = filterOf(earlier);
    if (someOf(limitsIn(filter), byKey) === "no") return "no";
    return everyOf([() => onEveryBranch(filter, column, byKey), () => isScoped(earlier)], (ask) => ask());
  };
  // `row.id` throws on a miss, and `row?.id` leaves the filter open.
  const isThere = ([{ call }]: Column): Answer =>
    is(value.node, "MemberExpression") && value.node.optional
      ? new FoundRows(
          (query) => (query.call.node === call.node ? "yes" : "no"),
          () => false,
        ).before(operation.call)
      : "yes";
  const isRead = (): Answer =>
    everyOf(cellsOf(value), (cell) =>
      cell
        ? everyOf([() => tellsRow([operation, column], cell), () => isScoped(cell[0]), () => isThere(cell)], (ask) =>
            ask(),
          )
        : "no",
    );
  const wasFound = (): Answer => new FoundRows(isChecked, (each) => isSameValue(each, value)).before(operation.call);
  return someOf([isRead, wasFound], (ask) => ask());
}

type Column = readonly [Operation, string];

/** Whether a value that two columns share ties their rows together. It must be a key of one, and `id` of two tables is chance. */
function tellsRow([query, column]: Column, [earlier, other]: Column): Answer {
  const isSameTable =
    query.table !== undefined && earlier.table !== undefined && isCalled(query.table, earlier.table.name);
  if (!isSameTable && plain(column) === "id" && plain(other) === "id") return "no";
  return someOf<Column>(
    [
      [query, column],
      [earlier, other],
    ],
    ([{ table, call }, name]) => {
      if (plain(name) === "id" || table?.keys?.includes(name)) return "yes";
      return table?.keys
        ? "no"
        : unknownAt(call, "the column that an earlier query vouches for is not known to be a key");
    },
  );
}

/** For each thing that a value may be, the query and the column that it is read from: `pet.id`, `pets.map((pet) => pet.id)`. */
function cellsOf(value: Expression): (Column | undefined)[] {
  const { node, frame } = { ...value, node: unwrap(value.node) };
  const [callback] = is(node, "CallExpression") && keyOf(unwrap(node.callee)) === "map" ? node.arguments : [];
  if (isFunction(callback) && !is(callback.body, "BlockStatement")) return cellsOf({ node: callback.body, frame });
  const { root, keys } = accessPathOf(value);
  const list = listOf(root);

  return resultsIn(list ?? value).map((result) => {
    const { query, names = [] } = result ?? {};
    const name = list ? keys.at(-1) : names.at(-1);
    return query && name !== undefined ? [query, name] : undefined;
  });
}

/** The list that a loop's variable or a callback's parameter is an item of. */
function listOf({ node, frame }: Expression): Expression | undefined {
  const owner = node.parent;
  const loop = is(owner, "VariableDeclarator") ? owner.parent.parent : undefined;
  if (is(loop, "ForOfStatement")) return { node: loop.right, frame };
  const method = isFunction(owner) && is(owner.parent, "CallExpression") ? unwrap(owner.parent.callee) : undefined;
  return is(method, "MemberExpression") ? { node: method.object, frame } : undefined;
}
