import fs from "node:fs";
import path from "node:path";
import { PACKAGE_FOLDER } from "../src/package.js";

export const PATTERNS = [
  String.raw`console\.(?:log|debug)\(`,
  String.raw`\bas any\b`,
  String.raw`:\s*any\b`,
  String.raw`\b(?:TODO|FIXME)\b`,
  String.raw`\bdebugger\b`,
  String.raw`\beval\(`,
  String.raw`\.only\(`,
  String.raw`@ts-(?:ignore|nocheck)`,
  String.raw`\bvar\s+\w`,
  String.raw`process\.env\.\w+`,
  String.raw`\.innerHTML\s*=`,
  String.raw`http://[\w.]+`,
  String.raw`throw new Error\(`,
  String.raw`\bsetTimeout\(`,
  String.raw`\.should\.be\.|\.to\.equal\(`,
];

const CODE = ["console.log($$$)", "eval($$$)", "JSON.parse(JSON.stringify($A))", "$A as any", "throw new Error($$$)"];

function constitution(key: string, values: readonly string[]): string {
  const article = (value: string, index: number): string =>
    `### BEN-${index + 101} Article ${index}\n\n\`\`\`yaml\nlevel: L2\n${key}: '${value}'\nscope: "**/*.ts"\n\`\`\`\n`;
  return `## Bench\n\n${values.map(article).join("\n")}`;
}

export const manyArticles = (count: number): string =>
  constitution(
    "forbid",
    Array.from({ length: count }, (_, index) => String.raw`\bretired${index}\(`),
  );

const example = fs.readFileSync(path.join(PACKAGE_FOLDER, "CONSTITUTION.example.md"), "utf8");
const PARSER =
  'import parser from "@typescript-eslint/parser";\nconst base = [{ ignores: ["*.mjs"] }, { files: ["**/*.ts"], languageOptions: { parser }, linterOptions: { reportUnusedDisableDirectives: "off" } }];\n';
const wrapped = (file: string): string =>
  `${PARSER}import { withConstitution } from "eslint-plugin-constitution";\nexport default withConstitution(base, { file: "${file}" });`;

/** The least that any plugin must do for the patterns: a rule each, which runs its regex and reports each match. */
const PLAIN_RULES = `const ruleOf = (regex) => ({
  create(context) {
    for (const { index } of context.sourceCode.text.matchAll(regex))
      context.report({ loc: context.sourceCode.getLocFromIndex(index), message: "Found." });
    return {};
  },
});
const rules = Object.fromEntries(${JSON.stringify(PATTERNS)}.map((each, index) => [index, ruleOf(new RegExp(each, "gm"))]));
const levels = Object.fromEntries(Object.keys(rules).map((name) => ["plain/" + name, "error"]));
export default [...base, { plugins: { plain: { rules } }, rules: levels }];`;

/** What every tool needs beside the code. All get the same patterns, and ESLint always gets the same parser. */
export const SETUPS = new Map([
  ["patterns.md", constitution("forbid", PATTERNS)],
  ["code.md", constitution("code", CODE)],
  ["CONSTITUTION.md", `---\nextends: api\n---\n${example.replace(/^---\n[^]*?\n---\n/, "")}`],
  ["bare.mjs", `${PARSER}export default base;`],
  ["plain.mjs", PARSER + PLAIN_RULES],
  ["patterns.mjs", wrapped("patterns.md")],
  ["example.mjs", wrapped("CONSTITUTION.md")],
  [
    "regex.mjs",
    `${PARSER}import regex from "eslint-plugin-regex";\nexport default [...base, { files: ["**/*.ts"], plugins: { regex }, rules: { "regex/invalid": ["error", ${JSON.stringify(PATTERNS)}] } }];`,
  ],
  [
    "ast-grep.yml",
    CODE.map((pattern, index) => `id: r${index}\nlanguage: TypeScript\nrule: { pattern: '${pattern}' }`).join(
      "\n---\n",
    ),
  ],
]);
