import { folderOf } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { groupBy } from "../../source/text/groups.js";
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
import { describeClause, type Clause } from "../sentences/clause.js";
import { normalize, splitSentences, withoutAsides } from "../sentences/framing.js";
import { ungrounded } from "../sentences/grounds.js";
import { type Part, partsOf } from "../sentences/parts.js";
import { understand } from "../sentences/understand.js";
import { glossed } from "./gloss.js";
import type { Statement } from "./read-statements.js";
import { rosterSentence } from "./roster.js";

/** What the grammar makes of a statement in its context. */
export interface Taken {
  /** Each is the `check` of an article. */
  parts: (Part & { level: "L2" | "L3" })[];
  /** They cover only some of it. */
  partly: boolean;
}

/** Spec Kit adds a line for each feature, with the stack as it was then. */
const FEATURE_LOG = /\(\d{3}-[\w-]*\)$/;

const FORBIDDING = /\b(?:prohibit(?:ed|ions)|forbidden|banned|don'?ts)\b/gi;

const OF_PRODUCTION = /^(?:all )?production code(?= must| shall)/i;

/** Nothing unless it is sure what the statement means. */
export function takeStatement(statement: Statement, project: Project): Taken | undefined {
  const read = glossed(statement);
  const { text, headings, leadIns, items, precedents, followers } = read;
  const folders = project.derive(folderNamesOf);
  // Under "Forbidden", an item that opens with "No" is not reversed.
  const agreeing = (above: string): string =>
    /^(?:no|never|do not|avoid) /i.test(normalize(text)) ? above.replace(FORBIDDING, "") : above;
  const bearing = worstOf([
    // The title names the project, and so limits nothing.
    ...headings.map(({ text: heading, isTitle }) => (isTitle ? "free" : bearingOfHeading(agreeing(heading), folders))),
    ...leadIns.map((leadIn) => bearingOfLeadIn(agreeing(leadIn).replace(OF_PRODUCTION, "All code"), folders)),
    ...precedents.map((sentence) => bearingOfPrecedent(sentence, folders)),
  ]);
  if (FEATURE_LOG.test(text) || items.some(isExcepting) || followers.some(opensWithException)) return undefined;

  const context = [...headings.map((heading) => heading.text), ...leadIns].join("\n");
  const means = ({ clauses }: Pick<Part, "clauses">): boolean =>
    !clauses.some(({ unlessAbout }) => unlessAbout?.test(`${context}\n${text}`)) && !ungrounded(clauses, project);
  const leveled = (found: Part): Taken["parts"][number] => {
    const part = leadIns.some((leadIn) => OF_PRODUCTION.test(leadIn)) ? inProduction(found) : found;
    const isAdvice = /\b(?:should|avoid|prefer)/i.test(`${leadIns.at(-1) ?? ""} ${part.sentence}`);
    return { ...part, level: isAdvice ? "L3" : "L2" };
  };
  const readings = readingsOf(text, context);
  for (const reading of readings) {
    const clauses = understand(reading);
    if (!clauses || !admits(bearing, clauses) || !means({ clauses })) continue;
    // That a project depends on a library does not show that it does the job with it.
    const isShort = ({ isPartial, survives }: Clause): boolean => isPartial === true || survives === "places";
    const partly = items.length > 0 || !["free", "tests"].includes(bearing) || clauses.some(isShort);
    return { parts: [leveled({ sentence: withoutAsides(normalize(reading)), clauses })], partly };
  }

  const found = readings.flatMap((reading) => partsOf(reading, bearing, folders)).filter(means);
  const namesStack = found.some(({ clauses }) => clauses.some(({ survives }) => survives === "places"));
  const roster = namesStack || bearing === "closed" ? undefined : rosterSentence(read, project);
  const named = roster === undefined ? [] : partsOf(roster, "free", folders);
  const parts = [...groupBy([...found, ...named], ({ clauses }) => clauses.map(describeClause).join()).values()];
  return parts.length > 0 ? { parts: parts.flatMap((same) => same.slice(0, 1).map(leveled)), partly: true } : undefined;
}

/** A statement as it stands, and then with what its context supplies. A table's row reads as a label and sentences. */
function readingsOf(text: string, context: string): string[] {
  const plain = normalize(text).replace(" | ", ": ").replaceAll(" | ", "; ");
  const isOfTypes = /typescript|\btype (?:safety|errors)/i.test(`${context} ${plain}`) && !/react/i.test(plain);
  const strict = (each: string): string =>
    isOfTypes ? each.replace(/(?<=^|[:;,] |\b(?:use|enable) )strict mode\b/i, "TypeScript $&") : each;
  // In "TypeScript (strict mode, no `any`)" the brackets hold the demands.
  const [, topic = "", demands] = /^([^()]+) \(([^()]+)\)$/.exec(plain) ?? [];
  const unpacked =
    demands !== undefined &&
    bearingOfLabel(topic) === "free" &&
    !/\b(?:no|or)\b/i.test(topic) &&
    !/ or |^(?:in|for) /.test(demands)
      ? [demands.replaceAll(", ", "; ")]
      : [];
  // In "Components: PascalCase (`Card.tsx`)" the sample shows that files are meant.
  const ofFiles = plain.replace(
    /^(?:react )?components(: \S+) \((?:e\.g\.,? )?`?\w+\.(?:[jt]sx|vue|svelte)`?\)$/i,
    "Component files$1",
  );
  const named = plain.replace(/^([\w. ]+): (v?\d)/, "$1 $2").replace(/: | [—–-] /, " for ");
  return [
    ...new Set([
      ofFiles,
      strict(plain),
      ...(/\b(?:stack|technolog(?:y|ies)|tooling)\b/i.test(context) ? [`Use ${named}`] : []),
    ]),
    ...unpacked.map((each) => `${strict(each)}; and more`),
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

/** A demand on the code, for the code that ships. One on the project's set-up stays as it is. */
function inProduction(part: Part): Part {
  const sentence = `In production, ${part.sentence}`;
  const isOfSetUp = part.clauses.some(({ survives }) => survives === "places");
  const clauses = isOfSetUp ? undefined : understand(sentence);
  return clauses ? { sentence, clauses } : part;
}
