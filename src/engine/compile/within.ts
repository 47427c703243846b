import type { Values } from "../../constitution/article.js";
import { countUpTo, type Range } from "../../source/text/lines.js";
import type { Match, Matcher } from "../matcher.js";

/** `in`: a match counts only in code, in comments or in strings. Its first visible character decides. */
export function within(matcher: Matcher, part: Values["in"]): Matcher {
  return {
    ...matcher,
    description: `${matcher.description} in ${part}`,
    find(source) {
      const matches = matcher.find(source);
      if (matches.length === 0) return matches;
      const comment = finder(source.spans.comments.map(({ range }) => range));
      const string = finder(source.spans.strings);
      return matches.filter((match: Match) => {
        const start = match.range[0] + Math.max(source.textOf(match).search(/\S/), 0);
        const literal = string(start);
        // `"a" + b` starts at a string's quote, and is code all the same.
        const isString = literal !== undefined && (literal[0] < start || match.range[1] <= literal[1]);
        return part === (comment(start) ? "comments" : isString ? "strings" : "code");
      });
    },
  };
}

function finder(ranges: readonly Range[]): (offset: number) => Range | undefined {
  const starts = ranges.map(([start]) => start);
  return (offset) => {
    const range = ranges[countUpTo(starts, offset) - 1];
    return range && offset < range[1] ? range : undefined;
  };
}
