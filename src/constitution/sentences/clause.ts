import { lazy } from "../../package.js";
import { enumerate, quote, words } from "../../source/text/phrases.js";

/** A name in a sentence, which counts only if the project has such a thing. */
export type Ground = {
  name: string;
  /** An article may name it before it exists. */
  mayBeNew?: boolean;
} & (
  | { globs: string[] }
  /** Any one of them is a dependency. */
  | { packages: string[] }
  /** Some script imports or declares it. */
  | { identifier: string }
);

/** One demand of a sentence, as the keys of an article that would make it. */
export interface Clause {
  keys: { use: string; options?: unknown } | { selector: string; message: string };
  /** Completes "It reports …". */
  reports: string;
  scope?: string[];
  exclude?: string[];
  grounds?: Ground[];
  /** The sentence demands more than this can see. */
  isPartial?: boolean;
  /** What, in the words around a statement, shows that it means something else. */
  unlessAbout?: RegExp;
  /** Where it is still demanded under words that may limit it: about tests, of no known meaning, about the user interface, or any at all. */
  survives?: "tests" | "labels" | "views" | "places";
}

type Groups = Record<string, string | undefined>;

/** One way to word a demand. It gives nothing when a part of the sentence means nothing to it. */
export type Wording = (sentence: string) => Clause[] | undefined;

/** The patterns must match a whole sentence, in any letter case. */
export function wordings(patterns: string[], read: (groups: Groups) => Clause[] | undefined): Wording[] {
  return patterns.map((source) => {
    const pattern = lazy(() => new RegExp(`^(?:${source})$`, "i"));
    return (sentence) => {
      const match = pattern().exec(sentence);
      return match ? read(match.groups ?? {}) : undefined;
    };
  });
}

interface Subject {
  /** Each must be found in the sentence. */
  needs: RegExp[];
  /** The words that it may hold, beside those that any demand has. */
  words: string;
  /** Words that demand more than the clauses can see. */
  more?: string;
}

/** Words that neither limit nor reverse a demand, since whatever they lead to must be known too. */
const FILLER = words(`
  a all always an and any are at be code codebase each enforced entire every files for has have in is it mandatory must
  needs non-negotiable of our project projects repo repository require required requires shall should the this throughout
  times to use used uses using we with across`);

/**
 * A wording for a subject that people put in every order. Each word of the sentence must be one of the subject's, so
 * nothing that would limit or reverse it can pass.
 */
export function inWords(
  { needs, words: own, more = "" }: Subject,
  read: (sentence: string) => Clause[] | undefined,
): Wording {
  const [known, further] = [words(own), words(more)];
  return (sentence) => {
    if (!needs.every((need) => need.test(sentence))) return undefined;
    const tokens = sentence
      .toLowerCase()
      .replace(/\bv?\d[\d.x]*\+?/g, " 0 ")
      .split(/[\s`"(),:;/&+—–]+/)
      .filter((token) => /[^-]/.test(token));
    if (!tokens.every((token) => FILLER.has(token) || known.has(token) || further.has(token))) return undefined;
    return read(sentence)?.map((clause) =>
      tokens.some((token) => further.has(token)) ? { ...clause, isPartial: true } : clause,
    );
  };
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

/** A demand for a library holds under any heading. That a project depends on it does not show that it does the job with it. */
export function namesLibrary({ survives }: Clause): boolean {
  return survives === "places";
}
