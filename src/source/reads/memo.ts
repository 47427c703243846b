import { dependOn, holds, isEmpty, Reads, track } from "./reads.js";

interface Cell {
  value: unknown;
  /** Missing where nothing was read, as for most of what is worked out from one text. */
  reads: Reads | undefined;
}

interface Cells<Key> {
  get(key: Key): Cell | undefined;
  set(key: Key, cell: Cell): unknown;
}

/** Keeps results until something that they read has changed. Whoever uses a result has read all that it did. */
export class Memo<Key> {
  readonly #cells: Cells<Key>;

  constructor(cells: Cells<Key> = new Map<Key, Cell>()) {
    this.#cells = cells;
  }

  /** Gives `compute(argument)`. They come apart so that a hit allocates no closure. */
  get<Argument, T>(key: Key, compute: (argument: Argument) => T, argument: Argument, isModel = false): T {
    const cell = this.#cells.get(key);
    if (!cell || (cell.reads && !holds(cell.reads))) return this.#fill(key, compute, argument, isModel);
    if (cell.reads) dependOn(cell.reads);
    return cell.value as T;
  }

  #fill<Argument, T>(key: Key, compute: (argument: Argument) => T, argument: Argument, isModel: boolean): T {
    const { value, reads } = track(() => compute(argument), new Reads(isModel));
    this.#cells.set(key, { value, reads: isEmpty(reads) ? undefined : reads });
    return value;
  }
}
