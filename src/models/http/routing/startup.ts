import {
  type Call,
  type FunctionNode,
  is,
  isFunction,
  keyOf,
  type Node,
  unwrap,
} from "../../../source/syntax/nodes.js";
import { argumentsOf, enter, evaluate, frameOfCall, valueOf } from "../../values/evaluate.js";
import { type Frame, MAX_DEPTH } from "../../values/frame.js";
import { elementsOf, framesOf } from "../../values/members.js";
import type { Expression, Value } from "../../values/value.js";

interface Observer {
  /** Sees each call once per frame, inner ones first. It gives true when it has dealt with the call. */
  onCall(call: Expression<Call>): boolean;
  /** Whether a function is worth following, given its arguments. */
  follows(callee: Expression, args: () => Value[]): boolean;
}

/** Steps through the code that runs when a server starts: into functions and constructors, and round loops over tables. */
export class Startup {
  /** Functions that were passed by. One that nothing is seen to call may still be called. */
  readonly passed: Expression<FunctionNode>[] = [];
  readonly entered: Set<Node> = new Set();
  readonly #done = new WeakSet<Frame>();
  readonly #constructing = new Set<Node>();
  readonly #observer: Observer;

  constructor(observer: Observer) {
    this.#observer = observer;
  }

  run(frame: Frame | undefined): void {
    if (!frame || this.#done.has(frame) || frame.depth > MAX_DEPTH) return;
    this.#done.add(frame);
    const { owner } = frame;
    if (frame.caller || frame.self) this.entered.add(owner);
    this.#visit(isFunction(owner) || is(owner, "ForOfStatement") ? owner.body : owner, frame);
  }

  #visit(node: Node, frame: Frame): void {
    if (isFunction(node)) return void this.passed.push({ node, frame });
    if (is(node, "ImportDeclaration", "TSInterfaceDeclaration", "TSTypeAliasDeclaration", "Decorator")) return;
    const rows = is(node, "ForOfStatement") ? elementsOf(valueOf(node.right, frame)) : undefined;
    if (rows) return rows.forEach((row) => this.run(frame.enter(node, [row])));
    for (const child of frame.source.tree.childrenOf(node)) this.#visit(child, frame);
    if (is(node, "CallExpression", "NewExpression")) this.#call({ node, frame });
  }

  #call(call: Expression<Call>): void {
    if (this.#observer.onCall(call)) return;
    const { node, frame } = call;
    const method = unwrap(node.callee);
    const args = (): Value[] => argumentsOf(call).map(evaluate);
    if (is(method, "MemberExpression") && /^(?:forEach|map)$/.test(keyOf(method) ?? "")) {
      const [callback] = args();
      if (callback?.kind !== "function" || !this.#observer.follows(callback, () => [])) return;
      for (const row of elementsOf(valueOf(method.object, frame)) ?? []) this.run(enter(callback, [row], call));
      return;
    }
    const callee = valueOf(node.callee, frame);
    if ((callee.kind !== "function" && callee.kind !== "class") || !this.#observer.follows(callee, args)) return;
    if (callee.kind === "function") return this.run(frameOfCall(call));
    const instance = valueOf(node, frame);
    if (instance.kind !== "instance" || this.#constructing.has(callee.node)) return;
    const { constructor } = framesOf(instance, callee);
    this.#constructing.add(callee.node);
    if (isFunction(constructor.owner)) this.run(constructor);
    this.#constructing.delete(callee.node);
  }
}
