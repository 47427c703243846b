import type { Datum } from "../../source/syntax/datum.js";
import type { References } from "./references.js";

export interface Property {
  name: string;
  at: Datum;
  schema: Schema;
}

const MAX_NESTING = 16;

const known = new WeakMap<References, Map<unknown, Schema>>();

/** The branches that one schema lists itself. */
export function listedBranchesOf(schema: Datum): Datum[] {
  return (schema.get("oneOf") ?? schema.get("anyOf"))?.items ?? [];
}

/** A JSON Schema, seen through its references and compositions. */
export class Schema {
  /** Where it is written. Missing where a document gives no schema. */
  readonly datum: Datum | undefined;
  readonly references: References;
  /** Itself and its `allOf`, all of which hold. */
  readonly #parts: Datum[] = [];

  #properties: Map<string, Property> | undefined;
  #isKnown = true;

  private constructor(datum: Datum | undefined, references: References) {
    this.datum = datum;
    this.references = references;
    const pending = [datum];
    for (const listed of pending) {
      const part = listed && references.settle(listed);
      if (!part || !references.follow(part)) this.#isKnown = false;
      else if (!this.#parts.some(({ content }) => content === part.content)) {
        this.#parts.push(part);
        pending.push(...(part.get("allOf")?.items ?? []), ...[references.step(part) ?? []].flat());
      }
    }
  }

  /** One object per definition, so that a walk can tell where it has been. */
  static of(datum: Datum | undefined, references: References): Schema {
    const schemas = known.get(references) ?? new Map<unknown, Schema>();
    const key = datum && references.settle(datum).content;
    const schema = schemas.get(key) ?? new Schema(datum, references);
    known.set(references, schemas.set(key, schema));
    return schema;
  }

  /** False where a part lies behind a reference that is not followed. */
  get isKnown(): boolean {
    return this.#isKnown;
  }

  /** The key that it is defined under, such as `Pet`. */
  get name(): string {
    return this.references.follow(this.datum)?.key ?? "";
  }

  keyword(name: string): Datum | undefined {
    return this.#parts.find((part) => part.get(name))?.get(name);
  }

  /** The branches of `oneOf` and `anyOf`. */
  get branches(): Schema[] {
    const listed = this.#parts.flatMap(listedBranchesOf);
    return listed.map((each) => Schema.of(each, this.references));
  }

  /** Itself and its branches, at any depth. */
  get #variants(): Schema[] {
    const variants = new Set<Schema>([this]);
    for (const variant of variants) for (const branch of variant.branches) variants.add(branch);
    return [...variants];
  }

  /** Empty where it allows anything. */
  get types(): string[] {
    const types = this.#variants.flatMap((variant) => {
      const type = variant.keyword("type");
      const implied = variant.keyword("properties") ? ["object"] : variant.keyword("items") ? ["array"] : [];
      const stated = type ? [type, ...type.items].flatMap(({ text }) => text ?? []) : implied;
      return variant.keyword("nullable")?.content === true && stated.length > 0 ? [...stated, "null"] : stated;
    });
    return [...new Set(types)].sort();
  }

  /** Those of every branch. */
  get properties(): ReadonlyMap<string, Property> {
    if (!this.#properties) {
      const members = this.#variants.flatMap((each) =>
        each.#parts.flatMap((part) => part.get("properties")?.members ?? []),
      );
      this.#properties = new Map();
      for (const at of members.filter(({ isMapping }) => isMapping))
        if (!this.#properties.has(at.key))
          this.#properties.set(at.key, { name: at.key, at, schema: Schema.of(at, this.references) });
    }
    return this.#properties;
  }

  /** Whether a property must be there, whichever branch is taken. */
  requires(name: string, depth = 0): boolean {
    if (this.#parts.some((part) => part.get("required")?.items.some(({ text }) => text === name))) return true;
    const { branches } = this;
    return (
      depth < MAX_NESTING &&
      branches.length > 0 &&
      branches.every((each) => each !== this && each.requires(name, depth + branches.length))
    );
  }

  get elements(): Schema | undefined {
    const items = this.#variants.find((variant) => variant.keyword("items"))?.keyword("items");
    return items && Schema.of(items, this.references);
  }

  /** The values that it is limited to, if it is. */
  get choices(): unknown[] | undefined {
    const only = this.keyword("const");
    return (only ? [only] : this.keyword("enum")?.items)?.map(({ content }) => content);
  }

  is(flag: "readOnly" | "writeOnly"): boolean {
    return this.keyword(flag)?.content === true;
  }
}
