import { append } from "../text/groups.js";
import { isScript, isTest } from "./names.js";
import { Project } from "./project.js";
import { resolveImport } from "./resolve.js";
import { readSource } from "./source.js";

/** A specifier has no spaces and is short, so that prose and secrets after a `from` are not taken for one. */
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([\w@.#~$][^"'\s:]{0,200}|node:[\w/]+)["']/g;

/** What a script seems to import. A regex is enough to tell which files are worth parsing. */
export function specifiersIn(text: string): string[] {
  // A slice of a string would keep the whole file in memory.
  return Array.from(text.matchAll(SPECIFIER), ([, specifier = ""]) => Buffer.from(specifier).toString());
}

const TYPE_IMPORT = /\bimport type\b[^;"']*["']([^"'\n]+)["']/g;

/** The files of the project that a script imports. A class may be reached by its type alone, but a component is never run so. */
export function importedBy(project: Project, name: string, text?: string): string[] {
  const { all, types } = text === undefined ? project.deriveFrom(name, specifiersAt) : sortedSpecifiersIn(text);
  const found = all.flatMap((specifier) => {
    const { exists, name: file = "" } = resolveImport(project, name, specifier);
    return exists && !(file.endsWith("sx") && types.includes(specifier)) ? file : [];
  });
  return [...new Set(found)];
}

function specifiersAt(project: Project, name: string): { all: string[]; types: string[] } {
  return sortedSpecifiersIn(readSource(project, name)?.text ?? "");
}

/** `types` are those that are imported for nothing else. */
function sortedSpecifiersIn(text: string): { all: string[]; types: string[] } {
  const [all, typed] = [specifiersIn(text), Array.from(text.matchAll(TYPE_IMPORT), ([, specifier]) => specifier)];
  return { all, types: all.filter((each) => typed.includes(each) && all.indexOf(each) === all.lastIndexOf(each)) };
}

/** The scripts that ship: no tests, declarations or bundles. */
export function productScripts(project: Project): string[] {
  return project.files.names().filter((name) => isScript(name) && !isTest(name) && !/\.(?:d|min)\.\w+$/.test(name));
}

/** Who imports whom. */
export class ImportGraph {
  readonly #imports: ReadonlyMap<string, readonly string[]>;
  readonly #importers = new Map<string, string[]>();

  constructor(imports: ReadonlyMap<string, readonly string[]>) {
    this.#imports = imports;
    for (const [importer, names] of imports) for (const name of names) append(this.#importers, name, importer);
  }

  /** The same, with other imports for one file. */
  with(name: string, imports: readonly string[]): ImportGraph {
    return this.importsOf(name).join() === imports.join()
      ? this
      : new ImportGraph(new Map(this.#imports).set(name, imports));
  }

  importersOf(name: string): readonly string[] {
    return this.#importers.get(name) ?? [];
  }

  importsOf(name: string): readonly string[] {
    return this.#imports.get(name) ?? [];
  }

  /** A file, and every file that leads to it. */
  dependentsOf(name: string): Set<string> {
    return closureOf([name], (each) => this.importersOf(each));
  }

  /** Some files, and every file that they lead to. */
  dependenciesOf(names: Iterable<string>): Set<string> {
    return closureOf(names, (each) => this.importsOf(each));
  }
}

function closureOf(start: Iterable<string>, next: (name: string) => readonly string[]): Set<string> {
  const found = new Set(start);
  for (const each of found) for (const other of next(each)) found.add(other);
  return found;
}
