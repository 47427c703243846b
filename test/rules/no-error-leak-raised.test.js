import { describe, expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";
import { express, fastify, hono, nest } from "../support/servers.js";

const check = checking("no-error-leak");

const CLASSES = `class Refusal extends Error {
    constructor(status, text, isPublic = true) { super(text); this.status = status; this.isPublic = isPublic; }
    toBody() { return { reason: this.message }; }
  }
  class Gone extends Refusal { constructor(text) { super(410, text); } }
  class Outage extends Error {}`;

const raising = (code) => `try { await ledger.post(); } catch (e) {\n${code}\n}`;
const served = (code, ...handlers) =>
  express(`import createError from "http-errors"; ${CLASSES}
    app.post("/a", async (req, res, next) => { ${raising(code)} });
    ${handlers.map((handler) => `app.use((fault, req, res, next) => { ${handler} });`).join("\n")}`);

const BY_CLASS = 'if (fault instanceof Refusal) return res.json(fault.message); res.json("Failed");';
const BY_STATUS = 'const status = fault.status ?? 500; res.json(status < 500 ? fault.message : "Failed");';
const BY_FLAG = 'let { message } = fault; if (isProduction && !fault.isPublic) message = "Failed"; res.json(message);';

describe("through Express's error middleware", () => {
  it.each([
    ["next(new Refusal(400, e.message)); ✗", BY_CLASS],
    ["throw new Gone(`Lost: ${e.stack}`); ✗", BY_CLASS],
    ["next(new Outage(e.message));", BY_CLASS],
    ['next(new Refusal(400, "No"));', BY_CLASS],
    ['next(Object.assign(new Refusal(400, "No"), { cause: e }));', BY_CLASS],
    ["next(e);", BY_CLASS],
    ["if (e instanceof Outage) next(new Gone(e.message));", BY_CLASS],
    ["next(new Gone(e.message)); ✗", BY_STATUS],
    ["next(new Refusal(502, e.message));", BY_STATUS],
    ["next(new Error(e.message));", BY_STATUS],
    ["const fault = new Error(e.message); fault.status = 409;\nnext(fault); ✗", BY_STATUS],
    ["next(Object.assign(new Error(e.message), { status: 409 })); ✗", BY_STATUS],
    ["next(createError(400, e.message)); ✗", BY_STATUS],
    ["next(new createError.BadGateway(e.message));", BY_STATUS],
    ["next({ status: 400, message: String(e) }); ✗", BY_STATUS],
    ["next(new Refusal(500, e.message)); ✗", BY_FLAG],
    ["next(new Refusal(500, e.message, false));", BY_FLAG],
    ["next(new Outage(e.message));", 'let text = fault.message; if (!fault.status) text = "Failed"; res.json(text);'],
    ["next(new Gone(e.message)); ✗", 'let text = "Failed"; if (fault.status) text = fault.message; res.json(text);'],
    ["next(new Gone(e.message)); ✗", "if (fault.toBody) res.json(fault.toBody());"],
    ["next(new Gone(e.message)); ✗", "if (fault.toBody) { const all = { ...fault.toBody() }; res.json(all.reason); }"],
    ["next(new Gone(e.message));", "if (fault.toBody) res.json(fault.toBody().code);"],
    ['next(new Error("No", { cause: e }));', "res.json(fault.cause.code);"],
    ["next(new Gone(e.message));", "res.json({ status: fault.status, text: isDev ? fault.message : null });"],
    ["next(new Gone(e.message));", `if (fault instanceof Gone) fault.message = "Gone"; ${BY_CLASS}`],
    ["next(new Gone(e.message)); ✗", "switch (fault.status) { case 410: return res.json(fault.message); }"],
  ])("judges %s by %s", (code, handler) => check(served(code, handler)));

  it.each([
    ["log(fault); next(fault);", " ✗"],
    ['next(new Gone("Gone"));', ""],
    ["if (fault instanceof Refusal) return res.sendStatus(400); next(fault);", ""],
  ])("goes on past a handler only if that passes it on: %s", (first, mark) =>
    check(served(`next(new Gone(e.message));${mark}`, first, BY_CLASS)),
  );

  it("is quiet with no handler, and with that of another application", () =>
    check({
      ...served("next(new Gone(e.message));"),
      "other.js": 'import express from "express"; express().use((f, q, res, n) => res.json(f.status ? f.message : 0));',
    }));

  it.each([
    ["next(outer);", " ✗"],
    ["res.sendStatus(500);", ""],
    ["if (outer instanceof Gone) res.json(outer.message);", " ✗"],
  ])("meets the route's own catch first: %s", (outer, mark) =>
    check(
      express(`${CLASSES}
        app.post("/a", async (req, res, next) => { try { ${raising(`throw new Gone(e.message);${mark}`)} } catch (outer) { ${outer} } });
        app.use((fault, req, res, next) => { ${BY_CLASS} });`),
    ),
  );

  it("follows the mount that has a handler", () =>
    check(
      express(`${CLASSES} const part = express.Router();
        part.post("/a", async () => { ${raising("throw new Gone(e.message); ✗")} });
        express().use(part); app.use(part); app.use((fault, req, res, next) => { ${BY_CLASS} });`),
    ));

  it("names an error whose way through the handler cannot be told", () => {
    const files = served("next(new Gone(e.message));", "if (policy.shows(fault)) res.json(fault.message);");
    const { report } = projectWith(["use: no-error-leak"], files).check();
    expect(report.findings).toEqual([]);
    expect(JSON.stringify(report.notes)).toContain("whether the error handler sends it");
  });
});

it.each([
  ['app.setErrorHandler((fault, q, reply) => reply.send(fault instanceof Refusal ? fault.message : "No"));', " ✗"],
  ['app.setErrorHandler((fault, q, reply) => reply.send("No"));', ""],
  ["app.setErrorHandler((fault, q, reply) => reply.send(fault));", " ✗"],
  ["", " ✗"],
])("follows an error to Fastify's handler: %s", (handler, mark) =>
  check(
    fastify(`${CLASSES} ${handler}
      app.register(async (part) => part.post("/a", async () => { ${raising(`throw new Gone(e.message);${mark}`)} }));`),
  ),
);

it.each([
  ['if (fault instanceof HTTPException) return fault.getResponse(); return c.text("No", 500);', " ✗"],
  ['return c.text("No", 500);', ""],
])("follows an exception to Hono's handler: %s", (handler, mark) =>
  check(
    hono(`import { HTTPException } from "hono/http-exception"; app.onError((fault, c) => { ${handler} });
      app.post("/a", async (c) => { ${raising(`throw new HTTPException(502, { message: e.message });${mark}`)} });`),
  ),
);

it.each([
  ["throw new Gone(e.message); ✗", 'ctx.body = fault instanceof Refusal ? fault.message : "No";'],
  ["ctx.throw(400, e.message);", 'ctx.body = "No";'],
  ["ctx.throw(400, e.message); ✗", "log(fault); throw fault;"],
  ["ctx.throw(500, e.message);", "log(fault); throw fault;"],
])("follows %s to Koa's middleware: %s", (code, handler) =>
  check({
    "app.js": `import Koa from "koa"; import Router from "@koa/router"; ${CLASSES}
      const app = new Koa(); const router = new Router();
      app.use(async (ctx, next) => { try { await next(); } catch (fault) { ${handler} } });
      router.post("/a", async (ctx) => { ${raising(code)} });
      app.use(router.routes());`,
  }),
);

it.each([
  ["throw new Gone(e.message); ✗", "Refusal", "reply.json(fault.message);"],
  ["throw new Outage(e.message);", "Refusal", "reply.json(fault.message);"],
  ["throw new BadRequestException(e.message); ✗", "Refusal", 'reply.json("No");'],
  ["throw new BadRequestException(e.message);", "", 'reply.json("No");'],
  ["throw new BadRequestException(e.message); ✗", "HttpException", "reply.json(fault.getResponse());"],
  ["throw new BadRequestException(e.message); ✗", "", "super.catch(fault, host);"],
])("follows %s to a NestJS filter of (%s): %s", (code, classes, body) =>
  check(
    nest(
      `@Post() @UseFilters(Filter) async a() { ${raising(code)} }`,
      "",
      `import { Catch, HttpException, UseFilters } from "@nestjs/common"; ${CLASSES}
      @Catch(${classes}) class Filter extends Base { catch(fault, host) { const reply = host.switchToHttp().getResponse(); ${body} } }`,
    ),
  ),
);

it("finds a global NestJS filter", () =>
  check({
    "pets.ts": `import { BadRequestException, Controller, Post } from "@nestjs/common";
      @Controller("pets") export class Pets { @Post() async a() { ${raising("throw new BadRequestException(e.message);")} } }`,
    "main.ts": `import { NestFactory } from "@nestjs/core"; import { Catch } from "@nestjs/common"; import { Pets } from "./pets";
      @Catch() class Quiet { catch(fault, host) { host.switchToHttp().getResponse().json("No"); } }
      const app = await NestFactory.create({ controllers: [Pets] }); app.useGlobalFilters(new Quiet());`,
  }));
