import { describe, expect, it } from "vitest";
import { evaluate } from "../../../src/models/values/evaluate.ts";
import { elementsOf } from "../../../src/models/values/members.ts";
import { sidesOf } from "../../../src/models/values/sides.ts";
import { trailOf } from "../../../src/models/values/value.ts";
import { probed } from "../../support/values.js";

/** A constant as itself, a package's value as its access path, and anything else as its kind. */
function show(value) {
  if (value.kind === "constant") return value.value;
  return value.kind === "external" ? `${value.origin} ${trailOf(value)}` : `<${value.kind}>`;
}

const gives = (code, expected, files) => expect(show(evaluate(probed(code, files)))).toEqual(expected);
const each = (cases) => it.each(cases)("%s", (code, expected) => gives(code, expected));

describe("constants", () =>
  each([
    ["const a = 'v', b = 1; probe(`/${a}${b + 1}`)", "/v2"],
    ["probe('/Pets/'.toLowerCase().replace(/\\/$/, ''))", "/pets"],
    ["probe(['a', 'b'].map((x) => x + x).join('/'))", "aa/bb"],
    ["import path from 'node:path'; probe(path.posix.join('/a', 'b'))", "/a/b"],
    ["enum Code { Gone = 410 } probe(Code.Gone)", 410],
    ["const { a: [, b], c = 3 } = Object.freeze({ a: [1, 2] }); probe(b + c)", 5],
    ["const a = { x: 1 }; probe({ x: 0, ...a }.x)", 1],
    ["const a = {}; a.x = 1; probe(a.x)", 1],
  ]));

describe("what is not settled", () =>
  each([
    ["let a = 1; a = 2; probe(a)", "<unknown>"],
    ["let a = 1; a++; probe(a)", "<unknown>"],
    ["probe(maybe ? 1 : 2)", "<unknown>"],
    ["probe((maybe ? { x: 1 } : { x: 2 }).x)", "<unknown>"],
    ["const a = { x: 1 }; a.x = 2; probe(a.x)", "<unknown>"],
    ["const a = b, b = a; probe(a)", "<unknown>"],
    ["const f = () => f(); probe(f())", "<unknown>"],
    ["(a) => probe(a)", "<unknown>"],
    ["import { a } from './absent'; probe(a)", "<unknown>"],
  ]));

describe("calls", () =>
  each([
    ["const id = (x) => x; id(1); probe(id(2))", 2],
    ["const add = (a) => (b) => a + b; probe(add(1)(2))", 3],
    ["const f = (a = 4) => a; probe(f())", 4],
    ["const last = (...all) => all.at(-1); probe(last(1, ...[2, 3]))", 3],
    ["const f = (a, b, c) => a + b + c; probe(f.bind(null, 'a').bind(null, 'b')('c'))", "abc"],
    ["function f() { return this.x; } probe(f.bind({ x: 1 })())", 1],
    ["const f = async () => 1; probe(await f())", 1],
  ]));

describe("classes", () =>
  each([
    ["class A { constructor(private x) {} get y() { return this.x; } } probe(new A(1).y)", 1],
    [
      "class A { constructor(x) { this.x = x; } } class B extends A { constructor() { super(2); } } probe(new B().x)",
      2,
    ],
    ["class A { f() { return 1; } } class B extends A { f() { return super.f() + 1; } } probe(new B().f())", 2],
    ["class A { static x = 1; x = 2; } probe(A.x)", 1],
  ]));

describe("packages", () =>
  each([
    ["import pg from 'pg'; probe(new pg.Pool().query)", "pg Pool().query"],
    ["const { readFile: read } = require('node:fs'); probe(read)", "fs readFile"],
    ["import { Pool } from 'pg'; (pool: Pool) => probe(pool.query)", "pg Pool().query"],
    ["import { Pool } from 'pg'; class A extends Pool {} probe(new A().query)", "pg Pool().query"],
    ["probe(window.fetch)", "globalThis fetch"],
    ["const fetch = () => {}; probe(fetch)", "<function>"],
  ]));

it.each([
  ["import { b } from './lib'; probe(b)", { "lib.ts": "export { a as b } from './a';", "a.ts": "export const a = 1;" }],
  ["import * as lib from './lib'; probe(lib.a)", { "lib.ts": "export * from './a';", "a.ts": "export const a = 1;" }],
  ["import lib from './lib'; probe(lib.a)", { "lib.js": "exports.a = 1;" }],
  ["probe(require('./lib')())", { "lib.js": "module.exports = () => 1;" }],
])("follows modules: %s", (code, files) => gives(code, 1, files));

it("ends a cycle of modules", () =>
  gives("import { a } from './a'; probe(a)", "<unknown>", {
    "a.ts": "export * from './b';",
    "b.ts": "export * from './a';",
  }));

it.each([
  ["const a = [2]; a.push(3, ...[4]); a.unshift(1); probe(a)", "drop", [1, 2, 3, 4]],
  ["const a = [1]; if (maybe) a.push(2); probe(a)", "drop", [1]],
  ["const a = [1]; if (maybe) a.push(2); probe(a)", "keep", [1, 2]],
  ["const a = [1]; if (maybe) a.push(2); probe([...a])", "blur", [1, "<unknown>"]],
  ["const a = [1]; probe(a); a.push(2)", "blur", [1, "<unknown>"]],
])("knows what a list holds: %s (%s)", (code, unsure, items) =>
  expect(elementsOf(evaluate(probed(code)), unsure).map((item) => show(evaluate(item)))).toEqual(items),
);

it.each([
  ["probe((maybe ? a : b).get)", ["a get", "b get"]],
  ["let c = null; if (maybe) c = a(); else c = b(); probe(c)", ["a ()", "b ()"]],
  ["const pick = () => { if (maybe) return a; return b; }; const { get } = pick(); probe(get)", ["a get", "b get"]],
  ["class C { c = a; swap() { this.c = b; } } probe(new C().c.make())", ["a make()", "b make()"]],
  ["let c = a; c = c ?? b; probe(c)", ["a ", "b "]],
])("keeps every side of a choice: %s", (code, sides) => {
  const found = sidesOf(probed(`import a from "a"; import b from "b"; ${code}`));
  expect([...new Set(found.map(({ value }) => show(value)))]).toEqual(sides);
});
