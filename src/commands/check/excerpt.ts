import type { Source } from "../../source/project/source.js";
import { contains, overlaps, type Range } from "../../source/text/lines.js";
import type { ReportedFinding } from "../report/model.js";
import { maskQuotes, maskSecrets } from "./masking.js";

/** How much of a long line is shown, and how much is searched for secrets that reach into that. */
const WIDTH = 160;
const MARGIN = 4500;

type Excerpt = Pick<
  ReportedFinding,
  "file" | "line" | "column" | "endLine" | "endColumn" | "message" | "code" | "highlight"
>;

/** A finding's place and its code, with no secret in the code or the message. */
export function excerptOf(source: Source, range: Range, message: string, suspects: readonly Range[] = []): Excerpt {
  const [start, end] = [source.lines.positionOf(range[0]), source.lines.positionOf(range[1])];
  const line = source.lines.rangeOf(start.line);
  const block = Math.floor((range[0] - line[0]) / MARGIN) * MARGIN + line[0];
  const searched: Range = [Math.max(line[0], block - MARGIN), Math.min(line[1], block + 2 * MARGIN)];
  const text = source.text.slice(...searched);
  const masked = maskedPart(source, searched, suspects);

  const at = range[0] - searched[0];
  const from = text.length > WIDTH && at > WIDTH / 2 ? at - WIDTH / 4 : Math.min(Math.max(text.search(/\S/), 0), at);
  const code = masked.slice(from, from + WIDTH).trimEnd();
  return {
    file: source.name,
    line: start.line,
    column: start.column + 1,
    endLine: end.line,
    endColumn: end.column + 1,
    message: maskQuotes(message, text, masked),
    // A slice would keep the whole file in memory for as long as the report.
    code: Buffer.from(code).toString(),
    highlight: [Math.min(at - from, code.length), Math.min(range[1] - searched[0] - from, code.length)],
  };
}

/** Findings come in order, and a minified line has thousands of them. */
const lastPart = (): { start: number; suspects?: readonly Range[]; masked: string } => ({ start: -1, masked: "" });

function maskedPart(source: Source, part: Range, suspects: readonly Range[]): string {
  const last = source.derive(lastPart);
  if (last.start === part[0] && last.suspects === suspects) return last.masked;
  const text = source.text.slice(...part);
  const local = suspects
    .filter((each) => overlaps(each, part) || contains(part, each))
    .map(([from, to]): Range => [Math.max(from - part[0], 0), Math.min(to - part[0], text.length)]);
  return Object.assign(last, { start: part[0], suspects, masked: maskSecrets(source.name, text, local) }).masked;
}
