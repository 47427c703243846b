import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { each, init, NAMES } from "../support/init.js";
import { RANDOM } from "../support/marked.js";

const SERVICE = {
  "package.json":
    '{ "dependencies": { "express": "5", "pg": "8", "pino": "9" }, "devDependencies": { "vitest": "4" } }',
  "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
  "src/config.ts": "export const url = process.env.URL;",
  "src/check.ts": "export const validate = (schema) => (req, res, next) => { schema.parse(req.body); next(); };",
  ...each((name) => ({
    [`src/repositories/${name}.ts`]:
      'import pg from "pg"; import { url } from "@/config"; export const loadRow = () => new pg.Pool(url).query("select 1 limit 1");',
    [`src/services/${name}.ts`]: `import { loadRow } from "@/repositories/${name}"; export function readRow() { logger.info(1); if (!loadRow()) throw new NotFound(); }`,
    [`src/services/${name}.test.ts`]: 'it("reads", () => {});',
    [`src/routes/${name}.ts`]: `import express from "express"; import { validate } from "@/check"; import { readRow } from "@/services/${name}";
      export const app = express().put("/${name}s", validate(shape), (req, res) => res.json({ row_count: readRow() }));`,
  })),
};

describe("on a service with plain habits", () => {
  it("starts green, with evidence and pinned IDs", () => {
    const { workspace, stdout } = init(SERVICE);
    expect(stdout).toContain("A single application. Frameworks: Express. Tests: Vitest. Data: pg. Logging: pino.");
    expect([workspace.eslint(["."]).status, workspace.constitution(["doctor", "--strict"]).status]).toEqual([0, 0]);
    const [front, , ...articles] = workspace.read("CONSTITUTION.md").split(/^### /m);
    expect(front).toContain("validators: [validate]");
    expect(articles.length).toBeLessThan(25);
    for (const text of articles) expect(text).toMatch(/^id: [^]*\d+\sof\s\d+[^]*`src\/\S+:\d+`,\s`src\/\S+:\d+`/m);
    expect(workspace.read("CONSTITUTION.md")).toMatch(/id: API-015\nlevel: off/);
  });

  it("catches a breach of each", () => {
    const breaches = {
      "src/OddName.ts": "",
      "src/names.ts": "function odd_name() {}",
      "src/repositories/up.ts": 'import "@/routes/day-book";',
      "src/query.ts": 'import pg from "pg"; new pg.Pool().query(text);',
      "src/setting.ts": "process.env.A;",
      "src/print.ts": "console.log();",
      "src/throw.ts": "throw new Error();",
      "src/default.ts": "export default 1;",
      "src/routes/relative.ts": 'import "../config";',
      "src/services/untested.ts": "run();",
      "src/a.spec.ts": "",
      "test/a.test.ts": "",
      "src/focus.test.ts": "it.only('a', f);",
      "src/routes/field.ts":
        'import express from "express"; express().get("/a", (req, res) => res.json({ rowCount }));',
      "src/routes/verb.ts": 'import express from "express"; express().get("/get-rows", f);',
      "src/secret.ts": `const apiKey = "${RANDOM}";`,
    };
    const { findings } = init(SERVICE).workspace.write(breaches).check().report;
    expect(
      Object.keys(breaches).filter((name) => !findings.some(({ file, id }) => file === name && id !== "API-016")),
    ).toEqual([]);
  });
});

describe("judging", () => {
  const modules = (...names) => each((name) => ({ [`src/${name}.js`]: "run();" }), names);

  it("writes one article for the layers of sibling modules", () => {
    const { stdout } = init(
      each((name) => ({
        [`src/${name}/domain/rules.ts`]: "export const a = 1;",
        [`src/${name}/controllers/main.ts`]: 'import "../domain/rules";',
      })),
    );
    expect(stdout.match(/Nothing in \S+/g)).toEqual(["Nothing in src/*/domain/"]);
  });

  it("bans every layer above one, though only the next imports it", () => {
    const { workspace } = init(
      each((name) => ({
        [`src/services/${name}.ts`]: "export const a = 1;",
        [`src/hooks/${name}.ts`]: `import "../services/${name}";`,
        [`src/components/${name}.tsx`]: `import "../hooks/${name}";`,
        [`src/controllers/${name}.ts`]: `import "../services/${name}";`,
        [`src/main-${name}.ts`]: `import "./controllers/${name}";`,
      })),
    );
    const { places } = workspace.write({ "src/services/up.ts": 'import "../components/day-book";' }).check();
    expect(places).toEqual(["src/services/up.ts:1 ARCH-001"]);
  });

  it("keeps a shared folder that needs nothing else so", () => {
    const { workspace } = init(
      each((name) => ({
        [`src/shared/${name}.ts`]: "export const a = 1;",
        [`src/popup/${name}.ts`]: `import "../shared/${name}";`,
      })),
    );
    const { places } = workspace
      .write({ "src/shared/up.ts": 'import "./day-book";\nimport "../popup/day-book";' })
      .check();
    expect(places).toEqual(["src/shared/up.ts:2 ARCH-001"]);
  });

  it("takes a folder of components for a feature, whatever it is called", () => {
    const files = (ending) =>
      each((name) => ({
        [`src/repositories/${name}.${ending}`]: "export const a = 1;",
        [`src/routes/${name}.ts`]: `import "../repositories/${name}";`,
        [`src/main-${name}.ts`]: `import "./routes/${name}";`,
      }));
    expect(init(files("ts")).stdout).toContain("Nothing in src/repositories/");
    expect(init(files("tsx")).stdout).not.toContain("Nothing in");
  });

  it("does not say that tests lie beside the code where their folder holds none", () => {
    const tests = (folder) => each((name) => ({ [`${folder}/${name}.test.ts`]: 'it("a", f);' }));
    expect(init({ ...modules(...NAMES), ...tests("src") }).stdout).toContain("Tests are kept beside the code");
    expect(init({ ...modules(...NAMES), ...tests("checks") }).stdout).not.toContain("Tests are kept");
  });

  it("lists made-up passwords, and does not lower the article on secrets for them", () => {
    const { workspace, stdout } = init({ "seed.js": 'add({ password: "password123" });' });
    expect(stdout).toMatch(/L1 SEC-001[^]*1 password in the code.*\n {2}seed\.js:1/);
    expect(workspace.write({ "a.js": `const apiKey = "${RANDOM}";` }).check().places).toEqual(["a.js:1 SEC-001"]);
  });

  it("looks for secrets in code about encryption, and not in end-to-end fixtures", () => {
    const code = `const apiKey = "${RANDOM}";`;
    const { workspace } = init({ "src/e2etest_service.go": code });
    expect(workspace.write({ "src/e2ee.js": code }).check().places).toEqual(["src/e2ee.js:1 SEC-001"]);
  });

  it("does not hold a build's output to a guide", () => {
    const { workspace, stdout } = init({
      "AGENTS.md": "- Never use `var`.",
      "public/app.js": "var a;",
      "src/a.js": "",
    });
    expect(stdout).toContain("L2 QUAL-001");
    expect(workspace.write({ "src/a.js": "var a;" }).check().places).toEqual(["src/a.js:1 QUAL-001"]);
  });

  it("writes no ESLint config beside Biome, unless ESLint is there too", () => {
    expect(init({ "biome.json": "{}", "package.json": "{}" }).stdout).toContain("then run `npx constitution check`");
    const both = { "biome.json": "{}", "package.json": '{ "devDependencies": { "eslint": "10" } }' };
    expect(init(both).stdout).toContain("Wrote CONSTITUTION.md and eslint.config.mjs");
  });

  it("leaves hooks and classes their own names", () => {
    const { workspace } = init({ ...modules(...NAMES, "useJobs"), "src/Scene.ts": "export class Scene {}" });
    const files = { "src/useCart.ts": "", "src/Stage.ts": "export class Stage {}", "src/oddOne.ts": "" };
    expect(workspace.write(files).check().places).toEqual(["src/oddOne.ts:1 QUAL-001"]);
  });

  it("writes no article on a habit whose rule the linter turns off", () => {
    const config = '{ "rules": { "unicorn/filename-case": "off" } }';
    expect(init({ ...modules(...NAMES), ".eslintrc.json": config }).stdout).not.toContain("kebab");
  });

  it("keeps a demand that blocks apart from the pack's advice", () => {
    const { stdout } = init({
      "package.json": '{ "dependencies": { "express": "5" } }',
      "AGENTS.md": "- Endpoints must use kebab-case\n",
      "app.js": 'import express from "express";\nexpress().get("/user-groups", f);',
    });
    expect(stdout).toMatch(/L2 API-101 +Endpoints must use kebab-case/);
  });

  it("binds a statement to the pack's article that makes its demand", () => {
    const { workspace } = init({
      "package.json": '{ "dependencies": { "express": "5" } }',
      "AGENTS.md": "- Route paths must be nouns\n",
      "app.js": 'import express from "express";\nexpress().get("/getUsers", f);',
    });
    const { findings, statements } = workspace.check().report;
    expect(findings.filter(({ message }) => /action/.test(message)).map(({ id }) => id)).toEqual(["API-002"]);
    expect(statements).toMatchObject([{ status: "partly", articles: ["API-002"] }]);
  });

  it.each([
    ["AGENTS.md", "## Stack\n- React 19", "manual"],
    ["AGENTS.md", "- Views must use React 19", "manual"],

    [".specify/memory/constitution.md", "## Stack\n- React 19", "partly"],
  ])("takes the stack in %s from %j as %s", (name, text, status) => {
    const { workspace } = init({ "package.json": '{ "dependencies": { "react": "19" } }', [name]: text });
    expect(workspace.check().report.statements).toMatchObject([{ status }]);
  });

  it("makes one article of a habit that the root and a package share", () => {
    const tests = (folder) => each((name) => ({ [`${folder}/${name}.test.ts`]: 'it("a", f);' }));
    const { workspace } = init({
      "package.json": "{}",
      "libs/a/package.json": "{}",
      ...tests("src"),
      ...tests("libs/a"),
    });
    const { findings } = workspace.write({ "libs/a/odd.spec.ts": "a;", "src/odd.spec.ts": "a;" }).check().report;
    expect(findings.map(({ file }) => file)).toEqual(["libs/a/odd.spec.ts", "src/odd.spec.ts"]);
  });

  it("shows a split as a conflict that never blocks", () => {
    const { workspace, stdout } = init(modules(...NAMES, "OneTwo", "TwoThree", "ThreeFour"), "--baseline");
    expect(stdout).toMatch(
      /Conflicts[^]*kebab-case in 6 files \(`src\/cash-box.js:1`\), against PascalCase in 3 files \(`src\/OneTwo.js:1`\)\. Settle on the first/,
    );
    expect(workspace.write(modules("FourFive")).check().status).toBe(0);
  });

  it("leaves to a linter what it has already, and cites a guide", () => {
    const { workspace } = init({
      ...each((name) => ({ [`src/${name}.js`]: "logger.info();" })),

      ".eslintrc.json": '{ "rules": {\n"no-console": "error" } }',
      "AGENTS.md": "# Rules\n\n- Be brief.\n- **Never** use moment.\n- Never use lodash. Except in scripts.",
    });
    const text = workspace.read("CONSTITUTION.md").replaceAll("\n", " ");
    expect(text).not.toContain("logger");
    expect(text).toMatch(/check: Never use moment.*Stated in `AGENTS\.md:4`/);
    expect(text).not.toContain("lodash");
  });

  it("calls a secret out, and never baselines it", () => {
    const { workspace, stdout } = init({ "src/a.js": `const apiKey = "${RANDOM}";` }, "--baseline");
    expect(stdout).toMatch(/1 secret in the code\. Rotate[^]*src\/a\.js:1/);
    expect(stdout + workspace.read("CONSTITUTION.md")).not.toContain(RANDOM);
    expect(workspace.check()).toMatchObject({ status: 0, places: ["src/a.js:1 SEC-001 warn"] });
  });
});

describe("writing", () => {
  it("overwrites nothing", () => {
    const { workspace, status, stderr } = init({ "docs/constitution.md": "Ours" });
    expect([status, stderr, fs.existsSync(workspace.path("CONSTITUTION.md"))]).toEqual([
      2,
      expect.stringContaining("exists already"),
      false,
    ]);
    const second = init({ "eslint.config.js": "module.exports = [];" });
    expect(second.stdout).toMatch(/Add these lines to eslint\.config\.js:\n {2}const \{ withConstitution/);
    expect(fs.readdirSync(second.workspace.root).sort()).toEqual([".git", "CONSTITUTION.md", "eslint.config.js"]);
  });

  it("takes prose that is called a constitution as a source, wherever it lies", () => {
    const prose = "# Rules\n\n- No default exports.\n";
    expect(init({ "constitution.md": prose, "a.js": "" }).workspace.read("constitution.md")).toContain(
      "check: No default exports",
    );
    const { workspace } = init({ "docs/constitution.md": prose, "a.js": "export const a = 1;" });
    expect(workspace.read("CONSTITUTION.md")).toContain("docs/constitution.md:3");
  });

  it("prints the lines for each config in its own module style", () => {
    const { stdout } = init({
      "a/eslint.config.js": "module.exports = [];",
      "b/eslint.config.js": "export default [];",
    });
    expect(stdout).toMatch(/to a\/eslint\.config\.js:\n {2}const [^]*to b\/eslint\.config\.js:\n {2}import /);
  });

  it("lists the guides as sources, and binds an article to what it understands", () => {
    const { workspace } = init({
      ".gitignore": ".specify\n",
      ".specify/memory/constitution.md": "# Ferry\n\n- No enums\n- Be kind\n- Never hardcode secrets\n",
      "AGENTS.md": "- No enums, and no surprises\n",
      "CLAUDE.md": "- No enums, and no surprises\n",
      "CONTRIBUTING.md": "- Fork it\n",
      "src/a.ts": "export const a = 1;\n",
    });
    const { places, report } = workspace.write({ "src/b.ts": "enum B {}\n" }).check();
    expect(places).toEqual(["src/b.ts:1 QUAL-001"]);
    expect(report.statements.map(({ file, status, articles }) => `${file[1]} ${status} ${articles.join()}`)).toEqual([
      "s partly QUAL-001",
      "s manual ",
      "s enforced SEC-001",
      "G partly QUAL-001",
    ]);
  });

  it.each([
    [
      "eslint.config.mjs",
      "import js from '@eslint/js'\n\nexport default [js.configs.recommended]\n",
      "import js from '@eslint/js'\nimport { withConstitution } from 'eslint-plugin-constitution'\n\nexport default withConstitution([js.configs.recommended])\n",
    ],
    [
      "eslint.config.cjs",
      "module.exports = [{}];\r\n",
      'const { withConstitution } = require("eslint-plugin-constitution");\r\n\r\nmodule.exports = withConstitution([{}]);\r\n',
    ],
  ])("wraps %s under --wrap, in its own style", (name, before, after) => {
    const { workspace, stdout } = init({ [name]: before }, "--wrap");
    expect([workspace.read(name), stdout]).toEqual([after, expect.stringContaining("which loads")]);
  });

  it("leaves a config that would not load as it was", () => {
    const config = 'import "not-installed";\nexport default [];\n';
    const { workspace, stdout } = init({ "eslint.config.mjs": config }, "--wrap");
    expect([workspace.read("eslint.config.mjs"), stdout]).toEqual([
      config,
      expect.stringMatching(/would not load \(.*not-installed[^]*Add these lines/),
    ]);
  });

  it("adds itself to oxlint's config where that is the linter, and keeps its comments", () => {
    const config = '{\n\t// ours\n\t"rules": {\n\t\t"eqeqeq": "warn"\n\t}\n}\n';
    expect(init({ ".oxlintrc.json": config }).stdout).toContain('"jsPlugins": ["eslint-plugin-constitution/oxlint"]');

    const { workspace, stdout } = init({ ".oxlintrc.json": config }, "--wrap");
    expect(stdout).toContain("run `npx oxlint`");
    expect(fs.existsSync(workspace.path("eslint.config.mjs"))).toBe(false);
    expect(JSON.parse(workspace.read(".oxlintrc.json").replace("\t// ours\n", ""))).toEqual({
      rules: { eqeqeq: "warn", "constitution/blocking": "error", "constitution/advice": "warn" },
      jsPlugins: ["eslint-plugin-constitution/oxlint"],
    });
    expect(workspace.read(".oxlintrc.json")).toContain(
      '\t// ours\n\t"rules": {\n\t\t"eqeqeq": "warn",\n\t\t"constitution/blocking": "error",\n',
    );
  });

  it("writes no config at the root of packages that have their own", () => {
    const { workspace, stdout } = init({ "packages/a/eslint.config.mjs": "export default [];" }, "--wrap");
    expect([fs.existsSync(workspace.path("eslint.config.mjs")), stdout]).toEqual([
      false,
      expect.stringContaining("Added it to packages/a/"),
    ]);
  });

  it("quotes as the project's formatter does", () => {
    const { workspace } = init({ ...SERVICE, ".prettierrc": '{ "singleQuote": true }' });
    expect(workspace.read("CONSTITUTION.md")).toMatch(/^exclude: '\*\*/m);
    expect(workspace.constitution(["doctor"]).stdout).not.toContain("could be enforced");
  });

  it.each([".eslintrc.json", "server/.eslintrc"])("writes no flat config beside %s", (name) => {
    const { workspace, stdout } = init({ [name]: "{}" });
    expect([fs.existsSync(workspace.path("eslint.config.mjs")), stdout]).toEqual([
      false,
      expect.stringMatching(/npx constitution check`\n$/),
    ]);
  });

  it("prints under --dry-run", () => {
    const { workspace, stdout } = init({}, "--dry-run", "--baseline");
    expect([stdout, fs.readdirSync(workspace.root)]).toEqual([expect.stringMatching(/^# Constitution/), [".git"]]);
  });

  it("does not lower the API articles for a document that does not parse", () => {
    const { stdout } = init({ ...SERVICE, "docs/old.yaml": "openapi: 3.0.0\npaths: [" });
    expect(stdout).toMatch(/L1 API-001[^]*excluded: docs\/old\.yaml/);
  });

  it("writes no habit beside a guide's case for the same names", () => {
    const { stdout } = init({ ...SERVICE, "AGENTS.md": "- File names must be camelCase." });
    expect(stdout.match(/ QUAL-\d+ File names.*?[cC]ase/g)).toEqual([" QUAL-001 File names must be camelCase"]);
  });

  it("starts green beside a script that does not parse", () => {
    const { workspace, stdout } = init({ ...SERVICE, "src/[template].ts": "<%= app %>.get('/a', f)" });
    expect([stdout.includes("do not parse"), workspace.eslint(["."]).status, workspace.check().status]).toEqual([
      true,
      0,
      0,
    ]);
  });
});
