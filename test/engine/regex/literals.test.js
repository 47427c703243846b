import fc from "fast-check";
import { expect, it } from "vitest";
import { literalsOf } from "../../../src/engine/regex/literals.js";
import { runs } from "../../support/property.js";

it.each([
  [/\bconsole\.log\(/, ["console.log("]],
  [/TODO|FIXME\b/, ["TODO", "FIXME"]],
  [/colou?r/, ["colo"]],
  [/(?:abc|def)ghi/, ["ghi"]],
  [/abc|x/, undefined],
  [/todo/i, undefined],
  [/(?!abcdef)\w+/, undefined],
])("finds the texts that %s needs", (regex, texts) => expect(literalsOf(regex)).toEqual(texts));

it("never rules out a text that matches", () => {
  const parts = ["abc", "bca", "a", "\\.", ".", "|", "?", "*", "{0,2}", "(a|b)", "(?!abc)", "[|)c]", "\\x61", "\\b"];
  const joined = (pieces, maxLength) =>
    fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((list) => list.join(""));
  let held = 0;
  const property = fc.property(joined(parts, 4), joined(["abc", "bca", "ab", "a", "c", "."], 6), (source, text) => {
    fc.pre(!/(?:^|[|?*}]|\\b|abc\))[?*{]/.test(source));
    const regex = new RegExp(source);
    const literals = literalsOf(regex);
    if (!literals || !regex.test(text)) return;
    held++;
    expect(literals.some((literal) => text.includes(literal))).toBe(true);
  });
  fc.assert(property, runs(3000));
  expect(held).toBeGreaterThan(50);
});
