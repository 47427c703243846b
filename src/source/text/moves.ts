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

export function linesIn(text: string): Set<string> {
  return new Set(text.split(LINE_BREAK).flatMap((line) => line.trim() || []));
}
