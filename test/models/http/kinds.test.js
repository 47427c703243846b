import { expect, it } from "vitest";
import { serverOf } from "../../../src/models/http/server-cache.ts";
import { Project } from "../../../src/source/project/project.ts";
import { express } from "../../support/servers.js";
import { Workspace } from "../../support/workspace.js";

it.each([
  ["api", "post /webhooks"],
  ["api", "post /webhooks/:id/test"],
  ["api", "post /jobs/create"],
  ["api", "post /webhook/settings"],
  ["api", "post /pings", "fetch(url, { headers: { key: process.env.CRON_SECRET } })"],
  ["api", "get /oauth/clients"],
  ["api", "get /invites"],
  ["api", "get /report", "res.download(file)"],
  ["api", "get /pets", 'if (!req.user) return res.redirect("/login"); res.json({ pets })'],
  ["api", "get /tags", 'if (req.query.old) return res.redirect("/tags"); res.send(require("tags").list().rows)'],
  ["webhook", "post /stripe/webhook"],
  ["webhook", "post /events", 'check(req.get("X-Hub-Signature-256"))'],
  ["job", "get /cron/totals"],
  ["job", "get /totals", "check(process.env.CRON_SECRET)"],
  ["job", "get /nightly"],
  ["job", "post /api/hourly"],
  ["job", "get /weekly"],
  ["api", "get /reports/weekly"],
  ["callback", "post /oauth/token"],
  ["callback", "get /linked", "const { code, state } = req.query"],
  ["link", "get /email/confirm"],
  ["link", "get /topics/:id.rss"],
  ["link", "get /files/:name", "verifySignature(req.query.token)"],
  ["rpc", "post /shop.v1.Orders/Delete"],
  ["rpc", "post /documents.delete"],
  ["rpc", "post /tools", 'res.json({ jsonrpc: "2.0" })'],
  ["page", "post /pets/:id/delete", 'res.redirect("/pets")'],
])("%s: %s", (kind, route, body = "") => {
  const [method, path] = route.split(" ");
  const files = {
    ...express(`app.${method}("${path}", (req, res) => { ${body} });`),
    "vercel.json": '{ "crons": [{ "path": "/nightly" }] }',
    "hasura/metadata/cron_triggers.yaml": '- webhook: "{{API_URL}}/hourly"\n',
    "cron.yaml": "cron:\n  - url: /weekly?all=1\n",
  };
  expect(serverOf(new Project(new Workspace(files).root)).routes.map((each) => each.kind)).toEqual([kind]);
});

it("lets the settings correct a kind either way, in both commands and in routes", async () => {
  const workspace = new Workspace({
    "CONSTITUTION.md": '---\nextends: [api]\nsettings: { routes: { rpc: ["/old/**"], api: "/v1/cron/**" } }\n---\n',
    ...express('\napp.post("/old/addPet", f);\napp.post("/v1/cron/delete", f);'),
  });
  const blocking = (places) => places.filter((place) => !place.endsWith("warn"));
  expect([blocking(workspace.check().places), blocking(await workspace.places())]).toEqual([
    ["app.js:3 API-002"],
    ["app.js:3 API-002"],
  ]);
  expect(workspace.constitution(["routes", "-f", "json"]).stdout).toMatch(/"rpc"[^]*"api"/);
});

it("refuses a kind that there is not", () => {
  const { status, report } = new Workspace({
    "CONSTITUTION.md": "---\nsettings: { routes: { cron: [/a] } }\n---\n",
  }).check();
  expect([status, report.problems[0].message]).toEqual([2, expect.stringContaining("`cron` is no kind of route")]);
});

it("takes a router's own guard for evidence of a job, and not the application's", () => {
  const guard = "(req, res, next) => (req.get('authorization') === process.env.CRON_SECRET ? next() : res.end())";
  const { stdout } = new Workspace(
    express(`const [chores, pets] = [express.Router(), express.Router()];
      app.use(${guard});
      chores.use(${guard});
      chores.get("/sweep", (req, res) => res.json({}));
      pets.get("/", (req, res) => res.json({}));
      app.use("/chores", chores).use("/pets", pets);`),
  ).constitution(["routes", "--format", "json"]);
  const kinds = JSON.parse(stdout).routes.map(({ path, kind }) => `${path} ${kind}`);
  expect(kinds.sort()).toEqual(["/chores/sweep job", "/pets api"]);
});
