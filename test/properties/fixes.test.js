import fc from "fast-check";
import { expect, it } from "vitest";
import { at, constitution } from "../support/articles.js";
import { runs, TIMEOUT } from "../support/property.js";
import { Workspace } from "../support/workspace.js";

/** Each article, and what `old(n)` must come to mean. */
const ARTICLES = [
  [["code: old($X)", 'fix: ""'], () => {}],
  [[String.raw`pattern: old\(\d\);?\n?`, 'fix: ""'], () => {}],
  [["code: old($X)", 'fix: "log(0); log($X)"'], (log, n) => (log(0), log(n))],
  [[String.raw`pattern: old\((\d)\)`, 'fix: "if ($1 > 4) log($1)"'], (log, n) => void (n > 4 && log(n))],
  [[String.raw`pattern: old\((\d)\)`, 'fix: "log(0), log($1)"'], (log, n) => (log(0), log(n))],
];

const ending = fc.constantFrom(";", ";\n", "\n");
const digit = fc.integer({ min: 1, max: 9 });
const flag = fc.constantFrom("a", "b", "!a");
const { statement } = fc.letrec((tie) => ({
  statement: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(fc.constantFrom("old", "old", "log"), digit, ending).map(([name, n, end]) => `${name}(${n})${end}`),
    fc.tuple(flag, digit, ending).map(([test, n, end]) => `${test} && old(${n})${end}`),
    digit.map((n) => `[${n}].forEach((n) => log(n));\n`),
    fc.tuple(flag, tie("statement")).map(([test, body]) => `if (${test}) ${body}`),
    fc.tuple(flag, tie("statement"), tie("statement")).map(([test, yes, no]) => `if (${test}) ${yes} else ${no}`),
    tie("statement").map((body) => `for (const i of [1, 2]) ${body}`),
    fc.array(tie("statement"), { maxLength: 3 }).map((body) => `{ ${body.join("")} }\n`),
  ),
}));

/** What a program logs under each setting of its flags. */
function behaviourOf(program, old) {
  return [0, 1, 2, 3].map((bits) => {
    const logged = [];
    const log = (n) => void logged.push(n);
    new Function("log", "old", "a", "b", program)(log, (n) => old(log, n), bits & 1, bits & 2);
    return logged.join();
  });
}

const program = fc
  .array(statement, { minLength: 1, maxLength: 5 })
  .map((parts) => parts.join(""))
  // A line that starts with a bracket goes on from the one before, and is then no statement.
  .filter((text) => !/\)\n\s*\[/.test(text));

it.each(ARTICLES)("a program does after %j what it did before", { timeout: TIMEOUT }, (keys, old) => {
  const property = fc.property(fc.array(program, { minLength: 120 }), (programs) => {
    const files = Object.fromEntries(programs.map((text, index) => [`src/${index}.js`, text]));
    const workspace = new Workspace({ "CONSTITUTION.md": constitution(at("L1", ...keys)), ...files });
    expect(workspace.check(["--fix"]).report.fixed.length).toBeGreaterThan(50);
    for (const [name, before] of Object.entries(files)) {
      const after = workspace.read(name);
      expect(behaviourOf(after, old), `${before}\nbecame\n${after}`).toEqual(behaviourOf(before, old));
    }
  });
  fc.assert(property, { ...runs(1), endOnFailure: true });
});
