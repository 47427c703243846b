import { hasScript } from "../source/project/names.js";
import { Project } from "../source/project/project.js";
import { resolveImport } from "../source/project/resolve.js";
import { readSource, Source } from "../source/project/source.js";
import { summary } from "../source/project/summaries.js";
import { detached } from "../source/reads/reads.js";
import { importsOf } from "../source/syntax/imports.js";
import { ancestorsOf, is, isFunction, type Node } from "../source/syntax/nodes.js";
import { isElided } from "./elision.js";
import { type Edges, StrongComponents } from "./strong-components.js";

/** The files that a script loads before it can run. Types are erased, and `import()` or a late `require()` waits. */
export function loadedBy(source: Source): { name: string; node: Node }[] {
  return importsOf(source.tree).flatMap(({ specifier, node }) => {
    if (is(node.parent, "ImportExpression") || AS_ASSET.test(specifier) || ancestorsOf(node).some(runsLater)) return [];
    const { name, exists } = resolveImport(source.project, source.name, specifier);
    return exists && name !== undefined && hasScript(name) && !isElided(node, source, name) ? [{ name, node }] : [];
  });
}

/** A bundler gives the text or the address of such a file, or runs it in another thread. */
const AS_ASSET = /[?&](?:raw|url|inline|(?:shared)?worker)\b/;

/** A function, or the value of an instance's field. */
function runsLater(node: Node): boolean {
  const { parent } = node;
  return isFunction(node) || (is(parent, "PropertyDefinition") && !parent.static && parent.value === node);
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
