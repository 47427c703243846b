import type { Source } from "../../source/project/source.js";
import { words } from "../../source/text/phrases.js";
import { constantOf, evaluate } from "../values/evaluate.js";
import { elementsOf, propertiesOf } from "../values/members.js";
import type { Argument, External, Value } from "../values/value.js";
import type { Link } from "./query.js";

/** A table, collection or model, as the project's schema describes it. */
export interface Table {
  name: string;
  columns: readonly string[];
  /** It has more columns, which cannot be read. */
  isPartial?: boolean;
  /** What the database calls it, where the schema says so: `@@map("pets")`. */
  storedName?: string | undefined;
  /** The same for its columns, by their names in the code. */
  storedColumns?: ReadonlyMap<string, string>;
  /** The columns that each tell one row from all others, where the schema's are read. */
  keys?: readonly string[];
  /** By relation, the column that holds it: `zooId` for `zoo`. */
  foreignKeys?: ReadonlyMap<string, string>;
  /** By relation, the column of the other table that is held, if that may not be `id`. */
  references?: ReadonlyMap<string, string>;
  /** The table that a relation leads to. */
  related?(name: string): Relation | undefined;
  /** Whether a query leaves a column out unless it is asked for, as with `select: false`. */
  hides?(column: string): boolean;
  /** Whether a row may leave a column out of its JSON, as with a `toJSON` or `@Exclude()`. */
  conceals?(column: string): boolean;
}

export interface Relation {
  table: Table;
  isList: boolean;
}

/** The step in an access path to any item of a list. */
export const ITEM = "[]";

export function isIndex(step: string | undefined): boolean {
  return step === ITEM || /^\d+$/.test(step ?? "");
}

/** Where a document keeps its bare data. */
export const BARE_DATA = words("_doc dataValues");

/** A column's value somewhere in a query's result, such as `[].author.email`. */
export interface Cell {
  table: Table;
  column: string;
  path: readonly string[];
  /** Its row is bare data, on which nothing that the table `conceals` has a say. */
  isPlain?: boolean;
}

/** A call of a library, with those that are chained onto it. */
export interface Query extends Link {
  callee: External;
  after: Link[];
}

/** Reads the schemas and the selections of one library. Where it cannot tell, it gives nothing. */
export interface Orm {
  /** The first package of its row among the databases. */
  package: string;
  /** A file that defines a table holds one of these. */
  marks: readonly string[];
  tablesIn: (source: Source) => Table[];
  tableOf(query: Query): Table | undefined;
  /** The cells that a query's result is sure to have. */
  cellsOf(query: Query, table: Table): Cell[];
}

export function cellsFor(table: Table, columns: readonly string[]): Cell[] {
  return columns.map((column) => ({ table, column, path: [column] }));
}

export function shownColumnsOf(table: Table): string[] {
  return table.columns.filter((column) => !table.hides?.(column));
}

/** The same cells, inside a field or a list. */
export function below(steps: readonly string[], cells: readonly Cell[]): Cell[] {
  return cells.map((cell) => ({ ...cell, path: [...steps, ...cell.path] }));
}

export function listedIf(isList: boolean, cells: readonly Cell[]): Cell[] {
  return below(isList ? [ITEM] : [], cells);
}

/** The options that an argument gives: none if it is left out, and `undefined` if any is out of sight. */
export function optionsIn(argument: Argument | undefined): Map<string, Argument> | undefined {
  const value = evaluate(argument);
  if (!argument || isAbsent(value)) return new Map();
  if (value.kind !== "object" || value.isOneOfSeveral) return undefined;
  const { known, rest } = propertiesOf(value);
  return rest.length === 0 ? known : undefined;
}

function isAbsent(value: Value): boolean {
  return value.kind === "constant" && value.value == null;
}

/** The names in a selection, with what each is given: `{ name: true }`, `["name"]` or `"name -hash"`. */
export function namesIn(selection: Argument | undefined): Map<string, Argument> | undefined {
  const value = evaluate(selection);
  const texts = value.kind === "constant" && !isAbsent(value) ? [value.value] : elementsOf(value)?.map(constantOf);
  if (!texts) return optionsIn(selection);
  if (!texts.every((text) => typeof text === "string")) return undefined;
  return new Map(
    texts
      .flatMap((text) => text.match(/\S+/g) ?? [])
      .map((name) => [name.replace(/^-/, ""), { kind: "constant", value: !name.startsWith("-") }]),
  );
}

/** The columns that a selection leaves: those that it turns on, or else all that it does not turn off. */
export function selectedBy(selection: Map<string, Argument> | undefined, table: Table): string[] {
  const flags = [...(selection ?? [])].map(([name, flag]) => ({ name, flag: constantOf(flag) }));
  const on = flags.filter(({ flag }) => flag).map(({ name }) => name);
  const added = on.flatMap((name) => (name.startsWith("+") ? name.slice(1) : []));
  const isInclusive = on.length > added.length || flags.some(({ flag }) => flag === undefined);
  if (!selection || isInclusive) return [...added, ...on.filter((name) => !name.startsWith("+"))];
  return [...new Set([...added, ...shownColumnsOf(table).filter((column) => !selection.has(column))])];
}

/** The columns of a document that is made of an argument. One that is out of sight may give any. */
export function givenBy(argument: Argument | undefined, table: Table): string[] {
  const given = optionsIn(argument);
  return shownColumnsOf(table).filter((column) => given?.has(column) ?? true);
}
