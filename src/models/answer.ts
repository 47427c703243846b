import type { Range } from "../source/text/lines.js";

/** Why a question about code has no answer, and the code that is the cause. */
export interface Unknown {
  at: { file: string; range: Range };
  /** Completes "… because". It is the same text wherever the cause is the same. */
  why: string;
}

/** Only a proven "no" may block, and an unknown is never shown as passed. */
export type Answer = "yes" | "no" | Unknown;

export function isUnknown(answer: unknown): answer is Unknown {
  return typeof answer === "object" && answer !== null && "why" in answer;
}
