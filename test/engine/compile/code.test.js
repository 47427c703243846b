import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { expectMarked, fixed, projectWith } from "../../support/marked.js";
import { CHECKOUT } from "../../support/workspace.js";

describe("code", () => {
  it.each([
    ["eval($$$)", "a.ts", "// eval(a)\n'🌊 eval(b)';\nx.eval(c);\neval( ✗\n d);"],
    ["import $$$ from 'old'", "a.js", `import a from "old"; ✗\nimport b from "older";`],
    ["$A as any", "a.ts", "f(a as any, b as B); ✗"],
    ["f($A, $B)", "a.js", "f(/* a */ a, // b ✗\n b,);"],
    ["style={$X}", "a.jsx", "<a style={b} />; ✗\n<a id={b} />;"],
    ["strict: false", "a.js", "f({ strict: false }); ✗\nf({ strict: true });"],
    ["catch ($E) {}", "a.js", "try {} catch (e) {} ✗"],
    ["'@Public()'", "a.ts", "class A {\n@Public() b() {} ✗\n}"],
    ["eval($$$)", "a.vue", "<p>eval(a)</p>\n<script lang='ts'>\neval(b as string) ✗\n</script>"],
    ["print($$$)", "a.py", "# print(1)\nprint(2) ✗\n"],
    ["fmt.Println($A)", "a.go", "package a\nfunc f() {\n\tfmt.Println(1) ✗\n}\n"],
    [
      "{ pattern: await $A, inside: { kind: for_in_statement, stopBy: end } }",
      "a.js",
      "await a;\nfor (b of c) await b; ✗",
    ],
    ["{ pattern: f($A), constraints: { A: { kind: string } } }", "a.js", "f(1);\nf('a'); ✗"],
  ])("%s in %s", (code, name, text) => expectMarked([`code: ${code}`, "scope: src/"], { [`src/${name}`]: text }));

  it("names the package that a language needs", () => {
    const workspace = projectWith(
      ["code: print($$$)", "scope: '**/*.py'"],
      { "a.py": "print(1)" },
      { ownModules: true },
    );
    // The checkout has the package, so the plugin is copied to where there is none.
    const modules = path.join(workspace.home, "node_modules");
    for (const link of ["@ast-grep", "eslint-plugin-constitution"]) fs.rmSync(path.join(modules, link));
    fs.mkdirSync(path.join(modules, "@ast-grep"));
    fs.symlinkSync(path.join(CHECKOUT, "node_modules/@ast-grep/napi"), path.join(modules, "@ast-grep/napi"));
    for (const name of ["dist", "package.json"]) {
      fs.cpSync(path.join(CHECKOUT, name), path.join(modules, "eslint-plugin-constitution", name), { recursive: true });
    }
    const run = workspace.eslint(["."], { env: { ...process.env, NODE_PATH: "" } });
    expect(run.places).toContain("CONSTITUTION.md:9 valid-constitution");
    expect(run.stdout).toContain("Install @ast-grep/lang-python");
  });

  it("is a syntax error in a file that does not parse", async () => {
    expect(await projectWith(["code: f($A)"], { "a.ts": "f(1" }).places()).toEqual([
      expect.stringMatching(/^a\.ts:1 Parsing error/),
    ]);
  });
});

describe("a fix with metavariables", () => {
  it.each([
    ["neg($X)", "-$X", "f(neg(a + b), neg(c), neg(-d), neg(e.f()));", "f(-(a + b), -c, -(-d), -e.f());"],
    [
      "add($A, $B)",
      "$A + $B",
      "x = add(a, b) * 2; y = add(a, b - c); add(a, b).c;",
      "x = (a + b) * 2; y = a + (b - c); (a + b).c;",
    ],
    [
      "str($X)",
      "$X.toString()",
      "f(str(1), str(await a), str(b));",
      "f((1).toString(), (await a).toString(), b.toString());",
    ],
    ["or($A, $B)", "$A ?? $B", "x = or(a || b, c);", "x = (a || b) ?? c;"],
    ["lazy($X)", "() => $X", "f(lazy({ a }));", "f(() => ({ a }));"],
    ["id($X)", "$X", "x = id(a + b) * id(id(c));", "x = (a + b) * c;"],
    ["old($$$ARGS)", "fresh($$$ARGS, 1)", "old(); old(a, b,);", "fresh(1); fresh(a, b, 1);"],
    ["has($A, $B)", "$B in $A", "x = has(a, b); y = has(a(), 'b');", "x = b in a; y = 'b' in a();"],
    ["or($A, $B)", "$A ?? $B", "x = or(a(), function () { b(); });", "x = a() ?? function () { b(); };"],
    ["$A.old($B)", "$A.fresh($B)", "a?.b.old(c()); d().old(...e);", "a?.b.fresh(c()); d().fresh(...e);"],
    [
      "old($X)",
      "fresh($X)",
      "if (old(a)) old(b); else if (old(c)) old(d);",
      "if (fresh(a)) fresh(b); else if (fresh(c)) fresh(d);",
    ],
    ["var $A = $B", "let $A = $B", "var a = 1;\n(b)();", "let a = 1;\n(b)();"],
  ])("%s to %s", async (code, fix, before, after) => {
    expect((await fixed([`code: ${code}`, `fix: ${fix}`], { "a.js": before })).text).toBe(after);
  });

  it("groups Python too", async () => {
    const { text } = await fixed(["code: neg($X)", "fix: -$X", "scope: '*.py'"], {
      "a.py": "def f():\n    return neg(a + b)\n",
    });
    expect(text).toBe("def f():\n    return -(a + b)\n");
  });

  it.each([
    ["x = text(a +\n  b)", "x = (a +\n  b)"],
    ["x = text(a\n  .b())", "x = (a\n  .b())"],
    ["x = [text(a +\n  b)]", "x = [a +\n  b]"],
    ["x = text(y := 1)", "x = (y := 1)"],
    ["x = f'{text(lambda: 1)}'", "x = f'{(lambda: 1)}'"],
    ["if a:\n  pass\nelif text(b or c) and d:\n  pass", "if a:\n  pass\nelif (b or c) and d:\n  pass"],
    ["x = text(*a)"],
    ["x = text(a=1)"],
  ])("keeps the parentheses that Python needs in %j", async (before, after = before) => {
    const { text } = await fixed(["code: text($A)", "fix: $A", "scope: '*.py'"], { "a.py": `${before}\n` });
    expect(text).toBe(`${after}\n`);
  });

  const type = (pattern) => `{ pattern: { context: 'let a: ${pattern}', selector: generic_type } }`;
  it.each([
    [
      type("Array<$T>"),
      "$T[]",
      "let a: Array<A | B>, b: Array<() => void>, c: Array<keyof A>, d: Array<A>;",
      "let a: (A | B)[], b: (() => void)[], c: (keyof A)[], d: A[];",
    ],
    [
      type("Maybe<$T>"),
      "$T | null",
      "let a: Maybe<() => void>, b: Maybe<A>[];",
      "let a: (() => void) | null, b: (A | null)[];",
    ],
    [type("Maybe<$T>"), "null | $T", "let a: Maybe<() => void>;", "let a: null | (() => void);"],
    ["nn($A)", "$A!", "x = nn(a + b); y = nn(a.b);", "x = (a + b)!; y = a.b!;"],
    ["nn($A)", "$A!", "async function f() { return nn(await a); }", "async function f() { return (await a)!; }"],
  ])("groups TypeScript: %s to %s", async (code, fix, before, after) => {
    expect((await fixed([`code: ${code}`, `fix: ${fix}`], { "a.ts": before })).text).toBe(after);
  });

  it.each([
    ["swaps two calls", "has($A, $B)", "$B in $A", "x = has(a(), b());"],
    ["makes a call conditional", "or($A, $B)", "$A ?? $B", "x = or(a, launch());"],
    ["makes a call certain", "$A ?? $B", "or($A, $B)", "x = a ?? launch();"],
    ["puts a call off", "now($A)", "later(() => $A)", "now(launch());"],
    ["drops a call", "first($A, $B)", "$A", "x = first(a, launch());"],
    ["gives a call a `this`", "id($A)", "$A", "x = id(o.m)();"],
    ["makes a method call", "get($A, $B)", "$A[$B]", "x = get(o, m)();"],
    ["takes a call's `this`", "$F(1)", "once($F)", "x = o.m(1);"],
    ["extends an optional chain", "str($A)", "$A.toString()", "x = str(a?.b);"],
    ["cuts an optional chain", "$A.has($B)", "has($A, $B)", "x = a?.b.has(c);"],
    ["moves a spread", "id($A)", "$A", "f(id(...a));"],
    ["runs a call twice", "sq($X)", "$X * $X", "y = sq(next());"],
    ["drops a comment", "f($X)", "g($X)", "f(a /* why */);"],
    ["matches again", "f($X)", "f(wrap($X))", "f(a);"],
    ["joins the line above", "add($A, $B)", "$A + $B", "x = y\nadd(a, b).c()"],
  ])("is only suggested when it %s", async (_, code, fix, before) => {
    const { text, suggestions } = await fixed([`code: ${code}`, `fix: ${fix}`], { "a.js": before });
    expect([text, suggestions.length]).toEqual([before, 1]);
  });
});
