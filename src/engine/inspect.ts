import type { Article } from "../constitution/article.js";
import type { Source } from "../project/source.js";
import { SyntaxFault } from "../syntax/parse.js";
import type { Range } from "../text/lines.js";
import { reasonOf } from "../text/phrases.js";
import { type Match, type Matcher, type Suggestion, Unchecked } from "./matcher.js";
import { safeFixes } from "./safe-fixes.js";

export interface Finding {
  range: Range;
  message: string;
  fix?: Suggestion;
  suggestions: Suggestion[];
  /** It says that the file could not be judged, not that the article is broken there. */
  unchecked?: true;
}

/** Judges one file by one article. It never throws: a file that cannot be judged is a finding. */
export function inspect(article: Article, matcher: Matcher, source: Source): Finding[] {
  const messageOf = (detail: string | undefined): string => {
    const written = article.fields.message?.value;
    return (written && detail ? `${written} ${detail}` : written || detail) ?? article.name;
  };
  try {
    return toFindings(matcher.find(source), source, article.level === "L1", messageOf);
  } catch (error) {
    if (error instanceof SyntaxFault) {
      return [unchecked(article.id, `it does not parse (${error.message}). Correct the syntax`, error.offset)];
    }
    return [unchecked(article.id, error instanceof Unchecked ? error.message : `its rule failed (${reasonOf(error)})`)];
  }
}

export function unchecked(id: string, reason: string, offset = 0): Finding {
  const message = `${id} could not check this file: ${reason}.`;
  return { range: [offset, offset], message, suggestions: [], unchecked: true };
}

/** Decides which edits are fixes, which are suggestions, and which are not offered at all. */
export function toFindings(
  matches: readonly Match[],
  source: Source,
  autofix: boolean,
  messageOf: (detail: string | undefined) => string,
): Finding[] {
  const hasEdits = matches.some(({ fix, suggestions }) => fix ?? suggestions?.length);
  const editable = hasEdits && source.exact && !source.project.leadsOutside(source.name);
  const safe = safeFixes(source, editable && autofix ? matches.flatMap(({ fix }) => fix ?? []) : []);
  return matches.map(({ range, detail, fix, suggestions = [] }) => {
    const message = messageOf(detail);
    if (!editable) return { range, message, suggestions: [] };
    if (fix && safe.has(fix)) return { range, message, fix, suggestions };
    return { range, message, suggestions: fix ? [fix, ...suggestions] : suggestions };
  });
}
