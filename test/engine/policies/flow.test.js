import { describe, expect, it } from "vitest";
import { expectMarked, projectWith } from "../../support/marked.js";
import { express, fastify, hono, koa, nest, PRISMA } from "../../support/servers.js";

const SQL = ["flow: { from: request, to: sql }"];
const SHELL = ["flow: { from: request, to: shell }"];
const POOL = 'import pg from "pg"; const pool = new pg.Pool();';
const EXEC = 'import { exec, execFile, spawn } from "node:child_process";';
const needing = (...names) => ({
  "package.json": JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) }),
});
const handler = (body, before = "") =>
  express(`${POOL} ${EXEC} ${before}\napp.get("/a", async (req, res) => { ${body}\n});`);

describe("a value is carried", () => {
  it.each([
    "const { name } = req.query; exec(`lp ${name}`); ✗",
    "const { query: { name = 'x' } } = req; exec('lp ' + name.trim().toLowerCase()); ✗",
    "let line = 'lp'; if (req.query.a) line += ' ' + req.query.a; exec(line); ✗",
    "let name = req.query.name; if (!name) name = 'menu'; exec(name); ✗",
    "const job = { copies: 1 }; job.name = req.headers.name; exec('lp ' + job.name); ✗",
    "const job = { ...req.body, copies: 1 }; exec('lp ' + job.name); ✗",
    "for (const name of req.body.names) exec('lp ' + name); ✗",
    "req.body.names.forEach((name) => exec('lp ' + name)); ✗",
    "exec(req.body.names.map((name) => `'${name}'`).join(' ')); ✗",
    "exec('lp ' + JSON.stringify({ a: req.cookies.a })); ✗",
    "exec('lp ' + (req.query.name ?? 'menu')); ✗",
    "exec('lp ' + new URL(req.url, 'http://a').searchParams.get('name')); ✗",
    "const [name] = await Promise.all([req.query.name, 'b']); exec(name); ✗",
    "if (typeof req.query.name !== 'string' || !req.query.name) return; exec(req.query.name); ✗",
    "spawn('lp', [req.query.name], { shell: true }); ✗",
    "execFile('/bin/sh', ['-c', 'lp ' + req.query.name]); ✗",
  ])("%s", (body) => expectMarked(SHELL, handler(body)));
});

describe("nothing is carried", () => {
  it.each([
    "exec('lp -n ' + parseInt(req.query.copies, 10) + req.query.name.length + +req.query.a);",
    "exec('lp ' + (req.query.duplex === 'yes' ? '-d' : ''));",
    "exec('lp ' + FLAGS[req.query.flag] + new Map([['a', '-a']]).get(req.query.flag));",
    "exec('lp ' + req.user.name);",
    "const job = { name: req.query.name, tray: 'top' }; exec('lp ' + job.tray);",
    "const job = { ...req.body, tray: 'top' }; exec('lp ' + job.tray);",
    "let name = req.query.name; if (name) name = 'a'; else name = 'b'; exec(name);",
    "let line = 'lp'; exec(line); line += req.query.name;",
    "exec(req.body.names.map(() => '?').join() + req.body.ids.map(Number).join());",
    "const { name } = req.query; if (!['a', 'b'].includes(name)) return; exec(name);",
    "const name = req.query.name; exec(Object.keys(FLAGS).includes(name) ? name : 'a');",
    "if (!(req.query.flag in FLAGS)) throw new Error(); exec(req.query.flag);",
    "switch (req.query.flag) { case 'a': case 'b': exec(req.query.flag); }",
    "const { rows } = await pool.query('select a from b where c = $1', [req.query.c]); exec(rows[0].a);",
    "execFile('lp', [req.query.name]); exec('lp', { cwd: req.query.folder }); /a/.exec(req.query.name);",
  ])("%s", (body) => expectMarked(SHELL, handler(body, "const FLAGS = { a: '-a' };")));

  it.each([
    ["import { quote } from 'shell-quote';", "exec(quote(['lp', req.query.name]));"],
    ["import { createHash } from 'node:crypto';", "exec(createHash('md5').update(req.query.a).digest('hex'));"],
    ["import { z } from 'zod';", "exec(z.object({ a: z.enum(['x']), b: z.string() }).parse(req.query).a);"],
    [
      "const pick = (name) => { if (!new Set(['a']).has(name)) throw new Error(); return name; };",
      "exec(pick(req.query.a));",
    ],
  ])("%s", (before, body) => expectMarked(SHELL, handler(body, before)));
});

describe("a check that cannot be read leaves the sink unjudged", () => {
  it.each([
    ["", "if (!/^\\w+$/.test(req.query.name)) return; exec(req.query.name); ⁇"],
    ["", "exec(req.query.name.replace(/[^a-z]/g, '')); ⁇"],
    [
      "function assertName(name) { if (name.match(/;/)) throw new Error(); }",
      "assertName(req.query.a); exec(req.query.a); ⁇",
    ],
    ["import { z } from 'zod';", "exec(z.object({ a: z.string().regex(/^a$/) }).parse(req.query).a); ⁇"],
    ["import { lookUp } from 'printers';", "exec(await lookUp(req.query.name)); ⁇"],
  ])("%s %s", (before, body) => expectMarked(SHELL, handler(body, before)));

  it("but a schema that asks only for a string is no check", () =>
    expectMarked(
      SHELL,
      handler("exec(z.object({ a: z.string().min(1) }).safeParse(req.query).data.a); ✗", "import { z } from 'zod';"),
    ));
});

describe("sources", () => {
  it.each([
    ["Fastify", fastify(`${EXEC} app.post("/a", async (request) => exec(request.body.name)); ✗`)],
    [
      "Koa",
      koa(`${EXEC} app.get("/a", (ctx) => exec(ctx.get("name"))); ✗\napp.get("/b", (ctx) => exec(ctx.state.user));`),
    ],
    [
      "Hono",
      hono(
        `${EXEC} app.post("/a", async (c) => exec((await c.req.json()).name)); ✗\napp.get("/b", (c) => exec(c.get("user")));`,
      ),
    ],
    [
      "NestJS",
      nest(
        '@Get() a(@Query("name") name: string) { exec(name); } ✗\n@Get("b") b(@Query("n") n: number) { exec("lp " + n); }',
        "",
        EXEC,
      ),
    ],
    [
      "Next.js",
      {
        ...needing("next"),
        "app/a/route.js": `${EXEC} export const GET = (request) => exec(request.nextUrl.searchParams.get("a")); ✗`,
      },
    ],
  ])("of %s", (_, files) => expectMarked(SHELL, files));

  it("may be a setting, a query or a function of the project's", async () => {
    const files = (code) => ({
      "a.js": `${PRISMA} export const card = () => vault.open(); const mask = (text) => text.slice(-4);\n${code}`,
    });
    await expectMarked(
      ["flow: { from: process.env.KEY, to: log }"],
      files("const { KEY } = process.env;\nconsole.log(`a ${KEY}`); ✗\nconsole.log(process.env.PORT);"),
    );
    await expectMarked(
      ["flow: { from: database, to: http }"],
      files("fetch('/a', { body: await db.user.findMany() }); ✗\nfetch(url);"),
    );
    await expectMarked(
      ["flow: { from: card, to: log, unless: mask }"],
      files("console.log([card()].map(mask));\nconsole.log({ a: [card()] }); ✗"),
    );
  });

  it("may end in the response", () =>
    expectMarked(
      ["flow: { from: card, to: response }"],
      express(
        'const card = () => vault.open();\napp.get("/a", (req, res) => res.json({ card: card() })); ✗\napp.get("/b", (req, res) => res.json({ has: Boolean(card()) }));',
      ),
    ));
});

describe("SQL", () => {
  it.each([
    [
      "pg",
      POOL,
      "pool.query({ text: 'select ' + req.query.a }); ✗\npool.query({ text: 'select $1', values: [req.query.a] });\npool.query('select ' + pg.escapeLiteral(req.query.a));",
    ],
    [
      "knex",
      'import knex from "knex"; const db = knex({});',
      "db('a').whereRaw(`b = ${req.query.b}`); ✗\ndb('a').where('b', req.query.b);\ndb.raw('select ?', [req.query.b]);",
    ],
    ["drizzle-orm", 'import { sql } from "drizzle-orm";', "sql.raw(req.query.by); ✗\nsql`select ${req.query.a}`;"],
    [
      "typeorm",
      'import { DataSource } from "typeorm"; const q = new DataSource({}).createQueryBuilder();',
      "q.where('a = ' + req.query.a); ✗\nq.where({ text: req.query.a }).andWhere('a = :a', { a: req.query.a });",
    ],
    [
      "better-sqlite3",
      'import Database from "better-sqlite3"; const db = new Database();',
      "db.prepare('select ' + req.query.a); ✗\ndb.prepare('select ?').get(req.query.a);",
    ],
    [
      "a client that is not read",
      "",
      "req.app.db.cache.query(req.query.a);\nclient().query('select a from b where c = ' + req.query.c); ✗",
    ],
  ])("by %s", (name, before, body) =>
    expectMarked(SQL, {
      ...needing("express", name),
      ...express(`${before}\napp.get("/a", (req, res) => { ${body}\n});`),
    }),
  );
});

describe("across files", () => {
  const files = {
    ...needing("express", "pg"),
    "shell.js":
      'import { promisify } from "node:util"; import { exec } from "node:child_process"; export const run = promisify(exec);',
    "store.js": `${POOL}
export class Store {
  search({ text, limit }) { return pool.query(\`select a from b where c like '\${text}'\`); } ✗
  page({ text, limit }) { return pool.query("select a from b where c = $1 limit " + limit, [text]); }
  send(statement) { return pool.query(typeof statement === "string" ? { text: statement } : statement); }
}`,
    "services.js": 'import { Store } from "./store.js"; export const store = new Store();',
    ...express(`import { store } from "./services.js"; import { run } from "./shell.js";
app.get("/a", (req, res) => {
  const options = { text: req.query.text, limit: 10 };
  store.search(options); store.page(options); store.send({ text: "select $1", values: [req.query.a] });
  run("lp " + req.query.name);
});`),
  };

  it("only the field that holds the request's text counts", () => expectMarked(SQL, files));

  it("shows its way, in the report and as a SARIF code flow", () => {
    const workspace = projectWith(SQL, files);
    const [{ message, steps }] = workspace.check().report.findings;
    expect(message).toBe("`req.query.text`, from app.js:3, gets into `pool.query`.");
    expect(steps.map(({ file, line }) => `${file}:${line}`)).toEqual([
      "app.js:3",
      "app.js:4",
      "store.js:3",
      "store.js:3",
    ]);
    const { codeFlows } = JSON.parse(workspace.constitution(["check", "-f", "sarif"]).stdout).runs[0].results[0];
    expect(codeFlows[0].threadFlows[0].locations.map(({ location }) => location.message.text)).toEqual(
      steps.map((step) => step.message),
    );
  });

  it("knows a shell that another file hands out", () => {
    expect(projectWith(SHELL, files).check().places).toEqual(["app.js:5 SEC-001"]);
  });

  it("blocks the commit that brings a source to a sink in another file", () => {
    const workspace = projectWith(SQL, {
      ...files,
      "app.js": files["app.js"].replace("store.search(options);", ""),
    }).commit();
    expect(workspace.check().places).toEqual([]);
    workspace.write({ "app.js": files["app.js"] }).git("add", "-A");
    expect(workspace.check(["--staged"]).places).toEqual(["store.js:3 SEC-001"]);
  });
});
