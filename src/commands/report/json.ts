import { type Report, summarize } from "./model.js";

export function json(report: Report): string {
  const { standard, target, time, filesChecked, articles, findings, fixed, problems, notes, statements = [] } = report;
  const body = {
    version: 1,
    standard,
    target,
    time,
    filesChecked,
    summary: summarize(report),
    articles,
    findings,
    fixed,
    problems,
    notes,
    unread: report.unread ?? [],
    statements,
    exceptions: report.exceptions ?? [],
    amendments: report.amendments,
    letThrough: report.letThrough,
  };
  return `${JSON.stringify(body, null, 2)}\n`;
}
