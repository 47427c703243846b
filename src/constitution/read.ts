import fs from "node:fs";
import { decode } from "../text/encoding.js";
import { reasonOf } from "../text/phrases.js";
import type { Article, Constitution } from "./article.js";
import { readDocument } from "./document.js";
import { assignIds } from "./ids.js";

/** Gives a file's text, or throws. */
export type Reader = (file: string) => string;

export const readFromDisk: Reader = (file) => decode(fs.readFileSync(file)).text;

export function readConstitution(file: string, read: Reader = readFromDisk): Constitution {
  const constitution: Constitution = { file, sources: new Map(), articles: [], problems: [], settings: {}, prose: [] };
  let text: string;
  try {
    text = read(file);
  } catch (error) {
    constitution.sources.set(file, undefined);
    constitution.problems.push({ file, line: 1, message: `It cannot be read: ${reasonOf(error)}.`, blocking: true });
    return constitution;
  }
  constitution.sources.set(file, text);
  const { drafts, problems, prose } = readDocument(text, file);
  constitution.problems.push(...problems);
  constitution.prose = prose;
  for (const [draft, id] of assignIds(drafts, [])) {
    const level = draft.fields.level?.value;
    if (level === "off") continue;
    const twin = constitution.articles.find((article) => article.id === id);
    const article: Article = { ...draft, id, level };
    if (twin) {
      const message = `The article on line ${twin.line} has the same ID. Give each its own.`;
      article.faults = [{ file, line: draft.fields.id?.line ?? draft.line, message, blocking: true }];
    }
    constitution.articles.push(article);
  }
  return constitution;
}
