import { expect, it } from "vitest";
import { each, init, NAMES } from "../support/init.js";
import { RANDOM } from "../support/marked.js";

const contract = (path) => JSON.stringify({ openapi: "3.1.0", paths: { [path]: { get: { responses: {} } } } });
const SERVER = { "app.js": 'import express from "express"; express().get("/v1/books", list);' };

it("excludes a contract that is generated or vendored, and judges any other", () => {
  const { workspace, stdout } = init({
    ...SERVER,
    "api.json": contract("/v1/getNew"),
    "docs/generated/a.json": contract("/getBooks"),
    "vendor/maps/b.json": contract("/getMaps"),
  });
  expect(stdout).toContain("so they are excluded: docs/generated/a.json and vendor/maps/b.json.");
  expect(workspace.check().places.filter((place) => place.includes("API-002"))).toEqual(["api.json:1 API-002 warn"]);
});

it.each([
  [".cursor/rules/a.mdc", "alwaysApply: true", true],
  [".cursor/rules/a.mdc", "globs: web/**", false],
  [".claude/rules/a.md", "description: Style", true],
  [".claude/rules/a.md", "paths: [web/**]", false],
])("reads %s as a guide only if it is for every file: %s", (file, head, isRead) => {
  const { stdout } = init({ [file]: `--- \r\n${head} \r\n--- \r\n\n- Avoid nested ternaries.\n`, "a.js": "f();" });
  expect(stdout.includes("Avoid nested ternaries")).toBe(isRead);
});

it("gives a constant one name to take, where a guide has a case for variables too", () => {
  const { workspace } = init({
    "docs/coding-conventions.md": "- Use camelCase for variables and UPPER_CASE for constants.\n",
    "a.js": 'export const DefaultMode = "dark";',
  });
  expect(workspace.check().report.findings.map(({ message }) => message)).toEqual([
    expect.stringContaining("DEFAULT_MODE"),
  ]);
});

it.each([
  ["oRPC", "src/rpc.ts", 'import { os } from "@orpc/server";\nexport const list = os.handler(run);'],
  ["Convex", "convex/books.ts", 'import { query } from "./_generated/server";\nexport const list = query({});'],
])("says that routes of %s are not judged", (name, file, text) =>
  expect(init({ [file]: text }).stdout).toContain(
    `because ${name} is not among the frameworks that are read. See ${file}.`,
  ),
);

it.each(["Bun.serve({ fetch: app.fetch });", "// Bun.serve closes idle sockets.", "export type APIRoute = string;"])(
  "sees no framework in %s",
  (text) => expect(init({ "main.ts": text }).stdout).not.toContain("not judged"),
);

it("does not hold the server to where the client makes its requests", () => {
  const { workspace } = init({
    ...each((name) => ({ [`client/api/${name}.js`]: "export const load = () => fetch(url);" })),
    "client/main.js": "start();",
    "server/main.js": "start();",
  });
  const { places } = workspace.write({ "server/mail.js": "fetch(url);", "client/page.js": "fetch(url);" }).check();
  expect(places).toEqual(["client/page.js:1 ARCH-001"]);
});

it("draws no habit from a package that only tries the product out", () => {
  const inside = (folder) => ({
    [`packages/${folder}/package.json`]: "{}",
    ...each((name) => ({ [`packages/${folder}/src/${name}.js`]: "export const a = 1;" }), NAMES),
  });
  expect(init(inside("shop")).stdout).toContain("kebab-case");
  expect(init(inside("e2e-tests")).stdout).not.toContain("kebab-case");
});

it("does not hold files that are named for their URLs to a case that they had no vote on", () => {
  const { workspace, stdout } = init({
    "package.json": '{ "dependencies": { "nuxt": "4" } }',
    ...each((name) => ({ [`app/utils/${name.replace(/-./, "X")}.ts`]: "export const a = 1;" }), NAMES),
    "server/api/pets.get.ts": "export default list;",
  });
  expect(stdout).toMatch(/L2 .* File names are camelCase/);
  const files = { "server/api/pet-owners.get.ts": "export default list;", "app/utils/pet-owner.ts": "export {};" };
  expect(
    workspace
      .write(files)
      .check()
      .places.filter((place) => place.includes("QUAL")),
  ).toEqual(["app/utils/pet-owner.ts:1 QUAL-001"]);
});

it("does not say that a layer leaves alone a kind of folder that it imports from elsewhere", () => {
  const project = (more) => ({
    ...each((name) => ({
      [`src/models/${name}.js`]: "export const a = 1;",
      [`src/middleware/${name}.js`]: `export { a } from "../models/${name}.js";`,
    })),
    "src/main.js": 'import "./middleware/cash-box.js";',
    "src/utils/middleware/roles.js": "export const roles = [];",
    ...more,
  });
  expect(init(project({})).stdout).toContain("imports the middleware layer");
  const { stdout } = init(project({ "src/models/user.js": 'export { roles } from "../utils/middleware/roles.js";' }));
  expect(stdout).not.toContain("imports the middleware layer");
});

it("does not lower the article on secrets for a vendor's, as it does for one in a build", () => {
  const holding = (name) => init({ [name]: `const apiKey = "${RANDOM}";` });
  const { workspace, stdout } = holding("vendor/maps/demo.js");
  expect([stdout, workspace.check().places]).toEqual([expect.stringContaining("L1 SEC-001"), []]);
  expect(stdout).not.toContain("Rotate");
  expect(holding("public/app.min.js").stdout).toContain("L3 SEC-001");
});

it("excludes scripts that do not parse by name, so that the next one in their folder is checked", () => {
  const { workspace } = init({ "lib/a.js": "const = ;", "lib/b.js": "const = ;" });
  expect(workspace.read("CONSTITUTION.md")).toContain("exclude: [lib/a.js, lib/b.js]");
});

it("takes files that are named for a role in every module for a layer", () => {
  const { workspace } = init(
    each((name) => ({
      [`src/modules/${name}/controller.js`]: 'import { run } from "./service.js";\nexport const answer = () => run();',
      [`src/modules/${name}/service.js`]: "export const run = () => 1;",
      [`src/modules/${name}/routes.js`]: 'import { answer } from "./controller.js";\nexport const all = [answer];',
    })),
  );
  const { places } = workspace.write({ "src/modules/new/service.js": 'import "../to-do/controller.js";' }).check();
  expect(places).toEqual([expect.stringMatching(/^src\/modules\/new\/service.js:1 ARCH/)]);
});

it("adds itself to the oxlint config of each package, and writes none for ESLint", () => {
  const { stdout } = init({ "package.json": "{}", "api/.oxlintrc.json": "{}", "web/.oxlintrc.json": "{}" }, "--wrap");
  expect(stdout).toMatch(
    /Added it to api\/.oxlintrc.json[^]*Added it to web\/.oxlintrc.json[^]*Wrote CONSTITUTION.md\. /,
  );
});

it("starts green where a guide asks for something that the project lacks", () => {
  const { workspace } = init({
    "AGENTS.md": "- Test coverage must be at least 70%.\n",
    "package.json": `{ "devDependencies": { "jest": "30" } }`,
  });
  const { status, report } = workspace.check();
  expect([status, report.findings.map(({ level }) => level)]).toEqual([0, ["L3"]]);
  expect(workspace.read("CONSTITUTION.md")).toMatch(/The project breaks it:\s+`No config of Jest/);
});

it("does not take the names of hooks for a case that all files keep to", () => {
  const files = (prefix) =>
    each((name) => ({
      [`src/${prefix}${name.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase())}.ts`]: "export const a = 1;",
    }));
  expect(init(files("read")).stdout).toContain("File names are camelCase");
  expect(init(files("use")).stdout).not.toContain("File names are");
});

it("counts a module's exported function against a case for functions", () => {
  const files = (name) =>
    each((file) => ({ [`src/${file}.js`]: `module.exports = function ${name}() { function readAll() {} };` }));
  expect(init(files("makeStore")).stdout).toContain("Functions are camelCase");
  expect(init(files("Store")).stdout).not.toContain("Functions are");
});

it("does not list a wrapper as a validator, since every handler inside it would pass", () => {
  const routes = NAMES.map(
    (name) => `app.post("/v1/${name}", attempt(checkPet), attempt((req, res) => save(req.body)));`,
  );
  const app = (...more) => ({
    "app.js": `import express from "express"; import { z } from "zod";
      const app = express(), attempt = (fn) => (req, res, next) => fn(req, res, next).catch(next);
      const checkPet = async (req, res, next) => { z.object({}).parse(req.body); next(); };
      ${[...more, ...routes].join("\n")}`,
  });
  const { workspace } = init(app());
  expect(workspace.read("CONSTITUTION.md")).not.toContain("validators");
  const unchecked = 'app.post("/v1/toys", attempt((req, res) => save(req.body)));';
  expect(workspace.write(app(unchecked)).check().places).toContain("app.js:4 API-003");
});

it("writes no article for `CamelCase` classes, which may mean either kind", () => {
  const stating = (casing) => init({ "AGENTS.md": `- Use ${casing} for classes\n`, "a.js": "class Shop {}" }).stdout;
  expect([stating("CamelCase"), stating("PascalCase")].map((text) => text.includes("for classes"))).toEqual([
    false,
    true,
  ]);
});

it("measures a module of TypeScript that is called `static`", () => {
  const { workspace } = init(each((name) => ({ [`src/static/${name}.ts`]: "export const a = 1;" })));
  expect(workspace.write({ "src/static/oddOne.ts": "export const a = 1;" }).check().places).toHaveLength(1);
});

it("does not list as a validator what verifies the caller", () => {
  const routes = NAMES.map((name) => `app.post("/v1/${name}", signedIn(), checked(), (req, res) => save(req.body));`);
  const { workspace } = init({
    "app.js": `import express from "express"; import { z } from "zod"; import { verifyCaller } from "idp";
      const app = express(), signedIn = () => (req, res, next) => { verifyCaller(req); next(); };
      const checked = () => (req, res, next) => { z.object({}).parse(req.body); next(); };
      ${routes.join("\n")}`,
  });
  expect(workspace.read("CONSTITUTION.md")).toContain("validators: [checked]");
});

it("takes a large folder that holds most of the code for no layer", () => {
  const services = (count) =>
    each(
      (name) => ({ [`src/services/${name}.js`]: "fetch(url);" }),
      Array.from({ length: count }, (_, at) => `s${at}`),
    );
  expect(init({ ...services(10), "src/main.js": "f();" }).stdout).toContain("HTTP requests live in");
  expect(init({ ...services(60), "src/main.js": "f();" }).stdout).not.toContain("HTTP requests live in");
});

it("does not call a folder self-contained that imports what a build will write", () => {
  const files = each((name) => ({
    [`src/shared/${name}.js`]: "export const a = () => f();",
    [`src/app/${name}.js`]: `import "../shared/${name}.js";`,
  }));
  expect(init(files).stdout).toContain("imports the code around it");
  const built = { "src/shared/roles.js": 'export * from "../generated/enums.js";' };
  expect(init({ ...files, ...built }).stdout).not.toContain("imports the code around it");
});

it("takes the tests of one feature's services for chance", () => {
  const feature = (folder, isTested) =>
    each((name) => ({
      [`src/${folder}/services/${name}.js`]: "export const a = () => f();",
      [`src/${folder}/services/${name}.test.js`]: isTested ? `import "./${name}.js";` : null,
    }));
  const others = each((name) => ({ [`src/${name}.js`]: "export const a = () => f();" }), [...NAMES, "main"]);
  expect(init({ ...others, ...feature("shop/cart", true) }).stdout).toContain("have tests");
  expect(init({ ...others, ...feature("shop/cart", true), ...feature("mail", false) }).stdout).not.toContain(
    "have tests",
  );
});

it("leaves a package manager alone where the guide gives a second one its place", () => {
  const withGuide = (line) => init({ "AGENTS.md": `- ${line}\n`, "package.json": "{}" }).stdout;
  expect(withGuide("The project uses `bun` for package management.")).toContain("installed with bun");
  expect(withGuide("The project uses `bun` for package management and `pnpm` for the docs.")).not.toContain("bun");
});
