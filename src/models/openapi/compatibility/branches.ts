import { enumerate, quote } from "../../../source/text/phrases.js";
import type { Alternative } from "./alternative.js";
import type { Attempt, Case } from "./cases.js";
import { Constraint } from "./constraint.js";
import { type Finding, type Gap, isLink, lost, type Setting, type Weight, WEIGHT } from "./gap.js";
import { areApart, needsUnnamedField } from "./overlap.js";
import { admits } from "./scalars.js";

/** What the questions about the branches of a union need to ask in turn. */
export interface Scales extends Setting {
  /** The heaviest gap in some findings, or in what lies below them. */
  weigh(found: readonly Finding[], skipped?: Weight): Weight;
  /** Holds the wide document's schemas against the narrow one's. It has no reverse of its own. */
  reverse: Scales | undefined;
}

/** The alternatives that may hold one. A named branch that stays is not saved by another that was there all along. */
export function heirsOf(
  narrow: Alternative,
  ones: readonly Alternative[],
  others: readonly Alternative[],
): readonly Alternative[] {
  if (narrow.name === "" || !others.some(({ name }) => name === narrow.name)) return others;
  const taken = new Set(ones.map(({ name }) => name));
  return others.filter(({ name }) => name === narrow.name || name === "" || !taken.has(name));
}

/** `oneOf` refuses a value that two branches match. A reader takes any branch that fits, so this is about requests. */
export function rivalGaps({ narrow, kind, value }: Case, wide: Alternative, { flow, same, reverse }: Scales): Gap[] {
  if (flow === "sends") return [];
  return wide.rivals.flatMap((rival) => {
    const constraint = Constraint.of([rival], wide.references);
    const met = constraint.alternatives?.filter((other) =>
      value === undefined ? !areApart(narrow, other, kind, flow) : admits(other, value) !== false,
    );
    if (met?.length === 0) return [];
    // What lies within a branch that the value had to miss before is missed still.
    const namesakes = narrow.rivals.filter(
      (old) => old.get("$ref") && old.get("$ref")?.text === rival.get("$ref")?.text,
    );
    const weights = (namesakes.length > 0 ? namesakes : narrow.rivals).map((old) => {
      const link = { step: "", narrow: constraint, wide: Constraint.of([old], narrow.references) };
      return reverse?.weigh([link], WEIGHT.aside) ?? (same.ofSchemas([old], [rival]) ? WEIGHT.none : WEIGHT.unsure);
    });
    if (weights.includes(WEIGHT.none)) return [];
    const isFarFetched = (other: Alternative): boolean => kind === "object" && needsUnnamedField(narrow, other, flow);
    const weight =
      weights.includes(WEIGHT.undescribed) || met?.every(isFarFetched) ? WEIGHT.undescribed : WEIGHT.unsure;
    const says =
      "may now match two branches of `oneOf`, and so be refused. Make the branches exclude each other, or use `anyOf`.";
    return [{ weight, says, wideAt: rival }];
  });
}

/** Whether other branches may hold just what the closest lacks, as when a range or a list of tags is split between them. */
export function mayShare(closest: Attempt, all: readonly Attempt[], scales: Scales): boolean {
  const placesOf = ({ found }: Attempt): string[] =>
    found
      .filter((each) => scales.weigh([each]) === WEIGHT.breaks)
      .map((each) => (isLink(each) ? each.step : (each.field ?? "")));
  const [place, ...more] = new Set(placesOf(closest));
  const lacksField = closest.found.some(
    (each) => !isLink(each) && each.field !== undefined && each.weight === WEIGHT.breaks,
  );
  return (
    !lacksField &&
    more.length === 0 &&
    all.some((other) => other !== closest && placesOf(other).every((each) => each === place))
  );
}

/** Where the closest branch is plainly another's twin, its differences would mislead. It is the branch that is lost. */
export function asWholeBranch(
  { narrow, kind, wide, found }: Attempt,
  all: readonly Attempt[],
  scales: Scales,
): Finding[] {
  const { name, choices } = narrow;
  const isRival = (other: Attempt): boolean => other.narrow !== narrow && other.wide === wide && other.kind === kind;
  const isLost =
    kind === "object" &&
    choices.length > 0 &&
    (name === "" || name !== wide?.name) &&
    scales.weigh(found) === WEIGHT.breaks &&
    all.some((other) => isRival(other) && scales.weigh(other.found) < WEIGHT.breaks);
  const unnamed = scales.flow === "sends" ? "another kind of object" : "one of its alternatives";
  return isLost ? [{ ...lost(scales.flow, name === "" ? unnamed : quote(name)), narrowAt: choices[0]?.branch }] : found;
}

/** A named branch that only the narrow schema lists, though others hold its values. Generated clients have a type for each. */
export function unlistedBranches(attempts: readonly Attempt[], others: readonly Alternative[], scales: Scales): Gap[] {
  const listed = new Set(others.flatMap(({ names }) => names));
  if (!attempts.some(({ narrow }) => narrow.names.some((name) => listed.has(name)))) return [];
  const names = new Set(
    attempts.flatMap(({ narrow, wide, found }) =>
      narrow.names.filter((name) => !listed.has(name) && wide && scales.weigh(found) < WEIGHT.breaks),
    ),
  );
  const what = `${scales.flow === "accepts" ? "no longer lists" : "now lists"} ${enumerate([...names].map(quote), "and", 5)}`;
  const says = `${what}, whose values fit another branch. Check the clients that tell them apart.`;
  return names.size > 0 ? [{ weight: WEIGHT.aside, says }] : [];
}
