import { expect, it } from "vitest";
import { DB, routesOf } from "../../support/endpoints.js";
import { checking, expectMarked } from "../../support/marked.js";

const HANDLER = "async (request) => Response.json(await db.boat.create({ data: await request.json() }))";
const STD = 'import { serve } from "https://deno.land/std@0.168.0/http/server.ts";';
const FUNCTION = "supabase/functions/create-boat/index.ts";

it.each([
  ["a.ts", `export default { fetch: ${HANDLER} };`, "ALL /*"],
  ["a.ts", `const worker = { fetch: ${HANDLER} }; export default worker;`, "ALL /*"],
  [
    "a.ts",
    `export default class extends Entry { async fetch(request) { return save(await request.json()); } } // Response`,
    "ALL /*",
  ],
  ["a.ts", `Deno.serve({ port: 80 }, ${HANDLER});`, "ALL /*"],
  ["a.ts", `Bun.serve({ fetch: ${HANDLER} });`, "ALL /*"],
  ["a.ts", `import { serve } from "bun"; serve({ routes: { "/boats/:id": { PUT: ${HANDLER} } } });`, "PUT /boats/:id"],
  ["a.ts", `const worker = { fetch: ${HANDLER} }; export { worker as default };`, "ALL /*"],
  ["a.ts", `import { Hono } from "jsr:@hono/hono"; new Hono().put("/a", (c) => save(c.req.json()));`, "PUT /a"],
  [FUNCTION, `${STD} serve(${HANDLER});`, "ALL /functions/v1/create-boat"],
])("reads %s: %s", async (name, code, route) => {
  expect(routesOf({ [name]: `${DB}\n${code}` })).toEqual([`${route} ${name}:2`]);
  await checking("require-input-validation")({ [name]: `${DB}\n${code} ✗` });
});

it.each([
  "export default { fetch(id) { return new Response(id); } };",
  "export default { fetch(request) { return send(request); } };",
  'import { Hono } from "hono";\nconst app = new Hono();\nDeno.serve(app.fetch);',
])("takes this for no handler of its own: %s", (code) => expect(routesOf({ "a.ts": code })).toEqual([]));

it.each(["npm:@supabase/supabase-js@2", "jsr:@supabase/supabase-js", "https://esm.sh/@supabase/supabase-js@2.39.0"])(
  "knows the package behind %s",
  (specifier) =>
    expectMarked(["queries: [boats]", "where: shop_id"], {
      [FUNCTION]: `import { createClient } from "${specifier}";
        Deno.serve(async () => Response.json(await createClient(URL, KEY).from("boats").select())); ✗
        const own = (shop) => createClient(URL, KEY).from("boats").select().eq("shop_id", shop);`,
    }),
);

it("does not hold a function's name to a resource's", () =>
  checking("no-verbs-in-routes")({ [FUNCTION]: `Deno.serve(${HANDLER});` }));

it.each([
  ["", "⁇"],
  ["[functions.create-boat]\nverify_jwt = false\n", "✗"],
])("knows when Supabase lets anyone in: %s", (config, mark) =>
  checking("require-auth")({ "supabase/config.toml": config, [FUNCTION]: `${DB}\nDeno.serve(${HANDLER}); ${mark}` }),
);

it.each([
  ['"**"', "✗"],
  ["/admin/**", "⁇"],
])("cannot tell which paths a Worker serves: %s", (entries, mark) =>
  expectMarked([`routes: ${entries}`, "through: guard"], {
    "a.ts": `${DB} export function guard() {}\nexport default { fetch: ${HANDLER} }; ${mark}`,
  }),
);

it("lets a browser's preflight be answered before the guard", () =>
  expectMarked(['routes: "**"', "through: guard"], {
    [FUNCTION]: `function guard() {}
      Deno.serve((request) => {
        if (request.method === "OPTIONS") return new Response("ok");
        guard(request);
        return Response.json([]);
      });`,
  }));
