import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, fastify } from "../support/servers.js";

const check = checking("require-request-id");

it("wants an ID, which Fastify always gives", async () => {
  await check(express('app.get("/a", f); ✗'));
  await check(express('app.use((req, res) => res.set("X-Request-Id", uuid())); app.get("/a", f);'));
  await check(fastify('app.get("/a", f);'));
});
