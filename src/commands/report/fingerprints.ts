import { digestOf } from "../../source/project/cache-folder.js";
import type { ReportedFinding } from "./model.js";

/** A key for each finding that stays the same when lines are added above it, so that a code host can follow it. */
export function fingerprintsOf(findings: readonly ReportedFinding[]): Map<ReportedFinding, string> {
  const seen = new Map<string, number>();
  return new Map(
    findings.map((finding) => {
      const key = digestOf(finding.id, finding.file, finding.code.trim());
      seen.set(key, (seen.get(key) ?? 0) + 1);
      return [finding, `${key}:${seen.get(key) ?? 1}`];
    }),
  );
}
