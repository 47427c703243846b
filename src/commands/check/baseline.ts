import { type Accepted, acceptedIn, baselineIn } from "../../engine/baseline.js";
import { NAMESPACE } from "../../engine/comments/directives.js";
import type { Project } from "../../source/project/project.js";
import { Source } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { linesIn, unformatted } from "../../source/text/moves.js";
import type { ReportedFinding } from "../report/model.js";
import type { FileResult } from "./check-file.js";

/** Gives how many errors of a file are accepted, by rule. */
export type Allowance = (name: string) => Accepted | undefined;

/** What the project's baselines accept. One at the root that is damaged is refused before any work is done. */
export function allowanceOf(project: Project): Allowance {
  baselineIn(project, "");
  return (name) => acceptedIn(project, name);
}

export function blockingByRule(findings: readonly ReportedFinding[]): Map<string, ReportedFinding[]> {
  return groupBy(
    findings.filter(({ blocking }) => blocking),
    ({ id }) => `${NAMESPACE}/${id}`,
  );
}

/**
 * Splits findings as ESLint does: a file's errors under a rule are all accepted while there are no more than recorded,
 * and all shown once there are. `slack` is how many recorded ones no longer occur.
 */
export function applyBaseline(
  allowance: Allowance,
  results: readonly FileResult[],
): { shown: ReportedFinding[]; accepted: ReportedFinding[]; slack: number } {
  const accepted = new Set<ReportedFinding>();
  let slack = 0;
  for (const { name, findings, applied } of results) {
    const entries = allowance(name);
    const byRule = entries && blockingByRule(findings);
    for (const ruleId of byRule ? applied.map((id) => `${NAMESPACE}/${id}`) : []) {
      const [found = [], recorded = 0] = [byRule?.get(ruleId), entries?.[ruleId]?.count];
      if (found.length > recorded) continue;
      slack += recorded - found.length;
      for (const finding of found) if (!finding.unchecked) accepted.add(finding);
    }
  }
  return {
    shown: results.flatMap(({ findings }) => findings).filter((finding) => !accepted.has(finding)),
    accepted: [...accepted],
    slack,
  };
}

/**
 * A baseline only counts, so one violation more shows them all. This leaves out as many as it accepts, from among those
 * whose lines an earlier text of the file has.
 */
export function withoutAccepted(
  findings: readonly ReportedFinding[],
  accepted: Accepted | undefined,
  source: Source,
  earlier: string | undefined,
): ReportedFinding[] {
  const known = linesIn(earlier ?? "");
  const old = Array.from(blockingByRule(findings)).flatMap(([ruleId, all]) =>
    all.filter(({ line }) => known.has(codeOfLine(source, line))).slice(0, accepted?.[ruleId]?.count ?? 0),
  );
  return findings.filter((finding) => !old.includes(finding));
}

/** A line as `unformatted` gives it. */
export function codeOfLine(source: Source, line: number): string {
  return line > source.lines.count ? "" : unformatted(source.textOf({ range: source.lines.rangeOf(line) }));
}
