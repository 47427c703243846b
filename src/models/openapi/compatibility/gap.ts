import type { Datum } from "../../../source/syntax/datum.js";
import type { Constraint } from "./constraint.js";
import type { Sameness } from "./sameness.js";

/** Whether the API accepts a value or sends it. What it accepted must fit the new schema, and what it sends the old one. */
export type Flow = "accepts" | "sends";

/** How much a gap means, least first. */
export const WEIGHT = {
  none: 0,
  /** Only for a value that its schema allows but does not describe, such as one with a field that it does not name. */
  undescribed: 1,
  /** Every value still fits, but may not mean what it did. */
  aside: 2,
  unsure: 3,
  breaks: 4,
} as const;
export type Weight = (typeof WEIGHT)[keyof typeof WEIGHT];

/** Values that the narrow schema allows, and the wide one does not. */
export interface Gap {
  weight: Weight;
  /** Follows the subject: the problem, then the remedy. */
  says: string;
  /** The field that it is about, if not the value itself. */
  field?: string;
  /** In whichever document shows it best. */
  narrowAt?: Datum;
  wideAt?: Datum;
}

/** A comparison of what lies one step inside two values. */
export interface Link {
  /** A field's name, `[]` or `*`. */
  step: string;
  narrow: Constraint;
  wide: Constraint;
  /** The most that its gaps can weigh. */
  cap?: Weight;
}

export type Finding = Gap | Link;

/** What the comparison of each kind of value is told. */
export interface Setting {
  flow: Flow;
  same: Sameness;
}

export function isLink(finding: Finding): finding is Link {
  return "step" in finding;
}

export function lightened(finding: Finding, cap: Weight): Finding {
  const lesser = (weight: Weight = cap): Weight => (weight < cap ? weight : cap);
  return isLink(finding) ? { ...finding, cap: lesser(finding.cap) } : { ...finding, weight: lesser(finding.weight) };
}

/** A gap, from a description of the values in it. */
export function lost(flow: Flow, values: string, wideAt?: Datum, weight: Weight = WEIGHT.breaks): Gap {
  const says =
    flow === "accepts"
      ? `no longer accepts ${values}. Go on accepting that.`
      : `may now be ${values}, which old clients do not expect. Keep to what they were promised.`;
  return { weight, says, wideAt };
}

export function undecided(what: string, wideAt?: Datum): Gap {
  const says = `has a change in ${what}, whose effect cannot be decided. Check that old clients still work.`;
  return { weight: WEIGHT.unsure, says, wideAt };
}
