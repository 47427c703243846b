import { folderOf } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import {
  admits,
  type Bearing,
  bearingOfHeading,
  bearingOfLabel,
  bearingOfNames,
  bearingOfPrecedent,
  isExcepting,
  opensWithException,
  worstOf,
} from "../sentences/bearing.js";
import type { Clause } from "../sentences/clause.js";
import { normalize, splitSentences, withoutAsides } from "../sentences/framing.js";
import { ungrounded } from "../sentences/grounds.js";
import { type Part, partsOf } from "../sentences/parts.js";
import { understand } from "../sentences/understand.js";
import type { Statement } from "./read-statements.js";

/** What the grammar makes of a statement in its context. */
export interface Taken {
  /** Each is the `check` of an article. */
  parts: (Part & { level: "L2" | "L3" })[];
  /** They cover only some of it. */
  partly: boolean;
}

/** Under such a heading, a bare name is a demand to use it. */
const LISTS_STACK = /\b(?:stack|technolog(?:y|ies)|tooling)\b/i;

/** Spec Kit adds a line for each feature, with the stack as it was then. */
const FEATURE_LOG = /\(\d{3}-[\w-]+\)$/;

/** Nothing unless it is sure what the statement means. */
export function takeStatement(statement: Statement, project: Project): Taken | undefined {
  const { text, headings, leadIns, items, precedents, followers } = statement;
  const folders = project.derive(folderNamesOf);
  const bearing = worstOf([
    // The title names the project, and so limits nothing.
    ...headings.map(({ text: heading, isTitle }) => (isTitle ? "free" : bearingOfHeading(heading, folders))),
    ...leadIns.map((leadIn) => bearingOfLeadIn(leadIn, folders)),
    ...precedents.map((sentence) => bearingOfPrecedent(sentence, folders)),
  ]);
  if (FEATURE_LOG.test(text) || items.some(isExcepting) || followers.some(opensWithException)) return undefined;

  const context = [...headings.map((heading) => heading.text), ...leadIns].join("\n");
  const means = ({ clauses }: Pick<Part, "clauses">): boolean =>
    !clauses.some(({ unlessAbout }) => unlessAbout?.test(`${context}\n${text}`)) && !ungrounded(clauses, project);
  for (const reading of readingsOf(text, context)) {
    const clauses = understand(reading);
    const isWhole = clauses !== undefined && admits(bearing, clauses) && means({ clauses });
    const found = isWhole
      ? [{ sentence: withoutAsides(normalize(reading)), clauses }]
      : partsOf(reading, bearing, folders);
    const parts = found.filter(means).map((part) => {
      const isAdvice = /\b(?:should|avoid|prefer)/i.test(`${leadIns.at(-1) ?? ""} ${part.sentence}`);
      return { ...part, level: isAdvice ? ("L3" as const) : ("L2" as const) };
    });
    if (parts.length === 0) continue;
    // That a project depends on a library does not show that it does the job with it.
    const isShort = ({ isPartial, survives }: Clause): boolean => isPartial === true || survives === "places";
    const partly = !isWhole || items.length > 0 || bearing === "place" || clauses.some(isShort);
    return { parts, partly };
  }
  return undefined;
}

/** A statement as it stands, and then with what its context supplies. A table's row reads as a label and sentences. */
function readingsOf(text: string, context: string): string[] {
  const plain = normalize(text).replace(" | ", ": ").replaceAll(" | ", "; ");
  const named = plain.replace(/^([\w. ]+): (v?\d)/, "$1 $2").replace(/: | [—–-] /, " for ");
  return [
    plain,
    ...(/typescript|type safety/i.test(context) && /^strict mode\b/i.test(plain) ? [`TypeScript ${plain}`] : []),
    ...(LISTS_STACK.test(context) ? [`Use ${named}`] : []),
  ];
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
