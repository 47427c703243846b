import { oncePer } from "../../package.js";
import { is, isFunction, keyOf, type Node, unwrap } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { quote } from "../../source/text/phrases.js";
import type { Unknown } from "../answer.js";
import { CodeRoute } from "../http/code-route.js";
import { siteOf } from "../http/sites.js";
import { allCallsFrom } from "../values/call-graph.js";
import { isCallOf, isNamed, usesName } from "../values/code-names.js";
import { calleeOf, type Invocation } from "../values/database.js";
import { evaluate } from "../values/evaluate.js";
import { sidesOf } from "../values/sides.js";
import { type Expression, expressionOf } from "../values/value.js";
import { decoratorIn } from "./stages.js";
import { calleeName, placeOf, stepAt, stepsOfCalls, type Verdict } from "./verdict.js";

/** By name, the functions that are known not to lead to it. They are kept with the world that they were read in. */
const cleanIn = oncePer<object, Map<string, Set<Node>>>(() => new Map());

/** Whether a route's handler reaches what is named, or the route is given it as middleware or a decorator. */
export function judgeNever(route: CodeRoute, name: string): Verdict {
  const { middleware, handler } = route.way;
  const subject = quote(`${route.method} ${route.path}`);
  const given = middleware
    .flatMap((stop) => (stop.doubt ? [] : (decoratorIn(stop.given) ?? expressionOf(stop.given) ?? [])))
    .find((each) => isNamed(name, each));
  if (given)
    return { problem: `${subject} is given ${quote(name)}. Take it away.`, steps: [stepAt(given, "is given here")] };
  const { main } = handler.trace();
  if (!main)
    return evaluate(handler.given).kind === "unknown" ? { at: route.at, why: "its handler cannot be read" } : undefined;
  return search([{ node: main.owner, frame: main }], name, subject);
}

/** The same for a function or a statement that an article has matched. What a loop runs over is fetched only once. */
export function judgeNeverIn({ node, frame }: Expression, name: string): Verdict {
  const parts = is(node, "ForOfStatement", "ForInStatement")
    ? [node.body]
    : is(node, "ForStatement")
      ? [node.test, node.update, node.body]
      : [node];
  const starts = parts.flatMap((part) =>
    part ? { node: part, frame: isFunction(part) ? frame.enter(part, []) : frame } : [],
  );
  return search(starts, name, "This code");
}

function search(starts: readonly Expression[], name: string, subject: string): Verdict {
  let doubt: Unknown | undefined;
  for (const start of starts) {
    const known = cleanIn(start.frame.world);
    const [clean, seen] = [known.get(name) ?? new Set<Node>(), new Set<Node>()];
    known.set(name, clean);
    for (const { call, chain, isCutShort } of allCallsFrom(start, seen, clean)) {
      if (usesName(name, call)) {
        const way = [...chain, call].map(calleeName).join(" → ");
        return {
          problem: `${subject} reaches ${quote(name)}, by ${way} at ${placeOf(call)}.`,
          steps: stepsOfCalls([...chain, call]),
        };
      }
      const why = isCutShort ? "its code is too long to follow to the end" : whyUnread(name, call);
      doubt ??= why === undefined ? undefined : { at: siteOf(call), why };
    }
    if (!doubt) for (const fn of seen) clean.add(fn);
  }
  return doubt;
}

/** Most calls that cannot be read are methods of plain data. One that is chosen by a key, or called the same, may be it. */
function whyUnread(name: string, call: Invocation): string | undefined {
  const callee = calleeOf(call);
  if (evaluate(callee).kind !== "unknown") return undefined;
  const node = unwrap(callee.node);
  const isItem = is(node, "Identifier") && is(bindingOf(node)?.node.parent?.parent, "ForOfStatement");
  if (isItem || (is(node, "MemberExpression") && keyOf(node) === undefined))
    return "the function that is called here is chosen at run time";
  const isMissing = sidesOf(callee).some(({ names }) => names.some(({ file }) => !callee.frame.module(file)));
  return isMissing || isCallOf(name, call, "may") ? `${calleeName(call)} cannot be read` : undefined;
}
