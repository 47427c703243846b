import path from "node:path";
import { nearestConfig } from "../../eslint/config-folder.js";
import { isOwnSetup } from "../../source/project/roles.js";
import { repositoryOf } from "../../source/project/git.js";
import { importedBy } from "../../source/project/import-graph.js";
import { baseOf, nameIn } from "../../source/project/names.js";
import { allDependencies, packageIn } from "../../source/project/packages.js";
import { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { enumerate } from "../../source/text/phrases.js";
import { PACKAGE_NAME } from "../../package.js";
import { isOxlintConfig } from "./oxlint-config.js";

export const CONFIG_NAME = "eslint.config.mjs";
export const IMPORT = 'import { withConstitution } from "eslint-plugin-constitution";';
export const REQUIRE = 'const { withConstitution } = require("eslint-plugin-constitution");';

const REEXPORT = /^(?:export\s*\{\s*default\s*\}\s*from|module\.exports\s*=\s*require)\b/m;

interface ConfigPlan {
  /** The config to write, where the project has none. */
  text?: string;
  /** The project's configs that do not use the constitution yet. */
  unwrapped: string[];
  notes: string[];
  /** What to run next. */
  command: string;
}

/** What is to be done for a project's linter to enforce the constitution. */
export function planEslintConfig(project: Project, unparsed: readonly string[]): ConfigPlan {
  const names = project.files.names();
  const configs = names.filter((name) => /^eslint\.config\.[cm]?[jt]s$/.test(baseOf(name)) && isOwnSetup(name));
  const unwrapped = unwrappedAmong(configs, project);
  const nearest = nearestConfig(project.root);
  const hasOwn = nearest !== undefined && nameIn(repositoryOf(project.root) ?? project.root, nearest) !== undefined;
  // ESLint 8 in a package would find a flat config at the root, and drop the package's own rules.
  const isLegacy =
    names.some((name) => baseOf(name).startsWith(".eslintrc") && isOwnSetup(name)) ||
    "eslintConfig" in (packageIn(project, "")?.manifest ?? {});
  const notes: string[] = [];

  if (hasOwn && nearest !== project.root)
    notes.push(linesToAdd([path.join(path.relative(project.root, nearest), "eslint.config.*")], false));
  if (hasOwn) return { unwrapped, notes, command: "npx eslint ." };
  // One at the root would lint the packages in a way that they were not set up for.
  if (configs.length > 0) {
    if (isLegacy)
      notes.push("A package with an .eslintrc cannot run articles, so run `constitution check` in CI as well.");
    return { unwrapped, notes, command: "npx constitution check" };
  }
  const oxlint = names.filter((name) => isOxlintConfig(name) && isOwnSetup(name));
  if (oxlint.length > 0) {
    notes.push("oxlint sees only scripts, so run `constitution check` in CI as well.");
    const lacking = oxlint.filter((name) => !readSource(project, name)?.text.includes(PACKAGE_NAME));
    return { unwrapped: lacking, notes, command: "npx oxlint" };
  }
  const hasEslint = allDependencies(project).includes("eslint");
  if (!hasEslint && names.some((name) => /^biome\.jsonc?$/.test(name))) {
    notes.push(
      "Biome cannot run articles, and no ESLint config is written beside it. Run `constitution check` after Biome.",
    );
    return { unwrapped, notes, command: "npx constitution check" };
  }
  if (isLegacy) {
    notes.push(
      "A flat config would take the place of your .eslintrc, so none is written. `constitution check` gives the same findings with no ESLint config.",
    );
    return { unwrapped, notes, command: "npx constitution check" };
  }
  if (!packageIn(project, ""))
    notes.push(`There is no package.json here. Run \`npm init -y\`, and install eslint and ${PACKAGE_NAME} beside it.`);
  else if (!hasEslint) notes.push("ESLint is not among the dependencies. Install it, or use `constitution check`.");
  const ignores = unparsed.map((name) => JSON.stringify(name.replace(/[!()*?[\]{}\\]/g, "\\$&")));
  const text = `${IMPORT}\n\nexport default withConstitution([${ignores.length > 0 ? `{ ignores: [${ignores.join(", ")}] }` : ""}]);\n`;
  return { text, unwrapped, notes, command: "npx eslint ." };
}

function unwrappedAmong(configs: readonly string[], project: Project): string[] {
  return configs.filter((name) => {
    const text = readSource(project, name)?.text ?? "";
    // One that only passes another on is wrapped with that one.
    const passesOn = REEXPORT.test(text) && importedBy(project, name).some((each) => configs.includes(each));
    return !passesOn && !text.includes("withConstitution");
  });
}

/** Whether a project's formatter or linter wants single quotes, in the YAML blocks of its Markdown too. */
export function prefersSingleQuotes(project: Project): boolean {
  return project.files
    .names()
    .filter((name) => /^(?:\.prettierrc|prettier\.config\.|package\.json$)[^/]*$/.test(name))
    .some((name) =>
      /singleQuote["']?\s*[:=]\s*true|"@antfu\/eslint-config"/.test(readSource(project, name)?.text ?? ""),
    );
}

/** How to wrap some configs by hand. */
export function linesToAdd(configs: readonly string[], isCommonJs: boolean): string {
  const wrapped = "withConstitution(/* what it exports today */);";
  const lines = isCommonJs ? [REQUIRE, `module.exports = ${wrapped}`] : [IMPORT, `export default ${wrapped}`];
  return [`Add these lines to ${enumerate(configs)}:`, ...lines.map((line) => `  ${line}`)].join("\n");
}
