import {
  type Article,
  type Key,
  type Level,
  MATCHER_KEYS,
  NARROWING_KEYS,
  POLICY_KEYS,
} from "../../constitution/article.js";
import { readFields } from "../../constitution/fields.js";
import { numberedId } from "../../constitution/ids.js";
import { readUnsaved } from "../../constitution/read.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { BoundStatement } from "../../engine/compile/statements.js";
import { scopeFilter } from "../../source/project/globs.js";
import { Project } from "../../source/project/project.js";
import { groupBy } from "../../source/text/groups.js";
import { enumerate, quote } from "../../source/text/phrases.js";
import { checkFiles } from "../check/batches.js";
import { isAboutSecrets } from "../../engine/masking.js";
import { failedExamples } from "../../engine/examples.js";
import { cite } from "../init/render.js";
import type { ReportedFinding } from "../report/model.js";
import { amended, appended, withSources } from "./amend.js";
import { Desk } from "./desk.js";
import type { Proposed, TurnedDown } from "./reply.js";

/** A draft that compiles, and whose examples behave. */
export interface Proven {
  id: string;
  draft: Proposed;
  /** What it is for: the statements that it quotes, or else a manual article. */
  statements: BoundStatement[];
  manual?: Article;
  /** Its level once the code keeps to it. */
  level: Level;
  reports: string;
  files: number;
  findings: ReportedFinding[];
  isAboutSecrets: boolean;
}

export interface Proof {
  proven: Proven[];
  turnedDown: TurnedDown[];
}

type Placed = Pick<Proven, "id" | "draft" | "statements" | "manual">;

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
    else if (outcome) {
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
  return { proven: proven.map((each) => ({ ...each, findings: found.get(each.id) ?? [] })), turnedDown };
}

/** Gives why a draft is turned down, or nothing if it has joined an earlier one that is the same. */
function tryDraft(
  desk: Desk,
  draft: Proposed,
  earlier: Proven[],
  taken: ReadonlySet<string>,
): Proven | string | undefined {
  const { statements: all, articles } = desk.rulebook;
  const statement = all.find(({ place }) => place === draft.for);
  const target = articles.find(({ article }) => article.id === draft.for);
  if (!statement && target?.state !== "manual")
    return `${quote(draft.for)} is neither a statement's place nor a manual article. Copy one from the brief.`;
  if (statement?.status === "enforced")
    return `${enumerate(statement.articles)} enforces that statement already. Leave it out.`;

  const twin =
    statement && earlier.find((each) => each.statements.length > 0 && demandOf(each.draft) === demandOf(draft));
  if (twin) {
    if (!twin.statements.includes(statement)) twin.statements.push(statement);
    if (draft.keys.partly) twin.draft = { ...twin.draft, keys: { ...twin.draft.keys, partly: true } };
    return undefined;
  }

  // A manual article holds one matcher. A further one gets an article of its own.
  const manual = statement ? undefined : target?.article;
  const isFirst = manual !== undefined && !earlier.some(({ id }) => id === manual.id);
  let position = 1;
  while (taken.has(numberedId("ART", position))) position++;
  const placed = {
    id: isFirst ? manual.id : numberedId("ART", position),
    draft: manual ? fitted(draft, manual, desk.project, isFirst) : draft,
    statements: statement ? [statement] : [],
    manual,
  };

  const rulebook = compileDrafts(desk, [placed]);
  const [compiled] = rulebook.articles;
  if (compiled?.state === "broken") return `It does not compile. ${compiled.faults[0]?.message ?? ""}`;
  if (compiled?.state !== "enforced" || !leavesOthersAlone(desk, placed))
    return `It cannot be written into ${desk.name} as it is. Add it by hand.`;
  if (compiled.gap) return compiled.gap.message;
  if (articles.some(({ article }) => statement?.articles.includes(article.id) && isAlike(article, compiled.article)))
    return "The constitution has this article already. Leave it out.";

  const files = desk.project.files.names().filter((name) => compiled.inScope(name) && !rulebook.isOwn(name)).length;
  // What must exist, or must not, is a demand on the project as it may become.
  if (files === 0 && !compiled.matcher.ofProject) return "Its scope covers no file. Take the paths from the layout.";
  const [failure] = failedExamples(compiled, rulebook);
  const { article, matcher } = compiled;
  return (
    failure ?? {
      ...placed,
      level: article.level ?? "L2",
      reports: matcher.description,
      files,
      findings: [],
      isAboutSecrets: isAboutSecrets(article),
    }
  );
}

/** A draft may narrow the scope that a team gave an article, and mend one that has a dead glob. It may not widen it. */
function fitted(draft: Proposed, { fields }: Article, project: Project, isInPlace: boolean): Proposed {
  const given = readFields(
    ["scope", "exclude"].flatMap((key) =>
      key in draft.keys ? { key, value: draft.keys[key], file: "", line: 1 } : [],
    ),
  );
  if (given.faults.length > 0) return draft;
  const filesIn = (globs: string[]): string[] => project.files.names().filter(scopeFilter(globs, [], "**"));
  const [theirs, drafted] = [fields.scope?.value, given.fields.scope?.value];
  const [before, after] = [new Set(filesIn(theirs ?? [])), filesIn(drafted ?? [])];
  const isNarrower = after.length < before.size && after.every((name) => before.has(name));
  const isNew = drafted && (!theirs || isNarrower || theirs.some((glob) => filesIn([glob]).length === 0));
  const exclude = [...(fields.exclude?.value ?? []), ...(given.fields.exclude?.value ?? [])];
  const keys = {
    ...draft.keys,
    scope: isNew ? drafted : isInPlace ? undefined : theirs,
    exclude: (given.fields.exclude ?? (!isInPlace && fields.exclude)) ? [...new Set(exclude)] : undefined,
  };
  return { ...draft, keys: Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)) };
}

function demandOf({ keys }: Proposed): string {
  return JSON.stringify({ ...keys, message: undefined, partly: undefined, examples: undefined });
}

function isAlike(a: Article, b: Article): boolean {
  const valuesOf = ({ fields }: Article): string =>
    JSON.stringify(
      [...MATCHER_KEYS, ...POLICY_KEYS, ...NARROWING_KEYS, "options", "require", "check", "scope"].map(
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

/** The constitution with some drafts in it. `heldBack` says why one starts at L3. */
export function textWith<T extends Placed>(
  desk: Desk,
  drafts: readonly T[],
  heldBack: (each: T) => string | undefined,
): string {
  const { articles } = desk.rulebook.constitution;
  const isInPlace = ({ id, manual }: T): boolean => manual?.id === id && manual.file === desk.file;
  let text = desk.text;
  // From the bottom up, so that the lines above stay where they were read.
  for (const each of drafts.filter(isInPlace).sort((a, b) => (b.manual?.line ?? 0) - (a.manual?.line ?? 0)))
    if (each.manual) text = amended(text, each.manual, articles, each.draft.keys, heldBack(each));

  for (const each of drafts.filter((draft) => !isInPlace(draft))) {
    const { id, draft, statements, manual } = each;
    const [quotes, why] = [[...new Set(statements.map((statement) => statement.text))], heldBack(each)];
    const { examples, partly, ...matcher } = draft.keys;
    const level = why ? "L3" : manual?.id === id ? manual.level : manual?.level === "L3" ? "L3" : draft.level;
    const keys = { id, level, ...matcher, enforces: quotes.length > 1 ? quotes : quotes[0], partly, examples };
    const origin = manual
      ? manual.id === id
        ? []
        : [`It enforces a part of ${manual.id}.`]
      : [`Stated in ${cite(statements)}.`];
    text = appended(text, {
      name: draft.name,
      keys: Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)),
      prose: [...origin, ...(why ? [why] : [])],
    });
  }
  const needsSources = drafts.some(({ statements }) => statements.length > 0);
  return needsSources ? withSources(text, desk.unlisted) : text;
}

export function placesOf({ draft, statements }: Proven): string[] {
  return statements.length > 0 ? statements.map(({ place }) => place) : [draft.for];
}
