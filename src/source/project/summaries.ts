import { Answer, dependOn, holds, type Question, type Reads, track, untracked } from "../reads/reads.js";
import { deserializeReads, type SerializedReads, serializeReads } from "../reads/serialize.js";
import { digestOf } from "./cache-folder.js";
import type { Project } from "./project.js";

type Summarize<T> = (project: Project, name: string) => T;

const definitions = new Map<string, Summarize<unknown>>();

/**
 * Defines a small fact about a file, such as what it imports, or about the whole project if it takes no name. Its user
 * depends on the fact alone, and so outlasts an edit that leaves it as it was. It is JSON, and must hold no code or secret:
 * the facts about files are kept between runs.
 */
export function summary<T>(kind: string, summarize: Summarize<T>): (project: Project, name?: string) => T {
  definitions.set(kind, summarize);
  return (project, name = "") => {
    const table = project.summariesOf(kind);
    return table ? (table.ask(name) as T) : project.deriveFrom(name, summarize);
  };
}

interface Entry {
  value: unknown;
  reads: Reads;
  answer?: Answer;
}

interface Stored {
  entries: [name: string, value: unknown][];
  reads: SerializedReads;
}

/** Writing a table costs about as much as working out this share of it again. */
const WORTH_SAVING = 1 / 100;

/** The summaries of one kind for one project. */
export class Summaries implements Question {
  readonly kind: string;
  readonly root: string;
  readonly #project: Project;
  readonly #summarize: Summarize<unknown>;
  #entries: Map<string, Entry> | undefined;
  #fresh = 0;

  private constructor(project: Project, kind: string, summarize: Summarize<unknown>) {
    [this.kind, this.root, this.#project, this.#summarize] = [kind, project.root, project, summarize];
  }

  static of(project: Project, kind: string): Summaries | undefined {
    const summarize = definitions.get(kind);
    return summarize && new Summaries(project, kind, summarize);
  }

  ask(name: string): unknown {
    const entry = this.#entryOf(name);
    dependOn(this.#answerOf(name, entry));
    return entry.value;
  }

  stillGives({ argument, value }: Answer): boolean {
    try {
      return this.#answerOf(argument, this.#entryOf(argument)).value === value;
    } catch {
      // Whoever asks next meets the fault, and reports it.
      return false;
    }
  }

  /** `restamped` is how many files were read only to find them unchanged. */
  save(restamped: number): void {
    const all = [...(this.#entries ?? [])].filter(([name]) => name !== "");
    if (this.#fresh + restamped <= all.length * WORTH_SAVING || all.length === 0) return;
    const kept = all.filter(([, { reads }]) => holds(reads));
    this.#project.cache?.write(this.kind, {
      entries: kept.map(([name, { value }]) => [name, value]),
      reads: serializeReads(kept.map(([, { reads }]) => reads)),
    } satisfies Stored);
  }

  #entryOf(name: string): Entry {
    const entries = (this.#entries ??= name === "" ? new Map<string, Entry>() : this.#load());
    const known = entries.get(name);
    if (known && holds(known.reads)) return known;
    const entry = untracked(() => track(() => this.#summarize(this.#project, name)));
    entries.set(name, entry);
    this.#fresh++;
    return entry;
  }

  #answerOf(name: string, entry: Entry): Answer {
    if (entry.answer) return entry.answer;
    const json = JSON.stringify([entry.value]);
    return (entry.answer = new Answer(this, name, json.length > 24 ? digestOf(json) : json));
  }

  #load(): Map<string, Entry> {
    const stored = this.#project.cache?.read(this.kind) as Stored | undefined;
    const reads = stored ? deserializeReads(stored.reads, this.#project.questionOf) : [];
    return new Map(stored?.entries.map(([name, value], index) => [name, { value, reads: reads[index] as Reads }]));
  }
}
