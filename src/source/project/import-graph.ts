import { append } from "../text/groups.js";
import { isScript, isTest } from "./names.js";
import type { Project } from "./project.js";
import { resolveImport } from "./resolve.js";

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;

/** What a script seems to import. A regex is enough to tell which files are worth parsing. */
export function specifiersIn(text: string): string[] {
  // A slice of a string would keep the whole file in memory.
  return Array.from(text.matchAll(SPECIFIER), ([, specifier = ""]) => Buffer.from(specifier).toString());
}

/** The scripts that ship: no tests, declarations or bundles. */
export function productScripts(project: Project): string[] {
  return project.files.names().filter((name) => isScript(name) && !isTest(name) && !/\.(?:d|min)\.\w+$/.test(name));
}

/** Who imports whom. */
export class ImportGraph {
  readonly #importers = new Map<string, string[]>();
  readonly #imports = new Map<string, string[]>();

  constructor(project: Project, specifiers: Iterable<readonly [name: string, specifiers: readonly string[]]>) {
    for (const [importer, list] of specifiers) {
      for (const specifier of list) {
        const { name, exists } = resolveImport(project, importer, specifier);
        if (name === undefined || !exists) continue;
        append(this.#importers, name, importer);
        append(this.#imports, importer, name);
      }
    }
  }

  importersOf(name: string): readonly string[] {
    return this.#importers.get(name) ?? [];
  }

  importsOf(name: string): readonly string[] {
    return this.#imports.get(name) ?? [];
  }

  /** A file, and every file that leads to it. */
  dependentsOf(name: string): Set<string> {
    const found = new Set([name]);
    for (const each of found) for (const importer of this.importersOf(each)) found.add(importer);
    return found;
  }
}
