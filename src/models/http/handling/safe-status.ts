import { isTypeScript } from "../../../source/project/names.js";
import { ancestorsOf, type Call, is, isFunction, type Node, unwrap } from "../../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { argumentsOf, evaluate, valueOf } from "../../values/evaluate.js";
import type { Argument, Expression } from "../../values/value.js";
import { isReadOnSuccess } from "../callers.js";
import { callsLeadingTo, functionFrameOf } from "../sites.js";
import { nameOfStatus } from "../status-codes.js";
import { bodiesOf, fieldsOf, propertiesIn } from "./bodies.js";
import { CONTEXT, isGiven, RESPONSE } from "./dialect.js";
import type { Sent } from "./outgoing.js";
import type { Serving } from "./served.js";

/** Whether giving a failure this status changes that response and nothing else, and breaks nobody who is in sight. */
export function changesOnlyStatus(sent: Sent, code: number, serving: Serving): boolean {
  const { routes } = serving;
  const fields = (sent.body ? fieldsOf(sent.body) : [])
    .filter(({ parents }) => parents.length === 0)
    .map(({ name }) => name);
  // With no route in sight, nothing is known of who calls it.
  if (
    routes.length === 0 ||
    !isAlwaysThisFailure(sent) ||
    mayHaveAnotherStatus(sent, serving) ||
    !typesAllow(sent, code, serving)
  )
    return false;
  return !routes.some((route) => isReadOnSuccess(sent.frame.source.project, route, fields));
}

const LOOPS = ["ForStatement", "ForInStatement", "ForOfStatement", "WhileStatement", "DoWhileStatement"] as const;

/** Every path through the edit must end with the body that was judged. */
function isAlwaysThisFailure(sent: Sent): boolean {
  const { body, style, mayBeReplaced } = sent;
  const around = callsLeadingTo(sent).flatMap(({ node }) => ancestorsInFunction(node));
  if (!body || mayBeReplaced || (style === "assigned" && around.some((node) => is(node, ...LOOPS)))) return false;
  // The status is set before the body is worked out, and would stay for a `catch` or `finally` that answers instead.
  const mayThrow = Tree.of(body.node).within(body.node, "CallExpression", "AwaitExpression").length > 0;
  const isTried = (node: Node): boolean =>
    is(node.parent, "TryStatement") &&
    ((mayThrow && node === node.parent.block) || (style !== "chained" && node.parent.finalizer !== null));
  if (around.some(isTried)) return false;

  const id = unwrap(body.node);
  const binding = is(id, "Identifier") ? bindingOf(id) : undefined;
  const isSentOnly = !binding || referencesOf(binding).length === 1 || evaluate(body).kind === "constant";
  return isSentOnly && bodiesOf(body).every((each) => (propertiesIn(each)?.rest.length ?? 0) === 0);
}

function ancestorsInFunction(node: Node): Node[] {
  const ancestors = ancestorsOf(node);
  return ancestors.slice(0, Math.max(ancestors.findIndex(isFunction), 0));
}

function mayHaveAnotherStatus({ statuses, style }: Sent, { trace, routes }: Serving): boolean {
  if (statuses.some(({ codes, isInherited }) => !isInherited && codes.some((code) => code !== 200))) return true;
  const isResponse = (argument: Argument): boolean => {
    const value = evaluate(argument);
    return (
      isGiven(value) &&
      value.steps.length === 0 &&
      (value.origin === RESPONSE.origin || value.origin === CONTEXT.origin)
    );
  };
  const isUnread = (call: Expression<Call>): boolean => valueOf(call.node.callee, call.frame).kind !== "function";
  if (style !== "init" && trace.calls.some((call) => argumentsOf(call).some(isResponse) && isUnread(call))) return true;
  return routes.some(({ middleware }) =>
    middleware.some(({ statusesAround: { before, after } }) => before.length + after.length > 0),
  );
}

/** A schema or a type may list a route's statuses, and Hono's types take only those that are registered. */
function typesAllow({ frame, style }: Sent, code: number, { entry }: Serving): boolean {
  if (entry.declaration?.declaresResponses) return false;
  if (!isTypeScript(frame.source.name) || style === "init" || style === "assigned") return true;
  const { owner } = functionFrameOf(frame);
  const declared = isFunction(owner) && is(owner.parent, "VariableDeclarator") ? [owner.parent.id] : [];
  const signature = isFunction(owner)
    ? [...owner.params, ...declared, ...(owner.returnType ? [owner.returnType] : [])]
    : [];
  const isGeneric = signature.some((node) => Tree.of(node).within(node, "TSTypeParameterInstantiation").length > 0);
  if (style === "argument")
    return nameOfStatus(code) !== undefined && !(isFunction(owner) && owner.returnType && isGeneric);
  return !(entry.framework.returnsBody && isGeneric);
}
