import { parseAllDocuments } from "yaml";
import { hasScript } from "../source/project/names.js";
import type { Source } from "../source/project/source.js";
import { parseScript, SyntaxFault } from "../source/syntax/parse.js";
import { applyEdits, compatible, type Edit } from "../source/text/edits.js";

/** Past this many attempts in one file, the remaining fixes wait for the next pass. */
const MAX_PARSES = 64;

/** The fixes that leave a file as well-formed as it was. */
export function safeFixes<T extends Edit>(source: Source, fixes: readonly T[]): Set<T> {
  const parses = checkerFor(source.name);
  if (!parses || fixes.length === 0) return new Set(fixes);
  const together = compatible(fixes);
  if (parses(applyEdits(source.text, together))) return new Set(together);
  // A template, or a dialect such as JSON with comments, gives no verdict. Broken code is left for its author.
  if (!parses(source.text)) return new Set(hasScript(source.name) ? [] : fixes);

  let accepted: T[] = [];
  let attempts = 0;
  const accept = (group: readonly T[]): void => {
    if (group.length === 0 || attempts++ > MAX_PARSES) return;
    if (parses(applyEdits(source.text, [...accepted, ...group]))) accepted = [...accepted, ...group];
    else if (group.length > 1) [group.slice(0, group.length >> 1), group.slice(group.length >> 1)].forEach(accept);
  };
  accept(together);
  return new Set(accepted);
}

function checkerFor(name: string): ((text: string) => boolean) | undefined {
  if (hasScript(name)) return (text) => !(parseScript(name, text) instanceof SyntaxFault);
  if (name.endsWith(".json")) return isJson;
  if (/\.ya?ml$/.test(name)) return (text) => parseAllDocuments(text).every(({ errors }) => errors.length === 0);
  return undefined;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
