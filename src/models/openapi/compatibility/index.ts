import type { References } from "../references.js";
import type { Schema } from "../schema.js";
import type { Datum } from "../../../source/syntax/datum.js";
import { quote } from "../../../source/text/phrases.js";
import { capitalize } from "../../../source/text/casing.js";
import type { Change } from "../../change.js";
import { Constraint } from "./constraint.js";
import { type Flow, type Link, type Weight, WEIGHT } from "./gap.js";
import { type Comparison, Inclusion } from "./inclusion.js";
import { Sameness } from "./sameness.js";

/** Where a schema stands in an operation. */
interface Place {
  flow: Flow;
  isText: boolean;
  /** Such as "the response of `GET /pets`". */
  owner: string;
  /** From the top of the body, such as `pets[].name`. */
  path: string;
  /** In the new document. */
  at: Datum;
}

/** Compares the schemas of two documents. One that many operations share is reported once in each direction. */
export class SchemaComparer {
  readonly changes: Change[] = [];
  /** The places that are stricter only for values that the schema did not describe. */
  readonly undescribed = new Set<string>();
  readonly #inclusions = new Map<string, Inclusion>();
  readonly #caps = new Map<Comparison, Weight>();
  readonly #reported = new Set<string>();
  readonly #forward: Sameness;
  readonly #backward: Sameness;

  constructor(before: References, after: References) {
    this.#forward = new Sameness(before, after);
    this.#backward = new Sameness(after, before);
  }

  compare(before: Schema, after: Schema, start: Place): void {
    const { flow, owner } = start;
    const inclusion = this.#inclusionFor(start);
    const [old, current] = [before, after].map(({ datum, references }) =>
      Constraint.of(datum ? [datum] : [], references),
    ) as [Constraint, Constraint];
    const [narrow, wide] = flow === "accepts" ? [old, current] : [current, old];
    const pending: { link: Link; path: string; near: Datum }[] = [
      { link: { step: "", narrow, wide }, path: start.path, near: start.at },
    ];
    for (const { link, path, near } of pending) {
      const { cap = WEIGHT.breaks } = link;
      const comparison = inclusion.compare(link);
      if ((this.#caps.get(comparison) ?? WEIGHT.none) >= cap) continue;
      this.#caps.set(comparison, cap);
      const here =
        (flow === "accepts" ? link.wide : link.narrow).schemas.find(
          ({ file, content }) => file !== "" && content !== false,
        ) ?? near;
      for (const gap of comparison.gaps) {
        const [newAt, oldAt] = flow === "accepts" ? [gap.wideAt, gap.narrowAt] : [gap.narrowAt, gap.wideAt];
        // What is gone can only be shown where it was.
        const gone = gap.field !== undefined && !newAt ? oldAt : undefined;
        // A shared definition may first be met at the end of a long way, and the finding's line says where it is.
        const field = below(path, gap.field ?? "").replace(/^([^.]*)\.(?:[^.]*\.){3,}(?=[^.]*\.[^.]*$)/, "$1…");
        const subject = field === "" ? capitalize(owner) : `${quote(field)} in ${owner}`;
        this.#add(Math.min(gap.weight, cap), gone ?? newAt ?? here, gone ? "before" : "after", subject, gap.says);
      }
      for (const next of comparison.links)
        pending.push({
          link: { ...next, cap: Math.min(next.cap ?? cap, cap) as Weight },
          path: below(path, next.step),
          near: here,
        });
    }
  }

  #inclusionFor({ flow, isText }: Place): Inclusion {
    const key = `${flow} ${String(isText)}`;
    const backward = (direction: Flow): Inclusion => new Inclusion(direction, this.#backward, isText);
    const inclusion =
      this.#inclusions.get(key) ??
      (flow === "sends" ? backward(flow) : new Inclusion(flow, this.#forward, isText, backward(flow)));
    this.#inclusions.set(key, inclusion);
    return inclusion;
  }

  #add(weight: number, at: Datum, side: Change["side"], subject: string, says: string): void {
    const place = `${side} ${at.file} ${at.range[0]}`;
    if (weight === WEIGHT.undescribed) return void this.undescribed.add(place);
    // Compositions reach one definition by many ways.
    const key = `${place} ${weight} ${says}`;
    if (!this.#reported.has(key))
      this.changes.push({
        at: at.site,
        side,
        message: `${subject} ${says}`,
        ...(weight < WEIGHT.breaks && { isUnsure: true }),
      });
    this.#reported.add(key);
  }
}

function below(path: string, step: string): string {
  return path === "" || step === "" || step.startsWith("[") ? path + step : `${path}.${step}`;
}
