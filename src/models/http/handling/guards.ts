import {
  type Call,
  enclosing,
  is,
  isFunction,
  keyOf,
  nameOf,
  type Node,
  pathOf,
  stringOf,
  unwrap,
} from "../../../source/syntax/nodes.js";
import { bindingOf, isReference } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { wordsOf } from "../../../source/text/casing.js";
import { words } from "../../../source/text/phrases.js";
import { queryOf } from "../../values/database.js";
import { frameOfCall, valueOf } from "../../values/evaluate.js";
import { originsOf, sourcesOf } from "../../values/origins.js";
import { hasRole } from "../../values/roles.js";
import { type Expression, GLOBAL, type Value } from "../../values/value.js";
import { definitionOf } from "../../values/variables.js";
import type { Part } from "../model.js";
import { canRefuse, statusesAfter } from "./branch-ends.js";
import { inputIn, isWholePart, readOf } from "./inputs.js";
import { callsUnread, isNamedAs } from "./name-evidence.js";
import { Trace } from "./trace.js";

/** Methods of texts, lists and regexes that tell of a value's form, and the global conversions whose result does. */
const PREDICATES = words("test matches match startsWith endsWith every some trim Number parseInt parseFloat");
const SEARCHES = words("indexOf includes startsWith endsWith match");
const MEMBERSHIP = words("includes has indexOf");
const FILTERS = words("every some filter find");

/** The conditions on the input itself, after which the request can be turned away or the input is known to be of a type. */
export function guardsIn(trace: Trace, part: Part): Expression[] {
  const assertions = trace.calls.filter(
    ({
      node: {
        callee,
        arguments: [node],
      },
      frame,
    }) => {
      const isAssertion =
        node && is(node.parent.parent, "ExpressionStatement") && examinesInput({ node, frame }, part, trace, 0);
      return isAssertion && hasRole(valueOf(callee, frame), "asserts");
    },
  );
  const tests = trace.tests.filter(
    (test) =>
      (examinesInput(test, part, trace, 0) && (asksType(test, trace) || canRefuse(test, trace))) ||
      (refusesAsInvalid(test, trace) && dependsOnField(test, part, trace, isLookUp)) ||
      (looksIntoText(test.node) && canRefuse(test, trace) && dependsOnField(test, part, trace, isWork)) ||
      siftsFields(test, part, trace),
  );
  return [...tests, ...assertions];
}

/** That something is stored, or is the caller's, says nothing of an input's form. */
function isLookUp(call: Expression<Call>): boolean {
  const called = frameOfCall(call);
  if (!called || !isFunction(called.owner)) return callsUnread("looksUp", call) || callsUnread("authenticates", call);
  const inner = called.source.tree.within(called.owner, "CallExpression");
  return inner.some((node) => queryOf({ node, frame: called }) !== undefined);
}

/** What is waited for gives a reply of its own, and not the input in another form. */
function isWork(call: Expression<Call>): boolean {
  return is(call.node.parent, "AwaitExpression") || isLookUp(call);
}

/** A loop over a part's own keys that passes some by, or turns the request away at one. */
function siftsFields(test: Expression, part: Part, trace: Trace): boolean {
  const { parent } = test.node;
  if (!is(parent, "IfStatement")) return false;
  const loop = enclosing(parent, "ForOfStatement", "ForInStatement");
  if (!loop || !isWholePart({ node: loop.right, frame: test.frame }, part, trace.framework)) return false;
  return Tree.of(parent).within(parent, "ContinueStatement").length > 0 || canRefuse(test, trace);
}

/** A branch that answers 400 or 422 is the author's own word that the test is about the input's form. */
function refusesAsInvalid(test: Expression, trace: Trace): boolean {
  return statusesAfter(test, trace).some((status) => status === 400 || status === 422);
}

/** `name.indexOf("/") >= 0` is about a value's form, whatever was done to the value before. */
function looksIntoText(test: Node): boolean {
  return Tree.of(test)
    .within(test, "CallExpression")
    .some(({ callee, arguments: [sought] }) => SEARCHES.has(keyOf(callee) ?? "") && is(sought, "Literal"));
}

/** Whether a test is worked out from a field, by any means but the calls that end the search. */
function dependsOnField(
  test: Expression,
  part: Part,
  trace: Trace,
  ends: (call: Expression<Call>) => boolean,
): boolean {
  const isField = (node: Node, frame: Expression["frame"]): boolean => {
    const read = readOf(valueOf(node, frame), trace.framework);
    if (read) return read.part === part && read.field !== undefined;
    if (is(node, "BinaryExpression"))
      return node.operator === "in" && isWholePart({ node: node.right, frame }, part, trace.framework);
    return is(node, "MemberExpression") && isCopyOf({ node: node.object, frame }, part, trace);
  };
  const pending = new Set([test]);
  for (const { node, frame } of pending) {
    if (pending.size > 40) return false;
    const inner = Tree.of(node).within(node, "Identifier", "MemberExpression", "CallExpression", "BinaryExpression");
    if (inner.some((each) => is(each, "CallExpression") && ends({ node: each, frame }))) continue;
    if (inner.some((each) => isField(each, frame))) return true;
    for (const id of inner)
      if (is(id, "Identifier") && isReference(id))
        for (const source of sourcesOf({ node: id, frame })) pending.add(source);
  }
  return false;
}

/** An object that a part was spread into, that was filled from it key by key, or that a call made of all of it. */
function isCopyOf(object: Expression, part: Part, { assignments, framework }: Trace): boolean {
  const declarator = is(object.node, "Identifier") ? bindingOf(object.node)?.node : undefined;
  const made = is(declarator, "VariableDeclarator") && declarator.init;
  // A call that is awaited has done something with the part already.
  const isMadeOfPart =
    made &&
    is(made, "CallExpression", "NewExpression") &&
    !isLookUp({ node: made, frame: object.frame }) &&
    made.arguments.some((node) => isWholePart({ node, frame: object.frame }, part, framework));
  if (isMadeOfPart) return true;
  return originsOf(object).some(({ node, frame }) => {
    if (!is(node, "ObjectExpression")) return false;
    const isFilled = ({ node: { left, right }, frame: at }: (typeof assignments)[number]): boolean =>
      is(left, "MemberExpression") &&
      left.computed &&
      originsOf({ node: left.object, frame: at }).some((origin) => origin.node === node) &&
      inputIn({ node: right, frame: at }, part, framework) !== undefined;
    const isSpread = (each: Node): boolean =>
      is(each, "SpreadElement") && isWholePart({ node: each, frame }, part, framework);
    return node.properties.some(isSpread) || assignments.some(isFilled);
  });
}

/** `typeof name === "string" ? name : ""` refuses nothing, and lets nothing else through. A whole body's type says nothing of its fields. */
function asksType({ node: test, frame }: Expression, { framework }: Trace): boolean {
  const isWhole = (node: Node): boolean => {
    const read = readOf(valueOf(node, frame), framework);
    return read !== undefined && read.field === undefined;
  };
  return Tree.of(test)
    .within(test, "UnaryExpression", "CallExpression")
    .some((node) =>
      is(node, "UnaryExpression")
        ? node.operator === "typeof" &&
          !isWhole(node.argument) &&
          stringOf(is(node.parent, "BinaryExpression") ? node.parent.right : undefined) !== "undefined"
        : isTypeTest({ node, frame }),
    );
}

/** `Array.isArray(x)`, `KINDS.includes(x)`, or a function of the project's that is such a test in one line. */
function isTypeTest(call: Expression<Call>, depth = 0): boolean {
  const name = nameOf(call.node.callee) ?? "";
  const called = frameOfCall(call);
  if (!called) return wordsOf(name)[0] === "is" || name === "test" || MEMBERSHIP.has(name);
  return called.source.tree
    .within(called.owner, "UnaryExpression", "CallExpression")
    .some((node) =>
      is(node, "UnaryExpression")
        ? node.operator === "typeof"
        : depth < 2 && isTypeTest({ node, frame: called }, depth + 1),
    );
}

/** A constant, or a setting, by its spelling. */
function isNamedLimit(side: Node): boolean {
  const [first = "", second] = pathOf(side) ?? [];
  return /^[A-Z]/.test(first) || (first === "process" && second === "env");
}

function examinesInput({ node: written, frame }: Expression, part: Part, trace: Trace, depth: number): boolean {
  const node = unwrap(written);
  const again = (inner: Node): boolean => examinesInput({ node: inner, frame }, part, trace, depth);
  const readIn = (inner: Node): ReturnType<typeof inputIn> =>
    // The type of an object that the code has made says nothing of the input that lies in it.
    valueOf(inner, frame).kind === "object" && !isWholePart({ node: inner, frame }, part, trace.framework)
      ? undefined
      : inputIn({ node: inner, frame }, part, trace.framework);
  if (is(node, "UnaryExpression"))
    return node.operator === "typeof" ? readIn(node.argument) !== undefined : again(node.argument);
  if (is(node, "LogicalExpression")) return again(node.left) || again(node.right);
  if (is(node, "BinaryExpression")) {
    // Equal to a stored value or to who is logged in says nothing of an input's form.
    const isBound = (side: Node): boolean =>
      /[<>]|^in/.test(node.operator) ||
      valueOf(side, frame).kind === "constant" ||
      readIn(side) !== undefined ||
      (is(side, "CallExpression") && side.arguments.some((each) => readIn(each))) ||
      isNamedLimit(side);
    return (again(node.left) && isBound(node.right)) || (again(node.right) && isBound(node.left));
  }
  if (is(node, "CallExpression")) {
    const callee = unwrap(node.callee);
    const name = nameOf(callee) ?? "";
    const receiver = is(callee, "MemberExpression") ? callee.object : undefined;
    const takesInput = node.arguments.some((each) => readIn(each));
    if (MEMBERSHIP.has(name) && takesInput && receiver) return isFixedList(valueOf(receiver, frame));
    if (FILTERS.has(name) && node.arguments.some((each) => mentionsInput(each, { node, frame }, part, trace)))
      return isFixedList(valueOf(receiver ?? node, frame));
    if (receiver && readIn(receiver)) return true;
    if (!takesInput || is(written, "AwaitExpression") || isLookUp({ node, frame })) return false;
    if (!frameOfCall({ node, frame }))
      return PREDICATES.has(name) || wordsOf(name)[0] === "is" || isNamedAs("validates", name);
    return depth < 3 && sourcesOf({ node, frame }).some((result) => examinesInput(result, part, trace, depth + 1));
  }
  const read = readIn(node);
  // That there is a body at all says nothing of what is in it.
  if (read) return read.field !== undefined || !read.isDirect;
  const definition =
    depth < 3
      ? definitionOf({ node: is(node, "MemberExpression") && keyOf(node) === "length" ? node.object : node, frame })
      : undefined;
  return definition !== undefined && examinesInput(definition, part, trace, depth + 1);
}

/** A list that the code spells out, as opposed to one that it has loaded. */
function isFixedList(value: Value): boolean {
  return value.kind === "array" || value.kind === "list" || (value.kind === "external" && value.origin === GLOBAL);
}

/** `required.some((name) => !body[name])`. */
function mentionsInput(callback: Node, { frame }: Expression, part: Part, { framework }: Trace): boolean {
  return (
    isFunction(callback) &&
    Tree.of(callback)
      .within(callback.body, "Identifier", "MemberExpression")
      .some((each) => readOf(valueOf(each, frame), framework)?.part === part)
  );
}
