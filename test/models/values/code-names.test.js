import { expect, it } from "vitest";
import { isNamed } from "../../../src/models/values/code-names.ts";
import { faultInName } from "../../../src/models/values/written-names.ts";
import { probed } from "../../support/values.js";

const FILES = {
  "src/gate.ts": `export function admit() {}
    export const needs = (role) => () => role;
    export const staffOnly = needs("staff");
    export class Book { static open() {} write() {} }
    export class Diary extends Book {}
    export const rules = { check() {} };`,
  "src/index.ts": 'export * from "./gate"; export { admit as letIn } from "./gate";',
  "src/other.ts": "export function admit() {}",
  "src/old.js": "module.exports = { sweep() {} };",
  "packages/kit/package.json": '{ "name": "@acme/kit", "main": "main.js" }',
  "packages/kit/main.js": "export const seal = () => {};",
  "package.json": '{ "workspaces": ["packages/*"] }',
};
const GATE = 'import * as gate from "./src"; import { Book, Diary, needs, staffOnly } from "./src/gate";';

it.each([
  ["admit", "probe(gate.letIn)"],
  ["src/gate.ts#admit", "const { letIn: go } = gate; probe(go(1))"],
  ["./src/gate#admit", "probe(gate.admit.bind(null))"],
  ["Book.open", "probe(Book.open())"],
  ["Book.write", "class A { constructor(private diary: Diary) {} f() { probe(this.diary.write()); } }"],
  ["src/gate.ts#rules.check", "probe(gate.rules.check)"],
  ["src/old.js#sweep", 'const { sweep: run } = require("./src/old"); probe(run())'],
  ["@acme/kit#seal", 'import { seal as close } from "@acme/kit"; probe(close)'],
  ["staffOnly", "const first = staffOnly; probe(first)"],
  ["needs", "probe(staffOnly)"],
  ['needs("staff")', "probe(staffOnly(request))"],
  ["needs('a|b', 2)", 'const role = "a|b"; probe(needs(role, 2, 3))'],
  ["absent", 'import { absent as here } from "./nowhere"; probe(here())'],
  ["undeclared", "probe(undeclared(body))"],
  ["node:child_process#exec", 'import cp from "child_process"; probe(cp.exec("ls"))'],
  ["pg#Pool.query", 'import pg from "pg"; probe(new pg.Pool().query)'],
  ["lodash#get", 'import pick from "lodash/get"; probe(pick)'],
  ["admit | staffOnly", "probe(maybe ? gate.admit : staffOnly)"],
  ["http", 'probe(await fetch("/a"))'],
])("%s names %s", (name, code) => expect(isNamed(name, probed(GATE + code, FILES))).toBe(true));

it.each([
  ["src/gate.ts#admit", 'import { admit } from "./src/other"; probe(admit)'],
  ["admit", "(admit) => probe(admit)"],
  ["admit", "probe(maybe ? gate.admit : () => {})"],
  ["write", "probe(new Book().write)"],
  ["Diary.write", "probe(new Book().write)"],
  ['needs("owner")', "probe(staffOnly)"],
  ['needs("staff")', "probe(needs)"],
  ["fetch", "const fetch = () => {}; probe(fetch)"],
  ["shelljs#exec", 'import { exec } from "node:child_process"; probe(exec)'],
])("%s does not name %s", (name, code) => expect(isNamed(name, probed(GATE + code, FILES))).toBe(false));

it("tells a name from what is none", () => {
  const sound = ["$", "console.*", "eval()", "node:fs/promises.rm", "@a/b.c", "app/[id]/(x)/a.ts#größe", "f(-1, true)"];
  const faulty = ["a b", "a.", "#a", "a#", "a#b#c", "f(", "f(x)", "f().g", "a || b", "src/a.ts"];
  expect([...sound, ...faulty].filter(faultInName)).toEqual(faulty);
});
