import { type Call, is, isFunction, keyOf, type Node, type Of, pathOf, unwrap } from "../../source/syntax/nodes.js";
import { returnsOf } from "../../source/syntax/scope.js";
import { words } from "../../source/text/phrases.js";
import { isGiven } from "../http/handling/dialect.js";
import { calleeName } from "../policies/verdict.js";
import { fieldDefinitionsOf } from "../values/classes.js";
import { calleeOf, libraryOf, queryOf } from "../values/database.js";
import { enter, evaluate, frameOfCall, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { sourcesOf } from "../values/origins.js";
import { hasRole, isHttpCall } from "../values/roles.js";
import { type Expression, namesOf, UNKNOWN, type Value } from "../values/value.js";
import { type AccessPath, ANY, AS_TEXT, INTO_CALL, pathBelow } from "./access-paths.js";
import { isTypedAsNoText } from "./barriers.js";

/** A part of an expression's value. */
export interface Portion extends Expression {
  path: AccessPath;
  /** Why it may not get where it was asked about after all. */
  doubt?: string;
}

/** Methods that give a number or a boolean, and a text's or a list's `length`. */
const MEASURES = words(`
  length size includes startsWith endsWith test has some every indexOf lastIndexOf findIndex search localeCompare charCodeAt
  toFixed getTime toISOString`);
/** Methods whose result is what their callback gives, and those whose result lies in their receiver alone. */
const MAPPING = words("map flatMap then");
const PICKING = words("filter find findLast sort toSorted reverse slice at pop shift get catch finally");
const KEEPING = words("Promise.all Promise.resolve Object.freeze Object.assign structuredClone");

/** One step back along the data flow, for all but a variable: the portions that end up in this one. */
export function inflowOf(portion: Portion): Portion[] {
  const { node, frame, path } = portion;
  const at = (inner: Node | null | undefined, asked: AccessPath | undefined = path): Portion[] =>
    inner ? [{ node: inner, frame, path: asked }] : [];
  const below = (inner: Node | null, key: string | undefined): Portion[] => {
    const asked = is(inner, "SpreadElement") ? path : pathBelow(key, path);
    return asked ? at(inner, asked) : [];
  };
  if (is(node, "ObjectExpression")) {
    const last = node.properties.findLastIndex((each) => path[0] !== undefined && keyOf(each) === path[0]);
    return node.properties
      .slice(Math.max(last, 0))
      .flatMap((each) => below(is(each, "Property") ? each.value : each, keyOf(each)));
  }
  if (is(node, "ArrayExpression")) {
    if (path[0] === AS_TEXT) return node.elements.flatMap((each) => at(each));
    const isShifted = node.elements.some((each) => is(each, "SpreadElement"));
    return node.elements.flatMap((each, index) => below(each, isShifted ? undefined : String(index)));
  }
  if (is(node, "MemberExpression")) return inflowOfMember({ node, frame }, path);
  if (is(node, "CallExpression", "NewExpression")) return inflowOfCall({ node, frame }, path);
  if (is(node, "SpreadElement")) return at(node.argument);
  if (is(node, "TemplateLiteral")) return node.expressions.flatMap((each) => at(each, [AS_TEXT]));
  if (is(node, "BinaryExpression"))
    return node.operator === "+" ? [node.left, node.right].flatMap((each) => at(each, [AS_TEXT])) : [];
  if (is(node, "SequenceExpression")) return at(node.expressions.at(-1));
  if (is(node, "AssignmentExpression")) return at(node.right);
  // Any other tag is there to bind or to escape what is put in.
  if (is(node, "TaggedTemplateExpression")) return pathOf(node.tag)?.join(".") === "String.raw" ? at(node.quasi) : [];
  return is(node, "ConditionalExpression", "LogicalExpression")
    ? sourcesOf(portion).flatMap((each) => at(each.node))
    : [];
}

/** Of `ORDERS[key]`, the key only chooses. */
function inflowOfMember({ node, frame }: Expression<Of<"MemberExpression">>, path: AccessPath): Portion[] {
  const key = keyOf(node) ?? ANY;
  if (MEASURES.has(key) && (path[0] ?? AS_TEXT) === AS_TEXT && key !== "search") return [];
  const owner = is(node.object, "ThisExpression") ? valueOf(node.object, frame) : UNKNOWN;
  if (owner.kind === "instance") return fieldDefinitionsOf(owner, key).map((each) => ({ ...each, path }));
  return [{ node: node.object, frame, path: [key, ...path] }];
}

function inflowOfCall(call: Expression<Call>, path: AccessPath): Portion[] {
  const { node, frame } = call;
  const callee = evaluate(calleeOf(call));
  if (callee.kind === "function") return resultsOf(frameOfCall(call), path);
  if (carriesNothing(callee) || libraryOf(callee) || queryOf(call) !== undefined || isHttpCall(call)) return [];
  const method = unwrap(node.callee);
  const [name = "", receiver] = is(method, "MemberExpression") ? [keyOf(method), method.object] : [];
  const [first] = node.arguments;
  const given = (asked: AccessPath): Portion[] => node.arguments.map((each) => ({ node: each, frame, path: asked }));
  if (MEASURES.has(name)) return [];
  if (KEEPING.has(pathOf(method)?.join(".") ?? "")) return given(path);
  if (hasRole(callee, "validates")) return given(path[0] === "data" ? path.slice(1) : path).slice(0, 1);
  if (receiver && first && MAPPING.has(name)) {
    const mapper = valueOf(first, frame);
    if (carriesNothing(mapper)) return [];
    const item = { node: receiver, frame };
    if (mapper.kind === "function")
      return resultsOf(enter(mapper, [item], call), name === "then" ? path : (pathBelow(undefined, path) ?? []));
  }
  const own = receiver ? [{ node: receiver, frame, path: [name + INTO_CALL, ...path] }] : [];
  if (PICKING.has(name) || (callee.kind === "external" && isGiven(callee) && namesOf(callee).length <= 2)) return own;
  const isAwaited = is(node.parent, "AwaitExpression");
  const doubt = isAwaited ? `what ${calleeName(call)} gives back is not known` : undefined;
  return [...own, ...given([INTO_CALL]).map((each) => ({ ...each, doubt }))];
}

function carriesNothing(callee: Value): boolean {
  return hasRole(callee, "carries nothing");
}

function resultsOf(frame: Frame | undefined, path: AccessPath): Portion[] {
  if (!frame || !isFunction(frame.owner) || isTypedAsNoText(frame.owner.returnType)) return [];
  return returnsOf(frame.owner).map((node) => ({ node, frame, path }));
}
