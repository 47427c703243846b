import { expect, it } from "vitest";
import { serverOf } from "../../../src/models/http/server-cache.ts";
import { Project } from "../../../src/source/project/project.ts";
import { Workspace } from "../../support/workspace.js";

/** Each route, with "…" before a path whose start is not known and "?" after one whose handler is not. */
function routesOf(files) {
  const { routes } = serverOf(new Project(new Workspace(files).root));
  return routes
    .map(
      ({ method, path, isComplete, handler }) =>
        `${method} ${isComplete ? "" : "…"}${path}${handler.trace.main ? "" : " ?"}`,
    )
    .sort();
}

const uses = (name) => ({ "package.json": JSON.stringify({ dependencies: { [name]: "1" } }) });

it.each([
  [
    "an application that express-ws hands back",
    {
      "app.js": 'const app = require("express-ws")(require("express")()).app; app.use("/v1", require("./pets"));',
      "pets.js": 'module.exports = require("express").Router().get("/pets", () => {});',
    },
    ["GET /v1/pets"],
  ],
  [
    "a table of mounts, chains and a wrapped member",
    {
      "app.js":
        'const app = require("express")(); for (const [name, router] of Object.entries(require("./routes"))) app.use(`/v1/${name}`, router);',
      "routes/index.js": 'module.exports = { pets: require("./pets") };',
      "routes/pets.js":
        'const wrap = require("express-async-handler"), c = require("../c"); const r = (module.exports = require("express").Router()); r.route("/:id").get(wrap(c.show)).put(c.save);',
      "c.js": "const c = {}; c.show = () => {}; c.save = function () {}; module.exports = c;",
    },
    ["GET /v1/pets/:id", "PUT /v1/pets/:id"],
  ],
  [
    "a router that is a parameter, an import or a factory's result",
    {
      "app.js":
        'import express from "express"; import { add, make } from "./lib.js"; export const app = express(); add(app); app.use("/b", make("/x")); app.use("/c", make("/y"));',
      "lib.js":
        'import { Router } from "express"; export function add(server) { server.get("/a", () => {}); } export const make = (path) => Router().get(path, () => {});',
      "more.js": 'import { app } from "./app.js"; app.post("/d", () => {});',
    },
    ["GET /a", "GET /b/x", "GET /c/y", "POST /d"],
  ],
  [
    "classes",
    {
      "server.ts":
        'import { App } from "./app"; import { PetRoute } from "./pets"; new App([new PetRoute()]).listen();',
      "app.ts": `import express from "express"; export class App { app: express.Application;
        constructor(routes) { this.app = express(); this.mount(routes); }
        private mount(routes) { routes.forEach((route) => { this.app.use("/api", route.router); }); } }`,
      "pets.ts": `import { Router } from "express"; class Pets { list = () => {}; show() {} }
        export class PetRoute { path = "/pets"; router = Router(); pets = new Pets();
        constructor() { this.start(); }
        private start() { this.router.get(\`\${this.path}\`, this.pets.list); this.router.get(this.path + "/:id(\\\\d+)", this.pets.show.bind(this.pets)); } }`,
    },
    ["GET /api/pets", "GET /api/pets/:id"],
  ],
  [
    "a table of routes",
    {
      "app.js":
        'const app = require("express")(); [{ method: "GET", path: "/a", handler() {} }].forEach((r) => app[r.method.toLowerCase()](r.path, r.handler));',
    },
    ["GET /a"],
  ],
  [
    "prefixes that cannot be known",
    {
      ...uses("express"),
      "app.js":
        'const app = require("express")(); app.use(`${process.env.BASE}/a`, require("./a")); app.get("env"); load(app);',
      "a.js": 'module.exports = require("express").Router().get("/x", () => {});',
      "b.js": 'module.exports = (app) => { app.get("/b", (req, res) => {}); };',
    },
    ["GET …/a/x", "GET …/b"],
  ],
  [
    "a file that does not parse, and a cycle",
    {
      "app.js": 'const app = require("express")(); app.use("/v1", require("./a") ;;',
      "a.js":
        'const b = require("./b"), r = require("express").Router(); r.get("/a", b.show); r.use(b.router); module.exports = r;',
      "b.js": 'const a = require("./a"); exports.show = a.show; exports.router = require("express").Router().use(a);',
    },
    ["GET …/a ?"],
  ],
  [
    "Fastify plugins and autoload",
    {
      "app.js": `import Fastify from "fastify"; import load from "@fastify/autoload"; import fp from "fastify-plugin";
        const app = Fastify().withTypeProvider(); app.register(import("./a.js"), { prefix: "/v1" });
        app.register(fp(async (f) => f.get("/shared", () => {})), { prefix: "/ignored" });
        app.register(load, { dir: join(__dirname, "routes"), routeParams: true, options: { prefix: "/api" } });`,
      "a.js":
        'export default async (f) => { f.register(async (g) => g.route({ method: ["GET", "PUT"], url: "/b", handler() {} }), { prefix: "/a" }); };',
      "routes/pets/_id/index.js": 'module.exports = async function (f) { f.get("/", { handler() {} }); };',
    },
    ["GET /api/pets/:id", "GET /shared", "GET /v1/a/b", "PUT /v1/a/b"],
  ],
  [
    "Koa's nested routers",
    {
      "app.js": `const Koa = require("koa"), Router = require("koa-router"); const api = Router(), pets = new Router({ prefix: "/pets" });
        api.prefix("/v1"); pets.get("named", "/:id", () => {}).del("/:id", () => {});
        api.use("/shop", pets.routes(), pets.allowedMethods()); new Koa().use(api.routes());`,
    },
    ["DELETE /v1/shop/pets/:id", "GET /v1/shop/pets/:id"],
  ],
  [
    "Hono's base path and chains",
    {
      "index.ts":
        'import { Hono } from "hono"; import pets from "./pets"; export default new Hono().basePath("/api").route("/pets", pets).on(["PUT"], "/a", () => {});',
      "pets.ts": 'import { Hono } from "hono"; export default new Hono().get("/:id{[0-9]+}", () => {}).post(() => {});',
    },
    ["GET /api/pets/:id", "POST /api/pets/:id", "PUT /api/a"],
  ],
  [
    "two NestJS applications in a monorepo",
    Object.fromEntries(
      ["a", "b"].flatMap((name) => [
        [
          `${name}/main.ts`,
          `import { NestFactory } from "@nestjs/core"; import "./c"; export async function start() { const app = await NestFactory.create(M); app.setGlobalPrefix("${name}"); }`,
        ],
        [
          `${name}/c.ts`,
          'import { Controller, Get } from "@nestjs/common"; @Controller({ path: "pets" }) export class C { @Get(":id") show() {} other() {} }',
        ],
      ]),
    ),
    ["GET /a/pets/:id", "GET /b/pets/:id"],
  ],
  [
    "Next.js's two routers",
    {
      ...uses("next"),
      "src/app/(shop)/api/[id]/[...rest]/route.ts":
        "const handle = withAuth(() => {}); export { handle as GET }; export const runtime = 'edge';",
      "src/app/api/_private/route.ts": "export function GET() {}",
      "pages/api/pets/index.js": "export default function handler() {}",
    },
    ["ALL /api/pets", "GET /api/:id/*rest"],
  ],
  [
    "look-alikes",
    {
      ...uses("express"),
      "a.js":
        'import axios from "axios"; import { http } from "msw"; axios.get("/a", () => {}); http.get("/b", () => {}); export const load = (api) => api.get("/c", (err, body) => {});',
      "a.test.js": 'require("express")().get("/d", () => {});',
    },
    [],
  ],
])("%s", (_, files, expected) => expect(routesOf(files)).toEqual(expected));

it("gives a file of a large server the same findings alone as in a full run", () => {
  const router = (code) =>
    `import { Router } from "express";\nconst router = Router();\n${code}\nexport default router;`;
  const names = Array.from({ length: 25 }, (_, index) => `r${index}`);
  const workspace = new Workspace({
    "CONSTITUTION.md": "---\nextends: api-strict\n---\n",
    ...Object.fromEntries(
      names.map((name) => [`${name}.js`, router('router.post("/get-all", (req, res) => res.json(req.body));')]),
    ),
    "inner.js": router('router.get("/pet/:id", show);'),
    "app.js": `import express from "express"; import inner from "./inner.js"; const app = express(); r0.use("/in", inner);
      ${names.map((name) => `import ${name} from "./${name}.js"; app.use("/${name}", ${name});`).join("\n")}`,
  });
  const { places } = workspace.check();
  for (const name of ["r7.js", "r0.js", "inner.js", "app.js"]) {
    const own = places.filter((place) => place.startsWith(`${name}:`));
    expect(own).not.toEqual([]);
    expect(workspace.check([name]).places).toEqual(own);
  }
});

it("keeps a pattern in a path as it is written", () =>
  expect(routesOf({ "app.js": 'import express from "express"; express().get("/v([1-9])/pets", () => {});' })).toEqual([
    "GET /v([1-9])/pets",
  ]));

it.each([
  [
    "a Hono handler with no path, at the last one given",
    'import { Hono } from "hono"; const pet = new Hono(), f = () => {}; pet.get(f); pet.get("/toys", f); pet.post(f); new Hono().route("/pet", pet);',
    ["GET /pet", "GET /pet/toys", "POST /pet/toys"],
  ],
  [
    "no whole path where the branches differ in their prefix",
    'import { Hono } from "hono"; const app = edge ? new Hono().basePath("/fn") : new Hono(); app.get("/pets", () => {});',
    ["GET …/pets"],
  ],
  [
    "no whole path below a mount from the environment",
    'import express from "express"; express().use(process.env.MOUNT, express.Router().get("/pets", () => {}));',
    ["GET …/pets"],
  ],
  [
    "rows that are pushed onto a table",
    'import express from "express"; const app = express(), paths = ["/a"]; if (beta) paths.push("/b"); for (const path of paths) app.get(path, () => {});',
    ["GET /a", "GET /b"],
  ],
])("reads %s", (_, code, routes) => expect(routesOf({ "app.js": code })).toEqual(routes));
