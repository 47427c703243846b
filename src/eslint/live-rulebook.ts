import { locate, type Search } from "../constitution/locate.js";
import { readConstitution, readFromDisk } from "../constitution/read.js";
import { Rulebook } from "../engine/compile/rulebook.js";
import type { Catalog } from "../engine/create-rule.js";
import { projectAt } from "../source/project/project.js";
import type { Source } from "../source/project/source.js";
import { Watch } from "../source/project/watch.js";
import { holds, type Reads, track } from "../source/reads/reads.js";

/** The rulebook as the disk has it now. An editor loads a config once, and lints with it for days. */
export class LiveRulebook {
  /** The names of the constitution's files whose problems ESLint has been given. */
  readonly linted = new Set<string>();
  readonly #search: Search;
  readonly #catalog: Catalog;
  /** Missing after a load that failed, so that the next lint tries again. */
  #watch: Watch | undefined;
  #rulebook: Rulebook | undefined;
  /** What compiling it read: the packages of the workspace, what is installed, and what its sentences name. */
  #reads: Reads;
  #isFresh = false;

  constructor(search: Search, catalog: Catalog) {
    this.#catalog = catalog;
    this.#search = search;
    this.#reads = track(() => this.#load()).reads;
  }

  /** Looks at the disk at most once between two awaits, which is about once per linted file. */
  get current(): Rulebook | undefined {
    if (!this.#isFresh) {
      this.#rulebook?.project.refresh();
      if ((this.#watch?.poll() ?? true) || !holds(this.#reads)) this.#reads = track(() => this.#load()).reads;
      this.#isFresh = true;
      queueMicrotask(() => (this.#isFresh = false));
    }
    return this.#rulebook;
  }

  /** The same, after a look at every file that was read, however busy the process is. */
  get fresh(): Rulebook | undefined {
    this.#rulebook?.project.refresh(true);
    this.#isFresh = false;
    return this.current;
  }

  /** The rulebook as last read. */
  get last(): Rulebook | undefined {
    return this.#rulebook;
  }

  /** The rulebook with one of its files as an editor holds it, which may be unsaved. */
  asLinted(source: Source): Rulebook | undefined {
    this.linted.add(source.name);
    const saved = this.#rulebook;
    if (!saved) return undefined;
    const [{ file }, sources] = [saved.constitution, saved.texts];
    const isLinted = (path: string): boolean => saved.project.nameOf(path) === source.name;
    if ([...sources].some(([path, text]) => isLinted(path) && text === source.text)) return saved;
    return new Rulebook(
      readConstitution(file, (path) => (isLinted(path) ? source.text : readFromDisk(path))),
      saved.project,
      saved.catalog,
    );
  }

  #load(): void {
    const watch = new Watch();
    const visited: string[] = [];
    this.#watch = undefined;
    const location = locate(this.#search, visited);
    for (const folder of visited) watch.note(folder);
    const constitution = location && readConstitution(location.file, (file) => (watch.note(file), readFromDisk(file)));
    if (location) projectAt(location.root).refresh(true);
    this.#rulebook = constitution && new Rulebook(constitution, projectAt(location.root), this.#catalog);
    for (const file of this.#rulebook?.texts.keys() ?? []) watch.note(file);
    this.#watch = watch;
  }
}
