import { words } from "../source/text/phrases.js";
import { closest } from "../source/text/spelling.js";
import { type Fault, type Fields, isPolicy, type Key, MATCHER_KEYS } from "./article.js";
import { type Entry, intendedKey, isKey, KEYS } from "./fields.js";

/** Keys that only describe an article. So does any that starts with `x-`. */
const DESCRIPTIVE = words(`
  name title category statement rationale description summary why reason note notes comment evidence owner author tags
  link links url docs reference references see source since added status`);

/** What people write for a key, from other tools' configs. */
const FALSE_FRIENDS = new Map(
  Object.entries({
    scope: "files file paths path include includes applies_to globs glob",
    exclude: "except exceptions ignore ignores allow excludes",
    require: "unless not requires required must",
    fix: "replace replacement rewrite autofix",
    level: "severity",
    message: "msg error",
    code: "rule inside has kind",
    examples: "example bad good valid invalid fixes",
  }).flatMap(([key, list]) => list.split(" ").map((word) => [word, key as Key] as const)),
);

const WORDS_IN_BRACKETS = /^\[\s*([\w$.@-]{2,}(?:\s*,\s*[\w$.@-]{2,})+)\s*\]$/;

/** What its author is likely to count on in an article, and has no effect, or another. None of it stops the article. */
export function remarksOn(entries: readonly Entry[], fields: Fields): Fault[] {
  return entries.flatMap((entry) => {
    const message = isKey(entry.key)
      ? (whyIdle(entry.key, fields) ?? whyMisread(entry))
      : whyUnknown(entry.key, fields);
    return message === undefined ? [] : { file: entry.file, line: entry.line, message };
  });
}

function whyUnknown(key: string, fields: Fields): string | undefined {
  const slip = intendedKey(key);
  // A slip for a key that is missing is a fault, and is told as one.
  if (DESCRIPTIVE.has(key) || key.startsWith("x-") || (slip && !fields[slip])) return undefined;
  const meant = FALSE_FRIENDS.get(key) ?? slip ?? closest(key, KEYS, key.length > 4 ? 2 : 1);
  const remedy = meant ? `Did you mean \`${meant}\`?` : `Remove it, or call it \`x-${key}\`.`;
  return `\`${key}\` is not a key, and is ignored. ${remedy}`;
}

function whyIdle(key: Key, fields: Fields): string | undefined {
  const hasOther = MATCHER_KEYS.some((each) => fields[each]) || isPolicy(fields);
  // With no matcher, it may override an article that has the right one.
  if (!hasOther) return undefined;
  if (key === "cases") return "`cases` is ignored beside another matcher. Make that one a case too.";
  const needs = {
    imports: "fix",
    is: fields.selector ? "selector" : "code",
    constraints: "code",
    utils: "code",
  } as const;
  const partner = key in needs ? needs[key as keyof typeof needs] : undefined;
  return partner && !fields[partner]
    ? `\`${key}\` is ignored without \`${partner}\`. Add that, or remove it.`
    : undefined;
}

function whyMisread({ key, value }: Entry): string | undefined {
  const isRegex = ["require", "pattern", "forbid"].includes(key) && typeof value === "string";
  const items = isRegex ? WORDS_IN_BRACKETS.exec(value)?.[1]?.split(/\s*,\s*/) : undefined;
  if (!items?.some((item) => !/^(?:\w-\w)+$/.test(item))) return undefined;
  return `\`${key}\` is a regex, so these brackets match any one of their letters. Write \`${items.join("|")}\` for any of the words.`;
}
