import { Source } from "../../source/project/source.js";
import { is, nameOf, pathOf } from "../../source/syntax/nodes.js";
import { quote } from "../../source/text/phrases.js";
import { sinksIn } from "../flow/sinks.js";
import { taintIn } from "../flow/taint.js";
import type { Expression } from "../values/value.js";
import { readName } from "../values/written-names.js";
import { calleeName, placeOf, type Step, stepAt, type Verdict } from "./verdict.js";

export interface FlowPolicy {
  from: string;
  to: string;
  unless: string | undefined;
}

const MOST_STEPS = 12;

/** The sinks of a file that a source gets to, or may. */
export function judgeFlowsIn(source: Source, { from, to, unless }: FlowPolicy): [Expression, Verdict][] {
  return readName(to)
    .flatMap((name) => sinksIn(source, name))
    .flatMap(({ at, name, values, escape }): [Expression, Verdict][] => {
      const results = values.map((each) => taintIn(each, { from, unless, escape }));
      const result = results.find(Array.isArray) ?? results.find(Boolean);
      if (!Array.isArray(result)) return result ? [[at, result]] : [];
      const origin = originIn(result);
      const where = origin.frame.source.name === source.name ? "" : `, from ${placeOf(origin)},`;
      return [
        [
          at,
          {
            problem: `${spell(origin)}${where} gets into ${name}.`,
            steps: [...stepsOf(result, origin), stepAt(at, `gets into ${name}`)],
          },
        ],
      ];
    });
}

/** The source as people write it: `req.query.name`, and not only `req`. */
function originIn(way: readonly Expression[]): Expression {
  const [first, next] = way as [Expression, ...Expression[]];
  const isPartOfNext =
    next && is(next.node, "MemberExpression", "CallExpression") && next.node.range[0] === first.node.range[0];
  // A wrapper hands `req` on as `req`.
  const isHandedOn = is(first.node, "Identifier") && is(next?.node, "Identifier") && next.node.name === first.node.name;
  return isPartOfNext === true || isHandedOn ? originIn(way.slice(1)) : first;
}

/** One step for each line that the value passes. */
function stepsOf(way: readonly Expression[], origin: Expression): Step[] {
  const rest = way.slice(way.indexOf(origin));
  const lines = rest.filter((each, index) => index === 0 || placeOf(each) !== placeOf(rest[index - 1] ?? each));
  return lines
    .slice(0, MOST_STEPS)
    .map((each) => stepAt(each, each === origin ? `${spell(each)} is the source` : `is in ${spell(each)}`));
}

/** Only names are shown, since a literal may be a secret. */
function spell({ node, frame }: Expression): string {
  if (is(node, "CallExpression", "NewExpression")) return `${calleeName({ node, frame }).slice(0, -1)}(…)\``;
  const name = pathOf(node)?.join(".") ?? nameOf(node);
  return name === undefined ? "this value" : quote(name);
}
