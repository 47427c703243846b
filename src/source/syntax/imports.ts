import { is, keyOf, type Node, pathOf, stringOf } from "./nodes.js";
import { bindingOf } from "./scope.js";
import type { Tree } from "./tree.js";

/** One mention of another module. */
export interface Import {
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
