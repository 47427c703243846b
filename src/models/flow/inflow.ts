import { isBuiltin } from "node:module";
import {
  type Call,
  callOf,
  is,
  isFunction,
  keyOf,
  type Node,
  type Of,
  pathOf,
  unwrap,
} from "../../source/syntax/nodes.js";
import { bindingOf, referencesOf, returnsOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { words } from "../../source/text/phrases.js";
import { isGiven } from "../http/handling/dialect.js";
import { calleeName } from "../policies/verdict.js";
import { fieldDefinitionsOf } from "../values/classes.js";
import { calleeOf, libraryOf, queryOf } from "../values/database.js";
import { enter, evaluate, frameOfCall, textOf, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { sourcesOf } from "../values/origins.js";
import { hasRole, isHttpCall, membersReadBy } from "../values/roles.js";
import { type Expression, GLOBAL, type Instance, namesOf, UNKNOWN, type Value } from "../values/value.js";
import { type AccessPath, ANY, AS_TEXT, INTO_CALL, KEY, pathBelow, type Portion } from "./access-paths.js";
import { writesAt } from "./reaching-writes.js";
import { isTypedAsNoText } from "./schemas.js";

/** Methods that give a number or a boolean. */
const MEASURES = words(`
  includes startsWith endsWith test has some every indexOf lastIndexOf findIndex search localeCompare charCodeAt push unshift
  toFixed getTime toISOString`);
/** Methods whose result is what their callback gives, their receiver's items, one of those, or made of the receiver alone. */
const MAPPING = words("map flatMap then reduce");
const SELECTING = words("filter sort toSorted reverse slice concat catch finally");
const PICKING = words("find findLast at pop shift");
const CUTTING = words("get getAll repeat substring substr charAt split match");
/** Methods of a text or a list that put their arguments into their result. */
const INSERTING = words("replace replaceAll padStart padEnd fill");
const KEEPING = words("Promise.all Promise.resolve Object.freeze Object.assign Array.from structuredClone");
/** Encodings that have no quote and no space. */
const ENCODINGS = words("hex base64 base64url");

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
    if (path[0] === KEY)
      return node.properties.flatMap((each) =>
        is(each, "Property") ? at(each.computed ? each.key : null, [AS_TEXT]) : at(each),
      );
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
  if (key === "length") return [];
  const owner = is(node.object, "ThisExpression") ? valueOf(node.object, frame) : UNKNOWN;
  return owner.kind === "instance" ? fieldOf(owner, key, path) : [{ node: node.object, frame, path: [key, ...path] }];
}

/** What a field is set to. What a method adds to it, as by `this.parts.push(…)`, may be for another object of the class. */
function fieldOf(owner: Instance, key: string, path: AccessPath): Portion[] {
  const { node: type, frame } = owner.of;
  const added = Tree.of(type)
    .within(type, "MemberExpression")
    .filter((each) => is(each.object, "ThisExpression") && keyOf(each) === key && is(each.parent, "MemberExpression"))
    .flatMap((node) => writesAt({ node, frame, path }));
  return [
    ...fieldDefinitionsOf(owner, key).map((each) => ({ ...each, path })),
    ...added.map((each) => ({ ...each, doubt: "it is not known which object was given the value" })),
  ];
}

function inflowOfCall(call: Expression<Call>, path: AccessPath): Portion[] {
  const { node, frame } = call;
  const [callee, members] = [evaluate(calleeOf(call)), membersReadBy(node)];
  if (members) return node.arguments.slice(0, 1).map((each) => ({ node: each, frame, path: [...members, ...path] }));
  if (callee.kind === "function") return resultsOf(frameOfCall(call), path);
  const given = (asked: AccessPath): Portion[] => node.arguments.map((each) => ({ node: each, frame, path: asked }));
  if (isFormatter(callee)) return given([AS_TEXT]).slice(0, 1);
  if (carriesNothing(callee) || libraryOf(callee) || queryOf(call) !== undefined || isHttpCall(call)) return [];
  if (hasRole(callee, "validates")) return given(path[0] === "data" ? path.slice(1) : path).slice(0, 1);
  const [made, [field = INTO_CALL, ...rest]] = [callee.kind === "class" ? evaluate(call) : UNKNOWN, path];
  if (made.kind === "instance") return field.endsWith(INTO_CALL) ? given([INTO_CALL]) : fieldOf(made, field, rest);
  const known = inflowOfBuiltIn(call, path) ?? inflowOfMethod(call, path);
  if (known) return known;
  const method = unwrap(node.callee);
  const name = keyOf(method) ?? "";
  const own = is(method, "MemberExpression") ? [{ node: method.object, frame, path: [name + INTO_CALL, ...path] }] : [];
  if (CUTTING.has(name) || (callee.kind === "external" && isGiven(callee) && namesOf(callee).length <= 2)) return own;
  const isKept = INSERTING.has(name) || (keepsText(callee) && !is(node.parent, "AwaitExpression"));
  const doubt = isKept ? undefined : `what ${calleeName(call)} gives back is not known`;
  return [...own, ...given([INTO_CALL]).map((each) => ({ ...each, doubt }))];
}

function inflowOfBuiltIn(call: Expression<Call>, path: AccessPath): Portion[] | undefined {
  const { node, frame } = call;
  const [name = "", [first, second]] = [pathOf(node.callee)?.join("."), node.arguments];
  const at = (inner: Node, asked: AccessPath): Portion => ({ node: inner, frame, path: asked });
  const item = pathBelow(undefined, path) ?? [];
  if (!first) return undefined;
  if (name === "Array.from" && second) return resultsOfCallback(call, second, item);
  if (KEEPING.has(name)) return node.arguments.map((each) => at(each, path));
  if (name === "Object.keys") return [at(first, [KEY])];
  if (name === "Object.values") return [at(first, [ANY, ...item])];
  if (name === "Object.entries") return pathsOfEntry(item).map((each) => at(first, each));
  const [resolve] = name === "Promise" && isFunction(first) ? first.params : [];
  const binding = is(resolve, "Identifier") ? bindingOf(resolve) : undefined;
  return binding && referencesOf(binding).flatMap((id) => callOf(id)?.arguments.map((each) => at(each, path)) ?? []);
}

/** Where the asked part of a `[key, value]` pair lies in the object that it was taken from. */
function pathsOfEntry(path: AccessPath): AccessPath[] {
  const value = path[0] === AS_TEXT ? path : pathBelow("1", path);
  return [...(path[0] === "1" ? [] : [[KEY]]), ...(value ? [[ANY, ...value]] : [])];
}

/** The methods of a list or a promise, which keep its items apart. */
function inflowOfMethod(call: Expression<Call>, path: AccessPath): Portion[] | undefined {
  const { node, frame } = call;
  const method = unwrap(node.callee);
  if (!is(method, "MemberExpression")) return undefined;
  const [name = "", [first, second]] = [keyOf(method), node.arguments];
  const at = (inner: Node | undefined, asked: AccessPath): Portion[] =>
    inner ? [{ node: inner, frame, path: asked }] : [];
  const item = pathBelow(undefined, path) ?? [];
  if (MEASURES.has(name) || (name === "toString" && ENCODINGS.has(textOf(at(first, [])[0]) ?? ""))) return [];
  if (isImported(valueOf(method.object, frame))) return undefined;
  if (name === "join") return [...at(method.object, [ANY, AS_TEXT]), ...at(first, [AS_TEXT])];
  if (name === "entries" && item[0] === "0") return [];
  if (PICKING.has(name)) return at(method.object, [ANY, ...path]);
  if (SELECTING.has(name))
    return [method.object, ...(name === "concat" ? node.arguments : [])].flatMap((each) => at(each, path));
  if (!first || !MAPPING.has(name)) return undefined;
  const results = resultsOfCallback(call, first, name === "map" ? item : path);
  return results && [...results, ...at(name === "reduce" ? second : undefined, path)];
}

function resultsOfCallback(call: Expression<Call>, callback: Node, path: AccessPath): Portion[] | undefined {
  const fn = valueOf(callback, call.frame);
  if (carriesNothing(fn)) return [];
  return fn.kind === "function"
    ? resultsOf(
        enter(
          fn,
          fn.node.params.map(() => UNKNOWN),
          call,
        ),
        path,
      )
    : undefined;
}

/** A package itself, such as `path`, whose `join` is not a list's. */
function isImported(value: Value): boolean {
  return value.kind === "external" && value.steps.every((step) => "name" in step) && !isGiven(value);
}

/** `format("select ?", values)` escapes the values, and leaves its first text as it is. */
export function isFormatter(callee: Value): boolean {
  if (callee.kind !== "external" || !hasRole(callee, "escapes for SQL")) return false;
  return ["format", "pg-format"].includes(namesOf(callee).at(-1) ?? callee.origin);
}

/** The platform's functions and the parsers hand on what they are given. Any other may be there to clean it. */
function keepsText(callee: Value): boolean {
  if (callee.kind !== "external") return false;
  return callee.origin === GLOBAL || isBuiltin(callee.origin) || hasRole(callee, "converts");
}

function carriesNothing(callee: Value): boolean {
  return hasRole(callee, "carries nothing");
}

function resultsOf(frame: Frame | undefined, path: AccessPath): Portion[] {
  if (!frame || !isFunction(frame.owner) || isTypedAsNoText(frame.owner.returnType)) return [];
  return returnsOf(frame.owner).map((node) => ({ node, frame, path }));
}
