import type { Project } from "../../source/project/project.js";
import { groupBy } from "../../source/text/groups.js";
import { enumerate } from "../../source/text/phrases.js";
import { isSetInLinter } from "./linters.js";
import {
  type Example,
  type Habit,
  HABIT_SHARE,
  LEAST_FILES,
  type Proposal,
  shareOf,
  type Side,
  subjectOf,
} from "./measure-habit.js";
import { isSameSubject, type Stated } from "./stated.js";

/** A proposal with the evidence for it. */
export interface Candidate extends Proposal {
  /** One place in each file that keeps to it, and in each that does otherwise. With none, it need not prove a habit. */
  examples: Example[];
  dissenters: Example[];
  statedAt?: Example[];
}

interface Measured extends Candidate {
  /** The packages that have the habit. */
  folders: string[];
  /** The packages that make the choice, in whichever way. */
  choosers: string[];
}

export interface Conflict {
  topic: string;
  sides: [Side, Side];
  /** Clients depend on both. */
  isPublic: boolean;
}

export function judge(
  habits: readonly Habit[],
  stated: readonly Stated[],
  project: Project,
): { candidates: Candidate[]; conflicts: Conflict[] } {
  const found: Measured[] = [];
  const conflicts: Conflict[] = [];
  const bySubject = groupBy(
    habits.filter(({ sides }) => sides.length > 0),
    subjectOf,
  );
  for (const habit of habits) {
    const { topic, sides, proposal, isOneSided, folder } = habit;
    const [first, second] = sides;
    if (!first || first.examples.length < LEAST_FILES) continue;
    const share = shareOf(sides);

    // What most files do may be nothing to hold the others to.
    if (!proposal || stated.some((each) => isSameSubject(each.proposal, proposal))) continue;
    // The linter enforces it already, with exceptions of its own, or the team has turned it off.
    if (proposal.linterRule && isSetInLinter(project, folder ?? "", proposal.linterRule, proposal.linterPreset))
      continue;
    const isSplit = second !== undefined && second.examples.length >= LEAST_FILES && share < HABIT_SHARE && !isOneSided;
    if (isSplit)
      conflicts.push({ topic, sides: rivalsOf(first, second), isPublic: proposal.category === "API Design" });
    if (share < HABIT_SHARE) continue;
    const dissenters = sides.slice(1).flatMap(({ examples }) => examples);
    const choosers = bySubject.get(subjectOf(habit))?.flatMap((each) => each.folder ?? []) ?? [];
    found.push({
      ...proposal,
      examples: first.examples,
      dissenters,
      folders: folder === undefined ? [] : [folder],
      choosers,
    });
  }
  const fromGuides = stated.map(({ proposal, sources }): Candidate => ({
    ...proposal,
    examples: [],
    dissenters: [],
    statedAt: sources,
  }));
  return { candidates: [...fromGuides, ...merged(found)], conflicts };
}

/** A file that has it both ways counts for both, since settling on either would change it. */
function rivalsOf(...sides: [Side, Side]): [Side, Side] {
  const [a, b] = sides.map(({ label, examples, anywhere = examples }) => ({ label, examples: anywhere })) as [
    Side,
    Side,
  ];
  return b.examples.length > a.examples.length ? [b, a] : [a, b];
}

/** A habit that several packages share is one article. */
function merged(candidates: readonly Measured[]): Measured[] {
  // A package that breaks it must not cost the others their level.
  const groups = groupBy(candidates, ({ name, keys, dissenters }) =>
    JSON.stringify([name, keys, dissenters.length > 0]),
  );
  const union = (lists: (string[] | undefined)[]): string[] => [...new Set(lists.flatMap((list) => list ?? []))];
  const all = Array.from(groups.values(), (group) =>
    group.reduce((one, next) => ({
      ...one,
      scope: union([one.scope, next.scope]),
      exclude: union([one.exclude, next.exclude]),
      notes: union([one.notes, next.notes]),
      folders: union([one.folders, next.folders]),
      examples: [...one.examples, ...next.examples],
      dissenters: [...one.dissenters, ...next.dissenters],
    })),
  );
  // One that holds in a package or two says so, as does one that other packages do not keep to.
  return all.map((each) => {
    const { name, folders, choosers } = each;
    // The root's article leaves out the packages, until they join it.
    const exclude = each.exclude?.filter((glob) => !folders.some((folder) => glob === `${folder}/`));
    const hasRival = choosers.some((folder) => !folders.includes(folder));
    const isLocal =
      folders.length > 0 &&
      (folders.length <= 2 || hasRival) &&
      !folders.some((folder) => folder !== "" && name.includes(folder));
    const shown = folders.map((folder) => folder || "the root");
    const places = shown.length <= 2 ? shown.join(", ") : enumerate(shown, "and", 2);
    return { ...each, exclude, name: isLocal ? `${name} (${places})` : name };
  });
}
