import { describe, expect, it } from "vitest";
import { checking, fixed } from "../support/marked.js";
import { express, fastify, handling, hono, koa, nest } from "../support/servers.js";

const check = checking("no-200-with-error");

it("knows the ways in which a body says that it failed", () =>
  check(
    handling(`
      if (a) return res.json({ ok: false, data }); ✗
      if (b) return res.status(200).send({ error: problem }); ✗
      if (c) return res.json({ status: "fail" }); ✗
      if (d) return res.json({ statusCode: HttpStatus.NOT_FOUND, message }); ✗
      if (e) return res.send("User not found"); ✗
      if (f) return res.json(found ? pet : { error: "none" }); ✗
      try { await save(); } catch (problem) { res.json({ message: problem.message }); } ✗`),
  ));

it("takes data for data", () =>
  check(
    handling(`
      if (a) return res.json({ data, error });
      if (b) return res.json({ id, status: "failed", error: job.error });
      if (c) return res.json({ imported: 3, errors: skipped });
      if (d) return res.json({ success: true, error: "ignored" });
      if (e) return res.json({ message: "No pets found", data: [] });
      if (f) return res.json({ message: "If the address does not exist, nothing is sent" });
      if (g) return res.json({ jsonrpc: "2.0", error: { code: -1 } });
      if (h) return res.json({ code: 0, errors: [] });
      const result = { success: false };
      if (await save()) result.success = true;
      res.json(result);`),
  ));

it("reads a code that is the name of a status, and takes an order for no failure", () =>
  check(
    handling(`
      if (a) return res.json({ code: "FORBIDDEN", message: "Ask the keeper" }); ✗
      if (b) return res.json({ status: "LOCKED", message: "Until noon" });
      if (c) return res.json({ message: "Do not feed the pets" });
      if (d) return res.json({ message: "You do not own this pet" }); ✗`),
  ));

it("follows the status along each path", () =>
  check(
    handling(`
      if (a) { res.statusCode = 404; return res.json({ error: "a" }); }
      if (b) { if (c) res.status(409); return res.json({ error: "b" }); }
      if (d) return res.status(code).json({ error: "d" });
      if (e) res.status(400).json({ error: "e" });
      try { if (f) { res.status(400); throw new Error(); } } catch { return res.json({ error: "f" }); }
      load().then((pet) => res.json(pet)).catch(() => res.json({ error: "g" })); ✗`),
  ));

it("lets Koa set the status after the body, and in the caller", () =>
  check(
    koa(`const refuse = (ctx) => { ctx.body = { error: "no" }; };
      app.get("/a", (ctx) => { refuse(ctx); ctx.status = 403; });
      app.get("/b", (ctx) => { ctx.response.body = { error: "no" }; }); ✗`),
  ));

it("blames whoever supplies the failure", () =>
  check({
    ...express(`import { fail, reply, refuse, Result } from "./reply.js";
      app.get("/a", (req, res) => fail(res, "a"));
      app.get("/b", (req, res) => reply(res, { error: "b" })); ✗
      app.get("/c", (req, res) => refuse(res, "c", 403));
      app.get("/d", (req, res) => refuse(res, "d")); ✗
      app.get("/e", (req, res) => res.json(new Result(404, "e"))); ✗
      app.get("/f", (req, res) => res.json(new Result(200, "f")));
      app.post("/graphql", (req, res) => res.json({ errors: [{ message: "g" }] }));`),
    "reply.js": `export const fail = (out, message) => out.json({ success: false, message }); ✗
      export const reply = (out, body) => out.json(body);
      export const refuse = (out, error, status = 200) => out.status(status).json({ error });
      export class Result { constructor(code, message) { this.statusCode = code; this.message = message; } }`,
  }));

it("sees through wrappers, and leaves Fastify's own errors alone", () =>
  check(
    fastify(`const wrap = (fn) => async (...args) => fn(...args);
      app.get("/a", wrap(async () => ({ error: "a" }))); ✗
      app.get("/b", async () => { try { await b(); } catch (error) { return error; } });
      app.get("/c", async (request, reply) => { reply.code(404); return { error: "c" }; });
      app.setErrorHandler((error, request, reply) => reply.send({ error: "d" })); ✗`),
  ));

it("reads a handler that no known route leads to, in a package with the framework", () =>
  check({
    "package.json": '{ "dependencies": { "express": "5" } }',
    "a.js": 'exports.a = (req, res) => res.json({ error: "a" }); ✗',
  }));

describe("at L1", () => {
  const BODY = '{ code: 404, error: "a" }';
  const next = (code) => ({ "app/api/a/route.ts": `export function GET() { ${code} }` });
  it.each([
    [handling, `res.json(${BODY});`, `res.status(404).json(${BODY});`],
    [handling, `res.status(200).json(${BODY});`, `res.status(404).json(${BODY});`],
    [
      handling,
      `try { a(); } catch { res.json({ ok: false }); }`,
      `try { a(); } catch { res.status(500).json({ ok: false }); }`,
    ],
    [hono, `app.get("/a", (c) => c.json(${BODY}));`, `app.get("/a", (c) => c.json(${BODY}, 404));`],
    [next, `return Response.json(${BODY});`, `return Response.json(${BODY}, { status: 404 });`],
    [next, `return Response.json(${BODY}, { headers });`, `return Response.json(${BODY}, { status: 404, headers });`],
    [
      koa,
      `app.get("/a", (c) => { c.body = ${BODY}; });`,
      `app.get("/a", (c) => { c.status = 404; c.body = ${BODY}; });`,
    ],
    [
      koa,
      `app.get("/a", (c) => { if (a) c.body = ${BODY}; });`,
      `app.get("/a", (c) => { if (a) { c.status = 404; c.body = ${BODY}; } });`,
    ],
    [
      fastify,
      `app.get("/a", (q, r) => { return ${BODY}; });`,
      `app.get("/a", (q, r) => { r.code(404); return ${BODY}; });`,
    ],
  ])("fixes case %#", async (server, before, after) => {
    expect((await fixed(["use: no-200-with-error"], server(before))).text).toBe(Object.values(server(after))[0]);
  });

  it("fixes under a caller that reads the error from a failed reply", async () => {
    const caller = 'const reply = await fetch("/pets"); if (!reply.ok) console.error((await reply.json()).error);';
    const { text } = await fixed(["use: no-200-with-error"], { ...handling(`res.json(${BODY});`), "web.js": caller });
    expect(text).toContain("status(404)");
  });

  it.each([
    [handling('res.json({ error: "a" });'), 3],
    [handling("try { a(); } catch (e) { if (e.known) res.json({ ok: false }); }"), 3],
    [fastify(`app.get("/a", { schema: { response } }, (q, r) => r.send(${BODY}));`), 1],
    [nest(`@Get() a() { return ${BODY}; }`), 0],
    [fastify(`app.get("/a", (q, r) => { return q.pet ? q.pet : ${BODY}; });`), 0],
    [fastify(`app.get("/a", (q, r) => { { const r = 1; return ${BODY}; } });`), 0],
    [{ "a.ts": fastify(`app.get<Route>("/a", (q, r) => { return ${BODY}; });`)["app.js"] }, 1],
    [hono('app.get("/a", (c) => c.json({ code: 499, error: "a" }));'), 1],
    [koa(`app.get("/a", (c) => { c.body = ${BODY}; if (pet) c.body = pet; });`), 1],
    [koa(`app.get("/a", (c) => { for (const a of b) if (a) c.body = pet; else c.body = ${BODY}; });`), 1],
    [handling(`res.status(202).json(${BODY});`), 1],
    [handling(`applyPolicy(res); res.json(${BODY});`), 1],
    [handling(`const body = ${BODY}; amend(body); res.json(body);`), 1],
    [handling("try { res.json({ code: 404, error: explain() }); } catch { res.json(pet); }"), 1],
    [
      express(
        `const no = (res) => res.json(${BODY}); app.get("/a", (q, res) => no(res)); app.post("/webhook", (q, res) => no(res));`,
      ),
      1,
    ],
    [
      {
        ...handling(`res.json(${BODY});`),
        "web/api.js": "export const add = () => post(`${base}/pets`);",
        "web/form.js": 'import { add } from "./api.js"; const { error } = await add();',
      },
      1,
    ],
    [
      {
        ...handling(`res.json(${BODY});`),
        "form.html": '<script>$.post("/pets", (reply) => alert(reply.error))</script>',
      },
      1,
    ],
  ])("only suggests %#", async (files, count) => {
    const { text, suggestions, messages } = await fixed(["use: no-200-with-error"], files);
    expect([text, messages.length, suggestions.length]).toEqual([Object.values(files)[0], 1, count]);
  });
});

it("takes a no for an answer from a route that is asked a question", () =>
  check(
    express(`app.get("/names/validate", (req, res) => res.json({ error: "Too long" }));
      app.get("/names/:id", (req, res) => res.json({ status: "taken", message: "It cannot be had" }));
      app.post("/mail/test", (req, res) => { try { send(); } catch { res.json({ error: "Broken" }); } });
      app.post("/mail/check", (req, res) => { try { send(); } catch { res.json({ error: "Broken" }); } }); ✗`),
  ));

it("takes verifying for a question where other failures have their statuses", () =>
  check(
    express(`app.post("/bot/verify", (req, res) => (req.body.key ? res.json({ error: "No" }) : res.sendStatus(400)));
      app.post("/otp/verify", (req, res) => res.json({ error: "No" })); ✗`),
  ));

it("tells what is missing from what was done to the missing", () =>
  check(
    express(`app.post("/a", (req, res) => res.json({ message: "Missing items synced" }));
      app.post("/c", (req, res) => res.json({ message: "Missing seed" })); ✗
      app.post("/b", (req, res) => res.json({ message: "Missing items" })); ✗`),
  ));

it("sees NestJS send an exception that is returned", () =>
  check(nest("@Get() a() { return new BadRequestException(); } ✗\n")));

it("does not take one of a function's results for all of them", () =>
  check(
    handling(`const read = () => { if (gone) return { file: "Not found", status: 404 }; return { file: load(), status: 200 }; };
      const { file, status } = read();
      res.status(status === 200 ? 200 : 404).send(file); res.send(read().file);`),
  ));

it("takes a false status with no reason for an answer, unless something was caught", () =>
  check(
    express(`app.get("/me", (req, res) => res.json(req.user ? { status: true } : { status: false }));
      app.get("/a", (req, res) => res.json({ status: false, message: "Closed" })); ✗
      app.get("/b", (req, res) => run().catch(() => res.json({ status: false }))); ✗`),
  ));

it("takes a probe's no for its answer", async () => {
  const answering = (flag) =>
    handling(`try { await reach(); } catch (e) { res.json({ ${flag}: false, error: e.message }); }`);
  await check(answering("available"));
  await check({ "app.js": `${answering("saved")["app.js"]} ✗` });
});

it("is quiet once the status has gone out", () =>
  check(
    handling(`try { await pipe(res); } catch (e) {
      if (res.headersSent) res.end("Error: export failed");
      else res.end("Error: export failed"); } ✗\n`),
  ));

it("knows that a result is no failure past a test of it", () =>
  check(
    handling(`const attempt = () => { if (busy) return { success: false }; return { success: false, message }; };
      const result = attempt(), other = attempt();
      if (result && result.success === false) return res.status(500).json(result);
      if (a) return res.json(result);
      if (b && other.success === false) return res.status(500).json(other);
      res.json(other); ✗`),
  ));

it("does not take a fallback of several lines for a message in another language", () =>
  check(handling('try { await load(); } catch { res.send("User-agent: *\\nDisallow: /\\n"); }')));

it("takes `valid: false` for a verdict", () =>
  check(handling('if (a) return res.json({ valid: false, error: "Expired" });\nres.json({ error: "Expired" }); ✗')));

it("judges a route that is only named as RPC is, if its other failures have statuses", () =>
  check(
    express(`const gate = (req, res, next) => (req.user ? next() : res.sendStatus(401));
      app.post("/pets.feed", gate, (req, res) => res.json({ error: "Asleep" })); ✗
      app.post("/pets.walk", (req, res) => res.json({ error: "Asleep" }));`),
  ));
