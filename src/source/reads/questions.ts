import { Answer, dependOn, type Question } from "./reads.js";

/** A question with a short answer that is cheap to get again. Each distinct answer is kept once. */
export class PlainQuestion implements Question {
  readonly #answers = new Map<string, Answer>();

  constructor(
    readonly kind: string,
    readonly root: string,
    private readonly answer: (argument: string) => string,
  ) {}

  ask(argument = ""): string {
    const value = this.answer(argument);
    let known = this.#answers.get(argument);
    if (known?.value !== value) this.#answers.set(argument, (known = new Answer(this, argument, value)));
    dependOn(known);
    return value;
  }

  stillGives({ argument, value }: Answer): boolean {
    return this.answer(argument) === value;
  }

  /** Whether any answer has changed since it was given, or since the last call. */
  poll(): boolean {
    const changed = [...this.#answers.values()].filter((answer) => !this.stillGives(answer));
    for (const { argument } of changed) this.#answers.delete(argument);
    return changed.length > 0;
  }
}

const ofMachine = new Map<string, PlainQuestion>();

/** Defines a question about what lies outside every project: an installed package, or the clock. */
export function machineQuestion(kind: string, answer: (argument: string) => string): PlainQuestion {
  const question = new PlainQuestion(kind, "", answer);
  ofMachine.set(kind, question);
  return question;
}

export function pollMachine(): boolean {
  return [...ofMachine.values()].filter((question) => question.poll()).length > 0;
}

const UNREPEATABLE: Question = { kind: "unrepeatable", root: "", stillGives: () => false };

/** A question that nobody knows never holds. */
export function machineQuestionOf(kind: string): Question {
  return ofMachine.get(kind) ?? UNREPEATABLE;
}

const NO_ANSWER = new Answer(UNREPEATABLE, "", "");

/** Keeps the running computation out of every cache, for one that a timer stopped or that ran code which may read anything. */
export function markUnrepeatable(): void {
  dependOn(NO_ANSWER);
}

const PAST = machineQuestion("past", (time) => String(Number(time) < Date.now()));

export function isPast(milliseconds: number): boolean {
  return PAST.ask(String(milliseconds)) === "true";
}
