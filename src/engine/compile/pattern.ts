import type { Field, Fields } from "../../constitution/article.js";
import { lazy } from "../../package.js";
import { lineBreakOf } from "../../source/text/lines.js";
import { quote } from "../../source/text/phrases.js";
import type { Captures, Match, Matcher } from "../matcher.js";
import { compileRegex } from "../regex/dialects.js";
import { guarded, type Hit, hitsOf } from "../regex/scan.js";
import { withinTime } from "../../source/text/time-limit.js";
import { compileReplacement, describeFix, templateOf } from "./replacement.js";

/** `pattern` and `forbid`: each match of a regex is a violation. */
export function compilePattern(key: string, field: Field<string>, fields: Fields): Matcher {
  const regex = compileRegex(key, field, fields.flags?.value);
  const template = templateOf(fields);
  const replace = template && compileReplacement(template, regex);
  const isEmptyEverywhere = lazy(() => matchesBetweenAnyCharacters(regex));
  return {
    description: `each match of ${quote(field.value)}`,
    regexes: [regex],
    find(source) {
      const hits = hitsOf(source, regex).filter(({ range }) => range[0] < range[1] || !isEmptyEverywhere());
      if (!template || !replace || hits.length === 0) return hits.map(matchOf);
      const lineBreak = lineBreakOf(source.text);
      return guarded(regex, source, () =>
        hits.map((hit): Match => {
          const [{ range, groups }, match] = [hit, matchOf(hit)];
          const output = replace(groups);
          if (output === groups[0]) return match;
          const description = describeFix(template.value);
          const edit = { range, text: output.replace(/\r?\n/g, lineBreak), description };
          return wouldRepeat(regex, groups, output) ? { ...match, suggestions: [edit] } : { ...match, fix: edit };
        }),
      );
    },
  };
}

function matchOf({ range, groups }: Hit): Match {
  const captures = (): Captures => {
    const all: [string, string | undefined][] = [
      ...Object.entries([...groups]).slice(1),
      ...Object.entries(groups.groups ?? {}),
    ];
    return new Map(all.map(([name, text = ""]) => [name, { text }]));
  };
  return groups.length > 1 ? { range, captures } : { range };
}

/** `x*` matches nothing at every offset, which says nothing about the code. `(?=HACK)` and `^$` do. */
function matchesBetweenAnyCharacters(regex: RegExp): boolean {
  const sticky = new RegExp(regex, `${regex.flags}y`);
  sticky.lastIndex = 1;
  let isEmpty = false;
  withinTime(100, () => (isEmpty = sticky.exec("\uE000\uE000")?.[0] === ""));
  return isEmpty;
}

/** Enough text around a match for a lookaround or an anchor to see. */
const CONTEXT = 200;

/** Whether the pattern would match the fix's own output, and so fix it again on every pass. */
function wouldRepeat(regex: RegExp, { input, index, 0: matched }: RegExpExecArray, output: string): boolean {
  if (output === "") return false;
  const before = input.slice(Math.max(index - CONTEXT, 0), index);
  const after = input.slice(index + matched.length, index + matched.length + CONTEXT);
  const [start, end] = [before.length, before.length + output.length];
  const fresh = new RegExp(regex);
  return Array.from((before + output + after).matchAll(fresh)).some(({ index: at, 0: text }) =>
    text === "" ? at >= start && at <= end : at < end && at + text.length > start,
  );
}
