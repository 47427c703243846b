import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express } from "../support/servers.js";

const check = checking("require-idempotency-key");

it("wants the header on listed POST routes", () =>
  check(
    express(`app.post("/v1/payments", f); ✗
      app.post("/v1/refunds", (req) => once(req.get("Idempotency-Key")));
      app.post("/v1/orders/:id/notes", f); app.get("/v1/payments", f);`),
  ));

it("takes paths", () =>
  check(express('app.post("/mail/send", f); ✗\napp.post("/payments", f);'), { paths: "/mail/**" }));
