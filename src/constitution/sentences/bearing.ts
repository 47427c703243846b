import { words } from "../../source/text/phrases.js";
import type { Clause } from "./clause.js";

/** What a heading, a label or a tail does to a demand: nothing, confine it to tests, perhaps to something unknown, to the user interface or to some other place, or undo it. */
const BEARINGS = ["free", "tests", "vague", "views", "place", "closed"] as const;
export type Bearing = (typeof BEARINGS)[number];

/** Words that name a topic or lead to a list, and so limit nothing. */
const NEUTRAL = words(`
  a additional agent agents all also always and any apply architecture are as at barrel barrels be below best bounds
  build by checklist checks ci circular classes clean code codebase coding commands commit compiler complexity compliance
  config configuration consistency constitution constraints contributing convention conventions core credential credentials critical authentication
  data debugging dependencies dependency design development discipline do documentation docs ensure enforcement
  environment error errors every everywhere expectations export exports file files first follow following for format formatting
  function functions gate gates general global governance guide guidelines handling hard hygiene implementation import
  important imports in instructions is javascript jsdoc key language length limits linting logging maintainability management manager
  mandatory mode module modules must naming negotiable non note notes observability of on organization organisation our package particular
  patterns performance policy practices principle principles privacy process project protection quality readability repo repository required
  requirement requirements rule rules safe safety secret secrets secure security setup shall should simplicity size specifically stack standard standards start
  strict strictness structure style syntax system tech technical technologies technology the these this to tooling tools type types typescript typing
  us use variables we workflow writing you here api apis rest endpoints routes versioning validation input accessibility
  adhere adherence acceptance before behavioral behaviour behavior check cleanliness clear consistent constraint correctness criteria decisions definition done
  efficiency engineering enforced excellence explicit foundation fundamentals good guardrails idioms integrity lint maintainable meet merge merged merging
  minimum modern pass passing pr pre preferences readable review rigor small static analysis strong strongly typed version versions`);

const TESTS = /^(?:tests?|testing|tdd|coverage|unit|test-first|test-driven|specs?)$/;

/** What reverses a list, or makes it a choice, a sample, the past or the future. */
const UNDOING =
  /\b(?:anti-?patterns?|don'?ts?|do not|never|avoid\w*|forbid\w*|prohibit\w*|banned|disallow\w*|mistakes?|pitfalls?|wrong|bad|incorrect|violations?|reject\w*|deprecated|legacy|old|former\w*|previous\w*|removed|dropped|obsolete|superseded|history|changelog|recent changes|completed|achievements|learnings|future|planned|roadmap|later|propos\w+|draft|optional|recommended|suggest\w*|tips?|deferred|swap\w*|nice to have|examples?|e\.g|such as|alternatives?|options|candidates?|considered|supported|allowed|permitted|approved|acceptable|except\w*|exempt\w*|unless|non-goals?|out of scope|not|no longer|may|can|if|phase \w+)\b|[❌🚫⛔✗✘]/iu;

/** Parts of a system, and other languages, whose rules are not the whole project's. */
const PART = words(`
  adapter adapters android app apps backend back-end browser cli client component components controller controllers css dart desktop domain e2e edge engine
  extension frontend front-end functions go golang handlers hooks html infrastructure ios java kotlin layer library libraries migration migrations mobile native
  packages php plugin plugins production python react ruby rust script scripts sdk server service services shell sql styling swift ui vue web worker workers c# c++`);

/** The parts that a rule about JSX is confined to anyway. */
const VIEWS = words("app component components css frontend html hooks react styling ui");

function bearingOfParts(parts: readonly string[]): Bearing {
  return parts.every((part) => VIEWS.has(part)) ? "views" : "place";
}

const OPENS_WITH_PLACE = /^\W*(?:in|inside|within|under|for|when|while|only)\b|\b(?:only|specific)\b/i;

function tokensOf(text: string): string[] {
  return (
    text
      .toLowerCase()
      .replace(/^\W*(?:[ivx]+|[\d.]+)[.):]\s/, "")
      .match(/\p{L}[\p{L}\d#+]*/gu) ?? []
  );
}

/** For a label or a lead-in, which is passed over only if each of its words is known to limit nothing. */
export function bearingOfLabel(text: string): Bearing {
  // "All code must be strictly typed:" leads to the details of a demand on everything.
  const [, subject, demand = ""] =
    /^(.+?) (?:must|shall) ((?!not|never|have|include|contain)(?:\S+ ){2,}\S+)$/i.exec(text) ?? [];
  if (subject !== undefined && /\b(?:code|codebase|project|typescript)$/i.test(subject))
    return worstOf([bearingOfLabel(subject), bearingOfHeading(demand, new Set())]);
  if (UNDOING.test(text.replace(/non-negotiable/gi, ""))) return "closed";
  const unknown = tokensOf(text).filter((token) => !NEUTRAL.has(token));
  // "Functions must:" is the subject of what follows.
  if (
    /`[^`]*[/*]/.test(text) ||
    /^(?:(?:all|every|each|for|in) )?(?:functions?|classes|modules?|apis?|endpoints|routes|types)(?: must| shall| should)/i.test(
      text,
    )
  )
    return "place";
  if (unknown.length === 0) return "free";
  if (unknown.every((token) => TESTS.test(token))) return "tests";
  const parts = unknown.filter((token) => PART.has(token));
  return OPENS_WITH_PLACE.test(text) ? "place" : parts.length > 0 ? bearingOfParts(parts) : "vague";
}

/** For a heading, which may be any motto. It limits when it names a part, or one of the project's own `folders`. */
export function bearingOfHeading(text: string, folders: ReadonlySet<string>): Bearing {
  if (UNDOING.test(text.replace(/non-negotiable/gi, ""))) return "closed";
  if (OPENS_WITH_PLACE.test(text) && bearingOfLabel(text) !== "free") return "place";
  return bearingOfNames(text, folders);
}

/** For a sentence before the demand, which may say what both are about. A command has no subject to pass on. */
export function bearingOfPrecedent(text: string, folders: ReadonlySet<string>): Bearing {
  if (/^(?:use|prefer|always|never|do not|avoid)\b/i.test(text) && !/ (?:in|inside|under|for) \S*\//.test(text))
    return "free";
  const bearing = bearingOfNames(text, folders);
  const opensWithIt = OPENS_WITH_PLACE.test(text) || /^(?:the )?\S*\//i.test(text);
  return (bearing === "place" || bearing === "views") && !opensWithIt ? "vague" : bearing;
}

/** By the parts and paths that some text names. */
export function bearingOfNames(text: string, folders: ReadonlySet<string>): Bearing {
  const tokens = tokensOf(text.replace(/\b(front|back)-end/gi, "$1end")).filter((token) => !NEUTRAL.has(token));
  const hasPath = /(?:^|[\s`(])(?:[.@~*]*[\w*-]*\/[\w*./-]*`|[\w.-]+\/(?:[\s*)]|$)|src\/)/.test(text);
  const parts = tokens.filter((token) => !TESTS.test(token) && (PART.has(token) || folders.has(token)));
  if (hasPath || parts.length > 0) return hasPath ? "place" : bearingOfParts(parts);
  return tokens.some((token) => TESTS.test(token)) ? "tests" : "free";
}

const EXCEPTING =
  /\b(?:except\w*|exempt\w*|exclud\w+|unless|however|but|otherwise|apart from|other than|allowed|permitted|acceptable|tolerated|fine|ok|okay|may|if|when(?:ever)?|where(?:ver)?|without|only|as needed|last resort|justif\w+)\b/i;

/** Whether some words make an exception, or set a condition, for what was said before them. */
export function isExcepting(text: string): boolean {
  // "Use `unknown` when the type is not known" says when the remedy serves, and excuses nothing.
  const isRemedy = /^(?:(?:use|prefer) (?!it\b|them\b|`?any\b)|(?:split|extract|refactor|break|decompose)\b)/i.test(
    text,
  );
  const plain = text.replace(
    /\b(?:no|without) exceptions?\b|\b(?:not|never) (?:allowed|permitted|acceptable)|\bno\b[^.;]{1,40}\b(?:allowed|permitted)/gi,
    "",
  );
  return EXCEPTING.test(isRemedy ? plain.replace(/\b(?:when|where|if)\b/gi, "") : plain);
}

/** Whether the next item or paragraph takes something back. */
export function opensWithException(text: string): boolean {
  return /^\W*(?:(?:the )?(?:only|one|sole) )?(?:but|except|exceptions?|exempt\w*|unless|however|(?:this|these|the above|it|they)\b.{0,40}\b(?:appl(?:y|ies)|allowed|permitted|fine|acceptable))\b/i.test(
    text,
  );
}

export function worstOf(bearings: readonly Bearing[]): Bearing {
  return BEARINGS[Math.max(0, ...bearings.map((bearing) => BEARINGS.indexOf(bearing)))] ?? "closed";
}

const SURVIVED: Record<NonNullable<Clause["survives"]>, readonly Bearing[]> = {
  tests: ["tests"],
  labels: ["vague"],
  views: ["vague", "views"],
  places: ["tests", "vague", "views", "place"],
};

/** Whether clauses still say what their sentence means, with such a bearing on it. */
export function admits(bearing: Bearing, clauses: readonly Clause[]): boolean {
  return bearing === "free" || clauses.every(({ survives }) => survives && SURVIVED[survives].includes(bearing));
}
