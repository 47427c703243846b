import { is } from "../../source/syntax/nodes.js";
import { groupBy } from "../../source/text/groups.js";
import { CodeRoute } from "../http/code-route.js";
import { withMethods } from "../http/frameworks/nest-guards.js";
import { forbids, refusesStrangers, reliesOnCaller } from "../http/handling/authentication.js";
import { functionsIn } from "../http/handling/code-handler.js";
import type { Dialect } from "../http/handling/dialect.js";
import { Trace } from "../http/handling/trace.js";
import { checksIn } from "../http/handling/validation.js";
import { unreadCodeOf } from "../http/passage.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, enter, evaluate, resultOf } from "../values/evaluate.js";
import { hasRole } from "../values/roles.js";
import { type Argument, expressionOf, type FunctionValue, UNKNOWN } from "../values/value.js";
import { type Guard, guardsOf } from "./guards.js";

/** What a function on a route's way is for, where it is one that a team would mind losing. */
type Purpose = "guard" | "validator";

/** A function that refuses callers or checks input, with the routes that pass it. */
export interface Check {
  name: string;
  file: string | undefined;
  purpose: Purpose;
  routes: CodeRoute[];
}

/** The guards and validators of some routes, the most used first. Logging and parsing are neither. */
export function checksOf(routes: readonly CodeRoute[]): Check[] {
  const uses = routes.flatMap((route) => guardsOf(route).map((guard) => ({ route, guard })));
  const checks = Array.from(groupBy(uses, ({ guard }) => guard.name)).flatMap(([name, all]): Check[] => {
    // Its options may switch it off for one route.
    const purpose = all
      .slice(0, SAMPLED_USES)
      .map(({ guard }) => purposeOf(guard))
      .find(Boolean);
    return purpose ? [{ name, file: all[0]?.guard.file, purpose, routes: all.map(({ route }) => route) }] : [];
  });
  return checks.sort((a, b) => b.routes.length - a.routes.length);
}

const SAMPLED_USES = 3;

function purposeOf({ given, trace, isPlugin }: Guard): Purpose | undefined {
  const code = unreadCodeOf(given);
  if (code && hasRole(code, "authenticates")) return "guard";
  if (code && hasRole(code, "validates")) return "validator";
  const traces = isPlugin ? [trace()] : tracesOf(given, trace().framework);
  if (traces.some(refusesStrangers)) return "guard";
  const checks = (each: Trace): boolean =>
    (["body", "query"] as const).some((part) => checksIn(each, { part, validators: [], schemaOnly: true }).length > 0);
  if (traces.some(checks)) return "validator";
  return traces.some((each) => forbids(each) && reliesOnCaller(each)) ? "guard" : undefined;
}

/** What a function does by itself, without the handler that it wraps or is called by. */
function tracesOf(given: Argument, framework: Dialect): Trace[] {
  const written = expressionOf(given);
  const call = written && is(written.node, "CallExpression") ? { node: written.node, frame: written.frame } : undefined;
  const callee = call && evaluate(calleeOf(call));
  const follow = (
    fn: FunctionValue,
    args: readonly Argument[] = framework.argumentsFor(fn.node, "middleware", fn.frame),
  ): Trace => {
    const trace = new Trace(framework, 200);
    trace.follow(fn, args, false);
    return trace;
  };
  if (!call || callee?.kind !== "function")
    return withMethods([given])
      .flatMap((each) => functionsIn(each))
      .map((fn) => follow(fn));
  const args = argumentsOf(call).map((each) => (functionsIn(each).length > 0 ? UNKNOWN : each));
  const made = functionsIn(resultOf(enter(callee, args, call)));
  return made.length > 0 ? made.map((fn) => follow(fn)) : [follow(callee, args)];
}
