import type { SgNode } from "@ast-grep/napi";
import { lazy } from "../../package.js";
import { extensionOf, hasScript } from "../../source/project/names.js";
import { Source } from "../../source/project/source.js";
import { is, type Node } from "../../source/syntax/nodes.js";
import { parseScript, SyntaxFault } from "../../source/syntax/parse.js";
import { Tree } from "../../source/syntax/tree.js";
import { groupBy } from "../../source/text/groups.js";
import type { Range } from "../../source/text/lines.js";
import { allOf, hasSyntaxError, languageFor, parseCode, rangeOf } from "../ast-grep.js";
import { pythonFaultsIn } from "./python.js";

/** A syntax tree of any language, with only what it takes to compare two. */
export interface Outline {
  kind: string;
  range: Range;
  children: Outline[];
  /** It holds any number of statements, as opposed to the one that a braceless `if` does. */
  isBlock: boolean;
}

/** Gives nothing for a text that the language would refuse. */
export type Outliner = (text: string) => Outline | undefined;

/** Nothing where the file's language has no grammar here. */
export function outlinerFor({ name, project, text: original }: Source): Outliner | undefined {
  if (hasScript(name)) return (text) => outlineScript(name, text);
  const language = /\.(?:py|go)$/.test(name) ? languageFor(extensionOf(name), project) : undefined;
  if (!language) return undefined;
  // What one version of Python refuses another may take, so a file may keep as much of it as it has.
  const tolerated = lazy(() => pythonFaultsIn(parseCode(language, original), original).length);
  const gainsFault = (root: SgNode, text: string): boolean => {
    const count = text === original ? 0 : pythonFaultsIn(root, text).length;
    return count > 0 && count > tolerated();
  };
  return (text) => {
    const root = parseCode(language, text);
    const isRefused =
      root.children().some(hasSyntaxError) ||
      (language === "go" ? hasUnusedName(root) : isMisindented(root) || gainsFault(root, text));
    return isRefused ? undefined : outlineCode(root);
  };
}

export function isStatement({ kind }: Outline): boolean {
  return /(?:Statement|Declaration|Directive|_statement|_declaration|_definition)$/.test(kind);
}

const SCRIPT_BLOCKS = ["Program", "BlockStatement", "StaticBlock", "SwitchCase", "TSModuleBlock", "ClassBody"] as const;

function outlineScript(name: string, text: string): Outline | undefined {
  const parsed = parseScript(name, text);
  if (parsed instanceof SyntaxFault) return undefined;
  const tree = new Tree(parsed.program, parsed.comments);
  const outlines = new Map<Node | undefined, Outline>();
  for (const node of tree.nodes) {
    const kind = "directive" in node && node.directive ? "Directive" : node.type;
    const outline: Outline = { kind, range: node.range, children: [], isBlock: is(node, ...SCRIPT_BLOCKS) };
    outlines.get(node.parent)?.children.push(outline);
    outlines.set(node, outline);
  }
  return outlines.get(tree.program);
}

/** A block with no brackets has the range of its statements, and could not be told from them. Its owner stands for it. */
function isBareBlock(node: SgNode): boolean {
  return node.is("statement_list") || (node.is("block") && node.child(0)?.text() !== "{");
}

function outlineCode(node: SgNode): Outline {
  const children = codeIn(node);
  return {
    kind: String(node.kind()),
    range: rangeOf(node),
    children: children.flatMap((child) => (isBareBlock(child) ? codeIn(child) : child)).map(outlineCode),
    isBlock: /^(?:module|source_file|block)$/.test(String(node.kind())) || children.some(isBareBlock),
  };
}

function codeIn(node: SgNode): SgNode[] {
  return node.children().filter((child) => child.isNamed() && child.kind() !== "comment");
}

/** Python refuses an empty block and a ragged one. Its grammar here takes both. */
function isMisindented(root: SgNode): boolean {
  return [root, ...allOf(root, "block")].some((block) => {
    const places = codeIn(block).map((statement) => statement.range());
    const leading = places.filter(({ start }, index) => start.line !== places[index - 1]?.end.line);
    const column = block === root ? 0 : places[0]?.start.column;
    return column === undefined || leading.some(({ start }) => start.column !== column);
  });
}

/** Go refuses a local variable or an import that nothing uses. Only a standard package is sure to be named as its path. */
function hasUnusedName(root: SgNode): boolean {
  const namesIn = (node: SgNode): Map<string, SgNode[]> =>
    groupBy(allOf(node, "identifier", "package_identifier"), (id) => id.text());
  const inFile = namesIn(root);
  const isUnusedImport = (spec: SgNode): boolean => {
    const name = /^"(?:[a-z]+\/)*([a-z]+)"$/.exec(spec.text())?.[1];
    return name !== undefined && !inFile.has(name);
  };
  const isDeclared = (id: SgNode | undefined): boolean =>
    id?.parent()?.is("var_spec") === true || id?.parent()?.next()?.text() === ":=";
  const hasUnusedLocal = (body: SgNode): boolean =>
    [...namesIn(body)].some(([name, uses]) => name !== "_" && uses.length === 1 && isDeclared(uses[0]));
  return (
    allOf(root, "import_spec").some(isUnusedImport) ||
    allOf(root, "function_declaration", "method_declaration").some(hasUnusedLocal)
  );
}
