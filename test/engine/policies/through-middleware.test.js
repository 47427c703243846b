import { describe, expect, it } from "vitest";
import { expectMarked } from "../../support/marked.js";
import { inExpress, needs, policy } from "./guarded-server.js";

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
