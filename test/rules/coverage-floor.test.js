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

it.each([
  [false, vitest("{ thresholds: { global: { lines: 90 } } }")],
  [false, vitest("{ lines: 90 }")],
  [true, vitest("{ lines: 90 }", "^0.34.0")],
  [true, vitest("{ thresholds: { 100: true, lines: 10 } }")],
  [false, { ".c8rc": '{ "lines": 90 }' }],
  [true, { ".c8rc": '{ "lines": 90 }', "package.json": '{ "scripts": { "test": "c8 check-coverage" } }' }],
  [true, { ".c8rc": '{ "100": true }' }],
  [true, { ".nycrc": '{ "checkCoverage": true }' }],
])("is met only by what the tool enforces: %s for %j", (isMet, files) =>
  expect(projectWith(["use: coverage-floor"], files).check().status).toBe(isMet ? 0 : 1),
);
