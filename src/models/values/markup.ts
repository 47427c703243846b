import { is, isFunction, keyOf, nameOf, type Node, unwrap } from "../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf, referencesOf, returnsOf } from "../../source/syntax/scope.js";
import { wordsOf } from "../../source/text/casing.js";
import { words } from "../../source/text/phrases.js";
import { evaluate, valueOf } from "./evaluate.js";
import { elementsOf, propertyOf } from "./members.js";
import { sourcesOf } from "./origins.js";
import { type Expression, GLOBAL, type Value } from "./value.js";

/** What makes text safe to put in a page, by the names that libraries and teams give it. */
const ESCAPING = /(?<!un|not_?)(?:sanit|escape|purify|encode|safe|clean)|^(?:esc|xss|h)$/i;

/** What gives a number, a date or a boolean. */
const NO_MARKUP =
  /^(?:Number|parseInt|parseFloat|toFixed|to\w*(?:Date|Time|Locale|ISO)String|round|floor|ceil|min|max|length|size|count|index)$/;

/** What passes a text on with its markup. */
const PASSING = words(
  "String trim toString toLowerCase toUpperCase slice substring join concat decodeURI decodeURIComponent unescape stringify",
);

/** Names that say that a value is markup, and so was made by whoever knows what is in it. */
const MARKUP_WORDS = words("html svg markup icon icons template tpl css style styles rendered");

/** Names for what people type. With no types, nothing else tells such a text from a count or a class name. */
const TEXT_WORDS = words(`
  name username title text message msg description comment content body label value input query search hash email subject
  caption error note author data`);

const READS_PAGE = words("querySelector getElementById json");

const MAX_STEPS = 200;

/**
 * The piece of an expression that is someone's text, put into markup as it is: a parameter, or a field of something. What a
 * package's function returns is not known to be. Where anything is escaped, the author has chosen what needs it.
 */
export function rawDataIn(expression: Expression): Node | undefined {
  const pending = [expression];
  let found: Node | undefined;
  for (const next of pending) {
    if (pending.length > MAX_STEPS) return undefined;
    const [node, { frame }] = [unwrap(next.node), next];
    const name = nameOf(is(node, "CallExpression") ? node.callee : node) ?? "";
    if (ESCAPING.test(name)) return undefined;
    if (NO_MARKUP.test(name) || evaluate(next).kind === "constant") continue;
    const parts = partsOf({ node, frame });
    pending.push(...parts);
    const named = wordsOf(name);
    // A package's result, such as React's state, may be anything.
    const isAll = next === expression && is(node, "Identifier") && !isFromPackage(evaluate(next));
    const isText =
      (isAll || TEXT_WORDS.has(named.at(-1) ?? "")) &&
      !named.some((word) => MARKUP_WORDS.has(word) || word === "class");
    if (parts.length === 0 && isText && isData({ node, frame })) found ??= node;
  }
  return found;
}

function partsOf({ node, frame }: Expression): Expression[] {
  const here = (...nodes: Node[]): Expression[] => nodes.map((each) => ({ node: each, frame }));
  if (is(node, "TemplateLiteral")) return here(...node.expressions);
  if (is(node, "BinaryExpression")) return node.operator === "+" ? here(node.left, node.right) : [];
  const sources = [...sourcesOf({ node, frame }), ...here(...appendedTo(node)), ...fieldsOfRows({ node, frame })];
  if (sources.length > 0 || !is(node, "CallExpression")) return sources;
  const [first] = node.arguments;
  if (keyOf(node.callee) === "map" && isFunction(first)) return here(...returnsOf(first));
  const name = nameOf(node.callee) ?? "";
  // A `replace` that seeks neither `<` nor a class of characters escapes nothing.
  const keepsMarkup =
    name.startsWith("replace") && is(first, "Literal") && !/<|\[|\\[WSD]|\./.test(frame.source.textOf(first));
  if (!PASSING.has(name) && !keepsMarkup) return [];
  return is(node.callee, "MemberExpression") && keyOf(node.callee) !== "stringify"
    ? here(node.callee.object)
    : here(...node.arguments);
}

/** What `+=` adds to a variable. */
function appendedTo(node: Node): Node[] {
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  return (binding && binding.id !== node ? referencesOf(binding) : []).flatMap((id) =>
    is(id.parent, "AssignmentExpression") && id.parent.left === id && id.parent.operator === "+="
      ? id.parent.right
      : [],
  );
}

/** For `tab.title` in a loop over a list that the code writes out, the title of each row. */
function fieldsOfRows({ node, frame }: Expression): Expression[] {
  const row = is(node, "MemberExpression") && is(node.object, "Identifier") ? bindingOf(node.object) : undefined;
  const list = row && listThatGives(row.id);
  const rows = (list && elementsOf(valueOf(list, frame), "keep")) ?? [];
  const fields = rows.map((each) => propertyOf(evaluate(each), keyOf(node) ?? ""));
  return fields.every((field) => field !== undefined) ? fields : [];
}

/** The list of `for (const row of list)` or of `list.map((row) => …)`. */
function listThatGives(variable: Node): Node | undefined {
  const { parent } = variable;
  if (is(parent, "VariableDeclarator"))
    return is(parent.parent.parent, "ForOfStatement") ? parent.parent.parent.right : undefined;
  const callee =
    isFunction(parent) && parent.params[0] === variable && is(parent.parent, "CallExpression")
      ? parent.parent.callee
      : undefined;
  return is(callee, "MemberExpression") ? callee.object : undefined;
}

function calleeOf(expression: Node): Node {
  const node = unwrap(expression);
  return is(node, "CallExpression") ? node.callee : node;
}

function isFromPackage(value: Value): boolean {
  return value.kind === "external" && value.origin !== GLOBAL;
}

function isData({ node, frame }: Expression): boolean {
  if (is(node, "MemberExpression")) {
    const owner = valueOf(node.object, frame);
    // A table or an object of the project's own holds what its authors wrote, and a package's result what it has made.
    const isMade =
      is(unwrap(node.object), "CallExpression", "ThisExpression") &&
      !READS_PAGE.has(nameOf(calleeOf(node.object)) ?? "");
    return !isMade && !["object", "array", "enum", "module", "instance"].includes(owner.kind) && !isFromPackage(owner);
  }
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  const type = binding?.id.typeAnnotation?.typeAnnotation;
  const isSafe = is(type, "TSTypeReference")
    ? nameOf(type.typeName) === "TrustedHTML"
    : is(type, "TSNumberKeyword", "TSBooleanKeyword");
  return (
    is(node, "Identifier") && binding?.kind !== "import" && !isSafe && (!binding || assignmentsTo(binding).length === 0)
  );
}
