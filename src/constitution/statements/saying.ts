import type { Range } from "../../source/text/lines.js";
import { maskCode } from "../sentences/vocabulary.js";

/** Markdown as one line of text. Code spans stay as they are. */
export function inline(markdown: string): string {
  const line = markdown
    .replace(/(?<=[\p{sc=Han}，。；])\s*\n\s*(?=\p{sc=Han})/gu, "")
    .replace(/\s+/g, " ")
    .replace(/(`[^`]*`)|!?\[([^[\]]{0,200})\]\([^()]*\)|<\/?(?:b|strong|em|i|br ?\/?)>/g, "$1$2");
  // A glob has stars too, but next to a slash or a dot.
  const marks = /(?<![\w*/])(\*{1,3}|__)(?![\s*/.])(.{1,400}?)(?<![\s*/])\1(?![*/a-z])/gi;
  let [text, end] = ["", 0];
  for (const { index, 0: whole, 1: mark = "" } of maskCode(line).matchAll(marks)) {
    if (line.startsWith("__tests__", index)) continue;
    text += line.slice(end, index) + line.slice(index + mark.length, index + whole.length - mark.length);
    end = index + whole.length;
  }
  return (text + line.slice(end)).trim();
}

/** The end of a sentence, or a line that starts anew with a label or a mark. */
const BREAK =
  /(?<=[.!?](?:\*\*)?)(?<!\b(?:e\.g|i\.e|etc|vs|cf|approx|incl|\d)\.)\s+(?![\s\p{Ll}])|(?<=[。！？])\s*|\n\s*(?=\*\*[^*\n]+(?::\*\*|\*\*:)|\p{Extended_Pictographic})/gu;

export function sentencesIn(paragraph: string): { text: string; range: Range }[] {
  const ranges: Range[] = [];
  let start = 0;
  for (const { index, 0: gap } of maskCode(paragraph).matchAll(BREAK)) {
    ranges.push([start, index]);
    start = index + gap.length;
  }
  return [...ranges, [start, paragraph.length] as const]
    .map((range) => ({ range, text: inline(paragraph.slice(...range)) }))
    .filter(({ text }) => text !== "");
}

const RATIONALE =
  /^[\W_]*(?:rationale|reason(?:s|ing)?|why(?: (?:this|it) matters)?|justification|justificativa|justificación|motivation|begründung|обоснование|理由|原因|依据|依據|根拠|근거|이유)[\s*_]*(?:[:：?—–]|$)/iu;

export function isRationale(text: string): boolean {
  return RATIONALE.test(text);
}

/** What demands nothing wherever it stands: a reason, a template's blank, a document's own dates, an import of a guide. */
export function isAside(text: string): boolean {
  return (
    !/\p{L}/u.test(text.replace(/\[[A-Z\d_]+\]/g, "")) ||
    isRationale(text) ||
    /^(?:version|ratified|last (?:amended|updated)|版本)\s*[:：]\s*[\dv[]|^@\S+\.md$/i.test(text)
  );
}

const DEMANDING =
  /\b(?:must|shall|should|ought|never|always|only|no|not|don't|cannot|ha(?:s|ve) to|needs?|expected|avoid|prefer\w*|requir\w+|mandat\w+|enforc\w+|forbid\w*|prohibit\w+|banned|allowed|permitted|every|all|supersedes)\b/i;
/** How English starts a sentence that only tells. In other languages nothing is left out. */
const TELLING = /^(?:this|these|that|it|there|here|see|welcome|for (?:more|example)|note:?|examples?:)(?!\w)/i;

/** Whether a sentence says what must or should be. One before a list may only introduce it, and one before code may caption it. */
export function isSaying(text: string, following: string | undefined): boolean {
  if (isAside(text)) return false;
  const leads = following === "list";
  if (
    following === "code" &&
    /[:：]$/.test(text) &&
    !TELLING.test(text) &&
    (DEMANDING.test(text) || text.split(" ").length > 3)
  )
    return true;
  if (/[:：]$/.test(text)) return (DEMANDING.test(text) && text.split(" ").length > 6) || (!leads && text.length > 40);
  const isCaption =
    !/[.!。！;；:：]/.test(text) && text.split(" ").length <= 3 && text.length < 30 && /^[ -~]+$/.test(text);
  return DEMANDING.test(text) || !(TELLING.test(text) || isCaption);
}
