import { is } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { words } from "../../source/text/phrases.js";
import { calleeOf } from "../values/database.js";
import { evaluate } from "../values/evaluate.js";
import { type Expression, expressionOf, namesOf } from "../values/value.js";
import { afterLink, chainedFilter, type Clause, EMPTY } from "./chained-filters.js";
import { boundTo } from "./expression-filters.js";
import { FilterReader, UNREADABLE } from "./object-filters.js";
import type { Operation } from "./operation.js";
import { EVERY_ROW, type Predicate, unread } from "./predicate.js";
import { isConfigured } from "./prisma.js";
import { sqlFilter } from "./text-filters.js";

/** All that a query says about its rows: in its arguments, in the methods that are chained onto it, or in its SQL. */
export function filterOf(operation: Operation): Predicate {
  const { call, syntax, sql, table, links, name, effect } = operation;
  const given = operation.args.flatMap((each) => expressionOf(each) ?? []);
  if (sql) return sqlFilter(sql, (placeholder) => boundTo(placeholder, given.slice(1)));
  if (!syntax || effect === "raw") return unread(call, "the filters of such a query are not read");
  const reader = new FilterReader(syntax, table);
  // An entity manager is told the class first.
  const args = evaluate(given[0]).kind === "class" ? given.slice(1) : given;
  const own = args.some(({ node }) => is(node, "SpreadElement"))
    ? unread(call, UNREADABLE)
    : argumentFilter(name, args, reader);
  const hidden = hiddenFilters(operation);
  if (!own && effect === "upsert")
    return {
      all: [
        reader.read(links.find((link) => link.name === "upsert")?.args.map(expressionOf)[0]),
        unread(call, "the key by which an upsert finds its row is not read"),
      ],
    };
  // Only Mongoose's finders give a builder.
  if (!syntax.runs || (own && !syntax.completes)) return { all: [own ?? EVERY_ROW, ...hidden] };
  const before = links.slice(
    0,
    links.findIndex((link) => link.call.node === call.node),
  );
  const start = before.reduce<Clause>(
    (clause, { name: method, call: { node, frame } }) =>
      is(node, "CallExpression") ? afterLink(clause, method, { node, frame }, reader) : clause,
    { ...EMPTY, last: own },
  );
  return { all: [chainedFilter(call, start, reader), ...hidden] };
}

/** Nothing for a method that takes no filter. */
function argumentFilter(name: string, args: readonly Expression[], reader: FilterReader): Predicate | undefined {
  const { syntax } = reader;
  const [first, second] = args;
  const isFilter = syntax.has("takesFilter", name);
  if (syntax.has("takesKey", name) && !(isFilter && mayBeObject(first))) return reader.read(first, { column: "id" });
  if (isFilter || syntax.has("takesFilterSecond", name)) return reader.read(isFilter ? first : second);
  const at = syntax.takesOptions?.findIndex((list) => words(list).has(name)) ?? -1;
  if (at < 0) return undefined;
  const { option = "" } = syntax;
  const joined = syntax.has("joins", "include")
    ? reader.read(args[at], { path: ["include", option], isIndirect: true })
    : EVERY_ROW;
  return { all: [reader.read(args[at], { path: [option] }), joined] };
}

/** `repository.delete(x)` takes a key or a filter. Only what is written as an object, or typed as more than a key, is one. */
function mayBeObject(argument: Expression | undefined): boolean {
  const type = is(argument?.node, "Identifier")
    ? bindingOf(argument.node)?.id.typeAnnotation?.typeAnnotation
    : undefined;
  return evaluate(argument).kind === "object" || is(type, "TSTypeReference", "TSTypeLiteral");
}

/** What a scope of Sequelize's, or an extension of Prisma's client that names the column, may add. */
function hiddenFilters({ call, syntax }: Operation): Predicate[] {
  const callee = evaluate(calleeOf(call));
  if (callee.kind !== "external") return [];
  const names = namesOf(callee);
  const opaque = names
    .filter((name) => syntax?.has("opaque", name))
    .map((name) => unread(call, `\`${name}\` may add a filter`));
  const isExtended = (column: string): boolean => names.includes("$extends") && isConfigured(callee, column);
  return [...opaque, unread(call, "an extension of its client may add a filter", isExtended)];
}
