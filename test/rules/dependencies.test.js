import { expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";

const check = checking("dependencies");

const manifest = (...lines) => `{\n"dependencies": {${lines.join("\n")}\n} }`;

it("takes a required package from any manifest, or any of some", () =>
  check(
    {
      "package.json": manifest(" ✗"),
      "web/package.json": manifest('"@radix-ui/tabs": "1", "jest": "29"'),
      "examples/a/package.json": manifest('"zod": "4"'),
    },
    { require: ["@radix-ui/*", "vitest | jest", "zod"] },
  ));

it("holds versions, also through a catalog", () =>
  check(
    {
      "package.json": manifest(
        "",
        '"react": "^17.0.0", ✗',
        '"vite": "catalog:", ✗',
        '"zod": "workspace:*",',
        '"moment": "2", ✗',
        '"ws": "^8.1.0"',
      ),
      "pnpm-workspace.yaml": "catalog:\n  vite: ^5.0.0\n",
    },
    { require: ["react@>=18"], versions: ["vite@7", "zod@4", "next@15"], deny: ["moment", "ws@<8"] },
  ));

it("refuses a range that is none", () =>
  expect(
    projectWith(["use: dependencies", "options: { require: react@new }"], {}).check().report.problems[0].message,
  ).toContain("`new` is no range"));

it.each([
  ["pnpm-workspace.yaml", "catalog:\n  react: ^18.2.0", "catalog:"],
  [".yarnrc.yml", "catalogs:\n  old:\n    react: ^18.2.0", "catalog:old"],
  ["package.json", '{ "workspaces": { "catalog": { "react": "^18.2.0" } } }', "catalog:"],
  ["package.json", '{ "catalogs": { "old": { "react": "npm:^18.2.0" } } }', "catalog:old"],
])("takes a version from the catalog in %s", (name, text, range) =>
  check({ [name]: text, "web/package.json": manifest(`"react": "${range}" ✗`) }, { versions: ["react@>=19"] }),
);

it("judges an alias as the package that it installs", () =>
  check(
    { "package.json": manifest('"dates": "npm:moment@2", ✗', '"moment": "npm:@own/dates@1"') },
    { deny: ["moment"] },
  ));

it("counts engines and optional dependencies as there", () =>
  check(
    { "package.json": '{ "engines": { "node": ">=22" }, "optionalDependencies": { "sharp": "1" } }' },
    { require: ["node@>=22", "sharp"] },
  ));

it.each([
  '"engines": { "node": "*" } ✗',
  '"dependencies": { "react": "*" }',
  '"dependencies": { "react": "patch:react@npm%3A17.0.2#~/.yarn/patches/react.patch" } ✗',
  '"dependencies": { "react": "patch:react@npm%3A%5E19.0.0#./react-1.patch" }',
  '"dependencies": { "react": "^17" }, "optionalDependencies": { "react": "^19" }',
])("judges the version that %s allows", (text) =>
  check({ "package.json": `{ ${text}\n}` }, { versions: ["node@>=20", "react@>=18"] }),
);
