import type { Source } from "../../source/project/source.js";
import type { Range } from "../../source/text/lines.js";
import { type Match, type Suggestion } from "../matcher.js";

export type Remedy = Pick<Match, "fix" | "suggestions" | "advice">;

/** A piece of code that a repair knows how to mend. */
export interface Site {
  /** A match must touch this, or it is about something else. */
  target: Range;
  /** And it must lie within this, give or take the character before. */
  bounds: Range;
  remedy(match: Range): Remedy | undefined;
}

export interface Repair {
  /** Tested on the lines of a match, before anything is parsed. */
  mentions: RegExp;
  /** A second test, on the whole text. */
  mayApply?: (source: Source) => boolean;
  sitesIn: (source: Source) => Site[];
}

/** An edit is made unseen only in the shapes that its repair knows to be safe. In any other, a person decides. */
export function offer(edit: Suggestion, isSafe: boolean): Remedy {
  return isSafe ? { fix: edit } : { suggestions: [edit] };
}
