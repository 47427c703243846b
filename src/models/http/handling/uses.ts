import {
  type Call,
  CLASSES,
  enclosing,
  is,
  isFunction,
  keyOf,
  type Node,
  pathOf,
} from "../../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { evaluate, valueOf } from "../../values/evaluate.js";
import { isHttpCall } from "../../values/roles.js";
import { propertyOf } from "../../values/members.js";
import { isGlobal, type Expression } from "../../values/value.js";
import type { Part } from "../model.js";
import { callsLeadingTo } from "../sites.js";
import { bodiesOf } from "./bodies.js";
import type { Dialect } from "./dialect.js";
import { inputIn, isWholePart } from "./inputs.js";
import { Trace } from "./trace.js";

/** The fields of a part that go somewhere: into a call, a stored object or the response. The whole part is `undefined`. */
export function usedFields({ calls, assignments, sent, framework }: Trace, part: Part): (string | undefined)[] {
  // The calls of the helpers that a part is forwarded through are no more a use than the last one.
  const forwarding = new Set(
    calls
      .filter((call) => forwards(call, part, framework))
      .flatMap((call) => callsLeadingTo(call).map(({ node }) => node)),
  );
  const args = calls
    .filter(({ node }) => !isLogging(node) && !takesNothing(node) && !forwarding.has(node))
    .flatMap(({ node, frame }) => operandsOf(node).map((each) => ({ node: each, frame })));
  const stored = assignments
    .filter(({ node }) => is(node.left, "MemberExpression"))
    .map(({ node, frame }) => ({ node: node.right, frame }));
  const uses = [...args, ...stored, ...sent.flatMap(({ body }) => body ?? [])];
  return uses.flatMap((use) => inputIn(use, part, framework) ?? []).map(({ field }) => field);
}

/**
 * `Boolean` and `Object.keys(body).length` ask whether anything came. `JSON.stringify` gives it back, for others to use, and
 * `req.flash` shows a form again to whoever sent it.
 */
function takesNothing({ callee, parent }: Call): boolean {
  if (keyOf(callee) === "flash") return true;
  const name = pathOf(callee)?.join(".");
  return name === "JSON.stringify" || name === "Boolean" || (name === "Object.keys" && keyOf(parent) === "length");
}

/** A proxy sends a part on whole, as the body of a request of its own, and leaves the check to the server that uses it. */
function forwards({ node, frame }: Expression<Call>, part: Part, framework: Dialect): boolean {
  const [first, options = first] = node.arguments;
  if (!first || !options) return false;
  const url = options === first ? propertyOf(valueOf(first, frame), "url") : { node: first, frame };
  if (!url) return false;
  // axios takes the body itself in the place of options.
  const body = is(options, "ObjectExpression")
    ? (propertyOf(valueOf(options, frame), "body") ?? propertyOf(valueOf(options, frame), "data"))
    : /^(?:post|put|patch)$/.test(keyOf(node.callee) ?? "") && { node: options, frame };
  const sent = body ? bodiesOf(body).filter((each) => evaluate(each).kind !== "constant") : [];
  return (
    sent.length > 0 &&
    sent.every((each) => isWholePart(each, part, framework)) &&
    !inputIn(url, part, framework) &&
    isHttpCall({ node, frame })
  );
}

/** Whether all of a part goes into code of the project's that was not followed, and that may be where it is checked. */
export function leavesSight(trace: Trace, part: Part): boolean {
  const followed = new Set(trace.frames.map(({ owner }) => owner));
  return trace.calls.some(({ node, frame }) => {
    if (isLogging(node) || !node.arguments.some((each) => isWholePart({ node: each, frame }, part, trace.framework)))
      return false;
    const callee = valueOf(node.callee, frame);
    if (callee.kind === "function") return !followed.has(callee.node);
    if (isGlobal(callee, "Object.assign")) return isHandedOn(node.arguments[0], trace);

    return callee.kind === "unknown" && !isUndeclared(node.callee);
  });
}

/** An object that the input was copied into, and that then goes to one of the project's functions. */
function isHandedOn(target: Node | undefined, { calls }: Trace): boolean {
  const binding = is(target, "Identifier") ? bindingOf(target) : undefined;
  const uses: readonly Node[] = binding ? referencesOf(binding) : [];
  return calls.some(
    ({ node, frame }) =>
      node.arguments.some((each) => uses.includes(each)) && valueOf(node.callee, frame).kind === "function",
  );
}

/** A member of `this` that its class never declares leads to no code of the project's, like a global. */
function isUndeclared(callee: Node): boolean {
  const [first, member] = pathOf(callee) ?? [];
  const type = first === "this" ? enclosing(callee, ...CLASSES) : undefined;
  if (!type || type.superClass) return false;
  const mentions = Tree.of(type)
    .within(type, "Identifier")
    .filter(({ name }) => name === member);
  return mentions.every(({ parent }) => is(parent, "MemberExpression") && !is(parent.parent, "AssignmentExpression"));
}

function isLogging({ callee }: Call): boolean {
  const owners = pathOf(callee)?.slice(0, -1) ?? [];
  return owners.some((name) => /^(?:console|log|logger)$/.test(name));
}

/** A list that is gone through with a callback is used too. A promise's `catch` never sees its value. */
function operandsOf({ arguments: args, callee }: Call): Node[] {
  const isGoneThrough = is(callee, "MemberExpression") && args.some(isFunction) && keyOf(callee) !== "catch";
  return isGoneThrough ? [...args, callee.object] : args;
}
