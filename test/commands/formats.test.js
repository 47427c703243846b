import { createRequire } from "node:module";
import Ajv from "ajv";
import { marked } from "marked";
import { describe, expect, it } from "vitest";
import { FORMATS } from "../../src/commands/report/index.ts";
import { article, at, ban, constitution } from "../support/articles.js";
import { RANDOM } from "../support/marked.js";
import { Workspace } from "../support/workspace.js";

const AWKWARD = {
  "CONSTITUTION.md": constitution(
    article(
      "A | <b>",
      "level: L1",
      "pattern: alpha",
      "fix: omega",
      "scope: src/",
      String.raw`message: "100% <img src=x> [a](b) | {0}\n::error::forged"`,
    ),
    at("L2", "check: Be kind"),
    ban("(", "L3"),
  ),
  "src/a,b: é.txt": "``` alpha \x1b[2J </details>",
};
const run = (format, files = AWKWARD, options = {}) =>
  new Workspace(files).constitution(["--format", format], options).stdout;

it("SARIF is valid by the published schema", () => {
  const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const ajv = new Ajv({ schemaId: "auto", validateSchema: false, format: "full" });
  const log = JSON.parse(run("sarif"));
  expect(ajv.validate(schema, log), ajv.errorsText()).toBe(true);
  expect(ajv.validate(schema, { ...log, runs: [{}] })).toBe(false);
  expect(log.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("src/a%2Cb%3A%20%C3%A9.txt");
});

it("an annotation stays one command", () => {
  const commands = run("github").match(/^::error.*/gm);
  expect(commands).toEqual([
    expect.stringMatching(/^::error file=src\/a%2Cb%3A é\.txt,line=1,.*::100%25 .*%0A::error::forged$/),
  ]);
});

it("the compliance report has its parts, and users' text stays text", () => {
  const html = marked.parse(run("markdown"));
  expect(html).not.toMatch(/<img|<b>|<a |<\/details>/);
  expect(Array.from(html.matchAll(/<h2>(.*)<\/h2>/g), (match) => match[1])).toEqual([
    "L1: must fix",
    "Problems in the constitution",
    "Unchecked articles",
    "What to do first",
  ]);
  expect(html).toMatch(/CONSTITUTION\.md[^]*all files[^]*\d{4}-\d\d-\d\dT[^]*Unchecked<\/td>\s*<td>2/);
});

it("the terminal gets colour only when it wants it, and never a file's escape sequences", () => {
  const env = { ...process.env, NO_COLOR: "", FORCE_COLOR: undefined };
  expect(run("stylish", AWKWARD, { env })).not.toContain("\x1b");
  expect(run("stylish", AWKWARD, { env: { ...env, FORCE_COLOR: "1" } })).toContain("\x1b[31m");
});

describe.each(Object.keys(FORMATS))("%s", (format) => {
  it("shows no secret, whichever article reports the line", () => {
    const files = {
      "CONSTITUTION.md": constitution(
        article("No secrets", "level: L2", "pattern: (?i)pin *=|zz_live", "scope: src/"),
        ban("const"),
        at("L2", "use: no-restricted-syntax", "options: [Literal]"),
      ),
      "src/a.js": `const pin = "plainword";\nconst apiKey = "${RANDOM}";\nconst a = f("zz_live_leftover");\nconst password = "two words";`,
      "src/b.ini": "PIN = bareword",
    };
    const output = run(format, files);
    expect(output).toContain("SEC-002");
    expect(output).not.toMatch(new RegExp(`plainword|${RANDOM}|leftover|bareword|two words`));
  });
});
