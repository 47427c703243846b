import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, nest, PRISMA } from "../support/servers.js";

const check = checking("no-unsafe-get");

it("finds bodies and plain writes", () =>
  check(
    express(`${PRISMA} const signedIn = (req, res, next) => { req.body.userId = 1; next(); }, both = (req) => use(req.body);
      app.get("/a", (req) => use(req.body.id)); ✗
      app.get("/b", () => db.pet.deleteMany()); ✗
      app.get("/c", () => link.query("UPDATE pets SET a = 1")); ✗
      app.get("/d", signedIn, (req) => use(req.body.userId));
      app.get("/e", () => db.pet.update({ data: { views: { increment: 1 } } }));
      app.get("/g", () => db.pet.update({ data: { photo, photoCachedAt: new Date() } }));
      app.get("/f", () => { if (!cart) db.cart.create({}); cache.delete(1); });
      app.get("/confirm/:token", () => db.user.update({}));
      app.all("/g", both);`),
  ));

it("leaves code alone that another method runs too", () =>
  check(
    express(`const form = (req, res) => res.render("form", req.body);
      app.get("/form", form); app.post("/form", (req, res) => form(req, res));`),
  ));

it("spares a field of the body that the query may give too", () =>
  check(
    express(`app.get("/a", (req, res) => res.json(find(req.body.paid ?? req.query.paid)));
      app.get("/b", (req, res) => res.json(find(req.body.paid, req.query.page))); ✗`),
  ));

it("spares a body that a helper takes from the query when there is none", () =>
  check(
    express(`const paramsOf = (req) => (req.method === "GET" ? req.query : req.body), bodyOf = (req) => req.body;
      app.get("/a", (req, res) => res.json(find(paramsOf(req))));
      app.get("/b", (req, res) => res.json(find(req.body, req.query))); ✗`),
  ));

it("follows a write through services, and reports the handler's call", () =>
  check({
    "pets.js": `${PRISMA}
      const erase = (id) => db.pet.delete({ where: { id } });
      export async function retire(id) { if (!id) throw new Error("no id"); await erase(id); }
      export async function rename(id) { const pet = await db.pet.findFirst(); if (!pet) return; await db.pet.update({}); }
      export const move = (id) => db.$transaction(async (tx) => { await tx.pet.update({ where: { id } }); });
      export const again = (id) => again(id);`,
    ...express(`import { retire, rename, move, again } from "./pets.js";
      app.get("/a", async (req, res) => res.json(await retire(req.params.id))); ✗
      app.get("/b", async (req, res) => res.json(await rename(1))); ✗
      app.get("/c", async (req, res) => res.json(await move(1))); ✗
      app.get("/d", async (req, res) => { if (req.query.force) await retire(1); });
      app.get("/e", async (req, res) => { if (late()) return res.sendStatus(409); await retire(1); }); ✗
      app.get("/f", async (req, res) => res.json(again(1)));`),
  }));

it("follows a write through an injected class", () =>
  check({
    "store.ts": `import { Repository } from "typeorm";
      export class Store { constructor(private rows: Repository<Pet>) {}
        drop(id) { return this.rows.createQueryBuilder().delete().where({ id }).execute(); }
        draft() { return this.rows.create({}); } }`,
    ...nest(
      `constructor(private store: Store) {}
      @Get("a") a() { return this.store.drop(1); } ✗
      @Get("b") b() { return this.store.draft(); }`,
      "",
      'import { Store } from "./store";',
    ),
  }));

it("spares defaults that are made once, caches, counters and logs", () =>
  check(
    express(`${PRISMA}
      async function cartOf(id) { const cart = await db.cart.findFirst(); if (cart) return cart; return db.cart.create({}); }
      const basketOf = async () => (await db.basket.findFirst()) ?? db.basket.create({});
      const note = (what) => db.auditEntry.create({ data: { what } });
      const change = (data) => db.pet.update({ where: { id: 1 }, data });
      app.get("/a", async (req, res) => res.json([await cartOf(1), await basketOf(), note("a")]));
      app.get("/b", () => change({ lastSeenAt: new Date() }));
      app.get("/c", () => change({ name: "Rex" })); ✗
      app.get("/d", () => memo.wrap("key", () => change({ name: "Rex" })));
      app.get("/e", async (req, res) => { const cart = await load(); if (cart) return res.json(cart); await db.cart.create({}); });
      app.get("/f", () => link.query("INSERT INTO carts (id) VALUES (1) ON CONFLICT DO NOTHING"));
      app.get("/g", (req) => db.pet.delete({ where: { ownerId: req.session.id } })); ✗`),
  ));

it("reads writes on builders and in SQL that is handed on", () =>
  check(
    express(`import knex from "knex"; const db = knex({}), run = (statement) => pool.query(statement);
      app.get("/a", () => db("pets").where({ id: 1 }).del()); ✗
      app.get("/b", () => db("pets").where({ id: 1 }).first());
      app.get("/c", () => db("page_views").insert({}));
      app.get("/d", () => run({ text: \`WITH old AS (SELECT id FROM \${t}) DELETE FROM pets USING old\` })); ✗
      app.get("/f", () => ({ query: (text) => queue(text) }).query("DELETE FROM pets")); ✗
      app.get("/e", () => run("SELECT id FROM pets FOR UPDATE"));`),
  ));
