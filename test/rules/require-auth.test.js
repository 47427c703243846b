import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, nest } from "../support/servers.js";

const check = checking("require-auth");

it("wants a guard before a change", () =>
  check(
    express(`const f = () => {};
      app.post("/a", f); ✗
      app.get("/a", f); app.post("/login", f); app.post("/v1/feedback", f); app.put("/b", requireUser, f);
      app.put("/c", async (req) => { await getSession(req); });
      app.use(authenticate); app.delete("/a", f);`),
    { public: ["POST /feedback"] },
  ));

it("knows NestJS's guards", () => check(nest('@UseGuards(Owner) @Post("a") a() {}\n@Post("b") b() {} ✗\n')));
