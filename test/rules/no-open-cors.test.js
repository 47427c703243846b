import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, fastify, nest } from "../support/servers.js";

const check = checking("no-open-cors");

it("finds any origin with credentials", () =>
  check(
    express(`import cors from "cors"; const open = { origin: "*", credentials: true };
      app.use(cors(open)); ✗
      app.use(cors({ origin: (origin, done) => done(null, true), credentials: true })); ✗
      app.use(cors({ origin: (origin, done) => done(null, list.includes(origin)), credentials: true }));
      app.use(cors({ origin: process.env.ORIGIN ?? "*", credentials: true }), cors({ origin: true }), cors());
      app.use((req, res) => { res.set("Access-Control-Allow-Origin", req.headers.origin); ✗
        res.set("Access-Control-Allow-Credentials", "true"); });`),
  ));

it("knows Fastify's plugin and NestJS's method", async () => {
  await check(fastify('import cors from "@fastify/cors"; app.register(cors, { origin: true, credentials: true }); ✗'));
  await check(nest("", "app.enableCors({ origin: true, credentials: true }); ✗\n"));
});

it("spares what only development runs", () =>
  check(
    express(`import cors from "cors"; const open = { origin: true, credentials: true };
      if (isProduction) app.use(cors(open)); ✗
      else app.use(cors(open));
      if (process.env.NODE_ENV !== "production") app.use(cors(open));
      if (isDev) app.use(cors(open));
      if (config.isDebug) app.use(cors(open));
      if (isDev === false) app.use(cors(open)); ✗
      if ("production" === mode()) app.use(cors(open)); ✗
      if (!isDev) app.use(cors(open)); ✗
      if (config.get("allowCors") && config.get("app.isDevelopment")) app.use(cors(open));
      if (config.get("allowCors") || isDev) app.use(cors(open)); ✗
      if (isDebug || isDev) app.use(cors(open));
      if (device) app.use(cors(open)); ✗`),
  ));

it("reads a test of the environment through variables, predicates, exits and a switch", () =>
  check(
    express(`import cors from "cors"; const open = { origin: true, credentials: true };
      const relaxed = process.env.NODE_ENV === "test", strict = () => process.env.NODE_ENV === "production";
      if (relaxed) app.use(cors(open));
      if (!relaxed) app.use(cors(open)); ✗
      if (strict()) app.use(cors(open)); ✗
      strict() || app.use(cors(open));
      function loosen() { if (strict()) return; app.use(cors(open)); }
      if (["development", "preview"].includes(stage)) app.use(cors(open));
      switch (process.env.NODE_ENV) {
        case "production": app.use(cors(open)); break; ✗
        default: app.use(cors(open));
      }`),
  ));

it("reports a function whose every branch says yes", () =>
  check({
    "app.js": `import cors from "cors";
      cors({ credentials: true, origin(o, cb) { if (listed(o)) cb(null, true); else { log(o); cb(null, true); } } }); ✗
      cors({ credentials: true, origin(o, cb) { if (listed(o)) return cb(null, true); cb(null, false); } });
      cors({ credentials: true, origin(o, cb) { if (!listed(o)) throw new Error("No"); cb(null, true); } });
      cors({ credentials: true, origin(o, cb) { if (listed(o)) cb(null, true); } });`,
  }));

it("spares the headers of a stand-in for a server", () => {
  const headers = 'f({ "access-control-allow-origin": "*", "access-control-allow-credentials": "true" });';
  return check({ "a.js": `import nock from "nock"; ${headers}`, "b.js": `${headers} ✗` });
});
