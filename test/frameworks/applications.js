/**
 * Small applications, each run by its real framework and read by the model. Every one exports `app`. A handler fails when
 * its query has `fail`, and a failure's body always has an `error`.
 */
const GONE = '{ code: 410, error: "Gone" }';

const express = (name) => ({
  "package.json": '{ "dependencies": { "express": "*" } }',
  "kit.js": `const kit = module.exports;
    kit.add = (...args) => { const [router, verb, path] = args; router[verb](path, args.length > 4 ? args[3] : [], args[args.length - 1]); };
    kit.Section = class { constructor() { this.router = require("express").Router(); } on({ path, run }) { this.router.get(path, run.bind(this)); } };`,
  "app.js": `const express = require("express"), { add, Section } = require("./kit");
    const app = (exports.app = express()), pets = express.Router(), admin = express();
    const retire = (req, res, next) => { res.status(410); next(); };
    class Vets extends Section { constructor() { super(); this.on({ path: "/:id", run: this.show }); } show(req, res) { res.json({}); } }
    app.disable("etag").get("/plain", (req, res) => res.json(req.query.fail ? ${GONE} : {}));
    pets.route("/:id").get((req, res) => { if (req.query.fail) return res.json(${GONE}); res.json({}); }).delete((req, res) => res.sendStatus(204));
    add(pets, "post", "/", (req, res) => res.status(201).json({}));
    add(app, "get", "/retired", [retire], (req, res) => res.json({ error: "Retired" }));
    for (const path of ["/a", "/b"]) admin.get(path, (req, res) => { res.statusCode = 202; res.send("ok"); });
    app.get("/caught", (req, res) => { try { if (req.query.fail) JSON.parse("{"); res.json({}); } catch { res.json({ error: "Broken" }); } });
    app.purge("/cache", (req, res) => res.json({})).route("/books").search((req, res) => res.json({}));
    app.use("/v1/pets", pets).use("/admin", admin).use("/vets", new Vets().router);
    ${name === "express" ? 'app.get("/bays{/:id}/slots", (req, res) => res.json({}));' : ""}`,
});

export const APPLICATIONS = {
  express4: express("express4"),
  express: express("express"),

  fastify: {
    "routes/bays/_id/index.js": 'module.exports = async (f) => { f.get("/", async () => ({})); };',
    "routes/docks/index.js": 'module.exports = { method: "GET", url: "/all", handler: async () => ({}) };',
    "routes/misc/yards.js":
      'async function yards(f) { f.get("/", async () => ({})); }\nyards.autoPrefix = "/yards";\nmodule.exports = yards;',
    "routes/draft/index.js": 'module.exports = async (f) => { f.get("/", async () => ({})); };',
    "app.js": `const fp = require("fastify-plugin");
      const app = (exports.app = require("fastify")({ exposeHeadRoutes: false }));
      app.decorate("depot", 1).get("/choice", async (request, reply) => { return request.query.fail ? ${GONE} : {}; });
      app.addHttpMethod("MKCOL").mkcol("/folders", async () => ({}));
      app.get("/early", async (request, reply) => { if (request.query.fail) return ${GONE}; return {}; });
      app.get("/retired", { preHandler: async (request, reply) => { reply.code(410); } }, async () => ({ error: "Retired" }));
      app.register(fp(async (f) => { f.get("/lifted", async () => ({})); }), { prefix: "/lost" });
      app.register(fp(async (f) => { f.post("/kept", async (request, reply) => reply.code(201).send({})); }, { encapsulate: true }), { prefix: "/v1" });
      app.register(require("@fastify/autoload"), { dir: require("node:path").join(__dirname, "routes"), routeParams: true, ignorePattern: /draft/, options: { prefix: "/auto" } });`,
  },

  koa: {
    "app.js": `const Koa = require("koa"), { Router } = require("@koa/router"), mount = require("koa-mount");
      const app = (exports.app = new Koa()), shop = new Koa(), api = new Router({ prefix: "/v1" }), pets = new Router();
      pets.get("/:id", (ctx) => { if (ctx.query.fail) { ctx.body = ${GONE}; return; } ctx.body = {}; });
      pets.post("/", (ctx) => { ctx.body = {}; ctx.status = 201; });
      api.get("/replaced", (ctx) => { ctx.body = ${GONE}; if (!ctx.query.fail) ctx.body = {}; });
      api.get("/retired", async (ctx, next) => { ctx.status = 410; await next(); }, (ctx) => { ctx.body = { error: "Retired" }; });
      api.propfind("/files", (ctx) => { ctx.body = {}; });
      api.use("/pets", pets.routes());
      shop.use(api.routes());
      app.use(mount("/shop", shop));`,
  },

  hono: {
    "app.js": `const { Hono } = require("hono"), { HTTPException } = require("hono/http-exception");
      class Area extends Hono {}
      const app = (exports.app = new Hono().basePath("/api")), pets = new Area();
      pets.get("/:id", (c) => { if (c.req.query("fail")) return c.json(${GONE}); return c.json({}); });
      app.on(["PUT", "PATCH"], "/both", (c) => c.json({}, 202));
      app.get("/raw", (c) => { if (c.req.query("fail")) return Response.json(${GONE}); return Response.json({}); });
      app.get("/retired", async (c, next) => { c.status(410); await next(); }, (c) => c.json({ error: "Retired" }));
      app.get("/vault", () => { throw new HTTPException(403, { res: Response.json({ error: "Denied" }) }); });
      app.query("/found", (c) => c.json([]));
      app.route("/pets", pets);`,
  },

  nest: {
    "app.ts": `import { applyDecorators, Controller, Get, GoneException, HttpCode, Module, Post, Query, QueryMethod, Res, Search, Version, VERSION_NEUTRAL, VersioningType } from "@nestjs/common";
      import { NestFactory, RouterModule } from "@nestjs/core";
      const Retired = () => applyDecorators(HttpCode(410));
      class Listing { @Get() all() { return []; } }
      @Controller("pets") class Pets extends Listing {
        @Post() add() { return {}; }
        @Search() search() { return []; }
        @QueryMethod() query() { return []; }
        @Get("old") @Retired() old() { return { error: "Retired" }; }
        @Get("returned") @Version(["2", "3"]) returned(@Query("fail") fail) { if (fail) return ${GONE}; return {}; }
        @Get("thrown") thrown(@Query("fail") fail) { if (fail) throw new GoneException("Gone"); return {}; }
        @Get("sent") sent(@Query("fail") fail, @Res() res) { if (fail) return res.json(${GONE}); res.json({}); }
      }
      @Controller({ path: "health", version: VERSION_NEUTRAL }) class Health { @Get() read() { return {}; } }
      @Controller("staff") class Staff { @Get(":id") one() { return {}; } }
      @Module({ controllers: [Staff] }) class Admin {}
      @Module({ controllers: [Pets, Health], imports: [Admin, RouterModule.register([{ path: "admin", module: Admin }])] }) class Root {}
      export const app = (async () => {
        const made = await NestFactory.create(Root, { logger: false });
        made.setGlobalPrefix("api", { exclude: ["health"] });
        made.enableVersioning({ type: VersioningType.URI, defaultVersion: "1" });
        return made.init();
      })();`,
  },

  next: {
    "package.json": '{ "dependencies": { "next": "*" } }',
    "next.config.js": 'module.exports = { basePath: "/depot", pageExtensions: ["js", "api.jsx"] };',
    "app/(shop)/api/pets/[id]/route.js": `export function GET(request) {
      if (request.nextUrl.searchParams.has("fail")) return Response.json(${GONE});
      return Response.json({});
    }`,
    "app/api/test/route.js": "export const POST = () => Response.json({}, { status: 201 });",
    "app/%5Fold/route.js": 'export * from "../api/test/route.js";',
    "app/api/_private/route.js": "export const GET = () => Response.json({});",
    "app/api/docks/route.api.jsx": "export const GET = () => Response.json({});",
    "app/api/drafts/route.jsx": "export const GET = () => Response.json({});",
    "pages/api/bays.api.jsx": "export default (req, res) => res.json({});",
    "pages/api/load-bays.jsx": "export default (req, res) => res.json({});",
    "parts/pages/api/form.js": "export default function Form() {}",
    "pages/api/vets.js": `export default function vets(req, res) { if (req.query.fail) return res.json(${GONE}); res.json({}); }`,
  },
};
