import type { Source } from "../../source/project/source.js";
import { is, keyOf, nameOf } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { libraryOf } from "../values/database.js";
import { argumentsOf, evaluate, textOf, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { propertiesOf, propertyOf } from "../values/members.js";
import { type Argument, type ClassValue, namesOf } from "../values/value.js";
import { decoratedClassesIn, entityOf, tableOfClass } from "./entities.js";
import { removes } from "./omissions.js";
import { declaredTableOf } from "./schemas.js";
import { cellsFor, givenBy, listedIf, namesIn, optionsIn, type Orm, shownColumnsOf, type Table } from "./table.js";

const FINDING = words("findAll findOne findByPk");
const SCOPING = words("scope unscoped");

export const SEQUELIZE: Orm = {
  package: "sequelize",
  marks: [".define(", ".define<", ".init(", "@Table"],
  tablesIn(source: Source): Table[] {
    const frame = Frame.of(source);
    const defined = source.tree.all("CallExpression").flatMap((node) => {
      const name = keyOf(node.callee);
      const owner =
        name === "init" && is(node.callee, "MemberExpression") ? valueOf(node.callee.object, frame) : undefined;
      if (owner?.kind === "class" && libraryOf(valueOf(node.callee, frame))) return modelOf(owner);
      return (name === "define" && definedBy(argumentsOf({ node, frame }), source)) || [];
    });
    return [...defined, ...decoratedClassesIn(source, "Table").map(modelOf)];
  },
  tableOf(query) {
    for (const step of query.callee.steps)
      if ("call" in step && is(step.call.node, "CallExpression") && keyOf(step.call.node.callee) === "define")
        return definedBy(argumentsOf(step.call), step.call.frame.source);
    const type = entityOf(query);
    return type && (declaredTableOf(type, SEQUELIZE) ?? modelOf(type));
  },
  cellsOf({ name, args, after, callee }, table) {
    if (after.length > 0 || namesOf(callee).some((each) => SCOPING.has(each))) return [];
    if (name === "create") return cellsFor(table, givenBy(args[0], table));
    const options = FINDING.has(name) ? optionsIn(args[name === "findByPk" ? 1 : 0]) : undefined;
    return options ? listedIf(name === "findAll", cellsFor(table, attributesOf(table, options.get("attributes")))) : [];
  },
};

function attributesOf(table: Table, given: Argument | undefined): string[] {
  if (evaluate(given).kind === "array") return [...(namesIn(given)?.keys() ?? [])];
  const options = optionsIn(given);
  const excluded = options && namesIn(options.get("exclude"));
  return excluded ? shownColumnsOf(table).filter((column) => !excluded.has(column)) : [];
}

function definedBy([name, fields, options]: Argument[], source: Source): Table | undefined {
  const [text, columns] = [textOf(name), columnsIn(fields)];
  return text !== undefined && columns.length > 0
    ? amended({ name: text, columns, ...storedNamesIn(fields, options) }, source)
    : undefined;
}

/** What `{ tableName }` and each attribute's `{ field }` say. */
function storedNamesIn(
  fields: Argument | undefined,
  options: Argument | undefined,
): Pick<Table, "storedName" | "storedColumns"> {
  const stored = columnsIn(fields).map((column) => {
    const attribute = evaluate(propertyOf(evaluate(fields), column));
    return [column, textOf(propertyOf(attribute, "field")) ?? column] as const;
  });
  return { storedName: textOf(propertyOf(evaluate(options), "tableName")), storedColumns: new Map(stored) };
}

function columnsIn(fields: Argument | undefined): string[] {
  const value = evaluate(fields);
  return value.kind === "object" ? [...propertiesOf(value).known.keys()] : [];
}

/** A class has its columns from decorators, or from `Pet.init({ … })`. */
function modelOf(type: ClassValue): Table {
  const { frame } = type;
  const table = tableOfClass(type);
  const init = frame.source.tree
    .all("CallExpression")
    .find(
      ({ callee }) =>
        is(callee, "MemberExpression") && keyOf(callee) === "init" && nameOf(callee.object) === table.name,
    );
  const [fields, options] = init ? argumentsOf({ node: init, frame }) : [];
  const columns = [...table.columns, ...columnsIn(fields)];
  return amended({ ...table, columns, ...(init && storedNamesIn(fields, options)) }, frame.source);
}

/** A table, with the scopes, hooks and serializers that the file of its model gives it. */
function amended(table: Table, { tree, text }: Source): Table {
  const has = (name: string): boolean => tree.all("Property").some((node) => keyOf(node) === name);
  const isScoped = (text.includes("defaultScope") || text.includes("@DefaultScope")) && has("attributes");
  const hasSerializer = tree.all("MemberExpression").some((node) => keyOf(node) === "toJSON");
  return {
    ...table,
    hides: (column) => isScoped || removes(tree.program, column),
    conceals: (column) => table.conceals?.(column) === true || hasSerializer || has("toJSON") || has("get"),
  };
}
