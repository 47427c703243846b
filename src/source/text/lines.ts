/** Start and end offsets in UTF-16 code units, the end excluded. */
export type Range = readonly [start: number, end: number];

/** As in ESTree: lines count from 1 and columns from 0. */
export interface Position {
  line: number;
  column: number;
}

export const LINE_BREAK = /\r\n?|\n/g;

/** Converts between offsets and positions in one text. */
export class Lines {
  readonly #text: string;
  readonly #starts = [0];

  constructor(text: string, breaks: RegExp = LINE_BREAK) {
    this.#text = text;
    for (breaks.lastIndex = 0; breaks.test(text);) this.#starts.push(breaks.lastIndex);
  }

  get count(): number {
    return this.#starts.length;
  }

  positionOf(offset: number): Position {
    const line = countUpTo(this.#starts, offset);
    return { line, column: offset - this.startOf(line) };
  }

  startOf(line: number): number {
    return this.#starts[line - 1] ?? this.#text.length;
  }

  /** A line without its line break. */
  rangeOf(line: number): Range {
    const [start, next] = [this.startOf(line), this.startOf(line + 1)];
    return [start, next - (/\r?\n$|\r$/.exec(this.#text.slice(Math.max(next - 2, start), next))?.[0].length ?? 0)];
  }

  textOf(line: number): string {
    return this.#text.slice(...this.rangeOf(line));
  }
}

/** How many of the ascending `values` are at most `limit`. */
export function countUpTo<T extends number | string>(values: readonly T[], limit: T): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((values[middle] as T) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}

export function overlaps(a: Range, b: Range): boolean {
  return a[0] < b[1] && b[0] < a[1];
}

export function contains(outer: Range, inner: Range): boolean {
  return outer[0] <= inner[0] && inner[1] <= outer[1];
}
