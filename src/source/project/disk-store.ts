import fs from "node:fs";
import path from "node:path";
import { readBounded } from "./contents.js";
import { unmergedFilesOf } from "./git.js";
import { type Ignoring, ignoringAt } from "./ignoring.js";
import { baseOf, folderOf, foldersAbove, joinName, nameIn } from "./names.js";
import { isDependency, type Store } from "./store.js";
import { realPathOf, statOf, Watch } from "./watch.js";

/** Asking git about one file costs a process. Past this many, one list of them all is cheaper. */
const FILES_ASKED_SINGLY = 3;

const NO_ENTRIES = new Map<string, fs.Dirent>();

/** The working tree. Links to folders are not followed. */
export class DiskStore implements Store {
  readonly unreadable = new Set<string>();
  readonly nested = new Set<string>();
  readonly refresh?: () => boolean;
  readonly #root: string;
  readonly #watches: boolean;
  readonly #contents = new Watch();
  readonly #folders = new Watch();
  readonly #ignoreFiles = new Watch();
  readonly #entries = new Map<string, Map<string, fs.Dirent>>();
  /** Whether each file or folder that has been asked about is left out. */
  readonly #leftOut = new Map<string, boolean>();
  #ignoring: Ignoring | undefined;
  #askedSingly = 0;
  readonly #listedFolders = new Map<string, string>();
  #unmerged: ReadonlySet<string> | undefined;
  #names: string[] | undefined;

  /** One that `watches` can be refreshed. */
  constructor(root: string, watches = false) {
    this.#root = root;
    this.#watches = watches;
    if (watches) this.refresh = () => this.#refresh();
  }

  at(root: string): Store {
    return new DiskStore(root, this.#watches);
  }

  names(): readonly string[] {
    return (this.#names ??= this.#walk().sort());
  }

  excludes(name: string): boolean {
    if (isDependency(name)) return true;
    if (!this.#leftOut.has(name) && this.#askedSingly++ >= FILES_ASKED_SINGLY) this.names();
    const known = this.#leftOut.get(name);
    if (known !== undefined) return known;
    const way = [
      ...foldersAbove(name)
        .reverse()
        .slice(1)
        .map((folder) => `${folder}/`),
      name,
    ];
    const isLeftOut = (each: string): boolean => this.#leftOut.get(each) === true;
    if (!way.some(isLeftOut))
      this.#sift(
        way.filter((each) => !this.#leftOut.has(each)),
        false,
      );
    return way.some(isLeftOut);
  }

  has(name: string): boolean {
    const entry = this.#entriesIn(folderOf(name)).get(baseOf(name));
    if (!entry?.isSymbolicLink()) return entry?.isFile() === true;
    // What a link leads to can come and go with no change to the link's folder.
    if (this.#watches) this.#folders.note(path.join(this.#root, name));
    return statOf(path.join(this.#root, name))?.isFile() === true;
  }

  isUnmerged(name: string): boolean {
    // Git's index is among the files that say what is ignored.
    if (this.#watches) this.#ignoringNow();
    return (this.#unmerged ??= unmergedFilesOf(this.#root)).has(name);
  }

  listedNameOf(name: string): string {
    const written = folderOf(name);
    const folder = written && (this.#listedFolders.get(written) ?? this.listedNameOf(written));
    this.#listedFolders.set(written, folder);
    const [entries, base] = [this.#entriesIn(folder), baseOf(name)];
    const stats = (): fs.Stats | undefined => statOf(path.join(this.#root, folder, base));
    const entry = entries.get(base) ?? (stats() && [...entries.values()].find((each) => isSpelledAs(each.name, base)));
    const own = joinName(folder, entry?.name ?? base);
    if (!entry?.isSymbolicLink() || !stats()?.isDirectory()) return own;
    return nameIn(realPathOf(this.#root), realPathOf(path.join(this.#root, own))) ?? own;
  }

  /** Taken once, so that a file which changes during a run is not kept under its newer stamp. */
  stampOf(name: string): string | undefined {
    return this.#contents.note(`${this.#root}/${name}`).stamp;
  }

  read(name: string): Buffer {
    const file = path.join(this.#root, name);
    return readBounded(file, this.#contents.note(`${this.#root}/${name}`).size);
  }

  #refresh(): boolean {
    const listChanged = [this.#ignoreFiles.poll(), this.#folders.poll()].includes(true);
    if (listChanged) {
      this.#ignoring = this.#names = this.#unmerged = undefined;
      for (const known of [this.#leftOut, this.#entries, this.#listedFolders]) known.clear();
    }
    return this.#contents.poll() || listChanged;
  }

  #ignoringNow(): Ignoring {
    return (this.#ignoring ??= ignoringAt(this.#root, this.#watches ? this.#ignoreFiles : undefined));
  }

  /** Settles which of some names are left out, and gives the others. Folders come before what is in them. */
  #sift(names: readonly string[], isBulk: boolean): string[] {
    const ignoring = this.#ignoringNow();
    const checkouts = names.filter((name) => name.endsWith("/") && ignoring.isCheckout(name));
    const isApart = (name: string): boolean => checkouts.some((folder) => name.startsWith(folder));
    const ignored = ignoring.among(
      names.filter((name) => checkouts.includes(name) || !isApart(name)),
      isBulk,
    );
    for (const folder of checkouts) if (!ignored.has(folder)) this.nested.add(folder.slice(0, -1));
    for (const name of names) this.#leftOut.set(name, ignored.has(name) || isApart(name));
    return names.filter((name) => !this.#leftOut.get(name));
  }

  #entriesIn(folder: string): Map<string, fs.Dirent> {
    let entries = this.#entries.get(folder);
    if (!entries) {
      const isListed =
        folder === "" || folder.startsWith("..") || this.#entriesIn(folderOf(folder)).has(baseOf(folder));
      if (!isListed) return NO_ENTRIES;
      const absolute = path.join(this.#root, folder);
      if (this.#watches) this.#folders.note(absolute);
      this.#entries.set(folder, (entries = new Map<string, fs.Dirent>()));
      try {
        for (const entry of fs.readdirSync(absolute, { withFileTypes: true })) entries.set(entry.name, entry);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === "EACCES") this.unreadable.add(folder);
      }
    }
    return entries;
  }

  /** One depth at a time, so that git is asked once for each. */
  #walk(): string[] {
    const files: string[][] = [];
    for (let folders = [""]; folders.length > 0;) {
      const found = folders.flatMap((folder) =>
        [...this.#entriesIn(folder).values()].flatMap((entry) => {
          const name = joinName(folder, entry.name);
          return isDependency(entry.name)
            ? []
            : entry.isDirectory()
              ? `${name}/`
              : entry.isFile() || this.has(name)
                ? name
                : [];
        }),
      );
      const kept = this.#sift(found, true);
      files.push(kept.filter((name) => !name.endsWith("/")));
      folders = kept.filter((name) => name.endsWith("/")).map((name) => name.slice(0, -1));
    }
    return files.flat();
  }
}

/** As macOS and Windows compare names. */
function isSpelledAs(a: string, b: string): boolean {
  return a.normalize().toLowerCase() === b.normalize().toLowerCase();
}
