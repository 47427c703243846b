import type { Role } from "../../source/libraries/row.js";
import {
  type Call,
  type FunctionNode,
  type Identifier,
  is,
  isFunction,
  keyOf,
  nameOf,
  type Node,
  unwrap,
  wrapped,
} from "../../source/syntax/nodes.js";
import { type Binding, bindingOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import type { Unknown } from "../answer.js";
import { chainTo } from "../database/query.js";
import type { CodeHandler } from "../http/handling/code-handler.js";
import { siteOf } from "../http/sites.js";
import { calleeName } from "../policies/verdict.js";
import { callersOf } from "../values/callers.js";
import { isCallOf, isNamed } from "../values/code-names.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, evaluate, frameOfCall, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { hasRole } from "../values/roles.js";
import { type Argument, type Expression, expressionOf, type External, UNKNOWN } from "../values/value.js";
import { readName } from "../values/written-names.js";
import { type AccessPath, ANY, pathBelow, stepsToName } from "./access-paths.js";
import { type Barrier, barrierOfSchema, checkBefore, isTypedAsNoText, mayEscape } from "./barriers.js";
import { inflowOf, type Portion } from "./inflow.js";
import { writesReaching } from "./reaching-writes.js";
import { clientTextAt, runsOf } from "./request.js";

export interface Rules {
  from: string;
  unless: string | undefined;
  /** The role of the libraries' functions that make a text safe for the sink, where the sink reads text as code. */
  escape: Role | undefined;
}

/** A portion that ends up in the sink, with the next one on its way there. */
interface Link extends Expression {
  path: AccessPath;
  next: Link | undefined;
  unknown: Unknown | undefined;
  handler: CodeHandler | undefined;
  /** A schema's own words were read on the way, so that it is a route's validator says no more. */
  isSchemaRead: boolean;
}

const [MAX_LINKS, MAX_PATH] = [4000, 6];
const CHECKED = "it is not known what a check on its way lets through";

/** Backward taint tracking. It gives the way from a source to a sink's value, source first, or else why there may be one. */
export function taintIn(value: Portion, rules: Rules): Expression[] | Unknown | undefined {
  return new Search(rules).run(value);
}

class Search {
  readonly #queue: Link[] = [];
  readonly #seen = new Map<Frame, Set<string>>();
  readonly #isFromRequest: boolean;
  #found: Link | undefined;
  #unknown: Unknown | undefined;

  constructor(private readonly rules: Rules) {
    this.#isFromRequest = readName(rules.from).some((name) => "family" in name && name.family === "request");
  }

  run(value: Portion): Expression[] | Unknown | undefined {
    this.#queue.push({
      ...value,
      node: unwrap(value.node),
      next: undefined,
      unknown: undefined,
      handler: undefined,
      isSchemaRead: false,
    });
    for (const link of this.#queue) {
      if (this.#queue.length > MAX_LINKS) return { at: siteOf(value), why: "its value has too many sources to follow" };
      this.#step(link);
      if (this.#found) break;
    }
    const way: Expression[] = [];
    for (let link = this.#found; link; link = link.next) way.push(link);
    return way.length > 0 ? way : this.#unknown;
  }

  #add(portions: readonly Portion[], next: Link, more: Partial<Link> = {}): void {
    for (const { node: written, frame, path, doubt } of portions) {
      const node = unwrap(written);
      const unknown = next.unknown ?? (doubt === undefined ? undefined : { at: siteOf(next), why: doubt });
      const link = { ...next, node, frame: frame.around(node), path: path.slice(0, MAX_PATH), next, unknown, ...more };
      const key = `${node.range.join()} ${link.path.join(".")} ${link.unknown ? "?" : ""}`;
      const seen = this.#seen.get(link.frame) ?? new Set();
      this.#seen.set(link.frame, seen);
      if (!is(node, "Literal") && seen.size < seen.add(key).size) this.#queue.push(link);
    }
  }

  #arrive(link: Link, doubt?: string): void {
    const unknown = link.unknown ?? (doubt === undefined ? undefined : { at: siteOf(link), why: doubt });
    if (unknown) this.#unknown ??= unknown;
    else this.#found = link;
  }

  #step(start: Link): void {
    const { node, frame } = start;
    const barrier = this.#barrierAt(start);
    if (barrier === "clean") return;
    const link =
      barrier === "checked" ? { ...start, unknown: start.unknown ?? { at: siteOf(start), why: CHECKED } } : start;
    if (this.#isSource(link)) return this.#arrive(link);
    const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
    if (binding && is(node, "Identifier")) return this.#variable(node, binding, link);
    const isSchemaRead =
      link.isSchemaRead || (is(node, "CallExpression") && hasRole(valueOf(node.callee, frame), "validates"));
    this.#add(inflowOf({ node, frame, path: link.path }), link, { isSchemaRead });
  }

  #isSource({ node, frame }: Link): boolean {
    const { from } = this.rules;
    if (is(node, "CallExpression", "NewExpression", "TaggedTemplateExpression")) {
      const call = { node, frame };
      if (this.#isFromRequest && hasRole(evaluate(calleeOf(call)), "reads request")) return true;
      return chainTo(call).some((link) => isCallOf(from, link.call));
    }
    const isValue = is(node, "MemberExpression") || (is(node, "Identifier") && is(bindingOf(node)?.scope, "Program"));
    return isValue && !this.#isFromRequest && isNamed(from, { node, frame });
  }

  #barrierAt({ node, frame, path }: Link): Barrier {
    const { unless, escape } = this.rules;
    // A check on a secret does not make it less of one.
    if (is(node, "Identifier", "MemberExpression"))
      return this.#isFromRequest ? checkBefore({ node, frame }, unless) : undefined;
    if (!is(node, "CallExpression", "NewExpression", "TaggedTemplateExpression")) return undefined;
    if (unless !== undefined && isCallOf(unless, { node, frame })) return "clean";
    if (!is(node, "CallExpression")) return undefined;
    const [callee, method] = [valueOf(node.callee, frame), unwrap(node.callee)];
    // `names.map(quote)`
    const mapper = keyOf(method) === "map" && node.arguments[0] ? { node: node.arguments[0], frame } : undefined;
    if (mapper && unless !== undefined && isNamed(unless, mapper)) return "clean";
    if (escape && [callee, evaluate(mapper)].some((each) => hasRole(each, escape))) return "clean";
    if (hasRole(callee, "validates"))
      return barrierOfSchema(is(method, "MemberExpression") ? valueOf(method.object, frame) : UNKNOWN, path);
    return escape && mayEscape({ node, frame }) ? "checked" : undefined;
  }

  #variable(id: Identifier, binding: Binding, link: Link): void {
    if (this.#isFromRequest && isTypedAsNoText(binding.id.typeAnnotation)) return;
    const { frame, path } = link;
    const { writes, seesFirst } = writesReaching(id, binding);
    for (const { value, keys } of writes) {
      const asked = keys.reduce<AccessPath | undefined>((rest, key) => rest && pathBelow(key, rest), path);
      if (asked) this.#add([{ node: value, frame, path: asked }], link);
    }
    if (!seesFirst || (binding.kind !== "variable" && binding.kind !== "parameter")) return;
    const { root, path: steps, defaults } = stepsToName(binding.id);
    const asked = [...steps, ...path];
    this.#add(
      defaults.map((node) => ({ node, frame, path })),
      link,
    );
    const { node } = binding;
    if (isFunction(node)) return this.#parameter({ node, frame: frame.around(node) }, root, { ...link, path: asked });
    const loop = node.parent?.parent;
    if (is(loop, "ForOfStatement", "ForInStatement") && loop.left === node.parent)
      this.#add([{ node: loop.right, frame, path: [ANY, ...asked] }], link);
    else if (is(node, "VariableDeclarator") && node.init) this.#add([{ node: node.init, frame, path: asked }], link);
  }

  /** Where the call is known, a parameter has its argument. Otherwise it has that of any call. */
  #parameter(fn: Expression<FunctionNode>, parameter: Node, link: Link): void {
    const index = fn.node.params.filter((each) => nameOf(each) !== "this").indexOf(parameter as never);
    const givenIn = ({ args }: Frame): readonly Argument[] =>
      args.slice(index, is(parameter, "RestElement") ? undefined : index + 1);
    const path = is(parameter, "RestElement") ? (pathBelow(undefined, link.path) ?? []) : link.path;
    const take = (frame: Frame, more: Partial<Link> = {}): void => {
      for (const given of givenIn(frame)) {
        if (!("kind" in given)) this.#add([{ ...given, path }], link, more);
        else if (this.#isFromRequest && given.kind === "external") this.#request(given, { ...link, ...more });
      }
    };
    const isKnown = (given: Argument): boolean => !("kind" in given) || given.kind !== "unknown";
    if (
      fn.frame.owner === fn.node &&
      (fn.frame.caller ? givenIn(fn.frame).every(isKnown) : givenIn(fn.frame).some(isKnown))
    )
      return take(fn.frame);
    if (this.#isFromRequest) for (const { frame, handler } of runsOf(fn)) take(frame, { handler });
    if (this.#found) return;
    const { parent } = wrapped(fn.node);
    if (is(parent, "CallExpression"))
      return this.#callback(fn.node, { node: parent, frame: fn.frame.around(parent) }, link, take);
    const { frames, namesakes, isWhole } = callersOf(fn);
    for (const frame of frames) take(frame);
    for (const call of namesakes) {
      const given = expressionOf(argumentsOf(call)[index]);
      if (given)
        this.#add([{ ...given, path }], link, {
          unknown: link.unknown ?? { at: siteOf(call), why: `${calleeName(call)} cannot be read` },
        });
    }
    if (!isWhole) this.#unknown ??= { at: siteOf(fn), why: "its function has too many callers to follow" };
  }

  /** A list or a promise calls back with what it holds, and a function of the project's with what it likes. */
  #callback(fn: FunctionNode, call: Expression<Call>, link: Link, take: (frame: Frame) => void): void {
    const [callee, method] = [frameOfCall(call), unwrap(call.node.callee)];
    if (!callee && is(method, "MemberExpression") && keyOf(method) !== "catch")
      this.#add(
        [{ node: method.object, frame: call.frame, path: keyOf(method) === "then" ? link.path : [ANY, ...link.path] }],
        link,
      );
    const inner =
      callee && isFunction(callee.owner) ? Tree.of(callee.owner).within(callee.owner, "CallExpression") : [];
    for (const node of inner.filter(
      (each) => is(each.callee, "Identifier") && bindingOf(each.callee)?.kind === "parameter",
    )) {
      const frame = callee && frameOfCall({ node, frame: callee });
      if (frame?.owner === fn) take(frame);
    }
  }

  #request(given: External, link: Link): void {
    const text = clientTextAt(given, link.path, link.handler);
    if (text) this.#arrive(link, text === "checked" && !link.isSchemaRead ? CHECKED : undefined);
  }
}
