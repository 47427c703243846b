import type { Alternative } from "./alternative.js";
import { asWholeBranch, heirsOf, mayShare, rivalGaps, type Scales, unlistedBranches } from "./branches.js";
import * as cases from "./cases.js";
import type { Attempt, Case } from "./cases.js";
import type { Constraint } from "./constraint.js";
import {
  type Finding,
  type Flow,
  type Gap,
  isLink,
  lightened,
  type Link,
  lost,
  undecided,
  type Weight,
  WEIGHT,
} from "./gap.js";
import { keywordFindings, withOpaque } from "./keywords.js";
import { areApart } from "./overlap.js";
import type { Sameness } from "./sameness.js";
import { admits, valuesOf } from "./scalars.js";

/** What comparing two constraints gives. Its links lead to further comparisons, and may lead round. */
export interface Comparison {
  gaps: Gap[];
  links: Link[];
}

/** Past this many pairs of alternatives, what is left is undecided. */
const MOST_ATTEMPTS = 100_000;
/** What tells branches apart lies near them. Whatever lies further is still compared, in the branch that is chosen. */
const MOST_WEIGHED = 100;
/** To choose a branch is to compare what it holds, and in a large document those choices nest deeper than the stack. */
const MOST_NESTING = 50;

class TooDeep extends Error {}

type Work = Pick<Link, "narrow" | "wide"> & { comparison: Comparison };

/**
 * Answers one question: does the wide schema allow every value that the narrow one does? The narrow one is cut into cases,
 * and each case is held against the alternative of the wide one that comes closest.
 */
export class Inclusion implements Scales {
  readonly flow: Flow;
  readonly same: Sameness;
  readonly reverse: Inclusion | undefined;
  /** In a URL, a header or a form, a number is text too. */
  readonly #isText: boolean;
  readonly #known = new Map<Constraint, Map<Constraint, Comparison>>();
  /** The comparisons that are under way, innermost last. */
  readonly #open: Work[] = [];
  #nesting = 0;
  #attempts = 0;

  constructor(flow: Flow, same: Sameness, isText: boolean, reverse?: Inclusion) {
    this.flow = flow;
    this.same = same;
    this.reverse = reverse;
    this.#isText = isText;
  }

  compare({ narrow, wide }: Pick<Link, "narrow" | "wide">): Comparison {
    const known = this.#known.get(narrow) ?? new Map<Constraint, Comparison>();
    const earlier = known.get(wide);
    if (earlier) return earlier;
    // While a comparison is under way, one that leads back to it finds it empty.
    const comparison: Comparison = { gaps: [], links: [] };
    this.#known.set(narrow, known.set(wide, comparison));
    if (wide.allowsAnything || this.same.ofSchemas(narrow.schemas, wide.schemas)) return comparison;
    if (this.#nesting > 0) this.#fill({ narrow, wide, comparison });
    else this.#fillAll({ narrow, wide, comparison });
    return comparison;
  }

  /** Where the nesting gets too deep, the innermost comparison is finished first, and those around it start again. */
  #fillAll(first: Work): void {
    for (let work: Work | undefined = first; work; work = this.#open.pop()) {
      try {
        this.#fill(work);
      } catch (error) {
        if (!(error instanceof TooDeep)) throw error;
        this.#nesting = 0;
      }
    }
  }

  #fill(work: Work): void {
    this.#open.push(work);
    if (++this.#nesting > MOST_NESTING) throw new TooDeep();
    const found = this.#findings(work.narrow, work.wide);
    this.#nesting--;
    this.#open.pop();
    // Each kind of value may have the same gap. The heaviest stays.
    const gaps = found.flatMap((each) => (isLink(each) ? [] : each)).sort((a, b) => a.weight - b.weight);
    work.comparison.gaps = [...new Map(gaps.map((gap) => [`${gap.field ?? ""} ${gap.says}`, gap])).values()];
    work.comparison.links = found.filter(isLink);
  }

  weigh(found: readonly Finding[], skipped?: Weight): Weight {
    let heaviest: Weight = WEIGHT.none;
    const caps = new Map<Comparison, Weight>();
    const isCounted = (finding: Finding): boolean => isLink(finding) || finding.weight !== skipped;
    // The gaps come first, as they may settle it with no further comparison.
    const pending = found.filter(isCounted).sort((a, b) => Number(isLink(a)) - Number(isLink(b)));
    for (const finding of pending) {
      if (!isLink(finding)) {
        if (finding.weight > heaviest) heaviest = finding.weight;
        if (heaviest === WEIGHT.breaks) break;
        continue;
      }
      const { cap = WEIGHT.breaks } = finding;
      const below = cap > heaviest && caps.size < MOST_WEIGHED ? this.compare(finding) : undefined;
      if (!below || (caps.get(below) ?? WEIGHT.none) >= cap) continue;
      caps.set(below, cap);
      for (const each of [...below.gaps, ...below.links].filter(isCounted)) pending.push(lightened(each, cap));
    }
    return heaviest;
  }

  #findings(narrow: Constraint, wide: Constraint): Finding[] {
    const { flow } = this;
    const [ones, others] = [narrow.alternatives, wide.alternatives];
    if (!ones || !others || this.#attempts > MOST_ATTEMPTS) return [undecided("a schema with very many alternatives")];
    const moved = cases.movedFields(ones, others, flow);
    const attempts = ones.flatMap((one) => casesOf(one, flow)).map((each) => this.#closest(each, ones, others, moved));
    const isMeant = (each: Attempt): boolean => each.narrow.meantKinds.includes(each.kind);
    const isRefused = ({ found }: Attempt): boolean => found.includes(cases.REFUSED);
    const meant = attempts.filter(isMeant);
    const [mistyped, refused] = [meant.filter((each) => !each.wide), meant.filter(isRefused)];
    const held = meant.filter((each) => each.wide && !isRefused(each));
    return [
      ...cases.typeGaps(mistyped, ones, others, flow),
      ...cases.valueGaps(refused, held.length > 0, flow),
      ...held.flatMap((each) => asWholeBranch(each, held, this)),
      ...attempts
        .filter((each) => !isMeant(each))
        .flatMap((each) => (each.wide ? each.found : lost(flow, "another type")))
        .map((each) => lightened(each, WEIGHT.undescribed)),
      ...cases.defaultGaps(narrow, wide, flow),
      ...unlistedBranches(meant, others, this),
    ];
  }

  #closest(
    asked: Case,
    ones: readonly Alternative[],
    others: readonly Alternative[],
    moved: ReadonlySet<string>,
  ): Attempt {
    const { narrow, kind, value } = asked;
    const typed = heirsOf(narrow, ones, others).filter((other) => cases.fitsType(asked, other, ones));
    const near =
      value === undefined && typed.length > 1
        ? typed.filter((other) => !areApart(narrow, other, kind, this.flow))
        : typed;
    const isNamesake = (wide: Alternative | undefined): number =>
      Number(narrow.name !== "" && wide?.name === narrow.name);
    const tries = [
      ...(near.length > 0 ? near : typed)
        .toSorted((a, b) => isNamesake(b) - isNamesake(a))
        .map((wide) => (): Attempt => ({ ...asked, wide, found: this.#attempt(asked, wide, moved) })),
      ...(this.#isText ? others : [])
        .flatMap((wide) => cases.asText(asked, wide, this.flow))
        .map((attempt) => () => attempt),
    ];
    if (tries.length < 2) return tries[0]?.() ?? { ...asked, wide: undefined, found: [] };

    const weighed: (Attempt & { weight: Weight; faults: number })[] = [];
    for (const attempt of tries) {
      const made = attempt();
      const weight = this.weigh(made.found);
      if (weight === WEIGHT.none) return made;
      weighed.push({ ...made, weight, faults: made.found.filter((each) => !isLink(each)).length });
    }
    const best = weighed.reduce((a, b) =>
      (a.weight - b.weight || isNamesake(b.wide) - isNamesake(a.wide) || a.faults - b.faults) > 0 ? b : a,
    );
    const isShared = value === undefined && near.length > 1 && mayShare(best, weighed, this);
    return isShared ? { ...best, found: best.found.map((each) => lightened(each, WEIGHT.unsure)) } : best;
  }

  #attempt(asked: Case, wide: Alternative, moved: ReadonlySet<string>): Finding[] {
    this.#attempts++;
    const { narrow, kind, value } = asked;
    const keywords = (): Finding[] => keywordFindings(narrow, wide, kind, this, moved);
    const withRest = (found: Finding[]): Finding[] => [
      ...withOpaque(found, narrow, wide, kind, this),
      ...rivalGaps(asked, wide, this),
    ];
    if (value === undefined) return withRest(wide.values ? [cases.unlisted(wide, this.flow)] : keywords());

    const verdict = admits(wide, value);
    if (verdict === false) return [cases.mayBarAnything(narrow) ? undecided("its values") : cases.REFUSED];
    if (verdict === undefined) return withRest([undecided("`pattern`")]);
    // A listed array or object is not taken apart, so it may well pass what its schema does not.
    return withRest(
      kind === "object" || kind === "array" ? keywords().map((each) => lightened(each, WEIGHT.unsure)) : [],
    );
  }
}

function casesOf(narrow: Alternative, flow: Flow): Case[] {
  // An alternative may contradict itself.
  const kinds = narrow.kinds.filter((kind) => !areApart(narrow, narrow, kind, flow));
  return kinds.flatMap((kind) => (valuesOf(narrow, kind) ?? [undefined]).map((value) => ({ narrow, kind, value })));
}
