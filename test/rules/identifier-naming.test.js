import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("identifier-naming");

it("judges each kind of name, and spares those chosen elsewhere", () =>
  check(
    {
      "a.tsx": `import { snake_name } from "a"; const { other_name } = b;
        const MAX = 1, Schema = z.object({}), _unused = 2;
        let user_name; ✗
        function Do_it() {} ✗
        export function GET() {}
        export const Card = () => <p />;
        export const list = () => <p />; ✗
        class thing {} ✗
        type my_type = 1; ✗`,
    },
    {
      variables: "camelCase",
      functions: "camelCase",
      components: "PascalCase",
      classes: "PascalCase",
      types: "PascalCase",
    },
  ));

it("judges constants and booleans", () =>
  check(
    { "a.ts": "const limit = 1; ✗\nfunction f() { const isOpen = true, n = 1;\nlet done = !isOpen; } ✗" },
    { constants: "UPPER_CASE", booleans: ["is"] },
  ));

it("lets a decorator be in PascalCase", () =>
  check(
    {
      "a.ts": `export const Open = () => SetMetadata("open", true);
    export function Timed(): MethodDecorator { return timed; }
    export function Sealed() { return (target) => Object.seal(target); }
    export function Odd() { return 1; } ✗`,
    },
    { functions: "camelCase" },
  ));

it("lets a top-level `let` that is set on loading be in capitals", () =>
  check(
    { "a.ts": "let CONFIG; try { CONFIG = read(); } catch { CONFIG = {}; }\nlet COUNT; function f() { COUNT = 1; } ✗" },
    { variables: "camelCase" },
  ));

it("spares the exports that a framework reads by name", () =>
  check(
    {
      "web/package.json": '{ "dependencies": { "next": "15" } }',
      "web/app/page.ts": 'export const dynamic = "force-dynamic";\nexport const title = "Home"; ✗',
      "api/package.json": "{}",
      "api/mode.ts": 'export const dynamic = "on"; ✗',
    },
    { constants: "UPPER_CASE" },
  ));

it("spares what Next.js reads, and what a declaration describes", () =>
  check(
    {
      "package.json": '{ "dependencies": { "next": "16" } }',
      "app/page.tsx": "export const instant = false;\nexport const limit = 1; ✗",
      "a.ts":
        'declare module "tides" { namespace N { interface tide_table {} } }\nnamespace Own { interface own_table {} } ✗',
    },
    { constants: "UPPER_CASE", types: "PascalCase" },
  ));
