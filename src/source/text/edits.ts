import type { Range } from "./lines.js";

export interface Edit {
  range: Range;
  text: string;
}

/** The edits that can be made together, in order: like ESLint, one that touches an earlier one waits for the next pass. */
export function compatible<T extends Edit>(edits: readonly T[]): T[] {
  const kept: T[] = [];
  for (const edit of edits.toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1])) {
    if (edit.range[0] > (kept.at(-1)?.range[1] ?? -1)) kept.push(edit);
  }
  return kept;
}

/** Applies edits that are in order and do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let output = "";
  let cursor = 0;
  for (const edit of edits) {
    output += text.slice(cursor, edit.range[0]) + edit.text;
    cursor = edit.range[1];
  }
  return output + text.slice(cursor);
}

/** The range to delete for a statement. One that is alone on its lines takes them along. */
export function withItsLine([start, end]: Range, text: string): Range {
  const lead = text.slice(text.lastIndexOf("\n", start) + 1, start);
  const [trail = "", lineBreak] = /^[ \t]*(\r?\n)?/.exec(text.slice(end, end + 200)) ?? [];
  if (lineBreak === undefined) return [start, end + trail.length];
  return lead.trim() === ""
    ? [start - lead.length, end + trail.length]
    : [start - (lead.length - lead.trimEnd().length), end];
}

/** One edit for several that do not overlap, as ESLint takes only one from a finding. */
export function joined(edits: readonly Edit[], text: string): Edit {
  const sorted = edits.toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1]);
  const parts = sorted.map(
    ({ range, text: own }, index) => text.slice(sorted[index - 1]?.range[1] ?? range[0], range[0]) + own,
  );
  return { range: [sorted[0]?.range[0] ?? 0, sorted.at(-1)?.range[1] ?? 0], text: parts.join("") };
}
