import fs from "node:fs";
import path from "node:path";
import reference from "@typescript-eslint/parser";
import { expect, it } from "vitest";
import { createParser } from "../../../src/source/syntax/eslint-parser.ts";
import { CHECKOUT } from "../../support/workspace.js";

const tokensBy = (parser, filePath, text) => {
  const { tokens, comments } = parser.parseForESLint(text, {
    filePath,
    tsconfigRootDir: import.meta.dirname,
    range: true,
    loc: true,
    tokens: true,
    comment: true,
  }).ast;
  // typescript-eslint calls a name a keyword or an identifier by TypeScript's lights.
  const kind = (type) => (/Keyword|Identifier|Null|Boolean/.test(type) ? "Word" : type);
  return [...tokens, ...comments].map(
    ({ type, value, range, loc }) => `${kind(type)} ${value} ${range} ${loc.end.line}:${loc.end.column}`,
  );
};

it.each([
  "let a: Map<string, Set<1>>= b >>> 2, c = a?.b ?? d ? .5 : 1n; // 🌊\r\nx >>= /[/>]/g.y / 2;",
  "class A { #b = `x${`y${1}`}z`; static async *c<T,>(@d() e?: T) { return #b in this; } }",
  "const a = <b.c d-e='f' {...g}>it's {/* h */}<></><i/></b.c>;",
])("tokenizes %s like typescript-eslint", (text) => {
  expect(tokensBy(createParser(), "a.tsx", text)).toEqual(tokensBy(reference, "a.tsx", text));
});

it("tokenizes this project's own syntax folder like typescript-eslint", () => {
  const folder = path.join(CHECKOUT, "src/source/syntax");
  for (const name of fs.readdirSync(folder)) {
    const text = fs.readFileSync(path.join(folder, name), "utf8");
    expect(tokensBy(createParser(), name, text)).toEqual(tokensBy(reference, name, text));
  }
});

it("throws a syntax error with its place", () => {
  expect(() => createParser().parseForESLint("a;\nlet = = 1", { filePath: "a.ts" })).toThrow(
    expect.objectContaining({ lineNumber: 2 }),
  );
});

it("reads what only the type checker objects to", () => {
  const parse = (text) => createParser().parseForESLint(text, { filePath: "app.d.ts" }).ast;
  expect(parse("declare global { declare const a: 1; }").body).toHaveLength(1);
  expect(() => parse("declare global { declare const a: 1;")).toThrow(/Expected/);
});
