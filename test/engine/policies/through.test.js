import { describe, expect, it } from "vitest";
import { expectMarked } from "../../support/marked.js";

const needs = (...names) => ({
  "package.json": JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) }),
});
const DB = 'import { PrismaClient } from "@prisma/client";\nexport const db = new PrismaClient();';
const GUARDS = `import { db } from "./db.js";
  export const signedIn = (req, res, next) => (req.user ? next() : res.sendStatus(401));
  export const adminOnly = (req, res, next) => (req.user.admin ? next() : res.sendStatus(403));
  export const hasRole = (role) => (req, res, next) => (req.user.role === role ? next() : res.sendStatus(403));
  export async function check(req) { if (!(await db.pass.findFirst({ where: { key: req.headers.key } }))) throw new Error("No"); }
  export function assertUser(req) { if (!req.user) throw new Error("No"); }
  export const isAdmin = (req) => req.user.admin;`;
const START = `import express from "express"; import { db } from "./db.js"; import { adminOnly, assertUser, check, hasRole, isAdmin, signedIn } from "./guards.js"; const app = express(), ok = (req, res) => res.json({});`;

const policy = (through, routes = "**") => [`routes: ${JSON.stringify(routes)}`, `through: ${JSON.stringify(through)}`];
const inExpress = (through, code, more = {}, routes = "**") =>
  expectMarked(policy(through, routes), {
    ...needs("express"),
    "db.js": DB,
    "guards.js": GUARDS,
    "app.js": START + code,
    ...more,
  });

/** Each line is the body of a handler. */
const inHandlers = (through, bodies, rest = "") => {
  const routes = bodies
    .trim()
    .split("\n")
    .map((body, index) => `app.get("/r${index}", async (req, res, next) => { ${body.trim()} });`);
  return inExpress(through, `\n${routes.join("\n")}\n${rest}`);
};

describe("a call in the handler", () => {
  it("counts where every path makes it", () =>
    inHandlers(
      "isAdmin",
      `
      if (!isAdmin(req)) return res.sendStatus(403); res.json(await db.a.findMany());
      if (!req.user || !isAdmin(req)) return res.sendStatus(403); res.json({});
      if (req.user && isAdmin(req)) return res.json({}); res.sendStatus(403);
      isAdmin(req) ? res.json({}) : res.sendStatus(403);
      if (!req.query.id) return res.status(400).json({}); if (!isAdmin(req)) return res.sendStatus(403); res.json({});
      if (!req.query.id) return next(new Error("No id")); if (!isAdmin(req)) throw new Error("No"); res.json({});
      if (!req.user) return res.redirect("/login"); if (!isAdmin(req)) return res.sendStatus(403); res.json({});
      const allowed = req.user && isAdmin(req); if (!allowed) return res.sendStatus(403); res.json({}); ⁇
      if (req.query.debug || isAdmin(req)) return res.json({}); res.sendStatus(403); ✗
      if (req.query.all && !isAdmin(req)) return res.sendStatus(403); res.json({}); ✗
      if (req.query.ping) return res.json({}); if (!isAdmin(req)) return res.sendStatus(403); res.json({}); ✗
      res.json({}); ✗`,
    ));

  it("must be awaited", () =>
    inHandlers(
      "check",
      `
      await check(req); res.json(await db.a.findMany());
      const checked = check(req); await checked; res.json({});
      await Promise.all([check(req), Promise.resolve()]); res.json(await db.a.findMany());
      check(req).then(() => db.a.findMany()).then((rows) => res.json(rows)).catch(next);
      await check(req).then(() => 1); res.json({});
      await check(req).catch((error) => { throw error; }); res.json({});
      await check(req).catch((error) => Promise.reject(error)); res.json({});
      await check(req).catch(fail); res.json({});
      const passed = await check(req).catch(() => null); if (!passed) return res.sendStatus(401); res.json({}); ⁇
      check(req); res.json({}); ✗
      void check(req); res.json({}); ✗
      await check(req).catch(() => {}); res.json({}); ✗
      await check(req).catch(ignore); res.json({}); ✗
      await check(req).catch(console.error); res.json({}); ✗
      await check(req).then(() => 1, () => 2); res.json({}); ✗
      await Promise.allSettled([check(req)]); res.json({}); ✗
      const [, rows] = await Promise.all([check(req), db.a.findMany()]); res.json(rows); ✗
      check(req).then(() => 1); res.json({}); ✗
      req.body.ids.forEach(async () => { await check(req); }); res.json({}); ✗`,
      "function fail(error) { throw error; } function ignore() {}",
    ));

  it("does not count if its failure is swallowed", () =>
    inHandlers(
      "check",
      `
      try { await check(req); res.json(await db.a.findMany()); } catch (error) { next(error); }
      try { await check(req); } catch { return res.sendStatus(401); } res.json({});
      try { await check(req); } catch (error) { return next(error); } res.json({});
      try { await check(req); } catch (error) { fail(error); } res.json({});
      try { await check(req); res.json({}); } catch (error) { await db.log.create({ data: {} }); res.sendStatus(500); }
      try { await check(req); res.json({}); } catch (error) { res.json({ error: "Failed" }); }
      try { await check(req); } finally { console.log("checked"); } res.json({});
      let user; try { user = await check(req); } catch {} if (!user) return res.sendStatus(401); res.json({}); ⁇
      try { await check(req); } catch {} res.json({}); ✗
      try { await check(req); } catch { res.sendStatus(401); } await db.a.deleteMany(); ✗
      try { check(req); res.json({}); } catch { res.sendStatus(401); } ✗`,
      "function fail(error) { throw error; }",
    ));

  it("must come before the work", () =>
    inHandlers(
      "assertUser",
      `
      const id = Number(req.params.id); console.log(id); assertUser(req); res.json(await db.a.findMany());
      const load = () => db.a.findMany(); assertUser(req); res.json(await load());
      switch (req.query.kind) { case "a": assertUser(req); break; default: assertUser(req); } res.json({});
      switch (req.query.kind) { case "a": console.log("a"); default: assertUser(req); } res.json({});
      do { assertUser(req); } while (req.more()); res.json({});
      await db.$transaction(async (tx) => { assertUser(req); await tx.a.deleteMany(); }); res.json({});
      switch (req.query.kind) { case "a": break; default: assertUser(req); } res.json({}); ✗
      switch (req.query.kind) { case "a": if (req.query.b) break; assertUser(req); break; default: assertUser(req); } res.json({}); ✗
      for (const id of req.body.ids) assertUser(req); res.json({}); ✗
      await db.a.deleteMany(); assertUser(req); res.json({}); ✗
      await fetch("https://example.com"); assertUser(req); res.json({}); ✗
      await wipe(); assertUser(req); res.json({}); ✗
      res.json({}); assertUser(req); ✗
      if (!req.user) res.sendStatus(401); await db.a.deleteMany(); ✗
      if (process.env.NODE_ENV === "production") assertUser(req); res.json({}); ✗`,
      "const wipe = () => db.a.deleteMany();",
    ));

  it("counts inside a helper", () =>
    inHandlers(
      "check",
      `
      await enter(req); res.json({});
      await handOn(req); res.json({});
      await maybe(req, true); res.json({});
      res.json(await new Orders().list(req));
      if (!(await allows(req, res))) return; res.json({});
      const user = await userOf(req); if (!user) return res.sendStatus(401); res.json({}); ⁇
      await maybe(req, false); res.json({}); ✗
      await maybe(req, req.query.strict); res.json({}); ✗
      enter(req); res.json({}); ✗
      await forget(req); res.json({}); ✗
      await userOf(req); res.json({}); ✗
      res.json(await new Orders().all(req)); ✗`,
      `async function enter(req) { await check(req); }
      const handOn = (req) => enter(req);
      async function maybe(req, isStrict) { if (isStrict) await check(req); }
      async function forget(req) { check(req); }
      async function userOf(req) { try { return await check(req); } catch { return null; } }
      async function allows(req, res) { if (!req.headers.key) { res.sendStatus(401); return false; } await check(req); return true; }
      class Orders { async list(req) { await check(req); return this.all(); } all() { return db.a.findMany(); } }`,
    ));

  it("may be in code that cannot be read", () =>
    inHandlers(
      "check",
      `
      await ({ check, isAdmin })[req.query.name](req); res.json({}); ⁇
      await plugins.first(req); res.json({}); ⁇
      await check(req); await plugins.first(req); res.json({});`,
      "const plugins = await import(process.env.PLUGINS);",
    ));
});

describe("middleware", () => {
  it("counts inside the project's own", () =>
    inExpress(
      "check",
      `
      const awaits = async (req, res, next) => { await check(req); next(); };
      const tries = async (req, res, next) => { try { await check(req); next(); } catch (error) { next(error); } };
      const chains = (req, res, next) => check(req).then(() => next(), next);
      const catches = (req, res, next) => { check(req).then(() => next()).catch(next); };
      const optional = async (req, res, next) => { try { await check(req); } catch {} next(); };
      const ifKey = async (req, res, next) => { if (req.headers.key) await check(req); next(); };
      const after = async (req, res, next) => { next(); await check(req); };
      const byPath = async (req, res, next) => { if (req.path === "/login") return next(); await check(req); next(); };
      const made = (options = {}) => async (req, res, next) => { if (!options.optional) await check(req); next(); };
      app.get("/a", awaits, ok);
      app.get("/b", tries, ok);
      app.get("/c", chains, ok);
      app.get("/d", catches, ok);
      app.get("/e", optional, ok); ✗
      app.get("/f", ifKey, ok); ✗
      app.get("/g", after, ok); ✗
      app.get("/h", byPath, ok); ⁇
      app.get("/i", made(), ok);
      app.get("/j", made({ optional: true }), ok); ✗
      app.get("/k", made({ optional: false }), ok);`,
    ));

  it("counts when it is composed", () =>
    inExpress(
      "adminOnly",
      `
      import asyncHandler from "express-async-handler"; import { unless } from "some-package";
      const both = [signedIn, adminOnly];
      const nested = (req, res, next) => signedIn(req, res, (error) => (error ? next(error) : adminOnly(req, res, next)));
      const safely = (fn) => (req, res, next) => Promise.resolve(fn(req, res, next)).catch(next);
      const inTurn = (...all) => (req, res, next) => { const run = (at) => (at < all.length ? all[at](req, res, () => run(at + 1)) : next()); run(0); };
      const guarded = (handler) => (req, res) => adminOnly(req, res, () => handler(req, res));
      app.get("/a", both, ok);
      app.get("/b", ...both, ok);
      app.get("/c", nested, ok);
      app.get("/d", safely(adminOnly), ok);
      app.get("/e", safely(signedIn), ok); ✗
      app.get("/f", asyncHandler(adminOnly), ok);
      app.get("/g", asyncHandler(signedIn), asyncHandler(ok)); ✗
      app.get("/h", unless(adminOnly, "/login"), ok); ⁇
      app.get("/i", inTurn(signedIn, adminOnly), ok); ⁇
      app.get("/j", guarded(ok));
      app.get("/k", (req, res, next) => adminOnly(req, res, next), ok);
      app.get("/l", express.json(), safely(ok)); ✗
      app.get("/m", adminOnly.bind(null), ok);`,
    ));

  it("must be on every side of a choice", () =>
    inExpress(
      "adminOnly | hasRole",
      `
      const pass = (req, res, next) => next();
      app.get("/a", process.env.OLD ? adminOnly : hasRole("admin"), ok);
      app.get("/b", process.env.OPEN ? pass : adminOnly, ok); ✗
      app.get("/c", process.env.OPEN ? [] : [adminOnly], ok); ✗
      app.get("/d", process.env.OLD ? [adminOnly] : [signedIn, hasRole("admin")], ok);
      app.get("/e", process.env.OLD ? [adminOnly] : [signedIn], ok); ✗
      if (process.env.OLD) app.use("/either", adminOnly); else app.use("/either", hasRole("admin"));
      app.get("/either/a", ok);
      if (process.env.STRICT) app.use("/some", adminOnly);
      app.get("/some/a", ok); ✗
      if (process.env.ADMIN) { app.use("/same", adminOnly); app.get("/same/a", ok); }
      function add(path, isOpen) { app.get(path, isOpen ? pass : adminOnly, ok); }
      add("/closed", false);
      add("/open", true); ✗`,
    ));

  it("is passed in order, with its constant arguments", async () => {
    const messages = await inExpress(
      ["signedIn", 'hasRole("admin")'],
      `
      const ADMIN = "admin", admins = hasRole(ADMIN), ROLES = { admin: "admin" };
      app.get("/a", signedIn, admins, ok);
      app.get("/b", signedIn, express.json(), hasRole(ROLES.admin), ok);
      app.get("/c", admins, signedIn, ok); ✗
      app.get("/d", signedIn, hasRole("cook"), ok); ✗
      app.get("/e", signedIn, hasRole(process.env.ROLE), ok); ⁇
      app.get("/f", signedIn, ok); ✗`,
    );
    expect(messages.join()).toContain("Change their order");
  });

  it("is known under any name, and not by its name alone", () =>
    inExpress(
      "guards.js#adminOnly",
      `
      import gate, { boss } from "./index.js"; import * as all from "./index.js"; import { adminOnly as fake } from "./fake.js";
      const { adminOnly: picked } = all, kit = { admin: adminOnly };
      app.get("/a", boss, ok);
      app.get("/b", gate, ok);
      app.get("/c", all.adminOnly, ok);
      app.get("/d", picked, ok);
      app.get("/e", kit.admin, ok);
      app.get("/f", fake, ok); ✗`,
      {
        "index.js":
          'export * from "./guards.js";\nexport { adminOnly as boss, adminOnly as default } from "./guards.js";',
        "fake.js": "export const adminOnly = (req, res, next) => next();",
      },
    ));

  it("is followed through CommonJS and classes", () =>
    expectMarked(policy("protect | Auth.verify"), {
      ...needs("express"),
      "auth.js": `exports.protect = (req, res, next) => next();
        exports.Auth = class Auth { verify(req, res, next) { next(); } log(req, res, next) { next(); } };`,
      "app.js": `const app = require("express")(), auth = require("./auth"), ok = (req, res) => res.json({});
        const gate = new auth.Auth();
        app.get("/a", auth.protect, ok);
        app.get("/b", require("./auth").protect, ok);
        app.get("/c", gate.verify.bind(gate), ok);
        app.get("/d", (req, res, next) => gate.verify(req, res, next), ok);
        app.get("/e", gate.log, ok); ✗`,
    }));

  it("may be a package's", () =>
    inExpress(
      'passport.authenticate("jwt")',
      `
      import passport from "passport";
      const jwt = passport.authenticate("jwt", { session: false });
      const own = (req, res, next) => passport.authenticate("jwt", (error, user) => (user ? next() : res.sendStatus(401)))(req, res, next);
      const promised = (req, res, next) => new Promise((resolve, reject) => { passport.authenticate("jwt", resolve)(req, res, next); }).then(() => next()).catch(next);
      app.get("/a", jwt, ok);
      app.get("/b", own, ok);
      app.get("/c", promised, ok);
      app.get("/d", passport.authenticate("anonymous"), ok); ✗`,
    ));

  it("may come with a parameter", () =>
    inExpress(
      "adminOnly",
      `
      app.param("id", adminOnly);
      app.get("/a/:id", ok);
      app.get("/b/:name", ok); ✗`,
    ));

  it("is not known above a router that is not seen to be mounted", () =>
    inExpress(
      "adminOnly",
      `
      app.use(process.env.PREFIX, express.Router().get("/a", ok)); ⁇
      app.use(process.env.OTHER, express.Router().get("/b", adminOnly, ok));
      app.get("/admin/c", ok); ✗
      app.use(adminOnly);
      export const loose = express.Router().get("/admin/d", ok); ⁇`,
      {},
      "/admin/**",
    ));

  it("does not judge a route that only hands its requests on", () =>
    inExpress(
      "adminOnly",
      `
      app.all("/admin/*", signedIn);
      app.all("/admin/*", adminOnly);
      app.get("/admin/a", ok);`,
    ));
});

describe("frameworks", () => {
  it("Fastify", () =>
    expectMarked(policy("authenticate"), {
      ...needs("fastify"),
      "app.js": `import Fastify from "fastify"; import fp from "fastify-plugin";
        const app = Fastify(), ok = async () => ({});
        app.register(fp(async (f) => { f.decorate("authenticate", async (request) => { await request.jwtVerify(); }); }));
        app.get("/a", { onRequest: [app.authenticate] }, ok);
        app.get("/b", async (request) => { await app.authenticate(request); return {}; });
        app.get("/c", async (request) => { app.authenticate(request); return {}; }); ✗
        app.get("/d", { onResponse: app.authenticate }, ok); ✗
        app.get("/e", { preHandler: app.auth([app.authenticate, app.other]) }, ok); ⁇
        const guarded = { preHandler: app.authenticate };
        app.get("/f", { ...guarded, schema: {} }, ok);
        app.get("/g", { ...(await import(process.env.OPTIONS)) }, ok); ⁇
        app.register(async (f) => {
          f.addHook("onRequest", async (request, reply) => { try { await f.authenticate(request); } catch (error) { reply.send(error); } });
          f.get("/h", ok);
        });
        app.register(async (f) => {
          f.addHook("onRequest", async (request, reply) => { if (!request.headers.key) return reply.code(401).send(); await f.authenticate(request); });
          f.get("/i", ok);
        });
        app.register(async (f) => {
          f.addHook("onRequest", async (request) => { if (request.headers.key) await f.authenticate(request); });
          f.get("/j", ok); ✗
        });`,
    }));

  it("Koa and Hono", () =>
    expectMarked(policy("verify"), {
      ...needs("koa", "hono"),
      "verify.js": "export async function verify(context) { if (!context.user) throw new Error(); }",
      "koa.js": `import Koa from "koa"; import Router from "@koa/router"; import { verify } from "./verify.js";
        const router = new Router();
        router.get("/a", async (ctx, next) => { await verify(ctx); await next(); }, (ctx) => { ctx.body = {}; });
        router.get("/b", async (ctx, next) => { await next(); await verify(ctx); }, (ctx) => { ctx.body = {}; }); ✗
        router.get("/c", async (ctx) => { if (!ctx.query.id) ctx.throw(400); await verify(ctx); ctx.body = {}; });
        router.get("/d", async (ctx) => { if (ctx.query.id) await verify(ctx); else ctx.throw(400); ctx.body = {}; });
        new Koa().use(router.routes());`,
      "hono.js": `import { Hono } from "hono"; import { some } from "hono/combine"; import { verify } from "./verify.js";
        const app = new Hono(), gate = async (c, next) => { await verify(c); await next(); };
        app.get("/e", gate, (c) => c.json({}));
        app.get("/f", some(gate, (c, next) => next()), (c) => c.json({})); ⁇
        app.get("/g", async (c) => { if (!c.req.query("id")) return c.json({}, 400); await verify(c); return c.json({}); });
        app.get("/h", async (c) => { if (!c.req.query("id")) return c.notFound(); await verify(c); return c.json({}); });
        app.get("/i", (c) => c.text("hello")); ✗`,
    }));

  it("NestJS", () =>
    expectMarked(policy("Access.check | JwtGuard"), {
      ...needs("@nestjs/common", "@nestjs/core"),
      "app.ts": `import { Controller, Get, Injectable, Req, UseGuards, UseInterceptors } from "@nestjs/common";
        @Injectable() export class Access { async check(user) { if (!user) throw new Error(); } }
        @Injectable() export class JwtGuard { canActivate() { return true; } }
        class Stricter extends JwtGuard {}
        class Asking { constructor(private access: Access) {} async canActivate(context) { const { user } = context.switchToHttp().getRequest(); if (!user) return false; await this.access.check(user); return true; } }
        class Lax { constructor(private access: Access) {} async canActivate(context) { const { user } = context.switchToHttp().getRequest(); if (!user) return true; await this.access.check(user); return true; } }
        @Injectable() class Orders { constructor(private access: Access) {} async list(user) { await this.access.check(user); return []; } count() { return 1; } }
        @Controller("a") export class A {
          constructor(private readonly access: Access, private readonly orders: Orders) {}
          @Get("a") async a(@Req() req) { await this.access.check(req.user); return {}; }
          @Get("b") b(@Req() req) { return this.orders.list(req.user); }
          @Get("c") c() { return this.orders.count(); } ✗
          @Get("d") @UseGuards(Stricter) d() { return {}; }
          @Get("e") @UseGuards(Asking) e() { return {}; }
          @Get("f") @UseGuards(Lax) f() { return {}; } ✗
          @Get("g") async g(@Req() req) { this.access.check(req.user); return {}; } ✗
          @Get("h") async h() {} ✗
        }`,
    }));

  it("a NestJS guard that reads the route's metadata", () =>
    expectMarked(policy("verify"), {
      ...needs("@nestjs/common", "@nestjs/core"),
      "app.ts": `import { Controller, Get, UseGuards } from "@nestjs/common"; import { Reflector } from "@nestjs/core";
        export function verify(context) { if (!context.user) throw new Error(); }
        class Gate { constructor(private reflector: Reflector) {} canActivate(context) { if (this.reflector.get("public", context.getHandler())) return true; verify(context); return true; } }
        @Controller("a") export class A { @Get() @UseGuards(Gate) a() { return {}; } } ⁇`,
    }));

  it("Next.js", () =>
    expectMarked(policy("requireUser"), {
      ...needs("next"),
      "db.js": DB,
      "auth.js": `import { db } from "./db.js";
        export async function requireUser() { if (!(await db.user.findFirst())) throw new Error(); }
        export const withUser = (handler) => async (request) => { try { await requireUser(); return await handler(request); } catch { return new Response(null, { status: 401 }); } };
        export const withLog = (handler) => async (request) => { await db.log.create({ data: {} }); return handler(request); };
        export const withLate = (handler) => async (request) => { const reply = await handler(request); await requireUser(); return reply; };`,
      "app/api/a/route.js": `import { wrap } from "some-package"; import { requireUser, withLate, withLog, withUser } from "../../../auth.js";
        export const GET = withLog(withUser(async () => Response.json({})));
        export const POST = wrap(withUser(async () => Response.json({})));
        export const PUT = wrap(async () => { await requireUser(); return Response.json({}); });
        export const PATCH = withLate(async () => Response.json({})); ✗
        export const DELETE = wrap(withLog(async () => Response.json({}))); ✗`,
      "pages/api/b.js": `import { requireUser } from "../../auth.js";
        export default async function b(req, res) { if (req.method !== "GET") return res.status(405).end(); await requireUser(); res.json({}); }`,
    }));

  it("a Next.js wrapper that is named, or exported from another file", () =>
    expectMarked(policy("withUser"), {
      ...needs("next"),
      "auth.js": `export const withUser = (handler) => (request) => handler(request);
        export const withLog = (handler) => (request) => handler(request);`,
      "app/api/a/route.js": `import { wrap } from "some-package"; import { withLog, withUser } from "../../../auth.js";
        export const GET = withUser(async () => Response.json({}));
        export const POST = withLog(withUser(async () => Response.json({})));
        export const PUT = wrap(withUser(async () => Response.json({})));
        export const PATCH = withLog(async () => Response.json({})); ✗
        export const DELETE = (request) => GET(request);`,
      "app/api/b/route.js": 'export { GET, PUT } from "../a/route.js";',
      "app/api/c/route.js": 'export * from "../b/route.js";',
    }));
});

describe("start-up code", () => {
  it("is followed across files, in the order in which it runs", () =>
    inExpress(
      "adminOnly",
      `
      import { before } from "./before.js"; import { after } from "./after.js"; import { secure } from "./secure.js"; import { twice } from "./twice.js";
      before(app);
      app.use("/open", twice);
      secure(app);
      app.use("/closed", twice);
      after(app);`,
      {
        "before.js": 'export const before = (app) => { app.get("/a", (req, res) => res.json({})); }; ✗',
        "after.js": 'export const after = (app) => { app.get("/b", (req, res) => res.json({})); };',
        "secure.js":
          'import { adminOnly } from "./guards.js";\nexport const secure = (app) => { app.use(adminOnly); };',
        "twice.js":
          'import { Router } from "express";\nexport const twice = Router().get("/c", (req, res) => res.json({})); ✗',
      },
    ));

  it("may build its lists", () =>
    inExpress(
      "adminOnly",
      `
      const extended = [signedIn]; extended.push(adminOnly);
      app.get("/a", extended, ok);
      app.get("/b", [signedIn].concat(adminOnly), ok);
      app.get("/c", [signedIn, adminOnly].filter(Boolean), ok); ⁇
      const admins = () => [signedIn, adminOnly];
      app.get("/d", admins(), ok);
      app.get("/e", ...(process.env.STRICT ? [adminOnly] : []), ok); ✗
      function add(path, more = []) { const all = [signedIn, ...more]; app.get(path, all, ok); }
      add("/f", [adminOnly]);
      add("/g"); ✗
      function join(path, more) { more = [adminOnly, ...more]; app.get(path, more, ok); }
      join("/h", []);
      const maybe = [signedIn]; if (process.env.STRICT) maybe.push(adminOnly);
      app.get("/i", maybe, ok); ✗
      for (const { path, guard } of [
        { path: "/j", guard: adminOnly },
        { path: "/k", guard: signedIn }, ✗
      ]) app.get(path, guard, ok);
      for (const guard of [signedIn, adminOnly]) app.use("/l", guard);
      app.get("/l", ok);`,
    ));

  it("may hand a path's requests to a package's guard, or to an inline one", () =>
    inExpress(
      "passport.authenticate | adminOnly",
      `
      import passport from "passport";
      app.all("/a/*", passport.authenticate("jwt"));
      app.get("/a/x", ok);
      app.all("/b/*", (req, res, next) => adminOnly(req, res, next));
      app.get("/b/x", ok);
      app.get("/b", ok); ✗
      app.all("/c/*", (req, res, next) => signedIn(req, res, next));
      app.use("/d", (error, req, res, next) => adminOnly(req, res, next));
      app.get("/d", ok); ✗`,
    ));

  it("may name the Fastify plugin that adds a hook", () =>
    expectMarked(policy('sessions | @fastify/bearer-auth#default | hasRole("admin")'), {
      ...needs("fastify"),
      "app.js": `import Fastify from "fastify"; import fp from "fastify-plugin"; import bearer from "@fastify/bearer-auth";
        const app = Fastify(), ok = async () => ({});
        const sessions = fp(async (f) => { f.addHook("onRequest", async (request) => { await request.jwtVerify(); }); });
        app.decorate("hasRole", (role) => async (request) => { if (request.user.role !== role) throw new Error(); });
        app.register(async (f) => { f.register(sessions); f.get("/a", ok); });
        app.register(async (f) => { f.register(bearer, { keys: [] }); f.get("/b", ok); });
        app.get("/c", { preHandler: app.hasRole("admin") }, ok);
        app.get("/d", { preHandler: app.hasRole("cook") }, ok); ✗
        app.register(async (f) => {
          f.addHook("onRoute", (route) => { route.preHandler = [f.hasRole("admin")]; });
          f.get("/e", ok); ⁇
        });
        app.get("/f", ok); ✗`,
    }));

  it.each([
    ['["/api/admin/:path*"]', "", " ✗"],
    ['"/((?!api|_next).*)"', " ✗", " ✗"],
    ['"/((?!_next).*)"', "", ""],
    ["process.env.PATHS", " ⁇", " ⁇"],
  ])("runs Next.js's middleware for the matcher %s", (matcher, admin, open) =>
    expectMarked(policy("verify"), {
      ...needs("next"),
      "verify.js": "export async function verify(request) { return request.headers.has('key'); }",
      "middleware.js": `import { NextResponse } from "next/server"; import { verify } from "./verify.js";
        export async function middleware(request) { if (!(await verify(request))) return new Response(null, { status: 401 }); return NextResponse.next(); }
        export const config = { matcher: ${matcher} };`,
      "app/api/admin/route.js": `export const GET = () => Response.json({});${admin}`,
      "app/api/open/route.js": `export const GET = () => Response.json({});${open}`,
    }),
  );

  it("takes a Next.js redirect for the end of a path", () =>
    expectMarked(policy("verify"), {
      ...needs("next"),
      "app/api/a/route.js": `import { redirect } from "next/navigation"; import { NextResponse } from "next/server";
        async function verify() {}
        export async function GET(request) { if (request.headers.has("key")) await verify(); else redirect("/login"); return Response.json({}); }
        export async function POST() { const reply = NextResponse.json({}); await verify(); return reply; }`,
    }));

  it("counts NestJS's decorators and interceptors", () =>
    expectMarked(policy('Roles("admin") | Tenant'), {
      ...needs("@nestjs/common", "@nestjs/core"),
      "app.ts": `import { applyDecorators, Controller, Get, SetMetadata, UseInterceptors } from "@nestjs/common";
        export const Roles = (...roles) => SetMetadata("roles", roles);
        export const Admin = () => applyDecorators(Roles("admin"));
        export class Tenant { intercept(context, next) { return next.handle(); } }
        @Controller("a") export class A {
          @Get("a") @Roles("admin") a() { return {}; }
          @Get("b") @Roles("cook") b() { return {}; } ✗
          @Get("c") @Admin() c() { return {}; }
          @Get("d") @UseInterceptors(Tenant) d() { return {}; }
        }
        @Roles("admin") class Base {}
        @Controller("b") export class B extends Base { @Get() a() { return {}; } }`,
    }));
});

describe("beside a selector", () => {
  const actions = (...keys) =>
    expectMarked([...keys, "through: check", "scope: actions.js"], {
      "db.js": DB,
      "guards.js": GUARDS,
      "actions.js": `import { db } from "./db.js"; import { check } from "./guards.js";
        export async function a(user) { await check(user); return db.a.findMany(); }
        export async function b(user) { if (!user) throw new Error(); await check(user); await db.a.deleteMany(); }
        export async function c(user) { if (!user) return { error: "No" }; await check(user); await db.a.deleteMany(); }
        export async function d(user) { await db.a.deleteMany(); await check(user); } ✗
        export async function e(user) { if (user) await check(user); await db.a.deleteMany(); } ✗
        export async function f(user) { return user; } ✗`,
    });
  it("holds for the function that is chosen", () => actions("selector: ExportNamedDeclaration > FunctionDeclaration"));
  it("holds for the code that is matched", () => actions("code: export async function $F($$$ARGS) { $$$BODY }"));
});
