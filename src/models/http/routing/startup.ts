import { lazy } from "../../../package.js";
import {
  type Call,
  CLASSES,
  type ClassNode,
  type FunctionNode,
  is,
  isFunction,
  keyOf,
  type Node,
  unwrap,
  wrapped,
} from "../../../source/syntax/nodes.js";
import { LIMITS } from "../../../source/text/limits.js";
import { framesOf, lineageOf } from "../../values/classes.js";
import { argumentsOf, enter, evaluate, frameOfCall, valueOf } from "../../values/evaluate.js";
import { Frame, MAX_DEPTH } from "../../values/frame.js";
import { elementsOf } from "../../values/members.js";
import {
  type ClassValue,
  type Expression,
  type FunctionValue,
  type Instance,
  UNKNOWN,
  type Value,
} from "../../values/value.js";

interface Observer {
  /** Sees each call once per frame, inner ones first. It gives true when it has dealt with the call. */
  onCall(call: Expression<Call>): boolean;
  /** Whether a function or class is worth following, given its arguments. */
  follows(callee: FunctionValue | ClassValue, args: () => Value[]): boolean;
  /** A call that could not be followed. */
  onLost(call: Expression<Call>, why: "unknown" | "too much"): void;
}

/** Steps through the code that runs when a server starts: into functions and constructors, and round loops over tables. */
export class Startup {
  /** Functions and classes that were passed by. One that nothing is seen to call may still be called. */
  readonly passed: Expression<FunctionNode | ClassNode>[] = [];
  readonly entered: Set<Node> = new Set();
  readonly #done = new WeakSet<Frame>();
  readonly #constructing = new Set<Node>();
  /** What each function has been run with. The same again would declare the same again. */
  readonly #runs = new Map<Node, Set<string>>();
  readonly #ids = new Map<unknown, number>();
  readonly #observer: Observer;
  #steps = 0;

  constructor(observer: Observer) {
    this.#observer = observer;
  }

  run(frame: Frame | undefined): void {
    if (!frame || this.#done.has(frame) || frame.depth > MAX_DEPTH) return;
    this.#done.add(frame);
    this.#steps++;
    const { owner } = frame;
    if (frame.caller || frame.self) this.entered.add(owner);
    this.#visit(isFunction(owner) || is(owner, "ForOfStatement") ? owner.body : owner, frame);
  }

  /** Runs the constructors of an object's classes, from the top down, and their fields' initializers. */
  construct(instance: Instance): void {
    const { node } = instance.of;
    if (this.#constructing.has(node)) return;
    this.#constructing.add(node);
    for (const type of lineageOf(instance.of).classes.reverse()) {
      const { body, constructor } = framesOf(instance, type);
      this.entered.add(type.node);
      for (const member of type.node.body.body) {
        if (is(member, "PropertyDefinition") && !member.static && member.value) this.#visit(member.value, body);
      }
      if (isFunction(constructor.owner)) this.run(constructor);
    }
    this.#constructing.delete(node);
  }

  #visit(node: Node, frame: Frame): void {
    if (isFunction(node)) return void this.passed.push({ node, frame });
    if (
      is(node, "ImportDeclaration", "TSInterfaceDeclaration", "TSTypeAliasDeclaration", "TSTypeAnnotation", "Decorator")
    )
      return;
    if (is(node, ...CLASSES)) this.passed.push({ node, frame });
    if (is(node, "PropertyDefinition") && !node.static && !isFunction(node.value)) return;
    const rows = is(node, "ForOfStatement") ? elementsOf(valueOf(node.right, frame), "keep") : undefined;
    if (rows?.length)
      return rows.forEach((row) => this.#steps < LIMITS.startupSteps && this.run(frame.enter(node, [row])));
    for (const child of frame.source.tree.childrenOf(node)) this.#visit(child, frame);
    if (is(node, "CallExpression", "NewExpression")) this.#call({ node, frame });
  }

  #call(call: Expression<Call>): void {
    if (this.#observer.onCall(call)) return;
    const { node, frame } = call;
    const method = unwrap(node.callee);
    const args = lazy(() => argumentsOf(call).map(evaluate));
    const name = is(method, "MemberExpression") ? keyOf(method) : undefined;
    // Binding a function does not run it.
    if (is(method, "Super") || name === "bind") return;

    if (is(method, "MemberExpression") && (name === "forEach" || name === "map")) {
      const [callback] = args();
      if (callback?.kind !== "function" || !this.#observer.follows(callback, () => [])) return;
      const rows = elementsOf(valueOf(method.object, frame), "keep");
      // Rows that cannot be read are still given to the callback, so that what it does with them is seen.
      for (const row of rows?.length ? rows : [UNKNOWN]) this.#enter(enter(callback, [row], call), call);
      return;
    }

    const callee = valueOf(node.callee, frame);
    if (callee.kind === "unknown") return this.#observer.onLost(call, "unknown");
    if ((callee.kind !== "function" && callee.kind !== "class") || !this.#observer.follows(callee, args)) return;
    if (callee.kind === "function") {
      // A call whose result is used may make a router of its own.
      const isForEffect = is(wrapped(node).parent, "ExpressionStatement");
      if (!isForEffect || this.#isNew(callee, args(), node)) this.#enter(frameOfCall(call), call);
      return;
    }
    const instance = valueOf(node, frame);
    if (instance.kind === "instance") this.construct(instance);
  }

  #enter(frame: Frame | undefined, call: Expression<Call>): void {
    if (this.#steps >= LIMITS.startupSteps || call.frame.depth >= MAX_DEPTH) this.#observer.onLost(call, "too much");
    else this.run(frame);
  }

  #isNew({ node, frame, self }: FunctionValue, args: readonly Value[], call: Node): boolean {
    // Two values that are not known may differ.
    const identityOf = (value: Value): unknown =>
      value.kind === "constant" ? value.value : value.kind === "unknown" ? call : value;
    const idOf = (thing: unknown): number => this.#ids.get(thing) ?? this.#ids.set(thing, this.#ids.size).size - 1;
    const key = [frame, self, ...args.map(identityOf)].map(idOf).join();
    const runs = this.#runs.get(node) ?? new Set();
    this.#runs.set(node, runs);
    return runs.size < runs.add(key).size;
  }
}
