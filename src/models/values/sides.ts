import { oncePer } from "../../package.js";
import { resolveImport } from "../../source/project/resolve.js";
import { textOf as exportName } from "../../source/syntax/exports.js";
import { isRequire } from "../../source/syntax/imports.js";
import {
  type Call,
  type Identifier,
  is,
  isFunction,
  keyOf,
  labelOf,
  type Node,
  unwrap,
} from "../../source/syntax/nodes.js";
import { assignmentsTo, type Binding, bindingOf } from "../../source/syntax/scope.js";
import { fieldDefinitionsOf, lineageOf } from "./classes.js";
import { evaluate, textOf, valueOf } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { memberOf, propertyOf } from "./members.js";
import { autoImportOf, exportsIn, exportValue, moduleValue } from "./modules.js";
import { sourcesOf } from "./origins.js";
import { type Expression, extend, UNKNOWN, type Value } from "./value.js";

/** What a file of the project calls something: `["Ledger", "post"]`. */
export interface DeclaredName {
  file: string;
  path: readonly string[];
}

/** One of the things that an expression may be. */
export interface Side {
  value: Value;
  /** Every name that it has had on its way here. */
  names: readonly DeclaredName[];
  /** The calls that it is the result of, outermost first. */
  calls: readonly Expression<Call>[];
}

/** Choices multiply, and a chain of definitions must end well before the stack does. */
const [MAX_SIDES, MAX_NESTING, MAX_STEPS] = [16, 60, 2000];
let [nesting, steps] = [0, 0];

const knownIn = oncePer<Frame, Map<Node, readonly Side[]>>(() => new Map());

const only = (value: Value): Side[] => [{ value, names: [], calls: [] }];

/** All that an expression may be. Of `offline ? canned : axios`, `valueOf` gives one side, and this gives both. */
export function sidesOf(expression: Expression): readonly Side[] {
  const node = unwrap(expression.node);
  const frame = expression.frame.around(isFunction(node) ? node.parent : node);
  const known = knownIn(frame);
  if (nesting === 0) steps = 0;
  if (!known.has(node) && nesting < MAX_NESTING && steps++ < MAX_STEPS) {
    // In `client = client ?? make()`, the variable adds no side to itself.
    known.set(node, []);
    nesting++;
    try {
      known.set(node, withValue(follow({ node, frame }), evaluate(expression)));
    } finally {
      nesting--;
    }
  }
  return known.get(node) ?? only(evaluate(expression));
}

/** Drops what stands for "not set yet". Where the code settles nothing, a type annotation may have. */
function withValue(sides: readonly Side[], value: Value): readonly Side[] {
  const present = sides.filter((side) => side.value.kind !== "constant" || side.value.value != null);
  if (present.length === 0)
    return sides.length > 0 ? sides.slice(0, 1).map((side) => ({ ...side, value })) : only(value);
  const isSettled = present.some((side) => side.value.kind !== "unknown");
  return present.slice(0, MAX_SIDES).map((side) => (isSettled ? side : { ...side, value }));
}

function follow({ node, frame }: Expression): readonly Side[] {
  if (is(node, "Identifier")) return variableSides(node, frame);
  if (is(node, "ThisExpression")) return named(only(valueOf(node, frame)), frame, "this");
  if (is(node, "FunctionDeclaration", "ClassDeclaration"))
    return named(only(valueOf(node, frame)), frame, node.id?.name);
  if (is(node, "AssignmentExpression")) return sidesOf({ node: node.right, frame });
  if (is(node, "CallExpression", "NewExpression")) return resultSides({ node, frame });
  if (!is(node, "MemberExpression")) return sourcesOf({ node, frame }).flatMap(sidesOf);
  const key = is(node.object, "Super") ? undefined : (keyOf(node) ?? textOf({ node: node.property, frame }));
  return key === undefined ? [] : sidesOf({ node: node.object, frame }).flatMap((side) => memberSides(side, key));
}

function named(sides: readonly Side[], { source }: Frame, name: string | undefined): readonly Side[] {
  if (name === undefined) return sides;
  return sides.map((side) => ({ ...side, names: [...side.names, { file: source.name, path: [name] }] }));
}

function variableSides(id: Identifier, from: Frame): readonly Side[] {
  const binding = bindingOf(id);
  if (!binding) {
    const home = autoImportOf(id.name, from);
    return home ? exportSides(home, id.name) : [];
  }
  const frame = from.around(binding.scope);
  const found = definitionSides(id, binding, frame);
  const sides = found.length > 0 ? found : only(valueOf(id, from));
  // A parameter or a local variable may be called anything. A function is declared wherever it stands.
  const isDeclared =
    is(binding.scope, "Program") ||
    isFunction(
      binding.kind === "declaration" ? binding.node : is(binding.node, "VariableDeclarator") ? binding.node.init : null,
    );
  return isDeclared ? named(sides, frame, id.name) : sides;
}

function definitionSides(id: Identifier, binding: Binding, frame: Frame): readonly Side[] {
  const { node } = binding;
  if (is(node, "ImportSpecifier", "ImportDefaultSpecifier") && is(node.parent, "ImportDeclaration"))
    return importSides(
      node.parent.source.value,
      is(node, "ImportSpecifier") ? exportName(node.imported) : "default",
      frame,
    );
  if (!is(node, "VariableDeclarator")) return sourcesOf({ node: id, frame }).flatMap(sidesOf);
  const assigned = assignmentsTo(binding).flatMap((right) => (right ? sidesOf({ node: right, frame }) : only(UNKNOWN)));
  return [...patternSides(binding.id, frame), ...assigned];
}

/** What a variable is declared with, or takes out of that by destructuring. */
function patternSides(pattern: Node, frame: Frame): readonly Side[] {
  const { parent } = pattern;
  if (is(parent, "VariableDeclarator")) return parent.init ? sidesOf({ node: parent.init, frame }) : [];
  if (is(parent, "AssignmentPattern"))
    return [...patternSides(parent, frame), ...sidesOf({ node: parent.right, frame })];
  const key = keyOf(parent);
  return is(parent, "Property") && key !== undefined
    ? patternSides(parent.parent, frame).flatMap((side) => memberSides(side, key))
    : [];
}

function importSides(specifier: string, name: string, frame: Frame, seen = new Set<string>()): readonly Side[] {
  const module = moduleValue(specifier, frame);
  if (module.kind === "module") return exportSides(module.frame, name, seen);
  const sides = only(memberOf(module, name));
  if (module.kind === "external") return sides;
  // A file that is missing or does not parse is still asked for this name.
  const { name: file = specifier } = resolveImport(frame.source.project, frame.source.name, specifier);
  return sides.map((side) => ({ ...side, names: [{ file, path: [name] }] }));
}

function exportSides(frame: Frame, name: string, seen = new Set<string>()): readonly Side[] {
  if (seen.size === seen.add(`${frame.source.name}\0${name}`).size) return [];
  const { named: entries, stars, whole } = frame.source.derive(exportsIn);
  const entry = entries.get(name);
  let sides: readonly Side[];
  if (entry && "node" in entry) sides = entry.typeOnly ? [] : sidesOf({ node: entry.node, frame });
  else if (entry) sides = entry.name === undefined ? [] : importSides(entry.from, entry.name, frame, seen);
  else if (whole)
    sides = sidesOf({ node: whole, frame }).flatMap((side) => (name === "default" ? side : memberSides(side, name)));
  else {
    const home = stars.find(({ source }) => exportsName(moduleValue(source.value, frame), name));
    sides = home ? importSides(home.source.value, name, frame, seen) : [];
  }
  return named(sides.length > 0 ? sides : only(exportValue(frame, name)), frame, name);
}

function exportsName(module: Value, name: string, seen = new Set<Frame>()): boolean {
  if (module.kind !== "module" || seen.has(module.frame)) return false;
  const { frame } = module;
  const { named: entries, stars } = frame.source.derive(exportsIn);
  return (
    entries.has(name) ||
    stars.some(({ source }) => exportsName(moduleValue(source.value, frame), name, seen.add(frame)))
  );
}

function memberSides({ value, names }: Side, key: string): readonly Side[] {
  const member = memberOf(value, key);
  const found = value.kind === "module" ? exportSides(value.frame, key) : definitionsIn(value, key).flatMap(sidesOf);
  const paths = [...names, ...ownNamesOf(value)].map(({ file, path }) => ({ file, path: [...path, key] }));
  // A getter's value is what it returns, and a method's knows its `this`.
  const isMethod = found.length === 1 && found[0]?.value.kind === "function";
  return withValue(found, member).map((side) => ({
    ...side,
    value: isMethod ? member : side.value,
    names: [...side.names, ...paths],
  }));
}

function definitionsIn(value: Value, key: string): Expression[] {
  if (value.kind === "instance" || value.kind === "class") return fieldDefinitionsOf(value, key);
  return [propertyOf(value, key) ?? []].flat();
}

/** The classes that an object belongs to. The members of an object that is a file's whole export need no name before them. */
function ownNamesOf(value: Value): DeclaredName[] {
  if (value.kind === "object") {
    const { whole, named: entries } = value.frame.source.derive(exportsIn);
    const entry = entries.get("default");
    const isWhole = [whole, entry && "node" in entry ? entry.node : undefined].some(
      (node) => node && unwrap(node) === value.node,
    );
    return isWhole ? [{ file: value.frame.source.name, path: [] }] : [];
  }
  const type = value.kind === "instance" ? value.of : value;
  return (type.kind === "class" ? lineageOf(type).classes : []).map(({ node, frame }) => ({
    file: frame.source.name,
    path: [node.id?.name ?? labelOf(node) ?? "default"],
  }));
}

function resultSides(call: Expression<Call>): readonly Side[] {
  const { node, frame } = call;
  const value = evaluate(call);
  if (isRequire(node)) return requiredSides(call);
  const callee = unwrap(node.callee);
  if (is(callee, "MemberExpression") && keyOf(callee) === "bind") return sidesOf({ node: callee.object, frame });
  const returned = sourcesOf(call).flatMap(sidesOf);
  const callees = sidesOf({ node: callee, frame });
  const others =
    callees.length > 1
      ? callees.flatMap((side) => (side.value.kind === "external" ? only(extend(side.value, { call })) : []))
      : [];
  const own = others.length > 0 && others.length === callees.length ? [] : withValue(returned, value);
  return [...own, ...others].map((side) => ({ ...side, calls: [call, ...side.calls] }));
}

function requiredSides({ node, frame }: Expression<Call>): readonly Side[] {
  const [specifier] = node.arguments;
  const module = moduleValue(specifier && textOf({ node: specifier, frame }), frame);
  if (module.kind !== "module" || valueOf(node, frame).kind === "module") return [];
  // What is asked of `module.exports = api` is asked of the file.
  const file = module.frame.source.name;
  return exportSides(module.frame, "default").map((side) => ({ ...side, names: [...side.names, { file, path: [] }] }));
}
