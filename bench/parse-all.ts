// The least that a tool which reads syntax must do: parse every script, on one thread.
import fs from "node:fs";
import { parseSync } from "oxc-parser";

let statements = 0;
for (const name of fs.readdirSync(".", { recursive: true, encoding: "utf8" })) {
  if (/\.[cm]?[jt]sx?$/.test(name) && fs.statSync(name).isFile())
    statements += parseSync(name, fs.readFileSync(name, "utf8")).program.body.length;
}
process.stdout.write(`${statements}\n`);
