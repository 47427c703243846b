import { hasScript } from "../source/project/names.js";
import { Project } from "../source/project/project.js";
import { resolveImport } from "../source/project/resolve.js";
import { readSource, Source } from "../source/project/source.js";
import { importsOf, isOnlyAType } from "../source/syntax/imports.js";
import { enclosing, FUNCTIONS, is, type Node } from "../source/syntax/nodes.js";

/** The files that a script loads before it can run. Types are erased, and `import()` or a late `require()` waits. */
export function loadedBy(source: Source): { name: string; node: Node }[] {
  return importsOf(source.tree).flatMap(({ specifier, node, typeOnly }) => {
    const { parent } = node;
    const isErased =
      typeOnly ||
      (is(parent, "ImportDeclaration") && parent.specifiers.length > 0 && parent.specifiers.every(isOnlyAType));
    if (isErased || is(parent, "ImportExpression") || enclosing(node, ...FUNCTIONS)) return [];
    const { name, exists } = resolveImport(source.project, source.name, specifier);
    return exists && name !== undefined && hasScript(name) ? [{ name, node }] : [];
  });
}

const noEdges = (): Map<string, string[]> => new Map();

function edgesOf(project: Project, name: string): string[] {
  const known = project.derive(noEdges);
  let edges = known.get(name);
  if (!edges) {
    const source = readSource(project, name);
    known.set(name, (edges = source?.parses ? loadedBy(source).map((each) => each.name) : []));
  }
  return edges;
}

/** The shortest chain of imports from one file to another, with both ends. */
export function chainBetween(project: Project, from: string, to: string): string[] | undefined {
  const cameFrom = new Map<string, string | undefined>([[from, undefined]]);
  for (const [name] of cameFrom) {
    if (name === to) {
      const chain: string[] = [];
      for (let step: string | undefined = to; step !== undefined; step = cameFrom.get(step)) chain.unshift(step);
      return chain;
    }
    for (const next of edgesOf(project, name)) if (!cameFrom.has(next)) cameFrom.set(next, name);
  }
  return undefined;
}
