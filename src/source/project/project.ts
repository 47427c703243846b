import fs from "node:fs";
import path from "node:path";
import { CacheFolder } from "./cache-folder.js";
import { DiskStore } from "./disk-store.js";
import { repositoryOf } from "./git.js";
import { nameIn } from "./names.js";
import type { Store } from "./store.js";

/** Looking for changed files unprompted may take one part in this many of a run's time. */
const REFRESH_SHARE = 100;

/** The files below a root, and what has been worked out from them. */
export class Project {
  readonly root: string;
  /** Only a run that ends before any file changes has one. */
  readonly cache: CacheFolder | undefined;
  readonly #store: Store;
  #derived = new WeakMap<object, unknown>();
  readonly #byFile = new Map<object, Map<string, unknown>>();
  readonly #near = new Map<string, Project>();
  #trustedUntil = 0;
  #named: { file: string; name: string | undefined } | undefined;

  constructor(root: string, store: Store = new DiskStore(root), cache?: CacheFolder) {
    this.cache = cache;
    this.root = root;
    this.#store = store;
  }

  /** For a run that ends before any file changes, and need not watch them. */
  static snapshot(root: string, cache?: CacheFolder): Project {
    return new Project(root, new DiskStore(root, false), cache);
  }

  get files(): Store {
    return this.#store;
  }

  /** The project at a folder above or below this one. It is refreshed with this one. */
  near(root: string): Project {
    const project = this.#near.get(root) ?? new Project(root, this.#store.at(root), this.cache && CacheFolder.of(root));
    this.#near.set(root, project);
    return project;
  }

  pathOf(name: string): string {
    return path.join(this.root, name);
  }

  nameOf(file: string): string | undefined {
    // Every rule asks about the same file in turn.
    if (this.#named?.file !== file) {
      this.#named = { file, name: nameIn(this.root, file) ?? nameIn(realPathOf(this.root), realPathOf(file)) };
    }
    return this.#named.name;
  }

  /** Whether writing to a name would change a file outside the root, through a link. */
  leadsOutside(name: string): boolean {
    return nameIn(realPathOf(this.root), realPathOf(this.pathOf(name))) === undefined;
  }

  /** Gives `compute(this)`, which runs again only after a file has changed. */
  derive<T>(compute: (project: Project) => T): T {
    if (!this.#derived.has(compute)) this.#derived.set(compute, compute(this));
    return this.#derived.get(compute) as T;
  }

  /** Gives `compute(this, name)`, which must read that file, and runs again only after that file has changed. */
  deriveFrom<T>(name: string, compute: (project: Project, name: string) => T): T {
    const known = this.#byFile.get(compute) ?? new Map<string, unknown>();
    this.#byFile.set(compute, known);
    if (!known.has(name)) known.set(name, compute(this, name));
    return known.get(name) as T;
  }

  /** Makes the next `refresh` look at the files, however recent the last one. */
  distrust(): this {
    this.#trustedUntil = 0;
    return this;
  }

  /** Drops whatever was derived from files that have changed. Cheap enough to call for every file of a run. */
  refresh(): void {
    const start = performance.now();
    if (start < this.#trustedUntil) return;
    for (const project of this.#near.values()) project.distrust().refresh();
    const edited = this.#store.refresh();
    if (edited) this.#derived = new WeakMap();
    for (const known of this.#byFile.values()) for (const name of edited ?? []) known.delete(name);
    this.#trustedUntil = start + (performance.now() - start) * REFRESH_SHARE;
  }
}

const projects = new Map<string, Project>();

/** The working tree below `root`, shared by everything in this process. */
export function projectAt(root: string): Project {
  const project = projects.get(root) ?? new Project(root);
  projects.set(root, project);
  return project;
}

/** The root where no constitution gives one. Imports lead out of a folder, so unless it is a package, its repository is taken. */
export function rootAround(folder: string): string {
  return fs.existsSync(path.join(folder, "package.json")) ? folder : (repositoryOf(folder) ?? folder);
}

/** Resolves links in as much of the path as exists. */
function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return path.dirname(file) === file ? file : path.join(realPathOf(path.dirname(file)), path.basename(file));
  }
}
