import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, PRISMA } from "../support/servers.js";

const check = checking("require-pagination");

it("finds lists with no limit, or with the client's", () =>
  check(
    express(`${PRISMA} const all = () => db.pet.findMany({ where: { alive: true } });
      app.get("/a", async (req, res) => res.json({ pets: await all() })); ✗
      app.get("/b", async (req, res) => res.json(await db.pet.findMany({ take: Number(req.query.size) }))); ✗
      app.get("/c", async (req, res) => res.json(await db.pet.findMany({ take: Math.min(req.query.size, 50) })));
      app.get("/d", async (req, res) => res.json(await db.pet.findMany(options)));
      app.get("/e", async (req, res) => res.json({ count: (await all()).length }));
      app.get("/g", async (req, res) => { res.set("Content-Disposition", "attachment"); res.json(await all()); });
      app.get("/f/:id", async (req, res) => res.json(await all()));`),
  ));

it("reads chains and SQL", () =>
  check(
    express(`import mongoose from "mongoose"; import pg from "pg"; const Pet = mongoose.model("Pet"), pool = new pg.Pool();
      app.get("/a", async (req, res) => res.json(await Pet.find().sort("name"))); ✗
      app.get("/b", async (req, res) => res.json(await Pet.find().limit(9)));
      app.get("/f", async (req, res) => res.json((await Pet.find()).find(isOldest).born));
      app.get("/c", async (req, res) => res.json((await pool.query("select * from pets")).rows)); ✗
      app.get("/e", async (req, res) => res.json({ age: (await pool.query("select age from pets where name = $1")).rows[0]?.age }));
      app.get("/d", async (req, res) => res.json((await pool.query("select * from pets limit 9")).rows));`),
  ));

it("reports in the handler, where a wrapper sends what that returns", () =>
  check(
    express(`${PRISMA}
      const inBatch = async (run) => await run();
      const wrap = (handler) => async (req, res) => res.json((await inBatch(() => handler({ req, res }))).data);
      app.get("/pets", wrap(async () => ({ data: await db.pet.findMany() }))); ✗`),
  ));

it("leaves a sum alone, and a list beside one that comes in pages", () =>
  check(
    express(`${PRISMA}
      app.get("/a", async (req, res) => res.json((await db.pet.findMany()).reduce(addUp, 0)));
      app.get("/b", async (req, res) => res.json({ pets: await pageOf(req.query.page), kinds: await db.kind.findMany() }));
      app.get("/c", async (req, res) => res.json({ pets: await sorted(req.query.by), kinds: await db.kind.findMany() })); ✗`),
  ));
