import { isAnnotation, type References } from "../references.js";
import { listedBranchesOf } from "../schema.js";
import type { Datum } from "../../../source/syntax/datum.js";
import { jsonOf } from "./alternative.js";

/** Keywords that hold a schema or a list of them, and those that hold schemas by name. */
const NESTING =
  /^(?:items|prefixItems|additional(?:Items|Properties)|unevaluated(?:Items|Properties)|contains|propertyNames|contentSchema|allOf|anyOf|oneOf|not|if|then|else)$/;
const NAMING = /^(?:properties|patternProperties|dependentSchemas|dependencies)$/;

type Pair = [one: Datum, other: Datum];

interface Verdict {
  isSame: boolean;
  /** Those of the pairs that hold this one. */
  holders: Verdict[];
}

/** Whether schemas of two documents say the same in the same way, through any references. Most of a document does. */
export class Sameness {
  readonly #sides: readonly [References, References];
  readonly #known = new Map<unknown, Map<unknown, Verdict>>();

  constructor(one: References, other: References) {
    this.#sides = [one, other];
  }

  ofSchemas(one: readonly Datum[], other: readonly Datum[]): boolean {
    const pairs = zipped(one, other);
    return pairs !== undefined && this.#holds(pairs);
  }

  /** Two values of one keyword. */
  ofKeyword(one: Datum | undefined, other: Datum | undefined): boolean {
    const pairs = one && other ? pairsUnder(one, other) : undefined;
    return pairs ? this.#holds(pairs) : !one && !other;
  }

  /** Each pair is taken to be the same until one below it differs, which ends cycles and settles all that are met. */
  #holds(start: readonly Pair[]): boolean {
    const [left, right] = this.#sides;
    const met: [Verdict, Pair][] = [];
    const verdictOn = ([first, second]: Pair): Verdict => {
      const [one, other] = [left.settle(first), right.settle(second)];
      const row = this.#known.get(one.content) ?? new Map<unknown, Verdict>();
      const known = row.get(other.content);
      if (known) return known;
      const verdict: Verdict = { isSame: true, holders: [] };
      this.#known.set(one.content, row.set(other.content, verdict));
      met.push([verdict, [one, other]]);
      return verdict;
    };
    const asked = start.map(verdictOn);
    const differing: Verdict[] = [];
    for (const [verdict, pair] of met) {
      const below = this.#below(...pair)?.map(verdictOn);
      if (!below?.every(({ isSame }) => isSame)) differing.push(verdict);
      for (const each of below ?? []) each.holders.push(verdict);
    }
    for (const verdict of differing) {
      if (verdict.isSame) for (const holder of verdict.holders) differing.push(holder);
      verdict.isSame = false;
    }
    return asked.every(({ isSame }) => isSame);
  }

  /** The schemas that two hold, in pairs. Nothing if their own keywords differ. */
  #below(one: Datum, other: Datum): Pair[] | undefined {
    if (!one.isMapping || !other.isMapping) return jsonOf(one) === jsonOf(other) ? [] : undefined;
    const keywords = one.members.filter((each) => !isAnnotation(each));
    if (other.members.some((each) => !one.get(each.key) && !isAnnotation(each))) return undefined;
    // Beside a discriminator, the name of a branch is also its tag.
    if (one.get("discriminator") && namesIn(one) !== namesIn(other)) return undefined;
    const [target, twinTarget] = [this.#sides[0].step(one), this.#sides[1].step(other)];
    const all: Pair[] = [];
    for (const keyword of keywords) {
      const twin = other.get(keyword.key);
      const isFollowed = keyword.key === "$ref" && (target ?? twinTarget) !== undefined;
      const pairs = isFollowed
        ? target && twinTarget && [[target, twinTarget] as Pair]
        : twin && pairsUnder(keyword, twin);
      if (!pairs) return undefined;
      for (const pair of pairs) all.push(pair);
    }
    return all;
  }
}

function namesIn(union: Datum): string {
  return listedBranchesOf(union)
    .map((branch) => branch.get("$ref")?.text)
    .join();
}

function pairsUnder(one: Datum, other: Datum): Pair[] | undefined {
  if (NAMING.test(one.key)) {
    const { members } = one;
    return members.length === other.members.length
      ? zipped(
          members,
          members.map(({ key }) => other.get(key)),
        )
      : undefined;
  }
  if (!NESTING.test(one.key)) return one.content === other.content || jsonOf(one) === jsonOf(other) ? [] : undefined;
  if (Array.isArray(one.content) !== Array.isArray(other.content)) return undefined;
  return Array.isArray(one.content) ? zipped(one.items, other.items) : [[one, other]];
}

function zipped(ones: readonly Datum[], others: readonly (Datum | undefined)[]): Pair[] | undefined {
  const pairs = ones.flatMap((one, index): Pair[] => {
    const other = others[index];
    return other ? [[one, other]] : [];
  });
  return pairs.length === ones.length && pairs.length === others.length ? pairs : undefined;
}
