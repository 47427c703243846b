import { oncePer } from "../../package.js";
import { is, keyOf, type Node, type Of, wrapped } from "../../source/syntax/nodes.js";
import { lookUp, referencesOf } from "../../source/syntax/scope.js";
import { LIMITS } from "../../source/text/limits.js";
import { constant } from "./built-ins.js";
import { classMember } from "./classes.js";
import { argumentsOf, enter, evaluate, resultOf, textOf, valueOf } from "./evaluate.js";
import { itemsIn } from "./lists.js";
import { exportValue } from "./modules.js";
import { type Argument, type Expression, extend, lastCallOf, type ObjectValue, UNKNOWN, type Value } from "./value.js";

/** How far spreads inside spreads are followed, which also ends a cycle. */
const MAX_SPREADS = 8;

export function memberOf(value: Value, name: string): Value {
  switch (value.kind) {
    case "external":
      // express-ws adds sockets to an application, and hands the same one back.
      if (name === "app" && value.origin === "express-ws") {
        const made = lastCallOf(value);
        if (made) return evaluate(argumentsOf(made)[0]);
      }
      return name === "default" && value.steps.length === 0 ? value : extend(value, { name });
    case "module":
      return exportValue(value.frame, name);
    case "object": {
      const member = bound(evaluate(propertyOf(value, name)), value);
      return value.isOneOfSeveral && member.kind === "constant" ? UNKNOWN : member;
    }
    case "array":
    case "list":
      // An array that is written out may be pushed to later.
      if (name === "length") return value.kind === "list" ? constant(value.items.length) : UNKNOWN;
      return evaluate(elementsOf(value)?.[Number(name)]);
    case "function": {
      const assigned = laterAssignments(value.node).findLast(({ left }) => keyOf(left) === name);
      return assigned ? valueOf(assigned.right, value.frame) : UNKNOWN;
    }
    case "class":
    case "instance":
      return classMember(value, name);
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
export function propertiesOf(object: ObjectValue, depth = 0): Properties {
  const read = readingOf(object);
  return (read.properties ??= readProperties(object, depth));
}

const readingOf = oncePer<ObjectValue, { properties?: Properties }>(() => ({}));

function readProperties({ node, frame }: ObjectValue, depth: number): Properties {
  const properties: Properties = { known: new Map(), rest: [] };
  for (const property of node.properties) {
    const spread = is(property, "SpreadElement") && depth < MAX_SPREADS ? valueOf(property.argument, frame) : undefined;
    const key = keyOf(property) ?? (is(property, "Property") ? textOf({ node: property.key, frame }) : undefined);
    if (spread?.kind === "object") {
      const inner = propertiesOf(spread, depth + 1);
      for (const [name, value] of inner.known) properties.known.set(name, value);
      properties.rest.push(...inner.rest.slice(0, 1));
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

/** The property that a read is sure to give. */
export function onlyPropertyOf(value: Value, name: string): Expression | undefined {
  return value.kind === "object" && !value.isOneOfSeveral ? propertyOf(value, name) : undefined;
}

/**
 * What to make of an item that is pushed on some paths only. A table's loop may `keep` it, and a list of middleware,
 * where it proves nothing, must `blur` it into one that is not known.
 */
type Unsure = "drop" | "keep" | "blur";

/** A list's elements, with those that are pushed onto it. Nothing if a spread hides some. */
export function elementsOf(value: Value, unsure: Unsure = "drop", depth = 0): Argument[] | undefined {
  if (value.kind === "list") return [...value.items];
  if (value.kind !== "array" || depth > MAX_SPREADS) return undefined;
  const { frame } = value;
  const parts = itemsIn(value.node).map(({ node, unsure: push }): Argument[] | undefined => {
    if (push && unsure !== "keep") return unsure === "blur" ? [{ node: push, frame }] : [];
    if (!is(node, "SpreadElement")) return node ? [{ node, frame }] : [UNKNOWN];
    return elementsOf(valueOf(node.argument, frame), unsure, depth + 1) ?? (push && [{ node: push, frame }]);
  });
  const elements = parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  return elements && elements.length <= LIMITS.valueSize ? elements : undefined;
}

function laterAssignments(object: Node): { left: Of<"MemberExpression">; right: Node }[] {
  let { parent } = wrapped(object);
  while (is(parent, "AssignmentExpression")) parent = parent.parent;
  const id = is(object, "FunctionDeclaration") ? object.id : is(parent, "VariableDeclarator") ? parent.id : undefined;
  const binding = is(id, "Identifier") ? lookUp(id.name, object.parent ?? object) : undefined;
  return (binding ? referencesOf(binding) : []).flatMap(({ parent: left }) =>
    is(left, "MemberExpression") && is(left.parent, "AssignmentExpression") && left.parent.left === left
      ? [{ left, right: left.parent.right }]
      : [],
  );
}

export function bound(member: Value, self: Value): Value {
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
