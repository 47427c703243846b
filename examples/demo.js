// Lints the example service, then shows what `--fix` would change. Nothing is written.
import fs from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import { withConstitution } from "eslint-plugin-constitution";

const cwd = path.join(import.meta.dirname, "orders-service");
const options = { cwd, overrideConfigFile: true, overrideConfig: withConstitution([], { root: cwd }) };

const eslint = new ESLint(options);
const formatter = await eslint.loadFormatter("stylish");
console.log("$ eslint .");
console.log((await formatter.format(await eslint.lintFiles("."))).replaceAll(cwd + path.sep, ""));

console.log("$ eslint . --fix");
for (const { filePath, output } of await new ESLint({ ...options, fix: true }).lintFiles(".")) {
  if (output === undefined) continue;
  const [before, after] = [fs.readFileSync(filePath, "utf8"), output].map((text) => text.split("\n"));
  console.log(`\n${path.relative(cwd, filePath)}`);
  for (const line of before.filter((each) => !after.includes(each))) console.log(`- ${line}`);
  for (const line of after.filter((each) => !before.includes(each))) console.log(`+ ${line}`);
}
