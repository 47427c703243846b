import { constitutionAmong, isConstitutionFile } from "../../constitution/locate.js";
import { readConstitution, readerIn } from "../../constitution/read.js";
import { type Accepted, acceptedIn, isBaselineFile } from "../../engine/baseline.js";
import type { Enforced } from "../../engine/compile/compiled.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import { EditedStore } from "../../source/project/edited-store.js";
import { isForeign } from "../../source/project/foreign-code.js";
import { GitStore } from "../../source/project/git-store.js";
import { sparseFilesOf } from "../../source/project/git.js";
import { baseOf } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { readSource, Source, sourceAt } from "../../source/project/source.js";
import { movesBetween } from "../../source/text/moves.js";
import { Refusal } from "../../source/text/refusal.js";
import { filesRebased, textsOf } from "../check/baseline-history.js";
import { applyBaseline, withoutAccepted } from "../check/baseline.js";
import { checkFile, openFile } from "../check/check-file.js";
import type { ReportedFinding } from "../report/model.js";
import { OldComments } from "./old-comments.js";

export function isAttributesFile(name: string): boolean {
  return baseOf(name) === ".gitattributes";
}

/** The constitutions, baselines, comments and marks of foreign code of an earlier commit, set over today's files. */
export class OldGate {
  /** The files whose entries in a baseline have changed. */
  readonly rebased: string[];
  readonly comments: OldComments;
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
    today: Project,
  ) {
    const [gone, added] = [
      changed.filter((name) => !today.files.has(name)),
      changed.filter((name) => !past.files.has(name)),
    ];
    const moves = gone.length > 0 ? movesBetween(textsOf(past, gone), textsOf(today, added)) : [];
    this.#origins = new Map(Array.from(moves, ([from, to]) => [to, from]));
    this.rebased = changed.filter(isBaselineFile).flatMap((name) => filesRebased(today, commit, name));
    this.comments = new OldComments(past, today, changed);
  }

  /** Nothing if the commit had no constitution. */
  static at(commit: string, current: Rulebook, changed: readonly string[], isAmended: boolean): OldGate | undefined {
    const { project, catalog, constitution } = current;
    const past = new Project(project.root, new GitStore(project.root, commit, sparseFilesOf(project.root)));
    if (!isAmended) return new OldGate(past, undefined, current, commit, changed, project);
    const own = project.targetOf(constitution.file) ?? project.nameOf(constitution.file);
    // A new CONSTITUTION.md at the root hides the one in docs/, which may have been there all along.
    const isFound = own === undefined || own === constitutionAmong(project.files.names()) || !past.files.has(own);
    const name = isFound
      ? (constitutionAmong(past.files.names()) ?? (own && past.files.has(own) ? own : undefined))
      : own;
    // One that lies outside the root has no past here.
    const file = own === undefined ? constitution.file : name && project.pathOf(name);
    if (file === undefined) return undefined;
    const options = { suggests: false };
    const before = new Rulebook(readConstitution(file, readerIn(past)), past, catalog, options);
    const isOld = (each: string): boolean =>
      before.isOwn(each) ||
      isConstitutionFile(each) ||
      isAttributesFile(each) ||
      (["package.json", "pnpm-workspace.yaml"].includes(each) && before.packages.size !== current.packages.size);
    const edits = new Map(changed.filter(isOld).map((each) => [each, readSource(past, each)?.text]));
    const mixed = new Project(project.root, new EditedStore(project.store, edits));
    return new OldGate(
      past,
      before,
      new Rulebook(before.constitution, mixed, catalog, options),
      commit,
      changed,
      project,
    );
  }

  /** A file as it was, under the name that it had. */
  sourceOf(name: string): Source | undefined {
    const old = this.#origins.get(name) ?? name;
    return this.past.files.has(old) ? sourceAt(this.past, old) : undefined;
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
    const isCovered =
      rulebook.project.files.has(name) && rulebook.covering(name).some(({ article }) => isWanted(article.id));
    // Whether a file is foreign goes by the text that it had.
    const asItWas = (): Source => new Source(rulebook.project, name, this.sourceOf(name)?.text ?? "");
    const choose = (source: Source): readonly Enforced[] =>
      rulebook.judging(source.derive(isForeign) ? asItWas() : source).filter(({ article }) => isWanted(article.id));
    const file = isCovered ? openFile(rulebook, name, undefined, choose) : undefined;
    if (!file) return [];
    const result = checkFile(file);
    if (result.findings.length + result.silenced.length === 0) return [];
    const old = this.sourceOf(name);
    const findings = [...result.findings, ...this.comments.newlySilenced(result.silenced, file.source, old)];
    const { shown } = applyBaseline(() => this.acceptedOf(name), [{ ...result, findings }]);
    const blocking = shown.filter((each) => each.blocking).sort((a, b) => a.line - b.line);
    return withoutAccepted(blocking, this.acceptedOf(name), file.source, old?.text);
  }
}
