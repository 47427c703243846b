import { folderOf } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import {
  admits,
  type Bearing,
  bearingOfHeading,
  bearingOfLabel,
  bearingOfNames,
  isExcepting,
  opensWithException,
  worstOf,
} from "../sentences/bearing.js";
import { normalize, splitSentences, withoutAsides } from "../sentences/framing.js";
import { ungrounded } from "../sentences/grounds.js";
import { type Part, partsOf } from "../sentences/parts.js";
import { understand } from "../sentences/understand.js";
import type { Statement } from "./read-statements.js";

/** What the grammar makes of a statement in its context. */
export interface Taken {
  /** Each is the `check` of an article. */
  parts: Part[];
  /** They cover only some of it. */
  partly: boolean;
  level: "L2" | "L3";
}

/** Under such a heading, a bare name is a demand to use it. */
const LISTS_STACK = /\b(?:stack|technolog(?:y|ies)|tooling)\b/i;

/** Nothing unless it is sure what the statement means. */
export function takeStatement(statement: Statement, project: Project): Taken | undefined {
  const { text, headings, leadIns, items, precedents, followers } = statement;
  const folders = project.derive(folderNamesOf);
  const bearing = worstOf([
    // The title names the project, and so limits nothing.
    ...headings.map(({ text: heading, isTitle }) => (isTitle ? "free" : bearingOfHeading(heading, folders))),
    ...leadIns.map((leadIn) => bearingOfLeadIn(leadIn, folders)),
    ...precedents.map((sentence) => bearingOfNames(sentence, folders)),
  ]);
  if (items.some(isExcepting) || followers.some(opensWithException)) return undefined;

  const isListed = [...headings.map((heading) => heading.text), ...leadIns].some((each) => LISTS_STACK.test(each));
  const readings = [
    text.replace(/ \| /, ": "),
    ...(isListed ? [`Use ${normalize(text).replace(/(?: \| |: | [—–-] )/, " for ")}`] : []),
  ];
  for (const reading of readings) {
    const clauses = understand(reading);
    const isWhole = clauses !== undefined && admits(bearing, clauses) && !ungrounded(clauses, project);
    const found = isWhole
      ? [{ sentence: withoutAsides(normalize(reading)), clauses }]
      : partsOf(reading, bearing, folders);
    const parts = found.filter((part) => !ungrounded(part.clauses, project));
    if (parts.length === 0) continue;
    const partly = !isWhole || items.length > 0 || bearing === "place" || clauses.some(({ isPartial }) => isPartial);
    const isAdvice = /\b(?:should|avoid|prefer)/i.test(
      [...leadIns.slice(-1), ...parts.map(({ sentence }) => sentence)].join(" "),
    );
    return { parts, partly, level: isAdvice ? "L3" : "L2" };
  }
  return undefined;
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
