/**
 * Small applications whose guards note that they ran, in the header `x-ran`. Every one exports `app`. A guard that ran
 * for one request is not one that every request passes, so no middleware here is for only some values of a parameter.
 */
const LETTERS = [..."abcdefgh"];
const each = (write) => LETTERS.map(write).join("\n");

const express = (below) => ({
  "package.json": '{ "dependencies": { "express": "*" } }',
  "guards.js": each((name) => `exports.${name} = (req, res, next) => { res.append("x-ran", "${name}"); next(); };`),
  "late.js": `const { h } = require("./guards");
    module.exports = (app) => { app.use("/late", h); app.get("/late/after", (req, res) => res.json({})); };`,
  "app.js": `const express = require("express"), { ${LETTERS} } = require("./guards"), { Router } = express;
    const app = (exports.app = express()), ok = (req, res) => res.json({});
    const [pets, toys, first, second, open, closed] = [Router(), Router(), Router(), Router(), Router(), Router()];
    app.get("/early", ok);
    app.use(a);
    app.get("/listed", [b, [c]], d, ok);
    toys.get("/", ok); toys.use(e); toys.get("/:toy", f, ok);
    pets.use(c); pets.use("/:id/toys", d, toys); pets.get("/:id", ok);
    app.use("/pets", b, pets);
    app.get("/petshop", ok);
    app.all("/admin/${below}", b);
    app.get("/admin", ok); app.get("/admin/users", ok); app.post("/admin/users/:id", c, ok);
    app.post("/mail/${below}", d);
    app.get("/mail/box", ok); app.post("/mail/box", ok);
    app.route("/books").get(ok).all(e).post(f, ok).put(ok);
    first.get("/one", ok); second.get("/two", ok);
    app.use("/shared", g, first); app.use("/shared", second);
    closed.use(h); closed.get("/closed", ok); open.get("/open", ok);
    app.use("/leaky", closed); app.use("/leaky", open);
    app.use(["/left", "/right"], c);
    app.get("/left/x", ok); app.get("/right", ok); app.get("/middle", ok);
    app.use("/slash/", d); app.get("/slash", ok);
    app.use("/Case", e); app.get("/case/x", ok);
    app.get("/late/before", ok);
    require("./late")(app);
    app.get("/late/last", ok);
    app.use(g);`,
});

export const GUARDED = {
  express4: express("*"),
  express: express("*rest"),

  fastify: {
    "guards.js": each(
      (name) => `exports.${name} = async (request, reply) => { reply.raw.appendHeader("x-ran", "${name}"); };`,
    ),
    "app.js": `const fp = require("fastify-plugin"), { ${LETTERS} } = require("./guards");
      const app = (exports.app = require("fastify")({ exposeHeadRoutes: false })), ok = async () => ({});
      app.get("/early", ok);
      app.addHook("preHandler", a);
      app.decorate("h", h);
      app.get("/phases", { preHandler: [b, c], onRequest: d, preValidation: e }, ok);
      app.route({ method: "POST", url: "/decorated", onRequest: [app.h], handler: ok });
      app.register(async (outer) => {
        outer.get("/before", ok);
        outer.addHook("onRequest", b);
        outer.register(async (inner) => { inner.addHook("preHandler", c); inner.get("/x", { onRequest: d }, ok); }, { prefix: "/inner" });
        outer.register(fp(async (lifted) => { lifted.addHook("preParsing", e); }));
        outer.register(async (sibling) => { sibling.addHook("onRequest", sibling.h); sibling.get("/sibling", ok); });
        outer.addHook("onResponse", async () => {});
      }, { prefix: "/outer" });
      app.register(async (scope) => {
        scope.register(fp(async (lifted) => { lifted.addHook("onRequest", f); }));
        scope.addHook("onRequest", g);
        scope.get("/queued", ok);
      });
      app.register(async (scope) => { scope.get("/apart", ok); });`,
  },

  koa: {
    "guards.js": each((name) => `exports.${name} = (ctx, next) => { ctx.append("x-ran", "${name}"); return next(); };`),
    "app.js": `const Koa = require("koa"), { Router } = require("@koa/router"), mount = require("koa-mount");
      const { ${LETTERS} } = require("./guards");
      const app = (exports.app = new Koa()), shop = new Koa(), ok = (ctx) => { ctx.body = {}; };
      const api = new Router({ prefix: "/v1" }), pets = new Router(), vets = new Router(), plain = new Router(), other = new Router();
      pets.get("/early", ok); pets.use(c); pets.get("/one/:id", d, ok);
      vets.get("/all", ok);
      api.use(b);
      api.use("/staff", e);
      api.get("/staff", ok); api.get("/staff/:id", ok); api.get("/staffing", ok);
      api.use("/pets", f, pets.routes());
      api.use("/vets", vets.routes());
      api.get("/pets/beside", ok);
      plain.use(["/left", "/right"], g); plain.use(h);
      plain.get("/left", ok); plain.get("/middle", ok);
      plain.all("/all/{*rest}", c); plain.get("/all/x", ok);
      other.get("/other", ok);
      app.use(a);
      shop.use(api.routes()).use(api.allowedMethods()).use(plain.routes()).use(d).use(other.routes());
      app.use(mount("/shop", shop));
      app.use(e);`,
  },

  hono: {
    "guards.js": `const { createMiddleware } = require("hono/factory");
      ${each((name, index) => `exports.${name} = ${index % 2 ? "createMiddleware" : ""}(async (c, next) => { c.header("x-ran", "${name}", { append: true }); await next(); });`)}`,
    "app.js": `const { Hono } = require("hono"), { every } = require("hono/combine"), { ${LETTERS} } = require("./guards");
      const app = (exports.app = new Hono().basePath("/api")), ok = (context) => context.json({});
      const pets = new Hono(), first = new Hono(), second = new Hono(), based = new Hono().basePath("/v2");
      app.get("/early", ok);
      app.use(a);
      app.use("/exact", b); app.get("/exact", ok); app.get("/exact/below", ok);
      app.use("/wide/*", c); app.get("/wide", ok); app.get("/wide/below", d, ok); app.get("/wider", ok);
      app.use("/users/:id/*", every(e, f)); app.get("/users/:name/posts", ok); app.get("/users", ok);
      app.use("/teams/*/keys", g); app.get("/teams/:id/keys", ok); app.get("/teams/:id/name", ok);
      pets.get("/early", ok); pets.use("*", e); pets.get("/one/:id", ok);
      app.route("/pets", pets);
      first.use(f); first.get("/one", ok); second.get("/two", ok);
      app.route("/shared", first).route("/shared", second);
      based.use("/in/*", g); based.get("/in/x", ok); based.get("/out", ok);
      app.route("/", based);
      app.post("/mail/*", h); app.get("/mail/box", ok); app.post("/mail/box", ok);
      app.use("/chained", b).get(ok);
      app.use(h);`,
  },

  nest: {
    "app.ts": `import { applyDecorators, Controller, Get, Injectable, MiddlewareConsumer, Module, Post, RequestMethod, UseGuards } from "@nestjs/common";
      import { APP_GUARD, NestFactory } from "@nestjs/core";
      ${each((name) => `class ${name.toUpperCase()} { canActivate(context) { context.switchToHttp().getResponse().append("x-ran", "${name.toUpperCase()}"); return true; } }`)}
      ${each((name) => `function ${name}(req, res, next) { res.append("x-ran", "${name}"); next(); }`)}
      @Injectable() class Logged { use(req, res, next) { res.append("x-ran", "Logged"); next(); } }
      const Staff = () => applyDecorators(UseGuards(E, F));
      @UseGuards(C) @Controller("pets") class Pets {
        @Get() all() { return []; }
        @Post() @UseGuards(D, new E()) add() { return {}; }
        @Get("stacked") @UseGuards(G) @UseGuards(H) stacked() { return {}; }
        @Get("composed") @Staff() composed() { return {}; }
      }
      @Controller("vets") class Vets {
        @Get() all() { return []; }
        @Post() add() { return {}; }
        @Get("open") open() { return {}; }
        @Get("one/:id") one() { return {}; }
      }
      @UseGuards(G) class Guarded {}
      @Controller("heirs") class Heirs extends Guarded { @Get() all() { return []; } }
      @Module({ controllers: [Pets, Vets, Heirs], providers: [{ provide: APP_GUARD, useClass: A }] })
      class Root {
        configure(routes: MiddlewareConsumer) {
          routes.apply(Logged, b).exclude("vets/open", { path: "vets", method: RequestMethod.POST }).forRoutes(Vets);
          routes.apply(c).forRoutes("pets").apply(d).forRoutes({ path: "vets", method: RequestMethod.GET });
          routes.apply(e).forRoutes("vets/*rest");
          routes.apply(f).forRoutes({ path: "pets", method: RequestMethod.ALL });
          routes.apply(g).forRoutes("*");
        }
      }
      export const app = (async () => {
        const made = await NestFactory.create(Root, { logger: false });
        made.useGlobalGuards(new B());
        made.use(a);
        made.use("/heirs", h);
        return made.init();
      })();`,
  },

  next: {
    "package.json": '{ "dependencies": { "next": "*" } }',
    "guards.js": `export const ran = [];
      export const ok = () => Response.json({}, { headers: { "x-ran": ran.splice(0).join(", ") } });
      ${each((name) => `export async function ${name}(request) { ran.push("${name}"); if (request.headers.has("stranger")) throw new Error("Denied"); }`)}
      export const outer = (handler) => async (request) => { ran.push("outer"); return handler(request); };
      export function inner(handler) { return async (request) => { ran.push("inner"); return await handler(request); }; }`,
    "app/api/pets/route.js": `import { a, b, inner, ok, outer } from "../../../guards.js";
      export const GET = outer(inner(async () => ok()));
      export async function POST(request) { await a(request); await b(request); return ok(); }
      export const PUT = inner(async (request) => { await b(request); return ok(); });
      export async function PATCH(request) { if (request.headers.has("check")) await a(request); return ok(); }
      const remove = async (request) => { try { await a(request); return ok(); } catch { return new Response(null, { status: 401 }); } };
      export const DELETE = outer(remove);`,
    "app/api/vets/route.js": 'export { GET, PUT as POST } from "../pets/route.js";',
  },
};
