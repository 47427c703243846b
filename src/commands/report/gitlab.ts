import { digestOf } from "../../source/project/cache-folder.js";
import { fingerprintsOf } from "./fingerprints.js";
import type { Report } from "./model.js";
import { repositoryPaths } from "./repository-paths.js";

const SEVERITIES = { L1: "critical", L2: "major", L3: "minor" };

/** GitLab's Code Quality report. Problems in the constitution are entries too, as it has no other place for them. */
export function gitlab({ root, findings, problems }: Report): string {
  const [pathOf, fingerprints] = [repositoryPaths(root), fingerprintsOf(findings)];
  const entries = [
    ...problems.map(({ file, line, message, blocking }) => ({
      check_name: "constitution",
      description: message,
      severity: blocking ? "blocker" : "info",
      fingerprint: digestOf(file, message),
      location: { path: pathOf(file), lines: { begin: line } },
    })),
    ...findings.map((finding) => ({
      check_name: finding.id,
      description: finding.message,
      severity: SEVERITIES[finding.blocking ? finding.level : "L3"],
      fingerprint: fingerprints.get(finding),
      location: { path: pathOf(finding.file), lines: { begin: finding.line } },
    })),
  ];
  return `${JSON.stringify(entries, null, 2)}\n`;
}
