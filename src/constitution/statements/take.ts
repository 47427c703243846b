import { groupBy } from "../../source/text/groups.js";
import type { Project } from "../../source/project/project.js";
import { admits, isExcepting, opensWithException } from "../sentences/bearing.js";
import { describeClause, namesLibrary } from "../sentences/clause.js";
import { ungrounded } from "../sentences/grounds.js";
import { withoutAsides, normalize } from "../sentences/framing.js";
import { type Part, partsOf } from "../sentences/parts.js";
import { understand } from "../sentences/understand.js";
import { bearingOfContext, folderNamesOf, isOfProduction } from "./context.js";
import { glossed } from "./gloss.js";
import type { Statement } from "./read-statements.js";
import { rosterSentence } from "./roster.js";
import { readingsOf, bracketedIn } from "./readings.js";

/** What the grammar makes of a statement in its context. */
export interface Taken {
  /** Each is the `check` of an article. */
  parts: (Part & { level: "L2" | "L3" })[];
  /** They cover only some of it. */
  partly: boolean;
}

/** Spec Kit adds a line for each feature, with the stack as it was then. */
const FEATURE_LOG = /\(\d{3}-[\w-]*\)$/;

/** Nothing unless it is sure what the statement means. */
export function takeStatement(written: Statement, project: Project): Taken | undefined {
  const statement = glossed(written);
  const { text, leadIns, items, followers } = statement;
  if (FEATURE_LOG.test(text) || items.some(isExcepting) || followers.some(opensWithException)) return undefined;

  const { found, partly } = partsIn(statement, project);
  const parts = (isOfProduction(statement) ? found.flatMap(inProduction) : found).map((part) => {
    const isAdvice = /\b(?:should|avoid|prefer)/i.test(`${leadIns.at(-1) ?? ""} ${part.sentence}`);
    return { ...part, level: isAdvice ? ("L3" as const) : ("L2" as const) };
  });
  return parts.length > 0 ? { parts, partly } : undefined;
}

/** All of a statement if some reading of it is understood, and otherwise the pieces that are. */
function partsIn(statement: Statement, project: Project): { found: Part[]; partly: boolean } {
  const { text, headings, leadIns, items } = statement;
  const folders = project.derive(folderNamesOf);
  const bearing = bearingOfContext(statement, folders);
  const context = [...headings.map((heading) => heading.text), ...leadIns].join("\n");
  const means = ({ clauses }: Pick<Part, "clauses">): boolean =>
    !clauses.some(({ unlessAbout }) => unlessAbout?.test(`${context}\n${text}`)) && !ungrounded(clauses, project);

  const readings = readingsOf(text, context);
  for (const reading of readings) {
    const clauses = understand(reading);
    if (!clauses || !admits(bearing, clauses) || !means({ clauses })) continue;
    const isShort = clauses.some((clause) => clause.isPartial === true || namesLibrary(clause));
    const partly = isShort || items.length > 0 || !["free", "tests"].includes(bearing);
    return { found: [{ sentence: withoutAsides(normalize(reading)), clauses }], partly };
  }

  const pieces = [...readings, ...bracketedIn(text, context)]
    .flatMap((reading) => partsOf(reading, bearing, folders))
    .filter(means);
  const hasStack = pieces.some(({ clauses }) => clauses.some(namesLibrary));
  const roster = hasStack || bearing === "closed" ? undefined : rosterSentence(statement, project);
  const all = [...pieces, ...(roster === undefined ? [] : partsOf(roster, "free", folders))];
  const alike = groupBy(all, ({ clauses }) => clauses.map(describeClause).join());
  return { found: [...alike.values()].flatMap((same) => same.slice(0, 1)), partly: true };
}

/** A demand on the code, for the code that ships. One on the project's set-up stays as it is. */
function inProduction(part: Part): Part[] {
  if (part.clauses.some((clause) => namesLibrary(clause) || clause.survives === "labels")) return [part];
  const sentence = `In production, ${part.sentence}`;
  const clauses = understand(sentence);
  return clauses ? [{ sentence, clauses }] : [];
}
