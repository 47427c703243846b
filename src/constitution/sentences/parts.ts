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
import { maskCode, splitList } from "./vocabulary.js";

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
  /^(?:(?:always |instead,? )?(?:use|prefer|keep|store|load|read|define|enable|never)\b|(?:[\w`'.-]+ ){0,4}(?:must|should|shall)\b)/i;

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
    if (clauses && admits(bearing, clauses)) parts.push({ sentence, clauses });
    return clauses !== undefined;
  };
  const strangers = sentences.filter((sentence) => !understand(sentence));
  // An exception in one sentence may bear on the others.
  if (
    strangers.some(
      (sentence) => isExcepting(sentence) && (sentences.length > 1 || (label !== undefined && understand(label))),
    )
  )
    return [];

  let bearing = given;
  if (label !== undefined) {
    const [first = ""] = sentences;
    const isDemand = isHarmless(first, folders) && take(label, bearing);
    // A label may be a part of its sentence, as in "Framework: Next.js".
    if (
      !isDemand &&
      headsOf(`${label}: ${first}`, folders).some((head) => head.length > label.length && take(head, bearing))
    )
      sentences.shift();
    if (!isDemand) bearing = worstOf([bearing, bearingOfLabel(label)]);
  }
  for (const sentence of sentences) {
    if (headsOf(sentence, folders).some((head) => take(head, bearing))) continue;
    for (const item of setUpIn(sentence, folders)) take(item, bearing);
    const isTitle = sentence.split(" ").length <= 3;
    bearing = worstOf([bearing, isTitle ? bearingOfLabel(sentence) : bearingOfPrecedent(sentence, folders)]);
  }
  return parts;
}

/** In "Linting, TypeScript strict mode, reviews", a demand on the project's set-up stands by itself. */
function setUpIn(sentence: string, folders: ReadonlySet<string>): string[] {
  const items = splitList(sentence);
  const isPlainList =
    bearingOfHeading(sentence, folders) !== "closed" &&
    !/\b(?:no|or|for|in)\b/i.test(sentence) &&
    bearingOfNames(sentence, folders) !== "place";
  const isSetUp = ({ keys }: Clause): boolean =>
    "use" in keys && /^(?:strict-typescript|coverage-floor)$/.test(keys.use);
  return isPlainList && items.length > 1 ? items.filter((item) => understand(item)?.every(isSetUp)) : [];
}

/** A sentence, then each start of it whose tail limits nothing, longest first. */
function headsOf(sentence: string, folders: ReadonlySet<string>): string[] {
  const cuts = [...maskCode(sentence).matchAll(CUT)].slice(0, MAX_CUTS).reverse();
  const heads = cuts.flatMap(({ index, 0: mark }) => {
    const head = sentence.slice(0, index);
    const isInBrackets = /\([^)]*$/.test(maskCode(head));
    return !isInBrackets && isHarmless(sentence.slice(index + mark.length), folders) ? head : [];
  });
  return [sentence, ...heads];
}

const MAX_CUTS = 12;

function isHarmless(tail: string, folders: ReadonlySet<string>): boolean {
  if (isExcepting(tail)) return false;
  // A few words may be only a place, as in "(frontend)".
  const isPlace = tail.split(" ").length <= 4 && !/\bvia\b/.test(tail) && bearingOfNames(tail, folders) !== "free";
  return NEW_DEMAND.test(tail) || !(QUALIFYING.test(maskCode(tail)) || isPlace);
}
