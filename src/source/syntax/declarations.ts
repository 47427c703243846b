import { isDictatedExport } from "../project/dictated-names.js";
import { Source } from "../project/source.js";
import {
  enclosing,
  type FunctionNode,
  FUNCTIONS,
  type Identifier,
  is,
  isFunction,
  nameOf,
  type Node,
  type Of,
  unwrap,
} from "./nodes.js";
import { assignmentsTo, bindingOf, referencesOf, returnsOf } from "./scope.js";
import type { Tree } from "./tree.js";

export const NAME_KINDS = ["functions", "components", "classes", "types", "constants", "variables"] as const;
type NameKind = (typeof NAME_KINDS)[number];

/** A name that the file's author chose. Imports, destructured keys and members are named elsewhere. */
export interface Declared {
  id: Identifier;
  kind: NameKind;
  isBoolean: boolean;
  /** A `const`, which custom lets be in capitals, and in PascalCase if it may hold a class, a schema or an enum. */
  fixed?: "value" | "maybe-class";
}

export function declaredNames({ project, name: file, tree }: Source): Declared[] {
  const hasMarkup = file.endsWith("sx") || tree.all("JSXElement", "JSXFragment").length > 0;
  const names: Declared[] = [];
  const add = (id: Node | null, kind: NameKind, more?: Partial<Declared>): void => {
    if (!is(id, "Identifier")) return;
    const isDictated = isDictatedExport(project, file, id.name) && !enclosing(id, "BlockStatement");
    // `declare module` and `declare global` describe what others have named.
    if (!isDictated && !isOfOthers(enclosing(id, "TSModuleDeclaration")))
      names.push({ id, kind, isBoolean: false, ...more });
  };
  const addFunction = (id: Node | null, fn: FunctionNode): void => {
    if (!makesDecorator(fn, tree)) add(id, kindOfFunction(id, fn, tree, hasMarkup));
  };
  for (const node of tree.all("FunctionDeclaration")) addFunction(node.id, node);
  for (const node of tree.all("ClassDeclaration")) add(node.id, "classes");
  for (const node of tree.all("TSInterfaceDeclaration", "TSTypeAliasDeclaration", "TSEnumDeclaration"))
    add(node.id, "types");
  for (const node of tree.all("VariableDeclarator")) {
    const init = node.init && unwrap(node.init);
    const isConst = node.parent.kind === "const";
    if (node.parent.declare) continue;
    if (isFunction(init)) addFunction(node.id, init);
    else if (is(init, "ClassExpression")) add(node.id, "classes");
    else {
      const isPrimitive = is(init, "Literal") && !("regex" in init);
      const isBoolean = is(node.id.typeAnnotation?.typeAnnotation, "TSBooleanKeyword") || yieldsBoolean(init);
      const kind =
        isConst && isPrimitive && !enclosing(node, "BlockStatement", "ForStatement", ...FUNCTIONS)
          ? "constants"
          : "variables";
      add(node.id, kind, {
        isBoolean,
        fixed:
          !isConst && !is(init, "CallExpression")
            ? isSetOnLoad(node)
              ? "value"
              : undefined
            : isPrimitive
              ? "value"
              : "maybe-class",
      });
    }
  }
  return names.sort((a, b) => a.id.range[0] - b.id.range[0]);
}

function isOfOthers(module: Of<"TSModuleDeclaration"> | undefined): boolean {
  return module !== undefined && (module.declare || isOfOthers(enclosing(module, "TSModuleDeclaration")));
}

/** A top-level `let` that only a `try` or an `if` beside it fills in is a constant in all but its keyword. */
function isSetOnLoad({ id, init }: Of<"VariableDeclarator">): boolean {
  const binding = is(id, "Identifier") && !init ? bindingOf(id) : undefined;
  const values = binding && is(binding.scope, "Program") ? assignmentsTo(binding) : [];
  return values.length > 0 && values.every((value) => value && !enclosing(value, ...FUNCTIONS));
}

/** What the frameworks that use decorators build one with. */
const DECORATOR_MAKERS =
  /^(?:SetMetadata|applyDecorators|createParamDecorator|registerDecorator|mixin|Inject\w*|Use(?:Guards|Interceptors|Pipes|Filters)|Transform|ValidateBy|Api[A-Z]\w+)$/;

/** A decorator is in PascalCase by custom, though it is a function. */
function makesDecorator(fn: FunctionNode, tree: Tree): boolean {
  const type = fn.returnType?.typeAnnotation;
  if (is(type, "TSTypeReference") && /Decorator$/.test(nameOf(type.typeName) ?? "")) return true;
  return (
    (fn.body as Node | null) !== null &&
    returnsOf(fn)
      .map(unwrap)
      .some((result) =>
        isFunction(result)
          ? /^_?(?:target|constructor)$/.test(nameOf(result.params[0] ?? result) ?? "") ||
            tree.within(result, "CallExpression").some(({ callee }) => nameOf(callee) === "registerDecorator")
          : is(result, "CallExpression") && DECORATOR_MAKERS.test(nameOf(result.callee) ?? ""),
      )
  );
}

function kindOfFunction(id: Node | null, fn: FunctionNode, tree: Tree, hasMarkup: boolean): NameKind {
  if (!is(id, "Identifier") || !/^[A-Z]/.test(id.name))
    return isComponentLike(id, fn, tree) ? "components" : "functions";
  if (hasMarkup) return "components";
  const binding = bindingOf(id);
  const isConstructed = binding && referencesOf(binding).some(({ parent }) => is(parent, "NewExpression"));
  return isConstructed || (!is(fn, "ArrowFunctionExpression") && tree.within(fn, "ThisExpression").length > 0)
    ? "classes"
    : "functions";
}

/** `renderRow` and `useDialog` return JSX and are not components. An exported `userCard(props)` is one. */
function isComponentLike(id: Node | null, fn: FunctionNode, tree: Tree): boolean {
  const isExported = is(
    enclosing(fn, "ExportNamedDeclaration", "ExportDefaultDeclaration", ...FUNCTIONS),
    "ExportNamedDeclaration",
    "ExportDefaultDeclaration",
  );
  const results = is(fn.body, "BlockStatement")
    ? fn.body.body.map((node) => (is(node, "ReturnStatement") ? node.argument : null))
    : [fn.body];
  const isHelper =
    is(id, "Identifier") && /^(?:render|use|get|create|make|build|with|format|to)(?:[A-Z]|$)/.test(id.name);
  return (
    isExported &&
    !isHelper &&
    fn.params.length <= 1 &&
    tree.all("JSXElement", "JSXFragment").length > 0 &&
    results.some((node) => is(node, "JSXElement", "JSXFragment"))
  );
}

function yieldsBoolean(node: Node | null): boolean {
  if (is(node, "Literal")) return typeof node.value === "boolean";
  if (is(node, "UnaryExpression")) return node.operator === "!";
  return is(node, "BinaryExpression") && /^(?:[=!]==?|[<>]=?|in|instanceof)$/.test(node.operator);
}
