import { isRequire } from "../../source/syntax/imports.js";
import {
  type Call,
  CLASSES,
  enclosing,
  is,
  isFunction,
  keyOf,
  nameOf,
  type Node,
  type Of,
  unwrap,
} from "../../source/syntax/nodes.js";
import { bindingOf, returnsOf } from "../../source/syntax/scope.js";
import { builtInValue, joined, methodValue, operationValue } from "./built-ins.js";
import { inheritedMember } from "./classes.js";
import { type Frame, MAX_DEPTH } from "./frame.js";
import { elementsOf, memberOf } from "./members.js";
import { moduleValue } from "./modules.js";
import { membersReadBy } from "./roles.js";
import {
  ANY_MEMBER,
  type Argument,
  either,
  type Expression,
  extend,
  type FunctionValue,
  UNKNOWN,
  type Value,
} from "./value.js";
import { instanceOfType, variableValue } from "./variables.js";

/** A chain of definitions longer than this is given up on, well before the stack is. */
const MAX_NESTING = 300;
/** The nodes that one question may evaluate. Calls that fan out would otherwise take for ever. */
const MAX_STEPS = 20_000;
let [nesting, steps] = [0, 0];

export function evaluate(argument: Argument | undefined): Value {
  if (!argument) return UNKNOWN;
  return "kind" in argument ? argument : valueOf(argument.node, argument.frame);
}

/** Follows variables, members, calls and imports as far as the project's own code goes. */
export function valueOf(node: Node, from: Frame): Value {
  const frame = from.around(isFunction(node) ? node.parent : node);
  return remembered(frame, node, () => compute(node, frame));
}

/** Computes a node's value once per frame. One that depends on itself is unknown. */
export function remembered(frame: Frame, node: Node, compute: () => Value): Value {
  const known = frame.values.get(node);
  if (known) return known;
  if (nesting === 0) steps = 0;
  if (nesting > MAX_NESTING || steps++ > MAX_STEPS) return UNKNOWN;
  frame.values.set(node, UNKNOWN);
  nesting++;
  try {
    const value = compute();
    frame.values.set(node, value);
    return value;
  } finally {
    nesting--;
  }
}

export function constantOf(argument: Argument | undefined): unknown {
  const value = evaluate(argument);
  return value.kind === "constant" ? value.value : undefined;
}

export function textOf(argument: Argument | undefined): string | undefined {
  const value = constantOf(argument);
  return typeof value === "string" ? value : undefined;
}

/** The arguments of a call, with spreads of known arrays opened. */
export function argumentsOf({ node, frame }: Expression<Call | Of<"TaggedTemplateExpression">>): Argument[] {
  if (is(node, "TaggedTemplateExpression")) return [];
  return node.arguments.flatMap(
    (each) =>
      (is(each, "SpreadElement") && elementsOf(valueOf(each.argument, frame), "blur")) || [{ node: each, frame }],
  );
}

/** The frame in which a function runs for one call, unless that would recurse or go too deep. */
export function enter(fn: FunctionValue, args: readonly Argument[], caller?: Expression): Frame | undefined {
  if (caller && (caller.frame.depth >= MAX_DEPTH || caller.frame.isRunning(fn.node))) return undefined;
  return fn.frame.enter(fn.node, [...boundArgumentsOf(fn), ...args], caller, fn.self);
}

/** What `bind` has given a function already. They are kept in a frame of the function itself. */
export function boundArgumentsOf({ node, frame }: Expression): readonly Argument[] {
  return frame.owner === node ? frame.args : [];
}

function bind(fn: FunctionValue, call: Expression<Call>): FunctionValue {
  const [self, ...args] = argumentsOf(call);
  return { ...fn, self: evaluate(self), frame: (args.length > 0 ? enter(fn, args, call) : undefined) ?? fn.frame };
}

/** The frame of a call of one of the project's functions. It is the same each time, and so are the values made in it. */
export function frameOfCall(call: Expression<Call>): Frame | undefined {
  const frame = call.frame.around(call.node);
  const frames = (frame.calls ??= new Map<Node, Frame | undefined>());
  if (!frames.has(call.node)) {
    const callee = valueOf(call.node.callee, frame);
    frames.set(
      call.node,
      callee.kind === "function" ? enter(callee, argumentsOf(call), { node: call.node, frame }) : undefined,
    );
  }
  return frames.get(call.node);
}

/** What the function that a frame runs returns. */
export function resultOf(frame: Frame | undefined): Value {
  if (!frame || !isFunction(frame.owner)) return UNKNOWN;
  const value = either(returnsOf(frame.owner).map((node) => valueOf(node, frame)));
  return value.kind === "unknown" ? instanceOfType(frame.owner.returnType, frame) : value;
}

function compute(node: Node, frame: Frame): Value {
  const of = (inner: Node): Value => valueOf(inner, frame);
  if (unwrap(node) !== node) {
    const value = of(unwrap(node));
    return value.kind === "unknown" && is(node, "TSAsExpression") ? instanceOfType(node.typeAnnotation, frame) : value;
  }
  if (isFunction(node)) return { kind: "function", node, frame };
  if (is(node, ...CLASSES)) return { kind: "class", node, frame };
  if (is(node, "ObjectExpression")) return { kind: "object", node, frame };
  if (is(node, "ArrayExpression")) return { kind: "array", node, frame };
  if (is(node, "TSEnumDeclaration")) return { kind: "enum", node, frame };
  if (is(node, "Literal")) return { kind: "constant", value: node.value };
  if (is(node, "Identifier")) return variableValue(node, frame);
  if (is(node, "ThisExpression")) return selfOf(node, frame);
  if (is(node, "AssignmentExpression")) return of(node.right);
  if (is(node, "LogicalExpression")) return node.operator === "&&" ? UNKNOWN : either([of(node.left), of(node.right)]);
  if (is(node, "ConditionalExpression")) return either(branchesOf({ node, frame }).map(of));
  if (is(node, "Super")) return selfOf(node, frame);
  if (is(node, "CallExpression", "NewExpression")) return callValue({ node, frame });
  if (is(node, "ImportExpression")) return moduleValue(textOf(of(node.source)), frame);
  if (is(node, "TaggedTemplateExpression")) {
    const tag = of(node.tag);
    return tag.kind === "external" ? extend(tag, { call: { node, frame } }) : UNKNOWN;
  }
  if (is(node, "MemberExpression")) {
    if (isOwnExports(node)) return { kind: "module", frame: frame.module(frame.source.name) ?? frame };
    const key = keyOf(node) ?? constantOf(of(node.property));
    if (is(node.object, "Super")) return inheritedMember(of(node.object), enclosing(node, ...CLASSES), String(key));
    if (typeof key === "string" || typeof key === "number") return memberOf(of(node.object), String(key));
    const object = of(node.object);
    return object.kind === "external" ? extend(object, ANY_MEMBER) : UNKNOWN;
  }
  if (is(node, "UnaryExpression") && node.operator === "-") {
    const operand = constantOf(of(node.argument));
    return typeof operand === "number" ? { kind: "constant", value: -operand } : UNKNOWN;
  }
  if (is(node, "TemplateLiteral")) {
    return joined(
      node.quasis.flatMap(({ value }, index) => [
        value.cooked,
        ...node.expressions.slice(index, index + 1).map((each) => constantOf(of(each))),
      ]),
    );
  }
  return is(node, "BinaryExpression") ? operationValue({ node, frame }) : UNKNOWN;
}

/** The sides of a choice that can be taken. A helper often chooses by how many arguments it was given. */
export function branchesOf({ node, frame }: Expression<Of<"ConditionalExpression">>): Node[] {
  const test = is(node.test, "BinaryExpression") ? constantOf({ node: node.test, frame }) : undefined;
  return typeof test === "boolean" ? [test ? node.consequent : node.alternate] : [node.consequent, node.alternate];
}

function isOwnExports({ object, property }: Of<"MemberExpression">): boolean {
  return is(object, "Identifier") && object.name === "module" && nameOf(property) === "exports" && !bindingOf(object);
}

function callValue(call: Expression<Call>): Value {
  const { node, frame } = call;
  const first = (): Value => evaluate(argumentsOf(call)[0]);
  if (isRequire(node)) return moduleValue(textOf(first()), frame, "require");
  const method = unwrap(node.callee);
  if (is(method, "MemberExpression")) {
    const receiver = (): Value => valueOf(method.object, frame);
    const name = keyOf(method) ?? "";
    const bound = name === "bind" ? receiver() : UNKNOWN;
    if (bound.kind === "function") return bind(bound, call);
    const value = methodValue(name, receiver, call);
    if (value) return value;
  }

  const members = membersReadBy(node);
  if (members && first().kind === "external") return members.reduce(memberOf, first());

  const callee = valueOf(node.callee, frame);
  if (callee.kind === "class") return { kind: "instance", of: callee, args: argumentsOf(call), made: call };
  if (callee.kind === "function") return resultOf(frameOfCall(call));
  if (callee.kind !== "external") return UNKNOWN;
  const result = extend(callee, { call });
  return builtInValue(result, call) ?? result;
}

function selfOf(node: Node, frame: Frame): Value {
  const holder = enclosing(node, "FunctionExpression", "FunctionDeclaration", "PropertyDefinition");
  for (let running: Frame | undefined = frame; running; running = running.outer) {
    if (running.self && (running.owner === holder || is(running.owner, ...CLASSES))) return running.self;
  }
  const member = is(holder, "PropertyDefinition") ? holder : holder?.parent;
  if (is(member, "Property")) return valueOf(member.parent, frame);
  if (!is(member, "MethodDefinition", "PropertyDefinition")) return UNKNOWN;
  const type = valueOf(member.parent.parent, frame);
  if (member.static || type.kind !== "class") return type;
  return remembered(type.frame, member.parent, () => ({ kind: "instance", of: type, args: [] }));
}
