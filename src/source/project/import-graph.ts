import { append } from "../text/groups.js";
import { specifiersIn } from "../text/specifiers.js";
import { hasScript, isScript } from "./names.js";
import { isTest } from "./roles.js";
import { Project } from "./project.js";
import { resolveImport } from "./resolve.js";
import { readSource } from "./source.js";
import { summary } from "./summaries.js";
import { autoImportsAt } from "./auto-imports.js";

const TYPE_IMPORT = /\bimport type\b[^;"']*["']([^"'\n]+)["']/g;

/** The files of the project that a script imports. A class may be reached by its type alone, but a component is never run so. */
export function importsIn(project: Project, name: string, text: string): string[] {
  const { all, types } = sortedSpecifiersIn(text);
  const found = all.flatMap((specifier) => {
    const { exists, name: file = "" } = resolveImport(project, name, specifier);
    return exists && !(file.endsWith("sx") && types.includes(specifier)) ? file : [];
  });
  const given = Object.entries(autoImportsAt(project, name));
  return [
    ...new Set([...found, ...given.flatMap(([word, file]) => (file !== name && text.includes(word) ? file : []))]),
  ];
}

/** The same, as it is stored. */
export const importedBy = summary("imports", (project, name) =>
  importsIn(project, name, readSource(project, name)?.text ?? ""),
);

/** The imports of some files. */
export function graphOf(project: Project, names: readonly string[]): ImportGraph {
  return new ImportGraph(new Map(names.map((name) => [name, importedBy(project, name)])));
}

/** The imports of every file that holds a script. Use it through `project.derive`. */
export function wholeGraph(project: Project): ImportGraph {
  return graphOf(project, project.files.names().filter(hasScript));
}

/** `types` are those that are imported for nothing else. */
function sortedSpecifiersIn(text: string): { all: string[]; types: string[] } {
  const [all, typed] = [specifiersIn(text), Array.from(text.matchAll(TYPE_IMPORT), ([, specifier]) => specifier)];
  return { all, types: all.filter((each) => typed.includes(each) && all.indexOf(each) === all.lastIndexOf(each)) };
}

/** The scripts that ship: no tests, declarations or bundles. */
export function productScripts(project: Project): string[] {
  return project.files.names().filter((name) => isWrittenScript(name) && !isTest(name));
}

/** A script that is neither a declaration nor a bundle. */
export function isWrittenScript(name: string): boolean {
  return isScript(name) && !/\.(?:d|min)\.\w+$/.test(name);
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

  /** Some files, and every file that leads to them. */
  dependentsOf(names: string | readonly string[]): Set<string> {
    return closureOf([names].flat(), (each) => this.importersOf(each));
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
