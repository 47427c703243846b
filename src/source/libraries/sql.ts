import type { Row } from "./row.js";

const DRIVERS = "pg mysql mysql2 mariadb mssql oracledb pg-promise @planetscale/database";

/** The calls whose first argument is SQL, whole or in part. A tagged template binds its values, and is none of them. */
export const SQL: Row[] = [
  { packages: DRIVERS, path: "**.{query,execute}{,.bind()}", role: "runs SQL" },
  { packages: "mssql", path: "**.batch", role: "runs SQL" },
  { packages: "pg-promise", path: "**.{any,one,many,none,oneOrNone,manyOrNone,result}", role: "runs SQL" },
  { packages: "postgres @neondatabase/serverless @vercel/postgres", path: "**.{query,unsafe}", role: "runs SQL" },
  // A prepared statement's `get` and `run` take values.
  { packages: "better-sqlite3 @libsql/client", path: "**.{prepare,exec,execute}", role: "runs SQL" },
  {
    packages: "sqlite3 sqlite",
    path: "{,verbose().}{Database,DatabaseSync,open}().{prepare,exec,run,all,get,each}",
    role: "runs SQL",
  },
  { packages: "@prisma/client", path: "{**.$queryRawUnsafe,**.$executeRawUnsafe,Prisma.raw}", role: "runs SQL" },
  { packages: "knex objection", path: "**.{raw,*Raw}", role: "runs SQL" },
  { packages: "drizzle-orm kysely", path: "{sql,CompiledQuery}.raw", role: "runs SQL" },
  { packages: "drizzle-orm", path: "**.execute", role: "runs SQL" },
  { packages: "sequelize sequelize-typescript @sequelize/core", path: "**.{query,literal}", role: "runs SQL" },
  {
    packages: "typeorm @nestjs/typeorm",
    path: "**.{query,where,andWhere,orWhere,having,andHaving,orHaving,orderBy,addOrderBy,groupBy,addGroupBy}",
    role: "runs SQL",
  },
  { packages: "@mikro-orm/*", path: "**.{execute,raw}", role: "runs SQL" },
  {
    packages: `${DRIVERS} sequelize typeorm`,
    path: "**.{escape,escapeId,escapeLiteral,escapeIdentifier,quoteIdentifier,format}",
    role: "escapes for SQL",
  },
  { packages: "sqlstring pg-format pg-escape tsqlstring", role: "escapes for SQL" },
];
