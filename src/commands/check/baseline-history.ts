import fs from "node:fs";
import path from "node:path";
import {
  type Accepted,
  acceptedIn,
  type Baseline,
  baselineIn,
  isBaselineFile,
  parseBaseline,
  printBaseline,
} from "../../engine/baseline.js";
import { isOurRule, NAMESPACE } from "../../engine/comments/directives.js";
import { GitStore } from "../../source/project/git-store.js";
import { git, repositoryOf, textAt, unlessGitFails, unmergedFilesOf } from "../../source/project/git.js";
import type { Filter } from "../../source/project/globs.js";
import { folderOf, joinName } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { writeWhole } from "../../source/project/write.js";
import { decode } from "../../source/text/encoding.js";
import { groupBy } from "../../source/text/groups.js";
import { movesBetween } from "../../source/text/moves.js";
import { Refusal } from "../../source/text/refusal.js";
import type { Report } from "../report/model.js";
import type { Target } from "../target.js";
import type { Allowance } from "./baseline.js";

/** The files with entries that are gone, each with the one that it has become. */
export function movedInBaseline(project: Project, includes: Filter): Map<string, string> {
  const { root, files } = project;
  const baselines = textsOf(project, files.names().filter(isBaselineFile));
  const listed = [...baselines].flatMap(([name, text]) =>
    Array.from(baselineOf(name, text).keys(), (key) => joinName(folderOf(name), key)),
  );
  const gone = (repositoryOf(root) ? listed : []).filter((name) => includes(name) && !files.has(name));
  const lastSeen = groupBy(gone, (name) => lastCommitWith(root, name) ?? "");
  const moves = Array.from(lastSeen).flatMap(([commit, lost]) => {
    if (commit === "") return [];
    // What stood beside a file is not what that file has become.
    const past = new Project(root, new GitStore(root, commit));
    const added = files.names().filter((name) => includes(name) && !past.files.has(name) && !acceptedIn(project, name));
    return [...movesBetween(textsOf(past, lost), textsOf(project, added))];
  });
  return new Map(moves);
}

export function textsOf(project: Project, names: readonly string[]): Map<string, string> {
  return new Map(names.map((name) => [name, readSource(project, name)?.text ?? ""]));
}

function lastCommitWith(root: string, name: string): string | undefined {
  if (textAt(root, "HEAD", name) !== undefined) return "HEAD";
  const last = unlessGitFails(() =>
    git(root, ["--literal-pathspecs", "rev-list", "-1", "HEAD", "--", name]).toString().trim(),
  );
  return last && textAt(root, `${last}^`, name) !== undefined ? `${last}^` : undefined;
}

/** Gives each baseline that is in conflict all that either side accepts. Pruning then drops what either has mended. */
export function settleConflicts(root: string, notes: string[]): void {
  for (const name of [...unmergedFilesOf(root)].filter(isBaselineFile)) {
    const file = path.join(root, name);
    // Somebody has settled it already.
    if (fs.existsSync(file) && !(parseBaseline(name, decode(fs.readFileSync(file)).text) instanceof Refusal)) continue;
    const merged = new Map<string, Accepted>();
    for (const side of [":2", ":3"].map((stage) => parseBaseline(name, textAt(root, stage, name) ?? "{}"))) {
      if (side instanceof Refusal) throw side;
      for (const [key, accepted] of side) {
        const larger = Object.entries(accepted).filter(
          ([ruleId, { count }]) => count > (merged.get(key)?.[ruleId]?.count ?? 0),
        );
        merged.set(key, { ...merged.get(key), ...Object.fromEntries(larger) });
      }
    }
    writeWhole(file, printBaseline(merged));
    notes.push(`The conflict in ${name} is settled. Stage it with \`git add\`.`);
  }
}

/** One that is damaged, or missing, accepts nothing. */
function baselineOf(name: string, text = "{}"): Baseline {
  const baseline = parseBaseline(name, text);
  return baseline instanceof Refusal ? new Map() : baseline;
}

function baselineAt(root: string, commit: string, name: string): Baseline {
  return baselineOf(name, textAt(root, commit, name));
}

/** The files whose entries differ between a commit's baseline and today's. */
export function filesRebased(project: Project, commit: string, name: string): string[] {
  const folder = folderOf(name);
  const [before, after] = [baselineAt(project.root, commit, name), baselineIn(project, folder)];
  return [...new Set([...before.keys(), ...(after?.keys() ?? [])])]
    .filter((key) => JSON.stringify(before.get(key)) !== JSON.stringify(after?.get(key)))
    .map((key) => joinName(folder, key));
}

/** By article, how many violations the baselines hold, and how many they held at a commit. */
export function debtIn(
  project: Project,
  since?: { base: () => string | undefined; names: readonly string[] },
): NonNullable<Report["debt"]> {
  const names = [...new Set([...project.files.names(), ...(since?.names ?? [])])].filter(isBaselineFile);
  const entriesOf = (baseline: Baseline): [string, number][] =>
    [...baseline.values()]
      .flatMap(Object.entries<{ count: number }>)
      .flatMap(([ruleId, { count }]) => (isOurRule(ruleId) ? [[ruleId, count]] : []));
  const now = names.flatMap((name) => entriesOf(baselineOf(name, textsOf(project, [name]).get(name))));
  const base = since?.base();
  const earlier =
    base === undefined ? undefined : names.flatMap((name) => entriesOf(baselineAt(project.root, base, name)));
  const totalIn = (entries: [string, number][], ruleId: string): number =>
    entries.reduce((sum, [each, count]) => sum + (each === ruleId ? count : 0), 0);
  return [...new Set([...now, ...(earlier ?? [])].map(([ruleId]) => ruleId))].sort().map((ruleId) => ({
    id: ruleId.slice(NAMESPACE.length + 1),
    count: totalIn(now, ruleId),
    before: earlier && totalIn(earlier, ruleId),
  }));
}

/** Within a change, a file that has moved keeps what was accepted of it. */
export function followingMoves(
  recorded: Allowance,
  { rulebook: { project }, difference }: Target,
  notes: string[],
): Allowance {
  const changed = new Set(difference?.names);
  const mayHaveMoved = [...changed].some((name) => !project.files.has(name) && recorded(name));
  const moves = mayHaveMoved ? [...movedInBaseline(project, (name) => changed.has(name))] : [];
  for (const [from, to] of moves)
    notes.push(`${to} was ${from}. Run \`constitution check --prune-baseline\`, so that ESLint follows it too.`);
  return (name) => recorded(moves.find(([, to]) => to === name)?.[0] ?? name);
}
