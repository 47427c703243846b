import { is, keyOf, nameOf, type Node, pathOf, unwrap } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { constructorOf, framesOf } from "../../values/classes.js";
import { evaluate } from "../../values/evaluate.js";
import { type Properties, propertiesOf } from "../../values/members.js";
import { originsOf } from "../../values/origins.js";
import type { Expression } from "../../values/value.js";
import { definitionOf } from "../../values/variables.js";
import type { Field } from "../model.js";
import { siteOf } from "../sites.js";

const MAX_NESTING = 4;

/** The bodies that an expression may be, with `JSON.stringify` taken off. */
export function bodiesOf(body: Expression): Expression[] {
  return originsOf(body).flatMap((origin) => {
    const [inner] =
      is(origin.node, "CallExpression") && pathOf(origin.node.callee)?.join(".") === "JSON.stringify"
        ? origin.node.arguments
        : [];
    return inner ? originsOf({ node: inner, frame: origin.frame }) : [origin];
  });
}

/** The properties of an object literal, or of an instance of a class such as `ApiResponse`. */
export function propertiesIn(body: Expression): Properties | undefined {
  const value = evaluate(body);
  if (value.kind === "object") return propertiesOf(value);
  const constructor = value.kind === "instance" && is(body.node, "NewExpression") ? constructorOf(value.of) : undefined;
  if (value.kind !== "instance" || !constructor) return undefined;
  const frame = framesOf(value, value.of).constructor;
  const assigned = Tree.of(constructor)
    .within(constructor, "AssignmentExpression")
    .filter(({ left }) => pathOf(left)?.length === 2 && pathOf(left)?.[0] === "this");
  const known = new Map<string, Expression>(
    assigned.map(({ left, right }) => [keyOf(left) ?? "", { node: right, frame }]),
  );
  return { known, rest: value.of.node.superClass ? [body] : [] };
}

/** The fields that a body is written with, at any depth. An object that several fields hold is listed under the first. */
export function fieldsOf(body: Expression, parents: string[] = [], seen: Set<Node> = new Set()): Field[] {
  if (parents.length > MAX_NESTING) return [];
  const isMasked = isMasking(unwrap((definitionOf(body) ?? body).node));
  return bodiesOf(body)
    .flatMap(itemsOf)
    .filter(({ node }) => seen.size < seen.add(node).size)
    .flatMap((item) => [
      ...Array.from(propertiesIn(item)?.known ?? [], ([name, value]) => {
        const at = siteOf(is(value.node.parent, "Property") ? { node: value.node.parent, frame: value.frame } : value);
        return [
          { name, at, parents, holder: holderOf(value), holds: isMasked ? "constant" : holdingOf(value) },
          ...fieldsOf(value, [...parents, name], seen),
        ];
      }).flat(),
      ...(propertiesIn(item)?.rest ?? []).flatMap(spreadOnCondition).flatMap((each) => fieldsOf(each, parents, seen)),
    ]);
}

/** The object of `...(test && { a })`. */
function spreadOnCondition({ node, frame }: Expression): Expression[] {
  const inner = unwrap(node);
  return is(node.parent, "SpreadElement") && is(inner, "LogicalExpression") ? [{ node: inner.right, frame }] : [];
}

/** The elements of a list literal, and what the callback of a `map` makes. */
function itemsOf(expression: Expression): Expression[] {
  const { node, frame } = expression;
  if (is(node, "ArrayExpression"))
    return node.elements.flatMap((each) => (each ? originsOf({ node: each, frame }) : []));
  const callback = is(node, "CallExpression") && keyOf(node.callee) === "map" ? node.arguments[0] : undefined;
  return is(callback, "ArrowFunctionExpression") && is(callback.body, "ObjectExpression")
    ? [{ node: callback.body, frame }]
    : [expression];
}

/** `link`, of `password: link.password` and of `link.password = …`. */
function holderOf({ node }: Expression): string | undefined {
  const written = is(node.parent, "AssignmentExpression") ? node.parent.left : unwrap(node);
  return is(written, "MemberExpression") ? nameOf(written.object) : undefined;
}

/** A helper that masks some values and lets others through is told which by its caller, so its name is the evidence. */
function isMasking(node: Node): boolean {
  return is(node, "CallExpression") && /^(?:mask|redact|censor|obfuscate)/i.test(nameOf(node.callee) ?? "");
}

function holdingOf(field: Expression): Field["holds"] {
  // A field that is set a second time, as one is to blank it, holds what it was given last.
  const { parent } = field.node;
  if (is(parent, "AssignmentExpression") && parent.left === field.node)
    return holdingOf({ node: parent.right, frame: field.frame });
  const [origin, other] = originsOf(field);
  const node = origin && !other ? origin.node : unwrap(field.node);
  const value = evaluate(field);
  if (is(node, "UnaryExpression") || (is(node, "BinaryExpression") && /[=<>]/.test(node.operator))) return "boolean";
  if (value.kind === "constant" || value.kind === "object") return value.kind;
  if (other && originsOf(field).every((each) => evaluate(each).kind === "constant")) return "constant";
  const methods = Tree.of(node)
    .within(node, "CallExpression")
    .map(({ callee }) => (pathOf(callee)?.join(".") === "Date.now" ? "getTime" : nameOf(callee)));
  if (isMasking(unwrap(field.node))) return "constant";
  if (is(node, "CallExpression") && /^to(?:Locale(?:Date|Time)?|Date|UTC)String$/.test(methods[0] ?? ""))
    return "local time";
  if (
    is(node, "CallExpression") &&
    /^gen(?:erate|Pass)|random|^nanoid$/i.test(methods[0] ?? "") &&
    !/hash|digest/i.test(methods[0] ?? "")
  )
    return "generated";
  const isDuration = Tree.of(node)
    .within(node, "BinaryExpression")
    .some(({ operator }) => operator === "-");
  const isEpoch = methods.includes("getTime") && methods.every((name) => /^(?:getTime|floor|round)$/.test(name ?? ""));
  return isEpoch && !isDuration && is(node, "CallExpression", "BinaryExpression") ? "epoch time" : "data";
}
