import type { Source } from "../../source/project/source.js";
import type { Range } from "../../source/text/lines.js";
import type { ReportedFinding } from "../report/model.js";
import { maskQuotes, maskSecrets } from "../../engine/masking.js";

/** How much of a long line is shown, and how much is searched for secrets that a message may quote. */
const WIDTH = 160;
const MARGIN = 4500;

type Excerpt = Pick<
  ReportedFinding,
  "file" | "line" | "column" | "endLine" | "endColumn" | "message" | "code" | "highlight"
>;

const NO_SUSPECTS: readonly Range[] = [];

/** A finding's place and its code, with no secret in the code or the message. */
export function excerptOf(source: Source, range: Range, message: string, suspects = NO_SUSPECTS): Excerpt {
  const [start, end] = [source.lines.positionOf(range[0]), source.lines.positionOf(range[1])];
  const line = source.lines.rangeOf(start.line);
  const searched: Range = [Math.max(line[0], range[0] - MARGIN), Math.min(line[1], range[0] + MARGIN)];
  const text = source.text.slice(...searched);
  const masked = maskedText(source, suspects).slice(...searched);

  const at = range[0] - searched[0];
  const from = text.length > WIDTH && at > WIDTH / 2 ? at - WIDTH / 4 : Math.min(Math.max(text.search(/\S/), 0), at);
  const code = masked.slice(from, from + WIDTH).trimEnd();
  return {
    file: source.name,
    line: start.line,
    column: start.column + 1,
    endLine: end.line,
    endColumn: end.column + 1,
    message: quotable(source, range, message, suspects),
    // A slice would keep the whole file in memory for as long as the report.
    code: Buffer.from(code).toString(),
    highlight: [Math.min(at - from, code.length), Math.min(range[1] - searched[0] - from, code.length)],
  };
}

/** A rule's own words about a range, without the secrets that they quote from its lines. */
export function quotable(source: Source, range: Range, words: string, suspects = NO_SUSPECTS): string {
  const { lines, text } = source;
  const [first, last] = [lines.positionOf(range[0]).line, lines.positionOf(range[1]).line];
  const around: Range = [
    Math.max(lines.startOf(first), range[0] - MARGIN),
    Math.min(lines.rangeOf(last)[1], range[0] + 2 * MARGIN),
  ];
  return maskQuotes(words, text.slice(...around), maskedText(source, suspects).slice(...around));
}

const lastMasked = (): { suspects?: readonly Range[]; text: string } => ({ text: "" });

/** The whole file is masked before any of it is cut, since a line from the middle of a key does not look like a secret. */
function maskedText(source: Source, suspects: readonly Range[]): string {
  const last = source.derive(lastMasked);
  if (last.suspects !== suspects)
    Object.assign(last, { suspects, text: maskSecrets(source.name, source.text, suspects) });
  return last.text;
}
