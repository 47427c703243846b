import {
  admits,
  type Bearing,
  bearingOfHeading,
  bearingOfLabel,
  bearingOfNames,
  bearingOfPrecedent,
  isExcepting,
  worstOf,
} from "./bearing.js";
import type { Clause } from "./clause.js";
import { normalize, splitLabel, splitSentences } from "./framing.js";
import { understand } from "./understand.js";
import { isInOtherScript, maskCode, splitList } from "./vocabulary.js";

/** A piece of a statement that the grammar understands, as a sentence of its own. */
export interface Part {
  sentence: string;
  clauses: Clause[];
}

/** Where a sentence may be cut, with what is before the cut still saying the same. */
const CUT = / [—–-] |—|: | \(|,? and |, | with (?=(?:no|zero) )/g;
/** After a list, these may speak for all of its items: "no enums or classes in public APIs". */
const QUALIFYING =
  /\b(?:in|inside|within|outside|under|for|on|at|as|to|from|by|with|during|before|after|until|while|that|which|together|mix\w*|both|same|directly)\b/i;
const NEW_DEMAND =
  /^(?:(?:always |instead,? )?(?:use|prefer|keep|store|load|read|define|enable|never|split|extract|refactor|break)\b|(?:[\w`'.-]+ ){0,4}(?:must|should|shall)\b)/i;

/**
 * The pieces of some text that can be enforced though the rest is not understood. Nothing is taken where the rest could
 * limit it. `folders` are the names of the project's own parts.
 */
export function partsOf(text: string, given: Bearing, folders: ReadonlySet<string>): Part[] {
  const plain = normalize(text);
  const { label, rest = plain } = splitLabel(plain) ?? {};
  const sentences = splitSentences(rest);
  const parts: Part[] = [];
  const take = (sentence: string, bearing: Bearing): boolean => {
    const clauses = understand(sentence);
    if (!clauses || !admits(bearing, clauses)) return false;
    parts.push({ sentence, clauses });
    return true;
  };
  const strangers = sentences.filter((sentence) => !understand(sentence));
  // An exception in one sentence may bear on the others, unless it closes a demand of its own.
  const isAlone = sentences.length === 1 && !(label !== undefined && understand(label));
  const isItsOwn = (sentence: string): boolean =>
    sentences.length > 1 && understand(sentence.replace(/,? (?:except|unless|without)\b.*/i, "")) !== undefined;
  if (!isAlone && strangers.some((sentence) => isExcepting(sentence) && !isItsOwn(sentence))) return [];

  let bearing = worstOf([given, strangers.some(isInOtherScript) ? "vague" : "free"]);
  if (label !== undefined) {
    const [first = ""] = sentences;
    const isDemand = bearingOfTail(first, folders) === "free" && take(label, bearing);
    // A label may be a part of its sentence, as in "Framework: Next.js".
    if (
      !isDemand &&
      headsOf(`${label}: ${first}`, folders).some(
        ([head, tail]) => head.length > label.length && take(head, worstOf([bearing, tail])),
      )
    )
      sentences.shift();
    if (!isDemand) bearing = worstOf([bearing, bearingOfLabel(label), bearingOfNames(label, folders)]);
  }
  for (const sentence of sentences) {
    const isRead = headsOf(sentence, folders).some(([head, tail]) => take(head, worstOf([bearing, tail])));
    if (strangers.includes(sentence)) for (const item of setUpIn(sentence, folders)) take(item, bearing);
    if (isRead) continue;
    const isTitle = sentence.split(" ").length <= 3;
    bearing = worstOf([bearing, isTitle ? bearingOfLabel(sentence) : bearingOfPrecedent(sentence, folders)]);
  }
  return parts;
}

/** In "Linting, TypeScript strict mode, reviews", a demand on the project's set-up stands by itself. */
function setUpIn(sentence: string, folders: ReadonlySet<string>): string[] {
  const items = splitList(sentence);
  const isLimited =
    ["views", "place"].includes(bearingOfNames(sentence, folders)) || isExcepting(sentence) || / or /i.test(sentence);
  const standsAlone = (item: string, index: number): boolean => {
    const [before, last] = [items.slice(0, index).join(), index < items.length - 1 ? (items.at(-1) ?? "") : ""];
    const isNegated = !NEGATED.test(item) && (NEGATED.test(before) || bearingOfHeading(sentence, folders) === "closed");
    return !isNegated && !/\b(?:for|in)\b/i.test(last) && (understand(item)?.every(isSetUp) ?? false);
  };
  return isLimited || items.length < 2 ? [] : items.filter(standsAlone);
}

const NEGATED = /\b(?:no|not|never)\b/i;

function isSetUp({ keys, survives }: Clause): boolean {
  return survives === "labels" || ("use" in keys && keys.use === "coverage-floor");
}

/** A sentence, then each start of it, longest first, with the bearing of what is cut off. */
function headsOf(sentence: string, folders: ReadonlySet<string>): [head: string, tail: Bearing][] {
  const cuts = [...maskCode(sentence).matchAll(CUT)].slice(0, MAX_CUTS).reverse();
  const heads = cuts.flatMap(({ index, 0: mark }): [string, Bearing][] => {
    const [head, tail] = [sentence.slice(0, index), bearingOfTail(sentence.slice(index + mark.length), folders)];
    return /\([^)]*$/.test(maskCode(head)) || tail === "closed" ? [] : [[head, tail]];
  });
  return [[sentence, "free"], ...heads];
}

const MAX_CUTS = 12;

/** "pnpm (recommended) or npm", "Expo (future)". */
const RETRACTING =
  /^[^()]*\),? or |^(?:recommended|preferred|optional|default|future|planned|tbd|deprecated|legacy)\b/i;

function bearingOfTail(tail: string, folders: ReadonlySet<string>): Bearing {
  if (isExcepting(tail) || RETRACTING.test(tail) || isInOtherScript(tail)) return "closed";
  if (NEW_DEMAND.test(tail) || (NEGATED.test(tail) && understand(tail.replace(/\)$/, "")))) return "free";
  const namesPlace = !/\bvia\b/.test(tail) && bearingOfNames(tail, folders) !== "free";
  if (QUALIFYING.test(maskCode(tail))) return namesPlace ? "closed" : "vague";
  // A few words may be only a place, as in "(frontend)".
  return namesPlace && tail.split(" ").length <= 4 ? "closed" : "free";
}
