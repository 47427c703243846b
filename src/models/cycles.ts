import { hasScript } from "../source/project/names.js";
import { Project } from "../source/project/project.js";
import { resolveImport } from "../source/project/resolve.js";
import { readSource, Source } from "../source/project/source.js";
import { summary } from "../source/project/summaries.js";
import { compilerOptionsFor } from "../source/project/tsconfig.js";
import { detached } from "../source/reads/reads.js";
import { textOf } from "../source/syntax/exports.js";
import { importsOf, isOnlyAType } from "../source/syntax/imports.js";
import { enclosing, FUNCTIONS, is, type Node } from "../source/syntax/nodes.js";
import { type Edges, StrongComponents } from "./strong-components.js";
import { exportsIn } from "./values/modules.js";

/** The files that a script loads before it can run. Types are erased, and `import()` or a late `require()` waits. */
export function loadedBy(source: Source): { name: string; node: Node }[] {
  return importsOf(source.tree).flatMap(({ specifier, node, typeOnly }) => {
    if (is(node.parent, "ImportExpression") || AS_ASSET.test(specifier) || enclosing(node, ...FUNCTIONS)) return [];
    const { name, exists } = resolveImport(source.project, source.name, specifier);
    return exists && name !== undefined && hasScript(name) && !isErased(node.parent, typeOnly, source, name)
      ? [{ name, node }]
      : [];
  });
}

/** A bundler gives the text or the address of such a file, or runs it in another thread. */
const AS_ASSET = /[?&](?:raw|url|inline|(?:shared)?worker)\b/;

/** Whether the compiler drops an import of a file. Under `verbatimModuleSyntax`, it drops only `import type` and `export type`. */
function isErased(statement: Node | undefined, typeOnly: boolean, { project, name }: Source, target: string): boolean {
  if (!is(statement, "ImportDeclaration", "ExportNamedDeclaration")) return typeOnly;
  const { verbatimModuleSyntax, emitDecoratorMetadata = false } = compilerOptionsFor(project, name);
  if (verbatimModuleSyntax)
    return (is(statement, "ImportDeclaration") ? statement.importKind : statement.exportKind) === "type";
  if (typeOnly || !is(statement, "ImportDeclaration")) return typeOnly;
  // Metadata cannot refer to an interface.
  const hasNoValue = (specifier: Node): boolean => {
    const module = is(specifier, "ImportSpecifier") ? readSource(project, target) : undefined;
    return (
      is(specifier, "ImportSpecifier") &&
      module?.parses === true &&
      module.derive(exportsIn).named.get(textOf(specifier.imported))?.typeOnly === true
    );
  };
  return (
    statement.specifiers.length > 0 &&
    statement.specifiers.every(
      (each) => isOnlyAType(each, emitDecoratorMetadata) || (isOnlyAType(each, false) && hasNoValue(each)),
    )
  );
}

const edgesOf = summary("loads", (project, name) => {
  const source = readSource(project, name);
  return source?.parses ? [...new Set(loadedBy(source).map((each) => each.name))] : [];
});

const componentsOf = (project: Project): StrongComponents => new StrongComponents((name) => edgesOf(project, name));

/** Seeking the shortest way round a longer cycle, from each of its files, would take quadratic time. */
const LONGEST_SOUGHT = 12;

/** The shortest chain of imports from a file back to a script that loads it, with both ends. A long one has a `…`. */
export function chainBackTo(source: Source, from: string): string[] | undefined {
  const { project, name: to } = source;
  const isEnd = (name: string): boolean => name === to;
  // The components know nothing of an import that an editor has not saved.
  if (!edgesOf(project, to).includes(from))
    return shortened(chainBetween(from, isEnd, (name) => edgesOf(project, name)));
  return detached(() => {
    const components = project.deriveModel(componentsOf);
    const isInCycle = (name: string): boolean => components.of(name) === components.of(to);
    if (!isInCycle(from)) return undefined;
    const chain = chainBetween(from, isEnd, (name) => edgesOf(project, name).filter(isInCycle), LONGEST_SOUGHT);
    return shortened(chain) ?? [from, "…", to];
  });
}

/** The shortest chain of imports by which loading a file loads a wanted one. */
export function chainToAny(project: Project, from: string, isWanted: (name: string) => boolean): string[] | undefined {
  return shortened(chainBetween(from, isWanted, (name) => edgesOf(project, name)));
}

function shortened(chain: string[] | undefined): string[] | undefined {
  return chain && chain.length > 5 ? [...chain.slice(0, 3), "…", ...chain.slice(-2)] : chain;
}

function chainBetween(
  from: string,
  isEnd: (name: string) => boolean,
  next: Edges,
  longest = Infinity,
): string[] | undefined {
  const reached = new Map<string, { by?: string; length: number }>([[from, { length: 1 }]]);
  for (const [name, { length }] of reached) {
    if (isEnd(name)) {
      const chain: string[] = [];
      for (let step: string | undefined = name; step !== undefined; step = reached.get(step)?.by) chain.push(step);
      return chain.reverse();
    }
    for (const other of length < longest ? next(name) : [])
      if (!reached.has(other)) reached.set(other, { by: name, length: length + 1 });
  }
  return undefined;
}
