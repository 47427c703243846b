import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express } from "../support/servers.js";

const check = checking("require-sunset");

it("wants the header on deprecated routes", () =>
  check(
    express(`/** @deprecated */
      const old = (req, res) => res.json([]);
      app.get("/a", old); ✗
      // @deprecated
      app.get("/b", f); ✗
      // @deprecated
      app.get("/c", (req, res) => res.set("Sunset", date));
      app.get("/d", f);`),
  ));
