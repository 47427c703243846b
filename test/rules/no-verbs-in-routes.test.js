import { expect, it } from "vitest";
import { checking } from "../support/marked.js";
import { express } from "../support/servers.js";

const check = checking("no-verbs-in-routes");

const routes = (list) => express(list.map((route) => route.replace(/(\w+) (\S+)/, '\napp.$1("$2", f);')).join(""));

it("finds verbs in any case and place", () =>
  check(
    routes([
      "get /getUsers ✗",
      "post /users/:id/delete ✗",
      "post /add-item ✗",
      "get /getproducts ✗",
      "post /addtocart ✗",
      "put /user_update/:id ✗",
      "get /users/list ✗",
    ]),
  ));

it("takes a word that is read and deleted for a noun, though it starts as a verb does", () =>
  check(
    routes(["post /savefiles", "get /savefiles/:id", "delete /savefiles/:id", "post /saveorder ✗", "get /saveorder ✗"]),
  ));

it("takes such a word for a name where more lies below it", () =>
  check(routes(["get /gethomepage/stats", "get /getorders/:id ✗"])));

it("leaves nouns and customary verbs alone", () => {
  const paths =
    "/address /additions /budgets /posts /post/:id /settings /updates /editors /listings /new-arrivals /login /search /created /list/:id /:delete /addons /view-count";
  return check(
    routes([
      ...paths.split(" ").map((path) => `get ${path}`),
      "post /orders/:id/cancel",
      "post /auth/change-password",
      "post /users/bulk-delete",
    ]),
  );
});

it("leaves the page of a form alone", () =>
  check(express('app.get("/pets/:id/edit", (req, res) => res.render("form"));')));

it("can forbid actions", () => check(routes(["post /orders/:id/cancel ✗", "post /login"]), { actions: false }));

it("names the better route", async () => {
  const messages = await check(routes(["get /getUsers ✗", "post /users/:id/delete ✗", "post /add-item ✗"]));
  expect(messages.map((message) => /Use `(.*?)`/.exec(message)[1])).toEqual([
    "GET /users",
    "DELETE /users/:id",
    "POST /items",
  ]);
});

it("lets listed routes keep their names", () =>
  checking("no-verbs-in-routes")(express('app.get("/getUsers/:id", f);\napp.get("/getPets", f); ✗'), {
    allow: "/getUsers/:id",
  }));

it("reads the start of a path that a helper adds segments to", () =>
  check(
    express(`function at(name, hasId) { let path = "/" + name; if (hasId) path += "/:id"; return path; }
      function glued(name) { let path = "/" + name; path += suffix; return path; }
      app.post(at("createPet", true), f); ✗
      app.post(glued("add"), f); ⁇`),
  ));

it("takes a POST that has the server fetch something for an action", () =>
  check(routes(["post /feeds/:id/fetch", "get /feeds/:id/fetch ✗", "post /feeds/fetch ✗"])));

it("takes a plural whose members are read for a name, though it starts as a verb", () =>
  check(routes(["get /update-operations/:id", "get /update-prices ✗", "put /update-users/:id ✗"])));

it("takes for a noun what is both read and written under one name", () =>
  check(
    routes([
      "get /admin/edit-requests",
      "post /pages/:id/edit-requests",
      "post /pages/:id/edit-tags ✗",
      "get /update-history",
      "post /update-history",
    ]),
  ));

it("leaves the name of an event alone", () => check(routes(["post /afterPetDelete", "post /petDelete ✗"])));

it("advises no write for a GET that is not seen to write", async () => {
  const [message] = await check(routes(["get /rights/pets/add ✗"]));
  expect(message).toContain("let the method say");
});
