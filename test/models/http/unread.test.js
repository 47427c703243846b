import { expect, it } from "vitest";
import { checking, projectWith } from "../../support/marked.js";
import { express, fastify } from "../../support/servers.js";

it.each([
  ["its method is computed", express("\nfor (const row of load()) app[row.method](row.path, row.run);")],
  ["its path is computed", express("\nload().forEach((row) => app.get(row.path, row.run));")],
  ["chosen at run time", express("\nfor (const file of list()) require(file)(app);")],
  [
    "the folder that it loads",
    fastify('import load from "@fastify/autoload";\napp.register(load, { dir: process.env.ROUTES });'),
  ],
  [
    "a-framework is not among",
    {
      ...express(""),
      "app.js": 'import "express";\nimport { Get } from "a-framework";\nclass A {\n@Get("/a") a() {} }',
    },
  ],
  ["@hapi/hapi is not among", { ...express(""), "app.js": 'import "express";\nimport Hapi from "@hapi/hapi";' }],
])("says where routes were not read, without blocking: %s", (why, files) => {
  const workspace = projectWith(["use: no-verbs-in-routes"], files);
  const { status, report } = workspace.check();
  const told = expect.stringMatching(new RegExp(`^app.js:2 .*${why}`));
  expect([status, report.notes, report.articles[0].unread]).toEqual([0, [told], 1]);
  expect(workspace.constitution(["routes"]).stderr).toEqual(told);
});

it("takes no framework from a type in a comment", () => {
  const files = { ...express(""), "plugin.js": '/** @import { Server } from "@hapi/hapi" */\nexport const a = 1;' };
  expect(projectWith(["use: no-verbs-in-routes"], files).check().report.notes).toEqual([]);
});

it("reports a path where it is written, however the helper is reached", () =>
  checking("no-verbs-in-routes")({
    "package.json": '{ "dependencies": { "express": "5" } }',
    "kit.js": `import { Router } from "express";
      export const add = (router, path, run) => router.post(\`/api\${path}\`, run);
      export class Base { web = Router(); on({ path, run }) { this.web.post(path, run); } }`,
    ...express('import { add } from "./kit.js"; add(app, "/pets/create", f); ✗'),
    "loaded-by-name.js":
      'import { add } from "./kit.js";\nexport default (router) => add(router, "/vets/create", f); ✗',
    "injected.js":
      'import { Base } from "./kit.js";\nexport class A extends Base { constructor() { super(); this.on({ path: "/a/create", run: f }); } } ✗',
  }));

it.each([
  ["a.js", 'import { onCall } from "firebase-functions/v2/https";\nexport const a = onCall(() => 1);', {}],
  ["a.js", 'import http from "node:http";\nhttp.createServer((req, res) => res.end());', {}],
  ["a.js", "exports.handler = async (event) => ({ statusCode: 200 });", {}],
  ["a.ts", 'import type { APIGatewayProxyHandler } from "aws-lambda";\nexport let a: APIGatewayProxyHandler;', {}],
  ["a.ts", 'import { os } from "@orpc/server";\nexport const a = os.handler(() => 1);', {}],
  ["convex/a.ts", 'import { mutation } from "./_generated/server";\nexport const a = mutation({});', {}],
  ["netlify/functions/a.js", "export default () => new Response();", {}],
  ["functions/a.js", "export const onRequestPost = () => new Response();", {}],
  ["a.js", 'import { createApp } from "h3";\ncreateApp();', {}],
  [
    "src/actions/index.ts",
    'import { defineAction } from "astro:actions";\nexport const server = { a: defineAction({}) };',
    {},
  ],
  ["src/a.remote.ts", 'import { query } from "$app/server";\nexport const a = query(() => 1);', {}],
])("names an endpoint that is not read: %s", (name, text, more) => {
  const { notes } = projectWith(["use: no-verbs-in-routes"], { [name]: text, ...more }).check().report;
  expect(notes).toEqual([expect.stringContaining(name)]);
});

it("names each link of a chain at its own line, and takes `bind` for no call", () => {
  const code = 'require("./hooks").load.bind(null, app);\napp.get(a(), f)\n.get(b(), f);';
  const files = { ...express(code), "hooks.js": "exports.load = () => {};" };
  const { notes } = projectWith(["use: no-verbs-in-routes"], files).check().report;
  expect(notes.map((note) => note.match(/app\.js:\d/g))).toEqual([["app.js:2", "app.js:3"]]);
});

it("does not name a server that only runs an application", () => {
  const files = express('import { createServer } from "node:http"; createServer(app);');
  expect(projectWith(["use: no-verbs-in-routes"], files).check().report.notes).toEqual([]);
});
