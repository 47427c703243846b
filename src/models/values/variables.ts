import { textOf as exportName } from "../../source/syntax/exports.js";
import {
  enclosing,
  type Identifier,
  is,
  isFunction,
  keyOf,
  nameOf,
  type Node,
  stringOf,
} from "../../source/syntax/nodes.js";
import { assignmentsTo, type Binding, bindingOf } from "../../source/syntax/scope.js";
import { constant } from "./built-ins.js";
import { enter, evaluate, remembered, resultOf, valueOf } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { elementsOf, memberOf, onlyPropertyOf, propertiesOf, propertyOf } from "./members.js";
import { autoImportOf, exportValue, moduleValue } from "./modules.js";
import {
  type Argument,
  CAUGHT,
  either,
  type Expression,
  expressionOf,
  extend,
  external,
  GLOBAL,
  UNKNOWN,
  type Value,
} from "./value.js";

const GLOBAL_OBJECTS = new Set([GLOBAL, "window", "self", "global"]);

export function variableValue(id: Identifier, from: Frame): Value {
  const binding = bindingOf(id);
  if (!binding) {
    if (id.name === "undefined") return { kind: "constant", value: undefined };
    const owner = id.name === "arguments" ? enclosing(id, "FunctionDeclaration", "FunctionExpression") : undefined;
    if (owner) return from.around(owner).caller ? { kind: "list", items: from.around(owner).args } : UNKNOWN;
    if (GLOBAL_OBJECTS.has(id.name)) return external(GLOBAL);
    const home = autoImportOf(id.name, from);
    return home ? exportValue(home, id.name) : external(GLOBAL, id.name);
  }
  const frame = from.around(binding.scope);
  return id === binding.id
    ? bindingValue(binding, frame)
    : remembered(frame, binding.id, () => bindingValue(binding, frame));
}

/** The expression that a name stands for: the argument of a parameter, or the value of a variable set once. */
export function definitionOf({ node, frame: from }: Expression): Expression | undefined {
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  if (!binding) return undefined;
  const frame = from.around(binding.scope);
  if (is(binding.id.parent, "Property", "ArrayPattern")) {
    return assignmentsTo(binding).length === 0 ? expressionOf(partGivenTo(binding.id, frame)) : undefined;
  }
  if (is(binding.node, "VariableDeclarator") && binding.node.id === binding.id) {
    const [only, ...others] = [...(binding.node.init ? [binding.node.init] : []), ...assignmentsTo(binding)];
    return only && others.length === 0 ? { node: only, frame } : undefined;
  }
  if (!isFunction(binding.node) || frame.owner !== binding.node || assignmentsTo(binding).length > 0) return undefined;
  const isIt = (parameter: Node): boolean =>
    (is(parameter, "AssignmentPattern") ? parameter.left : parameter) === binding.id;
  const argument = frame.args[binding.node.params.findIndex(isIt)];
  return argument && "node" in argument ? argument : undefined;
}

/** The property or element that a destructured name takes, where that is written out. */
function partGivenTo(pattern: Node, frame: Frame): Argument | undefined {
  const { parent } = pattern;
  if (is(parent, "ArrayPattern"))
    return elementsOf(patternValue(parent, frame))?.[parent.elements.findIndex((each) => each === pattern)];
  return is(parent, "Property") ? onlyPropertyOf(patternValue(parent.parent, frame), keyOf(parent) ?? "") : undefined;
}

function bindingValue(binding: Binding, frame: Frame): Value {
  const { node, id, kind } = binding;
  if (kind === "declaration") return valueOf(node, frame);
  if (kind === "import") return importValue(node, frame);
  if (kind === "type") return UNKNOWN;
  const isUnset =
    is(node, "VariableDeclarator") && !node.init && !is(node.parent.parent, "ForOfStatement", "ForInStatement");
  const assigned = assignmentsTo(binding).map((right) => (right ? valueOf(right, frame) : UNKNOWN));
  const value = either([...(isUnset ? [] : [patternValue(id, frame)]), ...assigned]);
  return value.kind === "unknown" || (value.kind === "constant" && value.value == null && id.typeAnnotation)
    ? instanceOfType(id.typeAnnotation, frame)
    : value;
}

function importValue(node: Node, frame: Frame): Value {
  if (is(node, "TSImportEqualsDeclaration")) {
    return is(node.moduleReference, "TSExternalModuleReference")
      ? moduleValue(stringOf(node.moduleReference.expression), frame, "require")
      : UNKNOWN;
  }
  if (!is(node.parent, "ImportDeclaration")) return UNKNOWN;
  const module = moduleValue(node.parent.source.value, frame);
  if (is(node, "ImportNamespaceSpecifier")) return module;
  return memberOf(module, is(node, "ImportSpecifier") ? exportName(node.imported) : "default");
}

/** The value that a part of a declaration's or parameter's pattern receives. */
export function patternValue(pattern: Node, frame: Frame): Value {
  const given = givenTo(pattern, frame);
  return given.kind === "unknown" && "typeAnnotation" in pattern
    ? instanceOfType(pattern.typeAnnotation, frame)
    : given;
}

function givenTo(pattern: Node, frame: Frame): Value {
  const { parent } = pattern;
  if (is(parent, "CatchClause")) return external(CAUGHT);
  if (is(parent, "RestElement") && is(parent.parent, "ArrayPattern")) {
    const items = elementsOf(patternValue(parent.parent, frame));
    return items ? { kind: "list", items: items.slice(parent.parent.elements.length - 1) } : UNKNOWN;
  }
  if (is(parent, "RestElement") && isFunction(parent.parent) && frame.owner === parent.parent) {
    return { kind: "list", items: frame.args.slice(parent.parent.params.length - 1) };
  }
  if (is(parent, "TSParameterProperty")) return givenTo(parent, frame);
  if (is(parent, "AssignmentPattern")) {
    const isLeftOut =
      isFunction(parent.parent) &&
      frame.owner === parent.parent &&
      frame.caller &&
      frame.args.length <= parent.parent.params.indexOf(parent);
    const given = patternValue(parent, frame);
    return isLeftOut || (given.kind === "constant" && given.value === undefined) ? valueOf(parent.right, frame) : given;
  }
  if (is(parent, "Property")) {
    const key = keyOf(parent);
    const whole = key === undefined ? UNKNOWN : patternValue(parent.parent, frame);
    // An object that is written out in full has nothing else, so a default takes over.
    const isLeftOut =
      whole.kind === "object" &&
      !whole.isOneOfSeveral &&
      is(pattern, "AssignmentPattern") &&
      propertiesOf(whole).rest.length === 0 &&
      !propertyOf(whole, key ?? "");
    return isLeftOut ? constant(undefined) : memberOf(whole, key ?? "");
  }
  if (is(parent, "ArrayPattern"))
    return memberOf(patternValue(parent, frame), String(parent.elements.findIndex((each) => each === pattern)));
  if (is(parent, "RestElement") && is(parent.parent, "ObjectPattern")) {
    const whole = patternValue(parent.parent, frame);
    return whole.kind === "external" ? whole : UNKNOWN;
  }
  if (is(parent, "VariableDeclarator")) {
    if (parent.init) return valueOf(parent.init, frame);
    return frame.owner === parent.parent.parent ? evaluate(frame.args[0]) : UNKNOWN;
  }
  if (!isFunction(parent)) return UNKNOWN;
  const imported = parent.params[0] === pattern ? importHandedTo(parent) : undefined;
  if (imported) return valueOf(imported, frame);
  if (frame.owner !== parent) return UNKNOWN;
  const parameters: Node[] = parent.params.filter((each) => !is(each, "Identifier") || each.name !== "this");
  return evaluate(frame.args[parameters.indexOf(pattern)]);
}

/** The `import()` in `import("kit").then(callback)`. */
function importHandedTo(callback: Node): Node | undefined {
  const call = callback.parent;
  const method = is(call, "CallExpression") && call.arguments[0] === callback ? call.callee : undefined;
  return is(method, "MemberExpression") && keyOf(method) === "then" && is(method.object, "ImportExpression")
    ? method.object
    : undefined;
}

/** The class, or the package's type, that a type annotation names. */
export function typeNamedBy(annotation: Node | null | undefined, frame: Frame): Value {
  if (is(annotation, "TSTypeAnnotation")) return typeNamedBy(annotation.typeAnnotation, frame);
  if (is(annotation, "TSUnionType")) return either(annotation.types.map((type) => typeNamedBy(type, frame)));
  if (is(annotation, "TSIntersectionType")) return typeNamedBy(annotation.types[0], frame);
  if (is(annotation, "TSQualifiedName")) return memberOf(typeNamedBy(annotation.left, frame), annotation.right.name);
  if (is(annotation, "TSTypeReference")) {
    const isPromise = is(annotation.typeName, "Identifier") && annotation.typeName.name === "Promise";
    return typeNamedBy(isPromise ? annotation.typeArguments?.params[0] : annotation.typeName, frame);
  }
  if (!is(annotation, "Identifier")) return UNKNOWN;
  const binding = bindingOf(annotation, "type");
  if (binding?.kind !== "type")
    return binding
      ? valueOf(bindingOf(annotation) === binding ? annotation : binding.id, frame)
      : external(GLOBAL, annotation.name);
  const { node } = binding;
  const aliased = is(node, "TSTypeAliasDeclaration")
    ? node.typeAnnotation
    : is(node, "TSInterfaceDeclaration")
      ? node.extends[0]?.expression
      : undefined;
  return remembered(frame.around(node), node, () => typeNamedBy(aliased, frame));
}

/** The function in `ReturnType<typeof createService>`. */
function makerNamedBy(annotation: Node | null | undefined, frame: Frame): Value {
  const type = is(annotation, "TSTypeAnnotation") ? annotation.typeAnnotation : annotation;
  const [query] =
    is(type, "TSTypeReference") && nameOf(type.typeName) === "ReturnType" ? (type.typeArguments?.params ?? []) : [];
  return is(query, "TSTypeQuery") && is(query.exprName, "Identifier") ? valueOf(query.exprName, frame) : UNKNOWN;
}

/** All that is known of a value that has only a type annotation. */
export function instanceOfType(annotation: Node | null | undefined, frame: Frame): Value {
  const maker = makerNamedBy(annotation, frame);
  if (maker.kind === "function") return remembered(frame, annotation ?? maker.node, () => resultOf(enter(maker, [])));
  const type = typeNamedBy(annotation, frame);
  if (type.kind === "class") return { kind: "instance", of: type, args: [] };
  return annotation && type.kind === "external" && type.origin !== GLOBAL
    ? extend(type, { typed: { node: annotation, frame } })
    : UNKNOWN;
}
