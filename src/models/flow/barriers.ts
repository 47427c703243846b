import { branchesOver, statementsBefore } from "../../source/syntax/conditions.js";
import { type Call, is, keyOf, type Node, unwrap } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { words } from "../../source/text/phrases.js";
import { isCallOf } from "../values/code-names.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, constantOf, evaluate, textOf } from "../values/evaluate.js";
import { type Fact, holdsAt, type Question, truthOf } from "../values/facts.js";
import { Frame } from "../values/frame.js";
import { propertyOf } from "../values/members.js";
import { hasRole } from "../values/roles.js";
import { type Expression, namesOf, UNKNOWN, type Value } from "../values/value.js";
import { definitionOf } from "../values/variables.js";
import { type AccessPath, AS_TEXT, INTO_CALL } from "./access-paths.js";

/** A value that is `clean` carries nothing on. Of one that is `checked`, it is not known what can be left in it. */
export type Barrier = "clean" | "checked" | undefined;

const MEMBERSHIP = words("includes has hasOwn hasOwnProperty");
const NOT_TEXT = words(`
  number int integer bigint boolean bool date enum nativeEnum literal picklist valid oneOf uuid cuid cuid2 ulid alphanum`);
const ONLY_TEXT = words("z v string min max length trim optional nullable nullish default required nonempty describe");
const MAX_DEFINITIONS = 8;

/** What the conditions and the assertions before a use have made of its value. `unless` names the team's own check. */
export function checkBefore(use: Expression, unless: string | undefined): Barrier {
  const isIt = (node: Node | undefined, frame: Frame): boolean =>
    node !== undefined && isSameValue({ node, frame }, use);
  const isOwnCheck = (call: Expression<Call>): boolean => unless !== undefined && isCallOf(unless, call);
  const examines = ({ node, frame }: Expression): Expression<Call> | undefined =>
    is(node, "CallExpression") && node.arguments.some((each) => isIt(each, frame)) ? { node, frame } : undefined;
  const allows: Question = (fact) => {
    const { subject, operator, operand, holds } = fact;
    const call = examines(subject);
    if (call) return truthOf(fact) === true && (MEMBERSHIP.has(keyOf(call.node.callee) ?? "") || isOwnCheck(call));
    if (operator === "in") return holds && operand !== undefined && isSameValue(operand, use);
    if (is(subject.node, "MemberExpression") && subject.node.computed && isIt(subject.node.property, subject.frame))
      return truthOf(fact) === true;
    const isConstant = operator === "equals" || (operator === "typeof" && textOf(operand) === "number");
    return holds && isConstant && evaluate(operand).kind === "constant" && isSameValue(subject, use);
  };
  if (holdsAt(use, allows)) return "clean";
  const asserting = statementsBefore(use.node).flatMap((each) =>
    is(each, "ExpressionStatement") ? (examines({ node: unwrap(each.expression), frame: use.frame }) ?? []) : [],
  );
  const tested = branchesOver(use.node).flatMap((each) =>
    "test" in each ? Tree.of(each.test).within(each.test, "CallExpression") : [],
  );
  if ([...asserting, ...tested.flatMap((node) => examines({ node, frame: use.frame }) ?? [])].some(isOwnCheck))
    return "clean";
  const inspects = ({ subject: { node, frame } }: Fact): boolean => {
    const callee = is(node, "CallExpression") ? unwrap(node.callee) : undefined;
    const isSearched =
      is(callee, "MemberExpression") && SEARCHES.has(keyOf(callee) ?? "") && isIt(callee.object, frame);
    return isSearched || examines({ node, frame }) !== undefined;
  };
  return asserting.some(canRefuse) || holdsAt(use, inspects) ? "checked" : undefined;
}

const SEARCHES = words("match search includes indexOf every some");

function canRefuse(call: Expression<Call>): boolean {
  const callee = evaluate(calleeOf(call));
  if (callee.kind === "function") return Tree.of(callee.node).within(callee.node, "ThrowStatement").length > 0;
  return hasRole(callee, "validates") || (callee.kind === "external" && callee.origin.startsWith("assert"));
}

/** Whether two expressions are one variable, or one member of it, under whatever names. */
function isSameValue(one: Expression, other: Expression): boolean {
  const [ours, theirs] = [aliasesOf(one), aliasesOf(other)];
  return ours.some((each) => theirs.includes(each));
}

function aliasesOf({ node: written, frame }: Expression, depth = 0): string[] {
  const node = unwrap(written);
  const key = is(node, "MemberExpression") ? keyOf(node) : undefined;
  if (is(node, "MemberExpression") && key !== undefined)
    return aliasesOf({ node: node.object, frame }, depth).map((each) => `${each}.${key}`);
  const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
  if (!binding) return [];
  const definition = depth < MAX_DEFINITIONS ? definitionOf({ node, frame }) : undefined;
  return [`${frame.source.name}:${binding.id.range[0]}`, ...(definition ? aliasesOf(definition, depth + 1) : [])];
}

/** What a validator's schema lets through at a path of what it gives. Only a plain `string()` is known to leave text as it is. */
export function barrierOfSchema(schema: Value, path: AccessPath): Barrier {
  if (schema.kind !== "external") return "checked";
  const shape = schema.steps
    .flatMap((step) => ("call" in step ? argumentsOf(step.call).map(evaluate) : []))
    .find(({ kind }) => kind === "object");
  const [first, ...rest] = path[0] === "data" && !propertyOf(shape ?? UNKNOWN, "data") ? path.slice(1) : path;
  const names = namesOf(schema);
  if (shape && names.includes("object"))
    return first === undefined || first === INTO_CALL
      ? undefined
      : first === AS_TEXT
        ? "clean"
        : barrierOfSchema(evaluate(propertyOf(shape, first)), rest);
  if (names.some((name) => NOT_TEXT.has(name))) return "clean";
  return names.every((name) => ONLY_TEXT.has(name)) ? undefined : "checked";
}

/** Whether a declaration's type leaves no room for text: a number, a boolean or a choice of constants. */
export function isTypedAsNoText(annotation: Node | undefined): boolean {
  if (is(annotation, "TSTypeAnnotation")) return isTypedAsNoText(annotation.typeAnnotation);
  if (is(annotation, "TSArrayType")) return isTypedAsNoText(annotation.elementType);
  if (is(annotation, "TSUnionType")) return annotation.types.every(isTypedAsNoText);
  return is(
    annotation,
    "TSNumberKeyword",
    "TSBooleanKeyword",
    "TSBigIntKeyword",
    "TSLiteralType",
    "TSUndefinedKeyword",
    "TSNullKeyword",
  );
}

/** Whether a `replace` may be a home-made escape: its pattern holds a quote, or is for all but some characters. */
export function mayEscape({ node, frame }: Expression<Call>): boolean {
  const [first] = node.arguments;
  const pattern = first && keyOf(node.callee)?.startsWith("replace") ? constantOf({ node: first, frame }) : "";
  return (
    pattern === undefined || /['"`]|\[\^|\\[WD]/.test(pattern instanceof RegExp ? pattern.source : String(pattern))
  );
}
