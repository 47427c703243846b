import { isTypeScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { mayBeTypeChecked } from "../../source/project/type-checking.js";
import { hasModuleSyntax } from "../../source/syntax/imports.js";
import { ancestorsOf, type Identifier, is, type Node, type Of } from "../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../source/syntax/scope.js";
import type { Edit } from "../../source/text/edits.js";
import { countUpTo } from "../../source/text/lines.js";
import { asSuggestion, type Match } from "../matcher.js";

type Declaration = Of<"VariableDeclaration">;

/** How many variables a literal is followed through. */
const MAX_STEPS = 4;

/** ESLint's rules choose between `var`, `let` and `const` by one file, and with no types. Where the compiler cares, a person decides. */
export function sparingTypes(matches: readonly Match[], source: Source): Match[] {
  if (!matches.some(({ fix }) => fix) || !source.parses || !mayBeTypeChecked(source)) return [...matches];
  const declarations = source.tree.all("VariableDeclaration");
  const starts = declarations.map(({ range }) => range[0]);
  const isGlobal = isTypeScript(source.name) && !isModule(source);
  const mayBreak = ({ range, text }: Edit): boolean => {
    if (keywordsIn(text) === keywordsIn(source.text.slice(...range))) return false;
    // The edit may start within a declaration, behind its `declare`.
    const touched = declarations.slice(Math.max(countUpTo(starts, range[0]) - 1, 0), countUpTo(starts, range[1] - 1));
    const [edited] = touched.filter((each) => range[0] < each.declarations[0].range[0]);
    if (!edited) return false;
    return isShared(edited, source, isGlobal) || (keywordsIn(text).includes("const") && narrowsComparison(edited));
  };
  return matches.map((match) => (match.fix && mayBreak(match.fix) ? asSuggestion(match) : match));
}

function keywordsIn(code: string): string {
  return code.match(/\b(?:var|let|const)\b/g)?.join() ?? "";
}

function isModule({ name, tree }: Source): boolean {
  return /\.[cm]ts$/.test(name) || hasModuleSyntax(tree);
}

/** Code out of sight can assign it, or read it from `globalThis`: it is ambient, a global, or a namespace's member. */
function isShared(declaration: Declaration, { name }: Source, isGlobal: boolean): boolean {
  const { parent, kind } = declaration;
  return (
    /\.d\.(?:\w+\.)?[cm]?ts$/.test(name) ||
    [declaration, ...ancestorsOf(declaration)].some((node) => "declare" in node && node.declare) ||
    (is(parent, "ExportNamedDeclaration") && is(parent.parent, "TSModuleBlock")) ||
    (isGlobal && (is(parent, "Program") || (kind === "var" && isAtTopLevel(declaration))))
  );
}

function isAtTopLevel(node: Node): boolean {
  return !ancestorsOf(node).some(({ type }) => /Function|^(?:StaticBlock|TSModuleBlock)$/.test(type));
}

/** `const a = "x"` has the type `"x"`, and the compiler then refuses `a === "y"`. */
function narrowsComparison({ declarations }: Declaration): boolean {
  return declarations.some(
    ({ id, init }) => is(id, "Identifier") && !id.typeAnnotation && mayBeLiteral(init, 0) && isCompared(id, 0),
  );
}

function mayBeLiteral(node: Node | null, steps: number): boolean {
  if (is(node, "Literal", "TemplateLiteral", "UnaryExpression") || steps > MAX_STEPS) return true;
  if (is(node, "ConditionalExpression"))
    return mayBeLiteral(node.consequent, steps) || mayBeLiteral(node.alternate, steps);
  if (is(node, "LogicalExpression")) return mayBeLiteral(node.left, steps) || mayBeLiteral(node.right, steps);
  // An enum's member, or a class's constant.
  if (is(node, "MemberExpression")) return is(node.object, "Identifier") && /^[A-Z]/.test(node.object.name);
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  return is(binding?.node, "VariableDeclarator")
    ? mayBeLiteral(binding.node.init, steps + 1)
    : binding?.kind === "import";
}

function isCompared(declared: Identifier, steps: number): boolean {
  const decides = (use: Node): boolean => {
    const { parent } = use;
    if (is(parent, "BinaryExpression")) return /^[=!]==?$/.test(parent.operator);
    if (is(parent, "ConditionalExpression", "LogicalExpression", "TSNonNullExpression")) return decides(parent);
    if (is(parent, "VariableDeclarator") && is(parent.id, "Identifier"))
      return steps > MAX_STEPS || isCompared(parent.id, steps + 1);
    return is(parent, "SwitchStatement", "SwitchCase", "TSTypeQuery", "ExportSpecifier");
  };
  const binding = bindingOf(declared);
  return !binding || is(binding.node.parent?.parent, "ExportNamedDeclaration") || referencesOf(binding).some(decides);
}
