import { Source } from "../../source/project/source.js";
import { SyntaxFault } from "../../source/syntax/parse.js";
import { applyEdits, compatible } from "../../source/text/edits.js";
import { asSuggestion, type Matcher } from "../matcher.js";

/**
 * Tries a file's fixes out, and makes them suggestions unless they leave fewer matches. A fix that does not mend what
 * was found would be made again on every pass, or was not what the article asked for.
 */
export function settling(fixing: Matcher, plain: Matcher): Matcher {
  const remainingIn = (source: Source): number => {
    try {
      return plain.find(source).length;
    } catch (error) {
      // The engine sorts out the fixes that break the syntax.
      if (error instanceof SyntaxFault) return 0;
      throw error;
    }
  };
  return {
    ...fixing,
    find(source) {
      const matches = fixing.find(source);
      const fixes = compatible(matches.flatMap(({ fix }) => fix ?? []));
      if (fixes.length === 0) return matches;
      if (remainingIn(new Source(source.project, source.name, applyEdits(source.text, fixes))) < matches.length)
        return matches;
      return matches.map(asSuggestion);
    },
  };
}
