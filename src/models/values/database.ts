import { type Database, DATABASES, type Effect } from "../../source/libraries/databases.js";
import { packageNameOf } from "../../source/project/packages.js";
import { type Call, is, keyOf, nameOf, type Of } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { statementIn } from "../../source/text/sql.js";
import { evaluate, valueOf } from "./evaluate.js";
import { propertyOf } from "./members.js";
import { originsOf } from "./origins.js";
import { type Expression, type External, namesOf, trailOf, type Value } from "./value.js";

export type Invocation = Expression<Call | Of<"TaggedTemplateExpression">>;

/** A row of the table of databases, with its methods by name. */
export type Library = Database & { effects: ReadonlyMap<string, Effect> };

const EFFECTS: readonly Effect[] = ["read", "create", "update", "upsert", "delete", "raw"];

const methodsThat = (rows: readonly Database[], ...effects: Effect[]): string[] =>
  rows.flatMap((row) => effects.flatMap((effect) => row[effect]?.split(/\s+/) ?? []));

const LIBRARIES = new Map(
  DATABASES.flatMap((row) => {
    const effects = new Map(EFFECTS.flatMap((effect) => methodsThat([row], effect).map((name) => [name, effect])));
    return row.packages.split(" ").map((name): [string, Library] => [name, { ...row, effects }]);
  }),
);

export const DATABASE_PACKAGES: ReadonlySet<string> = new Set(LIBRARIES.keys());
export const WRITES: ReadonlySet<string> = new Set(methodsThat(DATABASES, "create", "update", "upsert", "delete"));
export const RAW: ReadonlySet<string> = new Set(methodsThat(DATABASES, "raw"));
export const METHODS: ReadonlySet<string> = new Set(methodsThat(DATABASES, ...EFFECTS));

const CLIENT = /knex|sql|db$|database|^tr?x$|^pg$|conn(?:ection)?$|client$/i;
const DESCRIBING = words("Schema Types DataTypes");

/** The database library that a value comes from. */
export function libraryOf(value: Value): Library | undefined {
  return value.kind === "external" ? LIBRARIES.get(packageNameOf(value.origin)) : undefined;
}

export function calleeOf({ node, frame }: Invocation): Expression {
  return { node: is(node, "TaggedTemplateExpression") ? node.tag : node.callee, frame };
}

/** Following a value may read other files, and most calls can be told by their name. */
export function mayQuery(call: Invocation): boolean {
  const target = calleeOf(call).node;
  const key = is(target, "MemberExpression") ? keyOf(target) : undefined;
  return key === undefined || METHODS.has(key) || CLIENT.test(key);
}

/** The operation, such as `findMany`, if this call starts a database query. Calls chained onto it do not count again. */
export function queryOf(call: Invocation): string | undefined {
  if (!mayQuery(call)) return undefined;
  const target = calleeOf(call).node;
  const callee = valueOf(target, call.frame);
  if (is(call.node, "NewExpression") || callee.kind === "function") return undefined;
  const library = libraryOf(callee);
  if (library && callee.kind === "external") return operationOf(outsideTransaction(callee), library);
  const name = nameOf(target) ?? "";
  return (RAW.has(name) || name === "sql") && statementIn(sqlOf(call) ?? "") ? name : undefined;
}

/** The text of a call's first argument or template, or of its `{ text }`, with `?` for what is not known. */
export function sqlOf({ node, frame }: Invocation): string | undefined {
  const first = is(node, "TaggedTemplateExpression") ? node.quasi : node.arguments[0];
  if (!first) return undefined;
  const given = valueOf(first, frame);
  const text = propertyOf(given, "text") ?? propertyOf(given, "sql") ?? { node: first, frame };
  const value = evaluate(text);
  if (value.kind === "constant") return typeof value.value === "string" ? value.value : undefined;
  const [origin, other] = originsOf(text).map((each) => each.node);
  const template = is(origin, "TaggedTemplateExpression") ? origin.quasi : origin;
  return is(template, "TemplateLiteral") && !other
    ? template.quasis.map(({ value: { raw } }) => raw).join("?")
    : undefined;
}

/** Whether an external value has been through a query, and so is its builder or its rows. */
export function isQueried(value: External): boolean {
  return (
    libraryOf(value) !== undefined && value.steps.some((step) => "call" in step && queryOf(step.call) !== undefined)
  );
}

/** In `trx = await db.transaction()`, `trx` is a client like `db`. Kysely's `db.transaction().execute` only runs one. */
function outsideTransaction(callee: External): External {
  const { steps } = callee;
  const at = steps.findIndex((step) => "name" in step && step.name === "transaction");
  const opening = at < 0 ? undefined : steps[at + 1];
  const isBare =
    opening && "call" in opening && is(opening.call.node, "CallExpression") && !opening.call.node.arguments[0];
  return isBare && !namesOf(callee).includes("execute") ? { ...callee, steps: steps.toSpliced(at, 2) } : callee;
}

function operationOf(callee: External, { effects, isCallable }: Library): string | undefined {
  const trail = trailOf(callee);
  const last = callee.steps.at(-1);
  const name = last && "name" in last ? last.name : undefined;
  // A loaded document can still write itself back.
  if (isQueried(callee)) return name === "save" ? name : undefined;
  if (name === undefined || name === "sql")
    return isCallable && (/^\w*\(\)$/.test(trail) || trail === "sql") ? "query" : undefined;
  // Schemas and helpers come from the same packages, but a client or model has always been made or typed.
  const names = namesOf(callee);
  const isMade = trail.includes("()") || names[0] === "models";
  const isSchema = names.some((each) => DESCRIBING.has(each)) && !names.includes("model");
  return isMade && !isSchema && effects.has(name) ? name : undefined;
}
