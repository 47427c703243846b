import { describe, expect, it } from "vitest";
import { expectMarked, fixed, projectWith } from "../../support/marked.js";

const many = (count) => Array.from({ length: count }, (_, index) => `a${index}`).join(", ");

describe("a pattern matches what it looks like", () => {
  it.each([
    ["run($X, $$$)", "run(x); ✗\nrun(x, y, z); ✗\nrun();"],
    ["post($$$, $H)", `post(a); ✗\npost(a, b); ✗\npost(${many(17)}); ✗\npost();`],
    ["post($$$, guard, $$$)", "post(guard); ✗\npost(a, b, guard); ✗\npost(guard, a); ✗\npost(a, b);"],
    ["post($$$, wrap($H))", "post(wrap(a), wrap(b)); ✗\npost(wrap(a), b);"],
    ["'f({ $$$, raw: true, $$$ })'", "f({ raw: true }); ✗\nf({ a, b, raw: true }); ✗\nf({ raw: false });"],
    ["both(f($$$A, 1), g($$$A, 1))", "both(f(a, 1), g(a, 1)); ✗\nboth(f(a, 1), g(a, b, 1));"],
    [`set('a', "b")`, `set("a", 'b'); ✗\nset('a', 'b'); ✗\nset("a", "c");`],
    ["api.send($$$)", "api?.send(1); ✗\napi.send?.(1); ✗\napi?.send<T>(1); ✗\napi?.other(1);"],
    ["api?.send($$$)", "api?.send(1); ✗\napi.send(1);"],
    ["<Tab $$$>$$$</Tab>", "<Tab a>b</Tab>; ✗\n<Tab a />; ✗\n<Tabs />;"],
    ["$A[0]", "list?.[0]; ✗"],
    [
      `import { Dialog } from "kit"`,
      'import { Dialog } from "kit"; ✗\nimport { A, Dialog as D, B } from "kit"; ✗\nimport kit, { Dialog as E } from "kit"; ✗\nimport { C } from "kit";',
    ],
    [`import kit from "kit"`, 'import kit, { A } from "kit"; ✗'],
    [
      "{ pattern: 'run($X, $$$)', inside: { pattern: 'wrap($$$, $LAST)', stopBy: end } }",
      "wrap(a, b, run(x)); ✗\nrun(x);",
    ],
  ])("%s", (code, text) => expectMarked([`code: ${code}`], { "a.tsx": text }));

  it("honours `constraints` beside `code`", () =>
    expectMarked(["code: $O.warn($$$)", "constraints:", "  O: { regex: ^console$ }"], {
      "a.ts": "console.warn(1); ✗\npager.warn(1);",
    }));

  it("sees the decorators of an exported class", () =>
    expectMarked(["selector: ClassDeclaration", 'require: "@Guarded"'], {
      "a.ts": "@Guarded\nexport class A {}\n@Guarded export default class B {}\nexport class C {} ✗",
    }));

  it("tells `?.` from `.` where the article asks for it", () =>
    expectMarked(["code: user.name", "fix: user?.name"], { "a.ts": "user?.name;\nuser.name; ✗" }));
});

describe("a fix", () => {
  it.each([
    ["post($$$FIRST, $H)", "put($$$FIRST, safe($H))", "post(a, b, c);\npost(c);", "put(a, b, safe(c));\nput(safe(c));"],
    ["run($X, $$$REST)", "go($X, $$$REST)", "run(x);\nrun(x, y);", "go(x);\ngo(x, y);"],
    ["deckOf($E)", "$Enums.Deck[$E]", "use(deckOf(name));", "use($Enums.Deck[name]);"],
  ])("fills %s into %s", async (code, fix, before, after) =>
    expect((await fixed([`code: ${code}`, `fix: ${fix}`], { "a.ts": before })).text).toBe(after),
  );

  it("is a suggestion where it would drop a `?.`", async () => {
    const { text, suggestions } = await fixed(["code: api.send($A)", "fix: api.post($A)"], { "a.ts": "api?.send(1);" });
    expect([text, suggestions]).toEqual(["api?.send(1);", ["api.post(1)"]]);
  });

  it("is not offered where it would drop an import's other names", async () => {
    const before = 'import { A, Dialog } from "kit";';
    const { text, suggestions, messages } = await fixed(
      ['code: import { Dialog } from "kit"', 'fix: import { Dialog } from "own"'],
      { "a.ts": before },
    );
    expect([text, suggestions, messages.length]).toEqual([before, [], 1]);
  });
});

describe("markup", () => {
  const vue = `<script setup>const a = risky(0); ✗
    </script>
    <template>
      <!-- {{ risky(1) }} -->
      <p :title="{ a: risky(2) }" title="risky(3)">{{ risky(4) }}</p> ✗ ✗
      <p v-for="(boat, index) in risky(5)" @click="count++; risky('6')" #default="{ risky }">risky(7)</p> ✗ ✗
    </template>
    <style>p { color: risky(8) }</style>`;
  const svelte = `<script>let a = "{risky(0)}";</script>
    {#each risky(1) as { id } (id)} ✗
      <button on:click={() => { risky("}"); }} title="a {risky(3)}" {...risky(4)}>risky(5), it's</button> ✗ ✗ ✗
    {:else}{@html risky(6)}{/each} ✗
    {#await risky(7) then boat}{@const b = risky(8)}{/await} ✗ ✗`;

  it.each(["code: risky($A)", 'selector: CallExpression[callee.name="risky"]'])("is searched by %s", (matcher) =>
    expectMarked([matcher], { "A.vue": vue, "B.svelte": svelte }),
  );

  it("gives no match for what stands around its expressions", () =>
    expectMarked(["selector: ExpressionStatement, Program > *, Literal", "scope: A.vue"], {
      "A.vue": "<template>{{ a }}</template>",
    }));

  it("is searched in a slot's default and a bare value, and not where Vue takes it for text", () =>
    expectMarked(["code: risky($A)"], {
      "A.vue": `<docs>{{ risky(0) }}</docs>
        <template><code v-pre>{{ risky(1) }}</code>
          <Row #cell="{ a = risky(2) }" :b=risky(3) /> ✗ ✗
        </template><i18n>{{ risky(4) }}</i18n>`,
      "B.vue": '<template lang="pug"> ⁇\np(:a="1")\n</template>',
    }));

  it("is named where it does not parse", () =>
    expectMarked(["code: risky($A)"], { "A.vue": "<template>\n{{ risky( }} ⁇\n</template>" }));

  it("has its fixes as suggestions, with captures from its own place", async () => {
    const before = '<template><p :a="old(x)" /></template>';
    const { text, suggestions, messages } = await fixed(["code: old($A)", "fix: fresh($A)", "message: Not {{A}}"], {
      "A.vue": before,
    });
    expect([text, suggestions, messages[0].message]).toEqual([before, ["fresh(x)"], "Not x"]);
  });
});

it.each([
  ["run($A", "unpaired bracket"],
  ["run('a)", "unpaired quote"],
  ["<Tab $$$>", "half an element"],
  ["run(...)", "Write `$$$`"],
  ["a(); b();", "several statements"],
  ["{ kind: call }", "tree-sitter's kinds"],
])("names what is wrong with %s", (code, cause) =>
  expect(projectWith([`code: ${code}`], { "a.ts": "" }).check().report.problems[0].message).toContain(cause),
);
