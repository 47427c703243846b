import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { catalog } from "../../rules/index.ts";
import { translateRegex } from "../../src/engine/regex/dialects.ts";
import { Rulebook } from "../../src/engine/compile/rulebook.ts";
import { splitGlobs } from "../../src/constitution/glob-list.ts";
import { readConstitution } from "../../src/constitution/read.ts";
import { Project } from "../../src/source/project/project.ts";
import { understand } from "../../src/constitution/sentences/understand.ts";
import { article, constitution } from "../support/articles.js";
import { runs, TIMEOUT } from "../support/property.js";
import { CHECKOUT } from "../support/workspace.js";

const joined = (pieces, maxLength, separator = "") =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(separator));

const PUNCTUATION = [
  ..."ab1 \t:#-'\"`*&!|>%@{}[](),?\\/$^.+<=é😀",
  "\\b",
  "(?i)",
  "(?P<n>",
  "[[:alpha:]]",
  "{2,}",
  "**/",
];
const EXAMPLE = fs.readFileSync(path.join(CHECKOUT, "CONSTITUTION.example.md"), "utf8");
const project = new Project(path.join(CHECKOUT, "examples"));
const read = (text) => readConstitution(project.pathOf("C.md"), () => text);
const compile = (text) => new Rulebook(read(text), project, catalog);

describe("the parsers", { timeout: TIMEOUT }, () => {
  it("enforce an article or name it in a problem, whatever its values are", () => {
    const key = fc.constantFrom(
      "pattern",
      "forbid",
      "require",
      "code",
      "selector",
      "use",
      "check",
      "scope",
      "fix",
      "flags",
      "in",
      "options",
    );
    const line = fc.tuple(key, joined(PUNCTUATION, 10)).map((pair) => pair.join(": "));
    const property = fc.property(fc.array(line, { minLength: 1, maxLength: 3 }), (lines) => {
      const { enforced, problems } = compile(
        constitution(article("X-001 A", "level: L2", ...lines), article("X-002 B", "level: L2", "forbid: b")),
      );
      const ids = enforced.map((each) => each.article.id);
      expect(ids).toContain("X-002");
      expect(ids.includes("X-001") || problems.some(({ message }) => message.includes("X-001"))).toBe(true);
    });
    fc.assert(property, runs(400));
  });

  it("lose no article of a damaged constitution without a problem", () => {
    const whole = compile(EXAMPLE);
    const damage = fc.tuple(fc.nat(EXAMPLE.length), fc.nat(3), joined([...PUNCTUATION, "\n", "```", "---", "\r\n"], 2));
    const property = fc.property(damage, ([at, cut, text]) => {
      const { enforced, problems } = compile(EXAMPLE.slice(0, at) + text + EXAMPLE.slice(at + cut));
      expect(enforced.length >= whole.enforced.length || problems.length > 0).toBe(true);
    });
    fc.assert(property, runs(200));
  });

  it("read any Markdown without throwing", () => {
    const pieces = [
      ...PUNCTUATION,
      "\n",
      "\n\n",
      "\n### ",
      "\n```yaml\n",
      "\n```\n",
      "level: L1\n",
      "---\n",
      "extends: ",
      "<!--",
      "\n- ",
      "\n> ",
    ];
    const property = fc.property(joined(pieces, 40), (text) => {
      for (const { line } of read(text).articles) expect(line).toBeLessThanOrEqual(text.split("\n").length);
    });
    fc.assert(property, runs(500));
  });

  it("take an unquoted regex as it is written", () => {
    const regex = joined(["a", "\\d", "[ab]", "(x|y)", ": ", "{2}", "*", '"', "'", "@", "\\.", "%"], 6).map(
      (rest) => `\\b${rest}z`,
    );
    const property = fc.property(regex, (source) => {
      expect(read(constitution(article("A", "level: L2", `forbid: ${source}`))).articles[0].fields.forbid.value).toBe(
        source,
      );
    });
    fc.assert(property, runs(300));
  });

  it("split a list of globs into the globs that were joined", () => {
    const glob = joined(["src/", "**/", "*", ".ts", "{a,b}", "[id]", "(x)", "é"], 5).map((rest) => `a${rest}`);
    const property = fc.property(fc.array(glob), fc.constantFrom(",", ", ", " ,\n"), (globs, separator) => {
      expect(splitGlobs(globs.join(separator))).toEqual(globs);
    });
    fc.assert(property, runs(300));
  });

  it("keep the meaning of a JavaScript regex", () => {
    const source = joined(
      [..."ab.|*+?()^$", "\\d", "\\b", "\\.", "[a-c]", "[^b]", "{2}", "(?:", "(?=", "\\s", "\\-"],
      7,
    );
    const property = fc.property(source, joined([..."abc1 .-\n"], 12), (written, text) => {
      let native;
      try {
        native = new RegExp(written, "gm");
      } catch {
        return;
      }
      expect(text.match(translateRegex(written))).toEqual(text.match(native));
    });
    fc.assert(property, runs(1000));
  });

  it("understand no sentence that ends in a condition they do not know", () => {
    const words =
      "No never use functions files are must not exceed 50 lines in src/ outside and only eval console.log any camelCase , ; tests".split(
        " ",
      );
    const property = fc.property(joined(words, 12, " "), (sentence) => {
      expect(understand(sentence)?.length).not.toBe(0);
      expect(understand(`${sentence} unless the lead agrees`)).toBeUndefined();
    });
    fc.assert(property, runs(500));
  });
});
