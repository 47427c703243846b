import type { Datum } from "../../../source/syntax/datum.js";
import type { Alternative } from "./alternative.js";
import { Constraint } from "./constraint.js";
import { type Finding, lost, type Setting, undecided, WEIGHT } from "./gap.js";
import { countGaps, countsOf } from "./scalars.js";

/** The schemas of the leading positions, and that of the rest. Older drafts write a tuple as a list of `items`. */
function layoutOf(part: Datum): { leading: Datum[]; rest: Datum | undefined } {
  const items = part.get("items");
  return Array.isArray(items?.content)
    ? { leading: items.items, rest: part.get("additionalItems") }
    : { leading: part.get("prefixItems")?.items ?? [], rest: items };
}

function tupleLengthOf({ parts }: Alternative): number {
  return Math.max(0, ...parts.map((part) => layoutOf(part).leading.length));
}

export function itemAt(alternative: Alternative, index: number): Constraint {
  const schemas = alternative.parts.map(layoutOf).flatMap(({ leading, rest }) => leading[index] ?? rest ?? []);
  return Constraint.of(schemas.length > 0 ? schemas : alternative.all("unevaluatedItems"), alternative.references);
}

export function arrayFindings(narrow: Alternative, wide: Alternative, setting: Setting): Finding[] {
  const { flow } = setting;
  const tuple = Math.max(tupleLengthOf(narrow), tupleLengthOf(wide));
  const positions = Array.from({ length: tuple + 1 }, (_, index) => itemAt(narrow, index));
  const [least, stated] = countsOf(narrow, "Items");
  const end = positions.findIndex(({ allowsNothing }) => allowsNothing);
  const most = end < 0 ? stated : Math.min(stated, end);
  const isUnique = (alternative: Alternative): Datum | undefined =>
    alternative.all("uniqueItems").find(({ content }) => content === true);
  return [
    ...countGaps([least, most], wide, "Items", (amount) => `a list of ${amount}`, flow),
    ...(isUnique(wide) && !isUnique(narrow) && most > 1
      ? [lost(flow, "a list with a repeated item", isUnique(wide))]
      : []),
    ...positions
      .slice(0, most)
      .map((item, index) => ({ step: index < tuple ? `[${index}]` : "[]", narrow: item, wide: itemAt(wide, index) })),
    ...wide.parts.flatMap((part) => containsFindings(narrow, part, [least, most], setting)),
  ];
}

function containsFindings(
  narrow: Alternative,
  part: Datum,
  [least, most]: [number, number],
  { flow, same }: Setting,
): Finding[] {
  const wanted = part.get("contains");
  if (!wanted) return [];
  const rangeOf = (holder: Datum): [number, number] => [
    Number(holder.get("minContains")?.content ?? 1),
    Number(holder.get("maxContains")?.content ?? Infinity),
  ];
  const twin = narrow.parts.find((each) => same.ofKeyword(each.get("contains"), wanted));
  const [floor, ceiling] = rangeOf(part);
  const [ownFloor, ownCeiling] = twin ? rangeOf(twin) : [0, Infinity];
  const hasOther = !twin && narrow.all("contains").length > 0;
  const gapOf = (amount: string, isSure: boolean): Finding =>
    isSure && !hasOther
      ? lost(flow, `a list in which ${amount} items match \`contains\``, wanted, WEIGHT.breaks)
      : undecided("`contains`", wanted);
  return [
    ...(ownFloor < floor ? [gapOf(`fewer than ${floor}`, twin !== undefined || least < floor)] : []),
    ...(Math.min(ownCeiling, most) > ceiling ? [gapOf(`more than ${ceiling}`, twin !== undefined)] : []),
  ];
}
