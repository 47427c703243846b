import { oncePer } from "../../../package.js";
import { type Call, is, keyOf, labelOf, type Node, pathOf, unwrap, wrapped } from "../../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { argumentsOf, evaluate } from "../../values/evaluate.js";
import { propertyOf } from "../../values/members.js";
import { hasRole } from "../../values/roles.js";
import { type Expression, lastCallOf, type Value } from "../../values/value.js";
import type { Registry } from "../frameworks/framework.js";
import { functionsIn } from "../handling/code-handler.js";
import { firstCallIn } from "../passage.js";
import type { Hook, Entry } from "../routing/router.js";
import { siteOf } from "../sites.js";
import { addCalled, type Builder, builtBy, builtFrom } from "./by-call.js";
import type { EndpointStyle } from "./style.js";

const BUILDER: Builder = {
  package: "@trpc/server",
  ends: { query: "QUERY", mutation: "MUTATION", subscription: "SUBSCRIPTION" },
  takesMiddleware: ["use"],
  takesSchema: ["input"],
  shapesResult: "output",
  inputs: ["input"],
};

export const trpc: EndpointStyle = {
  name: "tRPC",
  signs: [
    /rocedure|trpc/,
    /\.(?:query|mutation|subscription)\s*(?:<[^()]*>)?\(\s*(?:async\b|function\b|\(|[\w$.]+\s*(?:=>|[()]))/,
  ],
  declare(frame, registry) {
    for (const node of frame.source.tree.all("CallExpression")) {
      const [call, end] = [{ node, frame }, keyOf(unwrap(node.callee)) ?? ""];
      if (!Object.hasOwn(BUILDER.ends, end) || is(node.parent, "AwaitExpression")) continue;
      const endpoint = builtBy(BUILDER, evaluate(call)) ?? withUnreadStart(call, end);
      if (!endpoint) continue;
      const { parent } = wrapped(node);
      const place = is(parent, "Property") ? parent.key : is(parent, "VariableDeclarator") ? parent.id : node;
      const hooks = (): Hook[] => hooksAround(registry);
      addCalled(registry, { ...endpoint, hooks }, keyInRouter(place) ?? labelOf(node) ?? end, { node: place, frame });
    }
  },
};

/** The `close` of `router({ close: closeDock })`, for a procedure that has a variable of its own. */
function keyInRouter(id: Node): string | undefined {
  const binding = is(id, "Identifier") && is(id.parent, "VariableDeclarator") ? bindingOf(id) : undefined;
  return (
    (binding ? referencesOf(binding) : []).map(({ parent }) => is(parent, "Property") && keyOf(parent)).find(Boolean) ||
    undefined
  );
}

/** A chain that starts at something called a procedure, whose file is missing or whose making cannot be followed. */
function withUnreadStart(call: Expression<Call>, end: string): ReturnType<typeof builtBy> {
  const first = firstCallIn(call.node)?.callee;
  const start = is(first, "MemberExpression") ? first.object : first;
  const [handler] = argumentsOf(call);
  const isProcedure = start && pathOf(start)?.at(-1)?.toLowerCase().endsWith("procedure");
  return start && isProcedure && handler && evaluate(call).kind === "unknown"
    ? builtFrom(BUILDER, { node: start, frame: call.frame }, end, handler)
    : undefined;
}

/** What may run before a procedure: all that comes before one of tRPC's adapters, and what that makes its context with. */
const hooksAround = oncePer(({ entries }: Registry): Hook[] =>
  entries.filter(mayServeProcedures).flatMap(({ handler, call, router, view, declaration }) => {
    const value = evaluate(handler);
    const inside = functionsIn(handler).flatMap(({ node, frame }) =>
      Tree.of(node)
        .within(node, "CallExpression")
        .map((each) => ({ node: each, frame })),
    );
    const adapter = [value, ...inside.map(evaluate)].find(isAdapter);
    const made = adapter && lastCallOf(adapter);
    if (!made) return [];
    const before = [
      ...((router ?? view?.router)?.uses ?? []).map(({ middleware }) => middleware),
      ...(declaration?.chain ?? []),
      ...(declaration?.hooks?.() ?? []).map(({ given }) => given),
      propertyOf(evaluate(argumentsOf(made)[0]), "createContext") ?? [],
    ].flat();
    const doubt = { at: siteOf(call), why: "it is not known which procedures are served here" };
    return before.flatMap((given) => (isAdapter(evaluate(given)) ? [] : { given, doubt }));
  }),
);

function mayServeProcedures({ call }: Entry): boolean {
  return call.frame.source.text.includes("/adapters/") || call.frame.source.text.includes("trpc-server");
}

function isAdapter(value: Value): boolean {
  return value.kind === "external" && value.origin.includes("trpc") && hasRole(value, "serves routes");
}
