import { type Article, blocks } from "../constitution/article.js";
import { FormatFault } from "../source/project/format-fault.js";
import type { Source } from "../source/project/source.js";
import { SyntaxFault, TooMuch } from "../source/syntax/parse.js";
import type { Range } from "../source/text/lines.js";
import { reasonOf } from "../source/text/phrases.js";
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

interface Judge {
  id: string;
  name: string;
  message?: string;
  autofix: boolean;
  blocking: boolean;
}

/** Judges one file by one article. It never throws: a file that cannot be judged is a finding. */
export function inspect({ id, name, level, fields }: Article, matcher: Matcher, source: Source): Finding[] {
  return inspectWith(
    { id, name, message: fields.message?.value, autofix: level === "L1", blocking: blocks(level) },
    matcher,
    source,
  );
}

export function inspectWith(judge: Judge, matcher: Matcher, source: Source): Finding[] {
  try {
    return toFindings(judge, matcher.find(source), source);
  } catch (error) {
    if (error instanceof FormatFault)
      return isNews(judge, source) ? [unchecked(judge.id, error.message, error.offset)] : [];
    if (error instanceof TooMuch) return [unchecked(judge.id, `${error.message}. Exclude it`)];
    if (error instanceof SyntaxFault) {
      return [unchecked(judge.id, `it does not parse (${error.message}). Correct the syntax`, error.offset)];
    }
    return [unchecked(judge.id, error instanceof Unchecked ? error.message : `its rule failed (${reasonOf(error)})`)];
  }
}

const spokesmen = (): Judge[] => [];

/** A broken contract is reported once, by the first article to meet it, and again only if that one does not block. */
function isNews(judge: Judge, source: Source): boolean {
  const earlier = source.derive(spokesmen);
  if (earlier.some(({ id }) => id === judge.id)) return true;
  if (earlier.some(({ blocking }) => blocking || !judge.blocking)) return false;
  return earlier.push(judge) > 0;
}

export function unchecked(id: string, reason: string, offset = 0): Finding {
  const message = `${id} could not check this file: ${reason}.`;
  return { range: [offset, offset], message, suggestions: [], unchecked: true };
}

/** Decides which edits are fixes, which are suggestions, and which are not offered at all. */
function toFindings({ name, message: written, autofix }: Judge, matches: readonly Match[], source: Source): Finding[] {
  const hasEdits = matches.some(({ fix, suggestions }) => fix ?? suggestions?.length);
  const editable = hasEdits && source.exact && !source.project.leadsOutside(source.name);
  const safe = safeFixes(source, editable && autofix ? matches.flatMap(({ fix }) => fix ?? []) : []);
  return matches.map(({ range, detail, advice, fix, suggestions = [] }) => {
    const message = sentences(written ? sentences(written, detail) : (detail ?? name), advice);
    if (!editable) return { range, message, suggestions: [] };
    if (fix && safe.has(fix)) return { range, message, fix, suggestions };
    return { range, message, suggestions: fix ? [fix, ...suggestions] : suggestions };
  });
}

function sentences(first: string, second: string | undefined): string {
  return second === undefined ? first : `${first}${/[.!?:]$/.test(first) ? "" : "."} ${second}`;
}
