import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("require-jsdoc");

it("reports exported functions, however they are written", () =>
  check({
    "a.ts": `export function a() {} ✗
    // Not JSDoc.
    export const b = () => 1; ✗
    function c() {} ✗
    /** D. */
    // A remark.
    export function d() {}
    /** E. */
    export function e(a: string): void;
    export function e(a) {}
    /** F. */
    const f = () => 1;
    function own() {}
    export const limit = 1;
    export { c, f };
    export default () => 1; ✗`,
  }));

it("takes other kinds", () =>
  check(
    {
      "a.ts":
        "export class A {} ✗\nexport interface B {} ✗\n/** C. */\n@Injectable()\nexport class C {}\nexport function d() {}",
    },
    { for: ["classes", "types"] },
  ));

it("reads what CommonJS exports, and looks past comments for tools", () =>
  check({
    "a.cjs": `function a() {} ✗
      /** B. */
      // prettier-ignore
      /* c8 ignore next */
      function b() {}
      module.exports = { a, b, limit: 1,
        c() {}, ✗
        /** D. */
        d: () => 1 };`,
    "b.cjs": "module.exports = function () {}; ✗",
    "c.cjs": "/** C. */\nmodule.exports = function () {};",
  }));

it.each([
  "function a() {}\n/** A. */\nexports.a = a;",
  "function fill(exports) { exports.a = function () {}; }",
  "function a() {} ✗\nObject.assign(module.exports, { a });",
  "function a() {} ✗\n/** All. */\nmodule.exports = Object.freeze({ a });",
  "function a() {} ✗\n/** All. */\nexport { a };",
  "/** @typedef {string} Id */\nexports.a = function () {}; ✗",
  "/** A.\n * @typedef {string} Id\n * @param {Id} id */\nexports.a = function (id) {};",
])("tells what is exported, and whose a comment is, in %j", (text) => check({ "a.js": text }));
