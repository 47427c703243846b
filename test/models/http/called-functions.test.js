import { describe, expect, it } from "vitest";
import { checking, expectMarked } from "../../support/marked.js";
import { DB, needing, routesOf } from "../../support/endpoints.js";

const CREW = `import { cookies } from "next/headers"; import { redirect } from "next/navigation";
export async function requireCrew() { if (!(await cookies()).get("pass")) redirect("/login"); }`;

const actions = (code, more = {}) =>
  needing("next", {
    "app/actions.ts": `"use server"; ${DB} import { requireCrew } from "./crew";\n${code}`,
    "app/crew.ts": CREW,
    ...more,
  });

describe("server actions", () => {
  it("are listed by file and name, at the top of a file and inline", () => {
    const page = `export default function Page() {
      async function save() { "use server"; }
      function helper() {}
      return <form action={save} />;
    }`;
    const code = "export type Id = string;\nasync function own() {}\nexport const add = async () => {};";
    const barrel = '"use server";\nexport { add } from "./actions";';
    expect(routesOf(actions(code, { "app/page.tsx": page, "app/all.ts": barrel }))).toEqual([
      "ACTION add app/actions.ts:4",
      "ACTION save app/page.tsx:2",
    ]);
  });

  it("take their arguments from the client", () =>
    checking("require-input-validation")(
      actions(`export async function typed(data: { name: string }) { await db.boat.create({ data }); } ✗
      export async function parsed(data) { await db.boat.create({ data: Boat.parse(data) }); }
      export async function form(data: FormData) { await db.boat.create({ data: { name: data.get("name") } }); } ✗
      export async function tested(id: string) { if (!id) throw new Error("No ID"); await db.boat.delete({ where: { id } }); }
      export async function asserted({ id }) { require("tiny-invariant")(typeof id === "string"); await db.boat.delete({ where: { id } }); }
      export async function stateful(previous, form) { Boat.parse(Object.fromEntries(form)); return { ...previous }; }
      export async function counted(previous, _form) { return { ...previous }; }`),
    ));

  it("are followed through the project's wrappers, and are in doubt behind a package's", () =>
    checking("require-input-validation")(
      actions(`import { wrap } from "some-kit";
      const checked = (run) => async (input) => run(Boat.parse(input));
      const timed = (run) => async (input) => run(input); ✗
      export const a = checked((data) => db.boat.create({ data }));
      export const b = timed((data) => db.boat.create({ data }));
      export const c = wrap((data) => db.boat.create({ data })); ⁇`),
    ));

  it("have a result, and no status or path", async () => {
    const code = `export async function getBoats() { return { error: "None" }; }
      export async function sink() { try { await db.boat.deleteMany(); } catch (error) { return { why: error.stack }; } }`;
    for (const rule of ["no-200-with-error", "no-verbs-in-routes", "require-api-version", "consistent-error-shape"])
      await checking(rule)(actions(code));
    await checking("no-error-leak")(actions(`${code} ✗`));
  });

  it("need a guard where they write", () =>
    checking("require-auth")(
      actions(`export async function open() { await db.boat.deleteMany(); } ✗
      export async function guarded() { await requireCrew(); await db.boat.deleteMany(); }
      export async function list() { return db.boat.findMany(); }
      export async function signUpAction(data) { await db.user.create({ data }); }`),
    ));

  const OPEN = "export async function open() { await db.boat.deleteMany(); }";

  it.each([
    ['"**"', "✗"],
    ["ACTION op*", "✗"],
    ['["**", "!ACTION open"]', ""],
    ['["**", "!/open"]', "✗"],
  ])("are chosen by %s", (entries, mark) =>
    expectMarked([`routes: ${entries}`, "through: requireCrew"], actions(`${OPEN} ${mark}`)),
  );

  it("are not among the routes that a glob of paths chooses", () =>
    expectMarked(
      ["routes: /**", "through: requireCrew"],
      actions(OPEN, { "app/a/route.ts": "export const GET = () => Response.json([]); ✗" }),
    ));

  it.each([
    ["", ""],
    ['export const config = { matcher: "/admin/:path*" };', "⁇"],
  ])("pass Next.js's middleware only if it runs for every path: %s", (config, mark) =>
    expectMarked(
      ['routes: "**"', "through: requireCrew"],
      actions(`${OPEN} ${mark}`, {
        "middleware.ts": `import { requireCrew } from "./app/crew";\nexport async function middleware() { await requireCrew(); }\n${config}`,
      }),
    ),
  );

  it("carry the client's text to a sink, whatever its type says", () =>
    expectMarked(
      ["flow: { from: request, to: sql }"],
      actions("export async function find(id: number) { return db.$queryRawUnsafe(`select ${id}`); } ✗"),
    ));

  it("have the middleware and the schema that next-safe-action gives them", async () => {
    const client = `import { createSafeActionClient } from "next-safe-action"; import { requireCrew } from "./crew";
      export const open = createSafeActionClient();
      export const crew = open.use(async ({ next }) => { await requireCrew(); return next({ ctx: {} }); });`;
    const files = (mark) =>
      actions(
        `import { crew, open } from "./client";
        export const a = crew.inputSchema(Boat).action(({ parsedInput }) => db.boat.create({ data: parsedInput }));
        export const b = open.schema(Boat).action(({ parsedInput }) => db.boat.create({ data: parsedInput })); ${mark}`,
        { "app/client.ts": client },
      );
    await checking("require-input-validation")(files(""));
    for (const guard of ["requireCrew", "crew"]) await expectMarked(['routes: "**"', `through: ${guard}`], files("✗"));
  });
});

const procedures = (code, more = {}) =>
  needing("@trpc/server", {
    "trpc.ts": `import { initTRPC, TRPCError } from "@trpc/server";
      export const t = initTRPC.create();
      export function requireUser(ctx) { if (!ctx.user) throw new TRPCError({ code: "UNAUTHORIZED" }); }
      export const userProcedure = t.procedure.use(({ ctx, next }) => { requireUser(ctx); return next({ ctx }); });`,
    "router.ts": `${DB} import { t, userProcedure } from "./trpc";\nexport const router = t.router({\n${code}\n});`,
    ...more,
  });

describe("tRPC's procedures", () => {
  const OPEN = "sink: t.procedure.mutation(() => db.boat.deleteMany()),";

  it("are listed with what their builders pass", () =>
    expect(routesOf(procedures(`${OPEN}\nlist: userProcedure.query(() => []),`))).toEqual([
      "MUTATION sink router.ts:3",
      "QUERY list router.ts:4 through userProcedure,requireUser",
    ]));

  it("are checked by their `input`, unless that takes anything", () =>
    checking("require-input-validation")(
      procedures(`a: t.procedure.input(Boat).mutation(({ input }) => db.boat.create({ data: input })),
      b: t.procedure.input(z.any()).mutation(({ input }) => db.boat.create({ data: input })), ✗
      c: t.procedure.input((raw) => raw as Boat).mutation((call) => db.boat.create({ data: call.input })), ✗`),
    ));

  it("need a guard to be a mutation", () =>
    checking("require-auth")(
      procedures(`${OPEN} ✗\nsafe: userProcedure.mutation(() => 1),\nlist: t.procedure.query(() => []),`),
    ));

  it.each(["requireUser", "userProcedure"])("can be held to %s", (guard) =>
    expectMarked(
      ["routes: MUTATION **", `through: ${guard}`],
      procedures(`${OPEN} ✗\nsafe: userProcedure.mutation(() => 1),\nlist: t.procedure.query(() => []),`),
    ),
  );

  it("are in doubt where the context may be made by the guard, and their adapter's route is left alone", () =>
    expectMarked(
      ['routes: "**"', "through: requireUser"],
      procedures(`${OPEN} ⁇`, {
        "app/api/trpc/[trpc]/route.ts": `import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
          import { requireUser } from "../../../../trpc";
          export const POST = (req) => fetchRequestHandler({ req, createContext: (ctx) => requireUser(ctx) });`,
      }),
    ));

  it("are in doubt where their builder cannot be read", () =>
    expectMarked(['routes: "**"', "through: requireUser"], {
      ...procedures(""),
      "lost.ts": 'import { adminProcedure } from "./gone";\nexport const wipe = adminProcedure.mutation(() => 1); ⁇',
    }));

  it("carry a text of their input to a sink, and no number", () =>
    expectMarked(
      ["flow: { from: request, to: sql }"],
      procedures(`a: t.procedure.input(Boat).query(({ input }) => db.$queryRawUnsafe(\`select \${input.name}\`)), ✗
      b: t.procedure.input(z.object({ n: z.number() })).query(({ input }) => db.$queryRawUnsafe(\`select \${input.n}\`)),`),
    ));

  it("have the queries that they make on their context judged", () =>
    expectMarked(["queries: { having: shopId }", "where: shopId"], {
      ...procedures(""),
      "schema.ts": `import { pgTable, text } from "drizzle-orm/pg-core";
        export const boats = pgTable("boats", { id: text("id"), shopId: text("shop_id") });`,
      "boats.ts": `import { eq } from "drizzle-orm"; import { boats } from "./schema"; import { t } from "./trpc";
        export const all = t.procedure.query(({ ctx }) => ctx.db.select().from(boats)); ✗
        export const own = t.procedure.query(({ ctx }) => ctx.db.select().from(boats).where(eq(boats.shopId, ctx.shop)));`,
    }));
});
