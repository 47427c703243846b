import { Answer, type Question, Reads } from "./reads.js";

/** The reads of some results as JSON, with what they share written once. */
export interface SerializedReads {
  questions: [kind: string, root: string][];
  answers: [question: number, argument: string, value: string, stamp?: string][];
  /** The inputs of each: an index in `answers`, or the complement of one in this list. Those that were asked for come first. */
  reads: number[][];
}

export type QuestionFinder = (kind: string, root: string) => Question;

export function serializeReads(wanted: readonly Reads[]): SerializedReads {
  const serialized: SerializedReads = { questions: [], answers: [], reads: [] };
  const questions = new Map<Question, { index: number; byArgument: Map<string, number> }>();
  const pending = [...wanted];
  const indexes = new Map(pending.map((reads, index) => [reads, index]));

  const indexOfAnswer = ({ question, argument, value, stamp }: Answer): number => {
    let known = questions.get(question);
    if (!known) {
      known = { index: serialized.questions.push([question.kind, question.root]) - 1, byArgument: new Map() };
      questions.set(question, known);
    }
    let index = known.byArgument.get(argument) ?? -1;
    if (serialized.answers[index]?.[2] !== value) {
      index =
        serialized.answers.push(stamp ? [known.index, argument, value, stamp] : [known.index, argument, value]) - 1;
      known.byArgument.set(argument, index);
    }
    return index;
  };
  const indexOf = (input: Answer | Reads): number => {
    if (input instanceof Answer) return indexOfAnswer(input);
    let index = indexes.get(input);
    if (index === undefined) indexes.set(input, (index = pending.push(input) - 1));
    return ~index;
  };
  for (const { inputs } of pending) {
    const row: number[] = [];
    for (const input of inputs) row.push(indexOf(input));
    serialized.reads.push(row);
  }
  return serialized;
}

/** Those that were asked for have the indexes that they had. */
export function deserializeReads(serialized: SerializedReads, find: QuestionFinder): Reads[] {
  const questions = serialized.questions.map(([kind, root]) => find(kind, root));
  const answers = serialized.answers.map(([question, argument, value, stamp]) =>
    new Answer(questions[question] as Question, argument, value, stamp).doubted(),
  );
  const all = serialized.reads.map(() => new Reads().doubted());
  all.forEach(({ inputs }, at) => {
    for (const index of serialized.reads[at] ?? []) inputs.add((index < 0 ? all[~index] : answers[index]) as Reads);
  });
  return all;
}
