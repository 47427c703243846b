import type { Level } from "../../constitution/article.js";
import { folderOf } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import type { Range } from "../../source/text/lines.js";
import type { Area } from "./codebase.js";

export const CATEGORIES = ["Security", "Architecture", "API Design", "Code Quality", "Testing"] as const;

export interface Example {
  file: string;
  line: number;
}

/** What an article would say, before it is known how well the code keeps to it. */
export interface Proposal {
  category: (typeof CATEGORIES)[number];
  name: string;
  /** Its level once the code keeps to it. */
  level: Level;
  /** Its other keys, in the order to write them. */
  keys: Record<string, unknown>;
  scope?: string[];
  exclude?: string[];
  rationale: string;
  /** Sentences on what it leaves out, which its counts do not show. */
  notes?: string[];
  /** The routes that it is written to spare, for a person to read. */
  excepted?: string[];
  /** The linter rule that would state the same. */
  linterRule?: RegExp;
  /** A preset that turns that rule on. */
  linterPreset?: RegExp;
}

/** One way of doing a thing, and one place in each file that does it so. */
export interface Side {
  label: string;
  examples: Example[];
  /** The same, with the files that have it both ways. */
  anywhere?: Example[];
}

/** A choice that files make, most common first. `proposal` enforces the first side, if that is worth enforcing. */
export interface Habit {
  /** Such as "File names in src/". */
  topic: string;
  sides: Side[];
  proposal: Proposal | undefined;
  /** The package that has it, in a project of several. */
  folder?: string;
  /** The other side is a lack, or goes with another kind of file or fault, and so is no rival habit. */
  isOneSided?: boolean;
}

export function exampleAt(source: Source, at?: { range: Range }): Example {
  return { file: source.name, line: at ? source.lines.positionOf(at.range[0]).line : 1 };
}

export interface Vote extends Example {
  side: string;
}

export function vote(side: string, source: Source, at?: { range: Range }): Vote {
  return { side, ...exampleAt(source, at) };
}

/** Counts files, so that one long file is not a habit. A file that has it both ways is a dissenter. A tie goes to `preferred`. */
export function tally(votes: readonly Vote[], preferred?: string): Side[] {
  const support = groupBy(votes, ({ side }) => side);
  const popularity = ({ side }: Vote): number => (support.get(side)?.length ?? 0) + (side === preferred ? 0.5 : 0);
  const perFile = Array.from(groupBy(votes, ({ file }) => file).values(), (own) =>
    own.reduce((rarest, each) => (popularity(each) < popularity(rarest) ? each : rarest)),
  );
  const firstInEach = (own: readonly Vote[]): Vote[] =>
    Array.from(groupBy(own, ({ file }) => file).values()).flatMap((list) => list.slice(0, 1));
  const sides = Array.from(
    groupBy(perFile, ({ side }) => side),
    ([label, examples]) => ({ label, examples, anywhere: firstInEach(support.get(label) ?? []) }),
  );
  return sides.sort(
    (a, b) => b.examples.length - a.examples.length || Number(b.label === preferred) - Number(a.label === preferred),
  );
}

/** A habit of an area that is worth an article only when `wanted` is the common side. */
export function habitIn(area: Area, topic: string, votes: readonly Vote[], wanted: string, proposal: Proposal): Habit {
  const sides = tally(votes, wanted);
  const exclude = [...area.exclude, ...(proposal.exclude ?? [])];
  return {
    topic: topicIn(area, topic),
    sides,
    proposal: sides[0]?.label === wanted ? { scope: area.scope, ...proposal, exclude } : undefined,
  };
}

export function topicIn({ folder }: Pick<Area, "folder">, topic: string): string {
  return folder === "" ? topic : `${topic} in ${folder}/`;
}

/** A topic without its package. */
export function subjectOf({ topic, folder }: Habit): string {
  return folder ? topic.replace(topicIn({ folder }, ""), "") : topic;
}

/** Fewer files than this make no layer, and no side of a conflict. */
export const LEAST_FILES = 3;
/** Fewer than this may agree by chance. */
export const LEAST_FOR_HABIT = 6;
/** The share of all that must agree. */
export const HABIT_SHARE = 0.8;

export function isHabit(agreeing: number, all: number): boolean {
  return agreeing >= LEAST_FOR_HABIT && agreeing / all >= HABIT_SHARE;
}

/** A policy blocks what no other article sees, so it takes more. */
export const LEAST_FOR_POLICY = 8;
export const POLICY_SHARE = 0.85;

export function isPolicyHabit(agreeing: number, all: number): boolean {
  return all >= LEAST_FOR_POLICY && agreeing / all >= POLICY_SHARE;
}

/** Whether folders mix the two commonest sides. Where nearly every file does as its neighbours do, each folder has a custom of its own. */
export function shareFolder([first, second]: readonly Side[]): boolean {
  const [ours, theirs] = [first, second].map((side) => groupBy(side?.examples ?? [], ({ file }) => folderOf(file)));
  const strays = Array.from(ours ?? [], ([folder, own]) => Math.min(own.length, theirs?.get(folder)?.length ?? 0));
  return strays.reduce((sum, each) => sum + each, 0) * 2 > (second?.examples.length ?? 0);
}

export function shareOf(sides: readonly Side[]): number {
  return (sides[0]?.examples.length ?? 0) / sides.reduce((sum, { examples }) => sum + examples.length, 0);
}
