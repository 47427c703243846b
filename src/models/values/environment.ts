import { is, type Node, pathOf, stringOf, unwrap } from "../../source/syntax/nodes.js";
import { wordsOf } from "../../source/text/casing.js";
import { words } from "../../source/text/phrases.js";
import { evaluate, textOf } from "./evaluate.js";
import { type Fact, truthOf } from "./facts.js";
import { elementsOf } from "./members.js";
import type { Expression } from "./value.js";

/** A setting's value is not in the code, so its name, or the text that it is compared with, is the evidence. */
const PRODUCTION = words("prod production");
const DEVELOPMENT = words("dev development debug");
/** These mean a stage only as the value of a setting such as `NODE_ENV`. */
const OTHER_STAGES = words("test testing local staging");
const STAGE_SETTINGS = words("env environment stage mode");
const NEGATIONS = words("not non no");
const OFF = words("false 0 off");

/** Whether a fact shows that this is not production, as `NODE_ENV !== "production"` and `config.isDev` do. */
export function excludesProduction(fact: Fact): boolean {
  const { subject, operator, operand, holds } = fact;
  const named = wordsIn(subject);
  if (operator === "equals" && operand) {
    const compared = wordsIn(operand);
    const isOtherStage = has(named, STAGE_SETTINGS) && has(compared, OTHER_STAGES);
    const stage = isOtherStage ? false : meansProduction(compared);
    if (stage !== undefined) return stage !== holds;
  }
  const isOn = truthOf(fact) ?? (operator === "equals" ? holds !== OFF.has(textOf(operand) ?? "") : undefined);
  const stage = meansProduction(named);
  return stage !== undefined && isOn !== undefined && stage !== isOn;
}

function has(list: readonly string[], among: ReadonlySet<string>): boolean {
  return list.some((word) => among.has(word));
}

function meansProduction(list: readonly string[]): boolean | undefined {
  if (!has(list, PRODUCTION) && !has(list, DEVELOPMENT)) return undefined;
  return has(list, PRODUCTION) !== has(list, NEGATIONS);
}

/** A setting may be named in the call that reads it: `config.get("isDevelopment")`, `["dev", "test"].includes(stage)`. */
function wordsIn({ node: written, frame }: Expression): string[] {
  const node = unwrap(written);
  const namesIn = (part: Node): string[] => pathOf(part) ?? [stringOf(part) ?? ""];
  if (!is(node, "CallExpression"))
    return [...namesIn(node), textOf({ node, frame }) ?? ""].flatMap((name) => wordsOf(name));
  const callee = unwrap(node.callee);
  const listed = is(callee, "MemberExpression") ? elementsOf(evaluate({ node: callee.object, frame })) : undefined;
  const texts = [...node.arguments.map(stringOf), ...(listed ?? []).map(textOf)];
  // A sentence that is looked for in a message names no setting.
  return [...namesIn(callee), ...texts].flatMap((name) => (name && !name.includes(" ") ? wordsOf(name) : []));
}
