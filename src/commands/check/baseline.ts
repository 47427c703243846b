import { isRecord } from "../../constitution/fields.js";
import { isOurRule, NAMESPACE } from "../../engine/comments/directives.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Filter } from "../../source/project/globs.js";
import type { Project } from "../../source/project/project.js";
import { writeWhole } from "../../source/project/write.js";
import { decode } from "../../source/text/encoding.js";
import { groupBy } from "../../source/text/groups.js";
import { reasonOf } from "../../source/text/phrases.js";
import { Refusal } from "../../source/text/refusal.js";
import type { ReportedFinding } from "../report/model.js";
import type { FileResult } from "./check-file.js";

export const BASELINE_FILE = "eslint-suppressions.json";

/** ESLint's own format: by file and rule, how many errors are accepted. */
type Entries = Record<string, { count: number }>;
export type Baseline = Map<string, Entries>;

export function readBaseline({ files }: Project): Baseline {
  if (!files.has(BASELINE_FILE)) return new Map();
  const { text } = decode(files.read(BASELINE_FILE));
  const remedy = "Correct it, or restore it from git.";
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(reasonOf(error))?.[1] ?? Math.max(text.search(/^[<=>]{7}/m), 0));
    throw new Refusal(`${BASELINE_FILE}:${text.slice(0, offset).split("\n").length} is not valid JSON. ${remedy}`);
  }
  const isEntries = (value: unknown): boolean =>
    isRecord(value) && Object.values(value).every((entry) => isRecord(entry) && typeof entry.count === "number");
  if (!isRecord(parsed) || !Object.values(parsed).every(isEntries))
    throw new Refusal(`${BASELINE_FILE}:1 does not hold counts by file and rule. ${remedy}`);
  return new Map(Object.entries(parsed as Record<string, Entries>));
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
  baseline: Baseline,
  results: readonly FileResult[],
): { shown: ReportedFinding[]; accepted: ReportedFinding[]; slack: number } {
  const accepted = new Set<ReportedFinding>();
  let slack = 0;
  for (const { name, findings, applied } of results) {
    const entries = baseline.get(name);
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

/** Records today's violations in the files that `includes` takes. Every entry that is not an article's stays as it is. */
export function updateBaseline(
  rulebook: Rulebook,
  old: Baseline,
  results: readonly FileResult[],
  includes: Filter,
): Baseline {
  const broken = new Set(rulebook.articles.filter(({ state }) => state === "broken").map(({ article }) => article.id));
  const isKept = (ruleId: string): boolean => {
    const id = ruleId.slice(NAMESPACE.length + 1);
    return !isOurRule(ruleId) || broken.has(id) || rulebook.catalog.has(id) || id === "valid-constitution";
  };
  const baseline: Baseline = new Map(
    Array.from(old, ([name, entries]) => [
      name,
      includes(name) ? Object.fromEntries(Object.entries(entries).filter(([ruleId]) => isKept(ruleId))) : entries,
    ]),
  );
  for (const { name, findings } of results) {
    const counts = Array.from(
      blockingByRule(findings.filter((finding) => !finding.unchecked)),
      ([ruleId, { length }]) => [ruleId, { count: length }] as const,
    );
    baseline.set(name, { ...baseline.get(name), ...Object.fromEntries(counts) });
  }
  const sorted = <T>(entries: Iterable<[string, T]>): [string, T][] =>
    [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  const files = sorted(baseline).filter(([, entries]) => Object.keys(entries).length > 0);
  const document = Object.fromEntries(
    files.map(([name, entries]) => [name, Object.fromEntries(sorted(Object.entries(entries)))]),
  );
  if (files.length > 0 || old.size > 0)
    writeWhole(rulebook.project.pathOf(BASELINE_FILE), `${JSON.stringify(document, null, 2)}\n`);
  return baseline;
}
