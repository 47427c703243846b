import { printable } from "./escaping.js";
import { type Report, summarize } from "./model.js";
import { repositoryPaths } from "./repository-paths.js";

/** Workflow commands, which GitHub Actions shows as annotations. */
export function github(report: Report): string {
  const pathOf = repositoryPaths(report.root);
  const { blocking, advisory, inBaseline, unchecked } = summarize(report);
  const lines = [
    ...report.problems.map(({ file, line, message, blocking: isError }) =>
      command(isError, { file: pathOf(file), line, title: "Constitution" }, message),
    ),
    ...report.findings.map(
      ({ file, line, column, endLine, endColumn, id, level, message, modelJudged, blocking: isError }) => {
        const columns = line === endLine && { col: column, endColumn };
        return command(
          isError,
          {
            file: pathOf(file),
            line,
            endLine,
            ...columns,
            title: `${id} (${level}${modelJudged ? ", model-judged" : ""})`,
          },
          message,
        );
      },
    ),
    ...report.notes.map((note) => `::notice::${escapeData(note)}`),
    `Findings: ${blocking} blocking, ${advisory} advisory, ${inBaseline} baselined. Unchecked articles: ${unchecked}.`,
  ];
  return `${lines.join("\n")}\n`;
}

function command(isError: boolean, properties: Record<string, string | number>, message: string): string {
  const escape = (value: string | number): string =>
    escapeData(String(value)).replaceAll(":", "%3A").replaceAll(",", "%2C");
  const list = Object.entries(properties).map(([name, value]) => `${name}=${escape(value)}`);
  return `::${isError ? "error" : "warning"} ${list.join(",")}::${escapeData(message)}`;
}

function escapeData(text: string): string {
  return printable(text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A"));
}
