import type { Site } from "../../models/http/model.js";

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

export function faultAt(file: string, side: Change["side"], message: string, offset = 0): Change {
  return { at: { file, range: [offset, offset] }, side, message };
}
