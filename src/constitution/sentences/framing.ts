import { inline } from "../statements/saying.js";
import { isExcepting } from "./bearing.js";
import { maskCode } from "./vocabulary.js";

const CROSS = /^[❌🚫⛔✗✘]/u;

/** A sentence with no emphasis, marks or contractions. A cross before a bare thing bans it. */
export function normalize(text: string): string {
  const plain = inline(text)
    .replaceAll(" -- ", " — ")
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/\b(?:can't|cannot)\b/gi, "can not")
    .replace(/\b(do|does|must|should|is|are)n't\b/gi, "$1 not")
    .replace(/[.!;,]$/, "");
  const unmarked = plain.replace(/^(?:\[[ xX]\]|\uFE0F|[\p{Extended_Pictographic}✓✗✘\s])+/u, "");
  const isReversed =
    CROSS.test(plain) && !/^(?:no|never|do not|avoid)\b|\b(?:must|should) (?:not|never)\b/i.test(unmarked);
  return isReversed ? `No ${unmarked}` : unmarked.replace(/^(?:forbidden|prohibited|banned): /i, "No ");
}

/** Splits `Typing: no any` at its colon, or at a dash after a few words. */
export function splitLabel(text: string): { label: string; rest: string } | undefined {
  const [whole, label] = /^([^:.;]{1,60}?)(?:: |(?<=^\w+(?: \w+){0,2}) [—–-] )(?=\S)/.exec(maskCode(text)) ?? [];
  return whole && label ? { label: text.slice(0, label.length), rest: text.slice(whole.length) } : undefined;
}

export function splitSentences(text: string): string[] {
  const breaks = Array.from(
    maskCode(text).matchAll(/(?:;|(?<!\be\.g|\bi\.e|\betc|\bvs)[.!]) (?![^()]*\))/g),
    ({ index }) => index,
  );
  return [-2, ...breaks].map((at, index) => text.slice(at + 2, breaks[index]));
}

/** Advice on what to do instead demands nothing. */
const INSTEAD =
  /(?:[,;:.] | [—–-] | ?— ?| \()(?:use|prefer) (?:(?:the |an? |our |native )?[^\s,;]+(?: or [^\s,;]+)? instead|`?unknown`?|(?:an? |the )?(?:proper |structured )?logg(?:er|ing))\)?$/i;
const WHY = String.raw`(?:because|since|as (?:it|they)|so that|to (?:avoid|prevent|keep|ensure))`;
const REASON = new RegExp(
  String.raw`(?: \((?:${WHY}|they|it|these|this) ([^()]+)\)|(?: [—–-] |—|; )(?:${WHY}|they|it) ([^.;]+)|,? ${WHY} ([^.;]+)|[.;] (?:rationale|reason|why): (.+))$`,
  "i",
);
const EMPHASIS =
  /(?:,| [—–-])? \(?(?:non-negotiable|mandatory|(?:with )?no exceptions|without exception|ever|under any circumstances)\)?$/i;
const EXAMPLES = / \((?:e\.g\.|such as|for example|like),? ((?:[^()]|\(\))+)\)/gi;

/** A sentence without what is known to limit nothing: a closing reason, a remedy, emphasis, and examples in brackets. */
export function withoutAsides(text: string): string {
  const unlessExcepting = (whole: string, ...groups: unknown[]): string =>
    groups.some(
      (words) =>
        typeof words === "string" &&
        words !== text &&
        (isExcepting(words) || /\b(?:appl(?:y|ies)|must|should)\b|^(?:in|for) /i.test(words)),
    )
      ? whole
      : "";
  return text
    .replace(REASON, unlessExcepting)
    .replace(EMPHASIS, "")
    .replace(INSTEAD, "")
    .replace(EXAMPLES, unlessExcepting);
}
