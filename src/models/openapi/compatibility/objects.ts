import { Datum } from "../../../source/syntax/datum.js";
import { quote } from "../../../source/text/phrases.js";
import { IS_REQUIRED, MAY_BE_MISSING, WAS_REMOVED } from "../../change.js";
import type { Alternative } from "./alternative.js";
import { Constraint } from "./constraint.js";
import { Fields } from "./fields.js";
import { type Finding, type Flow, type Gap, lost, WEIGHT } from "./gap.js";
import { countGaps, countsOf } from "./scalars.js";

/** `moved` holds the fields that another branch of the new schema still has. */
export function objectFindings(
  narrow: Alternative,
  wide: Alternative,
  flow: Flow,
  moved: ReadonlySet<string>,
): Finding[] {
  const [own, other] = [Fields.of(narrow, flow), Fields.of(wide, flow)];
  const names = new Set([...own.named.keys(), ...other.named.keys()]);
  const isClosed = own.rest.allowsNothing && own.patterns.length === 0;
  const [least, most] = countsOf(narrow, "Properties");
  const counts: [number, number] = [
    Math.max(least, own.required.size),
    isClosed ? Math.min(most, own.named.size) : most,
  ];
  return [
    ...[...names].flatMap((name) => fieldFindings(name, own, other, flow, moved.has(name))),
    ...otherFieldFindings(own, other, flow),
    ...countGaps(counts, wide, "Properties", (amount) => `an object of ${amount}`, flow),
    ...companionGaps(own, other, flow),
    ...wide.all("propertyNames").map((rule) => ({
      step: "(a field's name)",
      narrow: Constraint.of([...narrow.all("propertyNames"), TEXT], narrow.references),
      wide: Constraint.of([rule], wide.references),
      cap: isClosed ? WEIGHT.unsure : WEIGHT.breaks,
    })),
  ];
}

const NOWHERE = new Datum("", [0, 0], null);
const TEXT = NOWHERE.holding([NOWHERE.made("type", "string")]);

function fieldFindings(field: string, own: Fields, other: Fields, flow: Flow, isMoved: boolean): Finding[] {
  const [narrowAt, wideAt] = [own.named.get(field), other.named.get(field)];
  const gap = (weight: Gap["weight"], says: string): Gap => ({ weight, says, field, narrowAt, wideAt });
  // A closed part of an `allOf` bars the other parts' fields, which no author means.
  const isMerged = narrowAt !== undefined && own.field(field).allowsNothing;
  const link = { step: field, narrow: own.field(field, isMerged), wide: other.field(field, isMerged) };
  const isInMap = !link.narrow.allowsAnything && !link.narrow.allowsNothing && !own.hidden.has(field);
  const isMissed = other.required.has(field) && !own.required.has(field);
  const missed = !isMissed
    ? []
    : flow === "accepts"
      ? [gap(WEIGHT.breaks, IS_REQUIRED)]
      : [gap(WEIGHT.breaks, MAY_BE_MISSING)];

  if (narrowAt && wideAt) return [...missed, link];
  if (narrowAt) {
    const ignored =
      flow === "accepts" && !isMoved
        ? [gap(WEIGHT.aside, "was removed, so what old clients send there is lost. Deprecate it first.")]
        : [];
    if (other.hidden.has(field) || link.wide.allowsAnything) return ignored;
    if (!link.wide.allowsNothing || link.narrow.allowsNothing) return [link];
    return flow === "accepts"
      ? [gap(WEIGHT.breaks, "is now refused. Go on accepting it, and deprecate it first.")]
      : [gap(WEIGHT.breaks, "is new, and old clients were promised no other fields. Send it in a new version.")];
  }
  const unnamed = own.describesOthers ? WEIGHT.unsure : WEIGHT.undescribed;
  if (flow === "sends" && !isInMap && !link.wide.allowsNothing)
    return isMoved && !isMissed ? [{ ...link, cap: unnamed }] : [gap(WEIGHT.breaks, WAS_REMOVED)];
  if (isMissed) return missed;

  return [{ ...link, cap: isInMap ? WEIGHT.breaks : unnamed }];
}

/** The fields that neither side names. */
function otherFieldFindings(own: Fields, other: Fields, flow: Flow): Finding[] {
  const isNew = ({ key }: Datum): boolean => !own.matching(key);
  const [added, dropped] = [other.patterns.filter(isNew), own.patterns.filter(({ key }) => !other.matching(key))];
  // Two patterns may match the same names, or not.
  const cap = added.length > 0 && own.patterns.length > 0 ? WEIGHT.unsure : WEIGHT.breaks;
  const all = (fields: Fields, key: string): Constraint => fields.matching(key) ?? fields.rest;
  const links = [
    ...[...other.patterns, ...dropped].map((pattern) => ({
      step: `/${pattern.key}/`,
      narrow: all(own, pattern.key),
      wide: all(other, pattern.key),
      cap: own.matching(pattern.key) && other.matching(pattern.key) ? WEIGHT.breaks : cap,
    })),
    ...added.flatMap(({ key }) =>
      own.patterns.map((pattern) => ({ step: `/${key}/`, narrow: all(own, pattern.key), wide: all(other, key), cap })),
    ),
  ];
  if (other.rest.allowsNothing && !own.rest.allowsNothing)
    return [...links, lost(flow, "an object with fields that it does not name", other.restAt[0])];
  return [...links, { step: "*", narrow: own.rest, wide: other.rest }];
}

function companionGaps(own: Fields, other: Fields, flow: Flow): Gap[] {
  const { companions } = own;
  return [...other.companions].flatMap(([name, needed]) =>
    needed
      .filter(
        ({ text = "" }) =>
          text !== name && !own.required.has(text) && !companions.get(name)?.some((each) => each.text === text),
      )
      .filter(() => !own.field(name).allowsNothing)
      .map((at) => {
        const weight = own.named.has(name) || own.describesOthers ? WEIGHT.breaks : WEIGHT.undescribed;
        return lost(flow, `an object with ${quote(name)} and no ${quote(at.text ?? "")}`, at, weight);
      }),
  );
}
