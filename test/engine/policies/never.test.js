import { expect, it } from "vitest";
import { expectMarked, projectWith } from "../../support/marked.js";
import { express, nest, PRISMA } from "../../support/servers.js";

const NEVER = ["routes: /public/**", "never: db.js#root"];
const DB = { "db.js": `${PRISMA} export { db }; export const root = new PrismaClient();` };
const serving = (body, before = "") => ({
  ...DB,
  ...express(`import { db, root } from "./db.js"; ${before}\napp.get("/public/a", async (req, res) => { ${body}\n});`),
});

it.each([
  ["const { entry } = root;", "await entry.count(); ✗"],
  ["const count = (client) => client.entry.count();", "await count(root); ✗"],
  ["const retry = (work) => work();", "retry(() => db.a.count()); retry(() => root.a.count()); ✗"],
  ["class Report { constructor() { root.a.count(); } }", "new Report(); ✗"],
  ["const client = process.env.ROOT ? root : db;", "await client.a.count(); ✗"],
  ["const all = (id) => root.a.count();", "[1].map(all); ✗"],
  ["const a = () => b(), b = () => a() || db.a.count();", "a();"],
  ["const unused = () => root.a.count();", "await db.a.count();"],
  ["const jobs = { a: () => root.a.count() };", "jobs[req.query.job](); ⁇"],
  ['import { report } from "./gone.js";', "report(); ⁇"],
])("%s %s", (before, body) => expectMarked(NEVER, serving(body, before)));

it("shows the chain of calls", () => {
  const files = {
    ...serving("audit();", 'import { audit } from "./audit.js";'),
    "audit.js": 'import { root } from "./db.js";\nconst all = () => root.a.count();\nexport const audit = () => all();',
  };
  const [{ message, steps }] = projectWith(NEVER, files).check().report.findings;
  expect(message).toBe("`GET /public/a` reaches `db.js#root`, by `audit` → `all` → `root.a.count` at audit.js:2.");
  expect(steps.map(({ file, line }) => `${file}:${line}`)).toEqual(["app.js:2", "audit.js:3", "audit.js:2"]);
});

it("holds for a route's own decorators", () =>
  expectMarked(
    ['routes: ["**", "!/pets/hook"]', "never: Public"],
    nest(
      '@Public() @Post("hook") hook() {}\n@Public() @Get() list() {} ✗\n@Post() add() {}',
      "",
      "const Public = () => mark();",
    ),
  ));

it("holds for a loop's body, and not for what it runs over", () =>
  expectMarked(["selector: ForOfStatement", "never: database"], {
    "a.js": `${PRISMA}\nfor (const pet of await db.pet.findMany()) console.log(pet);\nfor (const id of ids) await db.pet.delete({ where: { id } }); ✗`,
  }));

it("holds for the callback of a matched call", () =>
  expectMarked(["code: $DB.$transaction($$$)", "never: http"], {
    "a.js": `${PRISMA} const pay = () => fetch("/pay");\nawait db.$transaction((tx) => tx.a.count());\nawait db.$transaction(async () => { await pay(); }); ✗`,
  }));

it.each([
  ["const jobs = { count: () => root.a.count() };", "[1].map(jobs.count); ✗"],
  ["const count = () => root.a.count();", "count.call(null); ✗"],
  ["const count = () => root.a.count();", "setTimeout(count.bind(null, 1)); ✗"],
  ['import { run } from "queue";', "run({ work: () => root.a.count() }); ✗"],
  ["const make = () => () => root.a.count(); const count = make();", "count(); ✗"],
  ["const a = () => db.a.count(), b = () => root.a.count();", "(req.query.a ? a : b)(); ✗"],
  ["const count = (client = root) => client.a.count();", "count(db);"],
  ["const steps = [() => root.a.count()];", "for (const step of steps) step(); ⁇"],
  [
    "class Base { constructor() { root.a.count(); } } class Report extends Base { constructor() { super(); } }",
    "new Report(); ✗",
  ],
  ["", "const { root } = await import('./db.js'); await root.a.count(); ✗"],
  ["", "const root = req.body; root.a.count();"],
])("%s %s", (before, body) => expectMarked(NEVER, serving(body, before)));

it("holds for a handler inside a wrapper", () =>
  expectMarked(NEVER, {
    ...DB,
    ...express(`import { root } from "./db.js"; import wrap from "express-async-handler";
const own = (fn) => (req, res, next) => fn(req, res).catch(next);
app.get("/public/a", wrap(async (req, res) => res.json(await root.a.count()))); ✗
app.get("/public/b", own(async (req, res) => res.json(await root.a.count()))); ✗`),
  }));
