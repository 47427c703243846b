import { FUNCTIONS, type FunctionNode, is, labelOf, nameOf, type Node } from "../../../source/syntax/nodes.js";
import { isMarkedForServer } from "../../../source/syntax/directives.js";
import { evaluate } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { type Argument, type Expression, expressionOf, external, UNKNOWN, type Value } from "../../values/value.js";
import { type Dialect, REQUEST } from "../handling/dialect.js";
import { addCalled, type Builder, builtBy } from "./by-call.js";
import { exportedCode, headOf, placesOfExports } from "./exported-code.js";
import { next } from "./next.js";
import type { EndpointStyle } from "./style.js";
import { lazy } from "../../../package.js";
import { wordsOf } from "../../../source/text/casing.js";
import { words } from "../../../source/text/phrases.js";
import { hasRole } from "../../values/roles.js";
import { functionsIn } from "../handling/code-handler.js";

const ACTION: Dialect = {
  name: "server action",
  argumentsFor: (fn) => fn.params.flatMap((parameter, index) => givenTo(parameter, index, fn)),
  inputs: { "<request>body": "body" },
  returnsBody: true,
};

const SAFE_ACTION: Builder = {
  package: "next-safe-action",
  ends: { action: "ACTION", stateAction: "ACTION" },
  takesMiddleware: ["use", "useValidated"],
  takesSchema: ["schema", "inputSchema"],
  inputs: ["parsedInput"],
};

const LAST_RESULT = words("prev previous state");

export const serverActions: EndpointStyle = {
  name: "server actions",
  signs: [/(?:^|[{;/])\s*(["'])use server\1/m],
  // A route's file exports handlers, whatever it says at its top.
  owns: (project, name) => !next.owns(project, name),
  declare(frame, registry) {
    // An action is posted to whichever page the client chooses.
    const hooks = lazy(() => next.hooksNear(frame));
    for (const { name, place, handler } of [...exportedFrom(frame), ...inlineIn(frame)]) {
      const value = evaluate(handler);
      // A package's wrapper may check the input or the caller.
      const middleware = value.kind === "function" || hasRole(value, "wraps") ? [] : [UNKNOWN];
      const endpoint = builtBy(SAFE_ACTION, value) ?? { method: "ACTION", middleware, handler, dialect: ACTION };
      addCalled(registry, { ...endpoint, hooks }, name, place);
    }
  },
};

interface Action {
  name: string;
  place: Expression;
  handler: Argument;
}

function exportedFrom(frame: Frame): Action[] {
  const all = isMarkedForServer(frame.owner) ? placesOfExports(frame) : [];
  return all.flatMap(({ name, place }) => {
    const handler = exportedCode(frame, name);
    const home = expressionOf(handler)?.frame.source;
    const isListedAtHome = home && home !== frame.source && isMarkedForServer(home.tree.program);
    return isListedAtHome ? [] : { name: (name === "default" && nameOf(place.node)) || name, place, handler };
  });
}

function inlineIn(frame: Frame): Action[] {
  const exported = new Set(exportedFrom(frame).flatMap(({ handler }) => functionsIn(handler).map(({ node }) => node)));
  return frame.source.tree
    .all(...FUNCTIONS)
    .filter((node) => isMarkedForServer(node) && !exported.has(node))
    .map((node) => ({
      name: labelOf(node) ?? "inline",
      place: { node: headOf(node), frame },
      handler: { node, frame },
    }));
}

/** Each argument is the body or, where its type says that it has no fields, one field of it. */
function givenTo(written: Node, index: number, { params }: FunctionNode): Value[] {
  const body = external(REQUEST.origin, "body");
  if (is(written, "RestElement")) return [body, body];
  const parameter = is(written, "AssignmentPattern") ? written.left : written;
  if (!is(parameter, "Identifier")) return [body];
  // `useActionState` sends the last result back before the form.
  const isLastResult = index === params.length - 2 && wordsOf(parameter.name).some((word) => LAST_RESULT.has(word));
  if (isLastResult) return [UNKNOWN];
  const type = parameter.typeAnnotation?.typeAnnotation;
  const isScalar = is(type, "TSStringKeyword", "TSNumberKeyword", "TSBooleanKeyword");
  return [isScalar ? external(REQUEST.origin, "body", parameter.name) : body];
}
