import { type Accepted, acceptedIn, type Baseline, BASELINE_FILE, baselineIn, keyIn } from "../../engine/baseline.js";
import { isOurRule, NAMESPACE, PROBLEM_RULES } from "../../engine/comments/directives.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Filter } from "../../source/project/globs.js";
import { whileLocked } from "../../source/project/lock.js";
import { foldersAbove, joinName } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { writeWhole } from "../../source/project/write.js";
import { append } from "../../source/text/groups.js";
import { enumerate } from "../../source/text/phrases.js";
import { type Allowance, allowanceOf, blockingByRule } from "./baseline.js";
import type { FileResult } from "./check-file.js";
import { Doubts } from "./doubts.js";

/** By file and rule, how many violations there are today. */
type Counts = ReadonlyMap<string, ReadonlyMap<string, number>>;

/** The count to record in place of an old one. */
type Recount = (name: string, ruleId: string, recorded: number) => number;

/**
 * Records today's violations. An entry shrinks only if `includes` takes its file and this run could judge it, and `notes`
 * says which it could not. Every entry that is not an article's stays as it is.
 */
export function updateBaseline(
  rulebook: Rulebook,
  results: readonly FileResult[],
  includes: Filter,
  notes: string[] = [],
): Allowance {
  const { project, catalog } = rulebook;
  const counts: Counts = new Map(results.map(({ name, findings }) => [name, countsOf(findings)]));
  const [doubts, kept] = [new Doubts(rulebook, results), new Map<string, string[]>()];
  const recount: Recount = (name, ruleId, recorded) => {
    const [id, found] = [ruleId.slice(NAMESPACE.length + 1), counts.get(name)?.get(ruleId) ?? 0];
    if (found >= recorded) return found;
    if (!includes(name) || !isOurRule(ruleId) || catalog.has(id) || id in PROBLEM_RULES) return recorded;
    const doubt = doubts.about(name, id);
    if (doubt) append(kept, doubt, name);
    return doubt ? recorded : found;
  };

  for (const [folder, additions] of additionsByFolder(project, counts)) rewrite(project, folder, additions, recount);
  for (const [doubt, names] of kept)
    notes.push(`The baseline keeps entries of ${enumerate([...new Set(names)], "and", 3)}, as ${doubt}.`);
  return allowanceOf(Project.snapshot(project.root));
}

function countsOf(findings: FileResult["findings"]): Map<string, number> {
  const violations = blockingByRule(findings.filter(({ unchecked }) => !unchecked));
  return new Map(Array.from(violations, ([ruleId, { length }]) => [ruleId, length]));
}

/** Every baseline above a checked file, with the entries that none has yet. Those join their file's others, or the nearest. */
function additionsByFolder(project: Project, counts: Counts): Map<string, [name: string, ruleId: string][]> {
  const additions = new Map<string, [string, string][]>([["", []]]);
  for (const [name, byRule] of counts) {
    const folders = foldersAbove(name).filter((folder) => baselineIn(project, folder));
    for (const folder of folders) if (!additions.has(folder)) additions.set(folder, []);
    const home = folders.find((folder) => baselineIn(project, folder)?.has(keyIn(folder, name))) ?? folders[0] ?? "";
    const accepted = acceptedIn(project, name);
    for (const ruleId of byRule.keys()) if (!accepted?.[ruleId]) append(additions, home, [name, ruleId]);
  }
  return additions;
}

/** The file is read again under a lock, since another run may have written it during this one. */
function rewrite(project: Project, folder: string, additions: readonly [string, string][], recount: Recount): void {
  const file = project.pathOf(joinName(folder, BASELINE_FILE));
  whileLocked(file, () => {
    const old: Baseline = baselineIn(Project.snapshot(project.root), folder) ?? new Map();
    const baseline = new Map(old);
    for (const [name, ruleId] of additions)
      baseline.set(keyIn(folder, name), { [ruleId]: { count: 0 }, ...baseline.get(keyIn(folder, name)) });
    const files = sorted(baseline).flatMap(([key, accepted]) => {
      const entries = sorted(Object.entries(accepted)).flatMap(([ruleId, entry]) => {
        const count = recount(joinName(folder, key), ruleId, entry.count);
        return count > 0 ? [[ruleId, { ...entry, count }] as const] : [];
      });
      return entries.length > 0 ? [[key, Object.fromEntries(entries) satisfies Accepted] as const] : [];
    });
    if (files.length > 0 || old.size > 0) writeWhole(file, `${JSON.stringify(Object.fromEntries(files), null, 2)}\n`);
  });
}

function sorted<T>(entries: Iterable<[string, T]>): [string, T][] {
  return [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
}
