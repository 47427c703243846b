// The least that any tool must do: read each file, run each pattern, and print each place.
import { PATTERNS } from "./setups.js";
import { typescriptIn } from "./tree.js";

const regexes = PATTERNS.map((pattern) => new RegExp(pattern, "gm"));
const places: string[] = [];
for (const [name, text] of typescriptIn(".")) {
  for (const regex of regexes) {
    let [line, from] = [1, 0];
    for (const { index } of text.matchAll(regex)) {
      for (let at = text.indexOf("\n", from); at >= 0 && at < index; at = text.indexOf("\n", at + 1)) line++;
      from = index;
      places.push(`${name}:${line}`);
    }
  }
}
process.stdout.write(`${places.join("\n")}\n`);
