import { expect, it } from "vitest";
import { openapi } from "../../support/servers.js";
import { Workspace } from "../../support/workspace.js";

const CONSTITUTION = "---\nextends: api\n---\n";

it.each([
  ["bad YAML", { "api.yaml": openapi("\n  /pets: [\n  /toys: {}") }, /does not parse/],
  ["bad JSON", { "api.json": '{ "openapi": "3.0.0", "paths": { "/pets" {} } }' }, /does not parse \(colon expected/],
  ["a pasted fence", { "api.yaml": `\`\`\`yaml\n${openapi(" {}")}\`\`\`` }, /does not parse/],
  ["a repeated key", { "api.yaml": openapi("\n  /pets: {}\n  /pets: {}") }, /`\/pets` is given twice/],
  ["paths as a list", { "api.yaml": openapi(" [a]") }, /`paths` is not a mapping/],
  [
    "a cycle",
    { "api.yaml": openapi(" {}", 'components: { schemas: { A: { $ref: "#/components/schemas/A" } } }') },
    /cycle/,
  ],
  [
    "a cycle through files",
    { "api.yaml": openapi("\n  /pets: { $ref: a.yaml }"), "a.yaml": "$ref: b.yaml", "b.yaml": "$ref: a.yaml" },
    /cycle/,
  ],
  ["a missing file", { "api.yaml": openapi("\n  /pets: { $ref: gone.yaml }") }, /gone\.yaml, which does not exist/],
  ["a missing definition", { "api.yaml": openapi('\n  /pets: { $ref: "#/gone" }') }, /points at nothing/],
  ["endless nesting", { "api.json": `{ "openapi": "3.0.0", "a": ${"[".repeat(100_000)}` }, /nested too deeply/],
])("%s is one finding, under a whole pack", async (_, files, message) => {
  const workspace = new Workspace({ "CONSTITUTION.md": CONSTITUTION, ...files });
  const { places, messages } = await workspace.lint();
  expect(messages).toMatchObject([{ severity: 2, message: expect.stringMatching(message) }]);
  expect(workspace.check().places).toEqual(places);
});

it("never expands aliases", async () => {
  const levels = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} { allOf: [*a${n}, *a${n}] }`).join("\n");
  const text = `openapi: 3.0.0\na0: &a0 {}\n${levels}\npaths: { /v1/get-pets: { get: { responses: { 200: { schema: *a40 } } } } }`;
  expect(await new Workspace({ "CONSTITUTION.md": CONSTITUTION, "api.yaml": text }).places()).toEqual([
    "api.yaml:43 API-002",
  ]);
});
