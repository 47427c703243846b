/** A specifier has no spaces and is short, so that prose and secrets after a `from` are not taken for one. */
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([\w@.#~$][^"'\s:]{0,200}|node:[\w/]+)["']/g;

/** What a script seems to import. A regex is enough to tell which files are worth parsing. */
export function specifiersIn(text: string): string[] {
  // A slice of a string would keep the whole file in memory.
  return Array.from(text.matchAll(SPECIFIER), ([, specifier = ""]) => Buffer.from(specifier).toString());
}
