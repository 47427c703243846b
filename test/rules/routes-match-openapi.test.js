import { describe, expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";
import { express, openapi } from "../support/servers.js";

const check = checking("routes-match-openapi");
const PETS = "\n  /pets/{petId}:\n    get: {}";

describe("routes-match-openapi", () => {
  it("reports each side where it stands, whatever the parameters are called", () =>
    check({
      ...express('app.get("/v1/pets/:id", show);\napp.put("/v1/pets/:id", save); ✗\napp.get("/health", ok);'),
      "api.yaml": openapi(`${PETS}\n    delete: {} ✗`),
    }));

  it("allows for a prefix that a gateway adds, and for optional parameters", () =>
    check({ ...express('app.get("/pets/:id?", show);'), "api.yaml": openapi(`${PETS}\n  /pets: { get: {} }`) }));

  it.each([
    "app.get(`/v1/${process.env.NAME}`, show);",
    'app[process.env.METHOD]("/v1/toys", show); ⁇',
    'app.use("/v1/toys", require(process.env.MODULE));',
    'app.all("/v1/toys/*", proxy);',
  ])("is quiet about operations that %s may serve", (code) =>
    check({
      ...express(`app.get("/v1/pets/:id", show); ${code}`),
      "api.yaml": openapi(`${PETS}\n  /toys/all: { get: {} }`),
    }),
  );

  it("is not silenced by a page that says not found", () =>
    check({
      ...express('app.get("/v1/pets/:id", show); app.get("*", notFound);'),
      "api.yaml": openapi(`${PETS}\n  /toys: { get: {} } ✗`),
    }));

  it("leaves another service's document alone", () =>
    check({
      ...express('app.get("/v1/pets/:id", show);'),
      "api.yaml": openapi(PETS),
      "vendor/payments.yaml": openapi("\n  /charges: { post: {} }"),
    }));

  it("warns when it has no document", async () => {
    const { messages } = await projectWith(["use: routes-match-openapi"], express('app.get("/pets", list);')).lint();
    expect(messages).toMatchObject([{ severity: 1, message: expect.stringContaining("no OpenAPI document") }]);
  });
});
