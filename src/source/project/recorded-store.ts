import { PlainQuestion } from "../reads/questions.js";
import { Answer, dependOn, type Question } from "../reads/reads.js";
import { digestOf } from "./cache-folder.js";
import type { Files, Store } from "./store.js";
import { codeOf } from "./write.js";

/** A store that tells the running computation of all that it is asked. */
export class RecordedStore implements Files {
  readonly #store: Store;
  readonly #names: PlainQuestion;
  readonly #excludes: PlainQuestion;
  readonly #has: PlainQuestion;
  readonly #unmerged: PlainQuestion;
  readonly #bytes: Question;
  /** The last reading of each file. */
  readonly #readings = new Map<string, Answer>();
  #listing: { names: readonly string[]; digest: string } | undefined;
  /** How many files have kept their bytes under a new stamp. A cache that has the old stamps reads them on every run. */
  restamped = 0;

  constructor(root: string, store: Store) {
    this.#store = store;
    this.#names = new PlainQuestion("names", root, () => this.#digestOfNames());
    this.#excludes = new PlainQuestion("excludes", root, (name) => flag(store.excludes(name)));
    this.#has = new PlainQuestion("has", root, (name) => flag(store.has(name)));
    this.#unmerged = new PlainQuestion("unmerged", root, (name) => flag(store.isUnmerged(name)));
    this.#bytes = { kind: "bytes", root, stillGives: (answer) => this.#stillHolds(answer) };
  }

  get unreadable(): ReadonlySet<string> {
    return this.#store.unreadable;
  }

  get nested(): ReadonlySet<string> {
    return this.#store.nested;
  }

  questionOf(kind: string): Question | undefined {
    return [this.#names, this.#excludes, this.#has, this.#unmerged, this.#bytes].find((each) => each.kind === kind);
  }

  names(): readonly string[] {
    this.#names.ask();
    return this.#store.names();
  }

  excludes(name: string): boolean {
    return this.#excludes.ask(name) !== "";
  }

  has(name: string): boolean {
    return this.#has.ask(name) !== "";
  }

  isUnmerged(name: string): boolean {
    return this.#unmerged.ask(name) !== "";
  }

  read(name: string): Buffer {
    const { answer, bytes, error } = this.#read(name);
    dependOn(answer);
    if (!bytes) throw error;
    return bytes;
  }

  /** The digest is of the very bytes that the caller gets, and the stamp is from before they were read. */
  #read(name: string): { answer: Answer; bytes?: Buffer; error?: unknown } {
    const stamp = this.#store.stampOf(name);
    const answerOf = (value: string, at?: string): Answer => {
      const last = this.#readings.get(name);
      const answer = last?.value === value && last.stamp === at ? last : new Answer(this.#bytes, name, value, at);
      this.#readings.set(name, answer);
      return answer;
    };
    try {
      const bytes = this.#store.read(name);
      return { answer: answerOf(digestOf(bytes), stamp), bytes };
    } catch (error) {
      // Access can be granted with no change to the file's stamp.
      return { answer: answerOf(`failed ${codeOf(error)}`), error };
    }
  }

  #stillHolds(answer: Answer): boolean {
    const stamp = this.#store.stampOf(answer.argument);
    if (stamp && answer.stamp === stamp) return true;
    const last = this.#readings.get(answer.argument);
    const now = stamp && last?.stamp === stamp ? last : this.#read(answer.argument).answer;
    if (now.value !== answer.value) return false;
    if (now.stamp) this.restamped++;
    answer.stamp = now.stamp;
    return true;
  }

  #digestOfNames(): string {
    const names = this.#store.names();
    if (this.#listing?.names !== names) this.#listing = { names, digest: digestOf(names.join("\0")) };
    return this.#listing.digest;
  }
}

function flag(isSo: boolean): string {
  return isSo ? "1" : "";
}
