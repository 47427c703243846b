export const CASES = ["kebab-case", "camelCase", "PascalCase", "snake_case", "UPPER_CASE"] as const;
export type Case = (typeof CASES)[number];

const SHAPES: Record<Case, RegExp> = {
  "kebab-case": /^[^\p{Lu}_\s]+$/u,
  camelCase: /^(?!\p{Lu})[^-_\s]+$/u,
  PascalCase: /^(?!\p{Ll})[^-_\s]+$/u,
  snake_case: /^[^-\p{Lu}\s]+$/u,
  UPPER_CASE: /^[^-\p{Ll}\s]+$/u,
};

/** One lower-case word fits three cases. */
export function fitsCase(name: string, casing: Case): boolean {
  return SHAPES[casing].test(name);
}

/** The same few names come up again and again, and Unicode regexes are slow. */
const REMEMBERED_NAMES = 5000;
const splitNames = new Map<string, readonly string[]>();

/** The words of a name in any case, in lower case: `getHTTPStatus` is get, http, status. */
export function wordsOf(name: string): readonly string[] {
  let found = splitNames.get(name);
  if (!found) {
    const spaced = name.replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2").replace(/(\p{Lu})(\p{Lu}(?!s\b)\p{Ll})/gu, "$1 $2");
    found = spaced.toLowerCase().match(/[\p{L}\p{M}\d]+/gu) ?? [];
    if (splitNames.size >= REMEMBERED_NAMES) splitNames.clear();
    splitNames.set(name, found);
  }
  return found;
}

export function toCase(name: string, casing: Case): string {
  const parts = wordsOf(name);
  if (casing === "kebab-case") return parts.join("-");
  if (casing === "snake_case") return parts.join("_");
  if (casing === "UPPER_CASE") return parts.join("_").toUpperCase();
  return parts.map((word, index) => (index === 0 && casing === "camelCase" ? word : capitalize(word))).join("");
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
