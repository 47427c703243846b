import { expandsTooFar } from "../../source/project/globs.js";
import { API } from "./api.js";
import { BANS } from "./bans.js";
import { admits, bearingOfLabel } from "./bearing.js";
import { type Clause, every, type Wording } from "./clause.js";
import { normalize, splitLabel, splitSentences, withoutAsides } from "./framing.js";
import { JSX } from "./jsx.js";
import { LANGUAGE } from "./language.js";
import { MODULES } from "./modules.js";
import { NAMING, withOneNaming } from "./naming.js";
import { fromOutside, inPlace, outsidePlace } from "./places.js";
import { PROJECT } from "./project.js";
import { SECRETS } from "./secrets.js";
import { SIZES } from "./sizes.js";
import { STACK } from "./stack.js";
import { TESTING } from "./testing.js";
import { IN } from "./vocabulary.js";

/** No wording is this long, and the limit keeps their regexes quick. */
const MAX_LENGTH = 300;

/** Demands that carry their own subject, so that two can be joined by "and" with nothing lost. */
const SELF_CONTAINED = [...SIZES, ...NAMING];
const WORDINGS = [
  ...SELF_CONTAINED,
  ...TESTING,
  ...JSX,
  ...PROJECT,
  ...SECRETS,
  ...API,
  ...MODULES,
  ...LANGUAGE,
  ...BANS,
  ...STACK,
];

/** What a `check` demands, if every word of it is understood. The same text always gives the same clauses. */
export function understand(text: string): Clause[] | undefined {
  const plain = normalize(text);
  const clauses = readSentences(plain) ?? readSentences(withoutAsides(plain));
  return clauses && withOneNaming([...new Set(clauses)].map(fromOutside));
}

function readSentences(text: string): Clause[] | undefined {
  const sentences = splitSentences(text);
  if (sentences.some((sentence) => sentence.length > MAX_LENGTH || expandsTooFar(sentence))) return undefined;
  const { label = "", rest } = splitLabel(text) ?? {};
  const bearing = bearingOfLabel(label);
  // A label speaks for every sentence after it.
  const whole = sentences.length === 1 || bearing === "free" ? every(sentences, readSentence)?.flat() : undefined;
  const labelled = whole ?? (rest === undefined ? undefined : every(splitSentences(rest), readSentence)?.flat());
  return whole ?? (labelled && admits(bearing, labelled) ? labelled : undefined);
}

function readSentence(sentence: string): Clause[] | undefined {
  const text = sentence.replace(/ (?:anywhere|everywhere|at all|left)(?= in |$)/i, "");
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
  for (const read of candidates) {
    const clauses = read(text);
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
