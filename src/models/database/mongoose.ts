import type { Source } from "../../source/project/source.js";
import { callOf, is, keyOf, labelOf, nameOf, type Node, type Of, stringOf } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { argumentsOf, constantOf, evaluate, textOf, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { elementsOf, propertiesOf, propertyOf } from "../values/members.js";
import {
  type Argument,
  type Expression,
  extend,
  type External,
  external,
  lastCallOf,
  namesOf,
  type Value,
} from "../values/value.js";
import { decoratedClassesIn, entityOf, tableOfClass } from "./entities.js";
import { mayOmit, removes } from "./omissions.js";
import { sourcesWith, tableNamed } from "./schemas.js";
import {
  below,
  type Cell,
  cellsFor,
  givenBy,
  listedIf,
  namesIn,
  optionsIn,
  type Orm,
  type Query,
  type Relation,
  selectedBy,
  type Table,
} from "./table.js";

/** The queries that give documents, and which of their arguments holds options. A read has its projection before those. */
const OPTIONS_AT = new Map([
  ...["find", "findOne", "findById", "findOneAndUpdate", "findByIdAndUpdate"].map((name) => [name, 2] as const),
  ...["findOneAndDelete", "findByIdAndDelete"].map((name) => [name, 1] as const),
]);
/** What may follow a query and leave it one for documents. */
const KEEPING = words(
  "select populate lean exec sort skip limit where equals in gt gte lt lte ne session orFail collation",
);

const MODELLING = words("model discriminator");
const STATICS = words("statics static");

export const MONGOOSE: Orm = {
  package: "mongoose",
  marks: ["model(", "model<", "@Schema("],
  tablesIn(source: Source): Table[] {
    const frame = Frame.of(source);
    const models = modelCallsIn(source);
    return [
      ...models.flatMap((node) => modelIn(valueOf(node, frame)) ?? []),
      ...decoratedClassesIn(source, "Schema").map((type) => amended(tableOfClass(type), source)),
    ];
  },
  tableOf(query) {
    const [first, second] = namesOf(query.callee);
    const made = query.callee.steps.findLast(
      (step) => "call" in step && MODELLING.has(nameOf(calleeIn(step.call.node)) ?? ""),
    );
    const call = made && "call" in made ? made.call : undefined;
    const own = call && modelIn(evaluate(call));
    const name = call ? textOf(argumentsOf(call)[0]) : first === "models" ? second : undefined;
    if (own) return own;
    if (name) return tableNamed(name, MONGOOSE, query.call.frame.source) ?? { name, columns: [] };
    const type = entityOf(query);
    return type && amended(tableOfClass(type), type.frame.source);
  },
  cellsOf(query, table) {
    const { name, args, after, call } = query;
    if (name === "create" || is(call.node, "NewExpression"))
      return after.length === 0 && !elementsOf(evaluate(args[0])) ? cellsFor(table, givenBy(args[0], table)) : [];
    if (!OPTIONS_AT.has(name) || !after.every((link) => KEEPING.has(link.name))) return [];
    const isPlain = after.some((link) => link.name === "lean");
    const own = cellsFor(table, selectedBy(selectionOf(query), table));
    const related = after.flatMap((link) => (link.name === "populate" ? populated(table, link.args) : []));
    return listedIf(name === "find", [...own, ...related]).map((cell) => ({ ...cell, isPlain }));
  },
};

function modelCallsIn({ tree }: Source): Of<"CallExpression">[] {
  return tree.all("CallExpression").filter(({ callee }) => MODELLING.has(nameOf(callee) ?? ""));
}

/** The model that is `this` in `schema.statics.name = fn`, `schema.statics = { fn }` and `schema.static("name", fn)`. */
export function modelOfStatic({ node: { parent }, frame }: Expression): Value | undefined {
  const holder = is(parent, "Property") ? parent.parent.parent : parent;
  const target = is(holder, "AssignmentExpression")
    ? holder.left
    : is(holder, "CallExpression")
      ? holder.callee
      : undefined;
  const member = [target, is(target, "MemberExpression") ? target.object : undefined].find((each) =>
    STATICS.has(keyOf(each) ?? ""),
  );
  const schema = is(member, "MemberExpression") ? valueOf(member.object, frame) : undefined;
  if (schema?.kind !== "external" || schema.origin !== MONGOOSE.package) return undefined;
  const isItsModel = ({ arguments: [, given] }: Of<"CallExpression">): boolean =>
    given !== undefined && lastCallOf(valueOf(given, frame))?.node === lastCallOf(schema)?.node;
  const made = modelCallsIn(frame.source).find(isItsModel);
  const model = made && valueOf(made, frame);
  // Where another file makes the model, its table is not known.
  return model?.kind === "external"
    ? model
    : extend(external(MONGOOSE.package, "Model"), { typed: { node: member ?? frame.owner, frame } });
}

function calleeIn(node: Node): Node {
  return is(node, "CallExpression") ? node.callee : node;
}

function selectionOf({ name, args, after }: Query): Map<string, Argument> | undefined {
  const given = args.filter((each) => evaluate(each).kind !== "function");
  const options = optionsIn(given[OPTIONS_AT.get(name) ?? 0]);
  const parts = [
    name.includes("And") ? undefined : given[1],
    ...["projection", "select", "fields"].map((option) => options?.get(option)),
    ...after.flatMap((link) => (link.name === "select" ? link.args : [])),
  ].map(namesIn);
  return options && parts.every((part) => part !== undefined) ? new Map(parts.flatMap((part) => [...part])) : undefined;
}

function populated(table: Table, [first, second]: Argument[]): Cell[] {
  const options = textOf(first) === undefined ? optionsIn(first) : undefined;
  const selection = namesIn(options?.get("select") ?? second);
  return (textOf(options?.get("path") ?? first) ?? "").split(" ").flatMap((name) => {
    const relation = table.related?.(name);
    const cells = relation ? cellsFor(relation.table, selectedBy(selection, relation.table)) : [];
    return below([name], listedIf(relation?.isList ?? false, cells));
  });
}

/** The table of `model("Pet", schema)`. */
function modelIn(model: Value): Table | undefined {
  const call = lastCallOf(model);
  const [name, schema, collection] = call ? argumentsOf(call).map(evaluate) : [];
  const made = schema && lastCallOf(schema);
  const fields = made && evaluate(argumentsOf(made)[0]);
  if (!call || !made || fields?.kind !== "object" || (schema as External).origin !== MONGOOSE.package) return undefined;
  const { known, rest } = propertiesOf(fields);
  const { source } = made.frame;
  // A discriminator's documents lie in the collection of its base, and have its fields too.
  const method = is(call.node, "CallExpression") ? call.node.callee : undefined;
  const isDerived = is(method, "MemberExpression") && keyOf(method) === "discriminator";
  const base = isDerived ? modelIn(valueOf(method.object, call.frame)) : undefined;
  const table: Table = {
    name: textOf(name) ?? labelOf(call.node) ?? "",
    columns: [...(base?.columns ?? []), ...known.keys()],
    isPartial: rest.length > 0 || (isDerived && !base),
    storedName: base?.name ?? textOf(collection) ?? textOf(propertyOf(evaluate(argumentsOf(made)[1]), "collection")),
    related: (column) => relationIn(evaluate(known.get(column)), source),
    hides: (column) => constantOf(propertyOf(evaluate(known.get(column)), "select")) === false,
    conceals: (column) =>
      argumentsOf(made)
        .slice(1)
        .some((options) => optionsOmit(options, column)),
  };
  return [...new Set([source, call.frame.source])].reduce(amended, table);
}

function relationIn(field: Value, source: Source): Relation | undefined {
  const [item] = elementsOf(field) ?? [];
  const name = textOf(propertyOf(item ? evaluate(item) : field, "ref"));
  const table = name === undefined ? undefined : tableNamed(name, MONGOOSE, source);
  return table && { table, isList: item !== undefined };
}

function optionsOmit(given: Argument, column: string): boolean {
  const options = optionsIn(given);
  return !options || ["toJSON", "toObject"].some((name) => transformOmits(options.get(name), column));
}

function transformOmits(given: Argument | undefined, column: string): boolean {
  const options = optionsIn(given);
  const transform = options?.get("transform");
  return !options || (transform !== undefined && "node" in transform && mayOmit(transform, column));
}

/** A table, with what the file of its schema does to it afterwards: hooks, serializers and plugins. */
function amended(table: Table, source: Source): Table {
  const { tree, project } = source;
  const frame = Frame.of(source);
  const isDeselected = (column: string): boolean =>
    tree.all("Literal").some((node) => stringOf(node)?.split(" ").includes(`-${column}`));
  const serializes = (node: Node, column: string): boolean => {
    const { parent } = node;
    if (is(parent, "CallExpression") && keyOf(parent.callee) === "set")
      return transformOmits(argumentsOf({ node: parent, frame })[1], column);
    if (is(node, "Property") && is(node.value, "ObjectExpression"))
      return transformOmits({ node: node.value, frame }, column);
    const given = is(parent, "AssignmentExpression") ? parent.right : is(node, "Property") ? node.value : undefined;
    return given ? mayOmit({ node: given, frame }, column) : !callOf(node);
  };
  return {
    ...table,
    hides: (column) => table.hides?.(column) === true || isDeselected(column),
    conceals: (column) =>
      table.conceals?.(column) === true ||
      removes(tree.program, column) ||
      tree
        .all("Property", "MemberExpression", "Literal")
        .some((node) => (keyOf(node) ?? stringOf(node)) === "toJSON" && serializes(node, column)) ||
      tree.all("CallExpression").some(({ callee }) => keyOf(callee) === "plugin") ||
      sourcesWith(project, ["mongoose.plugin(", "connection.plugin("]).length > 0,
  };
}
