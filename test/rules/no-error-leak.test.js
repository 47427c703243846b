import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, hono, handling, nest } from "../support/servers.js";

const check = checking("no-error-leak");

const catching = (code) => handling(`try { await save(); } catch (e) {\n${code}\n}`);

it.each([
  "res.status(500).json({ error: e }); ✗",
  "res.status(500).send(`Failed: ${e}`); ✗",
  'const text = e instanceof Error ? e.message : "?";\nres.status(500).json({ text }); ✗',
  "const { stack } = e;\nres.status(e.status || 500).json({ stack }); ✗",
  "if (e instanceof Known) return res.status(400).json(e.message);\nres.status(500).json(e.message); ✗",
  "const send = (message) => res.status(500).json({ message });\nsend(String(e)); ✗",
  'res.json({ stack: process.env.NODE_ENV === "production" ? e.stack : undefined }); ✗',
  'res.json({ message: e.status >= 500 ? e.message : "Failed" }); ✗',
  'const isKnown = (x) => typeof x === "object" && "message" in x;\nif (isKnown(e)) res.json(e.message); ✗',
  "switch (e.constructor) { case Known: return res.json(e.message);\ndefault: res.json(e.message); } ✗",
  "switch (true) { case e instanceof Known: case e instanceof Error:\nres.json(e.message); } ✗",
])("reports %s", (code) => check(catching(code)));

it.each([
  'log(e); res.status(500).json({ code: e.code, message: "Failed" });',
  'res.status(500).json({ stack: process.env.NODE_ENV === "production" ? undefined : e.stack });',
  "if (!(e instanceof Known)) throw e; res.status(400).json(e.message);",
  'if (e.name === "ValidationError") res.status(400).json(e.message);',
  'res.json({ message: e.status < 500 ? e.message : "Failed" });',
  'let { message } = e; if (isProduction) message = "Failed"; res.json({ message });',
  'res.json({ message: KNOWN.includes(e.message) ? e.message : "Failed" });',
  "next(e);",
  'if (typeof e === "number") res.status(e).json({ error: e });',
  "switch (e.constructor) { case Known: case Other: res.json(e.message); }",
  "switch (e.code) { case 1: break; default: return next(e); } res.json(e.message);",
  'const status = e instanceof Known ? 400 : 500; res.json(status === 500 ? "Failed" : e.message);',
  "function fits(x) { if (!x) return false; return x instanceof Known; } if (fits(e)) res.json(e.message);",
  "if (e instanceof Known) log(e); else throw e; res.json(e.message);",
  "if (process.env.SHOW_ERRORS) res.json(e.message);",
])("passes %s", (code) => check(catching(code)));

it("covers callbacks, error middleware and thrown exceptions", async () => {
  await check(
    express(`app.get("/a", (req, res) => db.query(sql, (err, rows) => res.json(err ?? rows))); ✗
      app.get("/b", (req, res) => load().catch(({ message }) => res.send(message))); ✗
      app.use((problem, req, res, next) => res.status(500).send(problem.stack)); ✗`),
  );
  await check(nest("@Get() a() { try { a(); } catch (e) { throw new BadRequestException(e.message); } } ✗\n"));
});

it("lets a schema's verdict through", () =>
  check(handling("try { schema.parse(req.body); next(); } catch (e) { res.status(400).json(e.message); }")));

it("asks what the try can throw", () =>
  check(
    express(`const read = (text) => { if (!text) throw new Error("Empty"); return JSON.parse(text); };
      const store = (text) => db.insert(read(text));
      app.post("/a", (req, res) => { try { read(req.body); } catch (e) { res.send(e.message); } });
      app.post("/b", (req, res) => { try { pay.open(req.body, signature); } catch (e) { res.send(e.message); } });
      app.post("/c", (req, res) => { try { store(req.body); } catch (e) { res.send(e.message); } }); ✗
      app.get("/e", async (req, res) => { try { try { await db.read(); } catch { throw new Error("No"); } } catch (e) { res.send(e.message); } });
      app.get("/cron/d", (req, res) => { try { store(); } catch (e) { res.send(e.message); } });
      app.use((e, req, res, next) => res.send("statusCode" in e ? e.message : "Failed"));
      app.use((e, req, res, next) => res.send("message" in e ? e.message : "Failed")); ✗`),
  ));

it("judges a NestJS filter that catches everything", () =>
  check({
    "a.ts": `import { Catch, HttpException } from "@nestjs/common";
      @Catch() class All { catch(e, host) { host.switchToHttp().getResponse().json(e.stack); } } ✗
      @Catch(HttpException) class Known { catch(e, host) { host.switchToHttp().getResponse().json(e.message); } }`,
  }));

it("spares a route that tries out the caller's settings, and an unrouted handler among the crons", async () => {
  const leaking = "async (req, res) => { try { await send(); } catch (e) { res.status(500).json(e.message); } }";
  await check(
    express(`app.post("/settings/test/smtp", ${leaking});
      app.post("/test-connection", ${leaking});
      app.post("/testimonials", ${leaking}); ✗`),
  );
  await check({
    "package.json": '{ "dependencies": { "express": "5" } }',
    "cron/mail.js": `export default ${leaking};`,
    "users/mail.js": `export default ${leaking}; ✗`,
  });
});

it("does not take a result for the failure that was sorted out before it", () =>
  check(
    express(`async function load() { try { return await db.read(); } catch (e) { return new Failure(e.message); } }
      class Failure {}
      function unwrap(result) { if (hasFailed(result)) throw result; return result; }
      app.get("/a", async (req, res) => res.json(unwrap(await load())));
      app.get("/b", async (req, res) => { const rows = await load(); if (rows instanceof Failure) return res.sendStatus(500); res.json(rows); });
      app.get("/c", async (req, res) => { const rows = await load(); if (!rows) return res.sendStatus(404); res.json(rows); }); ✗
      app.get("/d", async (req, res) => { const rows = await load(); if (isEmpty(rows)) return res.sendStatus(404); res.json(rows); }); ✗
      app.use((e, req, res, next) => { if (isKnown(e)) return next(e); res.json(e); }); ✗`),
  ));

it("reads a result's own word on how it came out", () =>
  check(
    express(`async function save() { try { await db.write(); } catch (e) { return { success: false, error: e.message }; } return { success: true }; }
      app.post("/a", async (req, res) => { const made = await save(); if (!made || !made.success) return res.sendStatus(500); res.json({ made }); });
      app.post("/b", async (req, res) => { const { success, error } = await save(); if (error) return res.sendStatus(500); res.json({ success, error }); });
      app.post("/c", async (req, res) => { const made = await save(); if (!made.success) return res.status(500).json(made); }); ✗
      app.post("/d", async (req, res) => { const made = await save(); if (!other.success) return; res.json(made); }); ✗`),
  ));

it("lets the project's own check speak to the caller", () =>
  check(
    express(`import { isAllowed } from "hosts";
      function validateUrl(url) { if (!isAllowed(url)) throw new Error("Not allowed"); }
      async function validateHost(url) { await lookUp(url); }
      app.post("/a", (req, res) => { try { validateUrl(req.body.url); } catch (e) { res.status(400).send(e.message); } });
      app.post("/b", async (req, res) => { try { await validateHost(req.body.url); } catch (e) { res.status(400).send(e.message); } }); ✗`),
  ));

it("reads the message of an exception that Hono answers with", () =>
  check(
    hono(`import { HTTPException } from "hono/http-exception";
      app.post("/a", async (c) => { try { await db.write(); } catch (e) { throw new HTTPException(503, { message: e.message }); } }); ✗
      app.post("/b", async (c) => { try { await db.write(); } catch (cause) { throw new HTTPException(503, { message: "Down", cause }); } });`),
  ));

it("lets a failed lookup of the caller's host speak", () =>
  check(
    express(`import { lookup } from "node:dns/promises";
      app.post("/a", async (req, res) => { try { await lookup(req.body.host); } catch (e) { res.status(400).send(e.message); } });`),
  ));

it("does not take what comes out of a map for a built-in", () =>
  check(
    express(`const links = new Map();
      app.post("/a", async (req, res) => { try { await links.get(req.params.id).send(); } catch (e) { res.status(500).json(e); } }); ✗`),
  ));

it("reads a test through the variable that it chose", () =>
  check(
    express(`app.use((e, req, res, next) => { const raw = e instanceof Refusal ? e.details : "Failed"; res.json({ message: typeof raw === "string" ? raw : e.message }); });
      app.use((e, req, res, next) => { const raw = e instanceof Refusal ? "Refused" : e.details; res.json({ message: typeof raw === "string" ? raw : e.message }); }); ✗`),
  ));

it("ends on a variable that is chosen by its own type", () =>
  check(
    express(
      `
      app.use((e, req, res, next) => { var raw = typeof raw === "string" ? "Failed" : e.details; res.json({ message: typeof raw === "string" ? raw : e.message }); }); ✗`,
    ),
  ));

it.each([
  "res.status(500).json({ error: e.message });",
  "res.status(500).send(`Failed: ${e}`);",
  "res.status(500).json({ error: e instanceof Error ? e.message : e });",
  "res.status(500).json({ error: e?.message || e });",
  "const say = (x) => { if (x instanceof Error) return x.message; return String(x); };\nres.status(500).send(say(e));",
  "res.status(500).json({ error: e }); ✗",
  "res.status(500).json({ message: e.message, stack: e.stack }); ✗",
  "res.status(500).send(`Failed: ${e.stack}`); ✗",
  "res.status(500).send(`Failed: ${JSON.stringify(e)}`); ✗",
])("with `messages`, judges %s", (code) => check(catching(code), { messages: true }));

it("spares the routes in `allow`, and neither a handler that another route shares nor middleware", () =>
  check(
    express(`const tell = (req, res) => load().catch((e) => res.send(e.message)); ✗
      app.get("/api/v1/health", (req, res) => load().catch((e) => res.send(e.message)));
      app.post("/api/v1/health", (req, res) => load().catch((e) => res.send(e.message))); ✗
      app.get("/debug", tell).get("/pets", tell);
      app.use((problem, req, res, next) => res.status(500).send(problem.stack)); ✗`),
    { allow: ["GET /health", "/debug"] },
  ));

it.each([
  ['typeof text === "string" && text.trim() !== ""', " ✗"],
  ['text.startsWith("Pet ")', ""],
  ["KNOWN.some((each) => text.includes(each))", ""],
])("judges a predicate on the message by what it asks: %s", (test, mark) =>
  check(catching(`const fits = (text) => ${test};\nif (fits(e.message)) res.status(400).json(e.message);${mark}`)),
);

it.each([
  ["await this.save(id);", " ✗"],
  ["try { await this.save(id); } catch (e) { log(e); throw e; }", " ✗"],
  ["try { return this.save(id); } catch { return null; }", " ✗"],
  ['try { await this.save(id); } catch { throw new BadRequestException("Failed"); }', ""],
  ["this.save(id).catch((e) => log(e));", ""],
])("follows an exception to the catch that stops it: %s", (call, mark) =>
  check(
    nest(`@Get() async a(@Query("id") id) { ${call} }
      async save(id) { try { await store(id); } catch (e) { throw new BadRequestException(e.message); } }${mark}\n`),
  ),
);

it.each([
  ['default: throw new Error("Failed");', ""],
  ["default: break;", " ✗"],
  ["", " ✗"],
])("knows a `return` that no path reaches: %s", (last, mark) =>
  check(
    catching(`const explain = (error) => {
        if (isStrict) { switch (error.code) { case 1: case 2: throw new Error("Taken"); ${last} } }
        else throw new Error("Failed");
        return error;
      };
      res.status(500).json(explain(e));${mark}`),
  ),
);

it.each([
  ["return c.json({ isUp: reply.ok }, reply.status === 500 ? 502 : 200);", ""],
  ["return reply.ok ? c.json({}) : reply;", " ✗"],
])("takes a helper's Response for an answer unless it is only read: %s", (use, mark) =>
  check(
    hono(`async function ask(url) {
        try { return await fetch(url); } catch (e) { return new Response(e.message, { status: 500 }); }${mark}
      }
      app.get("/pets", async (c) => { const reply = await ask(c.req.query("url")); ${use} });`),
  ),
);

it("reads each of the objects that a helper may make of an error", () => {
  const sent = (fallback, mark) =>
    check(
      express(`const shown = (e) => { if (e instanceof Refusal) return { text: e.message }; return { text: ${fallback} }; };
        app.use((e, req, res, next) => res.status(500).json({ error: shown(e).text })); ${mark}`),
    );
  return Promise.all([sent('"Failed"', ""), sent("e.message", "✗")]);
});

it.each([
  ['if (e instanceof Refusal) return { text: e.message }; return { text: "Failed" };', ""],
  ['if (e instanceof Refusal) return { text: "Refused" }; return { text: e.message };', "✗"],
])("reads a field that is taken out of one of several objects: %s", (body, mark) =>
  check(
    express(`const shown = (e) => { ${body} };
      app.use((e, req, res, next) => { const { text } = shown(e); res.json({ text }); }); ${mark}`),
  ),
);

it("lets a package's decoder of the request speak, and not the file system", () =>
  check(
    express(`import { decode } from "tags"; import fs from "node:fs";
      app.post("/a", (req, res) => { try { decode(req.body.tag); } catch (e) { res.send(e.message); } });
      app.post("/b", (req, res) => { try { fs.statSync(req.body.tag); } catch (e) { res.send(e.message); } }); ✗`),
  ));

it("takes a promise of something that hangs on the request for work on the inside", () =>
  check(handling("req.store.save().catch((e) => res.json(e.message)); ✗\n")));

it("asks what the try can throw where a helper returns the error", () =>
  check(
    express(`function read(text) { try { return { rows: JSON.parse(text) }; } catch (e) { return { fault: e.message }; } }
      app.post("/a", (req, res) => res.json(read(req.body)));`),
  ));

it("lets a trial of settings show a message, and no stack", () =>
  check(handling("try { await send(); } catch (e) { res.json(e.stack); } ✗\n", 'post("/mail/test"')));
