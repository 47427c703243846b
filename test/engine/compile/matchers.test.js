import { describe, expect, it } from "vitest";
import { expectMarked, fixed, projectWith } from "../../support/marked.js";
import { configWith, MAJORS } from "../../support/workspace.js";

describe("selector, in and require", () => {
  it.each([
    [["selector: CallExpression[callee.name=/^old/] > Literal"], "a.js", "older(1); ✗\nfresh(1);"],
    [["selector: ':function:has(AwaitExpression):exit'"], "a.ts", "async () => await a; ✗\n() => 1;"],
    [["selector: JSXOpeningElement[name.name='a']", "require: rel="], "a.tsx", "<a />; ✗\n<a rel='x' />;"],
    [["pattern: old", "in: code"], "a.ts", "// old\n'old'; `old${old}`; ✗"],
    [["pattern: old", "in: comments"], "a.ts", "old('// old'); /* old */ ✗"],
    [["pattern: old", "in: strings"], "a.tsx", "old; // old\n<p>old</p>; ✗"],
    [["pattern: old", "in: code"], "a.py", '# old\n"""\nold\n"""\nold("old") ✗'],
    [["require: Licence", "in: comments"], "a.js", "'Licence'; ✗"],
  ])("%j", (keys, name, text) => expectMarked([...keys, "scope: src/"], { [`src/${name}`]: text }));

  it("fixes what a selector picks", async () => {
    expect((await fixed(["selector: TSAnyKeyword", "fix: unknown"], { "a.ts": "let a: any;" })).text).toBe(
      "let a: unknown;",
    );
  });
});

describe.each(MAJORS)("use, with ESLint %i", (major) => {
  it.each([
    [["use: no-console", "options: { allow: [warn] }"], "a.ts", "console.warn(1);\nconsole.log(1 as 1); ✗"],
    [["use: quotes", "options: [single, { avoidEscape: true }]"], "a.js", `"it's";\n"a"; ✗`],
    [["use: no-unreachable"], "a.tsx", "() => { return <a />; b(); }; ✗"],
    [["use: '@typescript-eslint/consistent-type-imports'"], "a.ts", "import { A } from 'a'; ✗\nlet b: A;"],
    [["use: '@typescript-eslint/no-floating-promises'"], "a.ts", "Promise.resolve(); ✗"],
  ])("%j", (keys, name, text) =>
    expectMarked(
      [...keys, "scope: src/"],
      { [`src/${name}`]: text, "src/b.txt": "b", "tsconfig.json": "{}" },
      { major },
    ),
  );

  it("runs on the tree of the user's own parser", () => {
    const config = configWith(
      "[ts.configs.base, { files: ['**/*.{ts,mjs}'], languageOptions: { parserOptions: { tsconfigRootDir: import.meta.dirname } } }]",
      'import ts from "typescript-eslint";',
    );
    return expectMarked(["use: prefer-const"], { "eslint.config.mjs": config, "a.ts": "let a = 1; ✗" }, { major });
  });
});

it("keeps a used rule's fix at L1, unless `fix` is false", async () => {
  expect((await fixed(["use: prefer-const"], { "a.mts": "let a = 1;" })).text).toBe("const a = 1;");
  expect((await fixed(["use: prefer-const", "fix: false"], { "a.mts": "let a = 1;" })).text).toBe("let a = 1;");
});

it.each([
  [["code: f(a b)"], /not one well-formed piece/],
  [["code: a(); b()"], /several statements/],
  [["code: { kind: nonsense }"], /`nonsense` is invalid/],
  [["code: { pattern: f($A), insde: {} }"], /unknown field `insde`/],
  [["code: f($A)", "fix: g($B)"], /`\$B`, which `code` does not capture/],
  [["selector: IfStatment"], /Did you mean `IfStatement`/],
  [["selector: onCodePathStart"], /not a node type/],
  [["selector: IfStatement:odd"], /`:odd` is not a class/],
  [["selector: If["], /malformed/],
  [["scope: '**/*.py'", "selector: IfStatement"], /cannot read the \.py files/],
  [["use: file-nameing"], /Did you mean `file-naming`/],
  [["use: absent/rule"], /needs eslint-plugin-absent/],
  [["use: vue/no-v-htm"], /Did you mean `no-v-html`/],
  [["use: restricted-imports"], /Give `deny` or `allow`/],
  [["use: file-naming", "options: { case: kebab }"], /`case` must be `kebab-case`/],
  [["use: no-console", "options: { alow: [] }"], /Unexpected property "alow"/],
  [["use: no-restricted-syntax", "options: ['a[']"], /cannot run with these options/],
  [["pattern: a", "code: a"], /both `pattern` and `code`/],
])("%j is a problem on its last line", async (keys, message) => {
  const { messages } = await projectWith(keys, { "a.js": "if (f(1)) {}" }).lint();
  expect(messages.filter(({ severity }) => severity === 2)).toMatchObject([
    { line: 8 + keys.length, message: expect.stringMatching(message) },
  ]);
});

it("says which part of a scope a matcher cannot read", async () => {
  const { messages } = await projectWith(["check: Functions are at most 5 lines", "scope: src/"], {
    "src/a.js": "",
    "src/b.py": "",
  }).lint();
  expect(messages).toMatchObject([{ severity: 1, message: expect.stringMatching(/only in part.*\.py/) }]);
});
