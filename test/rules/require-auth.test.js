import { expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";
import { express, fastify, hono, koa, nest, PRISMA } from "../support/servers.js";

const check = checking("require-auth");

it("wants a guard before a change", () =>
  check(
    express(`const f = () => {};
      app.post("/a", f); ✗
      app.get("/a", f); app.post("/login", f); app.post("/v1/feedback", f); app.put("/b", requireUser, f);
      app.put("/c", async (req) => { await getSession(req); });
      app.use(authenticate); app.delete("/a", f);`),
    { public: ["POST /feedback"] },
  ));

const behind = (body, mark) =>
  express(`import jwt from "jsonwebtoken"; import createError from "http-errors";
    app.use(async function authenticate(req, res, next) { ${body} });
    app.post("/a", (req, res) => res.json(save()));${mark}`);

it.each([
  "if (!(await isMember(req.cookies.sid))) return res.sendStatus(403); next();",
  "if (req.session.id) return next(); res.redirect('/');",
  "if (!(await known())) throw createError(401); next();",
  "const { user } = req; next(user ? undefined : new Error());",
  "try { jwt.verify(req.get('authorization'), KEY); next(); } catch { res.json({ success: false }); }",
  "jwt.verify(req.headers.token, KEY); next();",
  "try { if (!req.user) throw new Error(); next(); } catch { res.sendStatus(400); }",
])("takes middleware that can refuse a stranger for a guard: %s", (body) => check(behind(body, "")));

it.each([
  "/* TODO: add auth */ next();",
  "console.log(req.user?.id); next();",
  "const { token } = req.headers; if (!token) return next(); req.user = jwt.verify(token, KEY); next();",
  "try { await note(req.userId); next(); } catch { res.sendStatus(500); }",
  "try { req.user = jwt.verify(req.headers.token, KEY); } catch {} next();",
  "if (count(req.user?.id) > 9) return res.sendStatus(429); next();",
  "if (req.cookies.csrf !== req.get('x-csrf-token')) return res.sendStatus(403); next();",
  "if (!req.get('user-agent')) return res.sendStatus(400); next();",
  "if (req.url.startsWith('/auth/old')) return res.sendStatus(410); next();",
  "try { await next(); } catch (error) { if (error instanceof Denied) res.sendStatus(401); }",
])("takes no other for one, whatever it is called: %s", (body) => check(behind(body, " ✗")));

it("knows packages by their rows, with their options", () =>
  check(
    express(`import helmet from "helmet"; import passport from "passport"; import { expressjwt } from "express-jwt";
      import odd from "odd"; const f = () => {}; app.use(helmet.frameguard(), passport.session(), odd());
      app.post("/a", f); ✗
      app.post("/b", passport.authenticate("bearer"), f); app.post("/c", expressjwt({ secret }), f);
      app.post("/d", expressjwt({ secret, credentialsRequired: false }), f); ✗
      app.post("/e", odd(), f); ⁇`),
  ));

it("reads each framework's way to refuse", async () => {
  await check(
    koa(`import Koa from "koa"; import { more } from "./missing.js"; new Koa().use(more.routes()).use(app.routes()); const gate = (ctx, next) => { if (!ctx.state.me) ctx.throw(401); return next(); };
      app.post("/a", gate, () => {});
      app.post("/b", () => {}); ✗`),
  );
  await check(
    hono(`import { createMiddleware } from "hono/factory";
      const gate = createMiddleware(async (c, next) => { if (c.req.header("x-api-key") !== KEY) throw new Error(); await next(); });
      app.post("/a", gate, (c) => c.text(""));
      app.post("/b", (c) => c.text("")); ✗`),
  );
  await check(
    fastify(`app.post("/a", { onRequest: (request) => request.jwtVerify() }, () => 1);
      app.post("/b", { onRequest: app.authenticate }, () => 1);
      app.post("/c", () => 1); ✗`),
  );
});

it("reads NestJS's guards", () =>
  check(
    nest(
      `@UseGuards(Owner) @Post("a") a() {}
      @UseGuards(Jwt) @Post("b") b() {}
      @UseGuards(OpenGuard) @Post("c") c() {} ✗
      @Post("d") d() {} ✗
      @UseGuards(Lost) @Post("e") e() {} ⁇\n`,
      "",
      'import { AuthGuard } from "@nestjs/passport"; class Jwt extends AuthGuard("jwt") {} class OpenGuard { canActivate() { return true; } } class Owner { canActivate(context) { return Boolean(context.switchToHttp().getRequest().user); } }',
    ),
  ));

const next = (files) => ({ "package.json": '{ "dependencies": { "next": "15" } }', ...files });

it("follows a function that finds the caller by itself", () =>
  check(
    next({
      "lib/who.ts": `import { cookies } from "next/headers";
        export async function me() { const id = (await cookies()).get("sid"); if (!id) throw new Error(); return id; }
        export async function requireUser() { return "nobody"; }`,
      "app/api/a/route.ts": 'import { me } from "../../../lib/who"; export async function POST() { await me(); }',
      "app/api/b/route.ts":
        'import { requireUser } from "../../../lib/who"; export async function POST() { await requireUser(); } ✗',
      "pages/api/c.ts": `${PRISMA} export default async function add() { await db.pet.create({}); } ✗`,
      "pages/api/d.ts": `${PRISMA} export default async function list() { await db.pet.findMany(); }`,
    }),
  ));

it.each([
  [
    "middleware that is not read",
    next({
      "middleware.ts":
        "export function middleware(request) { if (!request.cookies.get('sid')) return new Response(null, { status: 401 }); }",
      "app/api/a/route.ts": "export function POST() {} ⁇",
    }),
  ],
  ["a router that is not mounted", koa('app.post("/a", () => {}); ⁇')],
  ["a handler that counts on a caller", express('app.post("/a", (req) => save(req.user.id)); ⁇')],
])("does not block where it cannot tell: %s", (_, files) => check(files));

it("counts the routes that it could not judge, and names their cause once", () => {
  const files = express(`import { gate } from "./missing.js"; app.use(gate);
    app.post("/a", () => {});
    app.post("/b", () => {});`);
  const { status, report } = projectWith(["use: require-auth"], files).check();
  expect([status, report.articles[0].unread]).toEqual([0, 2]);
  expect(report.notes).toEqual([expect.stringMatching(/^app\.js:2 .*`gate` cannot be read.*app\.js:3/)]);
});

it("counts middleware for the paths that its framework runs it for", async () => {
  await check({
    "app.js": `import { Hono } from "hono"; import { jwt } from "hono/jwt";
      const app = new Hono();
      app.use("/pets", jwt({ secret })).use("/vets/*", jwt({ secret }));
      app.post("/pets", (c) => c.json({}));
      app.delete("/pets/:id", (c) => c.json({})); ✗
      app.post("/vets", (c) => c.json({}));
      app.delete("/vets/:id", (c) => c.json({}));`,
  });
  await check({
    "app.js": `import express from "express"; import passport from "passport";
      const app = express();
      app.use("/pets/mine", passport.authenticate("jwt"));
      app.delete("/pets/mine/:id", (req, res) => res.json({}));
      app.delete("/pets/:id", (req, res) => res.json({})); ✗`,
  });
});

it("does not judge a route behind middleware whose path is a regex", () =>
  check({
    "app.js": `import express from "express"; import passport from "passport";
      const app = express();
      app.use(/^\\/(pets|vets)/, passport.authenticate("jwt"));
      app.delete("/pets/:id", (req, res) => res.json({})); ⁇`,
  }));

it.each([
  'app.all("/pets/*rest", guard);',
  'app.delete("/pets/*rest", guard);',
  'app.route("/pets/:id").all(guard);',
  'app.param("id", guard);',
  "app.use(express.Router().use(guard));",
])("counts the guard of %s for a later route", async (before) => {
  const app = (code) => ({
    "app.js": `import express from "express"; const app = express();
      const guard = (req, res, next) => (req.headers.authorization ? next() : res.sendStatus(401));
      ${code}`,
  });
  const route = 'app.delete("/pets/:id", (req, res) => res.json({}));';
  await check(app(`${before}\n${route}`));
  await check(
    app(
      `${before.replace(/pets|"id"/, (name) => name.replace(/\w+/, "vets")).replace("use(express", 'use("/vets", express')}\n${route} ✗`,
    ),
  );
});

it("counts the hook of a Fastify plugin that skips its own scope", async () => {
  const app = (mark, verdict) => ({
    "app.js": `import Fastify from "fastify"; const app = Fastify();
      async function auth(f) { f.addHook("onRequest", async (request, reply) => { if (!request.headers.key) return reply.code(401).send(); }); }
      ${mark}
      app.register(auth);
      app.delete("/pets/:id", async () => ({})); ${verdict}`,
  });
  await check(app('auth[Symbol.for("skip-override")] = true;', ""));
  await check(app("", "✗"));
});
