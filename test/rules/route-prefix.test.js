import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("route-prefix");

it("judges the full path of API routes", () =>
  check(
    {
      "app.js": `import express from "express";
    const [app, router] = [express(), express.Router()];
    router.get("/tickets", list);
    app.use("/api/v1", router);
    app.get("/api/v10/ports", ports); ✗
    app.get("/health", health);
    app.post("/webhooks/stripe", paid);`,
    },
    { prefix: "/api/v1/" },
  ));
