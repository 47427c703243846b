import { enumerate, quote } from "../../source/text/phrases.js";

/** A place that a sentence names by a word, such as "controllers". It counts only if the project has such a place. */
export interface Guess {
  name: string;
  globs: string[];
}

/** One demand of a sentence, as the keys of an article that would make it. */
export interface Clause {
  keys: { use: string; options?: unknown } | { selector: string; message: string };
  /** Completes "It reports …". */
  reports: string;
  scope?: string[];
  exclude?: string[];
  guesses?: Guess[];
}

type Groups = Record<string, string | undefined>;

/** One way to word a demand. `read` gives nothing when a part of the sentence means nothing to it. */
export interface Wording {
  pattern: RegExp;
  read: (groups: Groups) => Clause[] | undefined;
}

/** The patterns must match a whole sentence, in any letter case. */
export function wordings(patterns: string[], read: Wording["read"]): Wording[] {
  return patterns.map((pattern) => ({ pattern: new RegExp(`^(?:${pattern})$`, "i"), read }));
}

export function describeClause({ reports, scope, exclude }: Clause): string {
  const list = (globs: string[]): string => enumerate(globs.map(quote), "or", 3);
  return reports + (scope ? ` in ${list(scope)}` : "") + (exclude ? ` outside ${list(exclude)}` : "");
}

/** Reads every item, or gives nothing. */
export function every<T, U>(items: readonly T[], read: (item: T) => U | undefined): U[] | undefined {
  const results = items.map(read);
  return results.length > 0 && results.every((result) => result !== undefined) ? results : undefined;
}
