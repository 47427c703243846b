import { describe, it } from "vitest";
import { expectMarked } from "../../support/marked.js";
import { express, fastify, nest } from "../../support/servers.js";

const FLOW = ["flow: { from: request, to: sql | shell }"];
const START = `import pg from "pg"; import { exec, spawn } from "node:child_process"; const pool = new pg.Pool(); const COLUMNS = ["a", "b"];`;
const needing = (...names) => ({
  "package.json": JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) }),
});

describe("a framework's own checks", () => {
  const route = (field, mark) =>
    fastify(
      `${START} app.get("/a", { schema: { querystring: { type: "object", properties: { a: ${field} } } } }, (request) => exec("lp " + request.query.a)); ${mark}`,
    );
  it.each([
    ["{ type: 'string' }", "✗"],
    ["{ type: 'integer' }", ""],
    ["{ type: 'string', enum: ['a'] }", ""],
    ["{ type: 'string', pattern: '^a$' }", "⁇"],
  ])("Fastify's %s", (field, mark) => expectMarked(FLOW, route(field, mark)));

  const DTO = `${START} import { Param, ParseUUIDPipe } from "@nestjs/common"; import { IsIn, IsInt, IsString } from "class-validator";
    class Job { @IsString() name: string; @IsInt() copies: number; @IsIn(["a"]) tray: string; }`;
  it.each([
    "@Post() a(@Body() job: Job) { exec(job.name); } ✗",
    "@Post() a(@Body() job: Job) { exec('lp ' + job.copies + job.tray); }",
    "@Get(':id') a(@Param('id') id: string) { exec(id); } ✗",
    "@Get(':id') a(@Param('id', ParseUUIDPipe) id: string) { exec(id); }",
    "@Get(':id') a(@Param('id', ParseUUIDPipe) id: string, @Query('a') a: string) { exec(a); } ✗",
  ])("NestJS's %s", (member) => expectMarked(FLOW, nest(member, "app.useGlobalPipes(new ValidationPipe());", DTO)));
});

describe("a library", () => {
  it.each([
    [
      "mysql2",
      'import mysql from "mysql2/promise"; const db = await mysql.createConnection({});',
      "db.execute('a' + a); ✗\ndb.query({ sql: 'a' + a }); ✗\ndb.query(db.format('?', [a]));\ndb.query(db.format('a' + a, [])); ✗",
    ],
    [
      "mssql",
      'import sql from "mssql"; const db = await sql.connect({});',
      "db.request().input('a', a).query('select @a');\ndb.request().query('a' + a); ✗\ndb.request().batch('a' + a); ✗",
    ],
    [
      "pg-promise",
      'import pgp from "pg-promise"; const lib = pgp(); const db = lib("");',
      "db.any('a' + a); ✗\ndb.any(lib.as.format('$1', [a]));\ndb.none(lib.helpers.insert(req.body, ['a'], 'b'));\ndb.tx((t) => t.none('delete from a where ' + a)); ✗",
    ],
    [
      "knex",
      'import knex from "knex"; const db = knex({});',
      "db.transaction((trx) => trx('a').whereRaw('b = ' + a)); ✗\ndb('a').where((q) => q.whereRaw('b = ' + a)); ✗\ndb('a').where(function () { this.orWhereRaw('b = ' + a); }); ✗\ndb.raw('select ' + db.raw('?', [a]));\ndb.raw(db('a').where({ a }).toString());",
    ],
    [
      "typeorm",
      'import { DataSource, Brackets } from "typeorm"; const db = new DataSource({}); const q = db.createQueryBuilder();',
      "q.orderBy('a.' + a); ✗\nq.where({ a }).orderBy('a', 'ASC');\nq.andWhere(new Brackets((inner) => inner.where('a = ' + a))); ✗\ndb.transaction((manager) => manager.query('call ' + a)); ✗",
    ],
    [
      "@prisma/client",
      'import { PrismaClient, Prisma } from "@prisma/client"; const db = new PrismaClient();',
      "db.$queryRaw(Prisma.sql`a ${a}`);\ndb.$queryRaw`a ${Prisma.raw(a)}`; ✗\ndb.$queryRawUnsafe('$1', a);\ndb.$transaction((tx) => tx.$executeRawUnsafe('call ' + a)); ✗",
    ],
    [
      "sequelize",
      'import { Sequelize, literal } from "sequelize"; const db = new Sequelize();',
      "literal(a); ✗\ndb.query('a = ' + db.escape(a));\ndb.query({ query: '?', values: [a] });\ndb.query(':a', { replacements: { a } });",
    ],
    [
      "sqlite3",
      'import sqlite3 from "sqlite3"; const db = new (sqlite3.verbose().Database)("");',
      "db.all('a' + a); ✗\ndb.prepare('?').run(a);",
    ],
    [
      "node:sqlite",
      'import { DatabaseSync } from "node:sqlite"; const db = new DatabaseSync("");',
      "db.prepare('a' + a); ✗",
    ],
    [
      "drizzle-orm",
      'import { sql } from "drizzle-orm"; import { drizzle } from "drizzle-orm/node-postgres"; const db = drizzle();',
      "db.execute(sql`select a from ${a}`);\ndb.execute('select a from ' + a); ✗",
    ],
    [
      "execa",
      'import { execa, execaCommand, $ } from "execa";',
      "execa('lp', [a]);\nexecaCommand('lp ' + a, { shell: true }); ✗\n$`lp ${a}`;",
    ],
  ])("%s", (name, before, body) =>
    expectMarked(FLOW, {
      ...needing("express", name),
      ...express(`${before}\napp.get("/a", (req, res) => { const { a } = req.query; ${body}\n});`),
    }),
  );
});
