import fs from "node:fs";
import path from "node:path";
import { GitIgnore } from "./gitignore.js";
import { baseOf, folderOf, joinName, nameIn } from "./names.js";
import { statOf, Watch } from "./watch.js";

/** Where a project's files come from. */
export interface Store {
  /** Folders whose contents could not be listed. */
  readonly unreadable: ReadonlySet<string>;
  /** Every file that an article could cover, sorted. */
  names(): readonly string[];
  /** Whether a name, which need not exist yet, is outside every scope. */
  excludes(name: string): boolean;
  has(name: string): boolean;
  /** Throws when the file cannot be read. */
  read(name: string): Buffer;
  /** The files read before whose contents have changed since the last call, or nothing if nothing at all has. */
  refresh(): string[] | undefined;
}

export function isVendored(name: string): boolean {
  return /(?:^|\/)(?:node_modules|\.git)(?:\/|$)/.test(name);
}

/** The working tree. Links to folders are not followed. */
export class DiskStore implements Store {
  readonly unreadable = new Set<string>();
  readonly #root: string;
  readonly #watches: boolean;
  readonly #contents = new Watch();
  readonly #folders = new Watch();
  readonly #ignoreFiles = new Watch();
  readonly #entries = new Map<string, Map<string, fs.Dirent>>();
  #ignore: GitIgnore | undefined;
  #names: string[] | undefined;

  constructor(root: string, watches = true) {
    this.#root = root;
    this.#watches = watches;
  }

  names(): readonly string[] {
    return (this.#names ??= this.#walk("", []).sort());
  }

  excludes(name: string): boolean {
    return isVendored(name) || this.#gitIgnore.ignoresFile(name);
  }

  has(name: string): boolean {
    const entry = this.#entriesIn(folderOf(name)).get(baseOf(name));
    return entry !== undefined && (entry.isFile() || statOf(path.join(this.#root, name))?.isFile() === true);
  }

  read(name: string): Buffer {
    const file = path.join(this.#root, name);
    if (this.#watches) this.#contents.note(file);
    return fs.readFileSync(file);
  }

  refresh(): string[] | undefined {
    const ignoresChanged = this.#ignoreFiles.takeChanges().length > 0;
    const listChanged = this.#folders.takeChanges().length > 0 || ignoresChanged;
    if (ignoresChanged) this.#ignore = undefined;
    if (listChanged) {
      this.#names = undefined;
      this.#entries.clear();
    }
    const edited = this.#contents.takeChanges().flatMap((file) => nameIn(this.#root, file) ?? []);
    return edited.length > 0 || listChanged ? edited : undefined;
  }

  get #gitIgnore(): GitIgnore {
    return (this.#ignore ??= new GitIgnore(this.#root, this.#ignoreFiles));
  }

  #entriesIn(folder: string): Map<string, fs.Dirent> {
    let entries = this.#entries.get(folder);
    if (!entries) {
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

  #walk(folder: string, names: string[]): string[] {
    for (const entry of this.#entriesIn(folder).values()) {
      const name = joinName(folder, entry.name);
      if (!entry.isDirectory()) {
        if (this.has(name) && !this.excludes(name)) names.push(name);
      } else if (!isVendored(entry.name) && !this.#gitIgnore.ignoresFolder(name)) {
        this.#walk(name, names);
      }
    }
    return names;
  }
}
