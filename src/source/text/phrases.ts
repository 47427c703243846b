/** "1 file", "2 files". */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** "a, b and c", with whatever is past `most` counted instead of named. */
export function enumerate(items: readonly string[], joiner = "and", most = Infinity): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${joiner} ${shown.at(-1) ?? ""}` : (shown[0] ?? "");
}

export function quote(code: string): string {
  return `\`${code}\``;
}

/** The first line of whatever was thrown. */
export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).trim().split("\n")[0] ?? "";
}

/** A set of the words in a text, for vocabularies that read best as a paragraph. */
export function words(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/));
}
