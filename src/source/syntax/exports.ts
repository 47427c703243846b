import { is, keyOf, nameOf, type Node, type Of, pathOf } from "./nodes.js";
import { lookUp, namesIn } from "./scope.js";
import type { Tree } from "./tree.js";

export type Export =
  /** `node` is an expression, a declaration, or the identifier of one. */
  | { node: Node; typeOnly: boolean }
  /** `name` is missing for `export * as`. */
  | { from: string; name: string | undefined; typeOnly: boolean };

export interface Exports {
  named: Map<string, Export>;
  stars: Of<"ExportAllDeclaration">[];
  /** What `module.exports =` or `export =` gives. */
  whole?: Node;
  isCommonJs: boolean;
}

export function exportsOf(tree: Tree): Exports {
  const exports: Exports = { named: new Map(), stars: [], isCommonJs: false };
  const add = (name: string, entry: Export): void => {
    // A value and a type may share a name, and the value stands for both.
    if (!entry.typeOnly || !exports.named.has(name)) exports.named.set(name, entry);
  };
  for (const statement of tree.program.body) {
    if (is(statement, "ExportDefaultDeclaration")) add("default", { node: statement.declaration, typeOnly: false });
    if (is(statement, "TSExportAssignment")) exports.whole = statement.expression;
    if (is(statement, "ExportAllDeclaration")) {
      const { exported, source, exportKind } = statement;
      if (exported) add(textOf(exported), { from: source.value, name: undefined, typeOnly: exportKind === "type" });
      else exports.stars.push(statement);
    }
    if (!is(statement, "ExportNamedDeclaration")) continue;
    for (const id of declaredBy(statement.declaration))
      add(id.name, { node: id, typeOnly: isType(statement.declaration) });
    for (const { local, exported, exportKind } of statement.specifiers) {
      const typeOnly = exportKind === "type" || statement.exportKind === "type";
      add(
        textOf(exported),
        statement.source ? { from: statement.source.value, name: textOf(local), typeOnly } : { node: local, typeOnly },
      );
    }
  }
  for (const { name, node, isHidden } of commonJsWritesIn(tree)) {
    exports.isCommonJs = true;
    if (isHidden) continue;
    if (name === undefined) exports.whole = node;
    else add(name, { node, typeOnly: false });
  }
  return exports;
}

/** What is written to `module.exports` or a property of it. It is hidden if `module` or `exports` is a parameter there. */
function commonJsWritesIn(tree: Tree): { name: string | undefined; node: Node; isHidden: boolean }[] {
  // `const api = module.exports` gives the exports a second name.
  const aliases = tree.program.body
    .flatMap((statement) => (is(statement, "VariableDeclaration") ? statement.declarations : []))
    .flatMap(
      ({ id, init }) => (init && /^(?:module\.)?exports$/.test(pathOf(init)?.join(".") ?? "") && nameOf(id)) || [],
    );
  const write = (to: Node, node: Node, ...keys: string[]): ReturnType<typeof commonJsWritesIn> => {
    const [first = "", ...rest] = pathOf(to) ?? [];
    const target = /^(?:module\.exports|exports(?=\.))(?:\.([^.]+))?$/.exec(
      [aliases.includes(first) ? "exports" : first, ...rest, ...keys].join("."),
    );
    return target ? [{ name: target[1], node, isHidden: lookUp(first, to)?.kind === "parameter" }] : [];
  };
  return tree.all("AssignmentExpression", "CallExpression").flatMap((node) => {
    if (is(node, "AssignmentExpression")) return write(node.left, node.right);
    const [to, ...objects] =
      keyOf(node.callee) === "assign" && pathOf(node.callee)?.[0] === "Object" ? node.arguments : [];
    return objects.flatMap(propertiesOf).flatMap(([key, value]) => (to ? write(to, value, key) : []));
  });
}

/** The named values in an object literal, which may be frozen. */
export function propertiesOf(node: Node | undefined): [string, Node][] {
  if (is(node, "CallExpression") && pathOf(node.callee)?.join(".") === "Object.freeze")
    return propertiesOf(node.arguments[0]);
  return (is(node, "ObjectExpression") ? node.properties : []).flatMap((each): [string, Node][] => {
    const key = keyOf(each);
    return is(each, "Property") && key !== undefined ? [[key, each.value]] : [];
  });
}

export function textOf(name: Of<"Identifier" | "Literal">): string {
  return is(name, "Identifier") ? name.name : String(name.value);
}

function declaredBy(declaration: Node | null): Of<"Identifier">[] {
  if (is(declaration, "VariableDeclaration")) return declaration.declarations.flatMap(({ id }) => namesIn(id));
  return declaration && "id" in declaration ? namesIn(declaration.id) : [];
}

/** Whether a statement leaves nothing behind once types are erased. */
export function isType(statement: Node | null | undefined): boolean {
  if (is(statement, "ExportNamedDeclaration"))
    return statement.declaration ? isType(statement.declaration) : statement.exportKind === "type";
  if (is(statement, "TSModuleDeclaration")) return statement.body?.body.every(isType) ?? true;
  return is(statement, "TSInterfaceDeclaration", "TSTypeAliasDeclaration");
}
