import { withinTime } from "../../../source/text/time-limit.js";
import { Datum } from "../../../source/syntax/datum.js";
import { count, quote, words } from "../../../source/text/phrases.js";
import { type Alternative, jsonOf, type Kind, kindOf } from "./alternative.js";
import { type Flow, type Gap, lost, undecided } from "./gap.js";

/** Formats that validators and generated clients hold a value to. Any other is a label whose meaning is not known here. */
const FORMATS =
  words(`date date-time time duration email idn-email hostname idn-hostname ipv4 ipv6 uri uri-reference iri
  iri-reference url uuid regex json-pointer byte int8 int16 int32 int64 uint8 uint16 uint32 uint64 float double`);
/** Each holds all the values of those before it. */
const WIDENINGS = [
  "int8 int16 int32 int64 double",
  "uint8 uint16 uint32 uint64",
  "uint8 int16",
  "uint16 int32",
  "uint32 int64",
  "int32 float double",
  "url uri uri-reference iri-reference",
  "uri iri",
  "email idn-email",
  "hostname idn-hostname",
].map((list) => list.split(" "));
/** What a value is taken to be where no format is given, and a hint for forms. */
const PLAIN_FORMATS = words("int64 double password");
const ANY_TEXT = /^\^?(?:\(?(?:\.|\[\\s\\S\])\*\)?\$?)?$/;
const PATTERN_MS = 100;
/** An integer between bounds this close is compared value by value. */
const FEW = 32;

interface Bound {
  /** The limit times the bound's sign, so that greater is looser at both ends. */
  reach: number;
  isOpen: boolean;
  at?: Datum;
}

/** The tightest bound at one end. OpenAPI 3.0 marks a bound as exclusive, and later versions give the number. */
function boundOf({ parts }: Alternative, sign: 1 | -1, kind: Kind): Bound {
  const [closed, open] = sign > 0 ? ["maximum", "exclusiveMaximum"] : ["minimum", "exclusiveMinimum"];
  const bounds = parts.flatMap((part) =>
    [part.get(closed), part.get(open)].flatMap((at): Bound[] => {
      if (typeof at?.content !== "number") return [];
      const [reach, isOpen] = [at.content * sign, at.key === open || part.get(open)?.content === true];
      if (kind !== "integer") return [{ reach, isOpen: isOpen || Number.isInteger(reach), at }];
      return [{ reach: isOpen ? Math.ceil(reach) - 1 : Math.floor(reach), isOpen: false, at }];
    }),
  );
  return bounds.reduce((one, other) => (passes(one, other) ? other : one), { reach: Infinity, isOpen: false });
}

function passes(one: Bound, other: Bound): boolean {
  return one.reach > other.reach || (one.reach === other.reach && other.isOpen && !one.isOpen);
}

export function numberGaps(narrow: Alternative, wide: Alternative, kind: Kind, flow: Flow): Gap[] {
  const bounds = ([1, -1] as const).flatMap((sign) => {
    const limit = boundOf(wide, sign, kind);
    if (!limit.at || !passes(boundOf(narrow, sign, kind), limit)) return [];
    const { key, text = "" } = limit.at;
    const isOpen =
      key.startsWith("exclusive") ||
      wide.all(sign > 0 ? "exclusiveMaximum" : "exclusiveMinimum").some(({ content }) => content === true);
    const beyond = isOpen ? `of ${text} or ${sign > 0 ? "more" : "less"}` : `${sign > 0 ? "above" : "below"} ${text}`;
    return lost(flow, `a number ${beyond}`, limit.at);
  });
  const steps = [...narrow.numbers("multipleOf"), ...(kind === "integer" ? [1] : [])];
  const multiples = wide
    .all("multipleOf")
    .filter(({ content }) => !steps.some((step) => isMultiple(step, Number(content))))
    .map((at) => lost(flow, `a number that is no multiple of ${at.text ?? ""}`, at));
  return [...bounds, ...multiples, ...formatGaps(narrow, wide, flow)];
}

function isMultiple(value: number, step: number): boolean {
  return Math.abs(value / step - Math.round(value / step)) < 1e-9;
}

/** The least and the most of something that is counted, such as `Length` or `Items`. */
export function countsOf(alternative: Alternative, of: string): [least: number, most: number] {
  return [Math.max(0, ...alternative.numbers(`min${of}`)), Math.min(...alternative.numbers(`max${of}`))];
}

export function countGaps(
  [least, most]: [number, number],
  wide: Alternative,
  of: string,
  describe: (amount: string) => string,
  flow: Flow,
): Gap[] {
  const noun = { Length: "character", Items: "item" }[of] ?? "field";
  const [floor, ceiling] = countsOf(wide, of);
  return [
    ...(least < floor ? [lost(flow, describe(`fewer than ${count(floor, noun)}`), wide.all(`min${of}`)[0])] : []),
    ...(most > ceiling ? [lost(flow, describe(`more than ${count(ceiling, noun)}`), wide.all(`max${of}`)[0])] : []),
  ];
}

export function stringGaps(narrow: Alternative, wide: Alternative, flow: Flow): Gap[] {
  const patternsOf = (alternative: Alternative): Datum[] =>
    alternative.all("pattern").filter(({ text = "" }) => !ANY_TEXT.test(text));
  const own = patternsOf(narrow).map(({ text }) => text);
  // A pattern or a format may imply a length, or another pattern.
  const isShaped = own.length > 0 || formatsOf(narrow).some(({ text = "" }) => FORMATS.has(text));
  const lengths = countGaps(countsOf(narrow, "Length"), wide, "Length", (amount) => `text of ${amount}`, flow).map(
    (gap) => (isShaped && narrow.all(gap.wideAt?.key ?? "").length === 0 ? undecided("its length", gap.wideAt) : gap),
  );
  const patterns = patternsOf(wide)
    .filter(({ text }) => !own.includes(text))
    .map((at) =>
      isShaped ? undecided("`pattern`", at) : lost(flow, `text that does not match ${quote(at.text ?? "")}`, at),
    );
  const encodings = ["contentEncoding", "contentMediaType"].flatMap((keyword) =>
    wide.all(keyword).flatMap((at) => {
      const was = narrow.all(keyword)[0]?.text;
      if (was === at.text) return [];
      return was === undefined ? undecided(quote(keyword), at) : lost(flow, `text in ${quote(was)}`, at);
    }),
  );
  const formats = formatGaps(narrow, wide, flow).map((gap) =>
    own.length > 0 && formatsOf(narrow).length === 0 ? undecided("`format`", gap.wideAt) : gap,
  );
  return [...lengths, ...patterns, ...formats, ...encodings];
}

function formatsOf(alternative: Alternative): Datum[] {
  return alternative.all("format");
}

function formatGaps(narrow: Alternative, wide: Alternative, flow: Flow): Gap[] {
  const own = formatsOf(narrow).map(({ text = "" }) => text);
  return formatsOf(wide).flatMap((at) => {
    const format = at.text ?? "";
    const holds = (other: string): boolean =>
      other === format || WIDENINGS.some((list) => list.includes(other) && list.indexOf(other) < list.indexOf(format));
    if (own.some(holds) || (PLAIN_FORMATS.has(format) && (own.length === 0 || format === "password"))) return [];
    // Whether an integer of no stated size was ever too large is not written down.
    const isKnown = FORMATS.has(format) && (own.length > 0 || !/\d$|float/.test(format) || format.startsWith("ip"));
    return isKnown ? lost(flow, `a value that is not in the format ${quote(format)}`, at) : undecided("`format`", at);
  });
}

const FEW_BY_NATURE: Partial<Record<Kind, Datum["content"][]>> = { null: [null], boolean: [true, false] };

function fewIntegersOf(alternative: Alternative): number[] | undefined {
  const [top, bottom] = [boundOf(alternative, 1, "integer").reach, -boundOf(alternative, -1, "integer").reach];
  return top - bottom < FEW ? Array.from({ length: top - bottom + 1 }, (_, index) => bottom + index) : undefined;
}

/** All the values of one kind that an alternative allows, where they are few. */
export function valuesOf(alternative: Alternative, kind: Kind): Datum["content"][] | undefined {
  const listed = alternative.values && Array.from(alternative.values.values(), ({ content }) => content);
  const all = listed ?? (kind === "integer" ? fewIntegersOf(alternative) : FEW_BY_NATURE[kind]);
  return all?.filter((content) => kindOf({ content }) === kind && admits(alternative, content) !== false);
}

/** Whether a value passes an alternative's types, lists, bounds and patterns. Nothing where a pattern cannot be run. */
export function admits(alternative: Alternative, content: Datum["content"]): boolean | undefined {
  const kind = kindOf({ content });
  if (!alternative.kinds.includes(kind) || alternative.values?.has(textOf(content)) === false) return false;
  if (typeof content === "number") {
    const isInside = (sign: 1 | -1): boolean =>
      !passes({ reach: content * sign, isOpen: false }, boundOf(alternative, sign, kind));
    return isInside(1) && isInside(-1) && alternative.numbers("multipleOf").every((step) => isMultiple(content, step));
  }
  if (typeof content !== "string") return true;
  const [[least, most], { length }] = [countsOf(alternative, "Length"), Array.from(content)];
  const verdicts = alternative.all("pattern").map(({ text = "" }) => matches(text, content));
  if (length < least || length > most || verdicts.includes(false)) return false;
  return verdicts.includes(undefined) ? undefined : true;
}

export function textOf(content: Datum["content"]): string {
  return jsonOf(new Datum("", [0, 0], content));
}

/** Nothing for a pattern that JavaScript cannot read, or that runs away. */
export function matches(pattern: string, text: string): boolean | undefined {
  for (const flags of ["u", ""]) {
    try {
      const regex = new RegExp(pattern, flags);
      let verdict: boolean | undefined;
      withinTime(PATTERN_MS, () => (verdict = regex.test(text)));
      return verdict;
    } catch {
      // Many patterns are valid only without the flag.
    }
  }
  return undefined;
}

/** Whether no number or length lies within the bounds of both. */
export function haveNoCommonSize(one: Alternative, other: Alternative, kind: Kind): boolean {
  const isBelow = (low: Alternative, high: Alternative): boolean => {
    if (kind !== "integer" && kind !== "number") {
      const of = kind === "string" ? "Length" : kind === "array" ? "Items" : "Properties";
      return countsOf(low, of)[1] < countsOf(high, of)[0];
    }
    const [top, bottom] = [boundOf(low, 1, kind), boundOf(high, -1, kind)];
    return top.reach < -bottom.reach || (top.reach === -bottom.reach && (top.isOpen || bottom.isOpen));
  };
  return kind !== "null" && kind !== "boolean" && (isBelow(one, other) || isBelow(other, one));
}
