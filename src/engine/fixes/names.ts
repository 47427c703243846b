import type Globals from "globals";
import { lazy, load } from "../../package.js";
import { hasScript, isScript } from "../../source/project/names.js";
import { productScripts } from "../../source/project/import-graph.js";
import { readSource, Source } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { ancestorsOf, CLASSES, is, keyOf, type Node } from "../../source/syntax/nodes.js";
import { hasModuleSyntax } from "../../source/syntax/imports.js";
import { bindingOf, isReference, lookUp, referencesOf } from "../../source/syntax/scope.js";
import { applyEdits, compatible, type Edit } from "../../source/text/edits.js";
import { contains, countUpTo, overlaps } from "../../source/text/lines.js";
import { asSuggestion, type Matcher } from "../matcher.js";
import { exportsIn } from "../../models/values/modules.js";

const GLOBALS = lazy(() => {
  const { builtin, browser, node, worker, jest, vitest, mocha } = load("globals") as typeof Globals;
  return new Set([builtin, browser, node, worker, jest, vitest, mocha].flatMap((each) => Object.keys(each)));
});

const isExported = summary("exported", (project, name): boolean => {
  const declaration = new RegExp(
    String.raw`\bexports?\b(?:\.|[^;(=\n]*?|\s*=?\s*\{[^}]*)(?<![\w$])${name.replaceAll("$", "\\$")}(?![\w$])`,
  );
  return productScripts(project).some((file) => {
    const text = readSource(project, file)?.text ?? "";
    return text.includes(name) && declaration.test(text);
  });
});

export function identifiersIn(text: string): Set<string> {
  return new Set(text.match(/[A-Za-z_$][\w$]*/g));
}

/** Makes a suggestion of each fix that would leave a name undeclared, doubled or calling itself. The article's own imports are `given`. */
export function keepingNames(matcher: Matcher, given: readonly string[]): Matcher {
  return {
    ...matcher,
    find(source) {
      const matches = matcher.find(source);
      const fixes = compatible(matches.flatMap(({ fix }) => fix ?? []));
      if (fixes.length === 0 || !hasScript(source.name) || !source.parses) return matches;
      const added = new Set(fixes.flatMap(({ text }) => [...identifiersIn(text)]));
      const after =
        added.size > 0 ? new Source(source.project, source.name, applyEdits(source.text, fixes)) : undefined;
      const anew = (find: (source: Source, names: ReadonlySet<string>) => string[]): string[] => {
        const now = after?.parses ? find(after, added) : [];
        const was = now.length > 0 ? find(source, added) : [];
        return now.filter((name) => !was.includes(name));
      };
      const faulty = [
        ...anew(freeNamesIn).filter((name) => !given.includes(name) && isNeeded(name, source)),
        ...anew(doubledKeysIn),
        ...anew(doubledDeclarationsIn),
      ];
      const isEdited = coveredBy(fixes);
      const breaks = (fix: Edit): boolean =>
        faulty.some((name) => identifiersIn(fix.text).has(name)) ||
        callsItself(fix, source) ||
        strandsUses(fix, source, isEdited);
      return matches.map((match) => (match.fix && breaks(match.fix) ? asSuggestion(match) : match));
    },
  };
}

function namesAddedBy({ range, text }: Edit, source: Source): string[] {
  const old = identifiersIn(source.text.slice(...range));
  return [...identifiersIn(text)].filter((name) => !old.has(name));
}

/** The attributes that an element has twice, and the properties that an object has. */
function doubledKeysIn({ tree }: Source, names: ReadonlySet<string>): string[] {
  const lists = [
    ...tree
      .all("JSXOpeningElement")
      .map(({ attributes }) =>
        attributes.map((each) => is(each, "JSXAttribute") && is(each.name, "JSXIdentifier") && each.name.name),
      ),
    ...tree
      .all("ObjectExpression")
      .map(({ properties }) => properties.map((each) => is(each, "Property") && each.kind === "init" && keyOf(each))),
  ];
  return lists.flatMap((keys) =>
    keys.flatMap((key, index) => (key && names.has(key) && keys.indexOf(key) < index ? key : [])),
  );
}

function doubledDeclarationsIn({ tree }: Source, names: ReadonlySet<string>): string[] {
  const ids = [
    ...tree.all("ImportSpecifier", "ImportDefaultSpecifier").map(({ local }) => local),
    ...tree.all("VariableDeclarator", "FunctionDeclaration", "ClassDeclaration").map(({ id }) => id),
  ];
  return ids.flatMap((id) => (is(id, "Identifier") && names.has(id.name) && bindingOf(id)?.id !== id ? id.name : []));
}

/** Whether a fix stands inside the very function that it brings in: the helper that wraps what is banned. */
function callsItself(fix: Edit, source: Source): boolean {
  const site = source.tree.nodeAt(fix.range[0]);
  return namesAddedBy(fix, source).some((name) => {
    const binding = lookUp(name, site);
    const isOwn =
      binding?.kind === "declaration" ? !is(binding.node, ...CLASSES) : is(binding?.node, "VariableDeclarator");
    return (
      isOwn &&
      binding !== undefined &&
      contains(binding.node.range, fix.range) &&
      !overlaps(binding.id.range, fix.range)
    );
  });
}

function freeNamesIn({ tree }: Source, names: ReadonlySet<string>): string[] {
  const isFree = (node: Node & { name: string }): boolean =>
    is(node, "Identifier")
      ? isReference(node) && !bindingOf(node) && !bindingOf(node, "type") && !is(node.parent, "TSTypeReference")
      : /^[A-Z]/.test(node.name) && is(node.parent, "JSXOpeningElement") && !lookUp(node.name, node);
  return [
    ...new Set(
      tree
        .all("Identifier", "JSXIdentifier")
        .flatMap((node) => (names.has(node.name) && isFree(node) ? node.name : [])),
    ),
  ];
}

/** A module must import what is no global. Code with no imports may live on a page's globals, unless the project exports the name. */
function isNeeded(name: string, { project, tree }: Source): boolean {
  return !GLOBALS().has(name) && (hasModuleSyntax(tree) || isExported(project, name));
}

/** Whether a fix takes away a declaration that code which no fix touches still uses: in the file, its markup or its importers. */
function strandsUses({ range, text }: Edit, source: Source, isEdited: (node: Node) => boolean): boolean {
  const [inner, kept] = [source.tree.nodeAt(range[0]), identifiersIn(text)];
  const around = [inner, ...ancestorsOf(inner)].filter((each) => contains(each.range, range) && !is(each, "Program"));
  // `{ a }` is two identifiers in one place.
  const holder = around.findLast((each) => around[0] && contains(around[0].range, each.range));
  const ids = holder ? source.tree.within(holder, "Identifier") : source.tree.all("Identifier");
  return ids.some((id) => {
    const binding =
      overlaps(id.range, range) && (!kept.has(id.name) || !contains(range, id.range)) ? bindingOf(id) : undefined;
    if (binding?.id !== id) return false;
    const isShared =
      is(binding.scope, "Program") && (!isScript(source.name) || source.derive(exportsIn).named.has(id.name));
    // A pattern for the name alone finds it in the importers too.
    return (isShared && !contains(id.range, range)) || referencesOf(binding).some((use) => !isEdited(use));
  });
}

function coveredBy(edits: readonly Edit[]): (node: Node) => boolean {
  const starts = edits.map(({ range }) => range[0]);
  return ({ range }) => overlaps(edits[countUpTo(starts, range[1] - 1) - 1]?.range ?? [0, 0], range);
}
