import path from "node:path";
import { constitutionAmong, isConstitutionFile } from "../../constitution/locate.js";
import { readConstitution, readerIn } from "../../constitution/read.js";
import { type Accepted, acceptedIn, isBaselineFile } from "../../engine/baseline.js";
import { silencerOf } from "../../engine/comments/silencer.js";
import type { Enforced } from "../../engine/compile/compiled.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import { EditedStore } from "../../source/project/edited-store.js";
import { isForeign } from "../../source/project/foreign-code.js";
import { GitStore } from "../../source/project/git-store.js";
import { repositoryOf, sparseFilesOf, textAt } from "../../source/project/git.js";
import { baseOf, nameIn } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { readSource, Source, sourceAt } from "../../source/project/source.js";
import { isDependency } from "../../source/project/store.js";
import { formerNames, movesBetween } from "../../source/text/moves.js";
import { Refusal } from "../../source/text/refusal.js";
import { filesRebased, textsOf } from "../check/baseline-history.js";
import { applyBaseline, withoutAccepted } from "../check/baseline.js";
import { checkFile, openFile } from "../check/check-file.js";
import { isAboutSecrets } from "../../engine/masking.js";
import type { ReportedFinding } from "../report/model.js";
import { type Comparison, compareRulebooks } from "./compare-articles.js";
import { OldComments } from "./old-comments.js";

export function isAttributesFile(name: string): boolean {
  return baseOf(name) === ".gitattributes";
}

export function isManifest(name: string): boolean {
  return baseOf(name) === "package.json" || name === "pnpm-workspace.yaml";
}

/** Whether a path is above or beside a project and still in its repository, as `../CONSTITUTION.md` is. */
export function isBeside(project: Project, file: string): boolean {
  const name = nameIn(repositoryOf(project.root) ?? project.root, file);
  return name !== undefined && !isDependency(name) && project.nameOf(file) === undefined;
}

export function textBeside({ root }: Project, commit: string, file: string): string | undefined {
  return textAt(root, commit, path.relative(root, file).replaceAll(path.sep, "/"));
}

/** The constitutions, baselines, comments and marks of foreign code of an earlier commit, set over today's files. */
export class OldGate {
  /** The files whose entries in a baseline have changed. */
  readonly rebased: string[];
  readonly comments: OldComments;
  readonly comparison: Comparison;
  /** By today's name, what a file was called. */
  readonly #origins: Map<string, string>;

  private constructor(
    readonly past: Project,
    /** The old constitution on the old code, where it may differ from today's. */
    readonly before: Rulebook | undefined,
    /** The old constitution on today's code. */
    private readonly rulebook: Rulebook,
    commit: string,
    changed: readonly string[],
    private readonly after: Rulebook,
  ) {
    const today = after.project;
    const gone = changed.filter((name) => !today.files.has(name));
    const added = gone.length > 0 ? changed.filter((name) => !past.files.has(name)) : [];
    const moves = movesBetween(textsOf(past, gone), textsOf(today, added));
    this.#origins = new Map(Array.from(moves, ([from, to]) => [to, from]));
    this.rebased = changed.filter(isBaselineFile).flatMap((name) => filesRebased(today, commit, name));
    this.comments = new OldComments(past, today, changed);
    this.comparison = before
      ? compareRulebooks({ before, after, formerly: formerNames(moves, past.files.names(), today.files.names()) })
      : { amendments: [], reworked: new Set(), renamed: new Map() };
  }

  /** Nothing if the commit had no constitution. */
  static at(commit: string, current: Rulebook, changed: readonly string[], isAmended: boolean): OldGate | undefined {
    const { project, catalog, constitution } = current;
    const past = new Project(project.root, new GitStore(project.root, commit, sparseFilesOf(project.root)));
    if (!isAmended) return new OldGate(past, undefined, current, commit, changed, current);
    const own = project.targetOf(constitution.file) ?? project.nameOf(constitution.file);
    // A new CONSTITUTION.md at the root hides the one in docs/, which may have been there all along.
    const isFound = own === undefined || own === constitutionAmong(project.files.names()) || !past.files.has(own);
    const name = isFound
      ? (constitutionAmong(past.files.names()) ?? (own && past.files.has(own) ? own : undefined))
      : own;
    const file = own === undefined ? constitution.file : name && project.pathOf(name);
    if (file === undefined) return undefined;
    const options = { suggests: false };
    const read = (each: string): string =>
      (isBeside(project, each) ? textBeside(project, commit, each) : undefined) ?? readerIn(past)(each);
    const before = new Rulebook(readConstitution(file, read), past, catalog, options);
    const isOld = (each: string): boolean =>
      before.isOwn(each) ||
      isConstitutionFile(each) ||
      isAttributesFile(each) ||
      (isManifest(each) && [...before.packages.keys()].some((folder) => !current.packages.has(folder)));
    const edits = new Map(changed.filter(isOld).map((each) => [each, readSource(past, each)?.text]));
    const mixed = new Project(project.root, new EditedStore(project.store, edits));
    const rulebook = new Rulebook(before.constitution, mixed, catalog, options);
    return new OldGate(past, before, rulebook, commit, changed, current);
  }

  /** A file as it was, under the name that it had. */
  sourceOf(name: string): Source | undefined {
    const old = this.#origins.get(name) ?? name;
    return this.past.files.has(old) ? sourceAt(this.past, old) : undefined;
  }

  /** The ID that one of today's articles had. */
  formerIdOf(id: string): string {
    return [...this.comparison.renamed].find(([, now]) => now === id)?.[0] ?? id;
  }

  /** What the old baseline accepted of a file. One that was damaged accepted nothing. */
  acceptedOf(name: string): Accepted | undefined {
    try {
      return acceptedIn(this.past, this.#origins.get(name) ?? name);
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  /** What some of the old articles block in a file as it is today. */
  blockingIn(name: string, isWanted: (id: string) => boolean): ReportedFinding[] {
    const { rulebook } = this;
    const wanted = new Set(this.#idsOver(name).filter(isWanted));
    // Whether a file is foreign goes by the name and the text that it had.
    const asItWas = (each: string): readonly Enforced[] =>
      rulebook.judging(new Source(rulebook.project, each, this.sourceOf(name)?.text ?? ""));
    const judges = (source: Source): readonly Enforced[] =>
      source.derive(isForeign) ? [name, this.#origins.get(name) ?? name].flatMap(asItWas) : rulebook.judging(source);
    // The articles on secrets say what to mask.
    const choose = (source: Source): Enforced[] =>
      [...new Set(judges(source))].filter(({ article }) => wanted.has(article.id) || isAboutSecrets(article));
    const file = wanted.size > 0 && rulebook.project.files.has(name) && openFile(rulebook, name, undefined, choose);
    if (!file) return [];
    const result = checkFile(file);
    const all = [...result.findings, ...result.silenced].filter(({ id }) => wanted.has(id));
    if (all.length === 0) return [];
    const isSilenced = (each: ReportedFinding): boolean =>
      result.silenced.includes(each) || this.#isSilencedByNewId(each, file.source);
    const old = this.sourceOf(name);
    const newlySilenced = this.comments.newlySilenced(all.filter(isSilenced), file.source, old);
    const findings = [...all.filter((each) => !isSilenced(each)), ...newlySilenced];
    const { shown } = applyBaseline(() => this.acceptedOf(name), [{ ...result, findings }]);
    const blocking = shown.filter((each) => each.blocking).sort((a, b) => a.line - b.line);
    return withoutAccepted(blocking, this.acceptedOf(name), file.source, old?.text);
  }

  /** The old articles over a file, but for those whose `exclude` has only followed it to its new name. */
  #idsOver(name: string): string[] {
    const idsIn = (rulebook: Rulebook, file: string): string[] =>
      rulebook.covering(file).map(({ article }) => article.id);
    const origin = this.#origins.get(name);
    if (origin === undefined) return idsIn(this.rulebook, name);
    const held = [...idsIn(this.rulebook, origin), ...idsIn(this.after, name).map((id) => this.formerIdOf(id))];
    return idsIn(this.rulebook, name).filter((id) => held.includes(id));
  }

  #isSilencedByNewId({ id, line, column }: ReportedFinding, source: Source): boolean {
    const now = this.comparison.renamed.get(id) ?? id;
    return now !== id && source.derive(silencerOf)?.at(now, source.lines.startOf(line) + column - 1) !== undefined;
  }
}
