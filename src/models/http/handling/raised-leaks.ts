import { is, keyOf, type Node } from "../../../source/syntax/nodes.js";
import { constantOf, evaluate, valueOf } from "../../values/evaluate.js";
import { originsOf } from "../../values/origins.js";
import { type Argument, type Expression, isCaught, namesOf, trailOf } from "../../values/value.js";
import type { Leak } from "../model.js";
import { blame, callsLeadingTo, siteOf } from "../sites.js";
import { ErrorPath } from "./error-path.js";
import { catchAround } from "./failure.js";
import { isOnlyMessage, type LeakedPart, leakIn } from "./leaks.js";
import { RaisedError } from "./raised-error.js";
import { catchesAbove, isCaughtItself, type Raise, raisesIn } from "./raises.js";
import { caughtPartsOf, valueRead } from "./sent-parts.js";
import type { Trace } from "./trace.js";

/** Code that is given an error to answer for. */
export interface Receiver {
  /** Missing where the code cannot be read. */
  trace?: Trace;
  /** The `catch` that does it, if not the whole handler. */
  within?: Node;
  /** The classes that it is for, if not all. */
  classes?: readonly Argument[];
}

type Outcome = LeakedPart | "masked" | "unknown" | "unhandled";

/**
 * The leaks of a handler's thrown errors: a caught error that is put into another, and is sent by whatever answers for
 * that. It is in doubt where the tests on the way cannot be decided.
 */
export function raisedLeaksOf(trace: Trace, receivers: () => Receiver[]): Leak[] {
  return raisesIn(trace).flatMap((raise) =>
    originsOf(raise.error).flatMap((origin): Leak[] => {
      const error = isCaught(evaluate(origin)) ? undefined : RaisedError.madeBy(origin, trace.assignments);
      const held = error && worstOf(error.allContents, raise);
      if (!error || !held) return [];
      const own = raise.isDirect ? [] : catchesAbove(raise).map((within) => ({ trace, within }));
      const follow = (isHopeful: boolean): Outcome =>
        new Delivery(raise, error, isHopeful).through([...own, ...receivers()]);
      const leakOf = ({ part, isMessage }: LeakedPart, isSure: boolean): Leak[] => [
        { at: siteOf(blame(raise, part)), isMessage, isSure },
      ];

      const outcome = follow(false);
      if (typeof outcome === "object") return leakOf(outcome, true);
      // The framework's own exceptions are replies, unless something is seen to answer otherwise.
      const reply = raise.reply;
      const possible = follow(true);
      if (possible === "masked") return [];
      const replied = reply && leakIn(reply, raise);
      if (replied) return leakOf(replied, true);
      if (possible !== "unhandled") return leakOf(possible === "unknown" ? held : possible, false);
      const shown = isShownByDefault(error, trace) ? worstOf(error.contentsOf(["message"]), raise) : undefined;
      return shown ? leakOf(shown, true) : [];
    }),
  );
}

/** With no handler, Fastify sends every error's message, and Koa that of one which is marked for it. */
function isShownByDefault(error: RaisedError, { framework: { name } }: Trace): boolean {
  return name === "fastify" || (name === "koa" && constantOf(error.field("expose")) === true);
}

function worstOf(contents: readonly Expression[], raise: Raise): LeakedPart | undefined {
  const leaks = contents.flatMap((each) => leakIn(each, raise) ?? []);
  return leaks.find(({ isMessage }) => !isMessage) ?? leaks[0];
}

/** One error on its way to the client. */
class Delivery {
  readonly #path: ErrorPath;

  constructor(
    private readonly raise: Raise,
    private readonly error: RaisedError,
    isHopeful: boolean,
  ) {
    this.#path = new ErrorPath(error, isHopeful);
  }

  through(receivers: readonly Receiver[]): Outcome {
    for (const { trace, within, classes = [] } of receivers) {
      const matches = classes.map((each) => this.error.isInstanceOf(evaluate(each)));
      if (classes.length > 0 && matches.every((each) => each === false)) continue;
      const isSure = classes.length === 0 || matches.includes(true);
      const outcome = trace && isSure ? this.#receive(trace, within) : "unknown";
      if (outcome !== "unhandled") return outcome;
    }
    return "unhandled";
  }

  #receive(trace: Trace, within: Node | undefined): Outcome {
    const isReached = (site: Expression): boolean => {
      const caught = catchAround(site);
      return caught?.handler === within && this.#path.reaches(site, caught?.inner);
    };
    const replaced = trace.assignments.flatMap(({ node, frame }) => {
      const target = is(node.left, "MemberExpression") ? valueOf(node.left, frame) : undefined;
      return target && isCaught(target) && this.#path.isReplacedBy({ node: node.right, frame }) ? trailOf(target) : [];
    });
    const replies = [...trace.sent, ...returnedReplies(trace)].filter(isReached);
    // A `catch` that shows every error is reported itself.
    const bodies = replies.flatMap((sent) =>
      sent.body && !(within && this.#isOwn(trace) && leakIn(sent.body, sent)) ? sent.body : [],
    );
    const leak = worstOf(
      bodies.flatMap((body) => this.#contentsOf(body, replaced)),
      this.raise,
    );
    if (leak) return leak;
    // Fastify takes an error that is sent for one that is thrown.
    if (trace.framework.name === "fastify" && replies.some(({ body }) => body && isCaughtItself(body)))
      return "unhandled";
    const raises = raisesIn(trace).filter(isReached);
    if (raises.some(({ error }) => isCaughtItself(error))) return replaced.includes("message") ? "masked" : "unhandled";
    if (trace.calls.some((call) => callsSuper(call) && isReached(call))) return "unhandled";
    return within !== undefined || replies.length + raises.length > 0 ? "masked" : "unknown";
  }

  #isOwn({ frames }: Trace): boolean {
    return callsLeadingTo(this.raise).some(({ frame }) => frames.includes(frame));
  }

  /** What a body takes from the error. */
  #contentsOf(body: Expression, replaced: readonly string[]): Expression[] {
    return caughtPartsOf(body, (part) => this.#path.enters(part)).flatMap((part) => {
      const value = valueRead(part);
      const path =
        isOnlyMessage(part) || !isCaught(value)
          ? ["message"]
          : [...namesOf(value), ...(part.field ? [part.field] : [])];
      return replaced.includes(path[0] ?? "") ? [] : this.error.contentsOf(path);
    });
  }
}

/** Hono's `return error.getResponse()`. */
function returnedReplies({ calls }: Trace): (Expression & { body: Expression })[] {
  return calls
    .filter(
      ({ node }) =>
        keyOf(node.callee) === "getResponse" && is(node.parent, "ReturnStatement", "ArrowFunctionExpression"),
    )
    .map((call) => ({ ...call, body: call }));
}

/** A NestJS filter leaves an error to the framework through `super.catch`. */
function callsSuper({ node }: Expression): boolean {
  return is(node, "CallExpression") && is(node.callee, "MemberExpression") && is(node.callee.object, "Super");
}
