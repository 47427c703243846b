import {
  type Article,
  type Key,
  type Level,
  MATCHER_KEYS,
  NARROWING_KEYS,
  POLICY_KEYS,
} from "../../constitution/article.js";
import { readFields } from "../../constitution/fields.js";
import { readUnsaved } from "../../constitution/read.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { BoundStatement } from "../../engine/compile/statements.js";
import { Project } from "../../source/project/project.js";
import { groupBy } from "../../source/text/groups.js";
import { enumerate, quote } from "../../source/text/phrases.js";
import { checkFiles } from "../check/batches.js";
import { isAboutSecrets } from "../../engine/masking.js";
import { failedExamples } from "../../engine/examples.js";
import type { ReportedFinding } from "../report/model.js";
import { confined, fitted } from "./fit.js";
import { freeIdFor, type Placed, textWith } from "./place.js";
import { Desk } from "./desk.js";
import type { Proposed, TurnedDown } from "./reply.js";
import type { Enforced } from "../../engine/compile/compiled.js";
import { globFor } from "../../source/project/globs.js";
import { hasScript } from "../../source/project/names.js";
import { readSource } from "../../source/project/source.js";

/** A draft that compiles, and whose examples behave. */
export interface Proven extends Placed {
  /** Its level once the code keeps to it. */
  level: Level;
  compiled: Enforced;
  files: number;
  findings: ReportedFinding[];
  isAboutSecrets: boolean;
}

export interface Proof {
  proven: Proven[];
  turnedDown: TurnedDown[];
}

/** Tries each draft in the constitution, and runs those that hold on the project. One that fails costs the others nothing. */
export function prove(desk: Desk, drafts: readonly (Proposed | TurnedDown)[]): Proof {
  const proven: Proven[] = [];
  const turnedDown: TurnedDown[] = [];
  const taken = new Set([
    ...desk.rulebook.articles.map(({ article }) => article.id),
    ...desk.rulebook.constitution.dropped,
  ]);

  for (const draft of drafts) {
    const outcome = "reason" in draft ? draft.reason : tryDraft(desk, draft, proven, taken);
    if (typeof outcome === "string")
      turnedDown.push(
        "reason" in draft ? draft : { for: draft.for, name: draft.name, reason: outcome, given: draft.given },
      );
    else if (!proven.includes(outcome)) {
      proven.push(outcome);
      taken.add(outcome.id);
    }
  }

  const rulebook = compileDrafts(desk, proven);
  const results = proven.length > 0 ? checkFiles(rulebook, desk.project.files.names(), false) : [];
  const found = groupBy(
    results.flatMap(({ findings, repeats }) => [...findings, ...repeats]),
    ({ id }) => id,
  );
  return { proven: proven.map((each) => withFindings(each, found.get(each.id) ?? [], desk.project)), turnedDown };
}

/** A file that does not parse must not hold a new article back, so the article excludes it. */
function withFindings(proven: Proven, all: readonly ReportedFinding[], project: Project): Proven {
  const { draft, compiled, repeated, manual } = proven;
  const isBroken = ({ file, unchecked }: ReportedFinding): boolean =>
    unchecked === true && hasScript(file) && readSource(project, file)?.parses === false;
  const broken = (repeated ?? manual) ? [] : all.filter(isBroken);
  const exclude = [...(compiled.article.fields.exclude?.value ?? []), ...broken.map(({ file }) => globFor(file))];
  const keys = broken.length > 0 ? { ...draft.keys, exclude } : draft.keys;
  return { ...proven, draft: { ...draft, keys }, findings: all.filter((each) => !broken.includes(each)) };
}

/** Gives why a draft is turned down, or its proof, which is an earlier one's if they are the same. */
function tryDraft(desk: Desk, given: Proposed, earlier: Proven[], taken: ReadonlySet<string>): Proven | string {
  const { statements: all, articles } = desk.rulebook;
  const statement = all.find(({ place }) => place === given.for);
  const target = articles.find(({ article }) => article.id === given.for);
  if (!statement && target?.state !== "manual")
    return `${quote(given.for)} is neither a statement's place nor a manual article. Copy one from the brief.`;
  if (statement?.status === "enforced")
    return `${enumerate(statement.articles)} enforces that statement already. Leave it out.`;

  if (given.article !== undefined) {
    const named = desk.rulebook.enforced.find(({ article }) => article.id === given.article);
    return named && statement
      ? tryBinding(desk, given, statement, named, earlier)
      : `${quote(given.article)} is no working article, or this is no statement. Copy both from the brief.`;
  }
  const draft = statement?.scope ? confined(given, statement.scope, desk.project) : given;
  if (!draft)
    return `Its guide speaks only for ${enumerate(statement?.scope?.map(quote) ?? [])}. Keep the scope within that.`;

  // A manual article holds one matcher. A further one gets an article of its own.
  const manual = statement ? undefined : target?.article;
  const isFirst = manual !== undefined && !earlier.some(({ id }) => id === manual.id);
  const statements = statement ? [statement] : [];
  const placed = {
    id: isFirst ? manual.id : freeIdFor({ statements, manual }, taken),
    draft: manual ? fitted(draft, manual, desk.project, isFirst) : draft,
    statements,
    manual,
  };

  const rulebook = compileDrafts(desk, [placed]);
  const [compiled] = rulebook.articles;
  if (compiled?.state === "broken") return `It does not compile. ${compiled.faults[0]?.message ?? ""}`;
  if (compiled?.state !== "enforced" || !leavesOthersAlone(desk, placed))
    return `It cannot be written into ${desk.name} as it is. Add it by hand.`;
  if (compiled.gap) return compiled.gap.message;
  const repeated = statement && desk.rulebook.enforced.find((each) => repeats(compiled, each, desk.project));
  if (repeated) return tryBinding(desk, draft, statement, repeated, earlier);
  const proof = proofOf(placed, compiled, rulebook);
  const twin = earlier.find(
    (each) => each.statements.length > 0 && each.level <= draft.level && repeats(compiled, each.compiled, desk.project),
  );
  return twin && statement && typeof proof !== "string" ? join(twin, draft, statement) : proof;
}

function join(earlier: Proven, { keys }: Proposed, statement: BoundStatement): Proven {
  if (!earlier.statements.includes(statement)) earlier.statements.push(statement);
  if (keys.partly) earlier.draft = { ...earlier.draft, keys: { ...earlier.draft.keys, partly: true } };
  return earlier;
}

/** Has a working article quote one more statement. The draft's examples must hold for that article. */
function tryBinding(
  desk: Desk,
  draft: Proposed,
  statement: BoundStatement,
  { article, folder }: Enforced,
  earlier: Proven[],
): Proven | string {
  if (statement.articles.includes(article.id)) return "The constitution has this article already. Leave it out.";
  const placed = {
    id: article.id,
    draft: { ...draft, name: article.name },
    statements: [statement],
    repeated: article,
  };
  const rulebook = compileDrafts(desk, [placed]);
  const [compiled] = rulebook.enforced;
  if (
    folder !== undefined ||
    !compiled?.article.fields.enforces?.value.includes(statement.text) ||
    !isAlike(compiled.article, article) ||
    !leavesOthersAlone(desk, placed)
  )
    return `${article.id} does this already, and cannot be changed as it is. Add the quote to its \`enforces\` by hand.`;
  const { examples } = readFields([{ key: "examples", value: draft.keys.examples, file: desk.file, line: 1 }]).fields;
  const tried = { ...compiled, article: { ...compiled.article, fields: { ...compiled.article.fields, examples } } };
  const [proof, twin] = [proofOf(placed, tried, rulebook), earlier.find(({ id }) => id === article.id)];
  return twin && typeof proof !== "string" ? join(twin, draft, statement) : proof;
}

function proofOf(placed: Placed, compiled: Enforced, rulebook: Rulebook): Proven | string {
  const files = rulebook.project.files.names().filter((name) => compiled.inScope(name) && !rulebook.isOwn(name)).length;
  // What must exist, or must not, is a demand on the project as it may become.
  if (files === 0 && !compiled.matcher.ofProject) return "Its scope covers no file. Take the paths from the layout.";
  const [failure] = failedExamples(compiled, rulebook);
  const { article } = compiled;
  return (
    failure ?? {
      ...placed,
      level: article.level ?? "L2",
      compiled,
      files,
      findings: [],
      isAboutSecrets: isAboutSecrets(article),
    }
  );
}

/** Whether a draft would only report again what an article does, and in the same files. */
function repeats(draft: Enforced, other: Enforced, { files }: Project): boolean {
  return (
    isAlike(draft.article, other.article) && files.names().every((name) => !draft.inScope(name) || other.inScope(name))
  );
}

function isAlike(a: Article, b: Article): boolean {
  const valuesOf = ({ fields }: Article): string =>
    JSON.stringify(
      [...MATCHER_KEYS, ...POLICY_KEYS, ...NARROWING_KEYS, "options", "require", "check", "in", "flags"].map(
        (key) => fields[key as Key]?.value,
      ),
    );
  return valuesOf(a) === valuesOf(b);
}

/** Whatever a reply holds, the text must read back with every other article as it was, and with no new one. */
function leavesOthersAlone(desk: Desk, placed: Placed): boolean {
  const essenceOf = (text: string): string => {
    const { articles, problems } = readUnsaved(desk.file, text);
    const others = articles.filter(({ id }) => id !== placed.id);
    return JSON.stringify([
      problems.length,
      others.map(({ id, fields }) => [id, Object.entries(fields).map(([key, field]) => [key, field.value])]),
    ]);
  };
  return essenceOf(desk.text) === essenceOf(textWith(desk, [placed], () => undefined));
}

/** Those drafts alone, each at its real level. */
export function compileDrafts(desk: Desk, drafts: readonly Placed[]): Rulebook {
  return desk.compile(
    textWith(desk, drafts, () => undefined),
    drafts.map(({ id }) => id),
  );
}

export function placesOf({ draft, statements }: Proven): string[] {
  return statements.length > 0 ? statements.map(({ place }) => place) : [draft.for];
}
