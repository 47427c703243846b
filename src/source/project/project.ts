import fs from "node:fs";
import path from "node:path";
import { Memo } from "../reads/memo.js";
import { machineQuestionOf, pollMachine } from "../reads/questions.js";
import { startRevision } from "../reads/reads.js";
import type { QuestionFinder } from "../reads/serialize.js";
import type { CacheFolder } from "./cache-folder.js";
import { DiskStore } from "./disk-store.js";
import { FolderStore } from "./folder-store.js";
import { repositoryOf } from "./git.js";
import { nameIn } from "./names.js";
import { Pace } from "./pace.js";
import { RecordedStore } from "./recorded-store.js";
import { type Files, type Store } from "./store.js";
import { Summaries } from "./summaries.js";
import { realPathOf } from "./watch.js";

/** The files below a root, and what has been worked out from them. */
export class Project {
  readonly root: string;
  readonly store: Store;
  readonly files: Files;
  /** Only a run that ends before any file changes has one. */
  readonly cache: CacheFolder | undefined;
  /** Reads are recorded only where a result can outlive the files that it read. */
  readonly #recorded: RecordedStore | undefined;
  readonly #derived = new Memo<object>(new WeakMap());
  readonly #byName = new Map<object, Memo<string>>();
  readonly #summaries = new Map<string, Summaries | undefined>();
  /** This project and those that are `near` it, by root. */
  #family: Map<string, Project>;
  readonly #pace = new Pace();
  #named: { file: string; name: string | undefined } | undefined;

  constructor(root: string, store: Store = new DiskStore(root), cache?: CacheFolder) {
    [this.root, this.store, this.cache] = [root, store, cache];
    this.#recorded = (cache ?? store.refresh) && new RecordedStore(root, store);
    this.files = this.#recorded ?? store;
    this.#family = new Map([[root, this]]);
  }

  /** The working tree, for a run that ends before any file changes. */
  static snapshot(root: string, cache?: CacheFolder): Project {
    return new Project(root, undefined, cache);
  }

  /** The project at a folder above or below this one. It is refreshed and saved with this one. */
  near(root: string): Project {
    let project = this.#family.get(root);
    if (!project) {
      const folder = nameIn(this.root, root);
      const store = folder ? new FolderStore(this.store, folder) : this.store.at(root);
      project = new Project(root, store, this.cache?.beside(root));
      project.#family = this.#family.set(root, project);
    }
    return project;
  }

  pathOf(name: string): string {
    return path.join(this.root, name);
  }

  /** The one name that a file has here, however its path is written. A link to a file is a file of its own. */
  nameOf(file: string): string | undefined {
    // Every rule asks about the same file in turn.
    if (this.#named?.file !== file) {
      const name = nameIn(this.root, file) ?? this.targetOf(file);
      this.#named = { file, name: name && this.store.listedNameOf(name) };
    }
    return this.#named.name;
  }

  /** The name of the file that a path leads to, past every link. Nothing if that is outside the root. */
  targetOf(file: string): string | undefined {
    return nameIn(realPathOf(this.root), realPathOf(file));
  }

  /** Gives `compute(this)`, which runs again only after something that it read has changed. */
  derive<T>(compute: (project: Project) => T): T {
    return this.#derived.get(compute, compute, this);
  }

  /** The same for each name or other key. */
  deriveFrom<T>(name: string, compute: (project: Project, name: string) => T): T {
    return this.#memoOf(compute).get(name, (project) => compute(project, name), this);
  }

  /** The same for a model, which goes on reading files as it is asked and remembers what it finds. */
  deriveModel<T>(compute: (project: Project, name: string) => T, name = ""): T {
    return this.#memoOf(compute).get(name, (project) => compute(project, name), this, true);
  }

  #memoOf(compute: object): Memo<string> {
    let memo = this.#byName.get(compute);
    if (!memo) this.#byName.set(compute, (memo = new Memo()));
    return memo;
  }

  /** Nothing where reads are not recorded. */
  summariesOf(kind: string): Summaries | undefined {
    if (this.#recorded && !this.#summaries.has(kind)) this.#summaries.set(kind, Summaries.of(this, kind));
    return this.#summaries.get(kind);
  }

  /** Finds the question behind an answer from another run. */
  readonly questionOf: QuestionFinder = (kind, root) => {
    const project = root === "" ? undefined : this.near(root);
    return (project && (project.#recorded?.questionOf(kind) ?? project.summariesOf(kind))) ?? machineQuestionOf(kind);
  };

  /** How many files were read only to find that their bytes are what a cache had. */
  get restamped(): number {
    return [...this.#family.values()].reduce((sum, project) => sum + (project.#recorded?.restamped ?? 0), 0);
  }

  /** Keeps for the next run the summaries that this one has worked out. */
  save(): void {
    for (const project of this.#family.values())
      for (const table of project.#summaries.values()) table?.save(project.#recorded?.restamped ?? 0);
  }

  /** Has whatever was derived checked again if any file has changed. Unless `urgent`, cheap enough for every file of a run. */
  refresh(urgent = false): void {
    this.#pace.run(() => {
      const changes = [pollMachine(), ...Array.from(this.#family.values(), ({ store }) => store.refresh?.())];
      if (!changes.includes(true)) return;
      this.#named = undefined;
      startRevision();
    }, urgent);
  }
}

const projects = new Map<string, Project>();

/** The working tree below `root`, watched for changes, and shared by everything in this process. */
export function projectAt(root: string): Project {
  const project = projects.get(root) ?? new Project(root, new DiskStore(root, true));
  projects.set(root, project);
  return project;
}

/** The root where no constitution gives one. Imports lead out of a folder, so unless it is a package, its repository is taken. */
export function rootAround(folder: string): string {
  return fs.existsSync(path.join(folder, "package.json")) ? folder : (repositoryOf(folder) ?? folder);
}
