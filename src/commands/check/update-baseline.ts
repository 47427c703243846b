import {
  type Accepted,
  acceptedIn,
  type Baseline,
  BASELINE_FILE,
  baselineIn,
  keyIn,
  printBaseline,
} from "../../engine/baseline.js";
import { isOurRule, NAMESPACE, PROBLEM_RULES } from "../../engine/comments/directives.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import { GitStore } from "../../source/project/git-store.js";
import type { Filter } from "../../source/project/globs.js";
import { whileLocked } from "../../source/project/lock.js";
import { foldersAbove, joinName } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { statOf } from "../../source/project/watch.js";
import { writeWhole } from "../../source/project/write.js";
import { append } from "../../source/text/groups.js";
import { count, enumerate } from "../../source/text/phrases.js";
import { movedInBaseline } from "./baseline-history.js";
import { type Allowance, allowanceOf, blockingByRule } from "./baseline.js";
import type { FileResult } from "./check-file.js";
import { Doubts } from "./doubts.js";
import { isAboutSecrets } from "../../engine/masking.js";

/** By file and rule, how many violations there are today. */
type Counts = ReadonlyMap<string, ReadonlyMap<string, number>>;

/** The count to record in place of an old one. */
type Recount = (name: string, ruleId: string, recorded: number) => number;

/** An entry that a baseline does not have yet. */
type Addition = [name: string, ruleId: string, recorded: number];

const MOST_LISTED = 20;

/**
 * Records today's violations, and `notes` lists those that are new to the baseline. An entry shrinks only if `includes`
 * takes its file and this run could judge it. Every entry that is not an article's stays as it is.
 */
export function updateBaseline(
  rulebook: Rulebook,
  results: readonly FileResult[],
  includes: Filter,
  notes: string[] = [],
): Allowance {
  const { project } = rulebook;
  const counts = countsOf(results);
  const additions = [...counts].flatMap(([name, byRule]) =>
    [...byRule.keys()].flatMap((ruleId): Addition[] =>
      acceptedIn(project, name)?.[ruleId] ? [] : [[name, ruleId, 0]],
    ),
  );
  notes.push(...newlyAccepted(rulebook, results));
  const byFolder = additionsByFolder(project, [...counts.keys()], additions);
  return revise(rulebook, results, includes, notes, byFolder, (name, ruleId, recorded) =>
    Math.max(recorded, counts.get(name)?.get(ruleId) ?? 0),
  );
}

/** Drops what is mended and follows the files that have moved. No count grows. `names` were checked or changed, or deleted. */
export function pruneBaseline(
  rulebook: Rulebook,
  results: readonly FileResult[],
  includes: Filter,
  notes: string[],
  names: readonly string[],
): Allowance {
  const { project } = rulebook;
  const moves = movedInBaseline(project, includes);
  // A commit gains no file behind its author's back.
  const isHomeless = (name: string): boolean => !foldersAbove(name).some((folder) => baselineIn(project, folder));
  if (project.store instanceof GitStore && [...moves.values()].some(isHomeless)) {
    notes.push(
      "A file has moved away from its baseline. Run `constitution check --prune-baseline`, and add the new one.",
    );
    return allowanceOf(project);
  }
  const additions = [...moves].flatMap(([from, to]) =>
    Object.entries(acceptedIn(project, from) ?? {}).map(([ruleId, { count }]): Addition => [to, ruleId, count]),
  );
  notes.push(...Array.from(moves, ([from, to]) => `The baseline follows ${from} to ${to}.`));
  const byFolder = additionsByFolder(project, [...names, ...moves.keys()], additions);
  return revise(rulebook, results, includes, notes, byFolder, (name, _, recorded) => (moves.has(name) ? 0 : recorded));
}

/** `start` gives each entry its count, which is then lowered to what was found. */
function revise(
  rulebook: Rulebook,
  results: readonly FileResult[],
  includes: Filter,
  notes: string[],
  additions: ReadonlyMap<string, Addition[]>,
  start: Recount,
): Allowance {
  const { project, catalog } = rulebook;
  const [counts, doubts, kept] = [countsOf(results), new Doubts(rulebook, results), new Map<string, string[]>()];
  const recount: Recount = (name, ruleId, old) => {
    const [id, recorded] = [ruleId.slice(NAMESPACE.length + 1), start(name, ruleId, old)];
    const found = counts.get(name)?.get(ruleId) ?? 0;
    if (found >= recorded || !includes(name) || !isOurRule(ruleId) || catalog.has(id) || id in PROBLEM_RULES)
      return recorded;
    const doubt = doubts.about(name, id);
    if (doubt) append(kept, doubt, name);
    return doubt ? recorded : found;
  };
  for (const [folder, own] of additions) rewrite(project, folder, (old) => revised(old, folder, own, recount));
  for (const [doubt, names] of kept)
    notes.push(`The baseline keeps entries of ${enumerate([...new Set(names)], "and", 3)}, as ${doubt}.`);
  return allowanceOf(
    project.store instanceof GitStore ? new Project(project.root, project.store) : Project.snapshot(project.root),
  );
}

function countsOf(results: readonly FileResult[]): Counts {
  return new Map(
    results.map(({ name, findings }) => {
      const violations = blockingByRule(findings.filter(({ unchecked }) => !unchecked));
      return [name, new Map(Array.from(violations, ([ruleId, { length }]) => [ruleId, length]))];
    }),
  );
}

/** Every credential is named, since nobody will see it again. */
function newlyAccepted({ project, articles }: Rulebook, results: readonly FileResult[]): string[] {
  const onSecrets = new Set(articles.flatMap(({ article }) => (isAboutSecrets(article) ? article.id : [])));
  const entries = results.flatMap(({ name, findings }) =>
    Array.from(blockingByRule(findings.filter(({ unchecked }) => !unchecked))).flatMap(([ruleId, found]) => {
      const more = found.length - (acceptedIn(project, name)?.[ruleId]?.count ?? 0);
      const id = ruleId.slice(NAMESPACE.length + 1);
      const places = `${name}:${enumerate(
        found.map(({ line }) => String(line)),
        "and",
        5,
      )}`;
      return more > 0 ? { id, more, text: `${id} at ${more < found.length ? `${more} of ` : ""}${places}` } : [];
    }),
  );
  const others = entries.filter(({ id }) => !onSecrets.has(id));
  const unlisted = others.slice(MOST_LISTED).reduce((sum, { more }) => sum + more, 0);
  return [
    ...entries.flatMap(({ id, text }) =>
      onSecrets.has(id) ? `The baseline now accepts a credential, ${text}. Rotate it.` : [],
    ),
    ...others.slice(0, MOST_LISTED).map(({ text }) => `The baseline now accepts ${text}.`),
    ...(unlisted > 0 ? [`It now accepts ${count(unlisted, "more violation")}, which \`git diff\` shows.`] : []),
  ];
}

/** Every baseline above some files, with the entries that none has yet. Those join their file's others, or the nearest. */
function additionsByFolder(
  project: Project,
  names: readonly string[],
  additions: readonly Addition[],
): Map<string, Addition[]> {
  const above = (name: string): string[] => foldersAbove(name).filter((folder) => baselineIn(project, folder));
  const byFolder = new Map<string, Addition[]>(["", ...names.flatMap(above)].map((folder) => [folder, []]));
  for (const addition of additions) {
    const [name] = addition;
    const home = above(name).find((folder) => baselineIn(project, folder)?.has(keyIn(folder, name))) ?? above(name)[0];
    append(byFolder, home ?? "", addition);
  }
  return byFolder;
}

function revised(old: Baseline, folder: string, additions: readonly Addition[], recount: Recount): Baseline {
  const baseline = new Map(old);
  for (const [name, ruleId, count] of additions)
    baseline.set(keyIn(folder, name), { [ruleId]: { count }, ...baseline.get(keyIn(folder, name)) });
  return new Map(
    Array.from(baseline, ([key, accepted]) => [
      key,
      Object.fromEntries(
        Object.entries(accepted).map(([ruleId, entry]) => [
          ruleId,
          { ...entry, count: recount(joinName(folder, key), ruleId, entry.count) },
        ]),
      ),
    ]),
  );
}

/** The file is read again under a lock, since another run may have written it during this one. The index gets the same change. */
function rewrite(project: Project, folder: string, change: (old: Baseline) => Baseline): void {
  const name = joinName(folder, BASELINE_FILE);
  const changed = (state: Project): string | undefined => {
    const old = baselineIn(state, folder) ?? new Map<string, Accepted>();
    const text = printBaseline(change(old));
    return text === printBaseline(old) ? undefined : text;
  };
  if (project.store instanceof GitStore) {
    const isStaged = project.store.names().includes(name) && !project.store.isUnmerged(name);
    const staged = isStaged ? changed(project) : undefined;
    if (staged === undefined) return;
    project.store.stage(name, Buffer.from(staged));
    if (!statOf(project.pathOf(name))) return;
  }
  whileLocked(project.pathOf(name), () => {
    const text = changed(Project.snapshot(project.root));
    if (text !== undefined) writeWhole(project.pathOf(name), text);
  });
}
