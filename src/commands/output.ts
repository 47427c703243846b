import { EXIT } from "./define-command.js";
import { type Format, FORMATS } from "./report/index.js";
import type { Report } from "./report/model.js";
import { NO_CONSTITUTION } from "./target.js";

export const FORMAT_FLAG = {
  format: { value: "NAME", short: "f", choices: Object.keys(FORMATS) as Format[], help: "The report's format" },
} as const;

/** Prints a report, and gives its exit code. */
export function deliver(report: Report, format: Format = "stylish"): number {
  process.stdout.write(FORMATS[format](report));
  if (report.problems.some(({ blocking }) => blocking)) return EXIT.failed;
  return report.findings.some(({ blocking }) => blocking) ? EXIT.violated : EXIT.clear;
}

export function isDocument(format: Format | undefined): format is "json" | "sarif" | "gitlab" {
  return format === "json" || format === "sarif" || format === "gitlab";
}

/** A program that reads the output still gets a document. */
export function deliverNothing(format: Format = "stylish"): number {
  (isDocument(format) ? process.stderr : process.stdout).write(`${NO_CONSTITUTION}\n`);
  const empty = { standard: "", target: "", time: new Date().toISOString(), root: process.cwd(), filesChecked: 0 };
  return isDocument(format)
    ? deliver({ ...empty, articles: [], findings: [], fixed: [], problems: [], notes: [NO_CONSTITUTION] }, format)
    : EXIT.clear;
}

const QUIET_MS = 1000;
const REDRAW_MS = 100;

/** A counter on standard error, once a run at a terminal has taken a while. Calling it with all done erases it. */
export function progressOf(total: number): (done: number) => void {
  let next = performance.now() + QUIET_MS;
  let isShown = false;
  return (done) => {
    if (!process.stderr.isTTY || (done < total ? performance.now() < next : !isShown)) return;
    process.stderr.write(`\r\x1b[K${done < total ? `Checking ${done} of ${total} files` : ""}`);
    [next, isShown] = [performance.now() + REDRAW_MS, true];
  };
}
