import { count } from "../../source/text/phrases.js";
import type { GateChange, Report, ReportedFinding } from "./model.js";

/** For the formats that know only findings. A weakening is an error where the report is of the gate, and else a warning. */
export function withGateAsFindings(report: Report): Report {
  const { amendments = [], letThrough = [], isOfGate = false } = report;
  const ofAmendments = amendments.map(({ id, change, file, line, message }): ReportedFinding => ({
    id,
    level: "L2",
    blocking: isOfGate && change === "weaker",
    ...{ file, line, column: 1, endLine: line, endColumn: 1 },
    message: `${CHANGES[change]}: ${message}`,
    code: message,
    highlight: [0, 0],
  }));
  const open = letThrough.map((each) => ({
    ...each,
    blocking: isOfGate,
    message: `Let through by this change: ${each.message}`,
  }));
  return { ...report, findings: [...ofAmendments, ...open, ...report.findings] };
}

export const CHANGES = { weaker: "Weaker", stronger: "Stronger", other: "Changed" } as const;

export function verdictOnGate({ amendments = [], letThrough = [] }: Partial<GateChange>): string {
  const weaker = amendments.filter(({ change }) => change === "weaker").length;
  const parts = [
    weaker > 0 && count(weaker, "weaker amendment"),
    letThrough.length > 0 && `${count(letThrough.length, "finding")} let through`,
  ];
  const told = parts.filter((part) => part !== false);
  if (told.length > 0) return `This change weakens the gate: ${told.join(", and ")}. A person should approve it.`;
  return amendments.length > 0
    ? `The gate is no weaker, after ${count(amendments.length, "amendment")}.`
    : "The gate is unchanged.";
}
