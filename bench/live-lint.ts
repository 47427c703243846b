// Lints one file as an editor does on each keystroke, and prints the median milliseconds.
import fs from "node:fs";
import { ESLint } from "eslint";
import { median } from "./measure.js";

const [overrideConfigFile, filePath = ""] = process.argv.slice(2);
const text = fs.readFileSync(filePath, "utf8");
const times: number[] = [];
for (let keystroke = 0; keystroke < 30; keystroke++) {
  const start = performance.now();
  await new ESLint({ overrideConfigFile }).lintText(`${text}const typed = ${keystroke};\n`, { filePath });
  times.push(performance.now() - start);
}
process.stdout.write(String(median(times.slice(10))));
