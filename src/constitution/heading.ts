interface Heading {
  name: string;
  id?: string;
  level?: string;
}

const LEVEL_TAG = /[[(](L[123])\b[^[\]()]*[\])]/i;
const OPENING_ID = /^\[?([A-Z][A-Z\d]*(?:[-_.][A-Z\d]+)*)\]?/;
const SEPARATOR = /^(?:\s*[:—–]|\s+-+(?=\s))\s*/;

/** Reads `SEC-001 Name [L1]` and its like. */
export function readHeading(markdown: string): Heading {
  const plain = plainText(markdown);
  const level = LEVEL_TAG.exec(plain)?.[1];
  const title = plain.replace(LEVEL_TAG, " ").replace(/\s+/g, " ").trim();
  const [opening = "", id = ""] = OPENING_ID.exec(title) ?? [];
  const rest = title.slice(opening.length);
  const separated = SEPARATOR.test(rest) && /\d$/.test(id);
  const padded = /\D0\d+$/.test(id) && /^\.?(?:\s|$)/.test(rest);
  if (!separated && !padded) return { name: title, level };
  return { name: rest.replace(SEPARATOR, "").replace(/^\.?\s*/, "") || id, id, level };
}

/** Drops bold marks, link targets and anchors. Code spans stay as they are. */
export function plainText(markdown: string): string {
  return markdown
    .replace(/(`[^`]*`)|\*\*|\{#[\w-]+\}|<\/?a\b[^<>]*>|<!--.*?-->/g, "$1")
    .replace(/\[([^[\]]+)\]\((?!L[123]\b)[^()]*\)/g, "$1")
    .trim();
}
