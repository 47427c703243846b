import { expect, it } from "vitest";
import { readConstitution } from "../../src/constitution/read.ts";
import { Workspace } from "../support/workspace.js";

const routes = (count, line) => Array.from({ length: count }, (_, index) => line(`thing${index}s`)).join("\n");
const SCOPED = "async (req, res) => res.json(await db.order.count({ where: { shopId: req.user.shopId, status: 1 } }))";

function initialized(code) {
  const workspace = new Workspace({
    "schema.prisma": "model Order {\n  id String @id\n  shopId String\n  status Int\n}\n",
    "app.js": `import express from "express"; import { PrismaClient } from "@prisma/client"; import { z } from "zod";
const db = new PrismaClient(), app = express(), ok = (req, res) => res.json({});
const members = (req, res, next) => (req.user ? next() : res.sendStatus(401));
const timed = (req, res, next) => { console.time(); next(); };
const shaped = (schema) => (req, res, next) => (schema.safeParse(req.body).success ? next() : res.sendStatus(400));
${code}\n`,
  });
  const { stdout } = workspace.constitution(["init"]);
  const policies = readConstitution(workspace.path("CONSTITUTION.md")).articles.flatMap(({ level, fields }) =>
    fields.routes ? [[level, fields.routes.value, fields.through?.value ?? fields.where.value]] : [],
  );
  return { workspace, stdout, policies };
}

it("writes down a guard, spares the route that lacks it, and says so", () => {
  const { workspace, stdout, policies } = initialized(
    `app.use(timed); app.get("/v1/health", ok);\n${routes(9, (name) => `app.get("/v1/${name}", members, ok);`)}`,
  );
  expect(policies).toEqual([["L2", expect.stringMatching(/^\/v1\/\*\*, ["']!GET \/v1\/health["']$/), "members"]]);
  expect(stdout).toContain("except GET /v1/health.");
  expect(workspace.check().status).toBe(0);
  workspace.write({ "app.js": `${workspace.read("app.js")}app.get("/v1/others", ok);\n` });
  expect(workspace.check().status).toBe(1);
});

it("writes down a validator for the routes that write", () => {
  const { policies } = initialized(
    routes(8, (name) => `app.get("/v1/${name}", ok); app.post("/v1/${name}", shaped(z.object({})), ok);`),
  );
  expect(policies).toEqual([["L2", "POST /v1/**, PUT /v1/**, PATCH /v1/**, DELETE /v1/**", "shaped"]]);
});

it.each([
  ["seven routes", routes(7, (name) => `app.get("/v1/${name}", members, ok);`)],
  [
    "two in three",
    routes(
      8,
      (name) =>
        `app.get("/v1/${name}", members, ok); app.put("/v1/${name}", ok); app.get("/v1/${name}/a", members, ok);`,
    ),
  ],
])("takes %s for no policy", (_, code) => expect(initialized(code).policies).toEqual([]));

it.each([
  ["", "L2"],
  ['app.get("/v1/all", async (req, res) => res.json(await db.order.count()));', "L3"],
])("writes down the reference that queries are limited by, beside %j", (more, level) => {
  expect(initialized(`${routes(9, (name) => `app.get("/v1/${name}", ${SCOPED});`)}\n${more}`).policies).toEqual([
    [level, "**", "shopId"],
  ]);
});

it("shows a drafter the guards, the models and one route", () => {
  const { workspace } = initialized(routes(2, (name) => `app.get("/v1/${name}", members, ok);`));
  workspace.write({
    "CONSTITUTION.md": "---\nsources: [AGENTS.md]\n---\n",
    "AGENTS.md": "# Guide\n\n- Strangers must see nothing.\n",
  });
  const { stdout } = workspace.constitution(["draft"]);
  for (const part of [
    "- members, a guard from app.js, on 2 of 2 routes",
    "- Order: id, shopId and status",
    'app.get("/v1/thing0s", members, ok);',
    "- `flow`",
  ])
    expect(stdout).toContain(part);
});
