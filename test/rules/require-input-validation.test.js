import { describe, expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";
import { express, fastify, handling, hono, nest, PRISMA } from "../support/servers.js";

const check = checking("require-input-validation");

it.each([
  "const { name } = req.body; ✗\n await save(name); log(req.body.age);",
  "const { body } = req; ✗\n await save({ ...body });",
  "if (!req.body) return res.sendStatus(400); ✗\n await save(req.body);",
  "const { id } = req.body; ✗\n if (id !== req.user.id) return res.sendStatus(403); await save(id);",
  "const pet = await find(req.body.id); ✗\n if (!pet) return res.sendStatus(404);",
  "if (req.body.name) pet.name = req.body.name; ✗",
  "const { name } = req.body; ✗\n await save({ ...(name && { name }) });",
  "for (const [key, value] of Object.entries(req.body)) await save(key, value); ✗",
  'const { name } = typeof req.body === "string" ? JSON.parse(req.body) : req.body; ✗\n await save(name);',
  "query.parse(req.query); await save(JSON.parse(req.body.text)); ✗",
])("reports %s", (body) => check(handling(body)));

it.each([
  "await save(schema.parse(req.body));",
  'const { name } = req.body; await save({ ...(typeof name === "string" && { name }) });',
  "for (const [key, value] of Object.entries(req.body)) { if (!known(key)) continue; await save(key, value); }",
  "const { error, value } = schema.validate({ ...req.body }); await save(req.body);",
  "const { name } = req.body; if (!name) throw new Error(); await save(name);",
  'const name = String(req.body.name ?? "").trim(); if (name.length < 2) return next(problem); await save(name);',
  'if (!["a", "b"].includes(req.body.kind)) return res.sendStatus(400); await save(req.body);',
  "const { a, b } = req.body; if ([a, b].some((each) => !each?.trim())) throw new Error(); await save(a, b);",
  'for (const key of ["a"]) if (!req.body[key]) return res.sendStatus(400); await save(req.body);',
  'const missing = ["a"].filter((key) => !req.body[key]); if (missing.length) return res.sendStatus(400); await save(req.body);',
  "const errors = []; if (!/@/.test(req.body.email)) errors.push(1); await save(req.body);",
  "const event = stripe.webhooks.constructEvent(req.body, signature);",
  "console.log(req.body);",
  'req.flash("input", req.body); res.redirect("/form");',
])("passes %s", (body) => check(handling(body)));

it("follows middleware and helpers", () =>
  check({
    ...express(`import { body, query } from "express-validator"; import { checked, signedIn, wrap, Pets } from "./lib.js"; import { unread } from "./broken.mjs";
      const pets = new Pets(), rules = [body("name").notEmpty()];
      app.post("/a", rules, (req, res) => save(req.body));
      app.post("/b", query("page").isInt(), (req, res) => save(req.body)); ✗
      app.post("/c", checked, wrap((req, res) => save(req.body)));
      app.post("/d", signedIn, wrap((req, res) => save(req.body))); ✗
      app.post("/e", signedIn, (req, res) => save(req.body.userId));
      app.post("/f", (req, res) => pets.add(req.body));
      app.post("/g", unread, (req, res) => save(req.body)); ⁇
      app.use("/h", checked);
      app.post("/h", (req, res) => save(req.body));`),
    "lib.js": `export const checked = (req, res, next) => (req.body.name ? next() : res.sendStatus(400));
      export const signedIn = (req, res, next) => { req.body.userId = verify(req.headers.token).id; next(); };
      export const wrap = (fn) => (req, res, next) => fn(req, res).catch(next);
      export class Pets { add(pet) { if (typeof pet.name !== "string") throw new Error(); save(pet); } }`,
    "broken.mjs": "export const = ;",
    ".gitignore": "broken.mjs",
  }));

it("knows each framework's own way", async () => {
  await check(
    fastify(
      'app.post("/a", { schema: { body } }, (q) => save(q.body));\napp.post("/b", { schema: { params } }, (q) => save(q.body)); ✗',
    ),
  );
  await check(
    hono(`import { zValidator } from "@hono/zod-validator";
      app.post("/a", zValidator("json", s), async (c) => save(await c.req.json()));
      app.post("/b", zValidator("param", s), async (c) => save(await c.req.json())); ✗`),
  );
});

it("wants both a pipe and a decorated class in NestJS", async () => {
  const dtos =
    'import { IsString } from "class-validator"; import { PartialType, ApiProperty } from "@nestjs/swagger"; class A { @IsString() a } class B extends PartialType(A) {} class C { @ApiProperty() c } interface D {}';
  const method = (type) => `@Post() m${type}(@Body() x: ${type}) { save(x); }`;
  await check(
    nest(
      `${method("A")} ${method("B")}\n${method("C")} ✗\n${method("D")} ✗\n`,
      "app.useGlobalPipes(new ValidationPipe());",
      dtos,
    ),
  );
  await check(nest(`${method("A")} ✗\n@UsePipes(ValidationPipe) ${method("B")}`, "", dtos));
});

describe("a NestJS class that the compiler hides from the pipe", () => {
  const app = (typescript, imports, type) => ({
    ...nest(
      `@Post() a(@Body() x: ${type.replace("✗", "")}) { save(x); }${type.endsWith("✗") ? " ✗" : ""}\n`,
      "app.useGlobalPipes(new ValidationPipe());",
      imports,
    ),
    "package.json": JSON.stringify({ devDependencies: { typescript } }),
    "types.ts": 'export type * from "./dto";',
    "values.ts": 'export * from "./dto"; import { Dto } from "./types"; export { Dto as Renamed };',
    "dto.ts": 'import { IsString } from "class-validator"; export class Dto { @IsString() a }',
  });

  it.each([
    ["^5.9.0", 'import { Dto } from "./dto";', "Dto"],
    ["^5.9.0", 'import type { Dto } from "./dto";', "Dto✗"],
    ["^5.9.0", 'import { type Dto } from "./dto";', "Dto✗"],
    ["^5.9.0", 'import type * as dtos from "./dto";', "dtos.Dto✗"],
    ["^5.9.0", 'import { Dto } from "./values";', "Dto"],
    ["^5.9.0", 'import { Dto } from "./types";', "Dto✗"],
    ["^5.9.0", 'import { Renamed } from "./values";', "Renamed✗"],
    ["^5.9.0", 'import { Dto } from "./dto";', "Dto | string✗"],
    ["^5.9.0", 'import { Dto } from "./dto";', "Dto | undefined"],
    ["^6.0.0", 'import { Dto } from "./dto";', "Dto | undefined✗"],
  ])("with TypeScript %s, %s and %s", (...row) => check(app(...row)));
});

it("lets a class carry the schema that the project's own pipe reads", () =>
  check(
    nest(
      "@Post() a(@Body() x: A) { save(x); }\n@Post() b(@Body() x: B) { save(x); } ✗\n",
      "app.useGlobalPipes(app.get(OwnPipe));",
      "const dto = (given) => class { static schema = given; }; class A extends dto(order) {} class B { b }",
    ),
  ));

it("extends to other parts, and can demand a schema", async () => {
  await check(handling("save(req.query.a); ✗\nsave(req.params.b); ✗\nsave(req.body);"), {
    inputs: ["query", "params"],
  });
  await check(handling("if (!req.body.a) throw new Error(); save(req.body); ✗\n"), { requireSchema: true });
});

it("takes the project's validators by name", async () => {
  const workspace = projectWith(["use: require-input-validation"], handling("save(screen(req.body));"));
  expect(await workspace.places()).toHaveLength(1);
  workspace.write({
    "CONSTITUTION.md": `---\nsettings: { validators: [screen] }\n---\n${workspace.read("CONSTITUTION.md")}`,
  });
  expect(await workspace.places()).toEqual([]);
});

it("blocks only on what it has followed", () =>
  check(
    express(`import { Transport } from "@modelcontextprotocol/sdk"; import { lost } from "./missing.js";
      app.post("/a", (req, res) => new Transport().handle(req, res, req.body));
      app.post("/b", (req, res) => lost.handle(req.body)); ⁇
      app.post("/c", (req, res) => { const faults = []; if (!req.body.name) faults.push("name"); if (faults.length) return res.sendStatus(400); save(req.body); });
      app.post("/d", (req, res) => { const errors = []; if (!req.body.name) errors.push("name"); save(req.body); }); ✗`),
  ));

it("spares a proxy that only sends the body on", async () => {
  await check(handling('await fetch(upstream, { method: "POST", body: JSON.stringify(req.body) });'));
  await check(
    express(`import axios from "axios";
      app.all("/a", (req, res) => axios(upstream, { data: req.method === "GET" ? undefined : JSON.stringify(req.body) }));`),
  );
  await check(handling("await fetch(req.body.url, { body: req.body }); ✗"));
  await check(handling("await fetch(upstream, { body: req.body }); await save(req.body); ✗"));
});

it("takes a look into a field's text for a check, whatever was done to it before", async () => {
  const tidied = "const host = strip(req.body.host.toLowerCase());";
  await check(handling(`${tidied} if (host.indexOf("/") >= 0) return res.send("No"); save(host);`));
  await check(handling(`${tidied} if (host.indexOf("/") >= 0) count++; save(host); ✗`));
});

it("asks no schema of an upload's bytes", () =>
  check({
    "app.ts": `import express from "express"; const app = express();
      app.post("/a", (req, res) => save(req.body as Buffer));
      app.post("/b", (req, res) => save(req.body as Pet)); ✗`,
  }));

it("takes a body that is only counted and logged for unused", () =>
  check(
    express(`app.post("/a", (req, res) => { if (Object.keys(req.body).length) logger.info(JSON.stringify(req.body)); res.end(); });
      app.post("/c", (req, res) => { store.set({ force: Boolean(req.body.force) }); res.end(); });
      app.post("/b", (req, res) => { store.set(JSON.stringify(req.body)); res.end(); }); ✗`),
  ));

it("takes a wildcard with every method listed for a proxy", () =>
  check({
    "app.js": `import fastify from "fastify"; const app = fastify();
      app.route({ method: ["GET", "POST", "PUT", "DELETE"], url: "/k8s/*", handler: (req) => store.set(req.body) });
      app.route({ method: ["POST", "PUT"], url: "/files/*", handler: (req) => store.set(req.body) }); ✗`,
  }));

it("takes a fallback for a malformed body for no use of it", () =>
  check({
    "package.json": '{ "dependencies": { "next": "15" } }',
    "app/api/a/route.ts": `export async function POST(req) {
      const body = await req.json().catch(() => ({}));
      return Response.json(await store.set({ force: body.force === true })); }`,
    "app/api/b/route.ts": `export async function POST(req) {
      const body = await req.json().catch(() => ({})); ✗
      return Response.json(await store.set({ force: body.force })); }`,
  }));

it("takes a check of a copy for a check of the body", () =>
  check(
    express(`app.post("/a", (req, res) => { const next = { ...usual, ...req.body }; if (isOdd(next.size)) return res.sendStatus(400); store.set(next); });
      app.post("/b", (req, res) => { const next = {}; for (const k of KEYS) next[k] = req.body[k]; if (odd(next.size)) return res.sendStatus(400); store.set(next); });
      app.post("/c", (req, res) => { const next = {}; for (const k of KEYS) next[k] = usual[k]; if (odd(next.size)) return res.sendStatus(400); store.set(req.body); }); ✗`),
  ));

it("follows a service that is known only by the function that makes it", () =>
  check({
    "package.json": '{ "dependencies": { "express": "5" } }',
    "service.ts": `export const makeService = () => ({
      add(name) { if (typeof name !== "string") throw new Error("No name"); store.set(name); },
      put(name) { store.set(name); } });`,
    "routes.ts": `import { Router } from "express"; import type { makeService } from "./service";
      export function makeRouter(service: ReturnType<typeof makeService>) { const router = Router();
        router.post("/a", (req, res) => res.json(service.add(req.body.name)));
        router.post("/b", (req, res) => res.json(service.put(req.body.name))); ✗
        router.all("/plugins/*", (req, res) => res.json(upstream.write(JSON.stringify(req.body))));
        return router; }`,
  }));

it("sees a proxy that puts the body into words first", () =>
  check(
    express(
      `app.post("/a", async (req, res) => { let body; if (req.body) body = JSON.stringify(req.body); await fetch(UPSTREAM, { body }); res.end(); });`,
    ),
  ));

it("sees a proxy through the helper that makes its request", () =>
  check(
    express(`const relay = ({ uri, body }) => fetch(BASE + uri, { body: body ?? undefined });
      const keep = (body) => save(body).then(() => fetch(BASE, { body }));
      app.post("/a", (req, res) => relay({ uri: "/a", body: JSON.stringify(req.body) }));
      app.post("/b", (req, res) => keep(req.body)); ✗`),
  ));

it("follows fields that are coerced on their way to a check", () =>
  check({
    ...express(`import { approve, Login } from "./login.js";
      app.post("/a", async (req, res) => { const login = new Login({ id: String(req.body.id) }); await approve(login); save(login); });
      app.post("/b", async (req, res) => save(new Login({ id: String(req.body.id) }), req.body.more)); ✗`),
    "login.js": `import { validateOrReject } from "class-validator";
      export class Login { constructor(fields) { this.id = fields.id; } }
      export const approve = (fields) => validateOrReject(fields);`,
  }));

it.each([
  'if ([req.body.a, req.body.b].map(trim).some(isBlank)) throw new Fault("Missing", 422);\nsave(req.body);',
  'const { id, ...pet } = ((fields) => ({ ...fields }))(req.body);\nif (!pet.name) throw new Fault("Missing", 422);\nsave(pet);',
  'const pet = new Pet(req.body);\nif (!pet.name) throw new Fault("Missing", 400);\nsave(pet);',
  'const pet = new Pet(req.body); ✗\nif (!pet.name) throw new Fault("Broken", 500);\nsave(pet);',
  'const pet = await save(req.body); ✗\nif (!pet.name) throw new Fault("Missing", 400);',
  'const pet = findPet(req.body); ✗\nif (!pet.name) throw new Fault("Missing", 400);\nsave(req.body);',
])("takes a thrown 400 or 422 for the author's word on the input: %s", (code) => check(handling(code)));

it("sees a proxy that gives axios the body itself", () =>
  check(
    express(`import axios from "axios";
      app.post("/a", (req, res) => axios.post(UPSTREAM, req.body));
      app.post("/c", (req, res) => axios({ url: UPSTREAM + req.url, data: req.body }));
      app.post("/d", (req, res) => axios({ url: req.body.to, data: req.body })); ✗
      app.post("/b", (req, res) => store.put(KEY, req.body)); ✗`),
  ));

it("finds a DTO behind a parameter of its own name, and trusts an interceptor that is named for validating", () =>
  check({
    "package.json": '{ "dependencies": { "@nestjs/common": "11" } }',
    "pet.ts": 'import { IsString } from "class-validator";\nexport class Pet { @IsString() name: string; }',
    "pets.controller.ts": `import { Body, Controller, Post, UseInterceptors } from "@nestjs/common";
      import { Pet } from "./pet";
      class OrderValidation {} class Timing {}
      @Controller("pets") export class Pets {
        @Post("a") a(@Body() Pet: Pet) { return save(Pet); }
        @Post("b") @UseInterceptors(OrderValidation) b(@Body() ids: string[]) { return save(ids); }
        @Post("c") @UseInterceptors(Timing) c(@Body() ids: string[]) { return save(ids); } ✗
      }`,
  }));

it("counts a 400 for a key that is not in the body", () =>
  check(handling('if (!("name" in req.body)) return res.sendStatus(400);\nsave(req.body);')));

it("follows a body into a transaction", () =>
  check({
    "app.js": `import express from "express"; import { PrismaClient } from "@prisma/client"; const db = new PrismaClient();
      express().post("/pets", (req, res) => db.$transaction((tx) => tx.pet.create({ data: req.body }))); ✗`,
  }));

it.each([
  ["static jsonSchema = {};", ""],
  ["", " ✗"],
])("takes an Objection model's schema for a check: %s", (schema, mark) =>
  check({
    "app.js": `import express from "express"; import { Model } from "objection"; class Pet extends Model { ${schema} }
      express().post("/pets", (req) => Pet.query().modify("own").insert({ ...req.body }));${mark}`,
  }),
);

it.each([
  [{ strict: true, strictNullChecks: false }, ""],
  [{ strict: true }, " ✗"],
])("knows what a pipe is given for `Dto | undefined` under %j", (compilerOptions, mark) =>
  check({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    ...nest(
      `@Post() add(@Body() pet: Pet | undefined) { save(pet); }${mark}\n`,
      "app.useGlobalPipes(new ValidationPipe());",
      'import { IsString } from "class-validator"; class Pet { @IsString() name: string }',
    ),
  }),
);

const ZOD = 'import { z } from "zod"; import { shelf } from "shelf"; const Pet = z.object({ name: z.string() });';

it.each([
  "await shelf.checkout(req.body); ✗",
  "await shelf.put({ born: shelf.parseDate(req.body.born) }); ✗",
  "await shelf.put(req.body); ✗\n Pet.parse(req.body);",
  "await shelf.put(z.unknown().parse(req.body)); ✗",
  "Pet.parse(req.body); await shelf.put(req.body);",
  "let pet; try { pet = shelf.unpack(req.body); } catch { return res.sendStatus(400); } await shelf.put(pet);",
  "let pet; try { pet = shelf.unpack(req.body); } catch { throw new Error('No pet'); } await shelf.put(pet);",
  "let pet; try { pet = await shelf.put(req.body); } catch { return res.sendStatus(400); } ✗",
  "if (req.body.name) return res.json(await shelf.put(req.body)); throw new Error();",
])("goes by what is done, and when: %s", (body) =>
  check(express(`${ZOD} app.post("/a", async (req, res) => { ${body}\n });`)),
);

it("counts only the checks on the path that a route takes", () =>
  check(
    express(`${ZOD} const accept = (schema, { strict } = {}) => (req, res, next) => { if (schema) schema.parse(req.body); next(); };
      const screen = (options = {}) => (req, res, next) => { if (options.strict) Pet.parse(req.body); next(); };
      const put = (req) => shelf.put(req.body);
      app.post("/a", accept(Pet), (req) => shelf.put(req.body));
      app.post("/b", accept(), (req) => shelf.put(req.body)); ✗
      app.post("/c", screen({ strict: true }), (req) => shelf.put(req.body));
      app.post("/d", screen({ strict: false }), (req) => shelf.put(req.body)); ✗
      app.post("/e", screen(), (req) => shelf.put(req.body)); ✗`),
  ));

it("counts middleware only for the fields that it examines", () =>
  check(
    express(`const paged = (req, res, next) => (req.body.size > 50 ? res.sendStatus(400) : next());
      app.post("/a", paged, (req) => list(req.body.size));
      app.post("/b", paged, (req) => save(req.body.name)); ✗`),
  ));

it("takes a choice between two queries for no refusal", () =>
  check(
    express(`${PRISMA} function keep(name) { if (name) return db.pet.create({ data: { name } }); return db.pet.deleteMany(); }
      app.post("/a", (req) => keep(req.body.name)); ✗`),
  ));

it("takes a body that is only put into words for the log for unused", () =>
  check(
    express(`import pino from "pino"; const out = pino(); const show = (value) => inspect(value);
      app.post("/a", (req, res) => { out.info(\`Got \${show(req.body)}\`); res.end(); });`),
  ));

it("finds a listed validator under another name, and no namesake of a listed file's", async () => {
  const workspace = projectWith(["use: require-input-validation"], {
    ...express(`import { screen as look, rules } from "./screen.js"; import { screen } from "./other.js";
      app.post("/a", (req) => save(look(req.body)));
      app.post("/b", rules.pet, (req) => save(req.body));
      app.post("/c", (req) => save(screen(req.body)));`),
    "screen.js": "export const screen = (body) => body; export const rules = { pet: (req, res, next) => next() };",
    "other.js": "export const screen = (body) => body;",
  });
  const front = '---\nsettings: { validators: ["screen.js#screen", rules] }\n---\n';
  workspace.write({ "CONSTITUTION.md": front + workspace.read("CONSTITUTION.md") });
  expect(await workspace.places()).toEqual(["app.js:4 SEC-001"]);
});

it("counts the schema of an earlier route that hands the request on", () =>
  check({
    "app.js": `import express from "express"; import { z } from "zod"; const app = express();
      app.all("/pets", (req, res, next) => { z.object({ name: z.string() }).parse(req.body); next(); });
      app.post("/pets", (req, res) => res.json(save(req.body)));
      app.post("/vets", (req, res) => res.json(save(req.body))); ✗`,
  }));
