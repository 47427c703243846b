import { describe, expect, it } from "vitest";
import { express, json, openapi } from "../support/servers.js";
import { Workspace } from "../support/workspace.js";

function diff(before, after) {
  const workspace = new Workspace(before).commit().write(after);
  const status = workspace.git("status", "--porcelain").stdout;
  const run = workspace.check(["HEAD"], {}, "diff");
  expect(workspace.git("status", "--porcelain").stdout).toBe(status);
  return { ...run, messages: run.report.findings.map(({ message }) => message.replace(/\. .*/, "")) };
}

const document = ({
  pet = "name: { type: string }, age: { type: integer }",
  required = "",
  query = "",
  path = "/pets/{id}",
} = {}) => ({
  "api.yaml": openapi(
    `
  ${path}:
    put:
      parameters: [${query}]
      requestBody: ${json('{ $ref: "#/components/schemas/Pet" }')}
      responses: { 200: ${json('{ $ref: "#/components/schemas/Pet" }')} }`,
    `components: { schemas: { Pet: { required: [${required}], properties: { mate: { $ref: "#/components/schemas/Pet" }, ${pet} } } } }`,
  ),
});

describe("diff", () => {
  it("reports a route that a changed mount has taken away, and none that only moved", () => {
    const router = 'import { Router } from "express"; export const pets = Router().get("/:id", show);';
    const app = (prefix, more) => express(`import { pets } from "./pets.js"; app.use("${prefix}", pets); ${more}`);
    const toys = 'import { app } from "./app.js"; app.get("/toys/:toy", show);';
    const { status, messages } = diff(
      { ...app("/pets", 'app.get("/toys/:id", show);'), "pets.js": router },
      { ...app("/animals", "export { app };"), "toys.js": toys },
    );
    expect([status, messages]).toEqual([1, ["`GET /pets/:id` was removed"]]);
  });

  it.each([
    [{ path: "/animals/{id}" }, ["`PUT /v1/pets/:id` was removed"]],
    [
      { pet: "name: { type: string }" },
      [
        "`age` in the response of `PUT /v1/pets/:id` was removed",
        "`age` in the request of `PUT /v1/pets/:id` was removed, so what old clients send there is lost",
      ],
    ],
    [
      { pet: "name: { type: string }, age: { type: number }" },
      ["`age` in the response of `PUT /v1/pets/:id` changed from integer to number"],
    ],
    [
      { required: "name" },
      ["`name` in the request of `PUT /v1/pets/:id` is now required, and old clients do not send it"],
    ],
    [
      { query: "{ name: q, in: query, required: true }" },
      ["`q` of `PUT /v1/pets/:id` is now required, and old clients do not send it"],
    ],
    [
      {
        path: "/pets/{petId}",
        query: "{ name: q, in: query }",
        pet: "name: { type: string }, age: { type: integer }, a: {}",
      },
      [],
    ],
  ])("compares OpenAPI after %j", (change, expected) => {
    const { status, messages } = diff(document(), document(change));
    expect([status, messages.toSorted()]).toEqual([Math.sign(expected.length), expected.toSorted()]);
  });

  it("follows a renamed document, and misses a deleted one", () => {
    expect(diff(document(), { "api.yaml": null, "new.yaml": document()["api.yaml"] }).status).toBe(0);
    expect(diff(document(), { "api.yaml": null }).places).toEqual(["api.yaml:5 DIFF-OPENAPI"]);
  });

  it("joins a GraphQL schema from its files and templates", () => {
    const { places } = diff(
      { "a.graphql": "type Query {\n a: Date\n b: Int\n c: Int\n}\nenum Kind {\n CAT\n DOG\n}" },
      {
        "a.graphql": "type Query {\n\n c: String\n}\nenum Kind { CAT }",
        "b.ts": "gql`extend type Query { a: Date, d: Int }`",
      },
    );
    expect(places).toEqual(["a.graphql:3 DIFF-GRAPHQL", "a.graphql:3 DIFF-GRAPHQL", "a.graphql:8 DIFF-GRAPHQL"]);
  });

  it("does not take a broken file for a pass or for a removal", () => {
    const { status, report } = diff(document(), { "api.yaml": openapi(" [") });
    expect([status, report.findings, report.problems]).toMatchObject([2, [], [{ file: "api.yaml" }]]);
  });

  it("writes every format, and refuses an unknown ref", () => {
    const workspace = new Workspace(document()).commit().write(document({ path: "/a" }));
    for (const format of ["stylish", "sarif", "github", "markdown"])
      expect(workspace.constitution(["diff", "HEAD", "-f", format])).toMatchObject({
        status: 1,
        stdout: expect.stringContaining("was removed"),
      });
    expect(workspace.constitution(["diff", "nope"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("not a commit"),
    });
  });
});
