import { describe, expect, it } from "vitest";
import { DB, needing, routesOf } from "../../support/endpoints.js";
import { checking, expectMarked } from "../../support/marked.js";
import { Workspace } from "../../support/workspace.js";

const GET = "export const GET = () => Response.json([]);";
const EVENT = "export default defineEventHandler(() => []);";
const LOADER = "export const loader = () => [];";

it.each([
  ["@sveltejs/kit", "src/routes/(app)/boats/[id=integer]/+server.ts", GET, "GET /boats/:id"],
  ["@sveltejs/kit", "src/routes/files/[...rest]/+server.js", "export function fallback() {}", "ALL /files/*rest"],
  ["@sveltejs/kit", "src/routes/dock/+page.server.ts", "export const actions = { moor() {} };", "POST /dock"],
  ["@sveltejs/kit", "src/routes/dock/+page.server.ts", "export const load = () => ({});", undefined],
  ["nuxt", "server/api/boats/[id]/index.patch.ts", EVENT, "PATCH /api/boats/:id"],
  ["nuxt", "server/routes/feed.xml.ts", EVENT, "ALL /feed.xml"],
  ["nuxt", "server/api/(admin)/wipe.post.prod.ts", EVENT, "POST /api/wipe"],
  ["nitropack", "routes/[...].ts", EVENT, "ALL /*"],
  ["express", "server/api/boats.ts", EVENT, undefined],
  ["astro", "src/pages/api/[id].json.ts", GET, "GET /api/:id.json"],
  ["astro", "src/pages/api/_shared.ts", GET, undefined],
  ["@remix-run/node", "app/routes/_auth.boats_.$id.edit.tsx", LOADER, "GET /boats/:id/edit"],
  ["@remix-run/node", "app/routes/files.$/route.tsx", "export async function action() {}", "POST /files/*"],
  ["@remix-run/node", "app/routes/_seo+/sitemap[.]xml.ts", LOADER, "GET /sitemap.xml"],
  ["@remix-run/node", "app/routes/boats.server.ts", LOADER, undefined],
  ["react-router", "app/routes/boats.tsx", LOADER, undefined],
  ["@vercel/node", "api/boats/[id].ts", "export default (req, res) => res.json([]);", "ALL /api/boats/:id"],
  ["@vercel/node", "api/index.ts", GET, "GET /api"],
  ["@vercel/node", "api/tides.ts", "export default { fetch: (request) => Response.json([]) };", "ALL /api/tides"],
  ["@vercel/node", "api/_lib/db.ts", "export default () => 1;", undefined],
  ["@remix-run/node", "app/routes/docs.index.tsx", LOADER, "GET /docs/index"],
  ["astro", "src/pages/(old)/@me.ts", GET, "GET /(old)/@me"],
  ["vite", "api/boats.ts", "export default async function (req, res) {}", "ALL /api/boats"],
  ["vite", "api/boats.ts", "export default () => 1;", undefined],
])("with %s, %s serves what its place says", (framework, name, text, route) =>
  expect(routesOf(needing(framework, { [name]: text }))).toEqual(route ? [`${route} ${name}:1`] : []),
);

it("serves only the files that Next.js's pageExtensions names, and runs only such a hook", () => {
  const hook = (name) =>
    `export default function ${name}(request) { if (!request.cookies.get("id")) return new Response("", { status: 401 }); }`;
  const files = {
    "next.config.mjs": 'const OWN = ["api.ts", "page.tsx"]; export default withMdx({ pageExtensions: OWN });',
    "app/docks/route.api.ts": GET,
    "app/drafts/route.ts": GET,
    "pages/api/boats/index.api.ts": "export default (req, res) => res.json([]);",
    "pages/api/load-boats.ts": "export default () => [];",
    "middleware.api.ts": hook("kept"),
    "proxy.ts": hook("lost"),
  };
  expect(routesOf(needing("next", files))).toEqual([
    "ALL /api/boats pages/api/boats/index.api.ts:1 through kept",
    "GET /docks app/docks/route.api.ts:1 through kept",
  ]);
});

describe("pageExtensions that are not written out", () => {
  const app = (config) =>
    needing("next", {
      "next.config.js": config,
      "base.js": 'module.exports = { pageExtensions: ["api.ts"] };',
      "app/docks/route.api.ts": GET,
      "app/boats/route.ts": GET,
    });

  it.each([
    'module.exports = { pageExtensions: ["api.ts", process.env.DEV && "dev.ts"].filter(Boolean) };',
    'module.exports = { pageExtensions: ["ts", "tsx"].flatMap((each) => [`api.${each}`, `page.${each}`]) };',
    'module.exports = { ...require("./base") };',
  ])("are read from %s", (config) => expect(routesOf(app(config))).toEqual(["GET /docks app/docks/route.api.ts:1"]));

  it("leave a file with an extension of its own unread, where they are computed", () => {
    const workspace = new Workspace(app("module.exports = { pageExtensions: process.env.KINDS.split() };"));
    expect(JSON.parse(workspace.constitution(["routes", "-f", "json"]).stdout)).toMatchObject({
      routes: [{ path: "/boats" }],
      unread: [{ file: "app/docks/route.api.ts", message: expect.stringContaining("pageExtensions") }],
    });
  });
});

it("takes React Router's paths and parents from its list of routes", () => {
  const config = `import { index, layout, prefix, route } from "@react-router/dev/routes";
    export default [layout("shell.tsx", prefix("boats", [index("list.tsx"), route(":id", "./one.tsx")]))];`;
  const shell = "function signedIn() {}\nexport const middleware = [signedIn];";
  const modules = { "app/list.tsx": LOADER, "app/one.tsx": LOADER, "app/unlisted.ts": LOADER, "app/shell.tsx": shell };
  expect(routesOf(needing("@react-router/dev", { "app/routes.ts": config, ...modules }))).toEqual([
    "GET /boats app/list.tsx:1 through signedIn",
    "GET /boats/:id app/one.tsx:1 through signedIn",
  ]);
});

it("lists a module once for each place that it has, also through a variable", () => {
  const config = `const admin = [route("users", "users.tsx")];
    export default [layout("shell.tsx", [...prefix("admin", admin)]), { path: "people", file: "users.tsx" }];`;
  const shell = "function signedIn() {}\nexport const middleware = [signedIn];";
  const modules = { "app/users.tsx": LOADER, "app/routes/unlisted.ts": LOADER, "app/shell.tsx": shell };
  expect(routesOf(needing("@react-router/dev", { "app/routes.ts": config, ...modules }))).toEqual([
    "GET /admin/users app/users.tsx:1 through signedIn",
    "GET /people app/users.tsx:1",
  ]);
});

it("holds an action to a policy for any method that it serves", () =>
  expectMarked(
    ["routes: DELETE /**", "through: guard"],
    needing("@remix-run/node", {
      "app/routes/a.ts": `export function guard() {}\n${LOADER}\nexport const action = () => []; ✗`,
    }),
  ));

it("puts a config's base before every path", () =>
  expect(routesOf({ "astro.config.mjs": 'export default { base: "/docs" };', "src/pages/a.ts": GET })).toEqual([
    "GET /docs/a src/pages/a.ts:1",
  ]));

describe("SvelteKit", () => {
  const kit = (files) =>
    needing("@sveltejs/kit", {
      "src/lib/crew.ts": `import { error } from "@sveltejs/kit";
        export function requireCrew(locals) { if (!locals.user) error(401, "Sign in"); }`,
      ...files,
    });
  const START = `${DB} import { error, fail, json } from "@sveltejs/kit"; import { requireCrew } from "$lib/crew";`;

  it("has the statuses of its helpers, and a form action has none", () =>
    checking("no-200-with-error")(
      kit({
        "src/routes/a/+server.ts": `${START}\nexport const GET = () => json({ error: "No" }); ✗
          export const PUT = () => json({ error: "No" }, { status: 400 });`,
        "src/routes/b/+page.server.ts": `${START}\nexport const actions = { default: () => ({ error: "No" }) };`,
      }),
    ));

  it.each(["error(500, caught.message)", "return fail(500, { why: caught.stack })"])("shows an error by %s", (code) =>
    checking("no-error-leak")(
      kit({
        "src/routes/b/+page.server.ts": `${START}
          export const actions = { async sink() { try { await db.boat.deleteMany(); } catch (caught) { ${code}; } } }; ✗`,
      }),
    ),
  );

  it("is guarded by a function that calls `error`", () =>
    checking("require-auth")(
      kit({
        "src/routes/a/+server.ts": `${START}\nexport const POST = () => json([]); ✗
          export function PUT({ locals }) { requireCrew(locals); return json([]); }`,
      }),
    ));

  it.each([
    ["requireCrew(event.locals); return resolve(event);", ""],
    ['if (event.url.pathname.startsWith("/a")) requireCrew(event.locals); return resolve(event);', "⁇"],
    ["const response = await resolve(event); requireCrew(event.locals); return response;", "✗"],
  ])("counts a `handle` that does %s", (code, mark) =>
    expectMarked(
      ["routes: /a", "through: requireCrew"],
      kit({
        "src/routes/a/+server.ts": `${GET} ${mark}`,
        "src/hooks.server.ts": `import { sequence } from "@sveltejs/kit/hooks"; import { requireCrew } from "$lib/crew";
          export const handle = sequence(({ event, resolve }) => resolve(event), async ({ event, resolve }) => { ${code} });`,
      }),
    ),
  );
});

describe("Nuxt", () => {
  const nuxt = (code, more = {}) => ({
    "nuxt.config.ts": "export default defineNuxtConfig({});",
    "server/utils/crew.ts": `export function requireCrew(event) {
      if (!getHeader(event, "authorization")) throw createError({ statusCode: 401 });
    }`,
    "server/api/boats.post.ts": `${DB}\nexport default defineEventHandler(async (event) => { ${code}`,
    ...more,
  });

  it.each([
    [
      "require-input-validation",
      "const { name } = await readBody(event); await db.boat.create({ data: { name } }); }); ✗",
    ],
    ["require-input-validation", "await db.boat.create({ data: Boat.parse(await readBody(event)) }); });"],
    ["no-credentials-in-query", "return db.boat.findMany({ where: { key: getQuery(event).apiKey } }); }); ✗"],
    ["no-200-with-error", 'return { error: "No" }; }); ✗'],
    ["no-200-with-error", 'setResponseStatus(event, 409); return { error: "No" }; });'],
    [
      "no-error-leak",
      "try { await db.boat.deleteMany(); } catch (e) { throw createError({ message: e.message }); } }); ✗",
    ],
    [
      "no-error-leak",
      'try { await db.boat.deleteMany(); } catch (e) { throw createError({ message: "No", cause: e }); } });',
    ],
    ["require-auth", "return db.boat.deleteMany(); }); ✗"],
    ["require-auth", "requireCrew(event); return db.boat.deleteMany(); });"],
  ])("is judged by %s: %s", (rule, code) => checking(rule)(nuxt(code)));

  it("runs the root's middleware for a layer's routes", () =>
    expectMarked(
      ['routes: "**"', "through: requireCrew"],
      nuxt("return []; });", {
        "server/middleware/crew.ts": "export default defineEventHandler((e) => { requireCrew(e); });",
        "layers/shop/nuxt.config.ts": "export default {};",
        "layers/shop/server/api/a.get.ts": EVENT,
      }),
    ));

  it("follows a request's text to a sink", () =>
    expectMarked(
      ["flow: { from: request, to: sql }"],
      nuxt('return db.$queryRawUnsafe(`select ${getRouterParam(event, "id")}`); }); ✗'),
    ));

  it.each([
    ["return []; }); ✗", {}],
    ["requireCrew(event); return []; });", {}],
    [
      "return []; });",
      { "server/middleware/1.crew.ts": "export default defineEventHandler((e) => { requireCrew(e); });" },
    ],
  ])("finds a guard that is never imported: %s", (code, more) =>
    expectMarked(['routes: "**"', "through: server/utils/crew.ts#requireCrew"], nuxt(code, more)),
  );
});

it.each([
  ["astro", "src/pages/a.ts", "export const POST = async ({ request }) => save(await request.json());"],
  [
    "@remix-run/node",
    "app/routes/a.tsx",
    "export const action = async ({ request }) => save(await request.formData());",
  ],
  ["@vercel/node", "api/a.ts", "export default (req, res) => res.json(save(req.body));"],
  [
    "@vercel/node",
    "api/a.ts",
    'export const config = { runtime: "edge" }; export default async (r) => save(await r.json());',
  ],
])("with %s, %s has its body read", (framework, name, text) =>
  checking("require-input-validation")(
    needing(framework, { [name]: `${DB} const save = (data) => db.boat.create({ data });\n${text} ✗` }),
  ),
);

it("leaves a failure with no status to React Router's own forms", () =>
  checking("no-200-with-error")(
    needing("@remix-run/node", {
      "app/routes/a.tsx": 'export const action = () => ({ error: "No" });\nexport default () => <p />;',
      "app/routes/api.b.ts":
        'import { json } from "@remix-run/node";\nexport const action = () => json({ error: "No" }); ✗',
    }),
  ));
