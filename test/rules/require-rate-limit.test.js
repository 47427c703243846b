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

it.each([
  ["const delimiter = 1, DELIMITER = 2, separateLimit = 3; ✗"],
  ["✗ // Needs a rate limiter."],
  ["app.use(signInLimiter);"],
  ["app.use((req, res, next) => (isBusy(req) ? res.status(429).end() : next()));"],
])("goes by whole words of the code, and by a reply of 429: %s", (code) => check(express(`app.get("/a", f); ${code}`)));
