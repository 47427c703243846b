import { groupBy } from "../../source/text/groups.js";
import type { Project } from "../../source/project/project.js";
import { admits, isExcepting, opensWithException } from "../sentences/bearing.js";
import { type Clause, describeClause, namesLibrary } from "../sentences/clause.js";
import { ungrounded } from "../sentences/grounds.js";
import { withoutAsides, normalize } from "../sentences/framing.js";
import { type Part, partsOf } from "../sentences/parts.js";
import { understand } from "../sentences/understand.js";
import { bearingOfContext, folderNamesOf, isOfProduction } from "./context.js";
import { glossed } from "./gloss.js";
import type { Statement } from "./read-statements.js";
import { rosterSentence } from "./roster.js";
import { readingsOf, bracketedIn } from "./readings.js";
import type { PlacedStatement } from "./sources.js";

/** What the grammar makes of a statement in its context. */
interface Taken {
  /** Each is the `check` of an article. */
  parts: (Part & { level: "L2" | "L3" })[];
  /** They cover only some of it. */
  partly: boolean;
}

/** Spec Kit adds a line for each feature, with the stack as it was then. */
const FEATURE_LOG = /\(\d{3}-[\w-]*\)$/;

const ADVISING = /\b(?:should|avoid|prefer|consider\b|recommend|ideally)/i;

/** Nothing unless it is sure what the statement means. */
export function takeStatement(written: PlacedStatement, project: Project): Taken | undefined {
  const statement = glossed(written);
  const { text, leadIns, items, followers } = statement;
  if (FEATURE_LOG.test(text) || items.some(isExcepting) || followers.some(opensWithException)) return undefined;

  const { found: all, partly } = partsIn(statement, project);
  const found = written.scope ? all.filter(({ clauses }) => !clauses.some(isOfProject)) : all;
  const parts = (isOfProduction(statement) ? found.flatMap(inProduction) : found).map((part) => {
    const isSoft = ADVISING.test(`${leadIns.at(-1) ?? ""} ${part.sentence}`);
    return { ...part, level: isSoft ? ("L3" as const) : ("L2" as const) };
  });
  return parts.length > 0 ? { parts, partly: partly || found.length < all.length } : undefined;
}

/** Whether a statement only advises, so that an article which does not block is all that it asks for. */
export function isAdvice(statement: Statement): boolean {
  const { text, leadIns } = glossed(statement);
  return ADVISING.test(`${leadIns.at(-1) ?? ""} ${text}`) && !/\b(?:must|shall)\b/i.test(text);
}

/** These judge the project as a whole, which the guide of one folder does not speak for. */
function isOfProject({ keys }: Clause): boolean {
  return (
    "use" in keys &&
    /^(?:dependencies|package-manager|required-files|coverage-floor|strict-typescript|config-setting)$/.test(keys.use)
  );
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
