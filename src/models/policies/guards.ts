import { is, keyOf, unwrap } from "../../source/syntax/nodes.js";
import { CodeRoute } from "../http/code-route.js";
import { functionsIn } from "../http/handling/code-handler.js";
import { Trace } from "../http/handling/trace.js";
import { firstCallIn } from "../http/passage.js";
import type { Stop } from "../http/way.js";
import { argumentsOf, valueOf } from "../values/evaluate.js";
import { hasRole } from "../values/roles.js";
import { type DeclaredName, type Side, sidesOf } from "../values/sides.js";
import { type Argument, type Expression, expressionOf, GLOBAL, namesOf } from "../values/value.js";
import { faultInName } from "../values/written-names.js";
import { checksIn } from "./checks.js";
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
  /** It only adds a hook, whose trace this is. */
  isPlugin?: true;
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
    const written = expressionOf(stop.given);
    const own = written && onlyWraps(written) ? [] : guardsAt(stop, [stop.given]);
    if (own.length > 0) return own;
    // A hook with no name goes by the plugin that adds it.
    const plugin = stop.addedBy?.find(({ node }) => !is(node, "CallExpression"));
    return [
      ...guardsAt(stop, plugin ? [plugin] : []).map((guard): Guard => ({ ...guard, isPlugin: true })),
      ...guardsAt(stop, checksIn(stop.trace(), "middleware")).filter(isPassed),
    ];
  });
  const ofHandler = guardsAt(handler, [...wrappersOf(handler.given), ...checksIn(handler.trace(), "handler")]).filter(
    isPassed,
  );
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
  const declared = declaredNameOf(side, is(node, "MemberExpression"));
  if (side.value.kind !== "external" || (declared && side.calls.length > 0))
    return declared && { name: declared.path.join("."), file: declared.file };
  const { origin } = side.value;
  // `express.json` and `passport.session` say little without their packages.
  const path = [...(is(node, "MemberExpression") && /^\w+$/.test(origin) ? [origin] : []), ...namesOf(side.value)];
  return origin.startsWith("<") || origin === GLOBAL
    ? undefined
    : { name: path.length > 0 ? path.join(".") : origin, file: undefined };
}

/** The first name that something was given. A method goes by its class, and not by the field that holds the object. */
function declaredNameOf({ names, value }: Side, isMember: boolean): DeclaredName | undefined {
  const usable = names.filter(
    ({ path: [first, ...rest] }) =>
      first && !["this", "module"].includes(first) && ![first, ...rest].includes("default"),
  );
  const isMethod = isMember && value.kind === "function" && value.self?.kind === "instance";
  return (isMethod ? usable.findLast(({ path }) => path.length === 2) : undefined) ?? usable[0];
}

/** A call such as `defineEventHandler(…)`, which says nothing of the function in it. */
function onlyWraps({ node, frame }: Expression): boolean {
  return (
    is(node, "CallExpression") &&
    valueOf(node.callee, frame).kind === "external" &&
    hasRole(valueOf(node, frame), "wraps")
  );
}

/** The calls around a handler's function, outermost first. */
function wrappersOf(handler: Argument): Expression[] {
  const written = expressionOf(handler);
  const [call] = (written && sidesOf(written)[0]?.calls) ?? [];
  const inner = call ? argumentsOf(call).filter((each) => functionsIn(each).length > 0) : [];
  if (!call || inner.length === 0) return [];
  return [...(onlyWraps(call) ? [] : [call]), ...inner.flatMap(wrappersOf)];
}
