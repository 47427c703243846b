import { describeClause } from "./clause.js";
import { understand } from "./understand.js";

export interface Understood {
  sentence: string;
  /** Counted from the text's first line, which is 0. */
  lineOffset: number;
  reports: string;
}

/** The sentences and list items of some Markdown that the grammar understands. */
export function understoodIn(markdown: string): Understood[] {
  const items: { text: string; lineOffset: number }[] = [];
  let fenced = false;
  markdown.split(/\r\n?|\n/).forEach((line, lineOffset, lines) => {
    if (/^\s*(?:```|~~~)/.test(line)) fenced = !fenced;
    else if (fenced || !line.trim()) return;
    const last = items.at(-1);
    const continues =
      last &&
      lines[lineOffset - 1]?.trim() &&
      !/^\s*(?:[-*+>#|]|\d+[.)]|```|~~~)/.test(line) &&
      !/^\s*#/.test(lines[lineOffset - 1] ?? "");
    if (continues) last.text += ` ${line.trim()}`;
    else items.push({ text: line, lineOffset });
  });
  return items.flatMap(({ text, lineOffset }) => {
    // A label such as "**Imports**:" says only what follows.
    const plain = text
      .replace(/^\s*(?:[-*+>]|\d+[.)])\s+(?:\[[ x]\] )?/, "")
      .replace(/^\*\*[\w ]+(?:\*\*:|:\*\*) /, "");
    const sentences = /^\s*#/.test(text) ? [] : plain.split(/(?<=[.!])(?<!\be\.g\.|\bi\.e\.) +(?=[A-Z])/);
    // An exception in one sentence bears on the others.
    if (sentences.some((sentence) => /^(?:but|except|exception|unless|however)\b/i.test(sentence))) return [];
    return sentences.flatMap((sentence) => {
      const clauses = understand(sentence);
      return clauses
        ? [
            {
              sentence: sentence
                .trim()
                .replace(/\*\*(\w[\w ]*\w)\*\*/g, "$1")
                .replace(/\.$/, ""),
              lineOffset,
              reports: clauses.map(describeClause).join("; and "),
            },
          ]
        : [];
    });
  });
}
