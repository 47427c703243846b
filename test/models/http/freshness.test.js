import { describe, expect, it } from "vitest";
import { projectWith } from "../../support/marked.js";
import { configWith, MAJORS } from "../../support/workspace.js";

const app = (
  middleware,
) => `import express from "express"; import { validate } from "express-validation"; import { add } from "./pets.js";
  express().post("/v1/pets", ${middleware} add);`;
const FILES = { "app.js": app("validate(shape),"), "pets.js": "export const add = (req) => save(req.body);" };
const FOUND = ["pets.js:1 SEC-001"];

describe.each(MAJORS)("ESLint %i", (major) => {
  const project = (files) => projectWith(["use: require-input-validation"], { ...FILES, ...files }, { major });

  it("notices a change in another file, in a live process", async () => {
    const workspace = project();
    expect(await workspace.places({ patterns: ["pets.js"] })).toEqual([]);
    expect(await workspace.write({ "app.js": app("") }).places({ patterns: ["pets.js"] })).toEqual(FOUND);
    expect(await workspace.write({ "app.js": null }).places({ patterns: ["pets.js"] })).toEqual([]);
  });

  it("judges unsaved text with the saved files around it", async () => {
    const text = `\n${FILES["pets.js"]}`;
    expect(await project({ "app.js": app("") }).places({ patterns: ["pets.js"], text })).toEqual(["pets.js:2 SEC-001"]);
  });

  it.each([
    ["an article", configWith(), "SEC-001"],
    [
      "the recommended config",
      'import plugin from "eslint-plugin-constitution"; export default [plugin.configs.recommended];',
      "require-input-validation",
    ],
    [
      "both",
      configWith("[plugin.configs.recommended]", 'import plugin from "eslint-plugin-constitution";'),
      "require-input-validation",
    ],
  ])("notices it under --cache with %s", (_, config, id) => {
    const workspace = project({ "eslint.config.mjs": config });
    expect(workspace.eslint([".", "--cache", "--quiet"]).places).toEqual([]);
    expect(workspace.write({ "app.js": app("") }).eslint([".", "--cache", "--quiet"]).places).toContain(
      `pets.js:1 ${id}`,
    );
  });
});

it("gives one verdict for a file alone and among many", async () => {
  const names = Array.from({ length: 20 }, (_, index) => `p${index}`);
  const workspace = projectWith(["use: require-input-validation"], {
    "app.js": `const app = require("express")();\n${names.map((name) => `app.post("/${name}", require("./${name}"));`).join("\n")}`,
    ...Object.fromEntries(names.map((name) => [`${name}.js`, "module.exports = (req) => save(req.body);"])),
  });
  const all = await workspace.places();
  expect(all).toHaveLength(20);
  expect(workspace.eslint(["p9.js"]).places).toEqual(all.filter((place) => place.startsWith("p9.")));
});
