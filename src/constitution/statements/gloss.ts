import { lazy } from "../../package.js";
import { GLOSSARIES } from "./glossaries.js";
import type { Statement } from "./read-statements.js";

interface Glossary {
  english: Map<string, string>;
  /** Finds a code span, or else the longest known word. */
  pattern: RegExp;
}

const glossaries = lazy(() => ({
  chinese: glossaryOf(GLOSSARIES.chinese, false),
  japanese: glossaryOf(GLOSSARIES.japanese, false),
  spaced: [GLOSSARIES.spanish, GLOSSARIES.portuguese].map((table) => glossaryOf(table, true)),
}));

const MARKS: Record<string, string> = {
  "。": ". ",
  "、": ", ",
  "・": ", ",
  "：": ": ",
  "；": "; ",
  "，": ", ",
  "（": " (",
};

/** Shorter words are met in English too, and so is "todos". */
const TELLING = /^(?!todos$).{5}/i;

/**
 * A statement and its context with each known word put into English. Other words stay, and the grammar takes no
 * sentence that holds a word which it does not know.
 */
export function glossed(statement: Statement): Statement {
  const { text, headings, leadIns, items, precedents, followers } = statement;
  const glossary = glossaryFor([text, ...headings.map((each) => each.text), ...leadIns, ...precedents].join("\n"));
  if (!glossary) return statement;
  const gloss = (written: string): string => translate(written, glossary);
  return {
    ...statement,
    text: gloss(text),
    headings: headings.map((heading) => ({ ...heading, text: gloss(heading.text) })),
    leadIns: leadIns.map(gloss),
    items: items.map(gloss),
    precedents: precedents.map(gloss),
    followers: followers.map(gloss),
  };
}

function glossaryFor(text: string): Glossary | undefined {
  const { chinese, japanese, spaced } = glossaries();
  if (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text)) return japanese;
  if (/\p{sc=Han}/u.test(text)) return chinese;
  const hits = spaced.map(({ pattern }) => text.match(pattern)?.filter((word) => !word.startsWith("`")) ?? []);
  const counts = hits.map((found) => (found.some((word) => TELLING.test(word)) ? found.length : 0));
  return counts.some(Boolean) ? spaced[counts.indexOf(Math.max(...counts))] : undefined;
}

function translate(text: string, { english, pattern }: Glossary): string {
  return text
    .replace(/[。、・：；，（]|[！-～]/g, (mark) => MARKS[mark] ?? mark.normalize("NFKC"))
    .replace(pattern, (word) => ` ${word.startsWith("`") ? word : (english.get(word.toLowerCase()) ?? word)} `)
    .replace(/\s+/g, " ")
    .replace(/(?<=\() | (?=[,:;)]|\.(?: |$))/g, "")
    .trim();
}

function glossaryOf(table: string, hasSpaces: boolean): Glossary {
  const english = new Map(
    table
      .trim()
      .split("\n")
      .flatMap((line) => {
        const [meaning = "", known = ""] = line.trim().split(": ");
        return known.split(" ").map((word) => [word.replaceAll("_", " "), meaning === "-" ? "" : meaning] as const);
      }),
  );
  const any = [...english.keys()].sort((a, b) => b.length - a.length).join("|");
  const word = hasSpaces ? String.raw`(?<![\p{L}./-])(?:${any})(?![\p{L}/-]|\.\w)` : any;
  return { english, pattern: new RegExp(`\`[^\`]*\`|${word}`, "giu") };
}
