import { is, isFunction, nameOf, pathOf, type Node } from "../../../source/syntax/nodes.js";
import { argumentsOf, evaluate, textOf } from "../../values/evaluate.js";
import { findIngredient } from "../../values/origins.js";
import { type Expression, GLOBAL, type Step, stepText, trailOf, type Value } from "../../values/value.js";
import type { Part } from "../model.js";
import { type Dialect, isGiven } from "./dialect.js";

export interface Read {
  part: Part;
  field: string | undefined;
  /** Whether it is the part or the field itself, and not something further in or made from it. */
  isDirect: boolean;
}

const MAX_ROOT_STEPS = 5;

/** The part of the request that a value is, or comes out of. */
export function readOf(value: Value, dialect: Dialect): Read | undefined {
  if (value.kind !== "external") return undefined;
  if (value.origin === GLOBAL || value.origin === "url")
    return isRequestUrl(value.steps) ? readAfter("query", value.steps, 3) : readOfCopy(value.steps, dialect);
  if (!isGiven(value)) return undefined;
  let trail = value.origin;
  for (let at = 0; at < Math.min(value.steps.length, MAX_ROOT_STEPS); at++) {
    trail += stepText(value.steps[at] as Step, at);
    const part = dialect.inputs[trail];
    if (part) return readAfter(part, value.steps, at + 1);
  }
  return undefined;
}

/** A field of `Object.fromEntries(searchParams)`. The copy as a whole is no new read. */
function readOfCopy(steps: readonly Step[], dialect: Dialect): Read | undefined {
  const [, , made, field] = steps;
  if (!made || !field || !("call" in made) || !("name" in field)) return undefined;
  if (trailOf({ steps: steps.slice(0, 3) }) !== "Object.fromEntries()") return undefined;
  const whole = readOf(evaluate(argumentsOf(made.call)[0]), dialect);
  return whole && whole.field === undefined
    ? { part: whole.part, field: field.name, isDirect: steps.length === 4 }
    : undefined;
}

/** `new URL(request.url).searchParams`, or Node's `parse(req.url, true).query`. */
function isRequestUrl(steps: readonly Step[]): boolean {
  const made = steps[1];
  const trail = trailOf({ steps: steps.slice(0, 3) });
  if (!made || !("call" in made) || (trail !== "URL().searchParams" && trail !== "parse().query")) return false;
  const url = evaluate(argumentsOf(made.call)[0]);
  return isGiven(url) && /^(?:req\.|request\.)?(?:url|nextUrl)$/.test(trailOf(url));
}

function readAfter(part: Part, steps: readonly Step[], length: number): Read {
  const nameIn = (step: Step | undefined): string | undefined =>
    step && "call" in step ? textOf(argumentsOf(step.call)[0]) : undefined;
  // A field is named in the call that reads the part, in a `get` after it, or by a property.
  const [root, next, after] = [steps[length - 1], steps[length], steps[length + 1]];
  const inCall = nameIn(root);
  if (inCall !== undefined) return { part, field: inCall, isDirect: !next };
  const name = next && "name" in next ? next.name : undefined;
  if (name && after && "call" in after)
    return {
      part,
      field: /^get(?:All)?$/.test(name) ? nameIn(after) : undefined,
      isDirect: steps.length === length + 2 && name.startsWith("get"),
    };
  return { part, field: name, isDirect: steps.length <= length + 1 };
}

/** The read of a part of the request that ends up in an expression. */
export function inputIn(expression: Expression, part: Part, framework: Dialect): Read | undefined {
  const isInput = (each: Expression): boolean =>
    !is(each.node, "Literal") && readOf(evaluate(each), framework)?.part === part;
  const found = findIngredient(expression, isInput, ({ node }) => pathOf(node)?.[0] !== "process");
  return found && readOf(evaluate(found), framework);
}

export function isWholePart(expression: Expression, part: Part, framework: Dialect): boolean {
  const read = isFunction(expression.node) ? undefined : inputIn(expression, part, framework);
  return read !== undefined && read.field === undefined;
}

/** `req.body.id = …` reads nothing. */
export function isWritten(node: Node): boolean {
  const { parent } = node;
  return is(parent, "MemberExpression")
    ? isWritten(parent)
    : is(parent, "AssignmentExpression") && parent.left === node;
}

/** An upload has no fields to check. */
export function isTakenAsBytes({ parent }: Node): boolean {
  const type = is(parent, "TSAsExpression") ? parent.typeAnnotation : undefined;
  return is(type, "TSTypeReference") && /^(?:Buffer|Uint8Array|Readable(?:Stream)?)$/.test(nameOf(type.typeName) ?? "");
}
