import { expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";

const check = checking("coverage-floor");

it("reads each runner's threshold", () =>
  check({
    "a/jest.config.js": "module.exports = { coverageThreshold: { global: {\nlines: 70, ✗\nbranches: 10 } } };",
    "b/vitest.config.ts":
      'import { defineConfig } from "vitest/config";\nexport default defineConfig({ test: { coverage: { thresholds: { statements: 79 } } } }); ✗',
    "c/.nycrc": '{ "lines": 80 }',
    "d/package.json": '{ "c8": { "check-coverage": true, "lines": 50 } } ✗',
    "e/vite.config.js": "export default {};",
  }));

it("reports on the constitution when no threshold is set", () =>
  expect(projectWith(["use: coverage-floor"], { "jest.config.json": "{}" }).check().places).toEqual([
    "CONSTITUTION.md:5 SEC-001",
  ]));

it.each([
  [".github/workflows/ci.yml", "steps:\n  - name: Check the coverage threshold\n"],
  ["package.json", '{\n"scripts": { "test": "c8 --check-coverage --lines 90 node" } }'],
  ["codecov.yml", "project:\n  target: 80%\n"],
])("does not block where %s is the gate, and says that its figure was not checked", (file, text) => {
  const { places, report } = projectWith(["use: coverage-floor"], { [file]: text }).check();
  expect([places, report.notes]).toEqual([[], [expect.stringContaining(`${file}:2 Coverage is gated here`)]]);
});

const vitest = (coverage, version = "4") => ({
  "vitest.config.js": `export default { test: { coverage: ${coverage} } };`,
  "package.json": `{ "devDependencies": { "vitest": "${version}" } }`,
});
const CHECKED = '{ "check-coverage": true, "lines": 90 }';
const using = (tool, more) => ({ "package.json": JSON.stringify({ devDependencies: { [tool]: "*" }, ...more }) });
const script = (test) => using("c8", { scripts: { test } });

it.each([
  [false, vitest("{ thresholds: { global: { lines: 90 } } }")],
  [false, vitest("{ lines: 90 }")],
  [true, vitest("{ lines: 90 }", "^0.34.0")],
  [true, vitest("{ thresholds: { 100: true, lines: 10 } }")],
  [false, { ".c8rc": '{ "lines": 90 }' }],
  [true, { ".c8rc": '{ "lines": 90 }', "package.json": '{ "scripts": { "test": "c8 check-coverage" } }' }],
  [true, { ".c8rc": '{ "100": true }' }],
  [true, { ".nycrc": '{ "checkCoverage": true }' }],
  [false, vitest('{ thresholds: { lines: "90%" } }')],
  [false, { ...vitest("{}"), "vite.config.js": vitest("{ thresholds: { lines: 90 } }")["vitest.config.js"] }],
  [false, { ".c8rc": '{ "check-coverage": true, "lines": -1 }' }],
  [true, { ".c8rc": '{ "check-coverage": true, "statements": 10 }' }],
  [false, { ".nycrc": '{ "100": true }', ...using("nyc") }],
  [false, { ".c8rc": CHECKED, ...using("nyc") }],
  [false, using("c8", { nyc: JSON.parse(CHECKED) })],
  [false, { ".c8rc.yml": CHECKED }],
  [true, { ".nycrc.ci.json": CHECKED }],
  [true, { ".nycrc": '{ "extends": "./base.json" }', "base.json": CHECKED }],
  [
    true,
    {
      "jest.config.json": '{ "preset": "./base.json" }',
      "base.json": '{ "coverageThreshold": { "global": { "lines": 90 } } }',
    },
  ],
  [true, script("c8 --check-coverage node")],
  [false, { ".c8rc": '{ "lines": 90 }', ...script("c8 --no-check-coverage node") }],
  [false, script("node scripts/check-coverage.js")],
  [false, { "test/fixtures/package.json": script("c8 --check-coverage node")["package.json"] }],
])("is met only by what the tool enforces: %s for %j", (isMet, files) =>
  expect(projectWith(["use: coverage-floor"], files).check().status).toBe(isMet ? 0 : 1),
);

it("holds lines to the higher of statements and the figure that c8 assumes", () =>
  check(
    {
      "a/.c8rc": '{ "check-coverage": true, "statements": 95 }',
      "b/.c8rc": '{ "check-coverage": true, ✗\n"statements": 10 }',
    },
    { min: 95 },
  ));
