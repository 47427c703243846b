import { oncePer } from "../../package.js";
import { chainTo } from "../database/query.js";
import { functionsIn } from "../http/handling/code-handler.js";
import type { Trace } from "../http/handling/trace.js";
import type { Site } from "../http/model.js";
import { unreadStage } from "../http/passage.js";
import { flatten } from "../http/routing/router.js";
import type { Stop } from "../http/way.js";
import { isSideNamed } from "../values/code-names.js";
import { calleeOf } from "../values/database.js";
import { enter, evaluate } from "../values/evaluate.js";
import { hasRole } from "../values/roles.js";
import { type Side, sidesOf } from "../values/sides.js";
import { type Argument, type Expression, expressionOf, type FunctionValue, GLOBAL } from "../values/value.js";
import { type GuardList, MAY_BE_GUARD } from "./guard-list.js";
import { type Progress, progressIn } from "./walks.js";

const MAX_WRAPPERS = 6;

const knownFor = oncePer<Trace, Map<string, Progress>>(() => new Map());

/** Of several things that may happen, the one that passes least decides, and a proof outweighs a doubt. */
export function leastOf(outcomes: readonly Progress[], before: Progress): Progress {
  const [least = before] = outcomes.toSorted((a, b) => a.passed - b.passed || Number(!!a.doubt) - Number(!!b.doubt));
  return outcomes.some(({ passed }) => passed > least.passed) ? { ...least, isPartly: true } : least;
}

/** Takes a request through one stop of its way: by its name, or else through its choices, its wrappers and its code. */
export class StopVisit {
  constructor(
    private readonly guards: GuardList,
    private readonly stop: Stop,
    private readonly role: "middleware" | "handler",
    private readonly route: Site,
  ) {}

  from(before: Progress): Progress {
    const { given, addedBy = [] } = this.stop;
    return this.#pass(given, { ...before, passed: this.guards.passedAfter(before.passed, addedBy) }, 0);
  }

  #pass(written: Argument, before: Progress, depth: number): Progress {
    const { guards } = this;
    const start = { ...before, passed: guards.passedAfter(before.passed, [written]) };
    if (guards.isDone(start.passed) || depth > MAX_WRAPPERS) return start;
    const given = guards.resolved(written);
    const expression = expressionOf(given);
    const sides = expression ? sidesOf(expression) : [{ value: evaluate(given), names: [], calls: [] }];
    const outcomes = sides.map((side) => {
      const isOwn = expression && sides.length > 1 && isSideNamed(guards.names[start.passed] ?? "", side, expression);
      return this.#side(given, side, isOwn ? { ...start, passed: start.passed + 1 } : start, depth + 1);
    });
    const after = leastOf(outcomes, start);
    const mayBeIt = after.passed === start.passed && sides.length === 1 && guards.isNext(start.passed, written, "may");
    return mayBeIt ? this.#doubting(after, given, MAY_BE_GUARD) : after;
  }

  #side(given: Argument, side: Side, before: Progress, depth: number): Progress {
    const { value, calls } = side;
    if (this.guards.isDone(before.passed)) return before;
    if (value.kind === "external" || value.kind === "unknown") return this.#unread(given, side, before, depth);
    if (value.kind === "array") return this.#inTurn(flatten([value]), before, depth);
    if (value.kind !== "function") return before;
    const after = this.#function(value, before);
    // What `inTurn(signedIn, adminOnly)` makes may call them in a way that is not followed.
    const isLost =
      after.passed === before.passed &&
      after.isPartly === (before.isPartly ?? false) &&
      calls.some((call) => argumentsIn(call).some((each) => this.guards.isNext(before.passed, each)));
    return isLost
      ? this.#doubting(after, given, "the guard is given to a function that is not seen to call it")
      : after;
  }

  #inTurn(list: readonly Argument[], before: Progress, depth: number): Progress {
    return list.reduce((progress, each) => this.#pass(each, progress, depth), before);
  }

  #function(fn: FunctionValue, before: Progress): Progress {
    const [{ guards }, trace] = [this, this.stop.trace()];
    const startOf = (each: FunctionValue): Expression[] => {
      const frame =
        trace.frames.find(({ owner }) => owner === each.node) ??
        enter(each, trace.framework.argumentsFor(each.node, "middleware", each.frame));
      return frame ? [{ node: each.node, frame }] : [];
    };
    if (this.role === "handler")
      return progressIn(
        { starts: functionsIn(fn).flatMap(startOf), trace, handler: trace.main?.owner },
        guards,
        before,
      );
    // Middleware is walked once, however many routes pass it.
    const key = JSON.stringify([guards.names, before.passed, fn.frame.source.name, fn.node.range]);
    const after =
      knownFor(trace).get(key) ?? progressIn({ starts: startOf(fn), trace }, guards, { passed: before.passed });
    knownFor(trace).set(key, after);
    return { ...after, isPartly: before.isPartly === true || after.isPartly, doubt: before.doubt ?? after.doubt };
  }

  /** A package's wrapper runs the handler in it, if any. Middleware in it may be run on a condition, or as one of several. */
  #unread(given: Argument, { value, calls }: Side, before: Progress, depth: number): Progress {
    const { guards } = this;
    const doubt = before.doubt ?? unreadStage(given, this.route);
    // The innermost call is the package's, and any around it are the project's factories.
    const call = calls.at(-1);
    const inner = (call ? argumentsIn(call) : []).filter(
      (each) => functionsIn(each).length > 0 || guards.isNext(before.passed, each),
    );
    const after = this.#inTurn(inner, before, depth);
    if (call && inner.length > 0 && (this.role === "handler" || hasRole(value, "wraps")))
      return evaluate(calleeOf(call)).kind === "unknown" ? { ...after, doubt: after.doubt ?? doubt } : after;
    // A global, or a member of a Fastify application, is the project's code that was not found.
    const isUndeclared =
      value.kind === "external" && (value.origin === GLOBAL || (value.origin === "fastify" && !call));
    const mayPass = after.passed > before.passed || guards.isWrittenIn(before.passed, given);
    return value.kind === "unknown" || isUndeclared || mayPass ? { ...before, doubt } : before;
  }

  #doubting(progress: Progress, given: Argument, why: string): Progress {
    return { ...progress, doubt: progress.doubt ?? { ...unreadStage(given, this.route), why } };
  }
}

function argumentsIn(call: Side["calls"][number]): Argument[] {
  return chainTo(call).flatMap(({ args }) => flatten(args));
}
