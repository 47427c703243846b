import { expect, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("no-import-cycles");

it("reports each import on the way round", async () => {
  const messages = await check({
    "a.ts": 'import "./b"; ✗\nimport "./leaf";',
    "b.ts": 'export * from "./c"; ✗',
    "c.js": 'require("./a"); ✗',
    "leaf.ts": "",
    "outside.ts": 'import "./a";',
  });
  expect(messages[0]).toContain("b.ts → c.js → a.ts");
});

it("passes what loads nothing at the start", () =>
  check({
    "a.ts": 'import "./b";\nexport class A {}',
    "b.ts":
      'import { A } from "./a";\nimport type { B } from "./a";\nexport const b = (a: A) => [import("./a"), require("./a")];',
  }));

it.each([
  [{}, "{ Dock }", "Dock", ""],
  [{ emitDecoratorMetadata: true }, "{ Dock }", "Dock", "✗"],
  [{ emitDecoratorMetadata: true }, "{ Load }", "Load", ""],
  [{}, "{ type Load }", "Load", ""],
  [{ verbatimModuleSyntax: true }, "{ type Load }", "Load", "✗"],
  [{ verbatimModuleSyntax: true }, "type { Load }", "Load", ""],
])("follows the compiler under %j, for an import of %s", (compilerOptions, names, type, mark) =>
  check({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "dock.ts": `import "./crane"; ${mark}\nexport interface Load {}\nexport class Dock {}`,
    "crane.ts": `import ${names} from "./dock"; ${mark}\n@Part() export class Crane { constructor(given: ${type}) {} }`,
  }),
);

it("passes a file that imports its own text", () => check({ "a.ts": 'import text from "./a.ts?raw";\nshow(text);' }));
