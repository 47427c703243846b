import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express } from "../support/servers.js";

const check = checking("require-rate-limit");

it("reports each application once, where it is made", () =>
  check({
    "open/package.json": "{}",
    "open/app.js": express('app.get("/a", f); app.get("/b", f); ✗')["app.js"],
    "limited/package.json": "{}",
    "limited/app.js": express('import limit from "express-rate-limit"; app.use(limit()); app.get("/a", f);')["app.js"],
  }));
