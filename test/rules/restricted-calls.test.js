import { expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";

const check = checking("restricted-calls", "scope: src/");

it("knows a named API under any local name, and not its namesakes", () =>
  check(
    {
      "src/a.ts": `import { readFileSync as read } from "node:fs";
        read("a"); ✗
        window.eval(a); ✗
        const { A } = process.env; ✗
        legacy.send(); ✗
        redis.eval(a);
        (process) => process.env;`,
    },
    { deny: ["fs.readFileSync", "eval", "process.env", "legacy.*"] },
  ));

it("knows database calls by where the client comes from", () =>
  check(
    {
      "db.ts": `import { PrismaClient } from "@prisma/client"; import knex from "knex";
        export const prisma = globalThis.prisma ?? new PrismaClient(); export const db = knex({});
        export class Prisma extends PrismaClient {}
        export const users = { all: () => prisma.user.findMany() };`,
      "model.js": "const m = require('mongoose'); module.exports = m.model('A', new m.Schema({}));",
      "src/a.ts": `import { prisma, db, Prisma, users } from "../db"; import { Repository, Entity } from "typeorm"; import A from "../model";
        const rows = await prisma.user.findMany(); ✗
        rows.find(Boolean); (await users.all()).find(Boolean); prisma.$disconnect(); new Map().delete(1);
        db("users").where({}).select(); ✗
        new A({}).save(); ✗
        link.query("SELECT 1 FROM a"); ✗
        @Entity() class S {
          constructor(private p: Prisma, private r: Repository<S>) {}
          a() { this.p.user.count(); this.r.findOneBy({}); } ✗ ✗
        }`,
    },
    { deny: "database" },
  ));

it("knows HTTP calls likewise", () =>
  check(
    {
      "client.ts": "import axios from 'axios'; export default axios.create({});",
      "src/a.ts": `import api from "../client"; import axios from "axios"; import Wreck from "@hapi/wreck";
        Wreck.get("/a"); ✗
        api.get("/a").then((r) => r.headers.get("b")); ✗
        fetch("/a"); new XMLHttpRequest(); axios({}); ✗ ✗ ✗
        axios.isAxiosError(e); api.interceptors.request.use(f); cache.get("/a"); ({ fetch }) => fetch();`,
    },
    { deny: "http" },
  ));

it("follows the project's own code through renames, and leaves its export alone", () =>
  check(
    {
      "src/vault.ts": "export function purge() {}\nexport default { purge };",
      "index.ts": 'export { purge as tidy } from "./src/vault";',
      "src/a.ts": 'import { tidy } from "../index";\ntidy(); ✗\nlater(tidy); ✗\nexport const run = (tidy) => tidy();',
    },
    { deny: "src/vault.ts#purge" },
  ));

it("knows a default export by the name that it is declared with", () =>
  check(
    { "vault.ts": "export default function purge() {}", "src/a.ts": 'import tidy from "../vault";\ntidy(); ✗' },
    { deny: "purge" },
  ));

it("takes the constants of a call, and a choice of names", () =>
  check(
    { "src/a.ts": 'grant("root", 1); ✗\ngrant("guest");\ngrant(who);\nrevoke(); ✗' },
    { deny: 'grant("root") | revoke' },
  ));

it("knows logs and shells", () =>
  check(
    {
      "src/a.ts": `import pino from "pino"; import { exec as run, execFile } from "node:child_process";
        const log = console.log;
        pino().info("a"); ✗
        log("a"); ✗
        run("ls"); ✗
        execFile("ls"); /a/.exec("a"); Math.log(2);`,
    },
    { deny: ["log", "shell"] },
  ));

it("finds a client on any side of a choice", () =>
  check(
    {
      "clients.ts": `import ky from "ky"; import pg from "pg";
        export const web = dry ? { post() {} } : ky;
        export class Store { constructor() { this.link = dry ? { query() {} } : new pg.Pool(); } }`,
      "src/a.ts": 'import { web, Store } from "../clients";\nweb.post("/a"); ✗\nnew Store().link.query(text); ✗',
    },
    { deny: ["http", "database"] },
  ));

it.each([
  ["grant(who)", "hold only constants"],
  ["src/vault.ts", "does not name code"],
  ["a |", "nothing on one side"],
  ["src/vaults.ts#purge", "is not in the project"],
])("says what is wrong with %s", (name, told) => {
  const keys = ["use: restricted-calls", `options: { deny: ${JSON.stringify(name)} }`];
  const { problems } = projectWith(keys, { "src/a.ts": "" }).check().report;
  expect(problems[0].message).toContain(told);
});
