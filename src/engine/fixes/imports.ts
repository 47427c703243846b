import { isBuiltin } from "node:module";
import path from "node:path";
import { importedBy } from "../../source/project/import-graph.js";
import { folderOf, isScript, isTypeScript } from "../../source/project/names.js";
import { dependenciesAt, packageNameOf, packagesAbove } from "../../source/project/packages.js";
import { resolveImport } from "../../source/project/resolve.js";
import type { Source } from "../../source/project/source.js";
import { compilerOptionsFor } from "../../source/project/tsconfig.js";
import { is, nameOf, type Node, type Of, stringOf } from "../../source/syntax/nodes.js";
import { type Binding, bindingOf, isReference, lookUp, usesOf } from "../../source/syntax/scope.js";
import type { Edit } from "../../source/text/edits.js";
import { contains, lineBreakOf, overlaps, type Range } from "../../source/text/lines.js";
import { mayBeClassicScript } from "../../source/project/runtime.js";
import { hasModuleSyntax, isRequire } from "../../source/syntax/imports.js";

/** A name that a fix needs. It comes from a file of the project, or else from a package. */
export interface Import {
  local: string;
  /** `default` and `*` have their usual meanings. */
  exported: string;
  from: string;
  isFile: boolean;
}

/** The edit that gives a file a name for a fix at `site`, if it needs one. `isSafe` is false where a person must look. */
export function importFor(wanted: Import, source: Source, site: Range): { edit?: Edit; isSafe: boolean } {
  // The file that defines a replacement is likely to build it on what it replaces.
  if (wanted.isFile && wanted.from === source.name) return { isSafe: false };
  const binding = lookUp(wanted.local, source.tree.nodeAt(site[0]));
  if (binding) return { isSafe: isWanted(binding, wanted, source) };
  const { body } = source.tree.program;
  const imports = body.filter((node) => is(node, "ImportDeclaration"));
  const same = imports.find((node) => leadsTo(node.source.value, wanted, source));
  const last = same && same.importKind !== "type" && !overlaps(same.range, site) ? same.specifiers.at(-1) : undefined;
  const edit =
    is(last, "ImportSpecifier") && wanted.exported !== "default" && wanted.exported !== "*"
      ? insertion(last.range[1], `, ${namedAs(wanted, " as ")}`)
      : newImport(wanted, same?.source.value ?? specifierOf(wanted, source, imports), source, imports);
  const isInWay = edit && site[0] < edit.range[0] && edit.range[0] < site[1];
  // A global of that name would be hidden from the code that uses it.
  const isTaken = usesOf(source.tree, wanted.local).some(
    (id) => isReference(id) && !bindingOf(id) && !contains(site, id.range),
  );
  return !edit || isInWay
    ? { isSafe: false }
    : { edit, isSafe: !isTaken && (same !== undefined || mayImport(wanted, source)) };
}

function isWanted({ node }: Binding, wanted: Import, source: Source): boolean {
  const { parent } = node;
  if (is(parent, "ImportDeclaration")) {
    const name = is(node, "ImportSpecifier")
      ? nameOf(node.imported)
      : is(node, "ImportDefaultSpecifier")
        ? "default"
        : "*";
    const isType = parent.importKind === "type" || (is(node, "ImportSpecifier") && node.importKind === "type");
    return !isType && name === wanted.exported && leadsTo(parent.source.value, wanted, source);
  }
  const required =
    is(node, "VariableDeclarator") && is(node.init, "CallExpression") && isRequire(node.init)
      ? stringOf(node.init.arguments[0])
      : undefined;
  return required !== undefined && leadsTo(required, wanted, source);
}

function leadsTo(specifier: string, { from, isFile }: Import, { project, name }: Source): boolean {
  const plain = (text: string): string => text.replace(/^node:/, "");
  return isFile ? resolveImport(project, name, specifier).name === from : plain(specifier) === plain(from);
}

/** Not a package that the file's own does not depend on, a file of another package, or one that leads back here. */
function mayImport({ from, isFile }: Import, { project, name }: Source): boolean {
  const [own] = packagesAbove(project, name);
  if (!isFile)
    return (
      isBuiltin(from) ||
      !own ||
      dependenciesAt(project, name).has(packageNameOf(from)) ||
      resolveImport(project, name, from).exists
    );
  const reached = new Set([from]);
  for (const file of reached) for (const each of importedBy(project, file)) reached.add(each);
  return own?.folder === packagesAbove(project, from)[0]?.folder && !reached.has(name);
}

/** A relative path, with the extension that the file's other imports have, or else the one that its loader needs. */
function specifierOf({ from, isFile }: Import, source: Source, imports: readonly Of<"ImportDeclaration">[]): string {
  if (!isFile) return from;
  const relative = path.posix.relative(folderOf(source.name), from).replace(/^(?!\.\.\/)/, "./");
  const { project, name } = source;
  const model = imports
    .map((node) => node.source.value)
    .find((each) => each.startsWith(".") && isScript(resolveImport(project, name, each).name ?? ""));
  const needsExtension = isTypeScript(name)
    ? /^node/i.test(compilerOptionsFor(project, name).module ?? "")
    : !isCommonJs(source);
  if (model !== undefined && isTypeScript(model)) return relative;
  const hasExtension = /\.[cm][jt]s$/.test(from) || (model === undefined ? needsExtension : isScript(model));
  return hasExtension ? relative.replace(/\.([cm]?)tsx?$/, ".$1js") : relative.replace(/(?:\/index)?\.\w+$/, "");
}

function isCommonJs({ name, tree }: Source): boolean {
  return (
    name.endsWith(".cjs") ||
    (!hasModuleSyntax(tree) && ["require", "module"].some((each) => usesOf(tree, each).length > 0))
  );
}

/** After the imports that the file starts with, or else before its first statement, in the file's own quotes. */
function newImport(wanted: Import, specifier: string, source: Source, imports: readonly Node[]): Edit | undefined {
  const { body } = source.tree.program;
  const start = body.findIndex((node) => !is(node, "ImportDeclaration") && !("directive" in node && node.directive));
  const last = body[(start < 0 ? body.length : start) - 1];
  if (mayBeClassicScript(source)) return undefined;
  const model = imports[0] ?? last;
  const written = model ? source.textOf(model) : '";';
  const [quoted, end] = [written.includes("'") ? `'${specifier}'` : `"${specifier}"`, written.endsWith(";") ? ";" : ""];
  const { local, exported } = wanted;
  const isWhole = exported === "default" || exported === "*";
  const line = isCommonJs(source)
    ? `const ${isWhole ? local : `{ ${namedAs(wanted, ": ")} }`} = require(${quoted});`
    : `import ${exported === "*" ? `* as ${local}` : isWhole ? local : `{ ${namedAs(wanted, " as ")} }`} from ${quoted}${end}`;
  const lineBreak = lineBreakOf(source.text);
  if (!last) return insertion(startOfFirstStatement(source), line + lineBreak);
  // A comment at the end of the last import's line stays with it.
  const comment = /^[ \t]*\/\/[^\r\n]*/.exec(source.text.slice(last.range[1], last.range[1] + 500))?.[0] ?? "";
  return insertion(last.range[1] + comment.length, lineBreak + line);
}

/** Before the comments that touch it, which are its own. A header stands apart, and a shebang or a pragma comes first. */
function startOfFirstStatement({ tree, text }: Source): number {
  let start = tree.program.body[0]?.range[0] ?? 0;
  for (const { range, value } of tree.comments.filter((each) => each.range[1] <= start).reverse()) {
    const isPragma =
      text.startsWith("#!", range[0]) ||
      /@(?:ts-(?:no)?check|jsx|flow|\w+-environment)|^\/\s*<|eslint-disable\s/.test(value);
    if (isPragma || /\n\s*\n/.test(text.slice(range[1], start))) break;
    start = range[0];
  }
  return start;
}

function namedAs({ local, exported }: Import, word: string): string {
  return local === exported ? local : exported + word + local;
}

function insertion(at: number, text: string): Edit {
  return { range: [at, at], text };
}
