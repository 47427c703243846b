import { expect, it } from "vitest";
import { expectMarked, projectWith } from "../../support/marked.js";
import { express, PRISMA } from "../../support/servers.js";

const TENANT = ["queries: { having: shopId }", "where: shopId"];
const SCHEMA = {
  "schema.prisma": "model Order {\n  id String @id\n  shopId String\n}\n\nmodel Country {\n  id String @id\n}\n",
  "db.js": `${PRISMA} export { db };`,
};
const querying = (code, more) => ({ ...SCHEMA, "orders.js": `import { db } from "./db.js";\n${code}`, ...more });

it("judges the models that have the column, and names what it cannot read", () =>
  expectMarked(
    TENANT,
    querying(`export const all = (shopId) => db.order.findMany({ where: { shopId } });
export const countries = () => db.country.findMany();
export const one = (id) => db.order.findUnique({ where: { id } }); ✗
export const some = (where) => db.order.findMany({ where }); ⁇`),
  ));

it.each([
  ["some({ shopId: 1 }); some({ shopId: 2, id: 1 });", ""],
  ["some({ shopId: 1 }); some({ id: 1 });", "✗"],
])("takes a filter from the callers that hand it in: %s", (calls, mark) =>
  expectMarked(
    TENANT,
    querying(`export const some = (where) => db.order.findMany({ where }); ${mark}`, {
      "a.js": `import { some } from "./orders.js"; ${calls}`,
    }),
  ),
);

it("beside routes, judges only what they reach, and shows the way", async () => {
  const files = querying(
    "export const one = (id) => db.order.findUnique({ where: { id } }); ✗\nexport const all = () => db.order.findMany();",
    express(
      'import { all, one } from "./orders.js";\napp.get("/shop/a", () => one(1));\napp.get("/staff/a", () => all());',
    ),
  );
  const keys = ["routes: /shop/**", ...TENANT];
  await expectMarked(keys, files);
  expect(
    projectWith(keys, files)
      .check()
      .report.findings[0].steps.map(({ message }) => message),
  ).toEqual(["GET /shop/a", "calls `one`", "calls `db.order.findUnique`"]);
});

it("with no `where`, reports each chosen query", () =>
  expectMarked(
    ["queries: { models: Order, do: delete }"],
    querying("db.order.deleteMany(); ✗\ndb.order.count();\ndb.country.deleteMany();"),
  ));

it("blocks the commit that gives a model the column", () => {
  const workspace = projectWith(TENANT, querying("db.country.findMany();")).commit();
  workspace
    .write({ "schema.prisma": SCHEMA["schema.prisma"].replace("Country {", "Country {\n  shopId String") })
    .git("add", "-A");
  expect(workspace.check(["--staged"]).places).toEqual(["orders.js:2 SEC-001"]);
});

it.each([
  ["const late = new Proxy({} as PrismaClient, {});\nlate.order.findMany(); ✗"],
  ["export const all = (context) => context.db.order.findMany(); ✗"],
  ["export const all = (context) => context.db.order.findMany({ where: { shopId: 1 } });"],
  ["export const all = (context) => context.cache.pages.delete(1);"],
  ["export const all = (models) => models.Order.findAll(); ⁇"],
])("does not lose a query whose client is out of sight: %s", (code) =>
  expectMarked(TENANT, { ...SCHEMA, "orders.ts": `import { PrismaClient } from "@prisma/client";\n${code}` }),
);

it("leaves tests alone, unless its scope names them", async () => {
  const files = (mark) => ({
    ...SCHEMA,
    "test/a.test.js": `import { db } from "../db.js"; db.order.deleteMany(); ${mark}`,
  });
  await expectMarked(TENANT, files(""));
  await expectMarked([...TENANT, "scope: test/"], files("✗"));
});

it("finds a query whose file imports its client through others", () =>
  expectMarked(["queries: [orders]", "where: shop_id"], {
    "client.js": 'import knex from "knex"; export const db = knex({});',
    "index.js": 'export * from "./client.js";',
    "orders.js":
      'import { db as store } from "./index.js";\nstore("orders").where("id", 1); ✗\nstore("orders").where("shop_id", 1);',
  }));
