import { describe, expect, it } from "vitest";
import { columnNamesIn, isChosen, modelNamesIn, nameOfQuery } from "../../../src/models/database/choice.ts";
import { filteredColumnsOf, isFilteredBy } from "../../../src/models/database/filters.ts";
import { callsFrom } from "../../../src/models/values/call-graph.ts";
import { Frame } from "../../../src/models/values/frame.ts";
import { MemoryStore } from "../../../src/source/project/memory-store.ts";
import { Project } from "../../../src/source/project/project.ts";
import { sourceAt } from "../../../src/source/project/source.ts";

const FILES = {
  "schema.prisma": `model Booking {
    id String @id
    code String @unique
    slug String
    seat Int
    portId String
    fleetId String @map("fleet_ref")
    fleet Fleet @relation(fields: [fleetId], references: [id])
    port Port @relation(fields: [portId], references: [id])
    @@map("booking_rows")
  }
  model Fleet {
    id String @id
  }
  model Port {
    id String @id
  }`,
  "db.ts": `import { PrismaClient } from "@prisma/client"; import { drizzle } from "drizzle-orm/d1"; import { Pool } from "pg";
    import { sqliteTable, text } from "drizzle-orm/sqlite-core"; import { model, Schema } from "mongoose"; import connect from "knex";
    import { Column, DataSource, Entity, ManyToOne } from "typeorm"; import { Model } from "sequelize"; import { Kysely } from "kysely";
    import { createClient } from "@supabase/supabase-js";
    export const prisma = new PrismaClient(), db = drizzle(), knex = connect(), kysely = new Kysely(), store = createClient();
    export const pool = new Pool(), source = new DataSource();
    export const trips = sqliteTable("trip_rows", { id: text(), fleetId: text("owner") }), crews = sqliteTable("crews", { fleetId: text() });
    export const Meal = model("Meal", new Schema({ fleetId: String, seat: Number }));
    @Entity("cabins") export class Cabin { @Column() seat: number; @ManyToOne(() => Fleet) fleet: Fleet; }
    export const cabins = source.getRepository(Cabin);
    export class Ticket extends Model {} Ticket.init({ fleetId: STRING });`,
};
const IMPORTS = `import { Cabin, cabins, crews, db, knex, kysely, Meal, pool, prisma, source, store, Ticket, trips } from "./db";
  import { and, eq, inArray, isNull, ne, or, sql } from "drizzle-orm"; import { Brackets, In, IsNull, Not, Repository } from "typeorm"; import { Op } from "sequelize";
  import { alias } from "drizzle-orm/sqlite-core"; import { model, Schema } from "mongoose";
  import assert from "node:assert"; import { lost } from "./missing";`;

const projectWith = (code = "") => {
  const main = `${IMPORTS} async function main(fleetId, id, seat, given) { ${code} }`;
  return new Project("/project", new MemoryStore({ ...FILES, "main.ts": main }));
};

/** The calls that start a query, in the file's top frame. */
function queriesIn(code) {
  const source = sourceAt(projectWith(code), "main.ts");
  const frame = Frame.of(source);
  return source.tree
    .all("CallExpression", "TaggedTemplateExpression")
    .map((node) => ({ node, frame }))
    .filter((call) => isChosen(call, {}) === "yes")
    .sort((a, b) => a.node.range[0] - b.node.range[0]);
}

const wordFor = (answer) => (typeof answer === "string" ? answer : "unknown");

/** Each line is an answer, and code whose last query gets it. */
function answers(table) {
  const rows = table
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => /^(\w+) +(.*)/.exec(line).slice(1));
  it.each(rows)("%s: %s", (expected, code) => {
    expect(wordFor(isFilteredBy(queriesIn(code).at(-1), "fleetId"))).toBe(expected);
  });
}

describe("Prisma", () => {
  answers(`
    yes     prisma.booking.findMany({ where: { fleetId } })
    yes     prisma.booking.create({ data: {} })
    no      prisma.booking.findMany()
    no      prisma.booking.findMany({ where: { id }, select: { fleetId: true } })
    yes     prisma.booking.findMany({ where: { AND: [{ fleetId }, { seat }] } })
    no      prisma.booking.findMany({ where: { OR: [{ fleetId }, { seat }] } })
    yes     prisma.booking.findMany({ where: { OR: [{ fleetId }, { seat, fleetId: { in: given } }] } })
    yes     prisma.booking.findMany({ where: { OR: given.map((id) => ({ id, fleetId })) } })
    no      prisma.booking.findMany({ where: { NOT: { fleetId } } })
    no      prisma.booking.findMany({ where: { fleetId: { not: fleetId } } })
    no      prisma.booking.findMany({ where: { fleetId: undefined } })
    no      prisma.booking.findMany({ where: { fleetId: seat ? fleetId : undefined } })
    yes     const own = seat ? fleetId : undefined; if (!own) return; prisma.booking.findMany({ where: { fleetId: own } })
    no      prisma.booking.findMany({ where: { ...(seat && { fleetId }) } })
    yes     prisma.booking.findMany({ where: seat ? { fleetId, seat } : { fleetId } })
    no      prisma.booking.findMany({ where: seat ? { fleetId } : {} })
    unknown prisma.booking.findMany({ where: given })
    no      function own() { if (seat) return { fleetId } } prisma.booking.findMany({ where: own() })
    unknown const where = { OR: [] }; where.OR.push({ seat }); prisma.booking.findMany({ where })
    unknown prisma.booking.findMany(given)
    unknown prisma.booking.findMany({ where: { id, ...lost() } })
    unknown prisma.booking.findMany({ where: { [given]: id } })
    yes     prisma.booking.findMany({ where: { ...given, fleetId } })
    no      const base = { where: { fleetId } }; prisma.booking.findMany({ ...base, where: { id } })
    yes     const own = (more) => ({ ...more, fleetId }); prisma.booking.findMany({ where: own({ id }) })
    yes     const where = {}; where.fleetId = fleetId; prisma.booking.findMany({ where })
    no      const where = {}; if (seat) where.fleetId = fleetId; prisma.booking.findMany({ where })
    no      const where = {}; prisma.booking.findMany({ where }); where.fleetId = fleetId
    no      const where = { fleetId }; if (seat) delete where.fleetId; prisma.booking.findMany({ where })
    yes     let where = {}; if (seat) where = { fleetId }; else where = { ...where, fleetId }; prisma.booking.findMany({ where })
    yes     const where = { AND: [] }; where.AND.push({ fleetId }); prisma.booking.findMany({ where })
    yes     const args = { where: {} }; args.where.fleetId = fleetId; prisma.booking.findMany(args)
    yes     const args = { where: {} }; args.where.fleetId = fleetId; prisma.booking.count({ where: args.where })
    unknown const where = {}; lost(where); prisma.booking.findMany({ where })
    yes     prisma.booking.findUnique({ where: { fleetId_slug: { fleetId, slug: id } } })
    yes     prisma.booking.findMany({ where: { fleet: { id: fleetId } } })
    yes     prisma.booking.findMany({ where: { fleet: { is: { id: fleetId } } } })
    no      prisma.booking.findMany({ where: { port: { id } } })
    unknown prisma.booking.findMany({ where: { port: { fleetId } } })
    no      prisma.booking.upsert({ where: { id }, create: { fleetId }, update: {} })
    no      prisma.$transaction((tx) => tx.booking.deleteMany())`);
});

describe("a key that an earlier query vouches for", () => {
  const FIND = "await prisma.booking.findFirst({ where: { id, fleetId } })";
  const MUST_FIND = FIND.replace("findFirst", "findFirstOrThrow");
  const DROP = "prisma.booking.delete({ where: { id } })";
  answers(`
    yes     const row = ${FIND}; if (!row) throw 1; ${DROP}
    yes     const row = ${FIND}; if (row === null) return; ${DROP}
    yes     if (${FIND}) ${DROP}
    no      ${FIND}; ${DROP}
    no      const row = ${FIND}; if (!row) console.log(row); ${DROP}
    no      const row = ${FIND}; if (row) return; ${DROP}
    no      const row = ${FIND}; if (!row && seat) return; ${DROP}
    no      const row = ${FIND.slice(6)}; if (!row) return; ${DROP}
    no      const row = ${FIND}; if (!row) return; prisma.booking.delete({ where: { id: given } })
    no      const row = await prisma.booking.findFirst({ where: { id } }); if (!row) return; ${DROP}
    no      const row = await prisma.port.findFirst({ where: { id, fleetId } }); if (!row) return; ${DROP}
    no      const rows = await prisma.booking.findMany({ where: { id, fleetId } }); if (!rows) return; ${DROP}
    yes     const count = await prisma.booking.count({ where: { id, fleetId } }); if (count === 0) return; ${DROP}
    no      await prisma.booking.findFirstOrThrow({ where: { seat, fleetId } }); prisma.booking.deleteMany({ where: { seat } })
    yes     ${MUST_FIND}; ${DROP}
    no      ${MUST_FIND.slice(6)}; ${DROP}
    no      if (seat) ${MUST_FIND}; ${DROP}
    no      try { ${MUST_FIND} } catch {} ${DROP}
    no      ${MUST_FIND}.catch(() => null); ${DROP}
    yes     try { ${MUST_FIND} } catch { return } ${DROP}
    yes     const row = ${MUST_FIND}; prisma.booking.delete({ where: { id: row.id } })
    yes     const row = ${FIND}; if (!row) return; prisma.booking.delete({ where: { id: row?.id } })
    no      const row = ${FIND}; prisma.booking.deleteMany({ where: { id: row?.id } })
    no      const row = ${MUST_FIND}; prisma.booking.deleteMany({ where: { seat: row.seat } })
    yes     const rows = await prisma.booking.findMany({ where: { fleetId } }); for (const { id } of rows) ${DROP}
    yes     const rows = await prisma.booking.findMany({ where: { fleetId } }); prisma.booking.deleteMany({ where: { id: { in: rows.map((row) => row.id) } } })
    yes     async function own(id) { const row = ${FIND}; if (!row) throw 1; } await own(id); ${DROP}
    no      async function own(id) { const row = ${FIND}; if (!row) return; } await own(id); ${DROP}
    no      async function own(id) { ${MUST_FIND} } own(id); ${DROP}
    yes     async function own({ id }) { return ${FIND} } if (!(await own({ id }))) return; ${DROP}
    yes     await prisma.booking.findFirstOrThrow({ where: { id: given.params.id, fleetId } }); { const { id } = given.params; ${DROP} }
    yes     ${MUST_FIND}; await prisma.$transaction(async (tx) => ${DROP.replace("prisma", "tx")})
    yes     prisma.$transaction(async (tx) => { const row = ${FIND.replace("prisma", "tx")}; if (!row) return; ${DROP.replace("prisma", "tx")} })
    no      const row = ${FIND}; if (!row) return; id = given; ${DROP}
    no      let row = ${FIND}; if (!row) row = await prisma.booking.findFirst({ where: { id } }); if (!row) return; ${DROP}
    no      ${DROP}; ${MUST_FIND}; prisma.booking.deleteMany({ where: { OR: [{ id }, { seat }] } })
    yes     const [row] = await Promise.all([${FIND.slice(6)}]); if (!row) return; ${DROP}
    yes     const [row] = await Promise.all([${FIND.slice(6)}]); prisma.booking.delete({ where: { id: row.id } })
    yes     const row = await knex("docks").where({ id, fleetId }).first(); if (!row) return; knex("docks").where({ id }).del()
    no      const rows = await knex("docks").where({ id, fleetId }); if (!rows) return; knex("docks").where({ id }).del()
    yes     const { rows } = await pool.query("SELECT 1 FROM docks WHERE id = $1 AND fleet_id = $2", [id, fleetId]); if (!rows.length) return; pool.query("DELETE FROM docks WHERE id = $1", [id])
    no      const row = ${FIND}; if (row?.seat === 1) return; ${DROP}
    no      const row = ${FIND}; if (row?.seat === 0) return; ${DROP}
    yes     let row = ${FIND}; if (!row) return; row = await prisma.booking.update({ where: { id: row.id } })
    unknown await lost(id); ${DROP}
    unknown const row = ${FIND}; assert(row); ${DROP}
    unknown const row = ${FIND}; if (!row) lost(); ${DROP}
    yes     const { error } = await store.from("docks").select().match({ id, fleetId }).single(); if (error) return; store.from("docks").delete().eq("id", id)
    no      const { error } = await store.from("docks").select().match({ id, fleetId }); if (error) return; store.from("docks").delete().eq("id", id)
    yes     const [row] = await db.select().from(trips).where(and(eq(trips.id, id), eq(trips.fleetId, fleetId))); if (!row) return; db.delete(trips).where(eq(trips.id, id))
    yes     await Meal.findOne({ _id: id, fleetId }).orFail(); Meal.findByIdAndDelete(id)
    yes     await Ticket.findOne({ where: { id, fleetId }, rejectOnEmpty: true }); Ticket.findByPk(id)`);
});

describe("Drizzle", () => {
  answers(`
    yes     db.select().from(trips).where(isNull(trips.fleetId))
    no      db.select().from(trips).where(isNull(trips.id))
    yes     db.select().from(trips).where(and(eq(trips.id, id), eq(trips.fleetId, fleetId)))
    no      db.select().from(trips).where(or(eq(trips.id, id), eq(trips.fleetId, fleetId)))
    no      db.update(trips).set({ fleetId }).where(ne(trips.fleetId, fleetId))
    yes     db.delete(trips).where(inArray(trips.fleetId, given))
    no      db.delete(trips).where(and(eq(trips.id, id), seat ? eq(trips.fleetId, fleetId) : undefined))
    yes     const all = [eq(trips.fleetId, fleetId)]; if (seat) all.push(eq(trips.id, id)); db.delete(trips).where(and(...all))
    no      const all = [eq(trips.fleetId, fleetId)]; if (seat) all.push(eq(trips.id, id)); db.delete(trips).where(or(...all))
    no      const all = []; if (seat) all.push(eq(trips.fleetId, fleetId)); db.delete(trips).where(and(...all))
    yes     const trip = alias(trips, "t"); db.select().from(trip).where(eq(trip.fleetId, fleetId))
    unknown db.delete(trips).where(and(...given))
    unknown db.select().from(trips).innerJoin(crews, given).where(eq(crews.fleetId, fleetId))
    yes     db.query.trips.findMany({ where: (trip, { eq }) => eq(trip.fleetId, fleetId) })
    no      db.query.trips.findMany({ where: (trip, { eq }) => eq(trip.id, id) })
    yes     db.select().from(trips).where(sql\`\${trips.fleetId} = \${fleetId}\`)
    yes     db.execute(sql\`select * from \${trips} where owner = \${fleetId}\`)
    yes     db.insert(trips).values({}).onConflictDoNothing()`);
});

describe("Mongoose", () => {
  answers(`
    yes     Meal.find({ fleetId })
    unknown Meal.find().inFleet(fleetId)
    no      Meal.find({ seat }).sort("seat").lean().exec()
    no      const schema = new Schema({ fleetId: String }); schema.statics.all = function () { return this.find() }; model("Snack", schema)
    yes     new Meal({}).save()
    no      Meal.findById(id)
    no      Meal.updateOne({ _id: id }, { fleetId })
    no      Meal.find({ $or: [{ fleetId }, { seat }] })
    no      Meal.find({ fleetId: { $ne: fleetId } })
    yes     Meal.distinct("seat", { fleetId: { $in: given } })
    yes     Meal.find().where("fleetId").equals(fleetId)
    no      Meal.find().where("fleetId").ne(fleetId)
    yes     const query = Meal.find(); query.where({ fleetId }); await query
    yes     Meal.aggregate([{ $match: { fleetId } }, { $group: {} }])
    no      Meal.aggregate([{ $group: { fleetId } }])
    yes     const meal = await Meal.findById(id); meal.save()
    yes     const meal = await Meal.findById(id); meal.deleteOne()`);
});

describe("TypeORM", () => {
  answers(`
    yes     cabins.findBy({ fleetId: IsNull() })
    no      cabins.findBy({ fleetId: Not(IsNull()) })
    yes     cabins.find({ where: { fleet: { id: fleetId } } })
    no      cabins.find({ where: [{ fleetId }, { seat }] })
    yes     cabins.findBy({ fleetId: In(given) })
    no      cabins.findBy({ fleetId: Not(fleetId) })
    unknown const drop = (where: Criteria) => cabins.delete(where)
    yes     cabins.createQueryBuilder("c").where("c.fleet = :fleetId").getMany()
    unknown cabins.createQueryBuilder("c").innerJoin("c.fleet", "f").where("f.id = :fleetId").getMany()
    no      class Desk { constructor(private rows: Repository<Cabin>) {} all() { return this.rows.find({ where: { seat } }) } }
    no      source.transaction((manager) => manager.find(Cabin))
    no      cabins.delete(id)
    yes     source.manager.delete(Cabin, { fleetId })
    yes     cabins.save(given)
    yes     cabins.createQueryBuilder("c").where("c.seat = :seat").andWhere("c.fleetId = :fleetId").getMany()
    no      cabins.createQueryBuilder("c").where("c.fleetId = :fleetId").where("c.seat = :seat").getMany()
    no      cabins.createQueryBuilder("c").where("c.fleetId = :fleetId").orWhere("c.seat = :seat").getMany()
    yes     cabins.createQueryBuilder("c").where({ fleetId }).andWhere(new Brackets((q) => q.where("a = 1").orWhere("b = 1"))).getMany()
    unknown return cabins.createQueryBuilder("c")`);
});

describe("Sequelize", () => {
  answers(`
    yes     Ticket.findAll({ where: { [Op.and]: [{ fleetId: { [Op.in]: given } }, { seat }] } })
    no      Ticket.findAll({ where: { [Op.or]: { fleetId, seat } } })
    no      Ticket.findAll({ where: { fleetId: { [Op.ne]: fleetId } } })
    no      Ticket.findByPk(id)
    no      Ticket.update({ fleetId }, { where: { id } })
    yes     Ticket.update({ seat }, { where: { fleetId } })
    unknown Ticket.scope("own").findAll()
    yes     const ticket = await Ticket.findByPk(id); ticket.destroy()
    yes     (given as Ticket).update({ seat })`);
});

describe("Knex", () => {
  answers(`
    yes     knex("docks").whereNull("fleet_id")
    yes     knex("docks").where({ fleet_id: fleetId }).del()
    yes     knex.select().from("docks as d").whereIn("d.fleet_id", given)
    no      knex("docks").where("fleet_id", ">", fleetId)
    no      knex("docks").whereNot("fleet_id", fleetId)
    no      knex("docks").where("fleet_id", fleetId).orWhere("seat", seat)
    no      knex("docks").where("seat", seat).orWhere("id", id).where("fleet_id", fleetId)
    yes     knex("docks").where("fleet_id", fleetId).where((q) => q.where("id", id).orWhere("seat", seat))
    yes     knex("docks").where(function () { this.where("fleet_id", fleetId) })
    yes     knex("docks").whereRaw("fleet_id = ?", [fleetId])
    yes     let q = knex("docks"); q = q.where("fleet_id", fleetId); return q
    no      let q = knex("docks"); if (seat) q = q.where("fleet_id", fleetId); return q
    no      const q = knex("docks").where({ fleetId }); if (seat) q.orWhere({ seat }); return q
    no      const q = knex("docks"); await q.clone().count(); await q.where({ fleetId })
    unknown const q = knex("docks"); lost(q); return q
    no      knex("docks").where({ fleetId }).or.whereNull("seat")
    unknown knex("berths").where({ fleetId }).whereIn("id", knex("docks").select("id"))
    no      await Promise.all([knex("docks").where({ id })])
    unknown knex("docks").modify(given)
    unknown const docks = () => knex("docks"); await docks().where({ fleetId })
    no      const docks = () => knex("docks"); await docks()
    yes     knex("docks").insert({})
    no      const trx = await knex.transaction(); trx("docks").del()
    no      knex.table("docks").where({ id }).first()`);
});

describe("Kysely", () => {
  answers(`
    yes     kysely.selectFrom("docks").where("fleet_id", "is", null).execute()
    no      kysely.selectFrom("docks").where("fleet_id", "is not", null).execute()
    yes     kysely.selectFrom("docks").where("docks.fleet_id", "=", fleetId).execute()
    no      kysely.deleteFrom("docks").where("fleet_id", "!=", fleetId).execute()
    yes     kysely.selectFrom("docks").where((eb) => eb.and([eb("fleet_id", "=", fleetId), eb("id", "=", id)])).execute()
    no      kysely.selectFrom("docks").where(({ eb, or }) => or([eb("fleet_id", "=", fleetId), eb("id", "=", id)])).execute()
    no      kysely.selectFrom("docks").where((eb) => eb("fleet_id", "=", fleetId).or("id", "=", id)).execute()
    no      const q = kysely.selectFrom("docks"); q.where("fleet_id", "=", fleetId); q.execute()
    yes     let q = kysely.selectFrom("docks"); q = q.where("fleet_id", "=", fleetId); q.execute()
    no      kysely.transaction().execute((trx) => trx.deleteFrom("docks").execute())`);
});

describe("Supabase", () => {
  answers(`
    yes     store.from("docks").select().is("fleet_id", null)
    yes     store.from("docks").select().eq("fleet_id", fleetId)
    yes     store.from("docks").delete().filter("fleet_id", "in", given)
    no      store.from("docks").update({ fleet_id: fleetId }).neq("fleet_id", fleetId)
    no      store.from("docks").select().or(\`fleet_id.eq.\${fleetId},seat.eq.1\`)
    yes     store.from("docks").select().or(\`fleet_id.in.(1,2),and(seat.gt.1,fleet_id.eq.\${fleetId})\`)
    yes     store.from("docks").insert({}).select()
    unknown store.from("docks").upsert({ id })`);
});

describe("SQL", () => {
  answers(`
    yes     pool.query("SELECT * FROM docks WHERE fleet_id IS NULL")
    no      pool.query("SELECT * FROM docks WHERE fleet_id IS NOT NULL")
    yes     pool.query("SELECT * FROM docks d WHERE (a = 1 OR b = 2) AND d.fleet_id = $1 ORDER BY a")
    no      pool.query("SELECT fleet_id FROM docks WHERE fleet_id = $1 OR a = 1")
    no      pool.query("UPDATE docks SET fleet_id = $1 WHERE fleet_id <> $1")
    yes     pool.query("SELECT EXISTS (SELECT 1 FROM docks WHERE fleet_id = ANY($1::uuid[])) AS found")
    no      pool.query("SELECT EXISTS (SELECT 1 FROM docks WHERE id IN ($1, $2)) AS found")
    yes     pool.query("SELECT * FROM docks WHERE seat BETWEEN 1 AND 2 AND fleet_id IN ($1, $2)")
    no      pool.query(\`SELECT * FROM docks WHERE id = \${id} ORDER BY \${given}\`)
    yes     (await import("kysely")).sql\`SELECT * FROM docks WHERE fleet_id = \${fleetId}\`.execute(kysely)
    no      pool.query("DELETE FROM docks")
    unknown pool.query(\`SELECT * FROM docks WHERE a = 1 AND \${given}\`)
    unknown pool.query(\`SELECT * FROM docks \${given}\`)
    unknown pool.query(\`SELECT * FROM docks WHERE a = 1 \${given}\`)
    unknown let text = "SELECT * FROM docks"; text += " WHERE fleet_id = $1"; pool.query(text)
    unknown pool.query("SELECT * FROM docks WHERE id IN (SELECT id FROM berths WHERE fleet_id = $1)")
    yes     prisma.$queryRaw\`SELECT * FROM booking_rows WHERE fleet_ref = \${fleetId}\``);
});

it("reads a filter, a builder and a check in the frames of their callers", () => {
  const code = `const find = (where) => prisma.booking.findMany({ where }), docks = () => knex("docks");
    const drop = (id) => prisma.booking.delete({ where: { id } });
    find({ fleetId }); find({ id }); await docks().where({ fleetId }); await docks().where({ id }); drop(id);
    await prisma.booking.findFirstOrThrow({ where: { id, fleetId } }); drop(id)`;
  const source = sourceAt(projectWith(code), "main.ts");
  const calls = [...callsFrom(Frame.of(source).enter(source.tree.program.body.at(-1), []))].map(({ call }) => call);
  const found = calls.filter((call) => isChosen(call, {}) === "yes").map((call) => isFilteredBy(call, "fleetId"));
  expect(found).toEqual(["yes", "no", "yes", "no", "no", "yes", "yes"]);
});

it.each([
  ["prisma.booking.findMany()", { having: "fleet_ref" }, "yes"],
  ["prisma.port.findMany()", { having: "fleetId" }, "no"],
  ["prisma.booking.findMany()", { models: ["BOOKING_ROWS"] }, "yes"],
  ["prisma[given].findMany()", { models: ["Booking"] }, "unknown"],
  ["prisma[given].findMany()", { models: ["Booking"], do: ["write"] }, "no"],
  ["prisma.booking.upsert({})", { do: ["update"] }, "yes"],
  ["db.select().from(trips)", { models: ["trip_rows"], having: "owner" }, "yes"],
  ["cabins.createQueryBuilder().delete().execute()", { models: ["cabins"], having: "fleetId", do: ["delete"] }, "yes"],
  ['Ticket.scope("own").findAll()', { having: "fleetId" }, "yes"],
  ["const ticket = await Ticket.findByPk(id); ticket.destroy()", { models: ["Ticket"], do: ["delete"] }, "yes"],
  ['const q = knex("docks"); await q.del()', { models: ["docks"], do: ["delete"] }, "yes"],
  ['knex("docks")', { having: "fleetId" }, "unknown"],
  ['knex("booking_rows")', { having: "fleetId" }, "yes"],
  ['kysely.selectFrom("docks as d")', { models: ["docks"], do: ["read"] }, "yes"],
  [
    'const Snack = Meal.discriminator("Snack", new Schema({})); Snack.find()',
    { models: ["Meal"], having: "fleetId" },
    "yes",
  ],
  ["pool.query(given)", { models: ["docks"] }, "unknown"],
])("tells whether %s is among %o", (code, choice, expected) => {
  expect(wordFor(isChosen(queriesIn(code).at(-1), choice))).toBe(expected);
});

it.each([
  ['knex.select().from("docks").where({ id }).update({})', 1],
  ['store.from("docks").delete().select()', 1],
  ['store.storage.from("photos").remove([id])', 0],
  ["prisma.$transaction([prisma.port.count(), prisma.fleet.count()])", 2],
  ["kysely.transaction().execute(given)", 0],
  ['knex("docks").select(knex.raw(given), knex.raw("now()"))', 1],
  ["(await prisma.port.findMany()).find(given)", 1],
])("counts the queries in %s", (code, expected) => {
  expect(queriesIn(code)).toHaveLength(expected);
});

it("names a query's model, and the columns that it surely limits", () => {
  const [call] = queriesIn(
    "prisma.booking.findMany({ where: { fleet: { id }, seat: { gt: 1 }, OR: [{ id }, { slug: id }] } })",
  );
  expect([nameOfQuery(call), filteredColumnsOf(call)]).toEqual(["Booking", ["fleetId"]]);
});

it("lists the names in the schemas, in both spellings", () => {
  expect(modelNamesIn(projectWith())).toEqual(
    expect.arrayContaining(["Booking", "booking_rows", "trips", "trip_rows", "Meal"]),
  );
  expect(columnNamesIn(projectWith())).toEqual(expect.arrayContaining(["fleetId", "fleet_ref", "owner"]));
});
