import path from "node:path";
import { groupBy } from "../../source/text/groups.js";
import { count, enumerate } from "../../source/text/phrases.js";
import { printable } from "./escaping.js";
import { CHANGES, verdictOnGate } from "./gate.js";
import { isWeakened, type Report, type ReportedFinding, summarize } from "./model.js";
import { type Paint, paintFor } from "./paint.js";
import { isAllManual, tallyStatements } from "./statements.js";

const UNCHECKED = { manual: "manual", broken: "broken", "no-files": "with no files" } as const;

/** More advice than this from one article is folded. */
const LONG_RUN = 10;
const SHOWN_OF_RUN = 3;

/** For people at a terminal. Paths are relative to the working folder, so that they can be clicked. */
export function stylish(report: Report, paint: Paint = paintFor(process.stdout)): string {
  const lines: string[] = [];
  const shown = (file: string): string => printable(path.relative(process.cwd(), path.resolve(report.root, file)));
  // Advice comes first, so that what blocks is nearest to the prompt.
  const advice = groupBy(
    report.findings.filter(({ blocking }) => !blocking),
    ({ id }) => id,
  );
  for (const [id, run] of advice) {
    const kept = report.isVerbose || run.length <= LONG_RUN ? run : run.slice(0, SHOWN_OF_RUN);
    for (const finding of kept) lines.push(...describe(finding, shown, paint), "");
    if (kept !== run)
      lines.push(paint.dim(`… and ${run.length - kept.length} more of ${printable(id)}. --verbose shows them.`), "");
  }
  for (const finding of report.findings) if (finding.blocking) lines.push(...describe(finding, shown, paint), "");
  for (const { file, line, id, message } of report.fixed)
    lines.push(`${paint.green("fixed")} ${shown(file)}:${line} ${id} ${printable(message)}`);
  for (const { file, line, message, blocking } of report.problems) {
    lines.push(
      `${blocking ? paint.red("error") : paint.yellow("warning")} ${shown(file)}:${line} ${printable(message)}`,
    );
  }
  lines.push(...gateOf(report, shown, paint), ...report.notes.map(printable));
  if (lines.at(-1)) lines.push("");
  const verdict = isWeakened(report)
    ? report.isOfGate
      ? paint.red(`✖ ${verdictOnGate(report)}`)
      : paint.yellow(`! ${verdictOnGate(report)}`)
    : undefined;
  if (report.isOfGate) return `${[...lines, verdict ?? paint.green(`✔ ${verdictOnGate(report)}`)].join("\n")}\n`;
  return `${[...lines, ...tableOf(report, paint), ...(verdict ? [verdict] : []), ...summaryOf(report, paint)].join("\n")}\n`;
}

function gateOf(
  { amendments = [], letThrough = [], isVerbose }: Report,
  shown: (file: string) => string,
  paint: Paint,
): string[] {
  const colours = { weaker: paint.red, stronger: paint.green, other: paint.yellow };
  const listed = Array.from(groupBy(letThrough, ({ id }) => id)).flatMap(([id, run]) => {
    const kept = isVerbose ? run : run.slice(0, LONG_RUN);
    return [
      ...kept.map(
        ({ file, line, message }) =>
          `${paint.red("let through")} ${shown(file)}:${line} ${printable(`${id} ${message}`)}`,
      ),
      ...(kept.length < run.length
        ? [paint.dim(`… and ${run.length - kept.length} more of ${printable(id)}. --format json has them all.`)]
        : []),
    ];
  });
  return [
    ...amendments.map(
      ({ id, change, file, line, message }) =>
        `${colours[change](CHANGES[change].toLowerCase())} ${shown(file)}:${line} ${printable(`${id} ${message}`)}`,
    ),
    ...listed,
  ];
}

function describe(finding: ReportedFinding, shown: (file: string) => string, paint: Paint): string[] {
  const { line, column, level, id, message, code, highlight, blocking, modelJudged } = finding;
  const colour = blocking ? paint.red : paint.yellow;
  const gutter = String(line).padStart(5);
  const heading = `${paint.bold(`${shown(finding.file)}:${line}:${column}`)} ${colour(`${level} ${id}`)} ${printable(message)}${modelJudged ? " (model-judged)" : ""}`;
  const carets = " ".repeat(highlight[0]) + colour("^".repeat(Math.max(highlight[1] - highlight[0], 1)));
  return code === ""
    ? [heading]
    : [
        heading,
        `${paint.dim(`${gutter} |`)} ${printable(code)}`,
        `${paint.dim(`${" ".repeat(gutter.length)} |`)} ${carets}`,
        ...(finding.steps ?? []).map((step) =>
          paint.dim(`${" ".repeat(gutter.length)} → ${shown(step.file)}:${step.line} ${printable(step.message)}`),
        ),
      ];
}

/** A row for each article that has findings, where there are too many to take in. */
function tableOf({ findings, articles }: Report, paint: Paint): string[] {
  if (findings.length <= SHOWN_OF_RUN) return [];
  const rows = Array.from(
    groupBy(findings, ({ id }) => id),
    ([id, group]) => ({
      id: printable(id),
      level: group[0]?.level ?? "",
      blocks: group.some(({ blocking }) => blocking),
      amount: group.length,
      files: count(new Set(group.map(({ file }) => file)).size, "file"),
      name: printable(articles.find((article) => article.id === id)?.name ?? ""),
    }),
  ).sort((a, b) => Number(a.blocks) - Number(b.blocks) || a.amount - b.amount);
  const widthOf = (key: "id" | "amount" | "files"): number => Math.max(...rows.map((row) => String(row[key]).length));
  const lines = rows.map(({ id, level, blocks, amount, files, name }) => {
    const article = (blocks ? paint.red : paint.yellow)(`${level} ${id.padEnd(widthOf("id"))}`);
    return `${article}  ${String(amount).padStart(widthOf("amount"))} in ${files.padEnd(widthOf("files"))}  ${name}`.trimEnd();
  });
  return [...lines, ""];
}

function summaryOf(report: Report, paint: Paint): string[] {
  const { blocking, advisory, fixable, inBaseline, passed, L1, L2, L3, baselined } = summarize(report);
  const isBroken = report.problems.some((problem) => problem.blocking);
  const verdict =
    blocking > 0
      ? paint.red(`✖ ${count(blocking, "finding")} block${blocking === 1 ? "s" : ""}`)
      : isBroken
        ? paint.red("✖ Not everything could be checked")
        : isAllManual(report.statements)
          ? paint.yellow("! Nothing blocks, and none of the prose is enforced")
          : paint.green("✔ Nothing blocks");
  const more = [
    advisory && `${advisory} advisory`,
    inBaseline && `${inBaseline} baselined`,
    report.fixed.length && `${report.fixed.length} fixed`,
    fixable && `${fixable} fixable with --fix`,
  ];
  const unchecked = Object.entries(UNCHECKED).flatMap(([status, label]) => {
    const ids = report.articles.filter((article) => article.status === status).map(({ id }) => id);
    return ids.length > 0 ? [`${ids.length} ${label} (${enumerate(ids, "and", 4)})`] : [];
  });
  const articles = [
    `${passed} passed${report.articles.some(({ status, unread }) => status === "passed" && unread) ? " on what could be read" : ""}`,
    L1 + L2 + L3 && `${L1 + L2 + L3} violated`,
    baselined && `${baselined} baselined`,
    ...unchecked,
  ];
  return [
    `${[verdict, ...more].filter(Boolean).join(", ")}.`,
    paint.dim(`${count(report.filesChecked, "file")} checked. Articles: ${articles.filter(Boolean).join(", ")}.`),
    ...tallyStatements(report).map((line) => paint.dim(line)),
  ];
}
