import { describe, expect, it } from "vitest";
import { compare, content, gives, object, operation, ref, takes, TEXT, WHOLE } from "../support/contracts.js";

const REQUEST = "The request of `POST /pets`";
const RESPONSE = "The response of `POST /pets`";
const tagged = (kind) => object({ kind: { const: kind } }, "kind");

describe("one question, asked both ways", () => {
  // The first schema allows values that the second does not.
  it.each([
    ["a number above 5", { ...WHOLE, maximum: 500 }, { ...WHOLE, maximum: 5 }],
    ["a number of 0 or less", { type: "number", minimum: 0 }, { type: "number", exclusiveMinimum: 0 }],
    ["a number that is no multiple of 10", { ...WHOLE, multipleOf: 5 }, { ...WHOLE, multipleOf: 10 }],
    ["a value that is not in the format `int32`", { ...WHOLE, format: "int64" }, { ...WHOLE, format: "int32" }],
    ["text of more than 8 characters", TEXT, { ...TEXT, maxLength: 8 }],
    ["text that does not match `^a`", TEXT, { ...TEXT, pattern: "^a" }],
    ["null", { ...TEXT, nullable: true }, TEXT],
    ["null", { anyOf: [TEXT, { type: "null" }] }, TEXT],
    ["a list of fewer than 1 item", { type: "array" }, { type: "array", minItems: 1 }],
    ["a list with a repeated item", { type: "array" }, { type: "array", uniqueItems: true }],
    ["an object with fields that it does not name", object({}), { ...object({}), additionalProperties: false }],
    [
      "an object with `a` and no `b`",
      object({ a: TEXT, b: TEXT }),
      { ...object({ a: TEXT, b: TEXT }), dependentRequired: { a: ["b"] } },
    ],
  ])("%s", (values, wide, narrow) => {
    expect(compare(takes(wide), takes(narrow))).toMatchObject({
      verdict: "blocks",
      says: [`${REQUEST} no longer accepts ${values}`],
    });
    expect(compare(gives(narrow), gives(wide))).toMatchObject({
      verdict: "blocks",
      says: [`${RESPONSE} may now be ${values}, which old clients do not expect`],
    });
    expect([compare(takes(narrow), takes(wide)).verdict, compare(gives(wide), gives(narrow)).verdict]).toEqual([
      "passes",
      "passes",
    ]);
  });

  it.each([
    [{ oneOf: [tagged("cat"), tagged("dog")] }, { oneOf: [tagged("dog"), tagged("cat")] }],
    [object({ a: TEXT, b: WHOLE }, "a"), { allOf: [object({ a: TEXT }, "a"), object({ b: WHOLE })] }],
    [{ enum: ["a", "b"] }, { oneOf: [{ const: "b" }, { const: "a" }] }],
    [
      { ...WHOLE, minimum: 0, exclusiveMinimum: true },
      { ...WHOLE, minimum: 1 },
    ],
    [
      { type: "array", items: [TEXT], additionalItems: false },
      { type: "array", prefixItems: [TEXT], maxItems: 1 },
    ],
    [
      { ...TEXT, nullable: true },
      { type: ["null", "string"], description: "Reworded" },
    ],
  ])("passes %j for %j", (one, other) => {
    for (const document of [takes, gives])
      expect([compare(document(one), document(other)).says, compare(document(other), document(one)).says]).toEqual([
        [],
        [],
      ]);
  });

  it.each([
    ["`not`", { not: { const: 1 } }, { not: { const: 2 } }],
    ["`if`", TEXT, { ...TEXT, if: { minLength: 2 }, then: { pattern: "^a" } }],
    ["`pattern`", { ...TEXT, pattern: "^a" }, { ...TEXT, pattern: "^[ab]" }],
    ["`$ref`", { $ref: "https://example.com/a.json" }, { $ref: "https://example.com/b.json" }],
  ])("advises on %s, and only where it has changed", (keyword, one, other) => {
    const says = `\`a\` in the request of \`POST /pets\` has a change in ${keyword}, whose effect cannot be decided`;
    expect(compare(takes(object({ a: one })), takes(object({ a: other })))).toMatchObject({
      verdict: "advises",
      says: [says],
    });
    expect(compare(takes(object({ a: other })), takes(object({ a: other, b: {} }))).verdict).toBe("passes");
  });

  it("advises on a response's new value, and blocks where no old one is left", () => {
    expect(compare(gives({ enum: ["a"] }), gives({ enum: ["a", "b"] })).verdict).toBe("advises");
    const deep = (leaf) => ({ enum: [[[[[[[[[[leaf]]]]]]]]]] });
    expect(compare(gives(deep(1)), gives(deep(2))).verdict).toBe("blocks");
    expect(compare(gives({ const: "a" }), gives({ const: "b" })).verdict).toBe("blocks");
  });

  it("names the branch that is lost, also where only its tag tells it apart", () => {
    const schemas = {
      Cat: tagged("cat"),
      Dog: tagged("dog"),
      Elk: object({ kind: TEXT }),
      Fox: object({ kind: TEXT }),
    };
    const some = (names, more) => takes({ oneOf: names.map(ref), ...more }, schemas);
    expect(compare(some(["Cat", "Dog"]), some(["Cat"])).says).toEqual([`${REQUEST} no longer accepts \`Dog\``]);
    const tag = { discriminator: { propertyName: "kind" } };
    expect(compare(some(["Elk", "Fox"], tag), some(["Elk"], tag)).says).toEqual([
      `${REQUEST} no longer accepts an object whose \`kind\` is \`Fox\``,
    ]);
  });

  it("knows that a renamed branch has another tag, and that a limit may be misplaced", () => {
    const named = (name) =>
      takes({ oneOf: [ref(name)], discriminator: { propertyName: "kind" } }, { [name]: object({ kind: TEXT }) });
    expect(compare(named("Elk"), named("Moose")).verdict).toBe("blocks");
    expect(compare(takes({ type: "array" }), takes({ type: "array", maximum: 5 })).says).toEqual([
      `${REQUEST} has a change in \`maximum\`, which does not apply to its type`,
    ]);
  });

  it("does not block a range that is split between branches, or pass a branch that overlaps", () => {
    const split = {
      anyOf: [
        { ...WHOLE, maximum: 0 },
        { ...WHOLE, minimum: 1 },
      ],
    };
    expect(compare(takes(WHOLE), takes(split)).verdict).toBe("advises");
    expect(compare(takes({ oneOf: [WHOLE] }), takes({ oneOf: [WHOLE, { type: "number" }] })).says).toEqual([
      `${REQUEST} may now match two branches of \`oneOf\`, and so be refused`,
    ]);
  });

  it("ends on a recursive union, and reports its change once", () => {
    const tree = (leaf) =>
      gives(ref("Node"), {
        Node: { oneOf: [object({ leaf }, "leaf"), object({ left: ref("Node"), right: ref("Node") }, "left")] },
      });
    expect(compare(tree(TEXT), tree(WHOLE))).toMatchObject({ verdict: "blocks", says: [expect.any(String)] });
  });

  it("finds one change at the end of a long ring of unions", () => {
    const ring = (leaf) => {
      const link = (index) =>
        object({
          [`leaf${index}`]: index === 599 ? leaf : TEXT,
          next: { anyOf: [1, 7].map((step) => ref(`S${(index + step) % 600}`)) },
        });
      return gives(
        ref("S0"),
        Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`S${index}`, link(index)])),
      );
    };
    expect(compare(ring(TEXT), ring(WHOLE)).says).toContainEqual(
      expect.stringContaining("changed from string to integer"),
    );
  });

  it("gives up aloud on too many alternatives", () => {
    const many = (most) => ({
      allOf: Array.from({ length: 30 }, (_, index) => ({ anyOf: [{ maxLength: most }, { minLength: index }] })),
    });
    expect(compare(takes(many(9)), takes(many(8))).verdict).toBe("advises");
  });

  it("notes a new optional input, and follows `$id` and `$anchor`", () => {
    expect(compare(takes(object({ a: TEXT })), takes(object({ a: TEXT, b: TEXT })))).toMatchObject({
      verdict: "passes",
      notes: [expect.stringContaining("1 place")],
    });
    const named = (name) =>
      gives(
        { $ref: "pet" },
        { Pet: { $id: "pet", ...object({ name: { $ref: "#name" } }), $defs: { name: { $anchor: "name", ...name } } } },
      );
    expect(compare(named(TEXT), named(WHOLE)).says).toEqual([
      "`name` in the response of `POST /pets` changed from string to integer",
    ]);
  });
});

describe("operations", () => {
  const query = (parameter) => operation({ parameters: [{ in: "query", name: "q", ...parameter }] });
  const schemes = {
    components: {
      securitySchemes: {
        key: { type: "apiKey", in: "header", name: "Key" },
        renamed: { type: "apiKey", in: "header", name: "key" },
        user: { type: "oauth2" },
      },
    },
  };
  const secured = (...security) => operation({ security }, schemes);
  const served = (...urls) => operation({}, { servers: urls.map((url) => ({ url })) });
  const hooked = (schema) => operation({}, { webhooks: { born: { post: { requestBody: content(schema) } } } });
  const calling = (post) => operation({ callbacks: { done: { "{$request.body#/url}": { post } } } });
  const headed = (headers) => operation({ responses: { 200: { headers } } });
  const NONE = operation(undefined);

  it.each([
    ["passes", "a number in the query becomes text", query({ schema: WHOLE }), query({ schema: TEXT })],
    ["blocks", "text in the query becomes a number", query({ schema: TEXT }), query({ schema: WHOLE })],
    ["passes", "a value becomes a list", query({ schema: TEXT }), query({ schema: { type: "array", items: TEXT } })],
    [
      "blocks",
      "a list is written another way",
      query({ schema: { type: "array" } }),
      query({ schema: { type: "array" }, explode: false }),
    ],
    [
      "passes",
      "parameters are gathered in an object",
      query({ schema: TEXT }),
      query({ name: "all", schema: object({ q: TEXT }) }),
    ],
    ["advises", "a parameter is gone", query({}), operation({})],
    [
      "advises",
      "a default changes",
      query({ schema: { ...WHOLE, default: 1 } }),
      query({ schema: { ...WHOLE, default: 2 } }),
    ],
    [
      "passes",
      "JSON is offered beside CSV",
      operation({ responses: { 200: content(TEXT, "text/csv") } }),
      operation({
        responses: {
          200: { content: { "application/json": { schema: object({}) }, "text/csv; charset=utf-8": { schema: TEXT } } },
        },
      }),
    ],
    ["blocks", "a media type is gone", takes(TEXT), operation({ requestBody: content(TEXT, "text/plain") })],
    ["blocks", "a promised header is gone", headed({ Link: { required: true } }), headed({})],
    ["blocks", "an open operation needs a key", secured(), secured({ key: [] })],
    ["blocks", "a scope is added", secured({ user: ["read"] }), secured({ user: ["read", "write"] })],
    [
      "passes",
      "a scheme is renamed, and another offered",
      secured({ key: [] }),
      secured({ user: [] }, { renamed: [] }),
    ],
    [
      "blocks",
      "a host is gone",
      served("https://a.example.com", "https://b.example.com"),
      served("https://a.example.com"),
    ],
    [
      "advises",
      "a server for trials is gone",
      served("https://a.example.com", "http://localhost:3000"),
      served("https://a.example.com"),
    ],
    ["blocks", "a webhook's field becomes optional", hooked(object({ a: TEXT }, "a")), hooked(object({ a: TEXT }))],
    ["passes", "a webhook's field becomes required", hooked(object({ a: TEXT })), hooked(object({ a: TEXT }, "a"))],
    ["blocks", "a callback is gone", calling({}), operation({})],
    ["advises", "a deprecated operation is gone", operation({ deprecated: true, "x-sunset": "2001-01-01" }), NONE],
    ["blocks", "it is gone before its day", operation({ deprecated: true, "x-sunset": "2999-01-01" }), NONE],
    [
      "advises",
      "its day comes sooner",
      ...["2999-01-01", "2998-01-01"].map((day) => operation({ deprecated: true, "x-sunset": day })),
    ],
  ])("%s where %s", (verdict, _, before, after) => {
    expect(compare(before, after)).toMatchObject({ verdict, problems: [] });
  });

  it("holds an OpenAPI 2 form to the same form in OpenAPI 3", () => {
    const old = operation(
      { parameters: [{ in: "formData", name: "age", ...WHOLE }] },
      { openapi: undefined, swagger: "2.0" },
    );
    const form = (schema) => operation({ requestBody: content(schema, "application/x-www-form-urlencoded") });
    expect(compare(old, form(object({ age: WHOLE }))).says).toEqual([]);
    expect(compare(old, form(object({ age: { ...WHOLE, minimum: 1 } }))).says).toEqual([
      "`age` in the request of `POST /pets` no longer accepts a number below 1",
    ]);
  });
});
