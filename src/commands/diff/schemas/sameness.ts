import { isAnnotation, type References } from "../../../models/openapi/references.js";
import type { Datum } from "../../../source/syntax/datum.js";
import { jsonOf } from "./alternative.js";

/** Keywords that hold a schema or a list of them, and those that hold schemas by name. */
const NESTING =
  /^(?:items|prefixItems|additional(?:Items|Properties)|unevaluated(?:Items|Properties)|contains|propertyNames|contentSchema|allOf|anyOf|oneOf|not|if|then|else)$/;
const NAMING = /^(?:properties|patternProperties|dependentSchemas|dependencies)$/;

type Pair = [one: Datum, other: Datum];

/** Whether schemas of two documents say the same in the same way, through any references. Most of a document does. */
export class Sameness {
  readonly #sides: readonly [References, References];
  readonly #known = new Map<unknown, Map<unknown, boolean>>();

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

  #holds(start: readonly Pair[]): boolean {
    interface Visit {
      pair: Pair;
      from?: Visit;
    }
    const [left, right] = this.#sides;
    const settle = ([one, other]: Pair): Pair => [left.settle(one), right.settle(other)];
    const visits: Visit[] = start.map((pair) => ({ pair: settle(pair) }));
    // A pair is taken to be the same while it is under way, which ends cycles.
    const supposed: Pair[] = [];
    for (const visit of visits) {
      const [one, other] = visit.pair;
      const known = this.#known.get(one.content)?.get(other.content);
      if (known) continue;
      const below = known === false ? undefined : this.#below(one, other);
      if (!below) {
        for (const [each, twin] of supposed) this.#known.get(each.content)?.delete(twin.content);
        for (let at: Visit | undefined = visit; at; at = at.from) this.#set(at.pair, false);
        return false;
      }
      // What holds no schema is quicker to compare again than to remember.
      if (below.length === 0) continue;
      this.#set(visit.pair, true);
      supposed.push(visit.pair);
      for (const pair of below) visits.push({ pair: settle(pair), from: visit });
    }
    return true;
  }

  #set([one, other]: Pair, isSame: boolean): void {
    this.#known.set(
      one.content,
      (this.#known.get(one.content) ?? new Map<unknown, boolean>()).set(other.content, isSame),
    );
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

function namesIn(union: Datum): string | undefined {
  return (union.get("oneOf") ?? union.get("anyOf"))?.items.map((branch) => branch.get("$ref")?.text).join();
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
