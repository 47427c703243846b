import { groupBy } from "../../source/text/groups.js";
import { count, enumerate } from "../../source/text/phrases.js";
import { fenceFor, markdownCode, markdownText, printable } from "./escaping.js";
import { section, table } from "./markdown-blocks.js";
import { allowanceSections, gateSections } from "./markdown-gate.js";
import { type ArticleResult, isWeakened, type Report, type ReportedFinding, summarize, weightiest } from "./model.js";
import { tallyStatements } from "./statements.js";

const LEVELS = { L1: "L1: must fix", L2: "L2: should fix", L3: "L3: advice" };
const REASONS: Partial<Record<ArticleResult["status"], string>> = {
  manual: "Manual",
  broken: "Broken",
  "no-files": "No files",
};

/** What GitHub takes for a step's summary. */
const MAX_BYTES = 1024 * 1024;

/** The compliance report. Where it would be too long, findings are left out, advice first. The counts are of all. */
export function markdown(report: Report): string {
  if (report.isOfGate) return `${[...gateSections(report), ...report.notes.map(markdownText)].join("\n\n")}\n`;
  for (let most = Math.max(report.findings.length, report.fixed.length); ; most = Math.floor(most * 0.7)) {
    const text = render(report, weightiest(report.findings, most), report.fixed.slice(0, most));
    if (most === 0 || Buffer.byteLength(text) <= MAX_BYTES) return text;
  }
}

function render(report: Report, shown: readonly ReportedFinding[], fixed: readonly ReportedFinding[]): string {
  const left = report.findings.length - shown.length + report.fixed.length - fixed.length;
  const summary = summarize(report);
  const isBlocked = summary.blocking > 0 || report.problems.some(({ blocking }) => blocking);
  const unchecked = report.articles.filter(({ status, note }) => REASONS[status] ?? note);
  const sections = [
    "# Compliance report",
    ...(gateSections(report).length > 0 ? [...gateSections(report), "## Summary"] : []),
    [
      `- **Checked against:** ${markdownCode(report.standard)}`,
      `- **Target:** ${markdownText(report.target)} (${count(report.filesChecked, "file")})`,
      `- **Time:** ${report.time}`,
      `- **Result:** ${isBlocked ? "blocked" : "nothing blocks"}`,
      ...(left > 0
        ? [`- **Left out for length:** ${count(left, "finding")}, advice first. \`--format json\` has them all.`]
        : []),
      ...[...tallyStatements(report), ...report.notes].map((note) => `- ${markdownText(note)}`),
    ].join("\n"),
    table(
      ["Articles", "Count", "Findings"],
      [
        ["Passed", summary.passed, ""],
        ...(["L1", "L2", "L3"] as const).map((level) => [
          `${level} violated`,
          summary[level],
          report.findings.filter((each) => each.level === level).length,
        ]),
        ...(summary.inBaseline > 0 ? [["Baselined", summary.baselined, summary.inBaseline]] : []),
        ["Unchecked", summary.unchecked, ""],
      ],
    ),
    ...Object.entries(LEVELS).flatMap(([level, title]) => {
      const findings = shown.filter((finding) => finding.level === level);
      return findings.length > 0
        ? [
            `## ${title}`,
            ...Array.from(
              groupBy(findings, ({ id }) => id),
              ([id, group]) => articleSection(id, group, report),
            ),
          ]
        : [];
    }),
    ...section(
      "Fixed",
      fixed.map(
        ({ file, line, id, message }) => `- ${markdownCode(`${file}:${line}`)} ${markdownText(`${id} ${message}`)}`,
      ),
    ),
    ...section(
      "Problems in the constitution",
      report.problems.map(({ file, line, message }) => `- ${markdownCode(`${file}:${line}`)} ${markdownText(message)}`),
    ),
    ...(unchecked.length > 0
      ? ["## Unchecked articles", table(["Article", "Level", "Why"], unchecked.map(uncheckedRow))]
      : []),
    ...allowanceSections(report),
    ...section(
      "What to do first",
      stepsFor(report).map((step, index) => `${index + 1}. ${step}`),
    ),
  ];
  return `${sections.join("\n\n")}\n`;
}

function uncheckedRow({ id, name, level, status, note }: ArticleResult): string[] {
  return [
    markdownText(`${id} ${name}`),
    level ?? "",
    markdownText(`${REASONS[status] ?? "In part"}${note ? `: ${note}` : ""}`),
  ];
}

function articleSection(id: string, findings: readonly ReportedFinding[], { articles }: Report): string {
  const items = findings.map(({ file, line, message, code, fix, suggestion, modelJudged }) => {
    const fence = fenceFor(code);
    const action = fix
      ? `**Fix:** ${markdownText(fix)} \`--fix\` does this.`
      : `**Action:** ${markdownText(suggestion ?? "Change it by hand.")}`;
    const frame = code === "" ? [] : [`  ${fence}\n  ${printable(code)}\n  ${fence}`];
    return [
      `- ${markdownCode(`${file}:${line}`)} ${markdownText(message)}${modelJudged ? " (model-judged)" : ""}`,
      ...frame,
      `  ${action}`,
    ].join("\n\n");
  });
  return [`### ${markdownText(`${id} ${articles.find((article) => article.id === id)?.name ?? ""}`)}`, ...items].join(
    "\n\n",
  );
}

function stepsFor(report: Report): string[] {
  const { fixable, advisory } = summarize(report);
  const withStatus = (status: ArticleResult["status"]): string =>
    markdownText(
      enumerate(
        report.articles.filter((each) => each.status === status).map(({ id }) => id),
        "and",
        6,
      ),
    );
  const byHand = (level: string): string => {
    const groups = groupBy(
      report.findings.filter((each) => each.level === level && each.blocking && !each.fix),
      ({ id }) => id,
    );
    const list = [...groups].sort((a, b) => b[1].length - a[1].length).map(([id, group]) => `${id} (${group.length})`);
    return list.length > 0 ? `Resolve the ${level} findings of ${markdownText(enumerate(list, "and", 6))}.` : "";
  };
  const steps = [
    isWeakened(report) && "Restore the gate, or have a person approve the changes to it.",
    report.problems.some(({ blocking }) => blocking) &&
      "Mend the constitution, as a broken article enforces nothing. `constitution doctor` says how.",
    fixable > 0 && `Run \`constitution check --fix\`, which mends ${count(fixable, "finding")}.`,
    byHand("L1"),
    byHand("L2"),
    withStatus("manual") && `Review ${withStatus("manual")} by hand, or with \`constitution review\`.`,
    withStatus("no-files") &&
      report.target === "all files" &&
      `Correct the scope of ${withStatus("no-files")}. \`constitution doctor\` proposes one.`,
    advisory > 0 && `Consider the ${count(advisory, "advisory finding")}.`,
  ].filter((step) => typeof step === "string" && step !== "") as string[];
  return steps.length > 0 ? steps : ["Nothing."];
}
