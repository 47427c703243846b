/**
 * Small applications that note what ran in the global `notes`. A handler stands on one line, and starts with `HERE`, which
 * notes that line. `work()` is an outgoing request that needs no network. The flag `skip` takes the side of a condition
 * that has no guard, and `fail` the side that fails.
 */
export const GUARDS = [..."abcdefgh"];

const each = (names, write) => [...names].map(write).join("\n");
const manifest = (name) => JSON.stringify({ type: "module", dependencies: { [name]: "*" } });
const WORK = 'export async function work() { globalThis.notes.push("work"); await fetch("data:,"); }';
const note = (name) => `globalThis.notes.push("${name}");`;

const trpc = {
  "package.json": manifest("@trpc/server"),
  "work.js": WORK,
  "trpc.js": `import { initTRPC, TRPCError } from "@trpc/server";
    export const t = initTRPC.context().create();
    export const { router, middleware, mergeRouters, procedure: open } = t;
    const refusal = () => new TRPCError({ code: "UNAUTHORIZED" });
    ${each("ab", (name) => `export const ${name} = middleware(({ ctx, next }) => { ${note(name)} if (ctx.deny) throw refusal(); return next(); });`)}
    ${each("cde", (name) => `export async function ${name}({ ctx, next }) { ${note(name)} if (ctx.deny) throw refusal(); return next(); }`)}
    ${each("fgh", (name) => `export async function ${name}(ctx) { ${note(name)} if (ctx.deny) throw refusal(); }`)}
    export const member = open.use(a);
    export const admin = member.use(b).use(c);
    export const inline = t.procedure.use(async ({ ctx, next }) => { await f(ctx); return next({ ctx }); });
    export const lenient = open.use(async ({ ctx, next }) => { if (!ctx.skip) await f(ctx); return next(); });
    export const piped = open.use(a.unstable_pipe(b));
    export const behind = (guard) => member.use(guard);`,
  "routers/boats.js": `import { admin, behind, d, e, g, h, inline, lenient, member, open, piped, router } from "../trpc.js";
    import { work } from "../work.js";
    const parse = (value) => Object(value);
    export const boats = router({
      list: open.query(() => { HERE; return []; }),
      mine: member.query(() => { HERE; return []; }),
      sink: admin.input(parse).mutation(async () => { HERE; await work(); return {}; }),
      paint: member.use(e).input(parse).use(d).output(parse).mutation(() => { HERE; return {}; }),
      moor: inline.meta({ title: "Moor" }).mutation(() => { HERE; return {}; }),
      peek: lenient.query(() => { HERE; return {}; }),
      tow: piped.mutation(() => { HERE; return {}; }),
      sell: behind(d).mutation(() => { HERE; return {}; }),
      lend: open.use(e).concat(admin).mutation(() => { HERE; return {}; }),
      watch: member.subscription(async function* () { HERE; yield 1; }),
      crew: router({
        hire: member.mutation(async ({ ctx }) => { HERE; await g(ctx); await h(ctx); await work(); return {}; }),
        fire: member.mutation(async ({ ctx }) => { HERE; await work(); await g(ctx); return {}; }),
        pay: open.mutation(async ({ ctx }) => { HERE; if (!ctx.skip) await g(ctx); await work(); return {}; }),
      }),
      sails: {
        "hoist-all": admin.mutation(() => { HERE; return {}; }),
      },
    });`,
  "routers/docks.js": `import * as base from "../trpc.js";
    const count = base.member.query(() => { HERE; return 1; });
    const closeDock = base.admin.mutation(() => { HERE; return {}; });
    const shared = {
      tide: base.t.procedure.query(() => { HERE; return 1; }),
    };
    export default base.router({ count, close: closeDock, ...shared });`,
  "app.js": `import { boats } from "./routers/boats.js";
    import docks from "./routers/docks.js";
    import { mergeRouters, open, router } from "./trpc.js";
    const status = router({
      version: open.query(() => { HERE; return 1; }),
    });
    export const appRouter = mergeRouters(router({ boats, docks }), status);`,
};

const kit = (text) => `import { error, fail, json, redirect, text } from "@sveltejs/kit";
  import { d, e, f, g, h, guarded } from "$lib/server/guards.js";
  import { work } from "$lib/server/work.js";
  ${text}`;
const kitGet = kit("export function GET() { HERE; return json({}); }");
const kitFails = (reply) =>
  kit(`export function GET({ url }) { HERE; if (url.searchParams.has("fail")) ${reply}; return json({}); }`);

const sveltekit = {
  "package.json": manifest("@sveltejs/kit"),
  "svelte.config.js": "export default {};",
  "vite.config.js": 'import { sveltekit } from "@sveltejs/kit/vite"; export default { plugins: [sveltekit()] };',
  "src/app.html": "<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>",
  "src/params/word.js": "export const match = (text) => /^:?\\w+$/.test(text);",
  "src/lib/server/work.js": WORK,
  "src/lib/server/guards.js": `import { error } from "@sveltejs/kit";
    ${each("ab", (name) => `export async function ${name}({ event, resolve }) { ${note(name)} if (event.locals.deny) error(401); return resolve(event); }`)}
    ${each("cdefgh", (name) => `export async function ${name}(event) { ${note(name)} if (event.locals.deny) error(401); }`)}
    export const guarded = (handler) => async (event) => { await f(event); return handler(event); };`,
  "src/hooks.server.js": `import { sequence } from "@sveltejs/kit/hooks";
    import { a, b, c, h } from "$lib/server/guards.js";
    export const handle = sequence(b, sequence(a), async ({ event, resolve }) => { await c(event); return resolve(event); },
      async ({ event, resolve }) => { const reply = await resolve(event); ${note("work")} await h(event); return reply; });`,
  "src/routes/+server.js": kitGet,
  "src/routes/api/boats/+server.js": kit(`export const GET = guarded(() => { HERE; return json([]); });
    export async function POST(event) { HERE; await e(event); await d(event); await work(); return json({}, { status: 201 }); }
    export const trailingSlash = "never";
    export const _private = () => json({});`),
  "src/routes/api/boats/[id=word]/+server.ts":
    kit(`export async function PUT(event) { HERE; await work(); await d(event); return json({}); }
    const remove = async (event) => { HERE; if (!event.url.searchParams.has("skip")) await d(event); await work(); return new Response(null, { status: 204 }); }; export { remove as DELETE };
    export const fallback = () => { HERE; return text("No", { status: 405 }); };`),
  "src/routes/api/boats/[id=word]/server.js": kitGet,
  "src/routes/api/index/+server.js": kitGet,
  "src/routes/_drafts/+server.js": kitGet,
  "src/routes/@me/+server.js": kitGet,
  "src/routes/[x+2e]well-known/keys/+server.js": kitGet,
  "src/routes/feed.xml/+server.js": kitGet,
  "src/routes/trips/[from]-[to]/+server.js": kitGet,
  "src/routes/files/[...path]/+server.js": kitGet,
  "src/routes/tides/[[day]]/+server.js": kitGet,
  "src/routes/[[lang=word]]/charts/+server.js": kitGet,
  // A layout's `load` runs for no endpoint, and only after an action.
  "src/routes/(app)/+layout.server.js": kit("export async function load(event) { await g(event); }"),
  "src/routes/(app)/(inner)/docks/+server.js": kitGet,
  "src/routes/(app)/account/+page.svelte": "<p>Account</p>",
  "src/routes/(app)/account/+page.server.js": kit(`export const actions = {
      rename: async (event) => { HERE; await d(event); await work(); if (event.url.searchParams.has("fail")) return fail(422, { error: "Taken" }); return {}; },
      async close(event) { HERE; await work(); await d(event); redirect(303, "/"); },
      export: guarded(async () => { HERE; await work(); return {}; }),
    };`),
  "src/routes/contact/+page.svelte": "<p>Contact</p>",
  "src/routes/contact/+page.server.js": kit(`export const actions = {
      default: async () => { HERE; await work(); return {}; },
    };`),
  "src/routes/api/hidden/+server.js": kitFails('return json({ error: "Broken" })'),
  "src/routes/api/raw/+server.js": kitFails('return new Response(JSON.stringify({ error: "Broken" }))'),
  "src/routes/api/told/+server.js": kitFails('return json({ error: "Broken" }, { status: 409 })'),
  "src/routes/api/raised/+server.js": kitFails('error(404, { message: "Gone", error: "Broken" })'),
  "src/routes/api/thrown/+server.js": kitFails('throw error(403, "Broken")'),
  "src/routes/api/moved/+server.js": kitFails('redirect(307, "/")'),
};

const handler = (body) => `export default defineEventHandler(async (event) => { HERE; ${body} });`;
const plain = handler("return {};");
const fails = (reply) => handler(`if (getQuery(event).fail) { ${reply}; } return {};`);
const calls = (name) => `export default defineEventHandler(async (event) => { await ${name}(event); });`;

const nitro = {
  "package.json": manifest("nitropack"),
  "nitro.config.js": 'export default { srcDir: "server", compatibilityDate: "2025-01-01" };',
  "server/utils/work.js": WORK,
  "server/utils/guards.js": `${each(GUARDS, (name) => `export async function ${name}(event) { ${note(name)} if (event.context.deny) throw createError({ statusCode: 401 }); }`)}
    export const guarded = (inner) => defineEventHandler(async (event) => { await f(event); return inner(event); });`,
  // Names are ordered as text, so 10 comes before 2.
  "server/middleware/10.first.js": calls("b"),
  "server/middleware/2.second.js": calls("a"),
  "server/middleware/nested/third.js": calls("c"),
  "server/middleware/sometimes.js":
    "export default defineEventHandler(async (event) => { if (!getQuery(event).skip) await h(event); });",
  "server/routes/index.js": plain,
  "server/routes/feed.xml.get.js": plain,
  "server/routes/files/[...path].get.js": plain,
  "server/routes/(shop)/charts.get.js": plain,
  "server/routes/@me.get.js": plain,
  "server/routes/rest/[...].js": plain,
  "server/api/_drafts.get.js": plain,
  "server/api/tides.get.prod.js": plain,
  "server/api/boats/index.get.js": "export default guarded(() => { HERE; return []; });",
  "server/api/boats/index.post.ts": handler(
    "await e(event); await d(event); await work(); setResponseStatus(event, 201); return {};",
  ),
  "server/api/boats/[id].put.js": handler("await work(); await d(event); return {};"),
  "server/api/boats/[id].delete.js": handler(
    "if (!getQuery(event).skip) await d(event); await work(); return sendNoContent(event);",
  ),
  "server/api/boats/[id]/crew/[name].js":
    "export default defineEventHandler({ onRequest: [e, d], onBeforeResponse: [g], async handler() { HERE; await work(); return {}; } });",
  "server/api/docks.get.js": `import { eventHandler } from "h3";
    import { g as check } from "../utils/guards.js";
    export default eventHandler({ onRequest: check, handler: () => { HERE; return {}; } });`,
  "server/api/lazy.get.js":
    "export default defineLazyEventHandler(() => defineEventHandler(async (event) => { HERE; await d(event); return {}; }));",
  "server/api/hidden.get.js": fails('return { error: "Broken" }'),
  "server/api/raw.get.js": fails('return Response.json({ error: "Broken" })'),
  "server/api/told.get.js": fails('setResponseStatus(event, 409); return { error: "Broken" }'),
  "server/api/assigned.get.js": fails('event.node.res.statusCode = 410; return { error: "Broken" }'),
  "server/api/thrown.get.js": fails('throw createError({ statusCode: 404, data: { error: "Broken" } })'),
  "server/api/returned.get.js": fails('return createError({ status: 403, message: "Broken" })'),
  "server/api/sent.get.js": fails('return sendError(event, createError({ statusCode: 422, message: "Broken" }))'),
  "server/api/field.get.js": fails('return { statusCode: 400, error: "Broken" }'),
  "server/api/moved.get.js": fails('return sendRedirect(event, "/", 307)'),
  "server/api/emptied.get.js": fails("return null"),
};

/** Puts in place of each `HERE` the code that notes its line. */
function placed(files) {
  const linesOf = (name, text) => text.split("\n").map((line, at) => line.replace("HERE;", note(`${name}:${at + 1}`)));
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, linesOf(name, text).join("\n")]));
}

export const ENDPOINTS = { trpc: placed(trpc), sveltekit: placed(sveltekit), nitro: placed(nitro) };
