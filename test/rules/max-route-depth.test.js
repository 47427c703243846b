import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express } from "../support/servers.js";

const check = checking("max-route-depth");

it("counts resources, not prefixes or actions", () =>
  check(
    express('app.get("/a/:a/b/:b/c", f); ✗\napp.get("/api/v1/admin/a/:a/b/:b", f);\napp.post("/a/:a/b/:b/cancel", f);'),
  ));

it("takes a limit", () => check(express('app.get("/a/:a/b", f); ✗'), { max: 1 }));
