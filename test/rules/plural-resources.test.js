import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express } from "../support/servers.js";

const check = checking("plural-resources");

it("wants a plural before an ID, where the word is written", () =>
  check(
    express(`const orders = express.Router(); orders.get("/:id", f); orders.put("/:id", f);
      app.use("/order", orders); ✗
      app.get("/category/:categoryId", f); ✗
      app.post("/impersonate/:id", f);
      for (const path of ["/people/:id", "/users/me", "/data/:id", "/verify/:id", "/pets/owner/:id", "/by-name/:name", "/getpetinfo/:id", "/epub/:bookId", "/v1/:id"]) app.get(path, f);`),
  ));
