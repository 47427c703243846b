import type { Datum } from "../../../source/syntax/datum.js";
import { append } from "../../../source/text/groups.js";
import type { Alternative } from "./alternative.js";
import { Constraint } from "./constraint.js";
import type { Flow } from "./gap.js";
import { matches } from "./scalars.js";

const known = { accepts: new WeakMap<Alternative, Fields>(), sends: new WeakMap<Alternative, Fields>() };

/** What an alternative says about the fields of an object that travels in one direction. */
export class Fields {
  /** Where each field is named. */
  readonly named = new Map<string, Datum>();
  readonly required = new Set<string>();
  /** Those that travel only the other way. */
  readonly hidden = new Set<string>();
  readonly patterns: Datum[];
  readonly #alternative: Alternative;
  readonly #fields = new Map<string, Constraint>();

  private constructor(alternative: Alternative, flow: Flow) {
    this.#alternative = alternative;
    this.patterns = alternative.all("patternProperties").flatMap(({ members }) => members);
    const required = alternative.all("required").flatMap(({ items }) => items);
    for (const at of required) this.named.set(at.text ?? "", at);
    const declared = alternative.all("properties").flatMap(({ members }) => members);
    for (const at of declared) this.named.set(at.key, at);
    const flag = flow === "accepts" ? "readOnly" : "writeOnly";
    for (const at of declared)
      if ((at.get(flag) ?? this.#holding([at]).keyword(flag))?.content === true) this.hidden.add(at.key);
    for (const name of this.hidden) this.named.delete(name);
    for (const { text = "" } of required) if (!this.hidden.has(text)) this.required.add(text);
  }

  static of(alternative: Alternative, flow: Flow): Fields {
    const fields = known[flow].get(alternative) ?? new Fields(alternative, flow);
    known[flow].set(alternative, fields);
    return fields;
  }

  /** What holds of a field. With `isMerged`, a part that is closed does not bar the fields of the other parts. */
  field(name: string, isMerged = false): Constraint {
    if (isMerged) return this.#field(name, true);
    const constraint = this.#fields.get(name) ?? this.#field(name, false);
    this.#fields.set(name, constraint);
    return constraint;
  }

  #field(name: string, isMerged: boolean): Constraint {
    const { parts } = this.#alternative;
    const own = parts.map((part) => [
      ...[part.get("properties")?.get(name) ?? []].flat(),
      ...(part.get("patternProperties")?.members.filter(({ key }) => matches(key, name)) ?? []),
    ]);
    if (own.every(({ length }) => length === 0)) return this.rest;
    const others = isMerged ? [] : parts.filter((_, index) => own[index]?.length === 0);
    return this.#holding([...own.flat(), ...others.flatMap((part) => part.get("additionalProperties") ?? [])]);
  }

  /** What holds of a field whose name matches one of its patterns. */
  matching(pattern: string): Constraint | undefined {
    const schemas = this.patterns.filter(({ key }) => key === pattern);
    return schemas.length > 0 ? this.#holding(schemas) : undefined;
  }

  /** What holds of any other field. */
  get rest(): Constraint {
    return this.#holding(this.restAt);
  }

  get restAt(): Datum[] {
    const additional = this.#alternative.all("additionalProperties");
    return additional.length > 0 ? additional : this.#alternative.all("unevaluatedProperties");
  }

  /** Whether it tells of fields besides those that it names: it is a map, or names none. */
  get describesOthers(): boolean {
    return this.named.size + this.hidden.size === 0 || this.restAt.length > 0 || this.patterns.length > 0;
  }

  /** The fields that must come with another, by that one's name. */
  get companions(): Map<string, Datum[]> {
    const companions = new Map<string, Datum[]>();
    for (const keyword of ["dependentRequired", "dependentSchemas", "dependencies"])
      for (const entry of this.#alternative.all(keyword).flatMap(({ members }) => members))
        for (const name of (this.#alternative.references.settle(entry).get("required") ?? entry).items)
          append(companions, entry.key, name);
    return companions;
  }

  #holding(schemas: readonly Datum[]): Constraint {
    return Constraint.of(schemas, this.#alternative.references);
  }
}
