import { is, isFunction, keyOf, nameOf, type Node } from "../../source/syntax/nodes.js";
import { Tree } from "../../source/syntax/tree.js";
import { words } from "../../source/text/phrases.js";
import type { Unknown } from "../answer.js";
import { NEXT } from "../http/handling/dialect.js";
import { isLocal } from "../http/handling/exchange.js";
import type { Trace } from "../http/handling/trace.js";
import { functionFrameOf, siteOf } from "../http/sites.js";
import { calleeOf } from "../values/database.js";
import { evaluate } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import type { Expression } from "../values/value.js";
import { definitionOf } from "../values/variables.js";
import type { GuardList } from "./guard-list.js";
import { MustPass, type Observer } from "./must-pass.js";
import { replyAt, replyOfCode } from "./stages.js";

/** What is known after some of a request's way. */
export interface Progress {
  passed: number;
  /** The next guard is called somewhere, though not by every request. */
  isPartly?: boolean;
  /** Why the next guard may have been passed after all. */
  doubt?: Unknown;
  early?: Expression;
  /** Why work may have come before a guard. */
  unread?: Unknown;
}

/** Code that a request runs. Middleware has no handler, and code that an article has matched has no trace. */
interface Run {
  starts: readonly Expression[];
  trace?: Trace;
  handler?: Node;
}

/** How many calls deep middleware is searched for a guard, past the functions that are handed the request. */
const MAX_DETOUR = 2;
/** What tells middleware which route a request is for. NestJS's guards read a route's metadata with the last two. */
const TARGET_PARTS = words(
  "path url originalUrl baseUrl pathname method routeOptions routerPath route meta getHandler getClass",
);

/** Walks some functions in turn, but for those that an earlier one was seen to call. */
export function progressIn(run: Run, guards: GuardList, before: Progress): Progress {
  let { doubt } = before;
  const onDoubt = (at: Expression, why: string): void => void (doubt ??= { at: siteOf(at), why });
  const observer = { ...observerOf(run, guards, onDoubt), isInDoubt: () => doubt !== undefined };
  const walk = new MustPass(observer, guards.names.length, before.passed);
  for (const start of run.starts) if (!walk.entered.has(start.node)) walk.walk(start);

  const { starts, trace, handler } = run;
  const endsAtNext = walk.handedOn.length > 0 || (!handler && starts.some(takesNext));
  const passed = Math.min(walk.early?.passed ?? (endsAtNext ? Math.min(...walk.handedOn) : walk.passed), walk.most);
  const [first] = walk.most > passed ? starts : [];
  if (first && trace && !handler && trace.tests.some((test) => asksForTarget(test)))
    onDoubt(first, "this middleware chooses by the request's route which guard to run");
  if (first && trace && handler && !walk.early)
    onDoubt(first, "a path through its handler skips the guard, and what that path answers is not known");
  const unread = walk.unread && { at: siteOf(walk.unread), why: "a call that cannot be read comes before the guard" };
  return { passed, isPartly: before.isPartly === true || walk.most > passed, doubt, early: walk.early?.at, unread };
}

function observerOf(
  { starts, trace, handler }: Run,
  guards: GuardList,
  doubt: Observer["doubt"],
): Omit<Observer, "isInDoubt"> {
  return {
    handler,
    doubt,
    refusesWithFalse: starts.some(({ node }) => keyOf(node.parent) === "canActivate"),
    calleeOf: (call) => evaluate(guards.resolved(calleeOf(call))),
    replyAt: (at) => (trace ? replyAt(at, trace) : replyOfCode(at, handler)),
    follows: (frame) => detourOf(frame, trace) <= MAX_DETOUR,
    passedAfter(call, before) {
      const passed = guards.passedAfterCall(before, call);
      const why = passed > before ? undefined : guards.doubtAbout(passed, call);
      if (why !== undefined) doubt(call, why);
      return passed;
    },
  };
}

function asksForTarget({ node, frame }: Expression, depth = 0): boolean {
  return Tree.of(node)
    .within(node, "Identifier")
    .some((id) => {
      const definition = depth < 2 && isLocal(id) ? definitionOf({ node: id, frame }) : undefined;
      const isPlain = definition && !isFunction(definition.node) && !is(definition.node, "ObjectExpression");
      return TARGET_PARTS.has(nameOf(id) ?? "") || (isPlain === true && asksForTarget(definition, depth + 1));
    });
}

function takesNext({ node, frame }: Expression): boolean {
  return isFunction(node) && frame.args.slice(0, node.params.length).includes(NEXT);
}

/** How many calls lie between a frame and the nearest that a trace has followed. */
function detourOf(frame: Frame, trace: Trace | undefined): number {
  const isFollowed = !frame.caller || (trace?.frames.some(({ owner }) => owner === frame.owner) ?? false);
  return isFollowed ? 0 : 1 + detourOf(functionFrameOf(frame.caller.frame), trace);
}
