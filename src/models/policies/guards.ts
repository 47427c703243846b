import { is, isFunction, keyOf, unwrap, wrapped } from "../../source/syntax/nodes.js";
import { Tree } from "../../source/syntax/tree.js";
import { contains } from "../../source/text/lines.js";
import { CodeRoute } from "../http/code-route.js";
import { functionsIn } from "../http/handling/code-handler.js";
import { NEXT } from "../http/handling/dialect.js";
import { Trace } from "../http/handling/trace.js";
import { firstCallIn } from "../http/passage.js";
import type { Stop } from "../http/way.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, evaluate } from "../values/evaluate.js";
import { hasRole } from "../values/roles.js";
import { sidesOf } from "../values/sides.js";
import { type Argument, type Expression, expressionOf, namesOf } from "../values/value.js";
import { faultInName } from "../values/written-names.js";
import { isTested } from "./results.js";
import { decorationKeyOf, decoratorIn, spellingsOf } from "./stages.js";
import { judgeThrough } from "./through.js";

/** Something that a route passes. */
export interface Guard {
  /** As its own file declares it, or its package exports it. */
  name: string;
  /** The file that declares it. A package's has none. */
  file: string | undefined;
  given: Argument;
  trace: () => Trace;
}

/** What every request for a route passes, in order: middleware, wrappers, and the checks that its handler starts with. */
export function guardsOf(route: CodeRoute): Guard[] {
  const { middleware, handler } = route.way;
  const sure = middleware.filter(({ doubt, given }) => !doubt && !isPartOfAnother(given));
  const guardsAt = (stop: Stop, all: readonly Argument[]): Guard[] =>
    all.flatMap((given) => {
      const declared = declarationOf(given);
      return declared ? { ...declared, given, trace: stop.trace } : [];
    });
  const isPassed = ({ name }: Guard): boolean => !faultInName(name) && judgeThrough(route, [name]) === undefined;
  const ofMiddleware = sure.flatMap((stop) => {
    const own = guardsAt(stop, [stop.given]);
    return own.length > 0 ? own : guardsAt(stop, checksIn(stop.trace())).filter(isPassed);
  });
  const ofHandler = guardsAt(handler, [...wrappersOf(handler.given), ...checksIn(handler.trace())]).filter(isPassed);
  return [...new Map([...ofMiddleware, ...ofHandler].map((guard) => [guard.name, guard])).values()];
}

/** NestJS lists a guard's methods after it, and `@UseGuards` before it. */
function isPartOfAnother(given: Argument): boolean {
  return "kind" in given
    ? given.kind === "function" && given.self !== undefined
    : "origin" in given && given.origin === "@nestjs/common";
}

function declarationOf(given: Argument): Pick<Guard, "name" | "file"> | undefined {
  const key = decorationKeyOf(given);
  if (key !== undefined) return { name: key, file: expressionOf(given)?.frame.source.name };
  const written = decoratorIn(given) ?? spellingsOf(given)[0];
  const [side, other] = written ? sidesOf(written) : [];
  if (!written || !side || other) return undefined;
  const node = unwrap(written.node);
  // `hasRole("admin")` goes by the function that makes it.
  if (is(node, "CallExpression", "NewExpression") && keyOf(node.callee) !== "bind")
    return declarationOf({ node: firstCallIn(node)?.callee ?? node.callee, frame: written.frame });
  const names = side.names.filter(({ path }) => path.length > 0 && !path.includes("default") && path[0] !== "this");
  const declared =
    names.find(
      ({ path }) => path.length > 1 && side.value.kind === "function" && side.value.self?.kind === "instance",
    ) ?? names[0];
  if (side.value.kind !== "external" || (declared && side.calls.length > 0))
    return declared && { name: declared.path.join("."), file: declared.file };
  const { origin } = side.value;
  const path = namesOf(side.value);
  return origin.startsWith("<") ? undefined : { name: path.length > 0 ? path.join(".") : origin, file: undefined };
}

/** The calls around a handler's function, outermost first. */
function wrappersOf(handler: Argument): Expression[] {
  const written = expressionOf(handler);
  const [call] = (written && sidesOf(written)[0]?.calls) ?? [];
  const inner = call ? argumentsOf(call).filter((each) => functionsIn(each).length > 0) : [];
  return call && inner.length > 0 ? [call, ...inner.flatMap(wrappersOf)] : [];
}

/** The calls of the project's functions that a function makes before its last statement, and that can end it. */
function checksIn({ main, calls }: Trace): Expression[] {
  const body = main && isFunction(main.owner) ? main.owner.body : undefined;
  const last = is(body, "BlockStatement") ? body.body.at(-1) : body;
  return calls.filter((call) => {
    const isLast = last && !is(last, "TryStatement") && contains(last.range, call.node.range);
    if (call.frame !== main || (isLast && !argumentsOf(call).map(evaluate).includes(NEXT))) return false;
    const callee = evaluate(calleeOf(call));
    if (callee.kind !== "function") return hasRole(callee, "identifies") || hasRole(callee, "authenticates");
    const isDiscarded = is(wrapped(call.node).parent, "ExpressionStatement");
    return (
      isLast === true ||
      isDiscarded ||
      isTested(call.node) ||
      Tree.of(callee.node).within(callee.node, "ThrowStatement").length > 0
    );
  });
}
