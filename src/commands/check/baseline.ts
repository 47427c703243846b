import { type Accepted, acceptedIn, type Baseline, BASELINE_FILE, baselineIn, keyIn } from "../../engine/baseline.js";
import { isOurRule, NAMESPACE } from "../../engine/comments/directives.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Filter } from "../../source/project/globs.js";
import { foldersAbove, joinName } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { writeWhole } from "../../source/project/write.js";
import { groupBy } from "../../source/text/groups.js";
import type { ReportedFinding } from "../report/model.js";
import type { FileResult } from "./check-file.js";

/** Gives how many errors of a file are accepted, by rule. */
export type Allowance = (name: string) => Accepted | undefined;

/** What the project's baselines accept. One at the root that is damaged is refused before any work is done. */
export function allowanceOf(project: Project): Allowance {
  baselineIn(project, "");
  return (name) => acceptedIn(project, name)?.accepted;
}

function blockingByRule(findings: readonly ReportedFinding[]): Map<string, ReportedFinding[]> {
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

/** Records today's violations, in place of the entries of the files that `includes` takes. Every entry that is not an article's stays as it is. */
export function updateBaseline(rulebook: Rulebook, results: readonly FileResult[], includes: Filter): Allowance {
  const { project } = rulebook;
  const homeOf = (name: string): string =>
    acceptedIn(project, name)?.folder ?? foldersAbove(name).find((folder) => baselineIn(project, folder)) ?? "";
  const byFolder = groupBy(results, ({ name }) => homeOf(name));
  const updated = [...new Set(["", ...byFolder.keys()])].flatMap((folder) =>
    Array.from(
      rewrite(rulebook, folder, byFolder.get(folder) ?? [], (name) => includes(name) && homeOf(name) === folder),
      ([key, accepted]) => [joinName(folder, key), accepted] as const,
    ),
  );
  const byName = new Map(updated);
  return (name) => byName.get(name);
}

function rewrite(rulebook: Rulebook, folder: string, results: readonly FileResult[], includes: Filter): Baseline {
  const old: Baseline = baselineIn(rulebook.project, folder) ?? new Map();
  const broken = new Set(rulebook.articles.filter(({ state }) => state === "broken").map(({ article }) => article.id));
  const isKept = (ruleId: string): boolean => {
    const id = ruleId.slice(NAMESPACE.length + 1);
    return !isOurRule(ruleId) || broken.has(id) || rulebook.catalog.has(id) || id === "valid-constitution";
  };
  const baseline = new Map<string, Accepted>(
    Array.from(old, ([name, entries]) => [
      name,
      includes(joinName(folder, name))
        ? Object.fromEntries(Object.entries(entries).filter(([ruleId]) => isKept(ruleId)))
        : entries,
    ]),
  );
  for (const { name, findings } of results) {
    const counts = Array.from(
      blockingByRule(findings.filter((finding) => !finding.unchecked)),
      ([ruleId, { length }]) => [ruleId, { count: length }] as const,
    );
    const key = keyIn(folder, name);
    baseline.set(key, { ...baseline.get(key), ...Object.fromEntries(counts) });
  }
  const sorted = <T>(entries: Iterable<[string, T]>): [string, T][] =>
    [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  const files = sorted(baseline).filter(([, entries]) => Object.keys(entries).length > 0);
  const document = Object.fromEntries(
    files.map(([name, entries]) => [name, Object.fromEntries(sorted(Object.entries(entries)))]),
  );
  if (files.length > 0 || old.size > 0)
    writeWhole(rulebook.project.pathOf(joinName(folder, BASELINE_FILE)), `${JSON.stringify(document, null, 2)}\n`);
  return baseline;
}
