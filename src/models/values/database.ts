import { packageNameOf } from "../../source/project/packages.js";
import { type Call, is, keyOf, nameOf, type Of, unwrap } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { valueOf } from "./evaluate.js";
import { type Expression, type External, namesOf, trailOf } from "./value.js";

export type Invocation = Expression<Call | Of<"TaggedTemplateExpression">>;

export const DATABASE_PACKAGES = words(`
  @prisma/client typeorm @nestjs/typeorm knex sequelize sequelize-typescript @sequelize/core mongoose mongodb objection
  drizzle-orm kysely pg pg-promise postgres mysql mysql2 mariadb mssql oracledb sqlite sqlite3 better-sqlite3 slonik
  @mikro-orm/core @libsql/client @neondatabase/serverless @vercel/postgres @planetscale/database @supabase/supabase-js`);

const READS = words(`
  find findOne findAll findMany findFirst findUnique findUniqueOrThrow findFirstOrThrow findById findByPk findBy findOneBy
  findOneOrFail findOneByOrFail findAndCount findAndCountAll count countDocuments distinct exists aggregate groupBy
  select selectDistinct selectFrom createQueryBuilder`);

export const WRITES = words(`
  create createMany bulkCreate insert insertOne insertMany insertInto save upsert update updateOne updateMany updateTable
  replaceOne delete deleteOne deleteMany deleteFrom destroy remove softDelete truncate bulkWrite increment decrement
  findOrCreate findByIdAndUpdate findByIdAndDelete findByIdAndRemove findOneAndUpdate findOneAndDelete findOneAndRemove`);

const RAW = words(`
  query execute exec raw prepare run all get any one many none oneOrNone unsafe transaction from rpc
  $queryRaw $queryRawUnsafe $executeRaw $executeRawUnsafe $transaction`);

/** Packages whose client is itself called to start a query, as in `db("users")` and sql`…`. */
const CALLABLE = words("knex postgres @neondatabase/serverless @vercel/postgres");

const CLIENT = /knex|sql|db$|database|^tr?x$|^pg$|conn(?:ection)?$|client$/i;

const SQL =
  /^\s*(?:select\b[^]+\bfrom|insert\s+(?:or \w+ )?into|update\s+\S+\s+set|delete\s+from|(?:create|drop|alter)\s+table)\b/i;

/** The operation, such as `findMany`, if this call starts a database query. Calls chained onto it do not count again. */
export function queryOf(call: Invocation): string | undefined {
  const target = is(call.node, "TaggedTemplateExpression") ? call.node.tag : call.node.callee;
  const key = is(target, "MemberExpression") ? keyOf(target) : undefined;
  // Following a value may read other files, and most calls can be told by their name.
  if (key !== undefined && !READS.has(key) && !WRITES.has(key) && !RAW.has(key) && !CLIENT.test(key)) return undefined;
  const callee = valueOf(target, call.frame);
  if (is(call.node, "NewExpression") || callee.kind === "function") return undefined;
  if (callee.kind === "external" && DATABASE_PACKAGES.has(packageNameOf(callee.origin))) return operationOf(callee);
  const name = nameOf(target) ?? "";
  return (RAW.has(name) || name === "sql") && SQL.test(sqlOf(call) ?? "") ? name : undefined;
}

/** The text of a call's first argument or template, with `?` for what is not known. */
export function sqlOf({ node, frame }: Invocation): string | undefined {
  const first = is(node, "TaggedTemplateExpression") ? node.quasi : node.arguments[0];
  const value = first && valueOf(first, frame);
  if (value?.kind === "constant") return typeof value.value === "string" ? value.value : undefined;
  const template = first && unwrap(first);
  return is(template, "TemplateLiteral") ? template.quasis.map(({ value: { raw } }) => raw).join("?") : undefined;
}

/** Whether an external value has been through a query, and so is its builder or its rows. */
export function isQueried(value: External): boolean {
  return (
    DATABASE_PACKAGES.has(packageNameOf(value.origin)) &&
    value.steps.some((step) => "call" in step && queryOf(step.call) !== undefined)
  );
}

function operationOf(callee: External): string | undefined {
  const trail = trailOf(callee);
  const last = callee.steps.at(-1);
  const name = last && "name" in last ? last.name : undefined;
  // A loaded document can still write itself back.
  if (isQueried(callee)) return name === "save" ? name : undefined;
  if (name === undefined || name === "sql") {
    return CALLABLE.has(packageNameOf(callee.origin)) && (/^\w*\(\)$/.test(trail) || trail === "sql")
      ? "query"
      : undefined;
  }
  // Schemas, enums and helpers come from the same packages, but a client or model has always been made or typed.
  const isSchema =
    namesOf(callee).some((each) => /^(?:Schema|Types|DataTypes|\w*Table|\w*Enum)$/.test(each) && each !== name) &&
    !trail.includes("model(");
  const isClosing = name === "destroy" && /^\w*\(\)\.destroy$/.test(trail) && !trail.startsWith("Model");
  return /\(\)|^models\./.test(trail) &&
    !isSchema &&
    !isClosing &&
    (READS.has(name) || WRITES.has(name) || RAW.has(name))
    ? name
    : undefined;
}
