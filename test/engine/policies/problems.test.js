import { expect, it } from "vitest";
import { projectWith } from "../../support/marked.js";
import { express, PRISMA } from "../../support/servers.js";

const FILES = {
  "schema.prisma": "model Order {\n  id String @id\n  shopId String\n}\n",
  "guards.js": "export const adminOnly = (req, res, next) => (req.user ? next() : res.sendStatus(401));",
  "admin.js":
    'import { Router } from "express"; export const admin = Router();\nadmin.get("/users", (req, res) => res.json([]));',
  "shop.js":
    'import { Router } from "express"; export const shop = Router();\nshop.get("/orders", (req, res) => res.json([]));',
  ...express(`${PRISMA} import { adminOnly } from "./guards.js"; import { admin } from "./admin.js"; import { shop } from "./shop.js";
app.use("/admin", adminOnly, admin); app.use("/shop", shop);`),
};
const reportOf = (...keys) => projectWith(keys, FILES).check().report;

it.each([
  [["routes: /admin/**", "through: adminOlny"], "`adminOlny` is nowhere in the project. Did you mean `adminOnly`?"],
  [["routes: /admin/**", "through: guard.js#adminOnly"], "Did you mean `guards.js`?"],
  [["routes: /admin/**", "never: guards.js#adminsOnly"], "`adminsOnly` is nowhere in guards.js."],
  [["routes: /admin/**", "through: hasRole(admin)"], "does not name code"],
  [["routes: /admin/** /shop/**", "through: adminOnly"], "with commas between them"],
  [["routes: /admin/**", "through: adminOnly", "where: shopId"], "`where` does not go with `routes`"],
  [["routes: /admin/**", "through: adminOnly", "fix: x"], "Remove `fix`"],
  [["queries: { having: shopID2 }"], "Did you mean `shopId`?"],
  [["queries: { model: Order }"], "Did you mean `models`?"],
  [["queries: { do: wirte }"], "Did you mean `write`?"],
  [["flow: { from: request }"], "needs a `from` and a `to`"],
  [["flow: { from: reqeust, to: sql }"], "`reqeust` is nowhere in the project."],
])("%j is broken", (keys, words) => {
  const { articles, problems } = reportOf(...keys);
  expect([articles[0].status, problems[0].blocking]).toEqual(["broken", true]);
  expect(problems[0].message).toContain(words);
});

it.each([
  [["routes: /amdin/**", "through: adminOnly"], "no-files", "`/amdin/**` chooses no route. Did you mean `/admin/**`?"],
  [["routes: /admin/**, POST /shop/**", "through: adminOnly"], "passed", "`POST /shop/**` chooses no route."],
  [["queries: [Ordre]", "where: shopId"], "no-files", "Did you mean `Order`?"],
  [["use: no-verbs-in-routes", "routes: /admin/**"], "passed", "`routes` does not narrow this matcher."],
  [["routes: /admin/**"], "manual", "can only be checked by people"],
])("%j is told, and does not block", (keys, status, words) => {
  const { articles, problems } = reportOf(...keys);
  expect([articles[0].status, problems.map(({ blocking }) => blocking)]).toEqual([status, [false]]);
  expect(problems[0].message).toContain(words);
});

it("warns in ESLint of routes that choose nothing", async () => {
  const { places } = await projectWith(["routes: /amdin/**", "through: adminOnly"], FILES).lint();
  expect(places).toEqual(["CONSTITUTION.md:5 unenforced-articles warn"]);
});

it("lets a ban name what nothing uses yet", () => {
  expect(reportOf('routes: "**"', "never: node:child_process#exec").articles[0].status).toBe("passed");
});

it.each([
  ["routes: **", "through: adminOnly"],
  ["routes: [/admin/**, get /shop/*]", "through: [adminOnly]"],
  ["routes:", "  - /**", "  - !GET /admin/users", "through:", "  - adminOnly | guards.js#adminOnly"],
])("reads %s as it is meant", (...keys) => {
  expect(projectWith(keys, FILES).check().places).toEqual(["shop.js:2 SEC-001"]);
});

it("explains what a new route in a file must do", () => {
  const workspace = projectWith(["routes: /admin/**", "through: adminOnly"], FILES);
  expect(workspace.constitution(["explain", "admin.js"]).stdout).toContain(
    "must pass `adminOnly` (which its router has already).",
  );
  expect(workspace.constitution(["explain", "shop.js"]).stdout).not.toContain("adminOnly");
});

it.each([
  ["web", "/admin/**", 1],
  ["cli", "/admin/**", 0],
  ["cli", '"**"', 1],
])("names an unread server in %s only if it may serve %s", (folder, routes, notes) => {
  const { report } = projectWith([`routes: ${routes}`, "through: guard"], {
    "web/package.json": '{ "dependencies": { "express": "5" } }',
    "cli/package.json": "{}",
    "web/app.js":
      'import express from "express";\nimport { guard } from "kit";\nexpress().get("/admin/a", guard, (req, res) => res.json({}));',
    [`${folder}/b.js`]: 'import { onRequest } from "firebase-functions";\nexport const b = onRequest(run);',
  }).check();
  expect(report.notes.filter((note) => note.includes("Firebase"))).toHaveLength(notes);
});
