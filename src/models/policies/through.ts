import { oncePer } from "../../package.js";
import { type Call, is, isFunction, keyOf, type Node } from "../../source/syntax/nodes.js";
import { Tree } from "../../source/syntax/tree.js";
import { quote, words } from "../../source/text/phrases.js";
import type { Unknown } from "../answer.js";
import { chainTo } from "../database/query.js";
import { CodeRoute } from "../http/code-route.js";
import { functionsIn } from "../http/handling/code-handler.js";
import { NEXT } from "../http/handling/dialect.js";
import { isWholeRequest } from "../http/handling/exchange.js";
import { Trace } from "../http/handling/trace.js";
import type { Site } from "../http/model.js";
import { unreadStage } from "../http/passage.js";
import { flatten } from "../http/routing/router.js";
import { callsLeadingTo, functionFrameOf, siteOf } from "../http/sites.js";
import type { Stop } from "../http/way.js";
import { type Certainty, isCallOf, isNamed, isSideNamed } from "../values/code-names.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, enter, evaluate } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { hasRole } from "../values/roles.js";
import { type Side, sidesOf } from "../values/sides.js";
import { type Argument, type Expression, expressionOf, type FunctionValue } from "../values/value.js";
import { type CodeName, readName } from "../values/written-names.js";
import { MustPass, type Observer } from "./must-pass.js";
import { decorationKeyOf, decoratorIn, replyAt, replyOf, spellingsOf } from "./stages.js";
import { calleeName, stepAt, type Verdict } from "./verdict.js";

/** What is known after some of a request's way. */
interface Progress {
  passed: number;
  /** The next guard is called somewhere, though not by every request. */
  isPartly?: boolean;
  /** Why the next guard may have been passed after all. */
  doubt?: Unknown | undefined;
  early?: Expression | undefined;
  /** Why work may have come before a guard. */
  unread?: Unknown | undefined;
}

/** How many calls deep middleware is searched for a guard, past the functions that are handed the request. */
const MAX_DETOUR = 2;
const MAX_WRAPPERS = 6;
const TARGET_PARTS = words("path url originalUrl baseUrl pathname method routeOptions routerPath");

/** Whether every request for a route passes these guards, in their order, before its handler's work. */
export function judgeThrough(route: CodeRoute, names: readonly string[]): Verdict {
  const { middleware, handler, handsOn, decorations } = route.way;
  // A decorator marks its route, and has no turn of its own.
  const marks = middleware.flatMap(({ given }) => decoratorIn(given) ?? []);
  const judge = new Judge(
    names.filter((name) => !marks.some((mark) => isNamed(name, mark))),
    decorations,
    route.at,
  );
  const before = middleware
    .filter(({ given }) => !decoratorIn(given))
    .reduce<Progress>((progress, stop) => judge.middleware(stop, progress), { passed: 0 });
  const after = judge.handler(handler, before);
  if (handsOn && !after.early && handler.trace().sent.every((sent) => replyOf(sent) !== "success")) return undefined;
  return judge.verdictOn(
    after,
    `${quote(`${route.method} ${route.path}`)}`,
    middleware.map(({ given }) => given),
  );
}

/** The same for a function or a statement that an article has matched. */
export function judgeThroughIn(code: Expression, names: readonly string[]): Verdict {
  const judge = new Judge(names, new Map(), siteOf(code));
  return judge.verdictOn(judge.code(code), "This code", []);
}

const knownFor = oncePer<Trace, Map<string, Progress>>(() => new Map());

class Judge {
  constructor(
    private readonly names: readonly string[],
    private readonly decorations: ReadonlyMap<string, Argument>,
    private readonly at: Site,
  ) {}

  middleware(stop: Stop, before: Progress): Progress {
    if (before.passed >= this.names.length) return before;
    const after = this.#pass(stop.given, stop, { passed: before.passed }, "middleware");
    const doubt = after.passed > before.passed || after.isPartly ? (stop.doubt ?? after.doubt) : after.doubt;
    if (stop.doubt) return { ...before, doubt: before.doubt ?? doubt };
    return { ...after, isPartly: before.isPartly ?? after.isPartly, doubt: before.doubt ?? doubt };
  }

  handler(stop: Stop, before: Progress): Progress {
    return before.passed >= this.names.length ? before : this.#pass(stop.given, stop, before, "handler");
  }

  code(code: Expression): Progress {
    const { node, frame } = code;
    return this.#walk(
      [{ node, frame: isFunction(node) ? frame.enter(node, []) : frame }],
      undefined,
      { passed: 0 },
      node,
    );
  }

  verdictOn({ passed, isPartly, doubt, early, unread }: Progress, subject: string, stages: Argument[]): Verdict {
    const missing = this.names[passed];
    if (missing === undefined) return unread;
    if (doubt) return doubt;
    const guard = quote(missing);
    const isMisplaced = passed > 0 && stages.some((each) => this.#isNamed(missing, each, "must"));
    const problem = isMisplaced
      ? `${subject} passes ${guard} before ${quote(this.names[passed - 1] ?? "")}. Change their order.`
      : isPartly
        ? `${subject} does not always pass ${guard} first. Call it on every path, and await it, before any work.`
        : `${subject} does not pass ${guard}. Put that before the first query, outgoing request or reply.`;
    const way = early ? callsLeadingTo(early).reverse() : [];
    const steps = way.map((each) =>
      is(each.node, "CallExpression") && each !== early
        ? stepAt(each, `calls ${calleeName({ node: each.node, frame: each.frame })}`)
        : stepAt(each, `runs without ${guard}`),
    );
    return { problem, steps };
  }

  /** Of a choice between functions, the side that passes least decides. */
  #pass(written: Argument, stop: Stop, before: Progress, as: "middleware" | "handler", depth = 0): Progress {
    let { passed } = before;
    while (this.#isNamed(this.names[passed], written, "must")) passed++;
    const [given, start] = [this.#resolved(written), { ...before, passed }];
    if (passed >= this.names.length || depth > MAX_WRAPPERS) return start;
    const expression = expressionOf(given);
    const sides = expression ? sidesOf(expression) : [{ value: evaluate(given), names: [], calls: [] }];
    const outcomes = sides.map((side): Progress => {
      const isOwn = expression && sides.length > 1 && isSideNamed(this.names[passed] ?? "", side, expression);
      const from = isOwn ? { ...start, passed: passed + 1 } : start;
      if (side.value.kind === "function") return this.#function(side.value, stop, from, as);
      return this.#unread(given, side, from, as, (inner, at) => this.#pass(inner, stop, at, as, depth + 1));
    });
    const [least = start] = outcomes.toSorted((a, b) => a.passed - b.passed);
    if (least.passed > passed || outcomes.every((each) => each.passed === passed)) {
      const mayBeIt =
        least.passed === passed && sides.length === 1 && this.#isNamed(this.names[passed], written, "may");
      return mayBeIt
        ? { ...least, doubt: least.doubt ?? this.#doubtAt(given, "it cannot be told whether this is the guard") }
        : least;
    }
    return { ...least, isPartly: true };
  }

  #function(fn: FunctionValue, stop: Stop, before: Progress, as: "middleware" | "handler"): Progress {
    if (before.passed >= this.names.length) return before;
    const trace = stop.trace();
    const frameOf = (each: FunctionValue): Expression[] => {
      const frame =
        trace.frames.find(({ owner }) => owner === each.node) ??
        enter(each, trace.framework.argumentsFor(each.node, "middleware", each.frame));
      return frame ? [{ node: each.node, frame }] : [];
    };
    if (as === "handler") return this.#walk(functionsIn(fn).flatMap(frameOf), trace, before, trace.main?.owner);
    // Middleware is walked once, however many routes pass it.
    const key = JSON.stringify([this.names, before.passed, fn.frame.source.name, fn.node.range]);
    const after = knownFor(trace).get(key) ?? this.#walk(frameOf(fn), trace, { passed: before.passed }, undefined);
    knownFor(trace).set(key, after);
    return { ...after, doubt: before.doubt ?? after.doubt };
  }

  /** A package's wrapper runs the handler in it, if any. Middleware in it may be run on a condition, or as one of several. */
  #unread(
    given: Argument,
    { value, calls: [call] }: Side,
    before: Progress,
    as: "middleware" | "handler",
    pass: (inner: Argument, from: Progress) => Progress,
  ): Progress {
    // Koa's `other.routes()` is a router beside this one.
    if ((value.kind !== "external" && value.kind !== "unknown") || (call && keyOf(call.node.callee) === "routes"))
      return before;
    const parts = call ? chainTo(call).flatMap(({ args }) => flatten(args)) : [];
    const inner = parts.filter(
      (each) => functionsIn(each).length > 0 || this.#isNamed(this.names[before.passed], each, "must"),
    );
    const after = inner.reduce((progress, each) => pass(each, progress), before);
    if (inner.length > 0 && (as === "handler" || hasRole(value, "wraps")))
      return value.kind === "unknown" &&
        !after.doubt &&
        after.passed < this.names.length &&
        call &&
        evaluate(calleeOf(call)).kind === "unknown"
        ? { ...after, doubt: unreadStage(given, this.at) }
        : after;
    const written = expressionOf(given);
    const holdsGuard =
      after.passed > before.passed ||
      (written &&
        Tree.of(written.node)
          .within(written.node, "Identifier", "CallExpression")
          .some((node) => this.#isNamed(this.names[before.passed], { ...written, node }, "must")));
    const isUnread = value.kind === "unknown" || (value.origin === "fastify" && !call) || holdsGuard === true;
    return isUnread ? { ...before, doubt: before.doubt ?? unreadStage(given, this.at) } : before;
  }

  /** Walks some functions in turn, but for those that an earlier one was seen to call. */
  #walk(
    starts: readonly Expression[],
    trace: Trace | undefined,
    before: Progress,
    handler: Node | undefined,
  ): Progress {
    let { doubt } = before;
    const onDoubt = (at: Expression, why: string): void => void (doubt ??= { at: siteOf(at), why });
    const observer: Observer = {
      handler,
      doubt: onDoubt,
      passedAfter: (call, passed) => this.#passedAfter(call, passed, onDoubt),
      replyAt: (at) => trace && replyAt(at, trace),
      follows: (frame) => detourOf(frame, trace) <= MAX_DETOUR,
    };
    const walk = new MustPass(observer, this.names.length, before.passed);
    for (const start of starts) {
      if (walk.entered.has(start.node)) continue;
      walk.passed = Math.min(walk.passed, walk.most, ...walk.handedOn);
      walk.walk(start);
    }
    const atEnd =
      walk.handedOn.length > 0 || (trace && !handler && usesNext(starts)) ? Math.min(...walk.handedOn) : walk.passed;
    const passed = Math.min(walk.early?.passed ?? atEnd, walk.most);
    const isPartly = before.isPartly === true || walk.most > passed;
    const [first] = starts;
    if (first && walk.most > passed && trace && !handler && trace.tests.some(asksForTarget))
      onDoubt(first, "this middleware chooses by the request's path or method which guard to run");
    if (first && walk.most > passed && trace && handler && !walk.early)
      onDoubt(first, "a path through its handler skips the guard, and what that path answers is not known");
    const unread = walk.unread && {
      at: siteOf(walk.unread),
      why: "this call comes before the guard, and cannot be read",
    };
    return { passed, isPartly: isPartly || undefined, doubt, early: walk.early?.at, unread };
  }

  #passedAfter(call: Expression<Call>, before: number, doubt: Observer["doubt"]): number {
    const isIt = (name: string | undefined, certainty: Certainty): boolean =>
      name !== undefined && (isCallOf(name, call, certainty) || this.#isDecoration(name, calleeOf(call)));
    let passed = before;
    while (isIt(this.names[passed], "must")) passed++;
    if (passed > before || passed >= this.names.length) return passed;
    const isGivenRequest =
      evaluate(calleeOf(call)).kind === "unknown" && argumentsOf(call).map(evaluate).some(isWholeRequest);
    if (isGivenRequest) doubt(call, `${calleeName(call)} is given the request, and cannot be read`);
    else if (isIt(this.names[passed], "may")) doubt(call, "it cannot be told whether this is the guard");
    return passed;
  }

  #isNamed(name: string | undefined, given: Argument, certainty: Certainty): boolean {
    if (name === undefined) return false;
    return this.#isDecoration(name, given) || spellingsOf(given).some((each) => isNamed(name, each, certainty));
  }

  /** Fastify's `app.authenticate` goes by the name that `decorate` gave it, and by that of its function. */
  #isDecoration(name: string, given: Argument): boolean {
    const key = decorationKeyOf(given);
    const decoration = key === undefined ? undefined : this.decorations.get(key);
    const isKey = (each: CodeName): boolean => "path" in each && each.args.length === 0 && each.path.join(".") === key;
    return (
      key !== undefined &&
      (readName(name).some(isKey) ||
        (decoration !== undefined && spellingsOf(decoration).some((each) => isNamed(name, each))))
    );
  }

  #resolved(given: Argument): Argument {
    return this.decorations.get(decorationKeyOf(given) ?? "") ?? given;
  }

  #doubtAt(given: Argument, why: string): Unknown {
    const written = expressionOf(given);
    return { at: written ? siteOf(written) : this.at, why };
  }
}

function asksForTarget({ node }: Expression): boolean {
  const names = Tree.of(node).within(node, "Identifier");
  return names.some(({ name }) => TARGET_PARTS.has(name));
}

function usesNext(starts: readonly Expression[]): boolean {
  return starts.some(({ node, frame }) => isFunction(node) && frame.args.slice(0, node.params.length).includes(NEXT));
}

/** How many calls lie between a frame and the nearest that a trace has followed. */
function detourOf(frame: Frame, trace: Trace | undefined): number {
  const isFollowed = !frame.caller || (trace?.frames.some(({ owner }) => owner === frame.owner) ?? false);
  return isFollowed ? 0 : 1 + detourOf(functionFrameOf(frame.caller.frame), trace);
}
