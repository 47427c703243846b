import { describe, expect, it } from "vitest";
import { describeClause } from "../../../src/constitution/sentences/clause.ts";
import { understand } from "../../../src/constitution/sentences/understand.ts";
import { expectMarked, projectWith } from "../../support/marked.js";

const FAMILIES = {
  "functions of more than 30 lines": [
    "Functions should not exceed 30 lines",
    "No function may be longer than 30 lines.",
    "Keep functions under 31 lines",
    "Functions and methods must be at most thirty lines long",
    "Maximum function length: 30 lines",
    "Functions can't be more than 30 lines",
    "Every function must be 30 lines or fewer",
    "Max 30 lines per function",
    "Limit functions to 30 lines",
  ],
  "files of more than 1000 lines of code": ["Source files must not exceed 1,000 lines of code"],
  "functions with more than 3 parameters": [
    "Functions take at most three parameters",
    "No function should have more than 3 arguments",
  ],
  "functions of more than 9 lines; files of more than 99 lines": ["Functions under 10 lines and files under 100 lines"],
  "imports of `**/src/web` or `**/src/web.*` in `**/src/domain` or `**/src/domain.*`": [
    "src/domain must not import src/web",
    "Files in `src/domain` must never import from `src/web`",
    "Nothing in src/domain may depend on src/web",
    "Code under src/domain cannot import from src/web",
    "src/web must not be imported from src/domain",
    "No imports from src/domain to src/web",
    "In src/domain, never import src/web",
  ],
  "imports of `lodash`": [
    "Never import lodash",
    "Do not use lodash",
    "Lodash is banned",
    "No lodash imports",
    "Never import or use lodash; use remeda instead",
  ],
  "imports of `left-pad`": ["Don't import left-pad", "Never use the left-pad package"],
  "imports of `pg` outside `**/db/`": [
    "pg may only be imported in db/",
    "Only files in db/ may import pg",
    "Import pg only in the db folder",
    "Never import pg outside db/",
  ],
  "uses of `process.env` outside `**/config.ts`": [
    "process.env is only read in config.ts",
    "Only config.ts may access process.env",
    "No process.env outside of config.ts",
  ],
  "uses of `Math.random()`": ["Never call Math.random()", "Use of `Math.random()` is forbidden"],
  "database queries outside `**/*Store.ts`": [
    "Database calls only in files matching *Store.ts",
    "DB queries (Prisma, raw SQL) are only allowed in *Store.ts files",
    "All database access must go through *Store.ts",
    "Only files ending in Store.ts may query the database",
  ],
  "HTTP requests outside `**/api/` or `**/hooks/`": [
    "HTTP requests only in api/ or hooks/",
    "Network calls (fetch, axios) belong in api/ and hooks/",
  ],
  "HTTP requests in `**/ui/`": ["No direct HTTP calls in ui/", "Files under ui/ must not make API calls"],
  "file names not in kebab-case": [
    "File names must be kebab-case",
    "Use kebab-case for filenames",
    "All files are named in kebab case",
    "kebab-case file names",
  ],
  "classes not in PascalCase; functions not in camelCase": [
    "Classes use PascalCase; functions use camelCase",
    "Class names are PascalCase and function names are camelCase",
  ],
  "booleans that do not start with is or has": ["Boolean variables start with is or has"],
  "the type `any`": [
    "No any",
    "Never use the `any` type",
    "No explicit any types",
    "The any type is not allowed",
    "Do not use `any`; use `unknown` instead",
  ],
  "default exports": [
    "Named exports only",
    "No default exports",
    "Use named exports, not default exports",
    "Modules must use named exports only",
  ],
  "modules with no test file": ["Every module has a test", "Each source file must have a corresponding test file"],
  "relative imports that reach into another workspace package": [
    "Packages import each other by name",
    "No relative imports across packages",
    "Cross-package imports must use the package name, not relative paths",
  ],
  "JSX list items with no key": ["List items must have a key prop"],
  "JSX list items with no key, or with their index as the key": [
    "Elements rendered in a list need a stable key",
    "Lists must use a unique key, not the array index",
  ],
  "effects with no dependency array": ["Every useEffect must have a dependency array"],
  "JSX images with no `alt`": ["Images must have alt text", "All <img> tags need an alt attribute"],
};

describe.each(Object.entries(FAMILIES))("%s", (meaning, sentences) => {
  it.each(sentences)("%s", (sentence) => expect(understand(sentence)?.map(describeClause).join("; ")).toBe(meaning));
});

it.each([
  "Functions should not exceed 30 lines unless they are generated",
  "Functions should exceed 30 lines",
  "Functions need not be under 30 lines",
  "Public functions must not exceed 30 lines",
  "Functions are at most 30 lines and do one thing",
  "Never import lodash except in scripts/",
  "Never import lodash without a reason",
  "Never import lodash. Think first.",
  "Import lodash",
  "Lodash is not banned",
  "src/a may import src/b",
  "Never use recursion",

  "No magic numbers",
  "No any in public signatures",
  "File names must not be kebab-case",
  "Not every file has a test",
  "Every exported function has a test",
  "Database calls (writes) only in db/",
  "Database calls only in transactions",
  "Do not use named exports",
  "Errors are logged in src/log",
])("leaves to people: %s", (sentence) => expect(understand(sentence)).toBeUndefined());

it("finds a layer by its name", () =>
  expectMarked(["check: Controllers must not import repositories"], {
    "src/user.controller.ts": "import './user.repository'; ✗\nimport './user.service';",
    "src/user.service.ts": "import './user.repository';",
    "src/user.repository.ts": "",
  }));

it("lets a layer import only what is listed, and packages", () =>
  expectMarked(["check: src/core may only import from src/shared"], {
    "src/core/a.ts": "import './b'; import '../shared/c'; import 'zod';\nimport '../web/d'; ✗",
  }));

it.each([
  ["a layer that the project does not have", ["check: Controllers must not import repositories"]],
  ["a language that the rule does not read", ["check: Functions are at most 5 lines", "scope: '**/*.py'"]],
])("is manual for %s", async (_, keys) => {
  expect(await projectWith(keys, { "a.js": "" }).places()).toEqual(["CONSTITUTION.md:5 unenforced-articles warn"]);
});
