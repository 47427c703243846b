import { expect, it } from "vitest";
import { each, init, NAMES } from "../support/init.js";
import { RANDOM } from "../support/marked.js";

const SERVER = 'import express from "express"; express().get("/v1/books", list);';

it("does not say that a layer leaves alone what it imports by an alias that is not known", () => {
  const withImport = (specifier) =>
    init({
      ...each((name) => ({
        [`src/models/${name}.js`]: "export const a = 1;",
        [`src/services/${name}.js`]: `export { a } from "../models/${name}.js";`,
      })),
      "src/main.js": 'import "./services/cash-box.js";',
      "src/models/user.js": `export { a } from "${specifier}";`,
    }).stdout;
  expect(withImport("$env/static/private")).toContain("imports services");
  expect(withImport("$server/services/cash-box")).not.toContain("imports services");
});

it("writes one article on the package manager, which quotes the choice and the ban", () => {
  const { workspace } = init({ "AGENTS.md": "- Never use yarn.\n- Always use pnpm.\n", "package.json": "{}" });
  const text = workspace.read("CONSTITUTION.md");
  expect(text.match(/^### .*(?:pnpm|yarn).*/gm)).toEqual(["### Packages are installed with pnpm"]);
  expect(text).toMatch(/enforces:.*Never use yarn.*Always use pnpm/s);
});

it.each(['{ "extends": ["plugin:jest/recommended"] }', '{ "extends": ["eslint:recommended"] }'])(
  "leaves focused tests to Jest's preset alone: %s",
  (config) => {
    const { stdout } = init({ ...each((name) => ({ [`${name}.test.js`]: "it('a', f);" })), ".eslintrc.json": config });
    expect(stdout.includes("No test is left focused")).toBe(!config.includes("jest"));
  },
);

it.each(["vitest.configs.recommended", "pluginJest.configs['flat/recommended']"])(
  "leaves focused tests to %s",
  (preset) => {
    const files = each((name) => ({ [`${name}.test.js`]: "it('a', f);" }));
    const config = `export default [{ rules: ${preset}.rules }];`;
    expect(init({ ...files, "eslint.config.js": config }).stdout).not.toContain("No test is left focused");
  },
);

it.each([
  [{ "playwright.config.ts": "export default {\n  forbidOnly: !!process.env.CI,\n};" }, false],
  [{ "playwright.config.ts": "export default {\n  forbidOnly: false,\n};" }, true],
  [
    { "packages/eslint-config/base.js": 'export default { rules: { "no-only-tests/no-only-tests": "error" } };' },
    false,
  ],
  [
    { "eslint.config.js": "export default preset;", "a.js": "// eslint-disable-next-line jest/no-focused-tests" },
    false,
  ],
  [{ "a.js": "// eslint-disable-next-line jest/no-focused-tests" }, true],
])("bans focused tests only if nothing else does: %j", (files, isWritten) => {
  const { stdout } = init({ ...each((name) => ({ [`${name}.test.js`]: "it('a', f);" })), ...files });
  expect(stdout.includes("No test is left focused")).toBe(isWritten);
});

const packageOf = (folder, text = "export const a = 1;") => ({
  [`${folder}/package.json`]: "{}",
  ...each((name) => ({ [`${folder}/src/${name}.js`]: text })),
});

it("names the packages of a habit that another does not keep, and takes a workspace's tools for none", () => {
  const { stdout, workspace } = init({
    "package.json": '{ "workspaces": ["apps/*"] }',
    ...each((name) => packageOf(`apps/${name}`), ["a", "b", "c"]),
    ...packageOf("apps/web", "export default 1;"),
    ...each((name) => ({ [`tools/lint/${name}.js`]: "export const a = 1;" })),
  });
  expect(stdout).toContain("Modules export by name (apps/a, apps/b and 1 more)");
  expect(stdout).toContain("File names are kebab-case\n");
  expect(workspace.read("CONSTITUTION.md")).not.toContain("tools/");
});

it("says that a package with an .eslintrc needs the command, beside one with a flat config", () => {
  const files = { ...packageOf("a"), ...packageOf("b"), "a/eslint.config.js": "export default [];" };
  expect(init(files).stdout).not.toContain(".eslintrc");
  expect(init({ ...files, "b/.eslintrc.json": "{}" }).stdout).toContain("A package with an .eslintrc cannot run");
});

it("takes the query objects among DTOs for no layer", () => {
  const within = (folder) =>
    init(
      each((name) => ({
        [`src/${name}/${folder}list.query.ts`]: "export function List() { return f(); }",
        [`src/${name}/a.controller.ts`]: `import { List } from "./${folder}list.query.js"; export const a = () => List();`,
        [`src/${name}/index.ts`]: 'import "./a.controller.js";',
      })),
    ).stdout;
  expect(within("")).toContain("*.query files");
  expect(within("dto/")).not.toContain("*.query files");
});

it("takes a few barrels for no habit", () => {
  const barrels = (names) =>
    init(each((name) => ({ [`src/${name}/index.js`]: 'export { a } from "./a.js";' }), names)).stdout;
  expect(barrels(NAMES)).toContain("Barrels list");
  expect(barrels(NAMES.slice(1))).not.toContain("Barrels list");
});

it.each([
  ["docs", false],
  ["examples/shop", false],
  ["server", true],
])("takes routes in the package %s for the project's API: %s", (folder, isApi) => {
  const { stdout } = init({ [`${folder}/package.json`]: "{}", [`${folder}/app.js`]: SERVER });
  expect(stdout.includes("From the `api` and")).toBe(isApi);
});

it("names the pack for a protocol that the project serves", () => {
  const files = { "package.json": '{ "dependencies": { "graphql-yoga": "5", "@grpc/grpc-js": "1" } }' };
  const { stdout } = init(files);
  expect(stdout).toContain("GraphQL is not judged, unless you add the `graphql` pack.");
  expect(stdout).not.toContain("gRPC");
  expect(init({ ...files, "pets.proto": 'syntax = "proto3";' }).stdout).toContain("gRPC is not judged");
});

it("leaves a habit to the linter of its own package, and names the root beside a package that shares one", () => {
  const modules = (folder) => ({
    [`${folder}package.json`]: "{}",
    ...each((name) => ({ [`${folder}src/${name}.js`]: "export const a = 1;" })),
  });
  const files = { ...modules(""), ...modules("packages/api/"), ...modules("packages/web/") };
  const linted = { ...files, "packages/web/.eslintrc.json": '{ "rules": { "import/no-default-export": "warn" } }' };
  expect(init(files).stdout).toMatch(/Modules export by name$/m);
  expect(init(linted).stdout).toMatch(/Modules export by name \((?:the root, packages\/api|packages\/api, the root)\)/);
});

it("asks for no edit to a config that only passes another on", () => {
  const { stdout } = init({
    "eslint.config.js": "export default [];",
    "packages/a/eslint.config.js": 'export { default } from "../../eslint.config.js";',
    "packages/b/eslint.config.js": 'export { default } from "eslint-config-house";',
  });
  expect(stdout).toContain("Add these lines to eslint.config.js and packages/b/eslint.config.js:");
});

it("is not recommended again for prose that it could not enforce", () => {
  const { workspace } = init({ "AGENTS.md": "- Code must be easy to read.\n" });
  const { stdout } = workspace.constitution(["check"]);
  expect(stdout).toContain("1 manual. `constitution draft`");
  expect(stdout).not.toContain("constitution init");
});

it("lists a secret that a bare eslint-disable hides, and only that one as hidden", () => {
  const { stdout } = init({
    "a.js": `/* eslint-disable */\nconst secret = "${RANDOM}";\n/* eslint-enable */\nconst apiKey = "${RANDOM}";`,
    "a.test.js": `/* eslint-disable */\nconst secret = "${RANDOM}";`,
  });
  expect(stdout).toMatch(/^1 secret in the code.*\n {2}a\.js:4$/m);
  expect(stdout).toMatch(/^1 hidden secret in the code.*\n {2}a\.js:2$/m);
});
