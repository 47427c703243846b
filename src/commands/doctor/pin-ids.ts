import fs from "node:fs";
import { readUnsaved } from "../../constitution/read.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { writeWhole } from "../../source/project/write.js";
import { applyEdits, type Edit } from "../../source/text/edits.js";
import { decode, encode } from "../../source/text/encoding.js";
import { lineBreakOf, Lines } from "../../source/text/lines.js";
import { refuseUnmerged } from "../target.js";

/** Writes `id:` into each article of the constitution that has none, and gives their number. If that would change another byte or any meaning, it writes and gives nothing. */
export function pinIds({ constitution, project }: Rulebook): number | undefined {
  const { file, articles } = constitution;
  refuseUnmerged(project, file);
  const bytes = fs.readFileSync(file);
  const decoded = decode(bytes);
  const lines = new Lines(decoded.text);
  const edits = articles.flatMap(({ id, fields, faults, firstKeyLine, file: home }): Edit[] => {
    const isIdFaulty = faults.some(({ message }) => message.startsWith("`id`"));
    if (home !== file || fields.id || isIdFaulty || firstKeyLine === undefined) return [];
    const [lead = ""] = /^[\s>]*(?:-\s+)*(?:\{\s*)?/.exec(lines.textOf(firstKeyLine)) ?? [];
    const at = lines.startOf(firstKeyLine) + lead.length;
    const lineBreak = lineBreakOf(decoded.text.slice(at));
    return [
      {
        range: [at, at],
        text: lead.includes("{") ? `id: ${id}, ` : `id: ${id}${lineBreak}${lead.replaceAll("-", " ")}`,
      },
    ];
  });
  if (edits.length === 0) return 0;

  const text = applyEdits(
    decoded.text,
    edits.sort((a, b) => a.range[0] - b.range[0]),
  );
  const after = readUnsaved(file, text);
  const essence = ({ articles: all }: typeof after): string =>
    JSON.stringify(all.map(({ id, level, faults }) => [id, level, faults.length]));
  if (essence(after) !== essence(constitution) || !encode(decoded).equals(bytes)) return undefined;
  writeWhole(file, encode({ ...decoded, text }));
  return edits.length;
}
