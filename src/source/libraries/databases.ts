import type { Row } from "./row.js";

/** What a query does to the stored rows. An `upsert` may find that there is nothing to add, and `raw` runs what it is given. */
export type Effect = "read" | "create" | "update" | "upsert" | "delete" | "raw";

/** A library that queries a database. Its methods stand between spaces, under what they do. */
export interface Database extends Row, Partial<Record<Effect, string>> {
  /** The reads that give any number of rows. */
  lists?: string;
  /** What can be chained onto a query so that it gives fewer. */
  limits?: string;
  /** Its client is itself called to start a query, as in `db("users")` and sql`…`. */
  isCallable?: true;
  /** Prose that names it may mean the database, which a project can reach through any other library. */
  isDriver?: true;
  /** Its client presents a credential, and the server refuses a missing one. */
  signsIn?: true;
}

const MONGO = {
  lists: "find",
  limits: "limit count countDocuments cursor paginate",
  read: "find findOne count countDocuments estimatedDocumentCount distinct aggregate",
  create: "insert insertOne insertMany",
  update: "save update updateOne updateMany replaceOne bulkWrite findOneAndUpdate findOneAndReplace",
  delete: "remove deleteOne deleteMany findOneAndDelete",
};

const KNEX = {
  lists: "select",
  limits: "limit first count countDistinct groupBy paginate page range",
  read: "select distinct count",
  create: "insert batchInsert",
  update: "update increment decrement",
  upsert: "upsert",
  delete: "del delete truncate",
  raw: "raw from table query transaction",
};

const DRIVER = { limits: "one oneOrNone", raw: "query execute transaction", isDriver: true } as const;
const SQLITE = { limits: "get", raw: "prepare exec run all get each execute transaction", isDriver: true } as const;

const LIBRARIES: Omit<Database, "role">[] = [
  {
    name: "Prisma",
    word: "prisma",
    packages: "@prisma/client",
    lists: "findMany",
    read: "findMany findFirst findFirstOrThrow findUnique findUniqueOrThrow count aggregate groupBy",
    create: "create createMany createManyAndReturn",
    update: "update updateMany updateManyAndReturn",
    upsert: "upsert",
    delete: "delete deleteMany",
    raw: "$queryRaw $queryRawUnsafe $executeRaw $executeRawUnsafe $transaction",
  },
  {
    name: "TypeORM",
    word: "typeorm",
    packages: "typeorm @nestjs/typeorm",
    lists: "find findBy",
    read: `find findBy findByIds findOne findOneBy findOneOrFail findOneByOrFail findAndCount findAndCountBy count countBy exists
      existsBy createQueryBuilder`,
    create: "insert",
    update: "save update increment decrement restore",
    upsert: "upsert",
    delete: "delete remove softDelete softRemove",
    raw: "query transaction",
  },
  {
    name: "MikroORM",
    packages: "@mikro-orm/core",
    lists: "find findAll",
    read: "find findAll findOne findOneOrFail findAndCount count createQueryBuilder",
    create: "create insert insertMany persistAndFlush",
    update: "nativeUpdate",
    upsert: "upsert upsertMany",
    delete: "remove removeAndFlush nativeDelete",
    raw: "execute transactional",
  },
  {
    name: "Mongoose",
    word: "mongoose",
    packages: "mongoose",
    ...MONGO,
    read: `${MONGO.read} findById exists`,
    create: `${MONGO.create} create`,
    update: `${MONGO.update} findByIdAndUpdate`,
    delete: `${MONGO.delete} findOneAndRemove findByIdAndDelete findByIdAndRemove`,
    raw: "transaction",
  },
  {
    name: "Sequelize",
    word: "sequelize",
    packages: "sequelize sequelize-typescript @sequelize/core",
    lists: "findAll",
    read: "find findAll findOne findById findByPk findAndCountAll count aggregate max min sum",
    create: "create bulkCreate",
    update: "save update increment decrement restore",
    upsert: "upsert findOrCreate",
    delete: "destroy truncate",
    raw: "query transaction",
  },
  {
    name: "Drizzle",
    word: "drizzle",
    packages: "drizzle-orm",
    lists: "select findMany",
    limits: "limit groupBy get",
    read: "select selectDistinct selectDistinctOn findMany findFirst",
    create: "insert",
    update: "update",
    delete: "delete",
    raw: "execute run all get transaction",
  },
  { name: "Knex", word: "knex", packages: "knex", ...KNEX, isCallable: true },
  { packages: "objection", ...KNEX, update: `${KNEX.update} patch patchAndFetchById`, delete: "delete deleteById" },
  {
    name: "Kysely",
    word: "kysely",
    packages: "kysely",
    lists: "selectFrom",
    limits: "limit top fetch groupBy executeTakeFirst executeTakeFirstOrThrow",
    read: "selectFrom",
    create: "insertInto",
    update: "updateTable",
    delete: "deleteFrom",
    raw: "execute executeQuery transaction",
  },
  { name: "pg", word: "pg", packages: "pg", ...DRIVER, signsIn: true },
  { name: "mysql", word: "mysql", packages: "mysql", ...DRIVER },
  { name: "mysql2", word: "mysql2", packages: "mysql2", ...DRIVER, signsIn: true },
  { packages: "mariadb mssql oracledb @planetscale/database", ...DRIVER },
  { packages: "pg-promise slonik", ...DRIVER, raw: "query any one many none oneOrNone transaction" },
  {
    packages: "postgres @neondatabase/serverless @vercel/postgres",
    ...DRIVER,
    raw: "query unsafe transaction",
    isCallable: true,
  },
  { name: "better-sqlite3", packages: "better-sqlite3", ...SQLITE },
  { name: "sqlite3", packages: "sqlite3", ...SQLITE },
  { word: "sqlite", packages: "sqlite @libsql/client", ...SQLITE },
  { name: "mongodb", word: "mongodb", packages: "mongodb", ...MONGO, isDriver: true, signsIn: true },
  { name: "Neo4j", packages: "neo4j-driver", raw: "run executeQuery", isDriver: true },
  {
    name: "Supabase",
    packages: "@supabase/supabase-js @supabase/ssr",
    read: "select",
    create: "insert",
    update: "update",
    upsert: "upsert",
    delete: "delete remove",
    raw: "from rpc",
    signsIn: true,
  },
];

export const DATABASES: Database[] = LIBRARIES.map((library) => ({ ...library, role: "queries" }));
