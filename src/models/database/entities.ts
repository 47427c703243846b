import type { Source } from "../../source/project/source.js";
import { CLASSES, is, keyOf, nameOf, type Node, type Of, unwrap } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { lineageOf } from "../values/classes.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, constantOf, enter, evaluate, resultOf, textOf, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { propertyOf } from "../values/members.js";
import { type ClassValue, type Expression, namesOf, type Step, UNKNOWN, type Value } from "../values/value.js";
import { typeNamedBy } from "../values/variables.js";
import { mayOmit, removes } from "./omissions.js";
import type { Query, Relation, Table } from "./table.js";

const COLUMNS = words("Prop Attribute");
const TABLES = words("Entity Table Schema");
const STORED = ["name", "field", "tableName", "collection"];
const ACTIVE_RECORDS = words("Model BaseEntity");
const CONCEALING = words("Exclude Expose Transform");
const TO_ONE = words("OneToOne ManyToOne");
const TO_MANY = words("OneToMany ManyToMany");

type Decorator = Expression<Of<"CallExpression">>;

/** The classes of a file that have one of these decorators. */
export function decoratedClassesIn(source: Source, ...names: string[]): ClassValue[] {
  const frame = Frame.of(source);
  return source.tree
    .all(...CLASSES)
    .filter((node) => decoratorNamesOf(node).some((name) => names.includes(name)))
    .map((node) => ({ kind: "class", node, frame }));
}

/** The table of a class whose properties are decorated as columns, with those that it inherits. */
export function tableOfClass(type: ClassValue): Table {
  const { classes } = lineageOf(type);
  const members = classes.flatMap(({ node, frame }) => node.body.body.map((member) => ({ node: member, frame })));
  const named = (name: string): Expression[] => members.filter(({ node }) => keyOf(node) === name);
  const isColumn = (name: string): boolean => name.endsWith("Column") || COLUMNS.has(name);
  const isOff = (call: Decorator): boolean =>
    argumentsOf(call).some((each) => constantOf(propertyOf(evaluate(each), "select")) === false);
  const decorated = (names: (name: string) => boolean): (readonly [string, Decorator])[] =>
    members.flatMap((member) =>
      decoratorsOf(member)
        .filter(({ node }) => names(nameOf(node.callee) ?? ""))
        .map((decorator) => [keyOf(member.node) ?? "", decorator] as const),
    );
  return {
    name: type.node.id?.name ?? "",
    get storedName() {
      const [marker] = decoratorsOf(type).filter(({ node }) => TABLES.has(nameOf(node.callee) ?? ""));
      return marker && (textOf(argumentsOf(marker)[0]) ?? storedNameIn(marker));
    },
    get storedColumns() {
      const stored = decorated(isColumn).map(([key, decorator]) => [key, storedNameIn(decorator) ?? key] as const);
      return new Map(stored.filter(([key, name]) => key !== name));
    },
    get foreignKeys() {
      const joined = new Map(
        decorated((name) => name === "JoinColumn").map(([key, each]) => [key, storedNameIn(each)]),
      );
      const relations = [...decorated((name) => name === "ManyToOne").map(([key]) => key), ...joined.keys()];
      return new Map(relations.map((key) => [key, joined.get(key) ?? `${key}Id`]));
    },
    columns: members.flatMap(({ node }) =>
      decoratorNamesOf(node).some((name) => isColumn(name) && name !== "JoinColumn") ? (keyOf(node) ?? []) : [],
    ),
    related: (name) => named(name).flatMap(decoratorsOf).flatMap(relationIn)[0],
    hides: (column) =>
      named(column).flatMap(decoratorsOf).some(isOff) || classes.some(({ node }) => removes(node, column)),
    conceals: (column) =>
      [...classes, ...named(column)].some(({ node }) => decoratorNamesOf(node).some((name) => CONCEALING.has(name))) ||
      named("toJSON").some(
        ({ node, frame }) => "value" in node && mayOmit({ node: node.value as Node, frame }, column),
      ),
  };
}

/** The name in `@Column({ name: "zoo_id" })` or `@Table({ tableName: "pets" })`. */
function storedNameIn(decorator: Decorator): string | undefined {
  const options = argumentsOf(decorator).map(evaluate);
  return options.flatMap((each) => STORED.flatMap((key) => textOf(propertyOf(each, key)) ?? []))[0];
}

function decoratorNamesOf(node: Node): string[] {
  const decorators = "decorators" in node ? (node.decorators as Of<"Decorator">[] | undefined) : undefined;
  return (decorators ?? []).map(
    ({ expression }) => nameOf(is(expression, "CallExpression") ? expression.callee : expression) ?? "",
  );
}

function decoratorsOf({ node, frame }: Expression): Decorator[] {
  const decorators = "decorators" in node ? (node.decorators as Of<"Decorator">[] | undefined) : undefined;
  return (decorators ?? []).flatMap(({ expression }) =>
    is(expression, "CallExpression") ? { node: expression, frame } : [],
  );
}

function relationIn(decorator: Decorator): Relation[] {
  const name = nameOf(decorator.node.callee) ?? "";
  const target = TO_ONE.has(name) || TO_MANY.has(name) ? evaluate(argumentsOf(decorator)[0]) : UNKNOWN;
  const type = target.kind === "function" ? resultOf(enter(target, [])) : target;
  return type.kind === "class" ? [{ table: tableOfClass(type), isList: TO_MANY.has(name) }] : [];
}

/** The class that a query is about: `Pet.find()`, `getRepository(Pet)`, `Repository<Pet>` or `manager.find(Pet)`. */
export function entityOf({ call, callee, args }: Query): ClassValue | undefined {
  // In `Pet.scope("tame").findAll()`, the class is the receiver of an earlier call.
  const calls = [call, ...callee.steps.flatMap((step) => ("call" in step ? step.call : []))];
  const receivers = calls.map((each) => {
    const method = unwrap(calleeOf(each).node);
    const owner = is(method, "MemberExpression") ? unwrap(method.object) : undefined;
    const node = is(owner, "MemberExpression") && keyOf(owner) === "constructor" ? owner.object : owner;
    const receiver = node ? valueOf(node, each.frame) : UNKNOWN;
    return classOfRow(receiver) ?? receiver;
  });
  return [...receivers, ...callee.steps.toReversed().flatMap(classesIn), evaluate(args[0])].find(
    (value) => value.kind === "class",
  );
}

/** The class of a value that is a row which can write itself back, as opposed to a repository. */
export function classOfRow(value: Value): ClassValue | undefined {
  if (value.kind !== "instance") return undefined;
  const { base } = lineageOf(value.of);
  return base.kind === "external" && ACTIVE_RECORDS.has(namesOf(base).at(-1) ?? "") ? value.of : undefined;
}

function classesIn(step: Step): Value[] {
  if ("name" in step) return [];
  if ("call" in step) return argumentsOf(step.call).slice(0, 1).map(evaluate);
  const { node, frame } = step.typed;
  const type = is(node, "TSTypeAnnotation") ? node.typeAnnotation : node;
  const given = is(type, ...CLASSES)
    ? type.superTypeArguments
    : is(type, "TSTypeReference")
      ? type.typeArguments
      : undefined;
  // A type such as `Model<PetDocument>` may say less than the `@InjectModel(Pet.name)` beside it.
  const injected = [node.parent, node.parent?.parent]
    .flatMap((holder) =>
      holder && is(node, "TSTypeAnnotation") && !is(holder, "ClassBody") ? decoratorsOf({ node: holder, frame }) : [],
    )
    .flatMap((decorator) => decorator.node.arguments.slice(0, 1))
    .map((each) => valueOf(is(each, "MemberExpression") ? each.object : each, frame));
  return [typeNamedBy(given?.params[0], frame), ...injected];
}
