import { expect, it } from "vitest";
import { each, init as run, NAMES as SIX } from "../support/init.js";

const NAMES = [...SIX, "zip-code", "pin-pad", "to-do"];
const TEST = 'it("runs", () => {});';
const FOCUSED = 'it.only("runs", () => {});';
const tests = (pattern, names = NAMES) => each((name) => ({ [pattern.replace("*", name)]: TEST }), names);

const init = (files) => run({ "package.json": "{}", ...files }).workspace;

it("leaves a second suite of the runner its own suffix and place", () => {
  const workspace = init({
    "vitest.config.ts": `export default { test: { coverage: { include: ["lib/**"] }, projects: [
      { test: { include: ["tests/**/*.test.ts"] } }, { test: { include: ["browser/**/*.spec.ts"] } }] } };`,
    ...tests("tests/*.test.ts"),
    ...tests("browser/*.spec.ts", NAMES.slice(0, 2)),
  });
  const { places } = workspace.write({ "browser/new.spec.ts": TEST, "lib/new.spec.ts": TEST }).check();
  expect(places).toEqual(["lib/new.spec.ts:1 TEST-001", "lib/new.spec.ts:1 TEST-002"]);
});

it("looks for focused tests in every file that the runner takes", () => {
  const workspace = init({
    "jest.config.js": 'module.exports = { testMatch: ["<rootDir>/src/**/?(*.)+(unit).[jt]s?(x)"] };',
    ...tests("src/*.unit.ts"),
  });
  expect(workspace.write({ "src/new.unit.ts": FOCUSED }).check().places).toEqual(["src/new.unit.ts:1 TEST-001"]);
});

it("looks for focused tests in a suite whose files have no suffix", () => {
  const workspace = init(each((name) => ({ [`src/test/forms/${name}.js`]: `describe("a", f);\n${TEST}` })));
  expect(workspace.write({ "src/test/new.js": FOCUSED }).check().places).toEqual(["src/test/new.js:1 TEST-001"]);
});

it("says that end-to-end tests are not counted", () => {
  const written = (more) => init({ ...tests("src/*.spec.ts"), "src/main.ts": "", ...more }).read("CONSTITUTION.md");
  expect(written(tests("test/*.e2e-spec.ts"))).toContain("Other suites");
  expect(written(tests("src/*.cy.ts"))).toContain("Other suites");
  expect(written({})).not.toContain("Other suites");
});

it("counts the unit tests in a folder that holds browser tests too", () => {
  const workspace = init({
    "jest.config.js": 'module.exports = { testMatch: ["**/tests/unit/**/*.ts"] };',
    ...tests("tests/unit/*.test.ts"),
    "tests/browser/cart.spec.ts": 'import "@playwright/test";',
  });
  const added = { "tests/unit/new.spec.ts": TEST, "tests/browser/new.spec.ts": TEST };
  expect(workspace.write(added).check().places).toEqual(["tests/unit/new.spec.ts:1 TEST-001"]);
});

it("reports a test that is focused today, and does not leave it out", () => {
  const workspace = init({ ...tests("*.test.ts"), "a.test.ts": FOCUSED, "b.test.ts": TEST.replace("it", "fit") });
  expect(workspace.check().places.map((place) => place.split(":")[0])).toEqual(["a.test.ts", "b.test.ts"]);
});

it("shows two places for tests as a conflict only where they test the same folder", () => {
  const keeping = (outer) =>
    Object.fromEntries(
      NAMES.flatMap((name, index) => {
        const [folder, test, path] = index < 5 ? ["web", `web/${name}`, "."] : [outer, `test/${name}`, `../${outer}`];
        return [
          [`${folder}/${name}.ts`, "a();"],
          [`${test}.test.ts`, `import "${path}/${name}";\n${TEST}`],
        ];
      }),
    );
  expect(init(keeping("web")).read("CONSTITUTION.md")).toContain("Where tests are kept");
  expect(init(keeping("server")).read("CONSTITUTION.md")).not.toContain("Where tests are kept");
});

it("leaves a package whose tests have no suffix its own place for them", () => {
  const workspace = init({
    ...tests("src/*.spec.ts"),
    "src/main.ts": "",
    "backend/package.json": '{ "name": "backend" }',
    "backend/test/tests.js": TEST,
  });
  const { places } = workspace.write({ "backend/test/new.spec.js": TEST, "src/test/new.spec.ts": TEST }).check();
  expect(places).toEqual(["src/test/new.spec.ts:1 TEST-002"]);
});

it("asks for no suffix where the runner is told of both", () => {
  const including = (...globs) =>
    init({
      ...tests("src/*.test.ts"),
      "vitest.config.ts": `export default { test: { include: ${JSON.stringify(globs)} } };`,
    }).read("CONSTITUTION.md");
  expect(including("src/**/*.test.ts")).toContain("Test files are named");
  expect(including("src/**/*.test.ts", "src/**/*.spec.ts")).not.toContain("Test files are named");
});

it("takes a runner's glob for another extension as the same suite", () => {
  const workspace = init({
    ...tests("tests/*.test.ts"),
    "vitest.config.ts": 'export default { test: { include: ["tests/**/*.test.ts", "tests/**/*.test.tsx"] } };',
  });
  expect(workspace.read("CONSTITUTION.md")).toContain("Test files are named");
  expect(workspace.read("CONSTITUTION.md")).not.toContain("test.tsx");
});

it("leaves out the next end-to-end test too, where they lie at the top of a package of tests", () => {
  const driven = `import { test } from "@playwright/test";\n${TEST}`;
  const workspace = init({
    "tests/package.json": '{ "name": "tests" }',
    ...tests("tests/unit/*.test.ts"),
    "tests/login.spec.ts": driven,
  });
  expect(workspace.read("CONSTITUTION.md")).not.toContain("Tests are kept");
  const { places } = workspace.write({ "tests/logout.spec.ts": driven, "tests/unit/odd.spec.ts": TEST }).check();
  expect(places).toEqual(["tests/unit/odd.spec.ts:1 TEST-001"]);
});

it("says that an article on tests leaves out a suite whose files have no suffix", () => {
  const { stdout } = run(
    each((name) => ({
      [`src/${name}.js`]: "export const a = 1;",
      [`src/${name}.spec.js`]: "it('a', f);",
      [`test/${name}.js`]: "describe('a', f);",
    })),
  );
  expect(stdout).toContain("Tests outside test/ are kept beside the code");
});

it("reads Jest's groups and bars in a suite's glob", () => {
  const workspace = init({
    ...tests("tests/*.spec.js"),
    "jest.config.js": 'export default { testMatch: ["tests/*.spec.(js|ts)|load/*.test.(js|ts)"] };',
  });
  expect(workspace.read("CONSTITUTION.md")).toContain('exclude: "load/*.test.{js,ts}"');
});

it("counts a file that it reports as one that does not agree", () => {
  const tests = each((name) => ({ [`${name}.test.js`]: 'it("runs", () => {});' }));
  const { workspace } = run({ ...tests, "a.test.js": FOCUSED });
  expect(workspace.read("CONSTITUTION.md")).toMatch(/skipping it\. 6 of 7 files agree/);
});

it("holds tests to no folder where the runner also looks beside the code", () => {
  const withSuites = (include) =>
    run({
      ...each((name) => ({ [`test/${name}.test.ts`]: "f();" })),
      "vitest.config.ts": `export default { test: { include: ${JSON.stringify(include)} } };`,
    }).stdout;
  expect(withSuites(["test/**/*.test.ts"])).toContain("Tests are kept in test/");
  expect(withSuites(["test/**/*.test.ts", "src/**/*.test.ts"])).not.toContain("Tests are kept");
});
