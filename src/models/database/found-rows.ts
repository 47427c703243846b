import { branchesPast, endsPath } from "../../source/syntax/conditions.js";
import {
  ancestorsOf,
  enclosing,
  FUNCTIONS,
  is,
  isFunction,
  keyOf,
  type Node,
  type Of,
  unwrap,
  wrapped,
} from "../../source/syntax/nodes.js";
import { returnsOf } from "../../source/syntax/scope.js";
import { words } from "../../source/text/phrases.js";
import { type Answer, isUnknown } from "../answer.js";
import type { Invocation } from "../values/database.js";
import { constantOf, evaluate, frameOfCall } from "../values/evaluate.js";
import { type Fact, holdsAt, implies, isTrueOf, truthOf } from "../values/facts.js";
import { propertyOf } from "../values/members.js";
import { type Expression, GLOBAL, type Value } from "../values/value.js";
import { isAwaited } from "./builders.js";
import { type Operation, operationOf } from "./operation.js";
import { everyOf, someOf, unknownAt } from "./predicate.js";
import { chainAround } from "./query.js";
import { type Result, resultsIn } from "./results.js";

/** How many helpers deep a check is looked for. */
const MAX_DEPTH = 3;

/** Looks for an earlier query that must have found a row for some code to be reached. */
export class FoundRows {
  constructor(
    /** Whether a query is the one that is looked for. */
    private readonly accepts: (query: Operation) => Answer,
    /** Whether an argument is the key that it would check. */
    private readonly isKey: (argument: Expression) => boolean,
  ) {}

  /** In the function of a site, or in those that called it. */
  before(site: Expression): Answer {
    const sites = [site];
    for (const { node, frame } of sites) {
      const { caller } = frame.around(node);
      if (caller) sites.push(caller);
    }
    return someOf(sites, (each) => this.#at(each, statementsBefore(each.node), 0));
  }

  #at(site: Expression, statements: readonly Node[], depth: number): Answer {
    const { frame } = site;
    let doubt: Answer = "no";
    const isHit = (fact: Fact): boolean => {
      const answer = everyOf(resultsIn(fact.subject), (result) =>
        result && showsHit(fact, result) ? this.accepts(result.query) : "no",
      );
      if (isUnknown(answer)) doubt = answer;
      return answer === "yes";
    };
    const tests = statements.flatMap(branchesPast).filter((each) => "test" in each);
    if (holdsAt(site, isHit) || tests.some(({ test, holds }) => implies({ node: test, frame }, holds, isHit)))
      return "yes";
    const byExit = (node: Node): Answer => {
      const exit = is(node, "IfStatement") ? exitBy({ node: node.consequent, frame }) : "no";
      return exit !== "no" && is(node, "IfStatement") && implies({ node: node.test, frame }, false, isHit)
        ? exit
        : "no";
    };
    const byCall = (node: Node): Answer => someOf(callsSureIn({ node, frame }), (call) => this.#call(call, depth));
    const answer = someOf(statements, (node) => someOf([byCall, byExit], (ask) => ask(node)));
    return answer === "no" ? doubt : answer;
  }

  /** A query that throws on a miss, or a helper that only returns after a hit. */
  #call(call: Expression<Of<"CallExpression">>, depth: number): Answer {
    const last = chainAround(call).at(-1)?.call.node ?? call.node;
    const isWaitedFor = isSettled(last) && !swallowsErrors(call);
    const query = operationOf(call);
    if (query) return isWaitedFor && throwsOnMiss(query) ? this.accepts(query) : "no";
    const frame = depth < MAX_DEPTH ? frameOfCall(call) : undefined;
    if (!frame || !isFunction(frame.owner)) return this.#unreadCall(call, isWaitedFor);
    const { body, async: isAsync } = frame.owner;
    if (isAsync && !isWaitedFor) return "no";
    const returns = frame.source.tree
      .within(body, "ReturnStatement")
      .filter((each) => enclosing(each, ...FUNCTIONS) === frame.owner);
    const exits = [...returns, ...(endsPath(body) ? [] : [body])];
    const passed = (node: Node): Node[] => (node === body ? opened(node) : [...statementsBefore(node), node]);
    const answer =
      exits.length > 0 ? everyOf(exits, (node) => this.#at({ node, frame }, passed(node), depth + 1)) : "no";
    return answer === "no" ? this.#handed(call, "no") : answer;
  }

  #unreadCall(call: Expression<Of<"CallExpression">>, isWaitedFor: boolean): Answer {
    const { node, frame } = call;
    const callee = evaluate({ node: node.callee, frame });
    const args = node.arguments.flatMap((each): Node[] | Node =>
      is(each, "ObjectExpression") ? each.properties : each,
    );
    const isTold = (): boolean =>
      args.some((each) => this.isKey({ node: is(each, "Property") ? each.value : each, frame }));
    if (callee.kind !== "external" && isWaitedFor && is(wrapped(node).parent, "ExpressionStatement") && isTold())
      return unknownAt(call, "its key is handed first to code that cannot be read");
    // `assert(row)` is a package's function, and `console.log(row)` or `res.json(row)` a method.
    const isCheck =
      callee.kind !== "external" || (callee.origin !== GLOBAL && callee.steps.every((step) => "name" in step));
    return this.#handed(
      call,
      isCheck ? unknownAt(call, "the row that would vouch for its key is checked by code that cannot be read") : "no",
    );
  }

  /** An answer that stands if a statement hands on the row that is looked for. */
  #handed({ node, frame }: Expression<Of<"CallExpression">>, answer: Answer): Answer {
    if (answer === "no" || !is(wrapped(node).parent, "ExpressionStatement")) return "no";
    const queries = node.arguments
      .flatMap((each) => resultsIn({ node: each, frame }))
      .flatMap((each) => each?.query ?? []);
    return someOf(queries, this.accepts) === "no" ? "no" : answer;
  }
}

/** Whether a fact shows that a query has found something, as `row`, `rows.length > 0` and `count !== 0` do. */
function showsHit(fact: Fact, { query, names }: Result): boolean {
  const { syntax, links, call } = query;
  if (names.at(-1) === "error") return truthOf(fact) === false && links.some(({ name }) => syntax?.has("fails", name));
  // A promise and a list are there, whatever was found.
  const isPromise = links.length === 1 && is(call.node.parent, "VariableDeclarator");
  if (names.length === links.length - 1 && (isPromise || givesList(query))) return false;
  const { node } = fact.subject;
  const isCount =
    typeof constantOf(fact.operand) === "number" &&
    !(is(node, "MemberExpression") && node.optional && fact.operator === "equals");
  return isTrueOf(isCount ? 0 : undefined, fact) === false;
}

function givesList({ library, name, links, effect }: Operation): boolean {
  const [lists, limits] = [words(library?.lists ?? ""), words(library?.limits ?? "")];
  const isListing = effect === "read" && (lists.has(name) || library?.isCallable === true);
  return isListing && !links.some((link) => link.name !== "limit" && limits.has(link.name));
}

function throwsOnMiss({ syntax, links, args }: Operation): boolean {
  const options = args.flatMap((each) => propertyOf(evaluate(each), syntax?.throwsWith ?? "") ?? []);
  return links.some(({ name }) => syntax?.has("throws", name)) || options.some((each) => constantOf(each) !== false);
}

/** Whether the code goes on only when a promise has settled. */
function isSettled(node: Node): boolean {
  const { parent } = wrapped(node);
  const all = is(parent, "ArrayExpression") ? parent.parent : undefined;
  if (is(all, "CallExpression") && keyOf(all.callee) !== "allSettled") return isSettled(all);
  return isAwaited(node) || is(parent, "ReturnStatement") || isFunction(parent);
}

function swallowsErrors(call: Invocation): boolean {
  return chainAround(call).some(({ name, args }) => name === "catch" && !alwaysThrows(evaluate(args[0])));
}

function alwaysThrows(fn: Value): boolean {
  if (fn.kind !== "function") return false;
  const { node, frame } = fn;
  return (
    endsPath(node.body) &&
    returnsOf(node).length === 0 &&
    frame.source.tree.within(node, "ReturnStatement").length === 0
  );
}

/** Whether a branch ends in a call that does not return, as `notFound()` and `ctx.throw(404)` may not. */
function exitBy({ node, frame }: Expression): Answer {
  const last = is(node, "BlockStatement") ? node.body.at(-1) : node;
  const call = is(last, "ExpressionStatement") ? unwrap(last.expression) : undefined;
  if (!is(call, "CallExpression")) return "no";
  const callee = evaluate({ node: call.callee, frame });
  if (callee.kind === "function") return alwaysThrows(callee) ? "yes" : "no";
  return is(call.callee, "Identifier") || keyOf(call.callee) === "throw"
    ? unknownAt({ node: call, frame }, "a miss is left to code that cannot be read")
    : "no";
}

/** The statements that have run to their end wherever a node is reached, in its function and those around it. */
function statementsBefore(node: Node): Node[] {
  const path = [node, ...ancestorsOf(node)];
  const end = path.findIndex((each) => isFunction(each) && !is(each.parent, "CallExpression"));
  return path.slice(0, end < 0 ? undefined : end).flatMap((child) => {
    const { parent } = child;
    const siblings: Node[] = is(parent, "BlockStatement", "Program")
      ? parent.body
      : is(parent, "SwitchCase")
        ? parent.consequent
        : [];
    return siblings.slice(0, Math.max(siblings.indexOf(child), 0)).flatMap(opened);
  });
}

/** A block as its statements. So is a `try` whose `catch` does not go on. */
function opened(node: Node): Node[] {
  if (is(node, "BlockStatement")) return node.body.flatMap(opened);
  return is(node, "TryStatement") && (!node.handler || endsPath(node.handler.body)) ? opened(node.block) : [node];
}

/** The calls that a statement makes on every path. */
function callsSureIn({ node, frame }: Expression): Expression<Of<"CallExpression">>[] {
  if (isFunction(node) || is(node, "ClassBody")) return [];
  const isSimple = !node.type.endsWith("Statement") || is(node, "ExpressionStatement", "ReturnStatement");
  const parts = is(node, "IfStatement", "ConditionalExpression")
    ? [node.test]
    : is(node, "LogicalExpression")
      ? [node.left]
      : isSimple
        ? frame.source.tree.childrenOf(node)
        : [];
  const inner = parts.flatMap((each) => callsSureIn({ node: each, frame }));
  return is(node, "CallExpression") ? [...inner, { node, frame }] : inner;
}
