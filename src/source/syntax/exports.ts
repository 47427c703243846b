import { is, nameOf, type Node, type Of, pathOf } from "./nodes.js";
import { namesIn } from "./scope.js";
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
  // `const api = module.exports` gives the exports a second name.
  const aliases = tree.program.body
    .flatMap((statement) => (is(statement, "VariableDeclaration") ? statement.declarations : []))
    .flatMap(
      ({ id, init }) => (init && /^(?:module\.)?exports$/.test(pathOf(init)?.join(".") ?? "") && nameOf(id)) || [],
    );
  for (const { left, right } of tree.all("AssignmentExpression")) {
    const [first = "", ...rest] = pathOf(left) ?? [];
    const target = /^(?:module\.exports|exports(?=\.))(?:\.([^.]+))?$/.exec(
      [aliases.includes(first) ? "exports" : first, ...rest].join("."),
    );
    if (!target) continue;
    const name = target[1];
    exports.isCommonJs = true;
    if (name === undefined) exports.whole = right;
    else add(name, { node: right, typeOnly: false });
  }
  return exports;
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
