import fs from "node:fs";
import path from "node:path";
import { GitIgnore } from "./gitignore.js";
import { joinName } from "./names.js";
import { statOf, Watch } from "./watch.js";

/** Where a project's files come from. */
export interface Store {
  /** Every file that an article could cover, sorted. */
  names(): readonly string[];
  /** Whether a name, which need not exist yet, is outside every scope. */
  excludes(name: string): boolean;
  has(name: string): boolean;
  /** Throws when the file cannot be read. */
  read(name: string): Buffer;
  /** Whether anything that was asked about has changed since the last call. */
  refresh(): boolean;
}

export function isVendored(name: string): boolean {
  return /(?:^|\/)(?:node_modules|\.git)(?:\/|$)/.test(name);
}

/** The working tree. Links to folders are not followed. */
export class DiskStore implements Store {
  /** Folders whose contents could not be listed. */
  readonly unreadable = new Set<string>();
  readonly #root: string;
  readonly #contents = new Watch();
  readonly #folders = new Watch();
  readonly #ignoreFiles = new Watch();
  #ignore: GitIgnore | undefined;
  #names: string[] | undefined;

  constructor(root: string) {
    this.#root = root;
  }

  names(): readonly string[] {
    if (!this.#names) {
      this.unreadable.clear();
      this.#names = this.#walk("", []).sort();
    }
    return this.#names;
  }

  excludes(name: string): boolean {
    return isVendored(name) || this.#gitIgnore.ignoresFile(name);
  }

  has(name: string): boolean {
    const file = path.join(this.#root, name);
    this.#folders.note(path.dirname(file));
    return statOf(file)?.isFile() ?? false;
  }

  read(name: string): Buffer {
    const file = path.join(this.#root, name);
    this.#contents.note(file);
    return fs.readFileSync(file);
  }

  refresh(): boolean {
    const ignoresChanged = this.#ignoreFiles.takeChanges().length > 0;
    const listChanged = this.#folders.takeChanges().length > 0 || ignoresChanged;
    if (ignoresChanged) this.#ignore = undefined;
    if (listChanged) this.#names = undefined;
    return this.#contents.takeChanges().length > 0 || listChanged;
  }

  get #gitIgnore(): GitIgnore {
    return (this.#ignore ??= new GitIgnore(this.#root, this.#ignoreFiles));
  }

  #walk(folder: string, names: string[]): string[] {
    const absolute = path.join(this.#root, folder);
    this.#folders.note(absolute);
    let entries: fs.Dirent[] = [];
    try {
      entries = fs.readdirSync(absolute, { withFileTypes: true });
    } catch {
      this.unreadable.add(folder);
    }
    for (const entry of entries) {
      const name = joinName(folder, entry.name);
      if (entry.isDirectory()) {
        if (!isVendored(entry.name) && !this.#gitIgnore.ignoresFolder(name)) this.#walk(name, names);
      } else if ((entry.isFile() || statOf(path.join(absolute, entry.name))?.isFile()) && !this.excludes(name)) {
        names.push(name);
      }
    }
    return names;
  }
}
