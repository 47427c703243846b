import { listedBranchesOf } from "../schema.js";
import type { Datum } from "../../../source/syntax/datum.js";
import { enumerate, quote } from "../../../source/text/phrases.js";
import { type Alternative, jsonOf, type Kind } from "./alternative.js";
import { arrayFindings } from "./arrays.js";
import { type Finding, type Flow, type Gap, lightened, lost, type Setting, undecided, WEIGHT } from "./gap.js";
import { objectFindings } from "./objects.js";
import { numberGaps, stringGaps } from "./scalars.js";

/** Keywords that are only held against their twins. Those in one list belong together. */
const OPAQUE: [keywords: string[], only?: Kind][] = [
  [["not"]],
  [["if", "then", "else"]],
  [["$ref"]],
  [["$dynamicRef"]],

  [["contentSchema"], "string"],
  [["dependentSchemas"], "object"],
  [["dependencies"], "object"],
];
/** Those that may bar any value. Where one gives way to plain keywords, those may say the same. */
const BARRING = /^(?:not|if|\$ref|\$dynamicRef)$/;

/** Limits, and the kinds of value that each applies to. */
const LIMITS: [RegExp, Kind[]][] = [
  [/^(?:m|exclusiveM)(?:in|ax)imum$/, ["integer", "number"]],
  [/^(?:m(?:in|ax)Length|pattern)$/, ["string"]],
  [/^m(?:in|ax)Items$/, ["array"]],
  [/^required$/, ["object"]],
];

/** What two alternatives say differently about the values of one kind. */
export function keywordFindings(
  narrow: Alternative,
  wide: Alternative,
  kind: Kind,
  setting: Setting,
  moved: ReadonlySet<string>,
): Finding[] {
  const { flow } = setting;
  if (kind === "object")
    return [...objectFindings(narrow, wide, flow, moved), ...discriminatorGaps(narrow, wide, flow)];
  if (kind === "array") return arrayFindings(narrow, wide, setting);
  if (kind === "string") return [...stringGaps(narrow, wide, flow), ...openListGaps(narrow, wide, flow)];
  return kind === "integer" || kind === "number" ? numberGaps(narrow, wide, kind, flow) : [];
}

/** Adds the keywords that cannot be decided to what was found. */
export function withOpaque(
  found: Finding[],
  narrow: Alternative,
  wide: Alternative,
  kind: Kind,
  { same }: Setting,
): Finding[] {
  const unmatched = (
    one: Alternative,
    other: Alternative,
    isSame: (own: Datum | undefined, twin: Datum | undefined) => boolean,
  ): Datum[] =>
    OPAQUE.flatMap(([keywords, only = kind]) =>
      one.parts.flatMap((part) => {
        const at = part.get(keywords[0] ?? "");
        if (!at || only !== kind || (at.key === "$ref" && one.references.step(part))) return [];
        return other.parts.some((twin) => keywords.every((key) => isSame(part.get(key), twin.get(key)))) ? [] : at;
      }),
    );
  const gaps = unmatched(wide, narrow, (own, twin) => same.ofKeyword(twin, own)).map((at) =>
    undecided(quote(at.key), at),
  );
  const barring = found.length > 0 ? unmatched(narrow, wide, (own, twin) => same.ofKeyword(own, twin)) : [];
  return [
    ...(barring.some(({ key }) => BARRING.test(key) && (key.startsWith("$") || wide.all(key).length === 0))
      ? found.map((each) => lightened(each, WEIGHT.unsure))
      : found),
    ...gaps,
    ...misplacedGaps(narrow, wide),
  ];
}

/** A new limit beside a type that it does not apply to, such as `maximum` on a list. A server may do what was meant. */
function misplacedGaps(narrow: Alternative, wide: Alternative): Gap[] {
  const isMisplaced = (part: Datum, { key, content }: Datum): boolean => {
    const kinds = LIMITS.find(([keyword]) => keyword.test(key))?.[1];
    return (
      kinds !== undefined &&
      typeof content !== "boolean" &&
      part.get("type")?.text !== undefined &&
      !kinds.some((kind) => wide.kinds.includes(kind))
    );
  };
  return wide.parts
    .flatMap((part) => part.members.filter((limit) => isMisplaced(part, limit)))
    .filter((limit) => !narrow.all(limit.key).some((own) => jsonOf(own) === jsonOf(limit)))
    .map((at) => ({
      weight: WEIGHT.aside,
      says: `has a change in ${quote(at.key)}, which does not apply to its type. Move it to where it is meant.`,
      wideAt: at,
    }));
}

/** Servers and clients pick a branch by its tag, though no validator does. */
function discriminatorGaps(narrow: Alternative, wide: Alternative, flow: Flow): Gap[] {
  const [own, other] = [narrow, wide].map(({ parts }) => parts.find((part) => part.get("discriminator")));
  const [was, at] = [own?.get("discriminator"), other?.get("discriminator")];
  if (!own || !other || !was || !at) return [];
  const [field, twin] = [was, at].map((each) => (each.get("propertyName") ?? each).text ?? "");
  if (field !== twin) return [{ ...undecided("`discriminator`", at), weight: WEIGHT.aside }];
  const known = tagsOf(other);
  const tags = tagsOf(own).filter((tag) => !known.includes(tag));
  // A parent that lists no branches is also told apart by the names of its children, which are not in sight.
  const weight = listedBranchesOf(other).length > 0 ? WEIGHT.breaks : WEIGHT.unsure;
  return tags.length > 0
    ? [lost(flow, `an object whose ${quote(field ?? "")} is ${enumerate(tags.map(quote), "or", 5)}`, at, weight)]
    : [];
}

/** The keys of the mapping, and the names of the branches that it leaves out. */
function tagsOf(part: Datum): string[] {
  const nameIn = (reference: Datum | undefined): string[] =>
    reference?.text === undefined ? [] : [reference.text.replace(/.*\//, "")];
  const mapping = part.get("discriminator")?.get("mapping")?.members ?? [];
  const mapped = mapping.flatMap(nameIn);
  const unmapped = listedBranchesOf(part)
    .flatMap((branch) => nameIn(branch.get("$ref")))
    .filter((name) => !mapped.includes(name));
  return [...mapping.map(({ key }) => key), ...unmapped];
}

/** An `x-extensible-enum` may grow, but clients send what it listed. */
function openListGaps(narrow: Alternative, wide: Alternative, flow: Flow): Gap[] {
  const [[was], [now]] = [narrow.all("x-extensible-enum"), wide.all("x-extensible-enum")];
  const valuesIn = ({ items }: Datum): string[] => items.map((item) => jsonOf(item.get("value") ?? item));
  const gone = was && now && flow === "accepts" ? valuesIn(was).filter((value) => !valuesIn(now).includes(value)) : [];
  return gone.length > 0 ? [lost(flow, enumerate(gone, "or", 5), now)] : [];
}
