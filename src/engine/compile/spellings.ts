import type { Language } from "../ast-grep.js";

/** ast-grep's `$$$` stops at the first item that fits what follows it, so before the last items each count is spelt out. */
export const MOST_ITEMS = 16;
/** Up to this many strings, each may have either quote. */
const MOST_STRINGS = 4;
const MOST_SPELLINGS = 400;

/** The metavariables that take what an import has beside the pattern's names. */
export const OTHER_NAMES = ["$$$OTHERS_BEFORE", "$$$OTHERS_AFTER", "$OTHER_DEFAULT"] as const;

const STRING = /(["'])([^"'\\\n]*)\1/g;
const ELLIPSIS = /(,\s*)?(\$\$\$(?:[A-Z_][A-Z\d_]*)?)(?![\w$])(\s*,\s*)?/g;

/** The patterns that ast-grep needs in order to match all that one pattern looks like. */
export function spellingsOf(pattern: string, language: Language): string[] {
  const isScript = language === "Tsx" || language === "TypeScript";
  const lists = (isScript ? [...withOtherNames(pattern), ...selfClosed(pattern)] : [pattern]).flatMap((each) =>
    withEveryLength(each, 0),
  );
  const spellings = language === "go" ? lists : lists.flatMap((each) => withEitherQuote(each, lists.length));
  return [...new Set([pattern, ...spellings])];
}

/** The metavariable for one item of a `$$$NAME` that has been spelt out. */
export function itemOf(name: string, index: number): string {
  return name === "$$$" ? "$_" : `${name.slice(2)}__${index}`;
}

function withEitherQuote(pattern: string, others: number): string[] {
  const count = pattern.match(STRING)?.length ?? 0;
  const isFew = count <= MOST_STRINGS && others << count <= MOST_SPELLINGS;
  // Each bit of a choice is one string's quote.
  const choices = isFew ? Array.from({ length: 1 << count }, (_, bits) => bits) : [0, -1];
  return choices.map((bits) => {
    let index = 0;
    return pattern.replace(STRING, (_, __, text: string) => ((bits >> index++) & 1 ? `'${text}'` : `"${text}"`));
  });
}

/** An element with any children may have none, and close itself. */
function selfClosed(pattern: string): string[] {
  const [, opening] = /^(<([\w$.]+)[^]*)>\s*\$\$\$\w*\s*<\/\2>$/.exec(pattern) ?? [];
  return opening === undefined ? [] : [`${opening} />`];
}

/** An import of `a` is one whatever else it names. */
function withOtherNames(pattern: string): string[] {
  const [before, after, other] = OTHER_NAMES;
  const [, type = "", names = "", source] = /^import (type )?\{([^}]+)\}(\s*from\b[^]*)$/.exec(pattern) ?? [];
  if (source !== undefined && !names.includes("$$$")) {
    const list = `{ ${before}, ${names.trim().replace(/,$/, "")}, ${after} }`;
    return [pattern, `import ${type}${list}${source}`, ...(type ? [] : [`import ${other}, ${list}${source}`])];
  }
  const [, name, rest] = /^import ([\w$]+)( from\b[^]*)$/.exec(pattern) ?? [];
  return name === undefined || name === "$$$" ? [pattern] : [pattern, `import ${name}, { ${after} }${rest ?? ""}`];
}

/** Spells out, from an offset on, each `$$$` that has a comma beside it. */
function withEveryLength(pattern: string, from: number, budget = MOST_SPELLINGS): string[] {
  const found = [...pattern.matchAll(ELLIPSIS)].find((each) => each.index >= from && (each[1] ?? each[3]));
  if (!found || budget < 2) return [pattern];
  const [whole, lead = "", name = "", trail = ""] = found;
  const [head, tail] = [pattern.slice(0, found.index), pattern.slice(found.index + whole.length)];
  // A name that stands twice must be the same list in both places, which only ast-grep can tell.
  const isRepeated = name !== "$$$" && pattern.split(new RegExp(`\\$\\$\\${name.slice(2)}\\b`)).length > 2;
  const counts = trail && !hasEllipsisInList(tail) && budget > MOST_ITEMS ? MOST_ITEMS : 0;
  const items = (count: number): string => Array.from({ length: count }, (_, index) => itemOf(name, index)).join(", ");
  const middles = isRepeated ? [name] : [name, "", ...Array.from({ length: counts }, (_, index) => items(index + 1))];
  return middles.flatMap((middle) => {
    const start = middle === "" ? head + (trail && lead) : head + lead + middle;
    const rest = middle === "" ? tail : trail + tail;
    return withEveryLength(
      start + rest,
      start.length - (middle === "" && trail ? lead.length : 0),
      budget / middles.length,
    );
  });
}

/** Whether the list that a text starts inside has another `$$$` of its own. */
function hasEllipsisInList(text: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(/\$\$\$|[()[\]{}]/g)) {
    if (token === "$$$" && depth === 0) return true;
    if (token !== "$$$") depth += "([{".includes(token) ? 1 : -1;
    if (depth < 0) break;
  }
  return false;
}
