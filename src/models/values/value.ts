import type { Call, ClassNode, FunctionNode, Node, Of } from "../../source/syntax/nodes.js";
import type { Frame } from "./frame.js";

/** A node, and the call in which it runs. */
export interface Expression<T extends Node = Node> {
  node: T;
  frame: Frame;
}

/** One thing done to an external value: a member read, a call, or the claim of a type annotation. */
export type Step =
  { name: string } | { call: Expression<Call | Of<"TaggedTemplateExpression">> } | { typed: Expression };

/**
 * A value from code that is not read, known by how it was reached: `new pg.Pool().query` is the origin `pg` and the
 * steps `Pool`, a call, `query`. The origin of a global is `globalThis`.
 */
export interface External {
  kind: "external";
  origin: string;
  steps: readonly Step[];
}

export interface FunctionValue extends Expression<FunctionNode> {
  kind: "function";
  self?: Value;
}

export interface ClassValue extends Expression<ClassNode> {
  kind: "class";
}

export interface ObjectValue extends Expression<Of<"ObjectExpression">> {
  kind: "object";
  /** It stands in for several that an expression may be, so its constants hold for only one of them. */
  isOneOfSeveral?: true;
}

export interface Instance {
  kind: "instance";
  of: ClassValue;
  /** Where `new` made it. One that is known only by its type has no such place. */
  made?: Expression<Call>;
  args: readonly Argument[];
}

/** What can be known of an expression without running it or asking for types. */
export type Value =
  | { kind: "unknown" }
  | { kind: "constant"; value: unknown }
  | { kind: "module"; frame: Frame }
  | ({ kind: "array" } & Expression<Of<"ArrayExpression">>)
  | ({ kind: "enum" } & Expression<Of<"TSEnumDeclaration">>)
  | { kind: "list"; items: readonly Argument[] }
  | ObjectValue
  | FunctionValue
  | ClassValue
  | Instance
  | External;

export type Argument = Expression | Value;

export const UNKNOWN: Value = { kind: "unknown" };
/** The origin of whatever a `catch` receives. */
export const CAUGHT = "<error>";
/** The step to a member or element whose name is not known. */
export const ANY_MEMBER: Step = { name: "[]" };
export const GLOBAL = "globalThis";

export function external(origin: string, ...names: string[]): External {
  return { kind: "external", origin, steps: names.map((name) => ({ name })) };
}

export function extend(value: External, step: Step): External {
  return { ...value, steps: [...value.steps, step] };
}

/** The steps as text, such as `Pool().query`. A type annotation reads as a call of the type. */
export function trailOf({ steps }: Pick<External, "steps">): string {
  return steps.map(stepText).join("");
}

export function stepText(step: Step, index: number): string {
  return "name" in step ? (index > 0 ? "." : "") + step.name : "()";
}

/** The call that made a package's value, if a call did. */
export function lastCallOf(value: Value): Extract<Step, { call: unknown }>["call"] | undefined {
  const last = value.kind === "external" ? value.steps.at(-1) : undefined;
  return last && "call" in last ? last.call : undefined;
}

export function namesOf({ steps }: External): string[] {
  return steps.flatMap((step) => ("name" in step ? [step.name] : []));
}

/** Whether a value is a caught error, or comes out of one. */
export function isCaught(value: Value): value is External {
  return value.kind === "external" && value.origin === CAUGHT;
}

/** Whether a value is this global, such as `JSON.stringify`. */
export function isGlobal(value: Value, trail: string): boolean {
  return value.kind === "external" && value.origin === GLOBAL && trailOf(value) === trail;
}

/** One value for several that an expression may have. Differing constants settle nothing. */
export function either(values: readonly Value[]): Value {
  const present = values.filter((value) => value.kind !== "constant" || value.value != null);
  const [first] = present;
  if (!first) return values[0] ?? UNKNOWN;
  if (present.some(({ kind }) => kind === "constant")) {
    const isSame = values.every(
      (value) => value.kind === "constant" && first.kind === "constant" && value.value === first.value,
    );
    return isSame ? first : UNKNOWN;
  }
  const isTelling = (value: Value): boolean =>
    value.kind !== "unknown" && (value.kind !== "external" || value.origin !== GLOBAL);
  const chosen = present.find(isTelling) ?? (present.length === 1 ? first : UNKNOWN);
  return chosen.kind === "object" && present.some((each) => each !== chosen)
    ? { ...chosen, isOneOfSeveral: true }
    : chosen;
}

/** An argument that is written in the code. One that the model supplies is only a value. */
export function expressionOf(argument: Argument | undefined): Expression | undefined {
  return argument && !("kind" in argument) ? argument : undefined;
}
