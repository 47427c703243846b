import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express } from "../support/servers.js";

const check = checking("max-route-depth");

it("counts resources, not prefixes or actions", () =>
  check(
    express('app.get("/a/:a/b/:b/c", f); ✗\napp.get("/api/v1/admin/a/:a/b/:b", f);\napp.post("/a/:a/b/:b/cancel", f);'),
  ));

it("takes one thing at the end for a part of the resource before it", () =>
  check(
    express(
      'app.put("/a/:a/b/:b/status", f);\napp.put("/a/:a/b/:b/reminder", f);\napp.get("/a/:a/b/:b/reminders", f); ✗',
    ),
  ));

it("takes a limit", () => check(express('app.get("/a/:a/b", f); ✗'), { max: 1 }));

it("takes settings, and a plural that is patched as one thing, for a part", () =>
  check(
    express(`app.get("/a/:a/b/:b/preferences", f);
      app.get("/a/:a/b/:b/limits", f); app.patch("/a/:a/b/:b/limits", f);
      app.route("/a/:a/b/:b/toys").patch(f).post(f); ✗`),
  ));
