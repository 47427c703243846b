export const MUST = "(?:must|should|shall|ha(?:s|ve) to|needs? to|(?:is|are) required to)(?: always)?";
export const MAY = "(?:may|can|must|should|shall|(?:is|are) (?:allowed|permitted) to)";
export const NEVER =
  "(?:(?:must|should|shall|may|can|do|does) (?:not|never)(?: ever)?|never|(?:is|are) (?:not (?:allowed|permitted)|forbidden) to)";
export const FORBIDDEN =
  "(?:is|are) (?:strictly )?(?:forbidden|banned|prohibited|disallowed|(?:not|never) (?:allowed|permitted))";
export const ALL = "(?:(?:all|every|each|any|an?|the) )?";
export const IN = "(?:in|under|inside|inside of|within|below)";

/** Splits "a, b and c", leaving brackets and code spans whole. */
export function splitList(text: string): string[] {
  const separator = /,? (?:and\/or|and|or|nor) |, ?/gi;
  const masked = text.replace(/`[^`]*`|\([^()]*\)|\{[^{}]*\}/g, (span) => "_".repeat(span.length));
  const items: string[] = [];
  let start = 0;
  for (const match of masked.matchAll(separator)) {
    items.push(text.slice(start, match.index));
    start = match.index + match[0].length;
  }
  return [...items, text.slice(start)];
}

/** The same text with `x` for whatever is in its code spans, so that their marks are not taken for a sentence's. */
export function maskCode(text: string): string {
  return text.replace(/`[^`]*`/g, (span) => `\`${"x".repeat(span.length - 2)}\``);
}

export function unquote(text: string): string {
  return text.replace(/^([`"'])(.+)\1$/, "$2");
}

/** Whether some text has words of which nothing can be known, not even that they make no exception. */
export function isInOtherScript(text: string): boolean {
  return /[^\p{sc=Latin}\P{L}]/u.test(text);
}
