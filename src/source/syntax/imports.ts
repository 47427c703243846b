import { is, keyOf, type Node, type Of, pathOf, stringOf } from "./nodes.js";
import { bindingOf, isReference } from "./scope.js";
import { Tree } from "./tree.js";

/** One mention of another module. */
interface Import {
  specifier: string;
  /** The string that names the module. */
  node: Node;
  typeOnly: boolean;
}

/** Imports, re-exports, `require()` and `import()`, in the order of the text. */
export function importsOf(tree: Tree): Import[] {
  const imports: Import[] = [];
  const add = (node: Node | null | undefined, typeOnly = false): void => {
    const specifier = stringOf(node);
    if (node && specifier !== undefined) imports.push({ specifier, node, typeOnly });
  };
  for (const { source, importKind, specifiers } of tree.all("ImportDeclaration")) {
    const allTypes =
      specifiers.length > 0 && specifiers.every((each) => is(each, "ImportSpecifier") && each.importKind === "type");
    add(source, importKind === "type" || allTypes);
  }
  for (const node of tree.all("ExportNamedDeclaration", "ExportAllDeclaration")) {
    const named = "specifiers" in node ? node.specifiers : [];
    add(
      node.source,
      node.exportKind === "type" || (named.length > 0 && named.every((each) => each.exportKind === "type")),
    );
  }
  for (const node of tree.all("ImportExpression")) add(node.source);
  for (const node of tree.all("TSImportType")) add(node.source, true);
  for (const { moduleReference, importKind } of tree.all("TSImportEqualsDeclaration"))
    if (is(moduleReference, "TSExternalModuleReference")) add(moduleReference.expression, importKind === "type");
  for (const node of tree.all("CallExpression")) if (isRequire(node) || isLoader(node.callee)) add(node.arguments[0]);
  return imports.sort((a, b) => a.node.range[0] - b.node.range[0]);
}

/** What test runners offer to load a module past its mock. */
function isLoader(callee: Node): boolean {
  return (
    /^(?:require|import)(?:Actual|Mock)$/.test(keyOf(callee) ?? "") &&
    /^(?:jest|vi|vitest)$/.test(pathOf(callee)?.[0] ?? "")
  );
}

/** A call of the global `require`, or of one that `createRequire` made. */
export function isRequire(node: Node): boolean {
  if (!is(node, "CallExpression") || !is(node.callee, "Identifier") || node.callee.name !== "require") return false;
  const declared = bindingOf(node.callee)?.node;
  return !declared || (is(declared, "VariableDeclarator") && is(declared.init, "CallExpression"));
}

/** Whether an imported name is used, and only in types. Not in a file with decorators, whose metadata may need it. */
export function isOnlyAType(specifier: Of<"ImportDeclaration">["specifiers"][number]): boolean {
  if (is(specifier, "ImportSpecifier") && specifier.importKind === "type") return true;
  const [tree, { name }] = [Tree.of(specifier), specifier.local];
  const isInType = (node: Node): boolean =>
    is(node.parent, "TSQualifiedName", "MemberExpression")
      ? isInType(node.parent)
      : is(node.parent, "TSTypeReference", "TSTypeQuery", "TSInterfaceHeritage", "TSClassImplements");
  const mayBeImplied = tree.all("Decorator").length > 0 || mayBeUsedByJsx(tree, name);
  const uses = tree
    .all("Identifier")
    .filter((id) => id.name === name && id.parent !== specifier && (isInType(id) || isReference(id)));
  return !mayBeImplied && uses.length > 0 && uses.every(isInType);
}

/** JSX may also need `React` unseen. */
export function mayBeUsedByJsx(tree: Tree, name: string): boolean {
  return tree.all("JSXIdentifier").some((id) => id.name === name || /^(?:React|h)$/.test(name));
}

/** Whether a script has an `import` or an `export` statement. */
export function hasModuleSyntax({ program }: Tree): boolean {
  return program.body.some(({ type }) => /^(?:TS)?(?:Import|Export)/.test(type));
}
