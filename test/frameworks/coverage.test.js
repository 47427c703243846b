import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { projectWith } from "../support/marked.js";

const INSTALLED = path.join(import.meta.dirname, "node_modules");

/** The tests call only `used`, which covers about half of the lines. */
const CODE = "const used = () => 1;\nconst unused = (n) => {\n  n++;\n  n++;\n  return n;\n};\n";
const COMMONJS = { "src/a.js": `${CODE}module.exports = { used, unused };\n` };
const PLAIN = { ...COMMONJS, "run.js": 'require("./src/a.js").used();' };
const TOOLS = {
  vitest: {
    script: "vitest run --coverage --globals",
    files: {
      "src/a.js": `${CODE}export { used, unused };\n`,
      "a.test.js": 'import { used } from "./src/a.js"; test("a", used);',
    },
  },
  jest: {
    script: "jest --coverage --cacheDirectory ../cache",
    files: { ...COMMONJS, "a.test.js": 'test("a", () => void require("./src/a.js").used());' },
  },
  c8: { script: "c8 node run.js", files: PLAIN },
  nyc: { script: "nyc --cache=false node run.js", files: PLAIN },
};

const vitest = (coverage, name = "vitest") => ({ [`${name}.config.mjs`]: { test: { coverage } } });
const script = (test) => ({ "package.json": { scripts: { test } } });
const LINES = { lines: 90 };
const CHECKED = { "check-coverage": true, ...LINES };
const GLOBAL = { coverageThreshold: { global: LINES } };

/** Whether the tool enforces a floor, and the files that set it. */
const CASES = {
  vitest: [
    [true, vitest({ thresholds: LINES })],
    [true, vitest({ thresholds: { 100: true, lines: 10 } }, "vite")],
    [false, vitest({ ...LINES, thresholds: { global: LINES } })],
    [false, vitest({ thresholds: { lines: "90%" } })],
    [false, { ...vitest({ thresholds: LINES }, "vite"), ...vitest({}) }],
  ],
  jest: [
    [true, { "package.json": { jest: GLOBAL } }],
    [true, { "jest.config.json": { preset: "./base/jest-preset.json" }, "base/jest-preset.json": GLOBAL }],
    [false, { "jest.config.mjs": { coverageThreshold: { global: { lines: 10 } } } }],
    [false, { "jest.config.json": { coverageThresholds: { global: LINES } } }],
  ],
  c8: [
    [true, { ".c8rc": CHECKED }],
    [true, { ".nycrc": { 100: true } }],
    [true, { ".c8rc.json": { checkCoverage: true, statements: 10 } }],
    [true, { ".c8rc": { extends: "./base.json" }, "base.json": CHECKED }],
    [true, script("c8 --check-coverage node run.js")],
    [true, script("c8 --100 node run.js")],
    [false, { ".c8rc": LINES }],
    [false, { ".c8rc": LINES, ...script("c8 --no-check-coverage node run.js") }],
    [false, { ".c8rc": { ...CHECKED, lines: -1 } }],
    [false, { ".c8rc.yml": CHECKED, "package.json": { nyc: CHECKED } }],
    [false, { ".c8rc": {}, ".c8rc.json": CHECKED }],
  ],
  nyc: [
    [true, { "nyc.config.mjs": CHECKED }],
    [true, { "package.json": { nyc: { extends: "./base.json" } }, "base.json": CHECKED }],
    [true, { ".nycrc.yml": LINES, ...script("nyc --cache=false --check-coverage node run.js") }],
    [false, { ".nycrc": { 100: true, ...LINES } }],
    [false, { ".c8rc": CHECKED, "package.json": { c8: CHECKED } }],
  ],
};

function projectFor(tool, configs) {
  const { version } = JSON.parse(fs.readFileSync(path.join(INSTALLED, tool, "package.json"), "utf8"));
  const manifest = {
    devDependencies: { [tool]: version },
    scripts: { test: TOOLS[tool].script },
    ...configs["package.json"],
  };
  const texts = Object.entries({ ...configs, "package.json": manifest }).map(([name, config]) => [
    name,
    `${name.endsWith(".mjs") ? "export default " : ""}${JSON.stringify(config)}`,
  ]);
  const project = projectWith(["use: coverage-floor"], { ...TOOLS[tool].files, ...Object.fromEntries(texts) });
  return { project, command: manifest.scripts.test };
}

describe.each(Object.keys(CASES))("%s", (tool) => {
  it.each(CASES[tool])("enforces a floor: %s for %j", (isEnforced, configs) => {
    const { project, command } = projectFor(tool, configs);
    expect(project.check().places).toEqual(isEnforced ? [] : [expect.stringMatching(/ SEC-001$/)]);

    const env = { PATH: [path.join(INSTALLED, ".bin"), process.env.PATH].join(path.delimiter) };
    const { status, stdout, stderr } = project.run(command, [], { shell: true, env });
    expect(stdout, stderr).toContain("a.js");
    // A tool that crashes exits 1 too.
    expect([status, /not me+t/.test(stdout + stderr)], stdout + stderr).toEqual([isEnforced ? 1 : 0, isEnforced]);
  });
});
