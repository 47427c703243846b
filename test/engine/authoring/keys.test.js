import { describe, expect, it } from "vitest";
import { expectMarked, fixed, projectWith, RANDOM } from "../../support/marked.js";

const problemsOf = (keys, files = { "a.js": "" }) =>
  projectWith(keys, files)
    .check()
    .report.problems.map(({ message, blocking }) => `${blocking ? "error" : "warning"}: ${message}`);

describe("a message", () => {
  it.each([
    [["code: track($NAME, $$$REST)"], "{{NAME}} with {{REST}}, for $1", '"a" with b, c, for $1'],
    [["pattern: (?<verb>\\w+)\\((.)"], "{{verb}} {{2}} {{ 0 }} {{3}}", 'track " track(" {{3}}'],
    [["selector: CallExpression"], "{{callee}} {{arguments.0.value}} {{nothing}}", "track a {{nothing}}"],
  ])("takes the captures of %s", async (keys, message, expected) =>
    expect(
      await expectMarked([...keys, "scope: a.js", `message: "${message}"`], { "a.js": 'track("a", b, c); ✗' }),
    ).toEqual([expected]),
  );

  it.each([
    ["code: const $NAME = $VALUE", "{{VALUE}}"],
    ["pattern: '= \"(\\w+)\"'", "{{1}}"],
  ])("hides a secret that %s captures, in ESLint too", async (matcher, message) => {
    const [shown] = await expectMarked([matcher, `message: It is ${message}`], {
      "a.js": `const apiToken = "${RANDOM}"; ✗`,
    });
    expect(shown).toMatch(/^It is "?\*{20}"?\./);
  });

  it("keeps a long capture to one short line", async () => {
    const [shown] = await expectMarked(["code: run($A)", "message: Not {{A}}"], {
      "a.js": `run([ ✗\n${"1,\n".repeat(99)}]);`,
    });
    expect(shown).toMatch(/^Not \[ 1, 1,.{60,75}…$/);
  });
});

describe("cases", () => {
  const cases = [
    "message: Usual.",
    "cases:",
    "  - code: sail($A)",
    "    fix: depart($A)",
    "    message: Depart with {{A}}.",
    "  - pattern: sail\\(\\d\\)|knots",
    "  - use: no-var",
    "    scope: src/",
  ];

  it("each have a matcher, a message and a scope, and the first speaks", async () =>
    expect(await expectMarked(cases, { "a.js": "sail(1); ✗\nvar knots; ✗", "src/b.js": "var b; ✗" })).toEqual([
      "Depart with 1.",
      "Usual.",
      expect.stringMatching(/^Usual\. Unexpected var/),
    ]));

  it("each have a fix", async () => expect((await fixed(cases, { "a.js": "sail(1);" })).text).toBe("depart(1);"));

  it.each([
    ["  - cdoe: a()", /^error.*Case 1: `cdoe` is not a key of a case.*`code`/],
    ["  - message: No", /^error.*Case 1: It has no matcher/],
    ["  - code: a(", /^error.*Case 1: `code` cannot match/],
    ["  a: b", /^error.*takes a list/],
  ])("are refused for %s", (line, problem) => expect(problemsOf(["cases:", line])[0]).toMatch(problem));
});

describe("is", () => {
  const files = (marks) => ({
    "sql.js": 'export { raw as unsafe } from "sql-kit";',
    "a.js": `import { raw as plain } from "sql-kit"; import { unsafe } from "./sql.js";
      const raw = (text) => text; const either = flag ? plain : raw;
      plain(a + b); ${marks[0]}
      unsafe(a + b); ${marks[0]}
      raw(a + b); ${marks[1]}
      either(a + b);`,
  });

  it.each([
    [
      ["code: $F($A + $B)", 'is: { F: "sql-kit#raw" }'],
      ["✗", ""],
    ],
    [
      ["code: $F($A + $B)", 'is: { $F: "!sql-kit#raw" }'],
      ["", "✗"],
    ],
    [
      ["selector: CallExpression", 'is: { callee: "sql-kit#raw" }'],
      ["✗", ""],
    ],
  ])("holds a capture to what it names: %s", (keys, marks) => expectMarked(keys, files(marks)));

  it("takes a family", () =>
    expectMarked(["code: await $CALL", "is: { CALL: http }"], { "a.js": "await fetch(a); ✗\nawait load(a);" }));

  it.each([
    ["is: { G: raw }", /does not capture/],
    ['is: { F: "src/gone.js#raw" }', /not in the project/],
    ["is: raw", /takes a map/],
  ])("refuses %s", (key, problem) => expect(problemsOf(["code: $F()", key], { "src/a.js": "" })[0]).toMatch(problem));
});

describe("a mistake is told, and blocks nothing", () => {
  it.each([
    ["files: src/", "Did you mean `scope`?"],
    ["unless: safe", "Did you mean `require`?"],
    ["import: a", "Did you mean `imports`?"],
    ["colour: red", "call it `x-colour`"],
    ["require: [shopId, ownerId]", "Write `shopId|ownerId`"],
    ["imports: { a: b }", "ignored without `fix`"],
    ["cases: [a]", "ignored beside another matcher"],
    ["scope: gone/", "Its scope matches no file"],
    ["examples: { bad: [b()] }", "The bad example `b()` is not reported"],
    ["fix: b()\nexamples: { fixes: [{ from: a(), to: c() }] }", "is fixed to `b()`, and should become `c()`"],
  ])("%s", async (key, told) => {
    const keys = ["code: a()", key];
    expect(problemsOf(keys)).toEqual([expect.stringMatching(/^warning/)]);
    const { messages } = await projectWith(keys, { "a.js": "" }).lint();
    expect(messages.map(({ message }) => message)).toEqual([expect.stringContaining(told)]);
  });

  it.each(["owner: Payments", "x-ticket: 12", "require: '[a-z, A-Z]'"])("and %s is none", (key) =>
    expect(problemsOf(["code: a()", key])).toEqual([]),
  );

  it("and a ban on a kind of file is left to people", () => {
    const { report } = projectWith(["check: No `helpers.ts` files"], { "helpers.ts": "" }).check();
    expect(report.articles[0].status).toBe("manual");
  });
});

it("takes `window.confirm` for the global alone", () =>
  expectMarked(["check: Do not call window.confirm()"], {
    "a.js": 'window.confirm("a"); ✗\nconfirm("a"); ✗',
    "b.js": 'import { confirm } from "questions";\nconfirm("a");',
  }));

describe("a name in `is`", () => {
  const is = (name) => ["code: $F($$$)", `is: { F: "${name}" }`];
  const files = { "package.json": '{ "dependencies": { "@kit/node": "1" } }', "a.js": "export const capture = 1;" };

  it("is followed through a promised import", () =>
    expectMarked(is("@kit/node#capture"), {
      "a.js": `import("@kit/node").then((kit) => kit.capture(1)); ✗
        import("@kit/node").then(({ capture }) => capture(1), (other) => other.capture(1)); ✗
        const [kit] = await Promise.all([import("@kit/node")]);
        kit.capture(1); ✗`,
    }));

  it.each([
    ["@kit/nod#capture", [expect.stringMatching(/^warning.*Did you mean `@kit\/node`/)]],
    ["@kit/node#captrue", [expect.stringMatching(/^warning.*Did you mean `capture`/)]],
    ["elsewhere#anything", []],
  ])("is doubted only if it looks misspelt: %s", (name, problems) =>
    expect(problemsOf(is(name), files)).toEqual(problems),
  );
});

it("does not take a case's keys for talk of secrets", async () =>
  expect(
    await expectMarked(['cases: [{ selector: "Identifier.key", message: "No {{name}}" }, { code: g() }]'], {
      "a.js": "f({ notIn: 1 }); ✗",
    }),
  ).toEqual(["No notIn"]));

it.each([
  ["\\A", 0],
  ["helper", 1],
])("warns of an empty scope unless the article forbids its files: %s", (regex, warnings) =>
  expect(problemsOf([`forbid: ${regex}`, "scope: utils/"])).toHaveLength(warnings),
);
