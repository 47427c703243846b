import { describe, it } from "vitest";
import { checking } from "../support/marked.js";
import { express, fastify, nest, PRISMA } from "../support/servers.js";

const check = checking("no-sensitive-fields");

/** An Express route for each line, whose handler has that line as its body. */
const routes = (setUp, bodies) =>
  express(
    `${setUp}\n${bodies
      .split("\n")
      .map((line, at) => `app.get("/r${at}", async (req, res) => { ${line} });`)
      .join("\n")}`,
  );

describe("Prisma", () => {
  const schema = {
    "prisma/schema.prisma": `model Keeper {\n id Int @id\n email String\n passwordHash String\n pets Pet[]\n}
      model Pet {\n id Int @id\n keeper Keeper @relation(fields: [id], references: [id])\n}
      model Album {\n id Int @id\n password String?\n}
      model User {\n id Int @id\n apiKey String\n}`,
  };
  const prisma = (bodies, setUp = "") => check({ ...schema, ...routes(PRISMA + setUp, bodies) });

  it("gives a row the columns of its selection, or else of its schema", () =>
    prisma(`res.json(await db.keeper.findMany()); ✗
      res.json(await db.keeper.create({ data })); ✗
      res.json(await db.keeper.findFirst({ select: { email: true } }));
      res.json(await db.keeper.findFirst({ select: { passwordHash: true } })); ✗
      res.json(await db.keeper.findFirst({ omit: { passwordHash: true } }));
      res.json(await db.keeper.findFirst({ select: wanted }));
      res.json(await db.keeper.findFirst({ ...options }));
      res.json(await db.keeper.count());
      res.json(await db.keeper.findFirst().pets());
      res.json(await db.pet.findMany());
      res.json(await db.pet.findMany({ include: { keeper: true } })); ✗
      res.json(await db.pet.findMany({ include: { keeper: { select: { id: true } } } }));`));

  it("spares a password that is handed out, and a user's own key", () =>
    prisma(`res.json(await db.album.findFirst());
      res.json(await db.user.findFirst());
      res.json(await db.user.findMany()); ✗`));

  it("follows a row through services, spreads and lists", () =>
    prisma(
      `res.json({ data: await load() }); ✗
      const row = await load(); res.json({ ...row, seen: true }); ✗
      const rows = await db.keeper.findMany(); res.json(rows.map((row) => ({ ...row, n: 1 }))); ✗
      const [rows, total] = await Promise.all([db.keeper.findMany(), db.keeper.count()]); res.json({ rows }); ✗
      const [rows, total] = await Promise.all([db.keeper.findMany(), db.keeper.count()]); res.json({ total });
      load().then((row) => res.json(row)); ✗
      res.json(await db.$transaction((tx) => tx.keeper.findFirst())); ✗
      res.json(new Reply(await load())); ✗
      const row = await load(); row.passwordHash = await hash(1); console.log(row); res.json(row); ✗
      const row = await load(); res.json({ email: row.email, pets: row.pets });
      res.json((await db.keeper.findMany()).length);`,
      `import { hash } from "argon2"; const load = () => db.keeper.findFirst(); class Reply { constructor(data) { this.data = data; } }`,
    ));

  it("sees a column taken out on the way", () =>
    prisma(
      `const { passwordHash, ...rest } = await load(); res.json(rest);
      const row = await load(); delete row.passwordHash; res.json(row);
      const row = await load(); row.passwordHash = undefined; res.json(row);
      res.json({ ...(await load()), passwordHash: null });
      const row = await load(); strip(row); res.json(row);
      res.json(without(await load(), ["passwordHash"]));
      const rows = await db.keeper.findMany(); rows.forEach(strip); res.json(rows);
      const rows = await db.keeper.findMany(); for (const row of rows) delete row.passwordHash; res.json(rows);
      res.json((await db.keeper.findMany()).map(({ passwordHash, ...rest }) => rest));
      const rows = await db.keeper.findMany(), first = rows[0]; delete first.passwordHash; res.json(rows);
      let row = await load(); row = pick(row); res.json(row);
      const row = await load(); unset(row, "passwordHash"); res.json(row);
      res.json(shape.parse(await load()));
      res.json(await fetchOne(false));
      const pet = await db.pet.findFirst({ include: { keeper: true } }); pet.keeper = pick(pet.keeper); res.json(pet);`,
      `const load = () => db.keeper.findFirst(); function strip(row) { delete row.passwordHash; }
      function without(row, keys) { for (const key of keys) delete row[key]; return row; }
      async function fetchOne(isWhole) { const row = await load(); return isWhole ? row : { id: row.id }; }`,
    ));

  it("heeds the client's own `omit`", () =>
    prisma(
      "res.json(await safe.keeper.findMany());",
      "const omit = { keeper: { passwordHash: true } }, safe = new PrismaClient({ omit });",
    ));

  it("heeds a response schema", () =>
    check({
      ...schema,
      ...fastify(`${PRISMA}
        app.get("/a", { schema: { response: { 200: shown } } }, () => db.keeper.findMany());
        app.get("/b", { schema: { tags: [] } }, () => db.keeper.findMany()); ✗`),
    }));

  it("does not block where an interceptor may take the column out", () =>
    check({
      ...schema,
      "clean.ts": "export class Clean implements NestInterceptor { fields = ['passwordHash']; }",
      ...nest("@Get() all() { return db.keeper.findMany(); } ⁇", "", PRISMA),
    }));
});

it("reads Drizzle's tables and selections", () =>
  check({
    "tables.js": `import { relations } from "drizzle-orm"; import { pgTable, text } from "drizzle-orm/pg-core";
      export const keepers = pgTable("keepers", { email: text(), passwordHash: text() }), pets = pgTable("pets", { id: text() });
      export const ofPets = relations(pets, ({ one }) => ({ keeper: one(keepers) }));`,
    ...routes(
      `import { drizzle } from "drizzle-orm/node-postgres"; import { keepers, pets } from "./tables.js"; const db = drizzle();`,
      `res.json(await db.select().from(keepers).limit(5)); ✗
      res.json(await db.select({ email: keepers.email }).from(keepers));
      res.json(await db.select({ hash: keepers.passwordHash }).from(keepers)); ✗
      res.json(await db.select().from(pets).leftJoin(keepers, on)); ✗
      const [row] = await db.insert(keepers).values(data).returning(); res.json(row); ✗
      res.json(await db.insert(keepers).values(data));
      res.json(await db.query.keepers.findMany()); ✗
      res.json(await db.query.keepers.findMany({ columns: { passwordHash: false } }));
      res.json(await db.query.pets.findMany({ with: { keeper: true } })); ✗`,
    ),
  }));

describe("Mongoose", () => {
  const mongoose = (bodies, { field = "String", options = "{}", more = "" } = {}) =>
    check({
      "keeper.js": `import mongoose from "mongoose";
        const schema = new mongoose.Schema({ email: String, password: ${field} }, ${options}); ${more}
        export const Keeper = mongoose.models.Keeper || mongoose.model("Keeper", schema);
        export const Pet = mongoose.model("Pet", new mongoose.Schema({ keeper: { type: Id, ref: "Keeper" } }));`,
      ...routes('import { Keeper, Pet } from "./keeper.js";', bodies),
    });

  it("reads projections", () =>
    mongoose(`res.json(await Keeper.find().sort("email").exec()); ✗
      res.json(await Keeper.findById(1).select("-password").exec());
      res.json(await Keeper.findById(1).select(["-password"]));
      res.json(await Keeper.findById(1).select("-email")); ✗
      res.json(await Keeper.find({}, "email"));
      res.json(await Keeper.find({}, { password: 0 }));
      res.json(await Keeper.find().countDocuments());
      const query = Keeper.find(); query.select("email"); res.json(await query);
      res.json(await Keeper.findByIdAndUpdate(1, data, { new: true })); ✗
      const keeper = new Keeper(req.body); await keeper.save(); res.json(keeper); ✗
      const { password, ...rest } = (await Keeper.findOne())._doc; res.json(rest);
      res.json(await Pet.find().populate("keeper")); ✗
      res.json(await Pet.find().populate("keeper", "email"));`));

  it("heeds `select: false`", () =>
    mongoose(
      `res.json(await Keeper.find());
      res.json(await Keeper.findOne().select("+password")); ✗`,
      { field: "{ type: String, select: false }" },
    ));

  it.each([
    { options: "{ toJSON: { transform(doc, out) { delete out.password; } } }" },
    { more: "schema.methods.toJSON = function () { return { email: this.email }; };" },
    { more: 'schema.set("toJSON", { transform: (doc, { password, ...rest }) => rest });' },
    { more: "schema.plugin(hidePrivate);" },
  ])("heeds a serializer, which `lean` goes round: %o", (schema) =>
    mongoose(
      `res.json(await Keeper.find());
      res.json(await Keeper.find().lean()); ✗`,
      schema,
    ),
  );

  it("is not quieted by a serializer of other fields", () =>
    mongoose("res.json(await Keeper.find()); ✗", {
      options: "{ toJSON: { virtuals: true, transform(doc, out) { delete out.__v; return out; } } }",
    }));
});

describe("TypeORM", () => {
  const typeorm = (decorators, members) =>
    check({
      "keeper.ts": `import { Column, Entity, ManyToOne } from "typeorm";
        @Entity() export class Keeper { @Column() email: string; ${decorators} password: string; }
        @Entity() export class Pet { @ManyToOne(() => Keeper) keeper: Keeper; }`,
      ...nest(
        `constructor(private keepers: Repository<Keeper>, private source: DataSource) {}\n${members}`,
        "",
        'import { DataSource, Repository } from "typeorm"; import { Keeper, Pet } from "./keeper";',
      ),
    });

  it("reads entities, selections and relations", () =>
    typeorm(
      "@Column()",
      `@Get("a") a() { return this.keepers.find(); } ✗
      @Get("b") b() { return this.keepers.find({ select: ["email"] }); }
      @Get("c") c() { return this.source.getRepository(Pet).find({ relations: { keeper: true } }); } ✗
      @Get("d") d() { return this.source.manager.findOneBy(Keeper, { id }); } ✗
      @Get("e") e() { return this.keepers.createQueryBuilder("k").select("k.email").getMany(); }
      @Get("f") f() { return this.keepers.save(this.keepers.create({ email, password })); } ✗
      @Get("g") g() { const keeper = new Keeper(); keeper.password = hashed; return this.keepers.save(keeper); } ✗
      @Get("h") h() { return this.keepers.save({ email }); }`,
    ));

  it.each(["@Column({ select: false })", "@Exclude() @Column()"])("heeds %s", (decorators) =>
    typeorm(decorators, "@Get() all() { return this.keepers.find(); }"),
  );
});

it("reads Sequelize's models and attributes", () =>
  check(
    routes(
      `import { Model, Sequelize } from "sequelize"; const Keeper = new Sequelize().define("Keeper", { email: T, password: T });
      class Admin extends Model {} Admin.init({ password: T });`,
      `res.json(await Keeper.findAll()); ✗
      res.json(await Keeper.findAll({ attributes: ["email"] }));
      res.json(await Keeper.findOne({ attributes: { exclude: ["password"] } }));
      res.json(await Admin.findByPk(1)); ✗`,
    ),
  ));
