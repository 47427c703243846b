import { type Call, FUNCTIONS, is, isFunction, keyOf, type Node, unwrap } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { framesOf, lineageOf } from "./classes.js";
import { type Invocation, isQueried, libraryOf, queryOf } from "./database.js";
import { enter, evaluate, frameOfCall, valueOf } from "./evaluate.js";
import { type Frame, MAX_DEPTH } from "./frame.js";
import { propertiesOf } from "./members.js";
import { sidesOf } from "./sides.js";
import { type Expression, UNKNOWN, type Value } from "./value.js";

/**
 * Something that decides whether a call is made: a `branch` or `loop` around it, an earlier statement with an `exit` in it,
 * or a call of unread code that was handed the `callback` in which it stands.
 */
export interface Condition extends Expression {
  kind: "branch" | "loop" | "exit" | "callback";
}

/** A call that a function makes, itself or through others. */
export interface Reached {
  call: Invocation;
  /** The calls that lead to it, outermost first. The function's own calls have none. */
  chain: readonly Expression<Call>[];
  /** With none, it is made unless something throws. */
  conditions: readonly Condition[];
  /** It calls one of the project's functions, which a bound kept from being followed. */
  isCutShort: boolean;
}

type Path = Pick<Reached, "chain" | "conditions">;

interface Search {
  passes: (condition: Condition) => boolean;
  /** Whether a function is run again, for this call of it. */
  enters?: (frame: Frame) => boolean;
  maxDepth: number;
  maxFrames: number;
}

const START: Path = { chain: [], conditions: [] };

const SKIPPED = new Set<string>([...FUNCTIONS, "ClassBody", "TSTypeAnnotation", "Literal", "Identifier"]);
const ITERATING = words("map flatMap forEach filter reduce");

/**
 * The calls that a function makes, in the order of its code, each before those of its callee. A file is parsed only when
 * the caller reads on into it, and code under a condition that `passes` refuses is not looked at.
 */
export function callsFrom(
  frame: Frame,
  passes: (condition: Condition) => boolean = () => true,
): Generator<Reached, void> {
  return new Walk({ passes, maxDepth: 8, maxFrames: 200 }).run(frame, START);
}

/**
 * Every call that a function or a statement may lead to, for a question that one call answers. A function that is handed
 * no code is run once and put in `seen`, and not at all if it is among the `skipped`.
 */
export function allCallsFrom(
  { node, frame }: Expression,
  seen: Set<Node>,
  skipped?: ReadonlySet<Node>,
): Generator<Reached, void> {
  const enters = ({ owner, args, outer, self }: Frame): boolean => {
    const isClosure = isFunction(outer?.owner) && !self;
    if (isClosure || args.some((each) => holdsCode(evaluate(each)))) return true;
    return !skipped?.has(owner) && seen.size < seen.add(owner).size;
  };
  const walk = new Walk({ passes: () => true, enters, maxDepth: MAX_DEPTH - 4, maxFrames: 3000 });
  return isFunction(node) ? walk.run(frame, START) : walk.visit(node, frame, START);
}

/** Whether what a callee does can turn on an argument: a function, an object with methods, or a client of a database. */
function holdsCode(value: Value, depth = 0): boolean {
  if (value.kind === "object")
    return depth === 0 && [...propertiesOf(value).known.values()].some((each) => holdsCode(evaluate(each), 1));
  if (value.kind === "external") return libraryOf(value) !== undefined && !isQueried(value);
  return value.kind === "function" || value.kind === "class" || (value.kind === "instance" && value.made !== undefined);
}

/** The frame in which a function runs that is given to a call of unread code, as to `db.transaction(…)`. */
export function callbackFrameOf(call: Expression<Call>, argument: Node): Frame | undefined {
  const { node, frame } = call;
  const callback = isFunction(argument) || is(argument, "Identifier") ? valueOf(argument, frame) : UNKNOWN;
  if (callback.kind !== "function") return undefined;
  const method = unwrap(node.callee);
  // A transaction is run with a client like the one that opens it, and `then` with what was awaited.
  const isGiven = is(method, "MemberExpression") && (keyOf(method) === "then" || opensTransaction(call));
  return enter(callback, [isGiven ? { node: method.object, frame } : UNKNOWN], call);
}

export function opensTransaction({ node, frame }: Expression<Call>): boolean {
  return libraryOf(valueOf(node.callee, frame))?.effects.get(keyOf(unwrap(node.callee)) ?? "") === "raw";
}

class Walk {
  readonly #entered = new Set<Frame>();

  constructor(private readonly search: Search) {}

  *run(frame: Frame, path: Path): Generator<Reached, void> {
    this.#entered.add(frame);
    if (isFunction(frame.owner)) yield* this.visit(frame.owner.body, frame, path);
  }

  #under(path: Path, condition: Condition | undefined): Path | undefined {
    if (!condition) return path;
    return this.search.passes(condition) ? { ...path, conditions: [...path.conditions, condition] } : undefined;
  }

  *visit(node: Node, frame: Frame, start: Path): Generator<Reached, void> {
    if (SKIPPED.has(node.type)) return;
    let path: Path | undefined = start;
    for (const child of frame.source.tree.childrenOf(node)) {
      const kind = controlOver(child, node);
      const inner = this.#under(path, kind && { kind, node, frame });
      if (inner) yield* this.visit(child, frame, inner);
      if (is(node, "BlockStatement") && mayExit(child, frame))
        path = this.#under(path, { kind: "exit", node: child, frame });
      if (!path) return;
    }
    if (is(node, "CallExpression", "NewExpression")) yield* this.#call({ node, frame }, path);
    else if (is(node, "TaggedTemplateExpression")) yield { call: { node, frame }, ...path, isCutShort: false };
  }

  *#call(call: Expression<Call>, path: Path): Generator<Reached, void> {
    const isFar = path.chain.length >= this.search.maxDepth || this.#entered.size >= this.search.maxFrames;
    const isCutShort = isFar && valueOf(call.node.callee, call.frame).kind === "function";
    yield { call, ...path, isCutShort };
    if (isFar) return;
    const callee = frameOfCall(call) ?? constructorFrameOf(call);
    if (callee && (this.search.enters?.(callee) ?? true))
      yield* this.run(callee, { ...path, chain: [...path.chain, call] });
    for (const frame of this.search.enters ? otherFramesOf(call, callee) : [])
      if (this.search.enters?.(frame)) yield* this.run(frame, { ...path, chain: [...path.chain, call] });
    if (callee) return;
    for (const [index, argument] of call.node.arguments.entries()) {
      if (!isFunction(argument) && !is(argument, "Identifier")) continue;
      const kind = controlOverCallback(call, index);
      const inner = this.#under(path, kind && { kind, ...call });
      const callback = inner && callbackFrameOf(call, argument);
      // A callback that is written in place is its function's own code.
      if (callback)
        yield* this.run(callback, isFunction(argument) ? inner : { ...inner, chain: [...inner.chain, call] });
    }
  }
}

/** What else a call may run: the other side of a choice, `work.call(…)`, a base's constructor, or a method that it is handed. */
function otherFramesOf(call: Expression<Call>, main: Frame | undefined): Frame[] {
  const { node, frame } = call;
  const callee = unwrap(node.callee);
  const made = is(node, "NewExpression") ? evaluate(call) : UNKNOWN;
  if (made.kind === "instance")
    return lineageOf(made.of)
      .classes.slice(1)
      .map((each) => framesOf(made, each).constructor);
  const isIndirect = is(callee, "MemberExpression") && ["call", "apply"].includes(keyOf(callee) ?? "");
  const sides = sidesOf({ node: isIndirect ? callee.object : callee, frame }).map(({ value }) => value);
  const handed = (main ? [] : node.arguments)
    .filter((each) => is(each, "MemberExpression", "CallExpression", "ObjectExpression"))
    .map((each) => valueOf(each, frame))
    .flatMap((each) => (each.kind === "object" ? [...propertiesOf(each).known.values()].map(evaluate) : each));
  return [...sides, ...handed].flatMap(
    (fn) => (fn.kind === "function" && fn.node !== main?.owner && enter(fn, [], call)) || [],
  );
}

function constructorFrameOf(call: Expression<Call>): Frame | undefined {
  const made = is(call.node, "NewExpression") ? evaluate(call) : UNKNOWN;
  const frame = made.kind === "instance" ? framesOf(made, made.of).constructor : undefined;
  return isFunction(frame?.owner) ? frame : undefined;
}

function controlOver(child: Node, parent: Node): Condition["kind"] | undefined {
  if (is(parent, "IfStatement", "ConditionalExpression")) return child === parent.test ? undefined : "branch";
  if (is(parent, "LogicalExpression", "AssignmentPattern")) return child === parent.right ? "branch" : undefined;
  if (is(parent, "AssignmentExpression"))
    return child === parent.right && /^[?|&]{2}/.test(parent.operator) ? "branch" : undefined;
  if (is(parent, "ForStatement", "ForInStatement", "ForOfStatement", "WhileStatement"))
    return child === parent.body ? "loop" : undefined;
  return is(child, "SwitchCase", "CatchClause") ? "branch" : undefined;
}

function controlOverCallback(call: Expression<Call>, index: number): Condition["kind"] | undefined {
  const callee = unwrap(call.node.callee);
  const name = keyOf(callee) ?? "";
  if (ITERATING.has(name)) return "loop";
  const isPromised = (name === "then" && index === 0) || name === "finally";
  const isExecutor = is(callee, "Identifier") && callee.name === "Promise";
  return isPromised || isExecutor || queryOf(call) !== undefined ? undefined : "callback";
}

/** Whether a statement may skip those after it, other than by throwing. */
function mayExit(node: Node, frame: Frame, isInLoop = false): boolean {
  if (is(node, "ReturnStatement")) return true;
  if (is(node, "ContinueStatement", "BreakStatement")) return !isInLoop;
  if (!node.type.endsWith("Statement") && !is(node, "SwitchCase", "CatchClause")) return false;
  const holdsJumps = is(node, "ForStatement", "ForInStatement", "ForOfStatement", "WhileStatement", "SwitchStatement");
  return frame.source.tree.childrenOf(node).some((child) => mayExit(child, frame, isInLoop || holdsJumps));
}
