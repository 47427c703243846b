import fs from "node:fs";
import path from "node:path";
import { type Ignoring, ignoringAt } from "./ignoring.js";
import { baseOf, folderOf, foldersAbove, joinName, nameIn } from "./names.js";
import { isDependency, type Store } from "./store.js";
import { settledStampOf, statOf, Watch } from "./watch.js";

/** Asking git about one file costs a process. Past this many, one list of them all is cheaper. */
const FILES_ASKED_SINGLY = 3;

const NO_ENTRIES = new Map<string, fs.Dirent>();

/** The working tree. Links to folders are not followed. */
export class DiskStore implements Store {
  readonly kind = "disk";
  readonly unreadable = new Set<string>();
  readonly nested = new Set<string>();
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
  #ignored: string[] = [];
  readonly #touched = new Set<string>();
  readonly #stamps = new Map<string, string | undefined>();
  #names: string[] | undefined;

  constructor(root: string, watches = true) {
    this.#root = root;
    this.#watches = watches;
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
    return entry !== undefined && (entry.isFile() || statOf(path.join(this.#root, name))?.isFile() === true);
  }

  /** Taken once, so that a file which changes during a run is not kept under its newer stamp. */
  stampOf(name: string): string | undefined {
    if (!this.#stamps.has(name)) this.#stamps.set(name, settledStampOf(`${this.#root}/${name}`));
    return this.#stamps.get(name);
  }

  ignored(): string[] {
    this.names();
    return this.#ignored;
  }

  touchedOutside(): string[] {
    this.names();
    return [...this.#touched].filter(
      (name) => name !== "" && this.#leftOut.get(name) !== false && this.#leftOut.get(`${name}/`) !== false,
    );
  }

  read(name: string): Buffer {
    this.#touched.add(name);
    const file = path.join(this.#root, name);
    if (this.#watches) this.#contents.note(file);
    return fs.readFileSync(file);
  }

  refresh(): string[] | undefined {
    const ignoresChanged = this.#ignoreFiles.takeChanges().length > 0;
    const listChanged = this.#folders.takeChanges().length > 0 || ignoresChanged;
    if (listChanged) {
      this.#ignoring = undefined;
      this.#leftOut.clear();
      this.#names = undefined;
      this.#entries.clear();
    }
    const edited = this.#contents.takeChanges().flatMap((file) => nameIn(this.#root, file) ?? []);
    return edited.length > 0 || listChanged ? edited : undefined;
  }

  /** Settles which of some names are left out, and gives the others. Folders come before what is in them. */
  #sift(names: readonly string[], isBulk: boolean): string[] {
    const ignoring = (this.#ignoring ??= ignoringAt(this.#root, this.#watches ? this.#ignoreFiles : undefined));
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
      this.#touched.add(folder);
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
    this.#ignored = [];
    for (let folders = [""]; folders.length > 0;) {
      const found = folders.flatMap((folder) =>
        [...this.#entriesIn(folder).values()].flatMap((entry) => {
          const name = joinName(folder, entry.name);
          if (entry.name === "node_modules") this.#ignored.push(name);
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
      if (kept.length < found.length)
        this.#ignored = this.#ignored.concat(found.filter((name) => this.#leftOut.get(name)));
      files.push(kept.filter((name) => !name.endsWith("/")));
      folders = kept.filter((name) => name.endsWith("/")).map((name) => name.slice(0, -1));
    }
    return files.flat();
  }
}
