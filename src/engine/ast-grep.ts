import type * as AstGrep from "@ast-grep/napi";
import { lazy, load } from "../package.js";
import { loadInstalled } from "../source/project/installed.js";
import type { Project } from "../source/project/project.js";

const astGrep = lazy(() => load("@ast-grep/napi") as typeof AstGrep);

export type Language = "Tsx" | "TypeScript" | "python" | "go";

const OPTIONAL = new Map<string, Language>([
  [".py", "python"],
  [".go", "go"],
]);

let registered: Set<Language> | undefined;

/** The grammar for a file extension, if it is installed. JavaScript is read as TSX, which includes it. */
export function languageFor(extension: string, project: Project): Language | undefined {
  if (/^\.[cm]?ts$/.test(extension)) return "TypeScript";
  if (/^\.(?:[cm]?js|[jt]sx|vue|svelte|astro|mdx)$/.test(extension)) return "Tsx";
  const language = OPTIONAL.get(extension);
  return language && project.derive(register).has(language) ? language : undefined;
}

export function missingPackageFor(extension: string): string | undefined {
  const language = OPTIONAL.get(extension);
  return language && !registered?.has(language) ? `@ast-grep/lang-${language}` : undefined;
}

/** ast-grep takes extra grammars only once in a process, so all that are installed go in together. */
function register({ root }: Project): Set<Language> {
  const installed = [...OPTIONAL.values()].flatMap((language) => {
    const grammar = loadInstalled(root, `@ast-grep/lang-${language}`);
    return grammar ? [[language, grammar] as const] : [];
  });
  if (registered) return registered;
  if (installed.length > 0)
    astGrep().registerDynamicLanguage(Object.fromEntries(installed) as AstGrep.DynamicLangRegistrations);
  return (registered = new Set(installed.map(([language]) => language)));
}

export function parseCode(language: Language, text: string): AstGrep.SgNode {
  return astGrep().parse(language, text).root();
}

export function rangeOf(node: AstGrep.SgNode): [number, number] {
  const { start, end } = node.range();
  return [start.index, end.index];
}

/** The nodes that span exactly a range, outermost first. */
export function nodesAt(node: AstGrep.SgNode | undefined, start: number, end: number): AstGrep.SgNode[] {
  if (!node) return [];
  const inner = node.children().find((child) => rangeOf(child)[0] <= start && end <= rangeOf(child)[1]);
  return [
    ...(rangeOf(node).join() === [start, end].join() && node.isNamed() ? [node] : []),
    ...nodesAt(inner, start, end),
  ];
}

export function allOf(node: AstGrep.SgNode, ...kinds: string[]): AstGrep.SgNode[] {
  return node.findAll({ rule: { any: kinds.map((kind) => ({ kind })) } });
}

export function hasSyntaxError(node: AstGrep.SgNode): boolean {
  // The parser stands an empty leaf in for a token that it misses.
  return node.kind() === "ERROR" || (node.isLeaf() && node.text() === "") || node.children().some(hasSyntaxError);
}
