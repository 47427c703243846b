import Ajv from "ajv8/dist/2020.js";
import fc from "fast-check";
import { expect, it } from "vitest";
import { compare, gives, takes } from "../support/contracts.js";
import { runs, TIMEOUT } from "../support/property.js";

const NAMES = ["a", "b", "c"];
const SCALARS = [null, true, false, -1, 0, 1, 2, 3, 1.5, 100, "", "a", "b", "ab", "abc", "1"];
const small = fc.integer({ min: 0, max: 3 });
const some = (shape) => fc.record(shape, { requiredKeys: [] });
const named = (value) => fc.dictionary(fc.constantFrom(...NAMES), value, { maxKeys: 3, noNullPrototype: true });
const names = fc.uniqueArray(fc.constantFrom(...NAMES), { maxLength: 2 });
/** A few of the keywords, under a type that may be left out or widened. */
const typed = (type, keywords) =>
  fc
    .tuple(
      fc.constantFrom({ type }, { type }, { type }, { type: [type, "null"] }, {}),
      fc.subarray(Object.keys(keywords), { maxLength: 3 }),
      fc.record(keywords),
    )
    .map(([head, keys, all]) => ({ ...head, ...Object.fromEntries(keys.map((key) => [key, all[key]])) }));

const { schema } = fc.letrec((tie) => {
  const inner = tie("schema");
  const several = fc.array(inner, { minLength: 1, maxLength: 3 });
  const numbers = {
    minimum: small,
    maximum: small,
    exclusiveMinimum: small,
    exclusiveMaximum: small,
    multipleOf: fc.constantFrom(0.5, 1, 2),
  };
  const closing = fc.oneof(fc.constant(false), inner);
  return {
    schema: fc.oneof(
      { maxDepth: 2, depthIdentifier: "schema" },
      fc.oneof(
        typed("string", { minLength: small, maxLength: small, pattern: fc.constantFrom("^a", "b$") }),
        typed("integer", numbers),
        typed("number", numbers),
        fc.constantFrom({ type: "boolean" }, { type: "null" }, {}),
        fc.record({ enum: fc.uniqueArray(fc.constantFrom(...SCALARS), { minLength: 1, maxLength: 3 }) }),
        fc.record({ const: fc.constantFrom(...SCALARS, [1], { a: 1 }) }),
      ),
      typed("array", {
        items: closing,
        prefixItems: several,
        minItems: small,
        maxItems: small,
        uniqueItems: fc.boolean(),
      }),

      typed("array", { contains: inner, minContains: small, maxContains: small, maxItems: small }),
      {
        weight: 2,
        arbitrary: fc
          .tuple(
            typed("object", {
              required: names,
              additionalProperties: closing,
              minProperties: small,
              maxProperties: small,
              patternProperties: some({ "^[ab]": inner, "^[bc]": inner }),
              dependentRequired: named(names),
            }),
            named(inner),
          )
          .map(([head, properties]) => ({ ...head, properties })),
      },
      fc.oneof(
        ...["anyOf", "oneOf", "allOf"].map((key) => fc.record({ [key]: several })),
        fc.record({ not: inner }),
        fc.record({ if: inner, then: inner }),
      ),
    ),
  };
});

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...SCALARS),
    fc.array(tie("value"), { maxLength: 4 }),
    named(tie("value")),
  ),
}));
const VALUES = [...SCALARS, [], {}, { z: 1 }, ...fc.sample(value, { seed: 1, numRuns: 1500 })];

/** A schema with one keyword dropped, or one part changed for another's, as an edit leaves it. */
function edited(node, [turn = 0, ...path], other) {
  const keys = Object.keys(node).filter((key) => key !== "type" || turn % 4 === 0);
  const key = keys[turn % keys.length];
  if (key === undefined || path.length === 0) return { ...node, ...other };
  const { [key]: part, ...rest } = node;
  const [next] = path;
  if (Array.isArray(part) && typeof part[0] === "object" && key.match(/Of$|^prefix/))
    return {
      ...node,
      [key]:
        next % 3 === 0
          ? [...part, other]
          : part.with(next % part.length, edited(part[next % part.length], path, other)),
    };
  if (key === "properties")
    return { ...node, properties: { ...part, [NAMES[next % 3]]: edited(part[NAMES[next % 3]] ?? {}, path, other) } };
  if (typeof part === "number" && key !== "multipleOf") return { ...node, [key]: next % 4 };
  return key.match(/^(?:items|additionalProperties|not|then|contains)$/) && part
    ? { ...node, [key]: edited(part, path, other) }
    : rest;
}

const pairs = fc
  .tuple(schema, schema, fc.array(fc.nat(11), { maxLength: 4 }), fc.boolean())
  .map(([one, other, path, isUndone]) => (isUndone ? [edited(one, path, other), one] : [one, edited(one, path, other)]))
  // ajv lets an empty list pass `contains` where `prefixItems` stands beside it.
  .filter((pair) => !["contains", "prefixItems"].every((keyword) => JSON.stringify(pair).includes(keyword)));

const ajv = new Ajv({ strict: false, validateSchema: false, code: { optimize: false } });
// No schema here needs it to track the fields that it has evaluated, and it can throw while it does.
ajv.opts.unevaluated = false;

function lostValues(narrow, wide) {
  const [allowed, stillAllowed] = [narrow, wide].map((each) => ajv.compile(each));

  return VALUES.filter((each) => allowed(each) && !stillAllowed(each)).slice(0, 1);
}

const mapped = (one, change) =>
  JSON.parse(JSON.stringify(one), (key, node) =>
    node?.constructor === Object && key !== "const" ? change(node) : node,
  );

/** The values that a schema tells of: those of the type that it implies, with no field that it does not name. */
const described = (one) =>
  mapped(one, (node) => {
    if (node.properties) return { type: "object", additionalProperties: false, ...node };
    return (node.items ?? node.prefixItems) === undefined ? node : { type: "array", ...node };
  });

/** A lost value gets a finding. One that was never described gets at least the note. */
function expectNoSilence(narrow, wide, { verdict, notes }) {
  const lost = lostValues(narrow, wide);
  if (lost.length > 0 && verdict === "passes") {
    expect(notes, JSON.stringify(lost[0])).not.toEqual([]);
    expect(lostValues({ allOf: [narrow, described(narrow)] }, { anyOf: [wide, described(wide)] })).toEqual([]);
  }
  return lost.length > 0;
}

it("says something wherever a request that ajv accepted is now refused", { timeout: TIMEOUT }, () => {
  let losses = 0;
  fc.assert(
    fc.property(pairs, ([before, after]) => {
      if (expectNoSilence(before, after, compare(takes(before), takes(after)))) losses++;
    }),
    runs(600),
  );
  expect(losses).toBeGreaterThan(100);
});

it("says something wherever a response may now be what ajv refused", { timeout: TIMEOUT }, () => {
  // A client reads a response by any branch that fits.
  const lenient = (one) => mapped(one, ({ oneOf, ...rest }) => (oneOf ? { allOf: [rest, { anyOf: oneOf }] } : rest));
  fc.assert(
    fc.property(pairs, ([before, after]) => {
      expectNoSilence(after, { anyOf: [before, lenient(before)] }, compare(gives(before), gives(after)));
    }),
    runs(400),
  );
});

const REWRITES = [
  (node) => ({ allOf: [node] }),
  (node) => ({ anyOf: [node, node] }),
  (node) => ({ oneOf: [node] }),
  (node) =>
    Object.fromEntries(
      Object.entries(node).map(([key, part]) => [key, /^(?:any|one|all)Of$/.test(key) ? part.toReversed() : part]),
    ),
];

it("blocks no rewrite that means the same", { timeout: TIMEOUT }, () => {
  fc.assert(
    fc.property(schema, fc.constantFrom(...REWRITES), fc.constantFrom(takes, gives), (one, rewrite, document) => {
      expect(compare(document(one), document(rewrite(one))).verdict).not.toBe("blocks");
      expect(compare(document(rewrite(one)), document(one)).verdict).not.toBe("blocks");
    }),
    runs(300),
  );
});
