import type { Project } from "../../source/project/project.js";
import { folderOf } from "../../source/project/names.js";
import {
  type Bearing,
  bearingOfHeading,
  bearingOfLabel,
  bearingOfNames,
  bearingOfPrecedent,
  worstOf,
} from "../sentences/bearing.js";
import { normalize, splitSentences } from "../sentences/framing.js";
import type { Statement } from "./read-statements.js";

const FORBIDDING = /\b(?:prohibit(?:ed|ions)|forbidden|banned|don'?ts)\b/gi;
const OF_PRODUCTION = /^(?:all )?production code(?= must| shall)/i;

/** What the headings, lead-ins and sentences above a statement do to it. A limit to production code is told apart. */
export function bearingOfContext(
  { text, headings, leadIns, precedents }: Statement,
  folders: ReadonlySet<string>,
): Bearing {
  // Under "Forbidden", an item that opens with "No" is not reversed.
  const isBan = /^(?:no|never|do not|avoid) /i.test(normalize(text));
  const agreeing = (above: string): string => (isBan ? above.replace(FORBIDDING, "") : above);
  return worstOf([
    // The title names the project, and so limits nothing.
    ...headings.map(({ text: heading, isTitle }) => (isTitle ? "free" : bearingOfHeading(agreeing(heading), folders))),
    ...leadIns.map((leadIn) => bearingOfLeadIn(agreeing(leadIn).replace(OF_PRODUCTION, "All code"), folders)),
    ...precedents.map((sentence) => bearingOfPrecedent(sentence, folders)),
  ]);
}

export function isOfProduction({ leadIns }: Statement): boolean {
  return leadIns.some((leadIn) => OF_PRODUCTION.test(leadIn));
}

/** A sentence that ends in a colon, or a mere label, is read with its list. Any other only stands above it. */
function bearingOfLeadIn(text: string, folders: ReadonlySet<string>): Bearing {
  const last = splitSentences(text).at(-1) ?? "";
  if (/[:：]$/.test(last) || last.split(" ").length <= 4) {
    return worstOf([bearingOfLabel(last), bearingOfNames(text, folders)]);
  }
  return /\b(?:appl(?:y|ies)|following|below)\b/i.test(text) ? bearingOfLabel(last) : bearingOfNames(text, folders);
}

/** The names of the project's upper folders, which its guides use for its parts. */
export function folderNamesOf(project: Project): Set<string> {
  return new Set(
    project.files
      .names()
      .flatMap((name) => (name.startsWith(".") ? [] : folderOf(name).toLowerCase().split("/").slice(0, 2))),
  );
}
