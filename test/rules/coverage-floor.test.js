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
