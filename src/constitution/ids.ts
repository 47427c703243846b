import type { Draft } from "./article.js";

const PREFIXES = new Map([
  ["security", "SEC"],
  ["architecture", "ARCH"],
  ["codequality", "QUAL"],
  ["testing", "TEST"],
]);

/** What can stand in an ESLint rule name, and so in a disable comment. */
export const VALID_ID = /^[\p{L}\d][\p{L}\d_.-]*$/u;

export function prefixOf(category: string): string {
  const unnumbered = category.replace(/^[IVX]+[.)]\s/, "");
  const letters = unnumbered.normalize("NFKD").replace(/\P{L}/gu, "").normalize();
  return PREFIXES.get(letters.toLowerCase()) ?? (Array.from(letters).slice(0, 4).join("").toUpperCase() || "ART");
}

export function numberedId(prefix: string, position: number): string {
  return `${prefix}-${String(position).padStart(3, "0")}`;
}

/**
 * Pairs each article with its ID: the stated one, or else its category's prefix and its position.
 * When that number is stated elsewhere or inherited, it takes the first free one past the category's end. So a new
 * article never displaces a pinned one, and nothing is overridden by accident.
 */
export function assignIds(drafts: readonly Draft[], inherited: Iterable<string>): [Draft, string][] {
  const taken = new Set([...inherited, ...drafts.flatMap(({ fields }) => fields.id?.value ?? [])]);
  const last = new Map<string, number>();
  const next = ({ category }: Draft): string => {
    const prefix = prefixOf(category);
    last.set(prefix, (last.get(prefix) ?? 0) + 1);
    return numberedId(prefix, last.get(prefix) ?? 1);
  };
  const positional = drafts.map((draft) => ({ draft, id: next(draft) }));
  return positional.map(({ draft, id }) => {
    if (draft.fields.id) return [draft, draft.fields.id.value];
    while (taken.has(id)) id = next(draft);
    return [draft, id];
  });
}
