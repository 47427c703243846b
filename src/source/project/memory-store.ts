import { isDependency, type Store } from "./store.js";

/** Some files and no others, as an example gives them. Nothing is on the disk. */
export class MemoryStore implements Store {
  readonly unreadable = new Set<string>();
  readonly nested = new Set<string>();
  readonly #files: ReadonlyMap<string, string>;

  constructor(files: Readonly<Record<string, string>>) {
    this.#files = new Map(Object.entries(files));
  }

  at(): Store {
    return new MemoryStore({});
  }

  names(): readonly string[] {
    return [...this.#files.keys()].sort();
  }

  excludes(name: string): boolean {
    return isDependency(name);
  }

  has(name: string): boolean {
    return this.#files.has(name);
  }

  stampOf(): undefined {
    return undefined;
  }

  isUnmerged(): boolean {
    return false;
  }

  listedNameOf(name: string): string {
    return name;
  }

  read(name: string): Buffer {
    const text = this.#files.get(name);
    if (text === undefined) throw Object.assign(new Error(`${name} is not in the example`), { code: "ENOENT" });
    return Buffer.from(text);
  }
}
