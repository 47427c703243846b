import { expect, it } from "vitest";
import { needing, routesOf } from "../../support/endpoints.js";
import { expectMarked } from "../../support/marked.js";

it("lists a route under any method of HTTP, and takes no other call for one", () => {
  const files = needing("express", {
    "app.js": `import express from "express"; import { addCache } from "./cache.js";
      const app = express();
      app.propfind("/files", (req, res) => res.json([]));
      app.bind(this, (req, res) => res.json([]));
      index.search("/files", (hit) => hit);
      addCache(app);`,
    "cache.js": 'export const addCache = (target) => { target.purge("/cache", (req, res) => res.json({})); };',
  });
  expect(routesOf(files)).toEqual(["PROPFIND /files app.js:3", "PURGE /cache cache.js:1"]);
});

it.each([
  ['["QUERY /boats", "SEARCH /**"]', "✗", ""],
  ['"QUERY **"', "", "✗"],
])("tells HTTP's QUERY from tRPC's in %s", (routes, onSearch, onProcedure) =>
  expectMarked([`routes: ${routes}`, "through: guard"], {
    "app.js": `import express from "express"; import { initTRPC } from "@trpc/server";
      const app = express(), t = initTRPC.create(), guard = (req, res, next) => next();
      app.query("/boats", (req, res) => res.json([])); ✗
      app.search("/docks", (req, res) => res.json([])); ${onSearch}
      export const router = t.router({ boats: t.procedure.query(() => []) }); ${onProcedure}`,
  }),
);
