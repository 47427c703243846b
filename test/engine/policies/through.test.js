import { describe, it } from "vitest";
import { expectMarked } from "../../support/marked.js";
import { DB, GUARDS, inHandlers } from "./guarded-server.js";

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

it("lets a handler load the row that its guard judges, and nothing else", () =>
  expectMarked(["routes: /**", "through: authorize"], {
    "app.js": `import express from "express"; import { PrismaClient } from "@prisma/client"; const db = new PrismaClient();
const app = express(), load = (id) => db.post.findFirst({ where: { id } });
function authorize(user, post) { if (post.by !== user) throw new Error(); }
app.get("/a", async (req, res) => { const post = await load(1); authorize(req.user, post); res.json(post); });
app.get("/b", async (req, res) => { const post = await load(1); authorize(req.user, {}); res.json(post); }); ✗
app.get("/c", async (req, res) => { const post = await db.post.delete({}); authorize(req.user, post); res.json(post); }); ✗`,
  }));
