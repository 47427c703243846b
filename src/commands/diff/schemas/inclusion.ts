import type { Alternative } from "./alternative.js";
import {
  type Finding,
  type Flow,
  type Gap,
  isLink,
  lightened,
  type Link,
  lost,
  type Setting,
  undecided,
  type Weight,
  WEIGHT,
} from "./gap.js";
import { admits, valuesOf } from "./scalars.js";
import {
  asText,
  type Case,
  defaultGaps,
  fitsType,
  mayBarAnything,
  movedFields,
  REFUSED,
  typeGap,
  unlisted,
  unlistedBranches,
  valueGaps,
} from "./cases.js";
import { quote } from "../../../source/text/phrases.js";
import { Constraint } from "./constraint.js";
import { keywordFindings, withOpaque } from "./keywords.js";
import { areApart, needsUnnamedField } from "./overlap.js";
import type { Sameness } from "./sameness.js";

/** What comparing two constraints gives. Its links lead to further comparisons, and may lead round. */
export interface Comparison {
  gaps: Gap[];
  links: Link[];
}

/** A case, and the alternative of the wide schema that comes closest to holding it. */
interface Attempt {
  case: Case;
  wide: Alternative | undefined;
  found: Finding[];
}

/** Past this many pairs of alternatives, what is left is undecided. */
const MOST_ATTEMPTS = 500_000;

/** Answers one question: does the wide schema allow every value that the narrow one does? */
export class Inclusion implements Setting {
  readonly flow: Flow;
  readonly same: Sameness;
  /** In a URL, a header or a form, a number is text too. */
  readonly #isText: boolean;
  readonly #known = new Map<Constraint, Map<Constraint, Comparison>>();
  #attempts = 0;
  /** Holds the new schema's branches against the old ones. It has no reverse of its own. */
  readonly #reverse: Inclusion | undefined;

  constructor(flow: Flow, same: Sameness, isText: boolean, reverse?: Inclusion) {
    this.#reverse = reverse;
    this.flow = flow;
    this.same = same;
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
    const found = this.#findings(narrow, wide);
    comparison.links = found.filter(isLink);
    // Each kind of value may have the same gap. The heaviest stays.
    const gaps = found.flatMap((each) => (isLink(each) ? [] : each)).sort((a, b) => a.weight - b.weight);
    comparison.gaps = [...new Map(gaps.map((gap) => [`${gap.field ?? ""} ${gap.says}`, gap])).values()];
    return comparison;
  }

  /** The heaviest gap in some findings, or anywhere below them. */
  weigh(found: readonly Finding[], skipped?: Weight): Weight {
    let heaviest: Weight = WEIGHT.none;
    const caps = new Map<Comparison, Weight>();
    const pending = [...found];
    for (const finding of pending) {
      if (!isLink(finding)) {
        if (finding.weight > heaviest && finding.weight !== skipped) heaviest = finding.weight;
        if (heaviest === WEIGHT.breaks) break;
        continue;
      }
      const { cap = WEIGHT.breaks } = finding;
      const below = cap > heaviest ? this.compare(finding) : undefined;
      if (!below || (caps.get(below) ?? WEIGHT.none) >= cap) continue;
      caps.set(below, cap);
      for (const each of [...below.gaps, ...below.links])
        if (isLink(each) || each.weight !== skipped) pending.push(lightened(each, cap));
    }
    return heaviest;
  }

  #findings(narrow: Constraint, wide: Constraint): Finding[] {
    const [ones, others] = [narrow.alternatives, wide.alternatives];
    if (!ones || !others || this.#attempts > MOST_ATTEMPTS) return [undecided("a schema with very many alternatives")];
    const attempts = ones.flatMap((one) =>
      // Some alternatives contradict themselves.
      one.kinds
        .filter((kind) => !areApart(one, one, kind, this.flow))
        .flatMap((kind) =>
          (valuesOf(one, kind) ?? [undefined]).map((value) =>
            this.#closest({ narrow: one, kind, value }, ones, others),
          ),
        ),
    );
    const isMeant = ({ case: { narrow: one, kind } }: Attempt): boolean => one.meantKinds.includes(kind);
    const meant = attempts.filter(isMeant);
    const unmeant = attempts.filter((each) => !isMeant(each));
    const retyped = typeGap(
      meant.filter((each) => !each.wide).map((each) => each.case),
      ones,
      others,
      this.flow,
    );
    return [
      ...(retyped ? [retyped] : []),
      ...valueGaps(
        meant.filter(isRefused).map((each) => each.case),
        meant.some((each) => each.wide && !isRefused(each)),
        this.flow,
      ),
      ...meant.flatMap((each) => (isRefused(each) ? [] : this.#asBranch(each, meant))),
      ...unmeant
        .flatMap(({ wide: other, found }) => (other ? found : [lost(this.flow, "other types")]))
        .map((each) => lightened(each, WEIGHT.undescribed)),
      ...defaultGaps(narrow, wide, this.flow),
      ...unlistedBranches(
        ones.filter(
          (one) =>
            one.names.length > 0 &&
            attempts.every((each) => each.case.narrow !== one || (each.wide && this.weigh(each.found) < WEIGHT.breaks)),
        ),
        others,
        this.flow,
      ),
    ];
  }

  #closest(asked: Case, ones: readonly Alternative[], others: readonly Alternative[]): Attempt {
    const { narrow, kind, value } = asked;
    const own = others.filter((other) => fitsType(asked, other, ones));
    const near =
      value === undefined ? own.filter((other) => own.length === 1 || !areApart(narrow, other, kind, this.flow)) : own;
    const moved = kind === "object" ? movedFields(ones, others, this.flow) : new Set<string>();
    const tries = [
      ...(near.length > 0 ? near : own)
        .toSorted((a, b) => Number(b.name === narrow.name) - Number(a.name === narrow.name))
        .map((wide) => () => ({ case: asked, wide, found: this.#attempt(asked, wide, moved) })),
      ...(this.#isText
        ? others.flatMap((wide) => asText(asked, wide, this.flow)).map((found) => () => ({ case: asked, ...found }))
        : []),
    ];
    if (tries.length < 2) return tries[0]?.() ?? { case: asked, wide: undefined, found: [] };

    const weighed: (Attempt & { weight: Weight })[] = [];
    for (const attempt of tries) {
      const made = attempt();
      const weight = this.weigh(made.found);
      if (weight === WEIGHT.none) return made;
      weighed.push({ ...made, weight });
    }
    const isNamesake = ({ wide }: Attempt): boolean => narrow.name !== "" && wide?.name === narrow.name;
    const faultsOf = ({ found }: Attempt): number => found.filter((each) => !isLink(each)).length;
    const best = weighed.reduce((a, b) =>
      (a.weight - b.weight || Number(isNamesake(b)) - Number(isNamesake(a)) || faultsOf(a) - faultsOf(b)) > 0 ? b : a,
    );
    const isShared = value === undefined && near.length > 1 && this.#mayShare(best, weighed);
    return isShared ? { ...best, found: best.found.map((each) => lightened(each, WEIGHT.unsure)) } : best;
  }

  /** Whether other branches may hold just what the closest lacks, as when a range or a list of tags is split between them. */
  #mayShare(best: Attempt, all: readonly Attempt[]): boolean {
    const placesOf = ({ found }: Attempt): string[] =>
      found.flatMap((each) =>
        this.weigh([each]) < WEIGHT.breaks ? [] : isLink(each) ? each.step : (each.field ?? ""),
      );
    const [place, ...more] = new Set(placesOf(best));
    const isMissing = best.found.some(
      (each) => !isLink(each) && each.field !== undefined && each.weight === WEIGHT.breaks,
    );
    return (
      !isMissing &&
      more.length === 0 &&
      all.some((other) => other !== best && placesOf(other).every((each) => each === place))
    );
  }

  #attempt(asked: Case, wide: Alternative, moved: ReadonlySet<string>): Finding[] {
    this.#attempts++;
    const { narrow, kind, value } = asked;
    const verdict = value === undefined ? undefined : admits(wide, value);
    if (verdict === false) return mayBarAnything(narrow) ? [undecided("its values")] : [REFUSED];
    const isScalar = kind !== "object" && kind !== "array";
    const keywords = (): Finding[] => keywordFindings(narrow, wide, kind, this, moved);
    const found =
      value === undefined
        ? wide.values
          ? [unlisted(wide, this.flow)]
          : keywords()
        : verdict && isScalar
          ? []
          : [...keywords().map((each) => lightened(each, WEIGHT.unsure)), ...(verdict ? [] : [undecided("`pattern`")])];
    return [...withOpaque(found, narrow, wide, kind, this), ...this.#rivalGaps(asked, wide)];
  }

  /** `oneOf` refuses a value that two branches match. A reader takes any branch that fits, so this is about requests. */
  #rivalGaps({ narrow, kind, value }: Case, wide: Alternative): Gap[] {
    if (this.flow === "sends") return [];
    return wide.rivals.flatMap((rival) => {
      const constraint = Constraint.of([rival], wide.references);
      const met = constraint.alternatives?.filter((other) =>
        value === undefined ? !areApart(narrow, other, kind, this.flow) : admits(other, value) !== false,
      );
      if (met?.length === 0) return [];
      // What lies within a branch that the value had to miss before is missed still.

      const weights = narrow.rivals.map((old) => {
        const link = { step: "", narrow: constraint, wide: Constraint.of([old], narrow.references) };
        return (
          this.#reverse?.weigh([link], WEIGHT.aside) ??
          (this.same.ofSchemas([old], [rival]) ? WEIGHT.none : WEIGHT.unsure)
        );
      });
      if (weights.includes(WEIGHT.none)) return [];
      const isFarFetched =
        weights.includes(WEIGHT.undescribed) ||
        met?.every(
          (other) =>
            !other.meantKinds.includes(kind) || (kind === "object" && needsUnnamedField(narrow, other, this.flow)),
        );
      const says =
        "may now match two branches of `oneOf`, and so be refused. Make the branches exclude each other, or use `anyOf`.";
      return [{ weight: isFarFetched ? WEIGHT.undescribed : WEIGHT.unsure, says, wideAt: rival }];
    });
  }

  /** Where the closest alternative is plainly another's twin, its differences would mislead. It is the branch that is lost. */
  #asBranch(attempt: Attempt, all: readonly Attempt[]): Finding[] {
    const {
      case: { narrow, kind },
      wide,
      found,
    } = attempt;
    if (!wide || kind !== "object" || narrow.choices.length === 0 || (narrow.name !== "" && narrow.name === wide.name))
      return found;
    const isTaken = (): boolean =>
      all.some(
        (other) =>
          other.case.narrow !== narrow &&
          other.wide === wide &&
          other.case.kind === kind &&
          this.weigh(other.found) < WEIGHT.breaks,
      );
    if (this.weigh(found) < WEIGHT.breaks || !isTaken()) return found;
    const name = narrow.name === "" ? "one of its alternatives" : quote(narrow.name);
    return [
      {
        ...lost(this.flow, this.flow === "sends" && narrow.name === "" ? "another kind of object" : name),
        narrowAt: narrow.choices[0]?.branch,
      },
    ];
  }
}

function isRefused({ found }: Attempt): boolean {
  return found.includes(REFUSED);
}
