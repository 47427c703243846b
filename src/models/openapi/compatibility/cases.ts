import { parseOrNothing } from "../../../source/project/json.js";
import type { Datum } from "../../../source/syntax/datum.js";
import { enumerate } from "../../../source/text/phrases.js";
import { type Alternative, jsonOf, type Kind } from "./alternative.js";
import { Fields } from "./fields.js";
import { Constraint } from "./constraint.js";
import { itemAt } from "./arrays.js";
import { type Finding, type Flow, type Gap, lost, undecided, WEIGHT } from "./gap.js";
import { admits, countGaps, textOf } from "./scalars.js";

/** The values of one kind in an alternative, or one of them. */
export interface Case {
  narrow: Alternative;
  kind: Kind;
  value?: Datum["content"];
}

/** A case, and what keeps an alternative of the wide schema from holding it. With none of its type, `wide` is missing. */
export interface Attempt extends Case {
  wide: Alternative | undefined;
  found: Finding[];
}

/** Stands for a listed value that is not allowed, until all such are reported together. */
export const REFUSED: Gap = { weight: WEIGHT.breaks, says: "" };

const MOST_VALUES_SHOWN = 5;

/** Whether a case is of a type that `wide` is about. One that only implies its type takes others too, if its own is among them. */
export function fitsType({ kind }: Case, wide: Alternative, ones: readonly Alternative[]): boolean {
  const isNumber = kind === "number" || kind === "integer";
  if (wide.values && isNumber) return wide.kinds.includes("integer") || wide.kinds.includes("number");
  if (!wide.kinds.includes(kind)) return false;
  return (
    wide.meantKinds.includes(kind) ||
    ones.some(({ meantKinds }) => meantKinds.some((each) => wide.meantKinds.includes(each)))
  );
}

/** The gap for the cases that no alternative has the type of. */
export function typeGaps(
  cases: readonly Case[],
  ones: readonly Alternative[],
  others: readonly Alternative[],
  flow: Flow,
): Gap[] {
  if (cases.length === 0) return [];
  if (others.length === 0) return [lost(flow, flow === "accepts" ? "any value" : "present")];
  if (cases.every(({ kind }) => kind === "null")) return [lost(flow, "null")];
  const [from, to] = (flow === "accepts" ? [ones, others] : [others, ones]).map(typesOf);
  const says = `changed from ${from ?? ""} to ${to ?? ""}. Keep the type, and add a new field.`;
  // A `not`, or a schema that is not followed, may bar these types already.
  const isSure = cases.some(({ narrow }) => !mayBarAnything(narrow));
  return [{ weight: isSure ? WEIGHT.breaks : WEIGHT.unsure, says }];
}

export function mayBarAnything({ parts, references }: Alternative): boolean {
  return parts.some((part) => part.get("not") ?? part.get("if") ?? (part.get("$ref") && !references.step(part)));
}

function typesOf(alternatives: readonly Alternative[]): string {
  const kinds = new Set(alternatives.flatMap(({ meantKinds }) => meantKinds));
  if (kinds.has("number")) kinds.delete("integer");
  return kinds.size >= 6 ? "any type" : enumerate([...kinds], "or");
}

/** A client that reads a list of values is told to expect more, as long as it can still meet those that it knows. */
export function valueGaps(refused: readonly Case[], keepsSome: boolean, flow: Flow): Gap[] {
  const values = [...new Set(refused.map(({ value = null }) => textOf(value)))];
  const weight =
    flow === "sends" && keepsSome && refused.every(({ narrow, kind }) => narrow.values ?? kind === "boolean")
      ? WEIGHT.unsure
      : WEIGHT.breaks;
  return values.length > 0 ? [lost(flow, enumerate(values, "or", MOST_VALUES_SHOWN), undefined, weight)] : [];
}

export function unlisted(wide: Alternative, flow: Flow): Gap {
  const values = enumerate([...(wide.values?.keys() ?? [])], "or", MOST_VALUES_SHOWN);
  const at = wide.all("enum")[0] ?? wide.all("const")[0];
  return lost(
    flow,
    `a value other than ${values}`,
    at,
    flow === "sends" && at?.key === "enum" ? WEIGHT.unsure : WEIGHT.breaks,
  );
}

/** The other ways in which `wide` may take a case that travels as text: as a string, as a number, or as a list of one. */
export function asText(asked: Case, wide: Alternative, flow: Flow): Attempt[] {
  const { narrow, kind, value } = asked;
  const attempt = (...found: Finding[]): Attempt[] => [{ ...asked, wide, found }];
  if (kind === "object" || kind === "array" || kind === "null" || wide.meantKinds.includes(kind)) return [];
  if (wide.meantKinds.includes("array")) {
    const single = Constraint.of(narrow.parts, narrow.references);
    const sizes = countGaps([1, 1], wide, "Items", () => "a single value", flow);
    return flow === "accepts" ? attempt(...sizes, { step: "", narrow: single, wide: itemAt(wide, 0) }) : [];
  }
  if (value !== undefined) {
    const other = typeof value === "string" ? parseOrNothing(value) : textOf(value);
    const isScalar = typeof other === "string" || typeof other === "number" || typeof other === "boolean";
    return isScalar && admits(wide, other) ? attempt() : [];
  }
  if (!wide.kinds.includes("string") || wide.values) return [];
  const limit = ["pattern", "format", "minLength", "maxLength"].flatMap((keyword) => wide.all(keyword))[0];
  if (!limit) return attempt();
  return limit.key === "format" ? [] : attempt(undecided("its type", limit));
}

/** Where one object is split into branches, the fields that some branch still has. */
export function movedFields(ones: readonly Alternative[], others: readonly Alternative[], flow: Flow): Set<string> {
  const objects = (alternatives: readonly Alternative[]): Alternative[] =>
    alternatives.filter(({ kinds }) => kinds.includes("object"));
  const [before = [], after = []] = (flow === "accepts" ? [ones, others] : [others, ones]).map(objects);
  return new Set(before.length === 1 ? after.flatMap((each) => [...Fields.of(each, flow).named.keys()]) : []);
}

export function defaultGaps(narrow: Constraint, wide: Constraint, flow: Flow): Gap[] {
  const [was, now] = [narrow.keyword("default"), wide.keyword("default")];
  if (flow === "sends" || !was || (now && jsonOf(now) === jsonOf(was))) return [];
  const says = `no longer defaults to ${jsonOf(was)}. Check the clients that leave it out.`;
  return [{ weight: WEIGHT.aside, says, wideAt: now }];
}
