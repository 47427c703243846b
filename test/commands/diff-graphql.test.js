import { expect, it } from "vitest";
import { compare } from "../support/contracts.js";

const SCHEMA = `type Query { fare(seats: Int! = 1, trip: Trip): Int }
input Trip { from: ID, to: ID }
input Page { size: Int! = 9 }
directive @rounded(to: Int) repeatable on FIELD | QUERY
type Other { a: Int }
schema { query: Query }
directive @cut(at: Int! = 5) on FIELD
`;

it.each([
  ["blocks", "Int! = 1", "Int!", 1],
  ["advises", "Int! = 1", "Int! = 2", 1],
  ["blocks", "input Trip", "input Trip @oneOf", 2],
  ["blocks", "Int! = 9", "Int!", 3],
  ["blocks", /directive.*/, "", 4],
  ["blocks", "(to: Int)", "", 4],
  ["blocks", "(to: Int)", "(to: Int, by: Int!)", 4],
  ["blocks", " repeatable", "", 4],
  ["blocks", " | QUERY", "", 4],
  ["blocks", "query: Query", "query: Other", 6],
  ["blocks", "Int! = 5", "Int!", 7],
  ["passes", "Int! = 1", "Int", undefined],
])("%s where %s becomes %j", (verdict, from, to, line) =>
  expect(compare({ "a.graphql": SCHEMA }, { "a.graphql": SCHEMA.replace(from, to) })).toMatchObject({
    verdict,
    findings: line ? [{ line }] : [],
  }),
);
