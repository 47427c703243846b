import { describe, it } from "vitest";
import { expectMarked } from "../../support/marked.js";
import { inExpress, needs, policy } from "./guarded-server.js";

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

  it("is not in doubt for what cannot lie above a route, or for a guard that would not be enough", async () => {
    await expectMarked(policy("gate"), {
      ...needs("koa"),
      "app.js": `import Koa from "koa"; import Router from "@koa/router"; import mount from "koa-mount";
        const gate = (ctx, next) => next(), api = new Koa(), logins = new Router(), pets = new Router();
        logins.use(gate, (await import(process.env.PLUGIN)).routes());
        pets.get("/pets", (ctx) => { ctx.body = {}; }); ✗
        api.use(pets.routes());
        export const serve = (app) => { app.get("/up", gate, (ctx) => { ctx.body = {}; }); app.use(mount("/api", api)); };`,
    });
    await inExpress(
      ["signedIn", "adminOnly"],
      `
      app.use(process.env.PREFIX, signedIn);
      app.get("/a", ok); ✗
      app.get("/b", adminOnly, ok); ⁇`,
    );
  });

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
