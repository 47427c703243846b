import {
  type Call,
  FUNCTIONS,
  is,
  isFunction,
  keyOf,
  nameOf,
  type Node,
  type Of,
  pathOf,
  unwrap,
  wrapped,
} from "../../../source/syntax/nodes.js";
import { namesIn } from "../../../source/syntax/scope.js";
import { words } from "../../../source/text/phrases.js";
import { argumentsOf, enter, evaluate, frameOfCall, valueOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { findIngredient } from "../../values/origins.js";
import {
  type Argument,
  CAUGHT,
  type Expression,
  external,
  type FunctionValue,
  lastCallOf,
  UNKNOWN,
  type Value,
} from "../../values/value.js";
import { effectOfWebResponse, isOnlyInspected } from "../frameworks/web-response.js";
import { functionFrameOf } from "../sites.js";
import { outcomeOf, takenBy } from "./branches.js";
import {
  type Dialect,
  type Effect,
  effectOfReply,
  handsOver,
  isGiven,
  namesResponse,
  NEXT,
  RESPONSE,
} from "./dialect.js";
import { elementOf, holdsExchange, isLocal, isWrapped } from "./exchange.js";
import { type Read, readOf } from "./inputs.js";
import { Outgoing, type Sent, type Status } from "./outgoing.js";
import { isStopped } from "./throwing.js";
import { vocabularyOf } from "./vocabulary.js";

/** Bounds on how far one handler is followed into the functions that it calls. */
const MAX_CALL_DEPTH = 7;
const MAX_FRAMES = 150;

const SKIPPED = new Set<string>([
  ...FUNCTIONS,
  "TSTypeAnnotation",
  "TSTypeReference",
  "TSTypeParameterInstantiation",
  "ClassBody",
  "Literal",
  "TemplateElement",
]);
const STEERING = words(
  "IfStatement ConditionalExpression SwitchStatement LogicalExpression TryStatement ReturnStatement ForOfStatement",
);

/** What a handler does with a request, in the order of its code, with the helpers that it hands things to. */
export class Trace {
  readonly framework: Dialect;
  readonly reads: (Expression & Read)[] = [];
  readonly calls: Expression<Call>[] = [];
  readonly assignments: Expression<Of<"AssignmentExpression">>[] = [];
  /** Conditions, each with the statement or expression that it steers. */
  readonly tests: Expression[] = [];
  /** The calls and the conditions together, in the order in which they run. */
  readonly steps: Expression[] = [];
  readonly throws: Expression<Of<"ThrowStatement">>[] = [];
  readonly frames: Frame[] = [];
  /** The frame of the function that the framework, or a wrapper, calls with the request. */
  main: Frame | undefined;
  /** It reached a bound, so that something which gets the request was not followed. */
  isCutShort = false;
  readonly #outgoing: Outgoing;
  /** How deep in start-up code the handler was made. */
  #depth = 0;
  /** The frames whose results are the body. */
  readonly #answering = new Set<Frame>();

  constructor(framework: Dialect, status: Expression | number) {
    this.framework = framework;
    this.#outgoing = new Outgoing(status);
  }

  get sent(): Sent[] {
    return this.#outgoing.sent;
  }

  /** The statuses that middleware leaves for the handlers after it, and those that it sets when they are done. */
  get statusesAround(): { before: Status[]; after: Status[] } {
    return { before: this.#outgoing.handedOn, after: this.#outgoing.setAfter };
  }

  /** Follows a handler, or the function inside a wrapper if the wrapper was not seen to call it. */
  follow(fn: FunctionValue, args: readonly Argument[], returnsBody: boolean): void {
    const isFollowed = this.frames.find(({ owner }) => owner === fn.node);
    this.#depth = fn.frame.depth;
    this.main = isFollowed ?? enter(fn, args);
    if (isFollowed || !this.main) return;
    if (returnsBody) this.#answering.add(this.main);
    this.#outgoing.restart();
    this.#run(this.main);
    // Fastify's hooks have no `next` to call.
    if (this.framework.returnsBody && !returnsBody) this.#outgoing.passOn();
  }

  #run(frame: Frame | undefined): void {
    if (!frame || !isFunction(frame.owner) || this.frames.includes(frame)) return;
    if (this.frames.length >= MAX_FRAMES) return void (this.isCutShort = true);
    const { params, body } = frame.owner;
    this.frames.push(frame);
    for (const id of frame.caller ? [] : params.flatMap(namesIn)) this.#read({ node: id, frame });
    this.#outgoing.inFunction(() =>
      is(body, "BlockStatement") ? this.#visit(body, frame) : this.#return(body, body, frame),
    );
  }

  #visit(node: Node | null, frame: Frame): void {
    if (!node || SKIPPED.has(node.type)) return;
    if (STEERING.has(node.type)) return this.#steer(node, frame);
    // A declarator's value is read before its names are.
    if (is(node, "VariableDeclarator")) for (const child of [node.init, node.id]) this.#visit(child, frame);
    else if (is(node, "MemberExpression") && !node.computed) this.#visit(node.object, frame);
    else for (const child of frame.source.tree.childrenOf(node)) this.#visit(child, frame);
    if (is(node, "CallExpression", "NewExpression")) this.#call({ node, frame });
    else if (is(node, "AssignmentExpression")) this.#assign({ node, frame });
    else if (is(node, "ThrowStatement")) this.#throw(node, frame);
    if (is(node, "Identifier", "MemberExpression", "CallExpression") && isLocal(node)) this.#read({ node, frame });
  }

  #steer(node: Node, frame: Frame): void {
    const outgoing = this.#outgoing;
    const visit = (child: Node | null) => (): void => this.#visit(child, frame);
    if (is(node, "IfStatement", "ConditionalExpression")) {
      this.#test(node.test, frame);
      return outgoing.either(...takenBy(node, frame).map(visit));
    }
    if (is(node, "SwitchStatement")) {
      this.#test(node.discriminant, frame);
      // A case that only falls through is the next one. What falls through from a case with code is not followed.
      return outgoing.either(
        ...node.cases.filter(({ consequent }) => consequent.length > 0).map(visit),
        ...(node.cases.some(({ test }) => !test) ? [] : [visit(null)]),
      );
    }
    if (is(node, "LogicalExpression")) {
      if (node.operator === "&&") this.#test(node.left, frame);
      else this.#visit(node.left, frame);
      const isSkipped = node.operator === "&&" && outcomeOf({ node: node.left, frame }) === false;
      return outgoing.either(visit(isSkipped ? null : node.right), visit(null));
    }
    if (is(node, "TryStatement"))
      return outgoing.attempt(
        visit(node.block),
        node.handler ? visit(node.handler.body) : undefined,
        visit(node.finalizer),
      );
    if (is(node, "ReturnStatement")) return this.#return(node.argument, node, frame);
    if (is(node, "ForOfStatement")) {
      this.#visit(node.right, frame);
      const body = frame.enter(node, [elementOf({ node: node.right, frame })]);
      return outgoing.either(() => this.#visit(node.body, body), visit(null));
    }
  }

  #test(node: Node, frame: Frame): void {
    this.#visit(node, frame);
    const test = { node, frame };
    for (const list of [this.tests, this.steps]) list.push(test);
  }

  #read(expression: Expression): void {
    const read = readOf(evaluate(expression), this.framework);
    if (read?.isDirect) this.reads.push({ node: expression.node, frame: expression.frame, ...read });
  }

  #return(result: Node | null, statement: Node, frame: Frame): void {
    const inner = result && unwrap(result);
    if (is(inner, "ConditionalExpression")) {
      this.#test(inner.test, frame);
      return this.#outgoing.either(...takenBy(inner, frame).map((each) => () => this.#return(each, statement, frame)));
    }
    this.#visit(result, frame);
    const isAnswer = result && this.#answering.has(functionFrameOf(frame)) && this.#outgoing.isOpen;
    const value = isAnswer ? valueOf(result, frame) : undefined;
    const isSent = (each: Value): boolean =>
      (isGiven(each) && each.origin === RESPONSE.origin) ||
      this.sent.some(({ node }) => node === lastCallOf(each)?.node);
    if (result && value && !isSent(value)) {
      const status = value.kind === "constant" && value.value === null ? this.framework.statusOfNull : undefined;
      this.#outgoing.apply(
        { status, send: { body: { node: result, frame }, style: "returned" } },
        { node: statement, frame },
      );
    }
    this.#outgoing.leave();
  }

  #throw(node: Of<"ThrowStatement">, frame: Frame): void {
    this.throws.push({ node, frame });
    const thrown = this.framework.effectOfThrow && valueOf(node.argument, frame);
    const effect = thrown?.kind === "external" ? this.framework.effectOfThrow?.(thrown) : undefined;
    if (effect && !isStopped({ node, frame })) this.#apply(effect, { node, frame });
    // A response that an exception carries goes out with the exception's status.
    const given = is(node.argument, "NewExpression") ? node.argument.arguments : [];
    for (const sent of this.sent.filter(({ style }) => style === "init" || style === "argument")) {
      if (given.some((each) => findIngredient({ node: each, frame }, (part) => part.node === sent.node)))
        sent.statuses = [{ codes: [NaN] }];
    }
    this.#outgoing.raise();
  }

  #assign(assignment: Expression<Of<"AssignmentExpression">>): void {
    const { node, frame } = assignment;
    const target = is(node.left, "MemberExpression") && isLocal(node.left) ? valueOf(node.left, frame) : UNKNOWN;
    this.assignments.push(assignment);
    if (isGiven(target))
      this.#apply(this.framework.effectOfAssignment?.(target, { node: node.right, frame }), assignment);
  }

  #apply(effect: Effect | undefined, at: Expression): void {
    if (effect) this.#outgoing.apply(effect, at);
  }

  #call(call: Expression<Call>): void {
    const { node, frame } = call;
    for (const list of [this.calls, this.steps]) list.push(call);
    const isReturned = is(wrapped(node).parent, "ReturnStatement", "ArrowFunctionExpression", "ConditionalExpression");
    const carries = argumentsOf(call).some((each) => holdsExchange(each, this.framework));
    const matters =
      carries || isReturned || isLocal(node.callee) || pathOf(node.callee)?.some((name) => namesResponse(name));
    const callee = matters ? valueOf(node.callee, frame) : UNKNOWN;
    this.#apply(effectOfReply(this.framework, call), call);
    if (callee.kind === "external") {
      this.#apply(this.framework.effectOfCall?.(callee, call) ?? effectOfWebResponse(callee, call), call);
      if (handsOver(callee, node)) this.#outgoing.passOn();
      // With an error, `next` skips the handlers that would answer.
      else if (callee.origin === NEXT.origin) this.#outgoing.divert();
    } else if (callee.kind === "function" && frame.depth < this.#depth + MAX_CALL_DEPTH) {
      const isClosure = isFunction(functionFrameOf(callee.frame).owner);
      const makesResponse =
        isReturned && vocabularyOf(callee.node).names.some((name) => namesResponse(name, this.framework));
      const called = carries || isClosure || makesResponse ? frameOfCall(call) : undefined;
      // A wrapper's handler answers in its place.
      if (called && isReturned && this.#answering.has(functionFrameOf(frame)) && isWrapped(call))
        this.#answering.add(called);
      const earlier = this.sent.length;
      this.#run(called);
      if (this.sent.length > earlier && isOnlyInspected(node)) this.#outgoing.withdrawValues(earlier);
    }
    this.#callBack(call);
  }

  /** Runs the callbacks that a call is given, unless the callee was seen to. */
  #callBack(call: Expression<Call>): void {
    const { node, frame } = call;
    const method = unwrap(node.callee);
    node.arguments.forEach((argument, index) => {
      const callback =
        isFunction(argument) || (is(argument, "Identifier") && isLocal(argument)) ? valueOf(argument, frame) : UNKNOWN;
      if (callback.kind !== "function" || this.frames.some(({ owner }) => owner === callback.node)) return;
      const name = keyOf(method) ?? "";
      const isRejection = name === "catch" || (name === "then" && index === 1);
      const isNodeStyle =
        /^err(?:or)?$/.test(nameOf(callback.node.params[0] ?? argument) ?? "") &&
        !/^(?:map|forEach|filter|find|some)$/.test(name);
      const owner = is(method, "MemberExpression") ? { node: method.object, frame } : undefined;
      const receiver = isLocal(method) ? owner : undefined;
      // A transaction is run with a client like the one that opens it.
      const given = /^\$?transaction$/.test(name)
        ? owner
        : name === "then"
          ? receiver
          : receiver && elementOf(receiver);
      this.#outgoing.aside(
        () => this.#run(enter(callback, [isRejection || isNodeStyle ? external(CAUGHT) : (given ?? UNKNOWN)], call)),
        isRejection,
      );
    });
  }
}
