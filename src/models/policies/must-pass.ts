import { type Call, is, isFunction, keyOf, type Node, type Of, unwrap, wrapped } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { effectOf } from "../database/query.js";
import { handsOver, NEXT } from "../http/handling/dialect.js";
import { callsLeadingTo } from "../http/sites.js";
import { callbackFrameOf, opensTransaction } from "../values/call-graph.js";
import { queryOf } from "../values/database.js";
import { frameOfCall, valueOf } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import { isHttpCall } from "../values/roles.js";
import { type Expression, isGlobal, type Value } from "../values/value.js";
import { ControlFlow, countsOf, ENDED, type Place } from "./control-flow.js";
import { callsAwaitedIn, callsGivenResultOf, givesPromise, isDecidedLater, isLastIn, isReturned } from "./results.js";
import type { Reply } from "./stages.js";

/** What a call is, to a walk that counts guards. */
export interface Observer {
  /** How many guards have been passed after this call, given how many were before it. */
  passedAfter(call: Expression<Call>, before: number): number;
  calleeOf(call: Expression<Call>): Value;
  /** What the code at a node sends, if anything. */
  replyAt(at: Expression): Reply | undefined;
  /** The handler's function. Only what it does is work, and not what a wrapper or a guard does. */
  handler: Node | undefined;
  /** A false result turns the request away, as that of a NestJS guard does. */
  refusesWithFalse: boolean;
  /** Whether a function that the handler does not call is worth following. */
  follows(frame: Frame): boolean;
  doubt(at: Expression, why: string): void;
  isInDoubt(): boolean;
}

/** Once there is a doubt, nothing can be proven missing, and only a guard that lies near is worth looking for. */
const [MAX_DEPTH, MAX_FRAMES, MAX_FRAMES_IN_DOUBT] = [12, 1000, 40];
const CONTINUATIONS = words("then catch finally");
/** These run their callback for each item of a list, and so perhaps never. */
const ITERATIONS = words("forEach map flatMap filter reduce");

/** A forward must-analysis, whose fact is how many of a list of guards a request has passed. It follows calls and promises. */
export class MustPass extends ControlFlow {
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
  #frames = 0;
  #guardCalls = 0;

  constructor(
    private readonly observer: Observer,
    private readonly wanted: number,
    passed: number,
  ) {
    super(passed);
    this.most = passed;
  }

  get passed(): number {
    return this.counts.open;
  }

  /** Walks a function from its start, or a statement in its frame. It goes on from where the last one handed on. */
  walk({ node, frame }: Expression): void {
    this.counts = countsOf(Math.min(this.passed, this.most, ...this.handedOn));
    if (isFunction(node)) this.#run(frame, { frame, depth: 0, role: "outside", isAnswer: true });
    else this.body(node, { frame, depth: 0, role: "handler" }, false);
  }

  protected isSettled(): boolean {
    return this.early !== undefined || Math.min(this.counts.open, this.counts.refused) >= this.wanted;
  }

  protected placeIn(node: Node, place: Place): Place {
    const isGuard =
      is(node, "CallExpression") && this.observer.passedAfter({ node, frame: place.frame }, this.passed) > this.passed;
    return isGuard ? { ...place, role: "guard" } : place;
  }

  protected leave(node: Node, place: Place): void {
    const { frame } = place;
    if (this.passed === ENDED) return;
    if (is(node, "CallExpression", "NewExpression")) this.#call({ node, frame }, place);
    else if (is(node, "AwaitExpression")) this.#await(node.argument, frame);
    else if (is(node, "TaggedTemplateExpression") && queryOf({ node, frame }) !== undefined)
      this.#work({ node, frame }, place);
    // A handler that ends in a chain of callbacks answers in them.
    else if (is(node, "ExpressionStatement") && this.#endsHandler(node, place)) this.#await(node.expression, frame);
    if (is(node, "CallExpression", "NewExpression", "AssignmentExpression")) this.#reply(node, place);
  }

  protected exit(result: Node | null, statement: Node, place: Place): void {
    if (result) this.#await(result, place.frame);
    this.#reply(statement, place);
    // What a handler gives back from a `catch` is the report of an error, unless it is seen to be a success.
    if (place.isRecovering && place.isAnswer && this.observer.handler) this.counts = countsOf(ENDED);
  }

  protected exitCatch(node: Of<"TryStatement">, place: Place): void {
    if (this.#endsHandler(node, place)) this.counts = countsOf(ENDED);
  }

  protected refusesWithFalse({ isAnswer = false }: Place): boolean {
    return isAnswer && this.observer.refusesWithFalse;
  }

  /** After `const user = token && verify(token)`, a test of `user` may end just the paths that skipped the guard. */
  protected diverge(node: Node, { frame }: Place): void {
    if (isDecidedLater(node))
      this.observer.doubt({ node, frame }, "its guard is passed on some paths, and the result is tested later");
  }

  #endsHandler(statement: Node, { frame }: Place): boolean {
    return frame.owner === this.observer.handler && isLastIn(frame.owner, statement);
  }

  #run(frame: Frame, from: Place): void {
    const { owner } = frame;
    if (!isFunction(owner)) return;
    const isHandler = owner === this.observer.handler;
    const place: Place = {
      ...from,
      frame,
      depth: from.depth + 1,
      ...(isHandler && { role: "handler", isAnswer: true }),
    };
    this.entered.add(owner);
    this.#frames++;
    this.body(owner.body, place, !is(owner.body, "BlockStatement"));
  }

  #awaited(promise: Node, frame: Frame): number {
    const counts = callsAwaitedIn({ node: promise, frame }).map((call) => this.#promised.get(call) ?? 0);
    return Math.max(this.passed, ...counts);
  }

  #await(promise: Node, frame: Frame): void {
    const passed = this.#awaited(promise, frame);
    if (passed > this.passed) this.counts = countsOf(passed);
  }

  #reply(node: Node, place: Place): void {
    const [at, passed] = [{ node, frame: place.frame }, this.passed];
    const reply = passed < this.wanted && place.role !== "guard" ? this.observer.replyAt(at) : undefined;
    if (reply === "success" && place.role === "handler") this.early ??= { at, passed };
    if (reply) this.counts = { open: ENDED, refused: reply === "refusal" ? passed : ENDED };
  }

  #work(at: Expression, { role, isRecovering }: Place): void {
    const passed = Math.min(this.counts.open, this.counts.refused);
    if (role === "handler" && !isRecovering && passed < this.wanted) this.early ??= { at, passed };
  }

  #call(call: Expression<Call>, place: Place): void {
    const { node } = call;
    const [before, callee] = [this.counts, this.observer.calleeOf(call)];
    if (handsOver(callee, node)) return void this.handedOn.push(before.open);
    if (isNext(callee)) return void (this.counts = countsOf(ENDED));
    const own = this.observer.passedAfter(call, before.open);
    if (own > before.open) {
      [this.counts, this.most] = [countsOf(own), Math.max(this.most, own)];
      this.#guardCalls++;
    } else if (isHttpCall(call) || (queryOf(call) !== undefined && !runsInTransaction(call) && !this.#feedsGuard(call)))
      this.#work(call, place);
    const isLater = this.#enter(call, callee, place);
    if (this.passed === before.open) return;
    if (this.passed === ENDED && own > before.open) this.counts = countsOf(own);
    if (!isLater) return;
    this.#promised.set(node, this.passed);
    this.counts = before;
  }

  /** In `const post = await load(id); authorize(user, post)`, the read is there for the guard to judge. */
  #feedsGuard(query: Expression<Call>): boolean {
    const isGuard = (call: Expression<Call>): boolean => this.observer.passedAfter(call, this.passed) > this.passed;
    return effectOf(query) === "read" && callsLeadingTo(query).flatMap(callsGivenResultOf).some(isGuard);
  }

  /** Walks what a call runs. It gives true if that is not over until the call's promise is kept. */
  #enter(call: Expression<Call>, callee: Value, place: Place): boolean {
    const method = unwrap(call.node.callee);
    if (isGlobal(callee, "Promise.reject")) {
      this.counts = countsOf(ENDED);
      return true;
    }
    if (callee.kind !== "function" && is(method, "MemberExpression") && CONTINUATIONS.has(keyOf(method) ?? "")) {
      this.#continue(call, method, place);
      return true;
    }
    if (callee.kind === "unknown" && place.role === "handler" && is(call.node.parent, "AwaitExpression"))
      this.unread ??= call;
    if (callee.kind === "function" && !this.isSettled() && this.#follow(call, place)) return givesPromise(callee);
    const isTransaction = runsInTransaction(call);
    this.#callBack(call, place, isTransaction || isGlobal(callee, "Promise"));
    return isTransaction || givesPromise(callee);
  }

  #follow(call: Expression<Call>, place: Place): boolean {
    const frame = frameOfCall(call);
    if (!frame || (place.role !== "handler" && !this.observer.follows(frame))) return false;
    if (place.depth >= MAX_DEPTH || this.#frames >= (this.observer.isInDoubt() ? MAX_FRAMES_IN_DOUBT : MAX_FRAMES)) {
      if (place.role === "handler") this.observer.doubt(call, "its code is too long to follow to the end");
      return false;
    }
    const [before, calls] = [this.passed, this.#guardCalls];
    this.#run(frame, { ...place, isAnswer: place.isAnswer === true && isReturned(call.node) });
    if (this.#guardCalls > calls && this.passed === before) this.diverge(call.node, place);
    return true;
  }

  /** The callback of `then` starts where its promise is kept. One for a rejection starts where the guard was not passed. */
  #continue(call: Expression<Call>, method: Of<"MemberExpression">, place: Place): void {
    const [name, [first, second], before] = [keyOf(method), call.node.arguments, this.passed];
    const [onKept, onRejected] = name === "then" ? [first, second] : name === "catch" ? [undefined, first] : [];
    this.counts = countsOf(this.#awaited(method.object, call.frame));
    if (onKept) this.#runGiven(call, onKept, place);
    const kept = this.counts;
    const rejects = !onRejected || (is(onRejected, "Identifier") && isNext(valueOf(onRejected, call.frame)));
    this.counts = countsOf(rejects ? ENDED : before);
    if (!rejects) this.#runGiven(call, onRejected, { ...place, isRecovering: true });
    this.join(call.node, place, [kept, this.counts]);
  }

  /** What unread code is given may run, or never. A transaction and `new Promise` are sure to run theirs. */
  #callBack(call: Expression<Call>, place: Place, isSure: boolean): void {
    for (const argument of call.node.arguments) {
      const [before, calls] = [this.counts, this.#guardCalls];
      this.#runGiven(call, argument, place);
      if (!isSure || this.passed === ENDED) this.counts = before;
      if (this.#guardCalls === calls || this.passed > before.open) continue;
      if (!ITERATIONS.has(keyOf(unwrap(call.node.callee)) ?? ""))
        this.observer.doubt(call, "its guard is called in a callback, and it is not known when that runs");
    }
  }

  #runGiven(call: Expression<Call>, argument: Node, place: Place): void {
    if (is(argument, "Identifier") && isNext(valueOf(argument, call.frame))) this.handedOn.push(this.passed);
    const callback = !this.isSettled() && place.depth < MAX_DEPTH ? callbackFrameOf(call, argument) : undefined;
    if (!callback) return;
    const isLast = this.#endsHandler(wrapped(call.node).parent ?? call.node, place) || isReturned(call.node);
    this.#run(callback, { ...place, isAnswer: place.isAnswer === true && isLast });
  }
}

function runsInTransaction(call: Expression<Call>): boolean {
  return call.node.arguments.some(isFunction) && opensTransaction(call);
}

function isNext(value: Value): boolean {
  return value.kind === "external" && value.origin === NEXT.origin;
}
