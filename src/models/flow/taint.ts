import { lazy } from "../../package.js";
import type { Role } from "../../source/libraries/row.js";
import { isAction } from "../../source/syntax/directives.js";
import {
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
import type { Unknown } from "../answer.js";
import { chainTo } from "../database/query.js";
import { decoratorsOf } from "../http/frameworks/nest-decorators.js";
import type { CodeHandler } from "../http/handling/code-handler.js";
import { siteOf } from "../http/sites.js";
import { calleeName } from "../policies/verdict.js";
import { callersOf } from "../values/callers.js";
import { isCallOf, isNamed } from "../values/code-names.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, evaluate, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { hasRole } from "../values/roles.js";
import { type Expression, type External, UNKNOWN } from "../values/value.js";
import { type AccessPath, ANY, INTO_CALL, KEY, type Portion, stepsToName } from "./access-paths.js";
import { type Barrier, checkBefore, checkOfItems, isVouchedFor, mayEscape } from "./barriers.js";
import { inflowOf, isFormatter } from "./inflow.js";
import { argumentsFor, callbackFramesOf, givenToCallback, isIteration } from "./parameters.js";
import { writesReaching } from "./reaching-writes.js";
import { barrierOfInput, mayLieInRequest, runsOf, storedAt } from "./request.js";
import { barrierOfSchema, isTypedAsNoText } from "./schemas.js";

interface Rules {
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
  /** The other sources. A function that is called `request` is none. */
  readonly #named: string;
  #found: Link | undefined;
  #unknown: Unknown | undefined;

  constructor(private readonly rules: Rules) {
    const sources = rules.from.split("|");
    this.#isFromRequest = sources.some((each) => each.trim() === "request");
    this.#named = sources.filter((each) => each.trim() !== "request").join("|");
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
    const from = this.#named;
    if (is(node, "CallExpression", "NewExpression", "TaggedTemplateExpression")) {
      const call = { node, frame };
      if (this.#isFromRequest && hasRole(evaluate(calleeOf(call)), "reads request")) return true;
      return from !== "" && chainTo(call).some((link) => isCallOf(from, link.call));
    }
    const isValue = is(node, "MemberExpression") || (is(node, "Identifier") && is(bindingOf(node)?.scope, "Program"));
    return isValue && from !== "" && isNamed(from, { node, frame });
  }

  #barrierAt({ node, frame, path }: Link): Barrier {
    const { unless, escape } = this.rules;
    if (is(node, "Identifier", "MemberExpression")) {
      if (this.#isFromRequest) return checkBefore({ node, frame, path }, unless);
      return isVouchedFor({ node, frame, path }, unless) ? "clean" : undefined;
    }
    if (!is(node, "CallExpression", "NewExpression", "TaggedTemplateExpression")) return undefined;
    if (unless !== undefined && isCallOf(unless, { node, frame })) return "clean";
    if (!is(node, "CallExpression")) return undefined;
    const [callee, method] = [valueOf(node.callee, frame), unwrap(node.callee)];
    // `names.map(quote)`
    const mapper = keyOf(method) === "map" && node.arguments[0] ? { node: node.arguments[0], frame } : undefined;
    if (mapper && unless !== undefined && isNamed(unless, mapper)) return "clean";
    if (escape && [callee, evaluate(mapper)].some((each) => hasRole(each, escape) && !isFormatter(each)))
      return "clean";
    if (hasRole(callee, "validates"))
      return barrierOfSchema(is(method, "MemberExpression") ? valueOf(method.object, frame) : UNKNOWN, path);
    if (escape && mayEscape({ node, frame })) return "checked";
    return this.#isFromRequest ? checkOfItems({ node, frame }, path, unless) : undefined;
  }

  #variable(id: Identifier, binding: Binding, link: Link): void {
    // A client gives an action any arguments that it likes.
    const isClaimed = binding.kind === "parameter" && isAction(binding.node);
    if (this.#isFromRequest && !isClaimed && isTypedAsNoText(binding.id.typeAnnotation)) return;
    const { frame, path } = link;
    const { writes, seesFirst } = writesReaching(id, binding, link);
    this.#add(writes, link);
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
      this.#add([{ node: loop.right, frame, path: is(loop, "ForInStatement") ? [KEY] : [ANY, ...asked] }], link);
    else if (is(node, "VariableDeclarator") && node.init)
      this.#add(withoutSiblings(binding.id, { node: node.init, frame, path: asked }), link);
  }

  /** Where the call is known, a parameter has its argument. Otherwise it has that of any call. */
  #parameter(fn: Expression<FunctionNode>, parameter: Node, link: Link): void {
    const index = fn.node.params.filter((each) => nameOf(each) !== "this").indexOf(parameter as never);
    const take = (frame: Frame, more: Partial<Link> = {}): void => {
      for (const [given, path] of argumentsFor(parameter, frame.args.slice(index), link.path)) {
        if (!("kind" in given)) this.#add([{ ...given, path }], link, more);
        else if (this.#isFromRequest && given.kind === "external")
          this.#request(given, { node: parameter, frame, path }, { ...link, ...more });
      }
    };
    const { owner, caller, args } = fn.frame;
    const own = args[index];
    if (owner === fn.node && (own ? !("kind" in own) || own.kind !== "unknown" : caller)) return take(fn.frame);
    const { parent } = wrapped(fn.node);
    const site = owner === fn.node && caller ? caller : { node: parent, frame: fn.frame };
    const handed = is(site.node, "CallExpression")
      ? { node: site.node, frame: site.frame.around(site.node) }
      : undefined;
    const callers = lazy(() =>
      handed ? { frames: [], namesakes: [], handedTo: [handed], isWhole: true } : callersOf(fn),
    );
    // Reading the server costs much. A function that the project calls itself needs it only for a part of a request.
    const mayBeInput = mayLieInRequest(link.path) || isAction(fn.node) || decoratorsOf(parameter, fn.frame).length > 0;
    if (this.#isFromRequest && !isIteration(handed) && (mayBeInput || callers().frames.length === 0))
      for (const { frame, handler } of runsOf(fn)) take(frame, { handler });
    if (this.#found) return;
    const { frames, namesakes, handedTo = [], isWhole } = callers();
    for (const frame of [...frames, ...handedTo.flatMap((call) => callbackFramesOf(fn.node, call))]) take(frame);
    for (const call of handedTo) this.#add(givenToCallback(call, index, link.path), link);
    for (const call of namesakes) {
      const unknown = link.unknown ?? { at: siteOf(call), why: `${calleeName(call)} cannot be read` };
      for (const [given, path] of argumentsFor(parameter, argumentsOf(call).slice(index), link.path))
        if (!("kind" in given)) this.#add([{ ...given, path }], link, { unknown });
    }
    if (!isWhole) this.#unknown ??= { at: siteOf(fn), why: "its function has too many callers to follow" };
  }

  #request(given: External, parameter: Portion, link: Link): void {
    const barrier = barrierOfInput(given, parameter, link.handler, link.isSchemaRead);
    if (barrier === "clean") this.#add(storedAt(given, parameter.path, link.handler), link);
    else this.#arrive(link, barrier === "checked" ? CHECKED : undefined);
  }
}

/** In `const { card, ...rest } = order`, `rest` has no `card`. */
function withoutSiblings(id: Node, whole: Portion): Portion[] {
  const pattern = is(id.parent, "RestElement") ? id.parent.parent : undefined;
  const left = is(pattern, "ObjectPattern") ? pattern.properties.flatMap((each) => keyOf(each) ?? []) : [];
  const [first = INTO_CALL] = whole.path;
  if (left.includes(first)) return [];
  return [
    left.length > 0 && first === INTO_CALL ? { ...whole, doubt: "the part that was left out may be the one" } : whole,
  ];
}
