import type { Datum } from "../../source/syntax/datum.js";
import type { Schema } from "../../models/openapi/schema.js";
import { enumerate } from "../../source/text/phrases.js";
import type { Change } from "./change.js";

interface Place {
  flow: "request" | "response";
  /** The operation, as a message names it. */
  owner: string;
  /** From the top of the body, such as `pets[].name`. */
  path: string;
  at: Datum;
}

/** Compares JSON Schemas. A request may come to accept more, and a response to promise more. */
export class SchemaComparer {
  readonly changes: Change[] = [];
  /** A schema that many operations share is compared once in each direction, which also ends recursion. */
  readonly #done = { request: new Map<Schema, Set<Schema>>(), response: new Map<Schema, Set<Schema>>() };

  readonly #reported = new Set<string>();

  madeRequired(at: Datum, subject: string): void {
    this.#add(at, `${subject} is now required, and old clients do not send it. Make it optional.`);
  }

  compare(before: Schema | undefined, after: Schema | undefined, start: Place): void {
    const pending = [{ old: before, current: after, place: start }];
    for (const { old, current, place } of pending) {
      if (
        !old?.isKnown ||
        !current?.isKnown ||
        !this.#isFirst(old, current, place) ||
        this.#retyped(old, current, place)
      )
        continue;
      const { flow, path } = place;
      const below = (name: string, at: Datum): Place => ({ ...place, path: path ? `${path}.${name}` : name, at });
      const hidden = flow === "request" ? "readOnly" : "writeOnly";
      pending.push({ old: old.elements, current: current.elements, place: { ...place, path: `${path}[]` } });
      for (const { name, at, schema } of current.properties.values()) {
        if (schema.is(hidden)) continue;
        if (flow === "request" && current.requires(name) && !old.requires(name))
          this.madeRequired(at, subjectOf(below(name, at)));
        pending.push({ old: old.properties.get(name)?.schema, current: schema, place: below(name, at) });
      }
      for (const { name, at, schema } of flow === "response" ? old.properties.values() : []) {
        if (!schema.is(hidden) && (current.properties.get(name)?.schema.is(hidden) ?? true))
          this.#add(at, `${subjectOf(below(name, at))} was removed. Restore it, and deprecate it first.`, "before");
      }
    }
  }

  #isFirst(old: Schema, current: Schema, { flow }: Place): boolean {
    const seen = this.#done[flow].get(old) ?? new Set();
    if (seen.has(current)) return false;
    this.#done[flow].set(old, seen.add(current));
    return true;
  }

  #retyped(old: Schema, current: Schema, place: Place): boolean {
    const [sent, accepted] = place.flow === "request" ? [old.types, current.types] : [current.types, old.types];
    const fits = (type: string): boolean =>
      accepted.includes(type) || (type === "integer" && accepted.includes("number"));
    if (accepted.length > 0 && !sent.every(fits)) {
      const [from, to] = [enumerate(old.types, "or"), enumerate(current.types, "or")];
      this.#add(place.at, `${subjectOf(place)} changed from ${from} to ${to}. Keep the type, and add a new field.`);
      return true;
    }
    const dropped =
      place.flow === "request"
        ? old.choices?.filter((each) => typeof each !== "object" && current.choices?.includes(each) === false)
        : [];
    if (dropped?.length)
      this.#add(
        place.at,
        `${subjectOf(place)} no longer accepts ${enumerate(
          dropped.map((each) => JSON.stringify(each)),
          "or",
          5,
        )}. Restore that.`,
      );
    return false;
  }

  #add(at: Datum, message: string, side: Change["side"] = "after"): void {
    // Compositions reach one definition by many ways. It is reported once for each remedy.
    const key = `${side} ${at.file} ${at.range[0]} ${message.replace(/.*\. /s, "")}`;
    if (!this.#reported.has(key)) this.changes.push({ at: at.site, side, message });
    this.#reported.add(key);
  }
}

function subjectOf({ flow, owner, path }: Place): string {
  return path ? `\`${path}\` in the ${flow} of ${owner}` : `The ${flow} of ${owner}`;
}
