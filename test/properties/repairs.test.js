import fc from "fast-check";
import ts from "typescript";
import { expect, it } from "vitest";
import { at, constitution } from "../support/articles.js";
import { RANDOM } from "../support/marked.js";
import { runs, TIMEOUT } from "../support/property.js";
import { Workspace } from "../support/workspace.js";

const LAWS = constitution(
  at("L1", String.raw`forbid: console\.\w+|debugger|innerHTML *=|export \*`),
  at("L1", "use: no-hardcoded-secrets"),
);

/** Declarations that compile under every option below. Each `#` becomes a number of their own. */
const PIECES = [
  'console.log("step #");',
  "export function f#(a: number): number { console.log(a); debugger; return a; }",
  "export function f#(a: number): number { console.log(a); return 1; }",
  "export function f#(): number { const a = 1; console.log(`${a}`); return 1; }",
  "export function f#(): number { let a = 0; a += 1; a++; console.log(a); return 1; }",
  "export function f#(): number { let a = 0; [a] = [1]; console.log(a); return 1; }",
  "function f#(n: number): number { return n && f#(n - 1); }\nconsole.log(f#);",
  "type T# = number;\nconsole.log(1 as T#);",
  'import { width as width# } from "../lib/shapes";\nconsole.log(width#);',
  "export class C# { constructor(private readonly a: number) {} run(): number { console.log(this.a); return 1; } }",
  "export class C# { private a = 1; same(b: C#): C# { console.log(b.a); return b; } }",
  "export function f#(a: HTMLElement): void { a.innerHTML = ''; }",
  "export function f#(a: { innerHTML: string }): void { a.innerHTML = ''; }",
  "interface HTML#Element { innerHTML: string }\nexport function f#(a: HTML#Element): void { a.innerHTML = ''; }",
  "document.body.innerHTML = 'Saved';",
  "(document.body as { innerHTML: string }).innerHTML = '';",
  "sheet.innerHTML = '';",
  `export const SERVICE#_API_KEY = "${RANDOM}";`,
  `const SERVICE#_API_KEY = "${RANDOM}";\nvoid fetch("/", { headers: { key: SERVICE#_API_KEY } });`,
  `const SERVICE#_API_KEY = "${RANDOM}";\nexport const key#: "${RANDOM}" = SERVICE#_API_KEY;`,
];
const STARS = { shapes: "width, type Size", ambient: "shown, implied", kinds: "Kind, type Names" };
const OTHERS = {
  "lib/shapes.ts": "export const width = 1;\nexport interface Size { a: 1 }",
  "lib/ambient.d.ts": "export declare const shown: 1;\ndeclare const implied: 1;",
  "lib/kinds.ts": "export enum Kind { A }\nexport namespace Names { export type A = 1 }",
  "lib/globals.d.ts": `interface HTMLElement { innerHTML: string; textContent: string }
    declare const document: { body: HTMLElement }, sheet: { innerHTML: string };
    declare const console: { log(a: unknown): void }, fetch: (url: string, init: object) => unknown;`,
  "node_modules/@types/node/index.d.ts": "declare const process: { env: Record<string, string | undefined> };",
  "package.json": '{ "devDependencies": { "@types/node": "20", "typescript": "6" } }',
};

const flags =
  "noUnusedLocals noUnusedParameters noPropertyAccessFromIndexSignature isolatedDeclarations verbatimModuleSyntax";
const options = fc.record({
  ...Object.fromEntries(flags.split(" ").map((flag) => [flag, fc.boolean()])),
  types: fc.constantFrom(undefined, [], ["node"]),
});
const modules = fc.array(fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 }), { minLength: 60 });

function filesOf(pieces) {
  let count = 0;
  const numbered = (piece) => piece.replaceAll("#", String(++count));
  return Object.fromEntries([
    ...pieces.map((each, index) => [`src/m${index}.server.ts`, `${each.map(numbered).join("\n")}\nexport {};\n`]),
    ...Object.entries(STARS).flatMap(([name, names]) => [
      [`src/${name}.ts`, `export * from "../lib/${name}";\n`],
      [`src/${name}-user.ts`, `export { ${names} } from "./${name}";\n`],
    ]),
  ]);
}

function errorsOf(workspace) {
  const config = ts.parseJsonConfigFileContent(
    JSON.parse(workspace.read("tsconfig.json")),
    ts.sys,
    workspace.root,
    {},
    workspace.path("tsconfig.json"),
  );
  return ts
    .getPreEmitDiagnostics(ts.createProgram(config.fileNames, config.options))
    .map(({ file, messageText }) => `${ts.flattenDiagnosticMessageText(messageText, " ")}\n${file?.text}`);
}

it("a project that compiles still does after every repair", { timeout: TIMEOUT }, () => {
  const fixed = new Set();
  const property = fc.property(options, modules, (chosen, pieces) => {
    const compilerOptions = { strict: true, declaration: true, module: "preserve", lib: ["es2015"], ...chosen };
    const workspace = new Workspace({
      "CONSTITUTION.md": LAWS,
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      ...OTHERS,
      ...filesOf(pieces),
    });
    expect(errorsOf(workspace)).toEqual([]);
    for (const { fix } of workspace.check(["--fix"]).report.fixed) fixed.add(fix.split(" ")[0]);
    expect(errorsOf(workspace)).toEqual([]);
  });
  fc.assert(property, { ...runs(10), endOnFailure: true });
  expect([...fixed].sort()).toEqual(["List", "Read", "Remove", "Set"]);
});
