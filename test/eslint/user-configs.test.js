import { describe, expect, it } from "vitest";
import { ban, constitution } from "../support/articles.js";
import { configWith, MAJORS, Workspace } from "../support/workspace.js";

const IMPORTS = {
  ts: "typescript-eslint",
  json: "@eslint/json",
  markdown: "@eslint/markdown",
  vue: "eslint-plugin-vue",
};

describe.each(MAJORS)("ESLint %i", (major) => {
  const project = (configs, files) => {
    const used = Object.entries(IMPORTS).filter(([name]) => configs.includes(`${name}.configs`));
    const config = configWith(configs, used.map(([name, from]) => `import ${name} from "${from}";`).join("\n"));
    const standard = { "CONSTITUTION.md": constitution(ban("banned")), "src/z.py": "banned" };
    return new Workspace({ ...standard, "eslint.config.mjs": config, ...files }, { major });
  };
  const expectPlaces = async (workspace, ...places) =>
    expect(await workspace.places()).toEqual([...places, "src/z.py:1 SEC-001"]);

  it("keeps JavaScript rules on their own files", () => {
    const configs = `[{ rules: { "no-debugger": 2 } }, { files: ["src/**"], languageOptions: { ecmaVersion: 2020 } }]`;
    const workspace = project(configs, { "src/a.js": "debugger; banned;", "src/b.ts": "debugger; let banned: 1;" });
    return expectPlaces(workspace, "src/a.js:1 SEC-001", "src/a.js:1 no-debugger", "src/b.ts:1 SEC-001");
  });

  it("works beside typed linting", () => {
    const configs = `[{ ignores: ["*.mjs"] }, ts.configs.recommendedTypeChecked,
      { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } } }]`;
    const workspace = project(configs, {
      "tsconfig.json": "{}",
      "src/a.ts": "Promise.resolve('banned');",
      "src/b.yml": "banned",
    });
    return expectPlaces(
      workspace,
      "src/a.ts:1 @typescript-eslint/no-floating-promises",
      "src/a.ts:1 SEC-001",
      "src/b.yml:1 SEC-001",
    );
  });

  it("works beside @eslint/json, at the right column", async () => {
    const configs = `[{ files: ["**/*.json"], language: "json/json", ...json.configs.recommended }]`;
    const workspace = project(configs, { "src/a.json": '{ "": "banned" }' });
    await expectPlaces(workspace, "src/a.json:1 SEC-001", "src/a.json:1 json/no-empty-keys");
    expect((await workspace.lint()).messages[1]).toMatchObject({ column: 8, endColumn: 14 });
  });

  it("works beside the Markdown language", () => {
    const files = { "src/a.md": "[banned]()\n", "CONSTITUTION.md": constitution(ban("banned"), ban("(")) };
    const workspace = project("[markdown.configs.recommended]", files);
    return expectPlaces(
      workspace,
      "CONSTITUTION.md:18 valid-constitution",
      "src/a.md:1 SEC-001",
      "src/a.md:1 markdown/no-empty-links",
    );
  });

  it("sees prose and code once each under the Markdown processor", () => {
    const files = {
      "src/a.md": "banned\n\n```js\ndebugger; banned;\n```\n",
      "CONSTITUTION.md": constitution(ban("banned"), ban("(")),
    };
    const workspace = project(`[markdown.configs.processor, { rules: { "no-debugger": 2 } }]`, files);
    return expectPlaces(
      workspace,
      "CONSTITUTION.md:18 valid-constitution",
      "src/a.md:1 SEC-001",
      "src/a.md:4 SEC-001",
      "src/a.md:4 no-debugger",
    );
  });

  it("works beside Vue", () => {
    const files = {
      "src/TheList.vue":
        '<template>\n<p v-for="a in b">{{ a }} banned</p>\n</template>\n<script setup>\nbanned();\n</script>',
    };
    const workspace = project(`[vue.configs["flat/essential"]]`, files);
    return expectPlaces(
      workspace,
      "src/TheList.vue:2 SEC-001",
      "src/TheList.vue:2 vue/require-v-for-key",
      "src/TheList.vue:5 SEC-001",
    );
  });

  it("keeps global ignores, and overrides of articles in any object", () => {
    const configs = `[{ ignores: ["src/old/"] }, { files: ["**/*.sh"], rules: { "constitution/SEC-001": "warn" } },
      { files: ["src/b/**"], rules: { "no-debugger": 2, "constitution/SEC-001": "off" } }]`;
    const files = {
      "src/old/a.py": "banned",
      "src/a.sh": "banned",
      "run.sh": "a b c",
      "src/b/a.py": "banned",
      "src/b/a.js": "debugger; banned",
    };
    return expectPlaces(project(configs, files), "src/a.sh:1 SEC-001 warn", "src/b/a.js:1 no-debugger");
  });

  it("parses TypeScript that a config names without a parser", () => {
    const workspace = project(`[{ basePath: "src", files: ["*.ts"], rules: { "no-var": 2 } }]`, {
      "src/a.ts": "var banned: 1;",
    });
    return expectPlaces(workspace, "src/a.ts:1 SEC-001", "src/a.ts:1 no-var");
  });
});
