import type { KindSettings } from "../source/text/route-kinds.js";

export type Level = "L1" | "L2" | "L3";

export interface Place {
  /** An absolute path. */
  file: string;
  line: number;
}

/** A fault in the constitution itself. */
export interface Problem extends Place {
  message: string;
  blocking: boolean;
}

/** What is wrong with one article. Its level decides whether the problem blocks. */
export interface Fault extends Place {
  message: string;
  /** It blocks at any level. */
  blocking?: true;
}

/** A piece of code, or some files by their names. */
export type Example = string | Record<string, string>;

export interface Values {
  id: string;
  level: Level | "off";
  pattern: string;
  forbid: string;
  require: string;
  flags: string;
  in: "code" | "comments" | "strings";
  code: string | Record<string, unknown>;
  selector: string;
  use: string;
  options: unknown[];
  /** A policy's keys are read when it is compiled: beside another matcher, these words may be somebody's notes. */
  routes: unknown;
  through: unknown;
  never: unknown;
  queries: unknown;
  where: unknown;
  flow: unknown;
  /** These too are read only where they can apply: beside `code`, a `fix`, or no other matcher. */
  cases: unknown;
  imports: unknown;
  is: unknown;
  constraints: unknown;
  utils: unknown;
  check: string;
  scope: string[];
  exclude: string[];
  message: string;
  fix: string | boolean;
  examples: { bad: Example[]; good: Example[]; fixes: { from: string; to: string }[] };
  /** Quotes of the statements that it enforces. */
  enforces: string[];
  partly: boolean;
  manual: boolean;
}

export type Key = keyof Values;

export interface Field<T> extends Place {
  value: T;
}

export type Fields = { [K in Key]?: Field<Values[K]> };

/** The keys that say what an article looks for. An article has one at most. */
export const MATCHER_KEYS = ["pattern", "forbid", "code", "selector", "use"] as const;

export const POLICY_KEYS = ["routes", "through", "never", "queries", "where", "flow"] as const;

/** The keys that narrow a matcher, or stand for several. */
export const NARROWING_KEYS = ["cases", "is", "constraints", "utils"] as const;

/** Whether some keys make a policy by themselves. */
export function isPolicy({ routes, through, never, queries, flow }: Partial<Record<Key, unknown>>): boolean {
  return Boolean(flow ?? queries ?? (routes && (through ?? never)));
}

/** An article as one file states it, before it has an ID. Its place is its heading. */
export interface Draft extends Place {
  name: string;
  category: string;
  rationale: string;
  fields: Fields;
  faults: Fault[];
  /** What is wrong with it, and does not keep it from being enforced. */
  remarks?: Fault[];
  /** The line of the block's first key. An article that is only a heading has none. */
  firstKeyLine?: number;
}

export interface Article extends Draft {
  id: string;
  /** Missing when it could not be read, which counts as blocking. */
  level: Level | undefined;
}

export interface Settings {
  validators?: string[];
  /** Routes whose kind is given, not worked out. */
  routes?: KindSettings;
}

export interface Constitution {
  file: string;
  /** The text of every file that was read, `file` first. A missing one is there without text. */
  sources: Map<string, string | undefined>;
  /** For each inherited file, the `extends` that brought it in. */
  origins: Map<string, Place>;
  articles: Article[];
  /** The IDs of articles that are switched off. */
  dropped: string[];
  /** Problems that belong to no article. */
  problems: Problem[];
  settings: Settings;
  /** Globs that no article covers. */
  exclude: string[];
  /** What `sources` lists: files of prose, or sections of them. */
  proseSources: Field<string>[];
  /** The file itself holds no article. */
  isProse: boolean;
}

export function blocks(level: Level | undefined): boolean {
  return level !== "L3";
}
