import type { Source } from "../../source/project/source.js";
import {
  type Call,
  enclosing,
  FUNCTIONS,
  is,
  keyOf,
  nameOf,
  type Node,
  pathOf,
  stringOf,
  unwrap,
} from "../../source/syntax/nodes.js";
import { returnsOf } from "../../source/syntax/scope.js";
import { excludesProduction } from "../values/environment.js";
import { argumentsOf, constantOf, evaluate, valueOf } from "../values/evaluate.js";
import { holdsAt } from "../values/facts.js";
import { Frame } from "../values/frame.js";
import { propertiesOf, propertyOf } from "../values/members.js";
import { exportValue } from "../values/modules.js";
import { originsOf } from "../values/origins.js";
import { hasRole } from "../values/roles.js";
import type { Expression, FunctionValue, Value } from "../values/value.js";

/** The places where a file lets any origin make requests with credentials. */
export function openCorsIn(source: Source): Node[] {
  const frame = Frame.of(source);
  const calls = source.tree.all("CallExpression").map((node) => ({ node, frame }));
  const configured = calls.filter((call) => isOpen(optionsOf(call))).map(({ node }) => node);
  const autoConfig = isCors(exportValue(frame, "default")) ? exportValue(frame, "autoConfig") : undefined;
  return [
    ...configured,
    ...(autoConfig?.kind === "object" && isOpen(autoConfig) ? [autoConfig.node] : []),
    ...byHeaders(source),
  ].filter((node) => !holdsAt({ node, frame }, excludesProduction));
}

function isCors(value: Value): boolean {
  return value.kind === "external" && hasRole(value, "allows origins") && value.steps.every((step) => "name" in step);
}

function optionsOf(call: Expression<Call>): Value | undefined {
  const name = nameOf(call.node.callee) ?? "";
  const argument = (index: number): Value => evaluate(argumentsOf(call)[index]);
  if (name === "enableCors") return argument(0);
  if (name === "register") return isCors(argument(0)) ? argument(1) : undefined;
  if (pathOf(call.node.callee)?.join(".") === "NestFactory.create")
    return evaluate(propertyOf(argument(call.node.arguments.length - 1), "cors"));
  return call.node.arguments.length === 1 && isCors(valueOf(call.node.callee, call.frame)) ? argument(0) : undefined;
}

function isOpen(options: Value | undefined): boolean {
  if (options?.kind !== "object") return false;
  const { known, rest } = propertiesOf(options);
  const origin = known.get("origin");
  return (
    constantOf(known.get("credentials")) === true && (origin ? originsOf(origin).every(allowsAny) : rest.length === 0)
  );
}

function allowsAny(origin: Expression): boolean {
  const value = evaluate(origin);
  if (value.kind === "constant")
    return value.value === true || value.value === "*" || /^\/\^?\.[*+]\$?\/$/.test(String(value.value));
  if (value.kind !== "function") return false;
  // A function that decides nothing: it gives the origin back, or says yes.
  const { node, frame } = value;
  const { tree } = frame.source;
  if (tree.within(node, "IfStatement", "ConditionalExpression", "SwitchStatement").length > 0)
    return saysYesEveryWay(value);
  const echoes = (result: Node): boolean =>
    /^(?:origin|\*)$/i.test(stringOf(result) ?? "") ||
    (/^\w*origin$|\.get\(["']origin["']\)$|headers?\.origin$/i.test(
      frame.source.textOf(is(result, "LogicalExpression") ? result.left : result),
    ) &&
      (!is(result, "Identifier") || result.name === nameOf(node.params[0] ?? node)));
  const saysYes = tree
    .within(node, "CallExpression")
    .some(({ arguments: [, answer] }) => answer && (constantOf({ node: answer, frame }) === true || echoes(answer)));
  return saysYes || returnsOf(node).some((result) => echoes(unwrap(result)));
}

/** A function with branches, each of which calls back with `true`, and none of which refuses. */
function saysYesEveryWay({ node, frame }: FunctionValue): boolean {
  const { tree } = frame.source;
  const callback = node.params[1] && nameOf(node.params[1]);
  const answers = tree
    .within(node, "CallExpression")
    .filter(({ callee }) => is(callee, "Identifier") && callee.name === callback);
  const isYes = ({ arguments: [, answer] }: Call): boolean =>
    answer !== undefined && constantOf({ node: answer, frame }) === true;
  const alwaysAnswers = (part: Node | null): boolean => {
    if (is(part, "BlockStatement")) return part.body.some(alwaysAnswers);
    if (is(part, "IfStatement")) return alwaysAnswers(part.consequent) && alwaysAnswers(part.alternate);
    return is(part, "ExpressionStatement", "ReturnStatement") && answers.some(({ parent }) => parent === part);
  };
  const leavesEarly = tree.within(node, "ThrowStatement", "ReturnStatement").some((each) => !alwaysAnswers(each));
  return answers.every(isYes) && !leavesEarly && alwaysAnswers(node.body);
}

/** The two headers set by hand in one function, with no condition on the origin. */
function byHeaders(source: Source): Node[] {
  const settings = [
    ...source.tree
      .all("CallExpression")
      .map((node) => ({ node, name: stringOf(node.arguments[0]), value: node.arguments[1] })),
    ...source.tree.all("Property").map((node) => ({ node, name: keyOf(node), value: node.value })),
  ].flatMap(({ node, name, value }) =>
    name && value
      ? [
          {
            node,
            name: name.toLowerCase(),
            text: source.textOf(value),
            owner: enclosing(node, ...FUNCTIONS, "IfStatement"),
          },
        ]
      : [],
  );
  const withCredentials = settings.filter(
    ({ name, text }) => name === "access-control-allow-credentials" && text.includes("true"),
  );
  const isAny = (text: string): boolean =>
    /^["'`]\*["'`]$|^[\w.]+(?:headers?\.origin|\(["']origin["']\))(?:\s*(?:\|\||\?\?).*)?$/i.test(text);
  return settings
    .filter(
      ({ name, text, owner }) =>
        name === "access-control-allow-origin" &&
        isAny(text) &&
        !is(owner, "IfStatement") &&
        withCredentials.some((each) => each.owner === owner),
    )
    .map(({ node }) => node);
}
