import type { Source } from "../project/source.js";
import type { ReportedFinding } from "../report/model.js";
import { contains, overlaps, type Range } from "../text/lines.js";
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
  const searched: Range = [Math.max(line[0], range[0] - MARGIN), Math.min(line[1], range[0] + MARGIN)];
  const text = source.text.slice(...searched);
  const local = suspects.filter((each) => overlaps(each, searched) || contains(searched, each));
  const masked = maskSecrets(
    source.name,
    text,
    local.map(([from, to]) => [Math.max(from - searched[0], 0), Math.min(to - searched[0], text.length)]),
  );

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
