import { type CacheFolder, digestOf } from "../../source/project/cache-folder.js";
import { listStatements } from "../report/statements.js";
import type { Assignment } from "./brief.js";
import type { Material } from "./material.js";
import type { Claim } from "./reply.js";

const DOCUMENT = "review.json";
/** The files that were judged longest ago are forgotten. */
const MOST_FILES = 1000;

/** What a command has said of each file under each rule. Both are known by what it was shown, so a rule may move. */
export class Verdicts {
  readonly #cache: CacheFolder | undefined;
  readonly #command: string;
  readonly #byFile: Map<string, Record<string, Claim[]>>;
  readonly #keys = new Map<Assignment | Material, string>();

  constructor(cache: CacheFolder | undefined, command: string) {
    [this.#cache, this.#command] = [cache, command];
    this.#byFile = new Map(cache?.read(DOCUMENT) as [string, Record<string, Claim[]>][] | undefined);
  }

  get(material: Material, assignment: Assignment): Claim[] | undefined {
    return this.#byFile.get(this.#keyOf(material))?.[this.#keyOf(assignment)];
  }

  set(material: Material, assignment: Assignment, claims: Claim[]): void {
    const key = this.#keyOf(material);
    const verdicts = this.#byFile.get(key) ?? {};
    verdicts[this.#keyOf(assignment)] = claims;
    this.#byFile.delete(key);
    this.#byFile.set(key, verdicts);
  }

  save(): void {
    this.#cache?.write(DOCUMENT, [...this.#byFile].slice(-MOST_FILES));
  }

  #keyOf(item: Assignment | Material): string {
    const key =
      this.#keys.get(item) ??
      ("shown" in item
        ? digestOf(this.#command, item.source.name, item.shown)
        : digestOf(...wordsOf(item)).slice(0, 12));
    this.#keys.set(item, key);
    return key;
  }
}

function wordsOf({ id, name, wording, statement }: Assignment): string[] {
  return statement ? listStatements([{ ...statement, place: "", status: "manual" }]) : [id, name, ...wording];
}
