import { isAnnotation, type References } from "../references.js";
import type { Datum } from "../../../source/syntax/datum.js";
import { Alternative } from "./alternative.js";

/** Each `oneOf` beside another multiplies the ways to satisfy a schema. */
const MOST_ALTERNATIVES = 1024;

class TooMany extends Error {}

/** Schemas that all hold of one value. With none, it allows anything. */
export class Constraint {
  static readonly #known = new WeakMap<References, { ids: Map<unknown, number>; all: Map<string, Constraint> }>();

  readonly schemas: readonly Datum[];
  readonly references: References;
  #alternatives: Alternative[] | "too many" | undefined;

  private constructor(schemas: readonly Datum[], references: References) {
    this.schemas = schemas;
    this.references = references;
  }

  /** One object for the same definitions, which is what ends a recursion. */
  static of(listed: readonly Datum[], references: References): Constraint {
    const known = Constraint.#known.get(references) ?? {
      ids: new Map<unknown, number>(),
      all: new Map<string, Constraint>(),
    };
    Constraint.#known.set(references, known);
    const { ids, all } = known;
    const settled = listed.map((each) => references.settle(each));
    const schemas = new Map(
      settled
        .filter(({ content, members }) => content === false || !members.every(isAnnotation))
        .map((schema) => {
          if (!ids.has(schema.content)) ids.set(schema.content, ids.size);
          return [ids.get(schema.content), schema];
        }),
    );
    const key = [...schemas.keys()].sort().join();
    const constraint = all.get(key) ?? new Constraint([...schemas.values()], references);
    all.set(key, constraint);
    return constraint;
  }

  get allowsAnything(): boolean {
    return this.schemas.length === 0;
  }

  get allowsNothing(): boolean {
    return this.alternatives?.length === 0;
  }

  /** The ways to satisfy it. Missing where there are too many. */
  get alternatives(): Alternative[] | undefined {
    try {
      this.#alternatives ??= this.#product(this.schemas.map((schema) => this.#expand(schema, [])));
    } catch (error) {
      if (!(error instanceof TooMany)) throw error;
      this.#alternatives = "too many";
    }
    return this.#alternatives === "too many" ? undefined : this.#alternatives;
  }

  /** The first value of a keyword, in any of its alternatives. */
  keyword(name: string): Datum | undefined {
    return [
      ...this.schemas.flatMap((schema) => schema.get(name) ?? []),
      ...(this.alternatives ?? []).flatMap((each) => each.all(name)),
    ][0];
  }

  /** `around` holds the schemas that are being expanded, and so are known to hold. */
  #expand(listed: Datum, around: readonly unknown[]): Alternative[] {
    const { references } = this;
    const schema = references.settle(listed);
    if (schema.content === false) return [];
    if (around.includes(schema.content)) return [new Alternative([], references)];
    const inside = [...around, schema.content];
    const choices = ["anyOf", "oneOf"].flatMap((keyword) => {
      const branches = schema.get(keyword)?.items ?? [];
      // A child that extends the parent that lists it has been chosen already.
      if (branches.length === 0 || branches.some((each) => around.includes(references.settle(each).content))) return [];
      const isExclusive = keyword === "oneOf" && !schema.get("discriminator");
      const expand = (branch: Datum): Alternative[] =>
        this.#expand(branch, inside).map((each) => each.chosen(branch, isExclusive ? branches : []));
      return [branches.flatMap(expand)];
    });
    const parents = [...(schema.get("allOf")?.items ?? []), ...[references.step(schema) ?? []].flat()];
    const own = [new Alternative([schema], references)];
    const all = this.#product([own, ...parents.map((parent) => this.#expand(parent, inside)), ...choices]);
    // Read as people mean it, which is also beside an `enum` or an `allOf` that has no null.
    const nullable = [schema.get("nullable"), schema.get("x-nullable")].find((each) => each?.content === true);
    return nullable ? [...all, new Alternative([nullable.holding([nullable.made("type", "null")])], references)] : all;
  }

  #product(factors: readonly Alternative[][]): Alternative[] {
    return factors.reduce(
      (sofar, next) => {
        if (sofar.length * next.length > MOST_ALTERNATIVES) throw new TooMany();
        return sofar.flatMap((one) => next.map((other) => one.and(other))).filter(({ kinds }) => kinds.length > 0);
      },
      [new Alternative([], this.references)],
    );
  }
}
