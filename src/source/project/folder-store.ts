import path from "node:path";
import { countUpTo } from "../text/lines.js";
import type { Store } from "./store.js";

/** A folder of another store, as a workspace package sees it. Asking git again for each package would take quadratic time. */
export class FolderStore implements Store {
  readonly unreadable = new Set<string>();
  readonly nested = new Set<string>();
  readonly refresh?: () => boolean;
  readonly #base: Store;
  readonly #prefix: string;
  #listing: { all: readonly string[]; own: string[] } | undefined;

  constructor(base: Store, folder: string) {
    [this.#base, this.#prefix] = [base, `${folder}/`];
    // The other store is refreshed by its own project.
    if (base.refresh) this.refresh = () => false;
  }

  at(root: string): Store {
    return this.#base.at(root);
  }

  names(): readonly string[] {
    const [all, prefix] = [this.#base.names(), this.#prefix];
    if (this.#listing?.all !== all) {
      const [start, end] = [prefix, `${prefix}\uFFFF`].map((bound) => countUpTo(all, bound));
      this.#listing = { all, own: all.slice(start, end).map((name) => name.slice(prefix.length)) };
    }
    return this.#listing.own;
  }

  excludes(name: string): boolean {
    return this.#base.excludes(this.#inBase(name));
  }

  has(name: string): boolean {
    return this.#base.has(this.#inBase(name));
  }

  isUnmerged(name: string): boolean {
    return this.#base.isUnmerged(this.#inBase(name));
  }

  listedNameOf(name: string): string {
    const listed = this.#base.listedNameOf(this.#inBase(name));
    return listed.startsWith(this.#prefix) ? listed.slice(this.#prefix.length) : name;
  }

  stampOf(name: string): string | undefined {
    return this.#base.stampOf(this.#inBase(name));
  }

  read(name: string): Buffer {
    return this.#base.read(this.#inBase(name));
  }

  #inBase(name: string): string {
    return name.startsWith("../") ? path.posix.join(this.#prefix, name) : this.#prefix + name;
  }
}
