import { describe, it } from "vitest";
import { expectMarked } from "../../support/marked.js";
import { express } from "../../support/servers.js";

const FLOW = ["flow: { from: request, to: sql | shell }"];
const START = `import pg from "pg"; import { exec, spawn } from "node:child_process"; const pool = new pg.Pool(); const COLUMNS = ["a", "b"];`;
const needing = (...names) => ({
  "package.json": JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) }),
});
const handler = (body, before = "") => ({
  ...needing("express", "pg"),
  ...express(`${START} ${before}\napp.post("/a", async (req, res) => { ${body}\n});`),
});

describe("in a handler", () => {
  it.each([
    "let name; ({ name } = req.query); exec(name); ✗",
    "let a, b; [a, b] = [req.query.a, 'b']; exec(b);\nexec(a); ✗",
    "await new Promise((done) => exec('lp ' + req.query.a, done)); ✗",
    "const parts = []; if (req.query.a) parts.push(`a = '${req.query.a}'`); pool.query('select 1 where ' + parts.join(' and ')); ✗",
    "const parts = [], values = []; values.push(req.query.a); parts.push(`a = $${values.length}`); pool.query(parts.join(), values);",
    "const values = []; pool.query(`a = $${values.push(req.query.a)}`, values);",
    "pool.query(`in (${req.body.ids.map((_, index) => `$${index + 1}`).join()})`);",
    "pool.query(`in (${Array(req.body.ids.length).fill('?').join()})`);",
    "pool.query(`in (${Array.from(req.body.ids, () => '?').join()})`);",
    "pool.query(`in (${Array.from(req.body.ids).join()})`); ✗",
    "let text = ''; req.body.ids.forEach((id, index) => { text += `$${index}`; }); pool.query(text);",
    "let text = ''; for (const [index, id] of req.body.ids.entries()) text += `$${index}`; pool.query(text);",
    "pool.query('set ' + Object.keys(req.body).map((key, index) => `${key} = $${index}`).join()); ✗",
    "for (const [key] of Object.entries(req.body)) pool.query('set ' + key); ✗",
    "for (const key in req.body) pool.query('set ' + key); ✗",
    "const row = { a: req.body.a }; pool.query(`insert (${Object.keys(row).join()})`, Object.values(row));",
    "const row = {}; row.a = req.body.a; for (const [key, value] of Object.entries(row)) pool.query('set ' + key, [value]);",
    "const row = { a: req.body.a }; for (const key in row) pool.query('set ' + key);",
    "const row = { a: req.body.a }; pool.query(Object.entries(row).map(([key, value]) => key + value).join()); ✗",
    "const row = { a: req.body.a }; pool.query(Object.entries(row).filter(([, value]) => value).map(([key]) => key).join());",
    "const row = { [req.body.a]: 1 }; pool.query(Object.keys(row).join()); ✗",
    "const row = {}; for (const key of COLUMNS) row[key] = req.body[key]; pool.query(Object.keys(row).join());",
    "pool.query(Object.keys(req.body).filter((key) => COLUMNS.includes(key)).map((key) => `${key} = ?`).join());",
    "pool.query(Object.entries(req.body).filter(([key]) => COLUMNS.includes(key)).map(([key]) => key).join());",
    "pool.query(Object.entries(req.body).filter(([key]) => COLUMNS.includes(key)).map(([, value]) => value).join()); ✗",
    "pool.query(req.body.ids.filter(Boolean).join()); ✗",
    "pool.query(req.body.ids.filter(Number.isInteger).join());",
    "pool.query(req.body.ids.filter((id) => /^\\d+$/.test(id)).join()); ⁇",
    "const { keys } = req.body; if (!keys.every((key) => COLUMNS.includes(key))) return; pool.query(keys.join()); ⁇",
    "const keys = Object.keys(req.body); for (const key of keys) if (!COLUMNS.includes(key)) return; pool.query(keys.join()); ⁇",
    "for (const key of Object.keys(req.body)) { if (!COLUMNS.includes(key)) continue; pool.query('set ' + key); }",
    "pool.query(COLUMNS.filter((key) => key in req.body).join() + COLUMNS.find((key) => key === req.query.by));",
    "let { by } = req.query; if (!COLUMNS.includes(by)) by = 'a'; pool.query('order by ' + by);",
    "let { by } = req.query; if (by !== 'asc' && by !== 'desc') { by = 'asc'; } pool.query('order by a ' + by);",
    "const { by } = req.query; if (COLUMNS.indexOf(by) === -1) return; pool.query('order by ' + by); ⁇",
    "const { by } = req.query; if (by && !COLUMNS.includes(by)) return; pool.query('order by ' + (by || 'a'));",
    "const { by } = req.query; if (!['ASC'].includes(by.toUpperCase())) return; pool.query('order by a ' + by);",
    "const { id } = req.query; if (!Number.isInteger(Number(id))) return; pool.query('id = ' + id);",
    "const { id } = req.query; if (isNaN(id)) return; pool.query('id = ' + id);",
    "const { ids } = req.body; if (!Array.isArray(ids)) return; pool.query('in ' + ids.join()); ✗",
    "req.query.id = Number(req.query.id); pool.query('id = ' + req.query.id);",
    "const filter = { ...req.query }; filter.limit = Number(filter.limit); pool.query('limit ' + filter.limit);",
    "pool.query(req.body.ids.reduce((text, id) => text + id, '')); ✗",
    "pool.query(req.body.ids.reduce((text) => text + '?', ''));",
    "pool.query('select ' + '?,'.repeat(req.query.count));",
    "const list = [{ text: 'a = ?', value: req.query.a }]; pool.query(list.map((each) => each.text).join());",
    "const list = [{ text: 'a = ?', value: req.query.a }]; pool.query(list.filter((each) => each.value).map((each) => each.text).join());",
    "const list = [].concat([{ text: 'a = ?', value: req.query.a }]); for (const { text } of list) pool.query(text);",
    "const { a, ...rest } = { a: req.query.a, b: 1 }; exec('lp ' + rest.b);",
    "pool.query('select :a'.replace(':a', req.query.a)); ✗",
    "exec('lp ' + req.file.path + req.file.filename);",
    "exec('lp ' + req.file.originalname); ✗",
    "exec('lp ' + req.query.size); ✗",
    "exec('lp ' + Buffer.from(req.query.a).toString('hex'));",
    "exec('lp ' + encodeURIComponent(req.query.a)); ⁇",
    "switch (req.query.a) { case 'a': var flag = '-a'; break; default: flag = req.query.a; } exec(flag); ✗",
    "const client = await pool.connect(); client.query('a' + req.query.a); ✗",
    "pool.connect((error, client) => client.query('select a from b where ' + req.query.a)); ✗",
    "pool.query('select $1', [req.query.a], (error, result) => exec(result.rows[0].a));",
    "spawn('sh', ['-c', 'lp \"$1\"', '-', req.query.a]);",
  ])("%s", (body) => expectMarked(FLOW, handler(body)));

  it.each([
    [
      "const build = (a) => ({ text: 'select $1', values: [a] });",
      "const { text, values } = build(req.query.a); pool.query(text, values); pool.query(build(req.query.a));",
    ],
    ["const build = (a) => ['select $1', [a]];", "pool.query(...build(req.query.a));"],
    ["const query = (...args) => pool.query(...args);", "query('select $1', [req.query.a]);"],
    ["const query = (...args) => pool.query(...args); ✗", "query('select ' + req.query.a);"],
    ["const query = pool.query.bind(pool);", "query('select ' + req.query.a); ✗"],
    [
      "const add = (parts, a) => { parts.push('a = ' + a); };",
      "const parts = []; add(parts, req.query.a); pool.query(parts.join()); ✗",
    ],
    [
      "class Builder { parts = []; where(part) { this.parts.push(part); return this; } text() { return this.parts.join(); } }",
      "const b = new Builder(); b.where('a = ' + req.query.a); pool.query(b.text()); ⁇",
    ],
    [
      "class Job { constructor(name) { this.name = name; } run() { exec(this.name); } } ✗",
      "new Job(req.query.a).run();",
    ],
    [
      "class Job { constructor(name) { this.name = name; this.tray = 'a'; } }",
      "const job = new Job(req.query.a); exec(job.tray);\nexec(job.name); ✗",
    ],
    ["class Job { constructor(name) { exec(name); } } ✗", "new Job(req.query.a);"],
    ["const wrap = (fn) => (...args) => fn(...args); const run = wrap((name) => exec(name)); ✗", "run(req.query.a);"],
    ["function run(name) { exec(name); } ✗", "req.body.names.forEach(run);"],
    ["function run(name) { exec(name); } const print = run; ✗", "print(req.query.a);"],
    ["const jobs = { a(name) { exec(name); } }; ✗", "const { a: print } = jobs; print(req.query.a);"],
    ["const later = (name) => new Promise((resolve) => resolve(name));", "exec(await later(req.query.a)); ✗"],
    [
      "const list = (by) => pool.query('order by ' + by); const safe = (by) => { if (COLUMNS.includes(by)) list(by); };",
      "safe(req.query.by);",
    ],
    [
      "const list = (options) => pool.query('order by ' + options.by);",
      "if (!COLUMNS.includes(req.query.by)) return; list(req.query);",
    ],
    [
      "const check = (by) => { if (!COLUMNS.includes(by)) throw new Error(); };",
      "check(req.query.by); pool.query('order by ' + req.query.by); ⁇",
    ],
    [
      "const check = (body) => { if (!COLUMNS.includes(body.by)) throw new Error(); };",
      "check(req.body); pool.query('order by ' + req.body.by); ⁇",
    ],
    [
      "app.use((req, res, next) => { req.tenant = req.get('x-tenant'); next(); });",
      "pool.query('set schema ' + req.tenant); ✗",
    ],
    [
      "app.use((req, res, next) => { res.locals.by = req.query.by; next(); });",
      "pool.query('order by ' + res.locals.by); ✗",
    ],
    [
      "app.use((req, res, next) => { req.query.n = Number(req.query.n); next(); });",
      "pool.query('limit ' + req.query.n); ⁇",
    ],
    [
      "app.use((req, res, next) => { if (!COLUMNS.includes(req.query.by)) return res.sendStatus(400); next(); });",
      "pool.query('order by ' + req.query.by); ⁇",
    ],
    ["app.use((req, res, next) => { req.body = JSON.parse(req.body); next(); });", "exec(req.body.a); ✗"],
    ["import jwt from 'jsonwebtoken';", "pool.query('id = ' + jwt.verify(req.get('token'), key).id);"],
    ["import { body } from 'express-validator'; app.use(body('a').isInt());", "pool.query('id = ' + req.body.a); ⁇"],
    ["import { z } from 'zod'; const Id = z.coerce.number();", "pool.query('id = ' + Id.parse(req.body.a));"],
    [
      "import { z } from 'zod'; const Body = z.object({ a: z.string() });",
      "pool.query(Object.keys(Body.parse(req.body)).join());",
    ],
    ["import _ from 'lodash';", "pool.query(Object.keys(_.pick(req.body, COLUMNS)).join()); ⁇"],
    ["import slugify from 'slugify';", "exec(slugify(req.body.a)); ⁇"],
    ["import path from 'node:path';", "exec('lp ' + path.join('/a', req.body.a)); ✗"],
    ["import SQL from 'sql-template-strings';", "pool.query(SQL`select ${req.body.a}`);"],
    ["import format from 'pg-format';", "pool.query(format('select %I, %L', req.body.a, req.body.b));"],
    ["import format from 'pg-format';", "pool.query(format('select ' + req.body.a)); ✗"],
    ["const quote = (text) => `'${text.split(\"'\").join(\"''\")}'`;", "pool.query('a = ' + quote(req.body.a)); ⁇"],
  ])("%s %s", (before, body) => expectMarked(FLOW, handler(body, before)));
});

describe("across files", () => {
  const EXEC = 'const { exec } = require("child_process");';
  const app = (code) => `const app = require("express")(); ${code}`;
  it.each([
    [
      "module.exports = function (name) { exec(name); }; ✗",
      'const print = require("./lib"); app.get("/a", (req) => print(req.query.a));',
    ],
    ["module.exports = function (name) { exec(name); }; ✗", 'app.get("/a", (req) => require("./lib")(req.query.a));'],
    [
      "function run(name) { exec(name); } module.exports = run; ✗",
      'const print = require("./lib"); app.get("/a", (req) => print(req.query.a));',
    ],
    [
      "function run(name) { exec(name); } module.exports = { print: run }; ✗",
      'const lib = require("./lib"); app.get("/a", (req) => lib.print(req.query.a));',
    ],
    [
      "exports.run = (name) => exec(name); ✗",
      'const print = require("./lib").run; app.get("/a", (req) => print(req.query.a));',
    ],
    [
      "module.exports = (shell) => ({ run: (name) => exec(name) }); ✗",
      'const lib = require("./lib")(); app.get("/a", (req) => lib.run(req.query.a));',
    ],
    ["module.exports = (flag) => (req, res) => exec(flag + req.query.a); ✗", 'app.get("/a", require("./lib")("-a"));'],
    [
      "module.exports = (flag) => (name) => exec(flag + name); ✗",
      'const print = require("./lib")("-a"); app.get("/a", (req) => print(req.query.a));',
    ],
    [
      "module.exports = class { run(name) { exec(name); } }; ✗",
      'const Lib = require("./lib"); class Api { constructor(lib) { this.lib = lib; } get = (req) => this.lib.run(req.query.a); } app.get("/a", new Api(new Lib()).get);',
    ],
    [
      "exports.run = (req) => exec(req.body.a); ✗",
      'const lib = require("./lib"); app.get("/a", (req) => lib.run(req));',
    ],
    [
      "function Lib() {} Lib.prototype.run = function (name) { exec(name); }; module.exports = Lib; ⁇",
      'const Lib = require("./lib"); app.get("/a", (req) => new Lib().run(req.query.a));',
    ],
  ])("%s %s", (lib, code) =>
    expectMarked(FLOW, { ...needing("express"), "lib.js": `${EXEC} ${lib}`, "app.js": app(code) }),
  );
});

describe("a project's own source", () => {
  const files = (body) => ({
    "a.js": `export const card = () => vault.open(); const mask = (text) => text.slice(-4); const isSafe = (text) => !text;\nexport async function pay() { ${body}\n}`,
  });
  it.each([
    "const { number } = await card(); console.log(number); ✗",
    "const found = card(); console.log(new Error(`bad ${found}`)); ✗",
    "card().then((found) => console.log(found)); ✗",
    "const found = card(); console.log(found ? 'yes' : 'no', typeof found, !found);",
    "const found = card(); console.log({ found: mask(found) });",
    "const found = card(); mask(found); console.log(found); ✗",
    "const found = card(); if (isSafe(found)) console.log(found);",
    "const found = card(); if (!isSafe(found)) console.log(found); ✗",
    "const order = { found: card(), id: 1 }; const { found, ...rest } = order; console.log(rest); ⁇",
    "const order = { found: card(), id: 1 }; console.log(Object.keys(order));",
  ])("%s", (body) => expectMarked(["flow: { from: card, to: log, unless: mask | isSafe }"], files(body)));
});
