import { markdownCode, markdownText } from "./escaping.js";
import { CHANGES, verdictOnGate } from "./gate.js";
import { table } from "./markdown-blocks.js";
import { isWeakened, type Report } from "./model.js";

/** A reviewer reads no more rows than this, and the report has a size to keep. */
const MOST_ROWS = 200;

function listed(title: string, head: string[], rows: string[][]): string[] {
  const more = rows.length > MOST_ROWS ? [`And ${rows.length - MOST_ROWS} more. \`--format json\` has them all.`] : [];
  return rows.length > 0 ? [title, table(head, rows.slice(0, MOST_ROWS)), ...more] : [];
}

function placeOf({ file, line }: { file: string; line: number }): string {
  return markdownCode(`${file}:${line}`);
}

/** How a change has moved the gate. Nothing if it has not. */
export function gateSections(report: Report): string[] {
  const { amendments = [], letThrough = [] } = report;
  if (amendments.length + letThrough.length === 0 && !report.isOfGate) return [];
  const weakestFirst = amendments.toSorted((a, b) => Number(b.change === "weaker") - Number(a.change === "weaker"));
  return [
    "## Changes to the gate",
    isWeakened(report) ? `**${verdictOnGate(report)}**` : verdictOnGate(report),
    ...listed(
      "### Amendments",
      ["Article", "Change", "Place", "How"],
      weakestFirst.map((each) => [
        markdownText(each.id),
        CHANGES[each.change],
        placeOf(each),
        markdownText(each.message),
      ]),
    ),
    ...listed(
      "### Let through",
      ["Article", "Place", "What the old gate says"],
      letThrough.map((each) => [markdownText(each.id), placeOf(each), markdownText(each.message)]),
    ),
  ];
}

/** What the gate lets pass on purpose: comments, and the baseline. */
export function allowanceSections({ exceptions = [], debt = [], articles }: Report): string[] {
  const titleOf = (id: string): string =>
    markdownText(`${id} ${articles.find((each) => each.id === id)?.name ?? ""}`.trim());
  const hasMoved = debt.some(({ before }) => before !== undefined);
  const moveOf = (by: number): string => (by === 0 ? "0" : by > 0 ? `+${by}` : `−${-by}`);
  return [
    ...listed(
      "## Exceptions",
      ["Article", "Place", "Reason"],
      exceptions.map((each) => [
        markdownText(each.id),
        placeOf(each),
        `${each.reason === "" ? "_None given_" : markdownText(each.reason)}${each.unused ? " (no longer needed)" : ""}`,
      ]),
    ),
    ...listed(
      "## Debt in the baseline",
      ["Article", "Violations", ...(hasMoved ? ["Change"] : [])],
      debt.map(({ id, count, before = count }) => [
        titleOf(id),
        String(count),
        ...(hasMoved ? [moveOf(count - before)] : []),
      ]),
    ),
  ];
}
