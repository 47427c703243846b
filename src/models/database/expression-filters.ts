import { is, isFunction, unwrap } from "../../source/syntax/nodes.js";
import { returnsOf } from "../../source/syntax/scope.js";
import { isQueried, libraryOf } from "../values/database.js";
import { enter, evaluate, textOf } from "../values/evaluate.js";
import { elementsOf, propertyOf } from "../values/members.js";
import { type Expression, expressionOf, external, type FunctionValue, namesOf } from "../values/value.js";
import { groupFilter } from "./chained-filters.js";
import { type FilterReader, type Place, UNREADABLE } from "./object-filters.js";
import { EVERY_ROW, type Predicate, unread } from "./predicate.js";
import { limitOn, schemaNameOf, sqlFilter } from "./text-filters.js";

/** What the first parameter of a callback is called here: Kysely's expression builder, or a table of Drizzle's. */
const GIVEN = "eb";

/** What a library's own functions say, as in `and(eq(pets.id, id), …)` and `In(ids)`. Nothing for any other expression. */
export function expressionFilter(expression: Expression, place: Place, reader: FilterReader): Predicate | undefined {
  const { node, frame } = expression;
  const { syntax } = reader;
  const isCondition = place.column === undefined && !place.path?.length;
  const value = evaluate(expression);
  if (isCondition && value.kind === "function") return callbackFilter(value, reader);
  if (isCondition && is(node, "TaggedTemplateExpression")) return sqlFilter(expression);
  if (!is(node, "CallExpression", "NewExpression")) return undefined;
  const callee = evaluate({ node: node.callee, frame });
  if (callee.kind !== "external" || !libraryOf(callee) || isQueried(callee)) return undefined;
  const name = namesOf(callee).at(-1);
  const args = node.arguments.map((each) => ({ node: each, frame }));
  if (syntax.has("others", name)) return EVERY_ROW;
  if (syntax.has("isNull", name)) return place.column === undefined ? nullFilter(args[0]) : limitOn(place.column);
  if (syntax.has("equals", name)) return isCondition ? comparison(args, reader) : reader.read(args[0], place);
  if (syntax.has("and", name) || syntax.has("or", name)) {
    const isChoice = syntax.has("or", name);
    const method = unwrap(node.callee);
    // In `eb("a", "=", 1).or("b", "=", 2)`, the first side is the receiver.
    const before = is(method, "MemberExpression") && is(unwrap(method.object), "CallExpression") ? [method.object] : [];
    const parts = [
      ...before.map((each) => reader.read({ node: each, frame })),
      ...(textOf(args[0]) !== undefined && isCondition
        ? [comparison(args, reader)]
        : args.map((each) => reader.list([each], { ...place, isChoice }))),
    ];
    const [only] = args;
    if (only && parts.length === 1 && !is(only.node, "SpreadElement")) return reader.read(only, { ...place, isChoice });
    return isChoice ? { any: parts } : { all: parts };
  }
  if (!isCondition) return undefined;
  // `new Brackets((query) => …)`, `knex.raw("…")`, `literal("…")`.
  if (isFunction(args[0]?.node)) return reader.read(args[0]);
  return args[0] && (name === "raw" || name === "literal") ? condition(args, reader, true) : undefined;
}

/** A callback either gives a condition, or is handed a builder to add to. */
function callbackFilter(fn: FunctionValue, reader: FilterReader): Predicate {
  const { syntax } = reader;
  const frame = enter(fn, [external(syntax.package, GIVEN), external(syntax.package)]);
  if (!frame) return unread(fn, UNREADABLE);
  if (syntax.orWhere) return groupFilter({ node: fn.node, frame }, reader);
  const results = returnsOf(fn.node).map((node) => reader.read({ node, frame }));
  return results.length > 0 ? { any: results } : EVERY_ROW;
}

/** What the arguments of a `where` say: a filter, a comparison, or SQL with its values. */
export function condition(args: readonly Expression[], reader: FilterReader, isSql = false): Predicate {
  const [first, second] = args;
  if (!first) return EVERY_ROW;
  const [text, node] = [textOf(first), unwrap(first.node)];
  const isName = !isSql && text !== undefined && /^[\w$.]+$/.test(text);
  const isText = isSql || text !== undefined || (is(node, "TemplateLiteral", "BinaryExpression") && !args[2]);
  if (isName || (second && !isText)) return second ? comparison(args, reader) : EVERY_ROW;
  return isText ? sqlFilter(first, (placeholder) => boundTo(placeholder, args.slice(1))) : reader.read(first);
}

/** The value of `$2` or `:id` among the arguments that follow some SQL. */
export function boundTo(placeholder: string, values: readonly Expression[]): Expression | undefined {
  const given = evaluate(values[0]);
  const name = placeholder.replace(/^\W+/, "");
  return propertyOf(given, name) ?? expressionOf((elementsOf(given) ?? values)[Number(name) - 1]);
}

/** `("id", id)`, `("id", "in", ids)` or `(pets.id, id)`. */
function comparison(args: readonly Expression[], reader: FilterReader): Predicate {
  const [first, last] = [args[0], args.at(-1)];
  if (!first || !last) return EVERY_ROW;
  const operator = args.length > 2 ? textOf(args[1])?.toLowerCase() : "";
  if (operator && !reader.syntax.has("equals", operator)) return EVERY_ROW;
  const [left, right] = [columnOf(first) ?? textOf(first), columnOf(last)];
  const name = left ?? right;
  if (name === undefined || operator === undefined) return unread(first, UNREADABLE);
  if (left !== undefined && right !== undefined)
    return { all: [left, right].map((each) => ({ ...limitOn(each), isIndirect: true })) };
  return reader.read(left === undefined ? first : last, { column: name });
}

/** `isNull(pets.deletedAt)` or `whereNull("deleted_at")`. */
export function nullFilter(column: Expression | undefined): Predicate {
  const name = column && (columnOf(column) ?? textOf(column));
  return name === undefined ? EVERY_ROW : limitOn(name);
}

function columnOf(expression: Expression): string | undefined {
  const value = evaluate(expression);
  const [owner, name] = value.kind === "external" && libraryOf(value) && value.steps.length === 2 ? namesOf(value) : [];
  return owner === GIVEN ? name : schemaNameOf(value);
}
