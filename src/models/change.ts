import type { Site } from "./http/model.js";

/** Something that would break a client. */
export interface Change {
  at: Site;
  /** What is gone can only be shown where it was. */
  side: "before" | "after";
  message: string;
  /** The code does not settle it, so it only advises. */
  isUnsure?: true;
}

/** What comparing one kind of contract gives. */
export interface Comparison {
  /** The files that were compared, on either side. */
  files: string[];
  changes: Change[];
  /** Why the comparison is not whole. */
  faults: Change[];
  notes?: string[];
}

/** What every kind of contract says of the same change. All but the first follow a subject. */
export const RESTORE = "Restore it, and deprecate it first.";
export const WAS_REMOVED = `was removed. ${RESTORE}`;
export const IS_REQUIRED = "is now required, and old clients do not send it. Make it optional.";
export const MAY_BE_MISSING = "may now be missing, and old clients count on it. Keep it required.";

export function faultAt(file: string, side: Change["side"], message: string, offset = 0): Change {
  return { at: { file, range: [offset, offset] }, side, message };
}
