import { expect, it } from "vitest";
import { translateRegex } from "../../../src/engine/regex/dialects.ts";

it.each([
  ["(?i)todo", "a ToDo", ["ToDo"]],
  ["/todo/i", "a ToDo", ["ToDo"]],
  ["/api/", "x/api/y", ["/api/"]],
  ["(?P<q>['\"])a(?P=q)", `'a" "a"`, ['"a"']],
  [String.raw`\Aa`, "a\na", ["a"]],
  [String.raw`\w\z`, "a\nb", ["b"]],
  [String.raw`\w\Z`, "a\nb\n", ["b"]],
  ["[[:upper:][:digit:]]+", "abC1d", ["C1"]],
  [String.raw`[\U0001F300-\U0001FAFF]\-\"{`, '🌊-"{', ['🌊-"{']],
  ["[🌊🔥]", "🔥😀", ["🔥"]],
  [String.raw`[\w-.]+\p{Han}`, "a-.中", ["a-.中"]],
  [String.raw`\x{e9}\pL`, "éa", ["éa"]],
  [String.raw`\Qa.b\E+`, "axb a.bb", ["a.bb"]],
  ["(?x) a \\  b  # letters\n c", "a bc", ["a bc"]],
  ["[]a]+", "x]a", ["]a"]],
  ["[^]]+", "a]", ["a"]],
  ["a[^]*b", "a\nb", ["a\nb"]],
  ["ba{,2}", "baaa", ["baa"]],
  ["^a$", "a\nba\na", ["a", "a"]],
])("%s", (pattern, text, matches) => expect(text.match(translateRegex(pattern))).toEqual(matches));

it.each(["(", "a++", "(?>a)", String.raw`a\Kb`, "[[:nope:]]", "a\\"])("refuses %s", (pattern) => {
  expect(() => translateRegex(pattern)).toThrow();
});
