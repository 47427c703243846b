import path from "node:path";
import { nearestConfig } from "../../eslint/config-folder.js";
import { repositoryOf } from "../../source/project/git.js";
import { baseOf, isScript, nameIn } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { enumerate } from "../../source/text/phrases.js";

export const CONFIG_NAME = "eslint.config.mjs";

const IMPORT = 'import { withConstitution } from "eslint-plugin-constitution";';

/** The config to write, if the project has none, and what else its owner should know or do. */
export function planEslintConfig(project: Project): { text?: string; notes: string[] } {
  const names = project.files.names();
  const configs = names.filter((name) => /^eslint\.config\.[cm]?[jt]s$/.test(baseOf(name)));
  const unwrapped = configs.filter((name) => !readSource(project, name)?.text.includes("withConstitution"));
  const nearest = nearestConfig(project.root);
  const hasOwn = nearest !== undefined && nameIn(repositoryOf(project.root) ?? project.root, nearest) !== undefined;
  const above =
    hasOwn && nearest !== project.root ? [path.join(path.relative(project.root, nearest), "eslint.config.*")] : [];
  const unparsed = names.filter((name) => isScript(name) && readSource(project, name)?.parses === false);

  const notes: string[] = [];
  if (unwrapped.length + above.length > 0) {
    const isCommonJs =
      unwrapped.length > 0 && unwrapped.every((name) => readSource(project, name)?.text.includes("module.exports"));
    const lines = isCommonJs
      ? [
          'const { withConstitution } = require("eslint-plugin-constitution");',
          "module.exports = withConstitution(/* what it exports today */);",
        ]
      : [IMPORT, "export default withConstitution(/* what it exports today */);"];
    notes.push(
      [`Add these lines to ${enumerate([...above, ...unwrapped])}:`, ...lines.map((line) => `  ${line}`)].join("\n"),
    );
  }
  if (unparsed.length > 0)
    notes.push(
      `These scripts do not parse, so ESLint ${hasOwn ? "should be" : "is"} told to ignore them: ${enumerate(unparsed, "and", 5)}.`,
    );
  if (hasOwn) return { notes };
  if (names.some((name) => name.startsWith(".eslintrc")))
    notes.push(`ESLint 9 and later do not read .eslintrc. Move its rules into ${CONFIG_NAME}.`);
  const ignores = unparsed.map((name) => JSON.stringify(name.replace(/[!()*?[\]{}\\]/g, "\\$&")));
  return {
    text: `${IMPORT}\n\nexport default withConstitution([${ignores.length > 0 ? `{ ignores: [${ignores.join(", ")}] }` : ""}]);\n`,
    notes,
  };
}
