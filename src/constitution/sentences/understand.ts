import { expandsTooFar } from "../../source/project/globs.js";
import { BANS } from "./bans.js";
import { type Clause, every, type Wording } from "./clause.js";
import { JSX } from "./jsx.js";
import { NAMING } from "./naming.js";
import { inPlace, outsidePlace } from "./places.js";
import { SIZES } from "./sizes.js";
import { TESTING } from "./testing.js";
import { IN } from "./vocabulary.js";

/** No wording is this long, and the limit keeps their regexes quick. */
const MAX_LENGTH = 300;

/** Demands that carry their own subject, so that two can be joined by "and" with nothing lost. */
const SELF_CONTAINED = [...SIZES, ...NAMING];
const WORDINGS = [...SELF_CONTAINED, ...TESTING, ...JSX, ...BANS];

/** Advice on what to do instead demands nothing. */
const INSTEAD =
  /(?:[,;:.] | [—–-] | \()(?:use|prefer) (?:(?:the |an? |our |native )?[^\s,;]+(?: or [^\s,;]+)? instead|`?unknown`?)\)?$/i;

/** What a `check` demands, if every word of it is understood. The same text always gives the same clauses. */
export function understand(text: string): Clause[] | undefined {
  const sentences = normalize(text)
    .replace(INSTEAD, "")
    .split(/; |(?<!\be\.g|\betc)\. /);
  return every(sentences, (sentence) =>
    sentence.length > MAX_LENGTH || expandsTooFar(sentence) ? undefined : readSentence(sentence),
  )?.flat();
}

function normalize(text: string): string {
  return text
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/\s+/g, " ")
    .replace(/\*\*(\w[\w ]*\w)\*\*/g, "$1")
    .replace(/\b(?:can't|cannot)\b/gi, "can not")
    .replace(/\b(do|does|must|should|is|are)n't\b/gi, "$1 not")
    .trim()
    .replace(/[.!]$/, "");
}

function readSentence(sentence: string): Clause[] | undefined {
  const text = sentence.replace(/ (?:anywhere|everywhere|at all)(?= in |$)/i, "");
  const opening = new RegExp(`^${IN} (\\S+), (.+)$`, "i").exec(text);
  if (opening) return inPlace(opening[1], readWith(WORDINGS, opening[2] ?? ""));
  return (
    readWith(WORDINGS, text) ??
    firstSplit(text, / outside (?:of )?/gi, (demand, place) => outsidePlace(place, readWith(WORDINGS, demand))) ??
    firstSplit(text, new RegExp(` ${IN} `, "gi"), (demand, place) => inPlace(place, readWith(WORDINGS, demand))) ??
    readJoined(text)
  );
}

function readJoined(text: string): Clause[] | undefined {
  return firstSplit(text, /,? and |, /gi, (first, rest) => {
    const head = readWith(SELF_CONTAINED, first);
    const tail =
      head && !head.some(({ scope }) => scope) ? (readWith(SELF_CONTAINED, rest) ?? readJoined(rest)) : undefined;
    return head && tail && [...head, ...tail];
  });
}

function readWith(candidates: readonly Wording[], text: string): Clause[] | undefined {
  for (const { pattern, read } of candidates) {
    const match = pattern.exec(text);
    const clauses = match && read(match.groups ?? {});
    if (clauses) return clauses;
  }
  return undefined;
}

function firstSplit(
  text: string,
  separator: RegExp,
  read: (before: string, after: string) => Clause[] | undefined,
): Clause[] | undefined {
  for (const { index, 0: matched } of text.matchAll(separator)) {
    const clauses = read(text.slice(0, index), text.slice(index + matched.length));
    if (clauses) return clauses;
  }
  return undefined;
}
