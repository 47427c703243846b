import type { Effect } from "../../source/libraries/databases.js";
import { ancestorsOf, is, isFunction, keyOf, nameOf, unwrap } from "../../source/syntax/nodes.js";
import { HOLE, statementIn } from "../../source/text/sql.js";
import {
  calleeOf,
  type Invocation,
  type Library,
  libraryOf,
  mayQuery,
  queryOf,
  RAW,
  WRITES,
} from "../values/database.js";
import { evaluate, textOf } from "../values/evaluate.js";
import { propertiesOf } from "../values/members.js";
import { type Argument, type Expression, namesOf, type Value } from "../values/value.js";
import { BuilderWalk } from "./builders.js";
import { classOfRow, tableOfClass } from "./entities.js";
import { withClients } from "./implicit-clients.js";
import { isCalled } from "./names.js";
import { chainTo, effectOf, type Link } from "./query.js";
import { type Syntax, syntaxOf } from "./syntax.js";
import type { Table } from "./table.js";
import { allTablesOf, modelOf } from "./tables.js";
import { textIn } from "./text-filters.js";

/** A query, from the call that starts it. */
export interface Operation extends Link {
  library: Library | undefined;
  syntax: Syntax | undefined;
  /** Every call that is chained before or after it, on any path, and itself. */
  links: Link[];
  /** `raw` where it is not known. */
  effect: Effect;
  /** One that no schema describes has no columns. */
  table: Table | undefined;
  /** What it calls its table besides, as in `bookings as b`. */
  aliases: string[];
  sql?: Expression;
  /** It writes a row that is already loaded. */
  isOnRow?: boolean;
}

/** The query that a call starts. Opening a transaction starts none. */
export function operationOf(written: Invocation): Operation | undefined {
  if (!mayQuery(written)) return undefined;
  const call = withClients(written);
  const method = unwrap(calleeOf(call).node);
  const name = queryOf(call);
  if (name === undefined && !WRITES.has(keyOf(method) ?? "") && !RAW.has(keyOf(method) ?? "")) return undefined;
  const callee = evaluate(calleeOf(call));
  const library = libraryOf(callee);
  const syntax = library && syntaxOf(library);
  if (callee.kind === "external" && namesOf(callee).some((each) => syntax?.has("foreign", each))) return undefined;
  const links = chainTo(call);
  const [link] = links.slice(-1) as [Link];
  const start = { ...link, library, syntax, links, aliases: [], effect: library?.effects.get(link.name) ?? "raw" };
  const row = syntax?.has("onRow", link.name) && is(method, "MemberExpression") ? rowTable(call, callee) : undefined;
  if (row) return { ...start, ...row, isOnRow: true };
  if (name === undefined) return undefined;
  const isBuilder =
    syntax?.has("from", link.name) || (syntax && name === "query" && link.name !== name && link.args[0]);
  if (start.effect === "raw" && !isBuilder) return rawOperation({ ...start, table: undefined });
  if (syntax?.runs && (start.effect !== "create" || syntax.from)) links.push(...linksAfter(call, syntax));
  const effects = links.flatMap((each) => library?.effects.get(each.name) ?? []);
  const effect = effects.find((each) => each !== "raw" && each !== "read") ?? "read";
  const [named, ...aliases] = namesGiven({ ...start, effect, table: undefined }, Boolean(isBuilder));
  const model = modelOf(call) ?? links.flatMap((each) => classTable(syntax?.has("from", each.name) && each.args[0]))[0];
  return {
    ...start,
    effect: effect === start.effect ? (effectOf(call) ?? effect) : effect,
    table: model ?? described(named, call),
    aliases: [named, ...aliases].filter((each) => each !== undefined),
    isOnRow: syntax?.has("takesRow", link.name) === true,
  };
}

/** The table of `row` in `row.save()`. Nothing if that is no row. */
function rowTable(call: Invocation, callee: Value): { table: Table | undefined } | undefined {
  const method = unwrap(calleeOf(call).node);
  if (!is(method, "MemberExpression")) return undefined;
  const receiver = evaluate({ node: method.object, frame: call.frame });
  if (classOfRow(receiver)) return { table: modelOf(call) };
  const steps = callee.kind === "external" ? callee.steps : [];
  const at = steps.findLastIndex((step) => "call" in step && queryOf(step.call) !== undefined);
  const step = steps[at];
  if (!step || !("call" in step)) return keyOf(method) === "save" ? { table: modelOf(call) } : undefined;
  // In `Pet.find().deleteOne()`, it is still a builder, and in `pet.tags.remove()` a column.
  if (is(method.object, "CallExpression")) return undefined;
  const isOwn = effectOf(call) !== undefined;
  return isOwn ? { table: operationOf(step.call)?.table } : undefined;
}

function rawOperation(start: Operation): Operation | undefined {
  const { node, frame } = start.call;
  // Kysely runs a template with sql`…`.execute(db).
  const method = unwrap(calleeOf(start.call).node);
  const template = [node, is(method, "MemberExpression") ? method.object : undefined].find((each) =>
    is(each, "TaggedTemplateExpression"),
  );
  const given = template ?? (is(node, "TaggedTemplateExpression") ? node : node.arguments[0]);
  if (!given || start.name.toLowerCase().includes("transaction") || isFunction(given)) return undefined;
  if (start.name === "rpc") return start;
  const sql = { node: given, frame };
  const { text } = textIn(sql);
  const statement = statementIn(text);
  // A fragment such as `now()` is no query.
  if (!statement) return text.trimStart().startsWith(HOLE) && !isFragment(start) ? { ...start, sql } : undefined;
  if (statement.effect === "raw") return undefined;
  const name = statement.table?.includes("?") ? undefined : statement.table;
  const tokens = text.replace(/["`]/g, "").split(/[\s(),;]+/);
  const at = tokens.findIndex((token) => token.split(".").at(-1) === name);
  const aliases = tokens.slice(at + 1, at + (tokens[at + 1]?.toLowerCase() === "as" ? 3 : 2));
  return { ...start, sql, effect: statement.effect, table: described(name, start.call), aliases };
}

/** Whether it is an argument of another call of its library, as in `.select(db.raw(…))`. */
function isFragment({ call: { node, frame }, library }: Operation): boolean {
  const outer = ancestorsOf(node).find((each) => !is(each, "Property", "ObjectExpression", "ArrayExpression"));
  return is(outer, "CallExpression") && libraryOf(evaluate({ node: outer.callee, frame })) === library;
}

function linksAfter(call: Invocation, syntax: Syntax): Link[] {
  const links: Link[] = [];
  new BuilderWalk(syntax, {
    link: (_, __, next) => links.push(...chainTo(next).slice(-1)),
    escape: () => 0,
    join: () => 0,
  }).from(call, 0);
  return links;
}

/** The name that a builder is given for its table, and then its aliases: `"bookings as b"`, `{ b: "bookings" }`. */
function namesGiven({ links, syntax, call, name, args }: Operation, isBuilder: boolean): (string | undefined)[] {
  const namesTable = isBuilder || (syntax !== undefined && !syntax.from && !syntax.option) || name === "batchInsert";
  const given =
    links.findLast((link) => syntax?.has("from", link.name) && link.args[0])?.args ?? (namesTable ? args : []);
  const value = evaluate(given[0]);
  const [entry] = value.kind === "object" && syntax?.orOther ? propertiesOf(value).known : [];
  if (entry && !syntax?.option) return [textOf(entry[1]), entry[0]];
  const [table, ...aliases] =
    textOf(value)
      ?.trim()
      .split(/\s+(?:as\s+)?/i) ?? [];
  const own = nameOf(calleeOf(call).node) === "createQueryBuilder" ? args : [];
  return [table?.split(".").at(-1), ...aliases, ...[...own, ...given.slice(1)].flatMap((each) => textOf(each) ?? [])];
}

function classTable(argument: Argument | false | undefined): Table[] {
  const value = argument ? evaluate(argument) : undefined;
  return value?.kind === "class" ? [tableOfClass(value)] : [];
}

/** The table with a name, as any schema of the project describes it. */
function described(name: string | undefined, { frame }: Invocation): Table | undefined {
  if (name === undefined) return undefined;
  return allTablesOf(frame.source.project).find((table) => isCalled(table, name)) ?? { name, columns: [] };
}
