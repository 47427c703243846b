import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, nest } from "../support/servers.js";

const check = checking("require-api-version");

it("judges only whole paths of API routes", () =>
  check(
    express(`app.get("/api/pets", f); ✗
      const both = express.Router(), lost = express.Router(), hidden = express.Router();
      both.get("/toys", f); lost.get("/cats", f); hidden.get("/dogs", f); ⁇
      app.use(["/v1", "/"], both); app.use(process.env.PREFIX, hidden);
      app.get("/healthz", f); app.post("/webhooks/stripe", f); app.get("/about", (req, res) => res.render("about"));`),
  ));

it("knows other ways to version", async () => {
  await check(express('app.use((req) => pick(req.get("Accept-Version"))); app.get("/pets", f);'));
  await check(nest("@Get() a() {}", "app.enableVersioning();"));
  await check(nest("@Get() a() {}", 'app.setGlobalPrefix("api/v2");'));
  await check(nest("@Get() a() {} ✗\n"));
});

it("advises once for a router, and once for a Next.js application", () =>
  check({
    "app.js": 'const app = require("express")();\napp.get("/pets", f); ✗\napp.get("/vets", f);',
    "app/api/a/route.js": "export function GET() {} ✗",
    "app/api/b/route.js": "export function GET() {}",
  }));

it("leaves the mount of a library for signing in alone", () =>
  check({
    "app/api/auth/[...all]/route.js": "export function GET() {}",
    "app/api/v1/pets/route.js": "export function GET() {}",
  }));

it("leaves the root above the versions alone", async () => {
  await check(express('app.get("/zoo", f); app.get("/zoo/v1/pets", f);'));
  await check(express('app.get("/zoo/vets", f); ✗\napp.get("/zoo/v1/pets", f);'));
});

it("leaves out a server among fixtures, but not the product's routes in such a folder", () =>
  check({
    "mocks/bank.js": 'const app = require("express")(); app.use(require("./loans"));',
    "mocks/loans.js": 'module.exports = require("express").Router().get("/loans", f);',
    "app.js": 'const app = require("express")(); app.use(require("./fixtures"));',
    "fixtures/index.js": 'module.exports = require("express").Router().get("/matches", f); ✗',
  }));
