import { oncePer } from "../../package.js";
import { groupBy } from "../text/groups.js";
import { isUnreachable } from "./conditions.js";
import {
  CLASSES,
  enclosing,
  type FunctionNode,
  FUNCTIONS,
  type Identifier,
  is,
  isFunction,
  type Node,
} from "./nodes.js";
import { Tree } from "./tree.js";

/** A declared name. */
export interface Binding {
  id: Identifier;
  kind: "variable" | "parameter" | "caught" | "import" | "declaration" | "type";
  /** The declarator, function, catch clause, import specifier or declaration that makes it. */
  node: Node;
  scope: Node;
  /** What `assignmentsTo` has found. */
  assignments?: readonly (Node | undefined)[];
}

interface Scopes {
  /** Types are kept apart from values, under `type Name`. */
  declared: Map<Node, Map<string, Binding>>;
  uses?: Map<string, Identifier[]>;
  /** Filled a name at a time, since most names are never asked about. */
  references: Map<Binding | undefined, Identifier[]>;
}

const BLOCKS = ["Program", "BlockStatement", "StaticBlock", "TSModuleBlock", "SwitchStatement"] as const;
const LOOPS = ["ForStatement", "ForInStatement", "ForOfStatement"] as const;

/** A name is resolved once. A table beside the tree would cost more than it saves. */
const BINDING = Symbol("binding");

/** What a name refers to. A global has no binding. */
export function bindingOf(id: Identifier, space: "value" | "type" = "value"): Binding | undefined {
  if (space === "type") return lookUp(id.name, id, space);
  const noted: Identifier & { [BINDING]?: Binding | null } = id;
  if (noted[BINDING] === undefined) noted[BINDING] = lookUp(id.name, id) ?? null;
  return noted[BINDING] ?? undefined;
}

export function lookUp(name: string, from: Node, space: "value" | "type" = "value"): Binding | undefined {
  const { declared } = Tree.of(from).derive(scopesOf);
  for (let scope: Node | undefined = from; scope; scope = scope.parent) {
    const names = declared.get(scope);
    const binding = (space === "type" ? names?.get(`type ${name}`) : undefined) ?? names?.get(name);
    // In `(User: User)`, the parameter does not hide the type.
    if (binding && !(space === "type" && binding.kind === "parameter")) return binding;
  }
  return undefined;
}

export function topLevelBindingsOf(tree: Tree): Binding[] {
  return [...(tree.derive(scopesOf).declared.get(tree.program)?.values() ?? [])];
}

/** Every use of a binding apart from its declaration. */
export function referencesOf(binding: Binding): readonly Identifier[] {
  const tree = Tree.of(binding.id);
  const { references } = tree.derive(scopesOf);
  if (!references.has(binding)) {
    const byBinding = new Map<Binding | undefined, Identifier[]>([[binding, []]]);
    for (const id of usesOf(tree, binding.id.name)) {
      const owner = bindingOf(id);
      if (!byBinding.has(owner)) byBinding.set(owner, []);
      if (id !== owner?.id) byBinding.get(owner)?.push(id);
    }
    for (const [owner, ids] of byBinding) references.set(owner, ids);
  }
  return references.get(binding) ?? [];
}

/** The right-hand sides of plain assignments to a variable. Any other write gives `undefined` in the list. */
export function assignmentsTo(binding: Binding): readonly (Node | undefined)[] {
  const { parent: declaration } = binding.node;
  const isConstant = is(declaration, "VariableDeclaration") && declaration.kind === "const";
  return (binding.assignments ??= isConstant
    ? []
    : referencesOf(binding).flatMap((id) => {
        const { parent } = id;
        if (is(parent, "AssignmentExpression") && parent.left === id)
          return [parent.operator.includes("?") || /^\|*=$/.test(parent.operator) ? parent.right : undefined];
        return is(parent, "UpdateExpression") ? [undefined] : [];
      }));
}

/** The identifiers with a name that refer to a variable, as opposed to naming a property or label. */
export function usesOf(tree: Tree, name: string): Identifier[] {
  const scopes = tree.derive(scopesOf);
  scopes.uses ??= groupBy(tree.all("Identifier").filter(isReference), (id) => id.name);
  return scopes.uses.get(name) ?? [];
}

export function isReference(id: Identifier): boolean {
  const { parent } = id;
  if (is(parent, "MemberExpression")) return parent.object === id || parent.computed;
  if ("key" in parent && parent.key === id) return "computed" in parent && parent.computed;
  if (is(parent, "ExportSpecifier")) return parent.local === id;
  if (is(parent, "TSEnumMember")) return parent.id !== id;
  if (is(parent, "TSQualifiedName")) return parent.left === id;
  return !is(parent, "ImportSpecifier", "LabeledStatement", "BreakStatement", "ContinueStatement", "MetaProperty");
}

/** The names that a declaration's pattern binds. */
export function namesIn(pattern: Node | null): Identifier[] {
  if (is(pattern, "Identifier")) return [pattern];
  if (is(pattern, "ObjectPattern")) return pattern.properties.flatMap(namesIn);
  if (is(pattern, "ArrayPattern")) return pattern.elements.flatMap(namesIn);
  if (is(pattern, "Property")) return namesIn(pattern.value);
  if (is(pattern, "AssignmentPattern")) return namesIn(pattern.left);
  if (is(pattern, "RestElement")) return namesIn(pattern.argument);
  return is(pattern, "TSParameterProperty") ? namesIn(pattern.parameter) : [];
}

/** What a function's own `return` statements can give, or its body if that is an expression. */
export const returnsOf: (fn: FunctionNode) => Node[] = oncePer((fn: FunctionNode) => {
  if (!is(fn.body, "BlockStatement")) return [fn.body];
  const returns = Tree.of(fn).within(fn.body, "ReturnStatement");
  return returns.flatMap((node) =>
    node.argument && enclosing(node, ...FUNCTIONS) === fn && !isUnreachable(node) ? [node.argument] : [],
  );
});

function scopesOf(tree: Tree): Scopes {
  const declared: Scopes["declared"] = new Map();
  const declare = (pattern: Node | null, kind: Binding["kind"], node: Node, scope: Node = blockOf(node)): void => {
    for (const id of namesIn(pattern)) {
      const names = declared.get(scope) ?? new Map<string, Binding>();
      declared.set(scope, names.set(kind === "type" ? `type ${id.name}` : id.name, { id, kind, node, scope }));
    }
  };
  const blockOf = (node: Node): Node => enclosing(node, ...BLOCKS, ...LOOPS) ?? tree.program;

  for (const node of tree.all("ImportSpecifier", "ImportDefaultSpecifier", "ImportNamespaceSpecifier"))
    declare(node.local, "import", node);
  for (const node of tree.all("TSImportEqualsDeclaration")) declare(node.id, "import", node);
  for (const node of tree.all("TSInterfaceDeclaration", "TSTypeAliasDeclaration")) declare(node.id, "type", node);
  for (const node of tree.all("TSModuleDeclaration", "TSEnumDeclaration")) declare(node.id, "declaration", node);
  for (const node of tree.all(...CLASSES, ...FUNCTIONS)) {
    declare(node.id, "declaration", node, is(node, "ClassExpression", "FunctionExpression") ? node : undefined);
    if (isFunction(node)) for (const parameter of node.params) declare(parameter, "parameter", node, node);
  }
  for (const node of tree.all("CatchClause")) declare(node.param, "caught", node, node);
  for (const node of tree.all("VariableDeclarator")) {
    if (node.parent.declare) continue;
    const hoisted = node.parent.kind === "var" ? (enclosing(node, ...FUNCTIONS) ?? tree.program) : undefined;
    declare(node.id, "variable", node, hoisted);
  }
  return { declared, references: new Map() };
}
