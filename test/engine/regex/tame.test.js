import { expect, it } from "vitest";
import { isTame } from "../../../src/engine/regex/tame.ts";

it.each([/console\.(?:log|debug)\(/, /\bTODO\b.*/, /password\s*=\s*["']/, /\bvar\s+\w+/, /[(+*]+a/])(
  "%s needs no timer",
  (regex) => {
    expect(isTame(regex)).toBe(true);
  },
);

it.each([
  /(a+)+$/,
  /(?:a|aa)*b/,
  /.*\s*b/,
  /\w+\d+x/,
  /a*b?a*c/,
  /(\w+)\1/,
  /a?a?a?a?a?a?b/,
  /(a|a)(a|a)(a|a)(a|a)(a|a)b/,
  /a+A+b/i,
])("%s gets a timer", (regex) => expect(isTame(regex)).toBe(false));
