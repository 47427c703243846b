import type { Store } from "./store.js";

/** Another store with some files written anew, and those that map to nothing removed. The disk is not touched. */
export class EditedStore implements Store {
  readonly unreadable: ReadonlySet<string>;
  readonly nested: ReadonlySet<string>;
  readonly #base: Store;
  readonly #edits: ReadonlyMap<string, string | undefined>;
  readonly #names: string[];

  constructor(base: Store, edits: ReadonlyMap<string, string | undefined>) {
    [this.#base, this.#edits, this.unreadable, this.nested] = [base, edits, base.unreadable, base.nested];
    const written = [...edits].flatMap(([name, text]) => (text === undefined || base.excludes(name) ? [] : name));
    this.#names = [...base.names().filter((name) => !edits.has(name)), ...written].sort();
  }

  at(root: string): Store {
    return this.#base.at(root);
  }

  names(): readonly string[] {
    return this.#names;
  }

  excludes(name: string): boolean {
    return this.#base.excludes(name);
  }

  has(name: string): boolean {
    return this.#edits.has(name) ? this.#edits.get(name) !== undefined : this.#base.has(name);
  }

  stampOf(): undefined {
    return undefined;
  }

  isUnmerged(name: string): boolean {
    return this.#base.isUnmerged(name);
  }

  listedNameOf(name: string): string {
    return this.#base.listedNameOf(name);
  }

  read(name: string): Buffer {
    if (!this.#edits.has(name)) return this.#base.read(name);
    const text = this.#edits.get(name);
    if (text === undefined) throw Object.assign(new Error(`${name} is removed`), { code: "ENOENT" });
    return Buffer.from(text);
  }
}
