import { append, groupBy } from "./groups.js";
import { LINE_BREAK } from "./lines.js";

/** As in git, a file has moved if half of it is still there. */
const LEAST_SHARE = 0.5;

/** Pairs the files that are gone with the new ones that they have become, by name. The likeliest pairs are made first. */
export function movesBetween(
  gone: ReadonlyMap<string, string>,
  added: ReadonlyMap<string, string>,
): Map<string, string> {
  const holders = new Map<string, string[]>();
  const sizes = new Map(
    Array.from(added, ([name, text]) => {
      const lines = linesIn(text);
      for (const line of lines) append(holders, line, name);
      return [name, lines.size];
    }),
  );
  const pairs = [...gone].flatMap(([from, text]) => {
    const lines = linesIn(text);
    const shared = groupBy(
      [...lines].flatMap((line) => holders.get(line) ?? []),
      String,
    );
    return Array.from(shared, ([to, { length }]) => ({
      from,
      to,
      share: length / Math.max(lines.size, sizes.get(to) ?? 0),
    }));
  });
  const [moves, taken] = [new Map<string, string>(), new Set<string>()];
  for (const { from, to } of pairs.filter(({ share }) => share >= LEAST_SHARE).sort((a, b) => b.share - a.share)) {
    if (moves.has(from) || taken.has(to)) continue;
    moves.set(from, to);
    taken.add(to);
  }
  return moves;
}

/** The lines of a text, each as `unformatted` gives it. */
export function linesIn(text: string): Set<string> {
  return new Set(text.split(LINE_BREAK).flatMap((line) => unformatted(line) || []));
}

/** A line without what a formatter changes: `f( 'a' );` is `f(a)`. */
export function unformatted(line: string): string {
  return line.replace(/[\s"'`;,]/g, "");
}

/** Gives the name that a file or folder had. A place that was moved away from gets the name that took over from it. */
export function formerNames(
  moves: ReadonlyMap<string, string>,
  before: readonly string[],
  after: readonly string[],
): (name: string) => string {
  const foldersOf = (name: string): string[] => Array.from(name.matchAll(/\//g), (at) => name.slice(0, at.index + 1));
  const [old, fresh] = [before, after].map((names) => new Set(moves.size > 0 ? names.flatMap(foldersOf) : []));
  const swaps = new Map<string, string>();
  for (const [from, to] of moves) {
    swaps.set(`${from}/`, `${to}/`).set(`${to}/`, `${from}/`);
    for (const folder of foldersOf(to).filter((each) => !old?.has(each))) {
      const origin = foldersOf(from).find((each) => each + to.slice(folder.length) === from);
      if (origin && !fresh?.has(origin)) swaps.set(origin, folder).set(folder, origin);
    }
  }
  return (name) => {
    const moved = foldersOf(`${name}/`).findLast((each) => swaps.has(each)) ?? "";
    return `${swaps.get(moved) ?? ""}${`${name}/`.slice(moved.length)}`.slice(0, -1);
  };
}
