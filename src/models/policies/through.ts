import { is, isFunction } from "../../source/syntax/nodes.js";
import { quote } from "../../source/text/phrases.js";
import type { Unknown } from "../answer.js";
import type { CodeRoute } from "../http/code-route.js";
import type { Site } from "../http/model.js";
import { callsLeadingTo } from "../http/sites.js";
import type { Stop } from "../http/way.js";
import { isNamed } from "../values/code-names.js";
import type { Expression } from "../values/value.js";
import { GuardList } from "./guard-list.js";
import { decoratorIn, isRefusal, marksIn } from "./stages.js";
import { leastOf, StopVisit } from "./stops.js";
import { calleeName, stepAt, type Verdict } from "./verdict.js";
import { type Progress, progressIn } from "./walks.js";

/** Whether every request for a route passes these guards, in their order, before its handler's work. */
export function judgeThrough(route: CodeRoute, names: readonly string[]): Verdict {
  const { middleware, handler, handsOn, decorations } = route.way;
  // A decorator marks its route, and has no turn of its own.
  const marks = middleware.flatMap(({ given }) => decoratorIn(given) ?? []).flatMap((each) => marksIn(each));
  const stops = middleware.filter(({ given }) => !decoratorIn(given));
  const guards = new GuardList(
    names.filter((name) => !marks.some((mark) => isNamed(name, mark))),
    decorations,
  );
  const sure = stops.filter(({ doubt, branches }) => !doubt || branches);
  const after = new Journey(guards, route.at).to(handler, sure);
  if (handsOn && !after.early && handler.trace().sent.every(isRefusal)) return undefined;
  // A route is proven to lack a guard only if it does so with all the middleware that it may have.
  if (!guards.isDone(after.passed) && !after.doubt && sure.length < stops.length) {
    const hopeful = new Journey(guards, route.at);
    const best = hopeful.to(handler, stops);
    if (guards.isDone(best.passed) || best.doubt) return hopeful.assumed ?? best.doubt;
  }
  const isMisplaced = after.passed > 0 && sure.some(({ given, doubt }) => !doubt && guards.isNext(after.passed, given));
  return verdictOn(after, guards, quote(`${route.method} ${route.path}`), isMisplaced);
}

/** The same for a function or a statement that an article has matched. */
export function judgeThroughIn({ node, frame }: Expression, names: readonly string[]): Verdict {
  const guards = new GuardList(names, new Map());
  const starts = [{ node, frame: isFunction(node) ? frame.enter(node, []) : frame }];
  return verdictOn(progressIn({ starts, handler: node }, guards, { passed: 0 }), guards, "This code", false);
}

/** One request's run through middleware to a handler. */
class Journey {
  /** The first doubt about middleware that helped. */
  assumed: Unknown | undefined;

  constructor(
    private readonly guards: GuardList,
    private readonly route: Site,
  ) {}

  to(handler: Stop, middleware: readonly Stop[]): Progress {
    const before = this.#through(middleware, { passed: 0 }, 0);
    if (this.guards.isDone(before.passed)) return before;
    return new StopVisit(this.guards, handler, "handler", this.route).from(before);
  }

  /** Where start-up code chooses between middleware, both sides are tried. `depth` choices have been made already. */
  #through(stops: readonly Stop[], before: Progress, depth: number): Progress {
    const [stop] = stops;
    if (!stop || this.guards.isDone(before.passed)) return before;
    const test = stop.branches?.[depth]?.test.node;
    if (!test) return this.#through(stops.slice(1), this.#past(stop, before), depth);
    const chosen = stops.filter(({ branches }) => branches?.[depth]?.test.node === test);
    const outcomes = [true, false].map((holds) => {
      const side = chosen.filter(({ branches }) => branches?.[depth]?.holds === holds);
      return this.#through(side, before, depth + 1);
    });
    const rest = stops.filter((each) => !chosen.includes(each));
    return this.#through(rest, leastOf(outcomes, before), depth);
  }

  #past(stop: Stop, before: Progress): Progress {
    const after = new StopVisit(this.guards, stop, "middleware", this.route).from(before);
    if (after.passed > before.passed && !stop.branches) this.assumed ??= stop.doubt;
    return after;
  }
}

function verdictOn(progress: Progress, { names }: GuardList, subject: string, isMisplaced: boolean): Verdict {
  const { passed, isPartly, doubt, early, unread } = progress;
  const missing = names[passed];
  if (missing === undefined) return unread;
  if (doubt) return doubt;
  const guard = quote(missing);
  const problem = isMisplaced
    ? `${subject} passes ${guard} before ${quote(names[passed - 1] ?? "")}. Change their order.`
    : isPartly
      ? `${subject} does not always pass ${guard} first. Call it on every path, and await it, before any work.`
      : `${subject} does not pass ${guard}. Put that before the first query, outgoing request or reply.`;
  const steps = (early ? callsLeadingTo(early).reverse() : []).map(({ node, frame }) =>
    is(node, "CallExpression") && node !== early?.node
      ? stepAt({ node, frame }, `calls ${calleeName({ node, frame })}`)
      : stepAt({ node, frame }, `runs without ${guard}`),
  );
  return { problem, steps };
}
