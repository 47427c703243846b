import ts from "typescript";
import { expect, it } from "vitest";
import { projectWith } from "../support/marked.js";

const LIBRARY = {
  "a.ts": `export class A {}
    export interface T {}
    export enum E { X }
    export const a = 1;
    interface Late {}
    export { Late };
    export default interface Main {}`,
  "all.ts": 'export * from "./a";\nimport { T, A } from "./a";\nexport { T as U, A as C };\nexport type { A as D };',
};

const STATEMENTS = [
  'import "./a"',
  'import {} from "./a"',
  'import type { T } from "./a"',
  'import { type T } from "./a"',
  'import Main from "./a"; export { Main }',
  'import * as n from "./a"; let x: typeof n.a',
  'import * as n from "./a"; export { n }',
  'import n = require("./a"); let x: n.A',
  'import n = require("./a"); n.a',
  'import { T } from "./all"; @D() class B { constructor(x: T) {} }',
  'let x: import("./a").A',
  'export * from "./a"',
  'export * as n from "./a"',
  'export type * from "./a"',
  ...["", "T", "type A", "A", "T, a", "Late", "default"].map((names) => `export { ${names} } from "./a"`),
  ...["T", "A", "U", "C", "D"].map((name) => `export { ${name} } from "./all"`),
];

/** Each follows an import of `A`, `T`, `E` and `a`. */
const USES = [
  "",
  "let x: A",
  "export { T }",
  "export { A }",
  "export type { A }",
  "export default T",
  "export default A",
  "let x = { a }",
  "let x = a as T",
  "let x = 1 as unknown as typeof a",
  "let x = <A />",
  "let x: typeof a; function f(a) { return a }",
  "let x: (a: A) => void",
  "enum Kind { A }",
  "enum Kind { X = a }",
  "namespace N { export const x = a }",
  "class B extends A {}",
  "class B implements A {}",
  "declare class B extends A {}",
  "class B { constructor(@D(a) private a: number) {} }",
  "class B { @D(() => A) declare x: T }",
  ...["A", "T", "E", "A[]", "Promise<A>", "A | null", "A | string", "typeof A", "{ x: A }"].map(
    (type) => `class B { @D() x: ${type} }`,
  ),
  "@D() class B { x: A; m(x: A): A {} }",
  "@D() class B { constructor(private A: A) {} }",
  "@D() class B { constructor(x: A = null) {} }",
  "@D() class B { constructor() { let x: A } }",
  "class B { constructor(x: A) {} @D() y: T }",
  "class B { constructor(@D() x, y: A) {} }",
  "class B { @D() m(x: A) {} }",
  "class B { @D() m(): A {} }",
  "class B { @D() m = (x: A) => {} }",
  "class B { @D() get x(): A {} }",
];

const CASES = [...STATEMENTS, ...USES.map((use) => `import { A, T, E, a } from "./a"; ${use}`)];
const NAMES = CASES.map((_, index) => `case${index}.tsx`);
const FILES = { ...LIBRARY, ...Object.fromEntries(CASES.map((text, index) => [NAMES[index], `${text};\nexport {};`])) };

/** The cases whose compiled code still names the library. */
function keptByCompiler(options) {
  const settings = { ...options, noLib: true, types: [], module: ts.ModuleKind.Preserve, jsx: ts.JsxEmit.Preserve };
  const program = ts.createProgram(NAMES, settings, {
    ...ts.createCompilerHost(settings),
    getCurrentDirectory: () => "/",
    directoryExists: () => true,
    fileExists: (name) => name.slice(1) in FILES,
    getSourceFile: (name, version) => ts.createSourceFile(name, FILES[name.replace("/", "")], version),
  });
  return CASES.filter((_, index) => {
    let output = "";
    program.emit(program.getSourceFile(NAMES[index]), (_, text) => (output = text));
    return output.includes('"./a');
  });
}

it.each([
  { experimentalDecorators: true },
  { experimentalDecorators: true, verbatimModuleSyntax: true },
  { experimentalDecorators: true, emitDecoratorMetadata: true, strict: true },
  { experimentalDecorators: true, emitDecoratorMetadata: true, strict: false },
])("keeps the imports that TypeScript keeps under %j", (compilerOptions) => {
  // The library loads every case, so one that loads the library is in a cycle.
  const files = {
    ...FILES,
    "a.ts": NAMES.map((name) => `import "./${name}";`).join("") + FILES["a.ts"],
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  };
  const { findings } = projectWith(["use: no-import-cycles"], files, { git: false }).check().report;
  const kept = CASES.filter((_, index) => findings.some(({ file }) => file === NAMES[index]));
  expect(kept).toEqual(keptByCompiler(compilerOptions));
});
