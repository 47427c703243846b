import { type ClassNode, is, keyOf, type Node, type Of, pathOf, wrapped } from "../../source/syntax/nodes.js";
import { bindingOf, namesIn, referencesOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { groupBy } from "../../source/text/groups.js";
import { enter, evaluate, resultOf, valueOf } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { exportValue } from "./modules.js";
import {
  type Argument,
  type ClassValue,
  either,
  type Expression,
  extend,
  type Instance,
  type ObjectValue,
  UNKNOWN,
  type Value,
} from "./value.js";
import { instanceOfType } from "./variables.js";

/** How far `extends` is followed, which also ends a cycle. */
const MAX_ANCESTORS = 8;

export function memberOf(value: Value, name: string): Value {
  switch (value.kind) {
    case "external":
      return name === "default" && value.steps.length === 0 ? value : extend(value, { name });
    case "module":
      return exportValue(value.frame, name);
    case "object":
      return bound(evaluate(propertyOf(value, name)), value);
    case "array":
    case "list":
      return evaluate(elementsOf(value)?.[Number(name)]);
    case "class":
    case "instance":
      return classMember(value, value.kind === "class" ? value : value.of, name, 0);
    case "enum": {
      const member = value.node.body.members.find(({ id }) => is(id, "Identifier") && id.name === name);
      return member?.initializer ? valueOf(member.initializer, value.frame) : UNKNOWN;
    }
    default:
      return UNKNOWN;
  }
}

export interface Properties {
  known: Map<string, Expression>;
  /** The spreads and computed keys that could not be read. */
  rest: Expression[];
}

/** An object literal's properties, with those of known spreads and those assigned to its variable later. */
export function propertiesOf({ node, frame }: ObjectValue, depth = 0): Properties {
  const properties: Properties = { known: new Map(), rest: [] };
  for (const property of node.properties) {
    const spread =
      is(property, "SpreadElement") && depth < MAX_ANCESTORS ? valueOf(property.argument, frame) : undefined;
    const key = keyOf(property);
    if (spread?.kind === "object") {
      const inner = propertiesOf(spread, depth + 1);
      for (const [name, value] of inner.known) properties.known.set(name, value);
      properties.rest.push(...inner.rest);
    } else if (is(property, "Property") && key !== undefined) {
      properties.known.set(key, { node: property.value, frame });
    } else {
      properties.rest.push({ node: is(property, "Property") ? property.value : property.argument, frame });
    }
  }
  for (const { left, right } of laterAssignments(node)) {
    const key = keyOf(left) ?? "";
    // A property that is set twice is made to stand for itself, which is unknown.
    properties.known.set(key, { node: properties.known.has(key) ? left : right, frame });
  }
  return properties;
}

export function propertyOf(value: Value, name: string): Expression | undefined {
  return value.kind === "object" ? propertiesOf(value).known.get(name) : undefined;
}

/** An array literal's elements, or nothing if a spread hides some. */
export function elementsOf(value: Value, depth = 0): Argument[] | undefined {
  if (value.kind === "list") return [...value.items];
  if (value.kind !== "array" || depth > MAX_ANCESTORS) return undefined;
  const { node, frame } = value;
  const parts = node.elements.map((each): Argument[] | undefined => {
    if (is(each, "SpreadElement")) return elementsOf(valueOf(each.argument, frame), depth + 1);
    return each ? [{ node: each, frame }] : [UNKNOWN];
  });
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function laterAssignments(object: Node): { left: Of<"MemberExpression">; right: Node }[] {
  const { parent } = wrapped(object);
  const binding = is(parent, "VariableDeclarator") && is(parent.id, "Identifier") ? bindingOf(parent.id) : undefined;
  return (binding ? referencesOf(binding) : []).flatMap(({ parent: left }) =>
    is(left, "MemberExpression") && is(left.parent, "AssignmentExpression") && left.parent.left === left
      ? [{ left, right: left.parent.right }]
      : [],
  );
}

function bound(member: Value, self: Value): Value {
  if (member.kind !== "function" || member.self) return member;
  const isGetter = is(member.node.parent, "MethodDefinition", "Property") && member.node.parent.kind === "get";
  return isGetter ? getterValue(member.node, () => resultOf(enter({ ...member, self }, []))) : { ...member, self };
}

const readingGetters = new Set<Node>();

function getterValue(getter: Node, read: () => Value): Value {
  if (readingGetters.has(getter)) return UNKNOWN;
  readingGetters.add(getter);
  try {
    return read();
  } finally {
    readingGetters.delete(getter);
  }
}

const bodyFrames = new WeakMap<Value, Map<Node, { body: Frame; constructor: Frame }>>();

/** The frames in which one object's fields and its constructor run. */
export function framesOf(self: ClassValue | Instance, type: ClassValue): { body: Frame; constructor: Frame } {
  const byClass = bodyFrames.get(self) ?? new Map<Node, { body: Frame; constructor: Frame }>();
  bodyFrames.set(self, byClass);
  let frames = byClass.get(type.node);
  if (!frames) {
    const body = self.kind === "class" ? type.frame : type.frame.enter(type.node, [], undefined, self);
    const constructor = constructorOf(type);
    const args = self.kind === "instance" && self.of.node === type.node ? self.args : [];
    frames = {
      body,
      constructor: constructor && self.kind === "instance" ? body.enter(constructor, args, undefined, self) : body,
    };
    byClass.set(type.node, frames);
  }
  return frames;
}

export function constructorOf({ node }: ClassValue): Of<"FunctionExpression"> | undefined {
  const method = node.body.body.find(
    (member) => is(member, "MethodDefinition") && member.kind === "constructor" && member.value.body,
  );
  return is(method, "MethodDefinition") && is(method.value, "FunctionExpression") ? method.value : undefined;
}

interface ClassIndex {
  members: Map<string, Node[]>;
  /** By their target, such as `this.name`. */
  assignments: Map<string, Of<"AssignmentExpression">[]>;
}

const indexes = new WeakMap<Node, ClassIndex>();

function indexOf(type: ClassNode): ClassIndex {
  const index = indexes.get(type) ?? {
    members: groupBy<Node>(type.body.body, (member) => keyOf(member) ?? ""),
    assignments: groupBy(
      Tree.of(type).within(type.body, "AssignmentExpression"),
      ({ left }) => pathOf(left)?.join(".") ?? "",
    ),
  };
  indexes.set(type, index);
  return index;
}

function classMember(self: ClassValue | Instance, type: ClassValue, name: string, depth: number): Value {
  const { body, constructor } = framesOf(self, type);
  const isStatic = self.kind === "class";
  const { members, assignments } = indexOf(type.node);
  const member = members.get(name)?.findLast((each) => "static" in each && each.static === isStatic);
  if (is(member, "MethodDefinition") || (is(member, "PropertyDefinition") && member.value)) {
    const value = member.value ? bound(valueOf(member.value, body), self) : UNKNOWN;
    if (value.kind !== "unknown" && value.kind !== "constant") return value;
  }
  const parameters = isStatic ? [] : (constructorOf(type)?.params ?? []);
  const injected = parameters
    .filter((each) => is(each, "TSParameterProperty"))
    .flatMap(namesIn)
    .find((id) => id.name === name);
  if (injected) return valueOf(injected, constructor);

  const assigned = (assignments.get(`this.${name}`) ?? []).map(({ right }) => right);
  if (is(member, "PropertyDefinition") || assigned.length > 0) {
    const field = is(member, "PropertyDefinition") ? member : undefined;
    const value = either(
      [...(field?.value ? [field.value] : []), ...assigned].map((node) => valueOf(node, constructor)),
    );
    return value.kind === "unknown" ? instanceOfType(field?.typeAnnotation, body) : value;
  }
  const parent = type.node.superClass && depth < MAX_ANCESTORS ? valueOf(type.node.superClass, type.frame) : UNKNOWN;
  if (parent.kind === "class") return classMember(self, parent, name, depth + 1);
  if (parent.kind !== "external") return UNKNOWN;
  return extend(extend(parent, { typed: type }), { name });
}
