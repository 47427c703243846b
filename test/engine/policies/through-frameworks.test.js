import { describe, it } from "vitest";
import { expectMarked } from "../../support/marked.js";
import { DB, needs, policy } from "./guarded-server.js";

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
