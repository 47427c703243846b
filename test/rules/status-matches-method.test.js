import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, nest } from "../support/servers.js";

const check = checking("status-matches-method");

it("judges creates, 204 and 429", () =>
  check(
    express(`app.post("/pets", async (req, res) => res.json(await store.create(req.body))); ✗
      app.post("/pets/search", async (req, res) => res.json(await store.create(req.body)));
      app.post("/matches", async (req, res) => res.json(await store.find(req.body)));
      app.delete("/a", (req, res) => res.status(204).json({ done: true })); ✗
      app.delete("/b", (req, res) => res.status(204).end());
      app.use((req, res) => res.sendStatus(429)); ✗
      app.use((req, res) => res.set("Retry-After", 9).sendStatus(429));`),
  ));

it("knows that NestJS answers a POST with 201, and can ask for Location", async () => {
  await check(nest("@Post() a() { return this.store.create(); }"));
  await check(nest("@Post() a() { return this.store.create(); } ✗\n"), { location: true });
});

it("leaves Retry-After to the rate limiter that calls a handler", () =>
  check({
    "package.json": '{ "dependencies": { "express": "5" } }',
    "limits.js": `import rateLimit from "express-rate-limit";
      export const limit = rateLimit({ handler: (req, res) => res.status(429).json({ error: "Slow down" }) });
      export const own = (req, res) => res.status(429).json({ error: "Slow down" }); ✗`,
  }));
