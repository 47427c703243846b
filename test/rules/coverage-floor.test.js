import { expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";

const check = checking("coverage-floor");

it("reads each runner's threshold", () =>
  check({
    "a/jest.config.js": "module.exports = { coverageThreshold: { global: {\nlines: 70, ✗\nbranches: 10 } } };",
    "b/vitest.config.ts":
      'import { defineConfig } from "vitest/config";\nexport default defineConfig({ test: { coverage: { thresholds: { statements: 79 } } } }); ✗',
    "c/.nycrc": '{ "lines": 80 }',
    "d/package.json": '{ "c8": { "lines": 50 } } ✗',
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
