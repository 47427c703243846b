import { hasScript } from "../../source/project/names.js";
import { Source } from "../../source/project/source.js";
import type { Range } from "../../source/text/lines.js";
import type { Suggestion } from "../matcher.js";

/**
 * A fix that needs a person to finish it leaves a comment, and the article goes on reporting that until it is deleted.
 * ESLint shows nothing that it has fixed, so nowhere else would the advice be seen.
 */
export function withFollowUp(fix: Suggestion, id: string, advice: string): Suggestion {
  return { ...fix, text: `${fix.text} ${openingFor(id)}${advice} Then delete this comment. */` };
}

const MARK = "/* constitution(";

const mayHoldAny = ({ name, text }: Source): boolean => hasScript(name) && text.includes(MARK);

export function followUpsIn(source: Source, id: string): { range: Range; message: string }[] {
  if (!source.derive(mayHoldAny)) return [];
  const [{ text }, opening] = [source, openingFor(id)];
  const found: { range: Range; message: string }[] = [];
  for (let at = text.indexOf(opening); at >= 0; at = text.indexOf(opening, at + 1)) {
    const end = text.indexOf("*/", at);
    if (end > 0) found.push({ range: [at, end + 2], message: text.slice(at + opening.length, end).trim() });
  }
  return found;
}

function openingFor(id: string): string {
  return `${MARK}${id.replaceAll("*/", "")}): `;
}
