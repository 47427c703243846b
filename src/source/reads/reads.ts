/** Something that can be asked of a project or of the machine, such as "what are the bytes of this file?". */
export interface Question {
  readonly kind: string;
  /** The root of the project that it is asked of. Empty for the machine. */
  readonly root: string;
  stillGives(answer: Answer): boolean;
}

/** Counts the times that a long-lived process has seen the disk change. Nothing is checked twice in one revision. */
let revision = 0;

export function startRevision(): void {
  revision++;
}

abstract class Checked {
  checkedIn = revision;
  isCurrent = true;

  /** For what comes from another run or thread, and has to be checked before it is believed. */
  doubted(): this {
    this.checkedIn = -1;
    return this;
  }
}

/** What a question gave. "There is no such file" is an answer like any other. */
export class Answer extends Checked {
  constructor(
    readonly question: Question,
    readonly argument: string,
    /** The answer itself if it is short, or else its digest. */
    readonly value: string,
    /** While a file has this stamp, its bytes need not be read again. */
    public stamp?: string,
  ) {
    super();
  }
}

/** All that one computation read: answers, and the reads of other computations whose results it used. */
export class Reads extends Checked {
  readonly inputs = new Set<Answer | Reads>();
  /** Those of the model that its result leads to, if any. */
  model: Reads | undefined;

  /**
   * A model goes on reading after it is made, and remembers what it finds, as a server does when it is first asked about a
   * handler. So whatever its user reads from then on is counted as the model's too, and holds for its next user.
   */
  constructor(readonly isModel = false) {
    super();
    if (isModel) this.model = this;
  }
}

export interface Tracked<T> {
  value: T;
  reads: Reads;
}

/** Where reads are being recorded. All work on a file is synchronous, so one place serves. */
let recording: Reads | undefined;

export function dependOn(input: Answer | Reads): void {
  if (!recording) return;
  recording.inputs.add(input);
  if (input instanceof Reads) recording = input.model ?? recording;
}

/** Runs a computation, and records what it reads. They count for its caller too, also when it throws. */
export function track<T>(compute: () => T, reads = new Reads()): Tracked<T> {
  const caller = recording;
  recording = reads.model ?? reads;
  try {
    return { value: compute(), reads };
  } finally {
    if (recording !== reads) reads.model = recording;
    recording = caller;
    if (!isEmpty(reads)) dependOn(reads);
  }
}

/** Runs a computation whose reads do not count for its caller. */
export function untracked<T>(compute: () => T): T {
  const caller = recording;
  recording = undefined;
  try {
    return compute();
  } finally {
    recording = caller;
  }
}

/** Runs a computation that uses a model and gives nothing that leads to it, so that its caller's later reads stay its own. */
export function detached<T>(compute: () => T): T {
  const { value, reads } = untracked(() => track(compute));
  reads.model = undefined;
  dependOn(reads);
  return value;
}

export function isEmpty({ inputs, model }: Reads): boolean {
  return inputs.size === 0 && !model;
}

/** Whether everything that was read would be read the same now. Reads that have gone stale stay so. */
export function holds(input: Answer | Reads): boolean {
  if (!isSettled(input)) {
    if (input instanceof Reads) settle(input);
    else input.isCurrent = untracked(() => input.question.stillGives(input));
    input.checkedIn = revision;
  }
  return input.isCurrent;
}

function isSettled(input: Answer | Reads): boolean {
  return input.checkedIn === revision || (!input.isCurrent && input instanceof Reads);
}

/** Models make cycles, so this finds the stale answers first, and then all that leads to them. */
function settle(start: Reads): void {
  const readers = new Map<Reads, Reads[]>([[start, []]]);
  const stale = new Set<Reads>();
  for (const reads of readers.keys()) {
    for (const input of reads.inputs) {
      if (input instanceof Reads && !isSettled(input)) {
        if (!readers.get(input)?.push(reads)) readers.set(input, [reads]);
      } else if (!holds(input)) {
        stale.add(reads);
        break;
      }
    }
  }
  for (const reads of stale) for (const reader of readers.get(reads) ?? []) stale.add(reader);
  for (const reads of readers.keys()) [reads.checkedIn, reads.isCurrent] = [revision, !stale.has(reads)];
}
