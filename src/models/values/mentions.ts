import { importsIn } from "../../source/project/import-graph.js";
import { baseOf, extensionOf } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { Source, sourceAt } from "../../source/project/source.js";
import { type AccessPath, isGlobalName, wordOf } from "./written-names.js";

/** Whether a name is written in a file, or in one that could hand it over under another. It spares most files a parse. */
export function mayMention(source: Source, wanted: AccessPath): boolean {
  const word = wordOf(wanted);
  if (source.text.includes(word)) return true;
  if (isGlobalName(wanted)) return false;
  const { project, name, text } = source;
  return importsIn(project, name, text).some((file) => project.deriveFrom(`${word}\0${file}`, handsOver));
}

const RE_EXPORT = /\bexport\s*[*{]/;

function handsOver(project: Project, question: string): boolean {
  const [word = "", start = ""] = question.split("\0");
  const name = word.replaceAll("$", "\\$");
  // To call something gives it no other name, and to declare it does so only as a file's whole export.
  const renaming = new RegExp(String.raw`(?<![\w$])${name}(?![\w$(])|(?:default|=) (?:async )?function ${name}\(`);
  const files = new Set([start]);
  for (const file of files) {
    const text = sourceAt(project, file)?.text ?? "";
    if (renaming.test(text)) return true;
    if (RE_EXPORT.test(text) || baseOf(file) === `index${extensionOf(file)}`)
      for (const each of importsIn(project, file, text)) files.add(each);
  }
  return false;
}
