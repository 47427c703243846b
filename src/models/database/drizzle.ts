import type { Source } from "../../source/project/source.js";
import { is, keyOf, labelOf, nameOf } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { libraryOf } from "../values/database.js";
import { argumentsOf, constantOf, enter, evaluate, resultOf, textOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { propertiesOf } from "../values/members.js";
import { type Argument, type Expression, lastCallOf, namesOf, type Value } from "../values/value.js";
import { sourcesWith, tableNamed } from "./schemas.js";
import {
  below,
  type Cell,
  cellsFor,
  listedIf,
  optionsIn,
  type Orm,
  type Relation,
  selectedBy,
  type Table,
} from "./table.js";

const RELATIONAL = words("findFirst findMany");
const ALIASING = words("alias aliasedTable");
const JOINS = words("leftJoin rightJoin innerJoin fullJoin");
/** What may follow a query and leave its columns as they are. */
const KEEPING = words(`
  from where orderBy groupBy having limit offset for values set returning onConflictDoNothing onConflictDoUpdate $dynamic all get`);
const MAX_NESTING = 4;

export const DRIZZLE: Orm = {
  package: "drizzle-orm",
  marks: ["Table(", "table("],
  tablesIn(source: Source): Table[] {
    const frame = Frame.of(source);
    return source.tree
      .all("CallExpression")
      .filter(({ arguments: args }) => is(args[1], "ObjectExpression", "ArrowFunctionExpression"))
      .flatMap((node) => tableIn({ node, frame }) ?? []);
  },
  tableOf({ name, args, after, callee, call }) {
    if (RELATIONAL.has(name)) return tableNamed(namesOf(callee).at(-2) ?? "", DRIZZLE, call.frame.source);
    return tableIn((after.find((link) => link.name === "from")?.args ?? args)[0]);
  },
  cellsOf({ name, args, after }, table) {
    if (!after.every((link) => KEEPING.has(link.name) || JOINS.has(link.name))) return [];
    if (RELATIONAL.has(name)) return listedIf(name === "findMany", found(table, args[0]));
    const selection = name.startsWith("select") ? args : after.find((link) => link.name === "returning")?.args;
    if (!selection) return [];
    const joined = after.filter((link) => JOINS.has(link.name)).map((link) => link.args[0]);
    const from = after.find((link) => link.name === "from")?.args[0];
    const cells = selection[0]
      ? picked(selection[0])
      : joined.length === 0
        ? cellsFor(table, table.columns)
        : [from, ...joined].flatMap((each) => below([storedNameOf(each)], picked(each)));
    return listedIf(after.at(-1)?.name !== "get", cells);
  },
};

/** The table that a value is, as `pgTable("pets", { … })` makes one. It goes by the name of its variable. */
export function tableIn(argument: Argument | undefined): Table | undefined {
  const value = evaluate(argument);
  const call = libraryOf(value)?.packages === DRIZZLE.package ? lastCallOf(value) : undefined;
  const [name, given] = call ? argumentsOf(call).map(evaluate) : [];
  if (call && value.kind === "external" && namesOf(value).length === 1 && ALIASING.has(namesOf(value).join()))
    return tableIn(name);
  const columns = given?.kind === "function" ? resultOf(enter(given, [])) : given;
  if (!call || value.kind !== "external" || textOf(name) === undefined || columns?.kind !== "object") return undefined;
  if (!namesOf(value).some((each) => each.toLowerCase().includes("table"))) return undefined;
  const label = labelOf(call.node) ?? textOf(name) ?? "";
  const { known, rest } = propertiesOf(columns);
  return {
    name: label,
    columns: [...known.keys()],
    isPartial: rest.length > 0,
    storedName: textOf(name),
    get storedColumns() {
      return new Map([...known].map(([column, type]) => [column, storedColumnOf(evaluate(type)) ?? column]));
    },
    related: (relation) => relationOf(label, relation, call.frame.source),
  };
}

/** The name in `text("zoo_id").notNull()`. */
function storedColumnOf(type: Value): string | undefined {
  const made = type.kind === "external" ? type.steps.find((step) => "call" in step) : undefined;
  return made && textOf(argumentsOf(made.call)[0]);
}

function storedNameOf(table: Argument | undefined): string {
  const call = lastCallOf(evaluate(table));
  return (call && textOf(argumentsOf(call)[0])) ?? "";
}

/** The `author: one(users, …)` in `relations(posts, …)`. */
function relationOf(owner: string, name: string, { project }: Source): Relation | undefined {
  for (const source of sourcesWith(project, ["relations("]).filter(({ parses }) => parses)) {
    const frame = Frame.of(source);
    const isOwners = ({ node, frame: at }: Expression): boolean => tableIn({ node, frame: at })?.name === owner;
    const field = source.tree
      .all("CallExpression")
      .filter(({ callee, arguments: [node] }) => nameOf(callee) === "relations" && node && isOwners({ node, frame }))
      .flatMap((call) => source.tree.within(call, "Property"))
      .find((each) => keyOf(each) === name)?.value;
    const node = is(field, "CallExpression") ? field.arguments[0] : undefined;
    const table = node && tableIn({ node, frame });
    if (table && is(field, "CallExpression")) return { table, isList: nameOf(field.callee) === "many" };
  }
  return undefined;
}

/** The cells of `db.query.pets.findMany({ columns, with })`. */
function found(table: Table, given: Argument | undefined, depth = 0): Cell[] {
  const options = constantOf(given) === true ? new Map<string, Argument>() : optionsIn(given);
  if (!options || depth > MAX_NESTING) return [];
  const columns = optionsIn(options.get("columns"));
  const own = options.has("columns") && columns?.size === 0 ? [] : selectedBy(columns, table);
  const related = [...(optionsIn(options.get("with")) ?? [])].flatMap(([name, inner]) => {
    const relation = table.related?.(name);
    return relation ? below([name], listedIf(relation.isList, found(relation.table, inner, depth + 1))) : [];
  });
  return [...cellsFor(table, own), ...related];
}

/** The cells of a table, of a column such as `pets.name`, or of an object of these. */
function picked(selection: Argument | undefined, depth = 0): Cell[] {
  const value = evaluate(selection);
  if (value.kind === "object" && depth <= MAX_NESTING)
    return [...propertiesOf(value).known].flatMap(([name, inner]) => below([name], picked(inner, depth + 1)));
  const whole = tableIn(value);
  if (whole) return cellsFor(whole, whole.columns);
  const last = value.kind === "external" ? value.steps.at(-1) : undefined;
  const table = tableIn(ownerOf(value));
  return table && last && "name" in last ? [{ table, column: last.name, path: [] }] : [];
}

function ownerOf(value: Value): Value | undefined {
  return value.kind === "external" ? { ...value, steps: value.steps.slice(0, -1) } : undefined;
}
