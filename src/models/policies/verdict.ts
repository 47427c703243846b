import { nameOf, pathOf } from "../../source/syntax/nodes.js";
import { quote } from "../../source/text/phrases.js";
import type { Unknown } from "../answer.js";
import type { Site } from "../http/model.js";
import { siteOf } from "../http/sites.js";
import { calleeOf, type Invocation } from "../values/database.js";
import type { Expression } from "../values/value.js";

/** One place on the way to a violation. */
export interface Step {
  at: Site;
  /** What happens there, such as "calls `audit`". */
  note: string;
}

export interface Violation {
  /** A sentence. */
  problem: string;
  steps: Step[];
}

/** What a policy makes of one route, query or sink. Nothing means that it is kept. */
export type Verdict = Violation | Unknown | undefined;

export function stepAt(expression: Expression, note: string): Step {
  return { at: siteOf(expression), note };
}

/** What a call calls, as it is written: `db.boat.findMany`. */
export function calleeName(call: Invocation): string {
  const { node } = calleeOf(call);
  return quote(pathOf(node)?.join(".") ?? nameOf(node) ?? "(…)");
}

export function stepsOfCalls(calls: readonly Invocation[]): Step[] {
  return calls.map((call) => stepAt(call, `calls ${calleeName(call)}`));
}

export function placeOf({ node, frame: { source } }: Expression): string {
  return `${source.name}:${source.lines.positionOf(node.range[0]).line}`;
}
