import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { CacheFolder } from "../source/project/cache-folder.js";
import type { Project } from "../source/project/project.js";
import { stampOf, statOf } from "../source/project/watch.js";
import { codeOf, writeNew } from "../source/project/write.js";
import { Answer, holds, type Reads, track } from "../source/reads/reads.js";

type Line = [kind: string, root: string, argument: string, value: string, stamp?: string];

const NAME = /^eslint-(\d+)$/;

/**
 * ESLint keeps a result under its file and a hash of its config, taken before the lint. So what our rules read beside that
 * file is added to a journal, and the config holds the journal's token. Once a line of it no longer holds, the next journal
 * is started, with another token. Threads and processes that lint at once share one.
 */
class Journal {
  readonly token: string;
  readonly #file: string;
  /** Each line, with its answer. */
  readonly #lines = new Map<string, Answer>();
  /** How many inputs of each have been added. Those of a model grow. */
  readonly #added = new WeakMap<Reads, number>();
  readonly #models = new Set<Reads>();
  #stamp = "";

  /** Throws if it cannot be read and written. */
  constructor(file: string, project: Project, build: string) {
    this.#file = file;
    this.#append("");
    const [header = "", ...lines] = fs.readFileSync(file, "utf8").trimEnd().split("\n");
    if (!header.startsWith(`${build} `)) throw new Error("It is from another build.");
    this.token = header;
    for (const line of lines) {
      const [kind, root, argument, value, stamp] = JSON.parse(line) as Line;
      this.#lines.set(line, new Answer(project.questionOf(kind, root), argument, value, stamp).doubted());
    }
  }

  /** Whether it is the file as it is now, which another process may have added to. */
  isAt(file: string): boolean {
    return file === this.#file && stampOf(statOf(file)) === this.#stamp;
  }

  get holds(): boolean {
    return [...this.#lines.values()].every(holds);
  }

  add(reads: Reads): void {
    let text = "";
    const pending = [reads, ...this.#models];
    for (const each of pending) {
      const from = this.#added.get(each) ?? 0;
      if (from === each.inputs.size) continue;
      this.#added.set(each, each.inputs.size);
      if (each.isModel) this.#models.add(each);
      for (const input of [...each.inputs].slice(from)) {
        if (input instanceof Answer) text += this.#lineFor(input);
        else pending.push(input);
      }
    }
    if (text !== "") this.#append(text);
  }

  discard(): void {
    fs.rmSync(this.#file, { force: true });
  }

  /** Empty for one that it has already. */
  #lineFor(answer: Answer): string {
    const { question, argument, value, stamp } = answer;
    const line = JSON.stringify([question.kind, question.root, argument, value, stamp ?? ""] satisfies Line);
    if (this.#lines.has(line)) return "";
    this.#lines.set(line, answer);
    return `${line}\n`;
  }

  #append(text: string): void {
    const wasKnown = this.#stamp === "" || this.isAt(this.#file);
    // With no `O_CREAT`, so that one which another run has ended stays so.
    const descriptor = fs.openSync(this.#file, fs.constants.O_WRONLY | fs.constants.O_APPEND);
    try {
      fs.writeFileSync(descriptor, text);
    } finally {
      fs.closeSync(descriptor);
    }
    if (wasKnown) this.#stamp = stampOf(statOf(this.#file));
  }
}

/** The journals whose tokens ESLint has been given. There are none without `--cache`. */
const journals = new Map<Project, Journal>();

/** A text that stays the same for as long as all that lints have read does. With nowhere to keep a journal, it never does. */
export function tokenOf(project: Project): string {
  project.refresh(true);
  const cache = CacheFolder.of(project.root);
  const journal = cache && attempt(() => openJournal(project, cache));
  if (journal) journals.set(project, journal);
  else journals.delete(project);
  return journal?.token ?? randomUUID();
}

function openJournal(project: Project, { path: folder, build }: CacheFolder): Journal {
  fs.mkdirSync(folder, { recursive: true });
  const numbers = fs.readdirSync(folder).flatMap((name) => NAME.exec(name)?.slice(1).map(Number) ?? []);
  const fileOf = (number: number): string => path.join(folder, `eslint-${number}`);
  const [last, open] = [Math.max(0, ...numbers), journals.get(project)];
  const journal = open?.isAt(fileOf(last)) ? open : attempt(() => new Journal(fileOf(last), project, build));
  if (journal?.holds) return journal;
  try {
    writeNew(fileOf(last + 1), `${build} ${randomUUID()}\n`);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
  for (const number of numbers) fs.rmSync(fileOf(number), { force: true });
  return new Journal(fileOf(last + 1), project, build);
}

/** Runs a part of a lint, and adds what it reads to the open journals. */
export function journaled<T>(work: () => T): T {
  if (journals.size === 0) return work();
  const { value, reads } = track(work);
  for (const [project, journal] of journals) {
    try {
      journal.add(reads);
    } catch {
      // One that lacks a line would vouch for stale results.
      attempt(() => journal.discard());
      journals.delete(project);
    }
  }
  return value;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
