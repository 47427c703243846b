import {
  type Call,
  FUNCTIONS,
  is,
  isFunction,
  keyOf,
  LOOPS,
  type Node,
  type Of,
  unwrap,
} from "../../source/syntax/nodes.js";
import { outcomeOf } from "../http/handling/branches.js";
import { NEXT } from "../http/handling/dialect.js";
import { callbackFrameOf } from "../values/call-graph.js";
import { queryOf } from "../values/database.js";
import { frameOfCall, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { isHttpCall } from "../values/roles.js";
import type { Expression, Value } from "../values/value.js";
import { callsAwaitedIn, givesPromise, isTested } from "./results.js";

/** What a call is, to a walk that counts guards. */
export interface Observer {
  /** How many guards have been passed after this call, given how many were before it. */
  passedAfter(call: Expression<Call>, before: number): number;
  /** What the code at a node sends, if anything. */
  replyAt(at: Expression): "success" | "refusal" | undefined;
  /** The handler's function. Only what it does is work, and not what a wrapper or a guard does. */
  handler: Node | undefined;
  /** Whether a function that the handler does not call is worth following. */
  follows(frame: Frame): boolean;
  doubt(at: Expression, why: string): void;
}

/** The count on a path that has ended, which no join picks. */
export const ENDED = Infinity;

const [MAX_DEPTH, MAX_FRAMES] = [8, 200];
const SKIPPED = new Set<string>([...FUNCTIONS, "ClassBody", "TSTypeAnnotation", "Literal", "Identifier"]);

/** Where the walk is: a guard's own queries are no work, and nor is the report of an error. */
interface Place {
  frame: Frame;
  depth: number;
  role: "outside" | "handler" | "guard" | "recovery";
}

/**
 * A forward must-analysis. Its fact is how many of a list of guards a request has passed, and where paths join, the
 * lowest count holds.
 */
export class MustPass {
  passed: number;
  /** The highest count on any path. */
  most: number;
  /** The count at each `next()`. */
  readonly handedOn: number[] = [];
  readonly entered: Set<Node> = new Set();
  /** The first work that is done before all guards are passed. */
  early: { at: Expression; passed: number } | undefined;
  /** Work that may be early, as it cannot be read. */
  unread: Expression | undefined;
  /** The count that awaiting a call will give. */
  readonly #promised = new Map<Node, number>();
  #exits: number[] = [];
  #frames = 0;

  constructor(
    private readonly observer: Observer,
    private readonly wanted: number,
    passed: number,
  ) {
    [this.passed, this.most] = [passed, passed];
  }

  /** Walks a function from its start, or a statement in its frame. */
  walk({ node, frame }: Expression): void {
    if (isFunction(node)) return this.#run(frame, { frame, depth: 0, role: "outside" });
    this.#withExits(() => this.#visit(node, { frame, depth: 0, role: "handler" }));
  }

  #run(frame: Frame, from: Place): void {
    const { owner } = frame;
    if (!isFunction(owner)) return;
    const place: Place = {
      frame,
      depth: from.depth + 1,
      role: owner === this.observer.handler ? "handler" : from.role,
    };
    this.entered.add(owner);
    this.#frames++;
    this.#withExits(() =>
      is(owner.body, "BlockStatement") ? this.#visit(owner.body, place) : this.#return(owner.body, owner.body, place),
    );
  }

  #withExits(walk: () => void): void {
    const outer = this.#exits;
    this.#exits = [];
    walk();
    [this.passed, this.#exits] = [Math.min(this.passed, ...this.#exits), outer];
  }

  #visit(node: Node | null, place: Place): void {
    if (!node || SKIPPED.has(node.type) || this.passed >= this.wanted || this.early) return;
    const { frame } = place;
    if (is(node, "IfStatement", "ConditionalExpression"))
      return this.#choose(node, place, (side) => this.#visit(side, place));
    if (is(node, "LogicalExpression")) return this.#join(node, place, this.#test(node, place));
    if (is(node, "ReturnStatement")) return this.#return(node.argument, node, place);
    if (is(node, "TryStatement")) return this.#try(node, place);
    if (is(node, "SwitchStatement")) return this.#switch(node, place);
    const inner = is(node, "CallExpression") && this.#isGuard({ node, frame }) ? asGuard(place) : place;
    for (const child of frame.source.tree.childrenOf(node)) {
      const before = this.passed;
      this.#visit(child, inner);
      if (is(node, ...LOOPS) && child === node.body) this.passed = before;
    }
    if (is(node, "CallExpression", "NewExpression")) this.#call({ node, frame }, inner);
    else if (is(node, "AwaitExpression")) this.#await(node.argument, frame);
    else if (is(node, "ThrowStatement")) this.passed = ENDED;
    if (is(node, "TaggedTemplateExpression") && queryOf({ node, frame }) !== undefined)
      this.#work({ node, frame }, place);
    if (is(node, "CallExpression", "NewExpression", "AssignmentExpression")) this.#reply(node, place);
  }

  #choose(node: Of<"IfStatement" | "ConditionalExpression">, place: Place, visit: (side: Node | null) => void): void {
    const [ifTrue, ifFalse] = this.#test(node.test, place);
    const ends = [node.consequent, node.alternate].map((side) => {
      this.passed = side === node.consequent ? ifTrue : ifFalse;
      visit(side);
      return this.passed;
    });
    this.#join(node, place, ends);
  }

  /** The counts where a test holds and where it does not. Past `!user || !isAdmin(user)`, the second was called. */
  #test(written: Node, place: Place): [number, number] {
    const node = unwrap(written);
    if (is(node, "UnaryExpression") && node.operator === "!") {
      const [ifTrue, ifFalse] = this.#test(node.argument, place);
      return [ifFalse, ifTrue];
    }
    if (is(node, "LogicalExpression")) {
      const left = this.#test(node.left, place);
      this.passed = node.operator === "&&" ? left[0] : left[1];
      const right = this.#test(node.right, place);
      return node.operator === "&&" ? [right[0], Math.min(left[1], right[1])] : [Math.min(left[0], right[0]), right[1]];
    }
    this.#visit(written, place);
    const outcome = outcomeOf({ node, frame: place.frame });
    return [outcome === false ? ENDED : this.passed, outcome === true ? ENDED : this.passed];
  }

  /** After `const user = token && verify(token)`, a test of `user` may end just the paths that skipped the guard. */
  #join(node: Node, { frame }: Place, counts: readonly number[]): void {
    this.passed = Math.min(...counts);
    if (counts.some((each) => each > this.passed && each !== ENDED) && isTested(node))
      this.observer.doubt({ node, frame }, "its guard is passed on some paths, and the result is tested later");
  }

  #switch({ discriminant, cases }: Of<"SwitchStatement">, place: Place): void {
    this.#visit(discriminant, place);
    const before = this.passed;
    const ends = cases.flatMap((clause) => {
      this.passed = before;
      this.#visit(clause, place);
      return clause.consequent.length > 0 ? this.passed : [];
    });
    this.passed = Math.min(...ends, cases.some(({ test }) => !test) ? ENDED : before);
  }

  /** A guard that throws has not been passed, so a `catch` that goes on starts where the `try` did. */
  #try(node: Of<"TryStatement">, place: Place): void {
    const before = this.passed;
    this.#visit(node.block, place);
    const after = this.passed;
    if (node.handler) {
      this.passed = before;
      this.#visit(node.handler.body, { ...place, role: place.role === "handler" ? "recovery" : place.role });
      const isLast = node.parent.parent === this.observer.handler && lastOf(node.parent) === node;
      this.passed = isLast ? after : Math.min(after, this.passed);
    }
    this.#visit(node.finalizer, place);
  }

  #return(result: Node | null, statement: Node, place: Place): void {
    const inner = result && unwrap(result);
    if (is(inner, "ConditionalExpression"))
      return this.#choose(inner, place, (side) => this.#return(side, statement, place));
    this.#visit(result, place);
    if (result) this.#await(result, place.frame);
    this.#reply(statement, place);
    // A NestJS guard refuses with `false`.
    const isRefusal = place.depth === 1 && place.role === "outside" && is(inner, "Literal") && inner.value === false;
    this.#exits.push(isRefusal ? ENDED : this.passed);
    this.passed = ENDED;
  }

  #await(promise: Node, frame: Frame): void {
    for (const call of callsAwaitedIn({ node: promise, frame }))
      this.passed = Math.max(this.passed, this.#promised.get(call) ?? 0);
  }

  #reply(node: Node, place: Place): void {
    const at = { node, frame: place.frame };
    const reply = this.passed < this.wanted ? this.observer.replyAt(at) : undefined;
    if (reply === "success") this.#work(at, place.role === "recovery" ? { ...place, role: "handler" } : place);
    if (reply && place.role !== "guard") this.passed = ENDED;
  }

  #work(at: Expression, { role }: Place): void {
    if (role === "handler" && this.passed < this.wanted) this.early ??= { at, passed: this.passed };
  }

  #isGuard(call: Expression<Call>): boolean {
    return this.observer.passedAfter(call, this.passed) > this.passed;
  }

  #call(call: Expression<Call>, place: Place): void {
    const { node, frame } = call;
    const before = this.passed;
    if (before >= this.wanted) return;
    const callee = valueOf(node.callee, frame);
    if (isNext(callee)) {
      if (node.arguments.length === 0) this.handedOn.push(before);
      else this.passed = ENDED;
      return;
    }
    const own = (this.passed = this.observer.passedAfter(call, before));
    this.most = Math.max(this.most, own);
    if (own === before && (queryOf(call) !== undefined || isHttpCall(call))) this.#work(call, place);
    if (callee.kind === "unknown" && place.role === "handler" && is(node.parent, "AwaitExpression"))
      this.unread ??= call;
    const isFollowed = callee.kind === "function" && own < this.wanted && this.#follow(call, place);
    if (!isFollowed) this.#callBack(call, place);
    if (this.passed === before) return;
    if (this.passed === ENDED && own > before) this.passed = own;
    if (!givesPromise(callee) && keyOf(node.callee) !== "then") return;
    this.#promised.set(node, this.passed);
    this.passed = before;
  }

  #follow(call: Expression<Call>, place: Place): boolean {
    const frame = frameOfCall(call);
    if (!frame || (place.role !== "handler" && !this.observer.follows(frame))) return false;
    if (place.depth >= MAX_DEPTH || this.#frames >= MAX_FRAMES) {
      if (place.role === "handler") this.observer.doubt(call, "its code is too long to follow to the end");
      return false;
    }
    const most = this.most;
    this.#run(frame, place);
    this.#join(call.node, place, this.most > most ? [this.passed, this.most] : [this.passed]);
    return true;
  }

  /** What unread code is given may run, or never. The callback of `then` runs once its promise is kept. */
  #callBack(call: Expression<Call>, place: Place): void {
    const { node, frame } = call;
    const method = unwrap(node.callee);
    const isThen = is(method, "MemberExpression") && keyOf(method) === "then";
    if (isThen) this.#await(method.object, frame);
    for (const [index, argument] of node.arguments.entries()) {
      const [before, isRejection] = [this.passed, isThen ? index > 0 : keyOf(method) === "catch"];
      if (is(argument, "Identifier") && !isRejection && isNext(valueOf(argument, frame))) this.handedOn.push(before);
      const callback = before < this.wanted && place.depth < MAX_DEPTH ? callbackFrameOf(call, argument) : undefined;
      if (callback)
        this.#run(callback, isRejection && place.role === "handler" ? { ...place, role: "recovery" } : place);
      if (!isThen || isRejection) this.passed = before;
    }
  }
}

function asGuard(place: Place): Place {
  return { ...place, role: "guard" };
}

function isNext(value: Value): boolean {
  return value.kind === "external" && value.origin === NEXT.origin;
}

function lastOf(block: Node): Node | undefined {
  return is(block, "BlockStatement") ? block.body.at(-1) : undefined;
}
