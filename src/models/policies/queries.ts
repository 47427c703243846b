import { Source } from "../../source/project/source.js";
import { ancestorsOf, is, isFunction, type Node } from "../../source/syntax/nodes.js";
import { quote } from "../../source/text/phrases.js";
import { isUnknown, type Unknown } from "../answer.js";
import { doubtAboutClient, isChosen, nameOfQuery, type QueryChoice } from "../database/choice.js";
import { isFilteredBy } from "../database/filters.js";
import { mayHoldQuery } from "../database/query-files.js";
import { CodeRoute } from "../http/code-route.js";
import { siteOf } from "../http/sites.js";
import { allCallsFrom } from "../values/call-graph.js";
import { type Callers, callersOf } from "../values/callers.js";
import { type Invocation, queryOf } from "../values/database.js";
import { topFrameOf } from "../values/frame.js";
import type { Expression } from "../values/value.js";
import { type Step, stepAt, stepsOfCalls, type Verdict, type Violation } from "./verdict.js";

interface QueryPolicy {
  choice: QueryChoice;
  /** With none, each chosen query is a violation. */
  columns: readonly string[];
  /** The calls that the chosen routes reach, each with its way there. Without it, every query counts. */
  reach?: () => Reach;
}

export interface Reach {
  /** By the file and the start and end of a call. */
  ways: Map<string, Step[]>;
  /** Set where the routes may reach more. */
  doubt?: Unknown | undefined;
}

/** The queries of a file that a policy does not pass. */
export function judgeQueriesIn(source: Source, { choice, columns, reach }: QueryPolicy): [Invocation, Verdict][] {
  if (!source.derive(mayHoldQuery)) return [];
  const frame = source.derive(topFrameOf);
  return source.tree.all("CallExpression", "TaggedTemplateExpression").flatMap((node): [Invocation, Verdict][] => {
    const call = { node, frame };
    const chosen = isChosen(call, choice);
    if (chosen === "no") return [[call, doubtAboutClient(call, choice)]];
    const isReached = (each: Expression): boolean => reach?.().ways.has(keyOfCall(each)) ?? true;
    const verdicts =
      columns.length > 0 ? columns.map((column) => judgeFilter(call, column, isReached)) : [banned(call)];
    const verdict = verdicts.find((each) => each && !isUnknown(each)) ?? verdicts.find(Boolean);
    if (!verdict) return [];
    if (!isReached(call)) return reach?.().doubt ? [[call, reach().doubt]] : [];
    if (chosen !== "yes" || isUnknown(verdict)) return [[call, isUnknown(chosen) ? chosen : verdict]];
    return [[call, { ...verdict, steps: reach?.().ways.get(keyOfCall(call)) ?? verdict.steps }]];
  });
}

function banned(call: Invocation): Violation {
  return { problem: `${subjectOf(call)} does not belong here.`, steps: [] };
}

/** A function's callers may hand it the filter, or a key that they have looked up within the column. */
function judgeFilter(call: Invocation, column: string, isReached: (call: Expression) => boolean): Verdict {
  const alone = isFilteredBy(call, column);
  if (alone === "yes") return undefined;
  const problem = `${subjectOf(call)} is not limited by ${quote(column)}. Add that to its filter.`;
  const fn = ancestorsOf(call.node)
    .filter(isFunction)
    .find(({ parent }) => !is(parent, "CallExpression"));
  const { frames, namesakes, isWhole } = fn?.params.length ? callersOf({ node: fn, frame: call.frame }) : NO_CALLERS;
  const callers = frames.filter(({ caller }) => caller && isReached(caller));
  const answers = callers.map((frame) => isFilteredBy({ node: call.node, frame }, column));
  const caller = callers[answers.indexOf("no")]?.caller;
  if (caller && alone !== "no")
    return { problem, steps: [stepAt(caller, "gives the filter"), stepAt(call, "runs it")] };
  const areAllSeen = callers.length > 0 && isWhole && namesakes.length === 0;
  if (areAllSeen && answers.every((answer) => answer === "yes")) return undefined;
  return alone === "no" ? { problem, steps: [] } : alone;
}

const NO_CALLERS: Callers = { frames: [], namesakes: [], isWhole: true };

function keyOfCall({ node, frame }: Expression): string {
  return `${frame.source.name}\0${node.range.join()}`;
}

/** All the calls that the handlers of some routes lead to. */
export function reachOfRoutes(routes: readonly CodeRoute[]): Reach {
  const [reach, seen]: [Reach, Set<Node>] = [{ ways: new Map() }, new Set()];
  for (const route of routes) {
    const { main } = route.handler.trace;
    const start = { at: route.at, note: `${route.method} ${route.path}` };
    for (const { call, chain, isCutShort } of main ? allCallsFrom({ node: main.owner, frame: main }, seen) : []) {
      const key = keyOfCall(call);
      if (isCutShort)
        reach.doubt ??= { at: siteOf(call), why: "the code of the chosen routes is too long to follow to the end" };
      if (!reach.ways.has(key))
        reach.ways.set(key, queryOf(call) === undefined ? [] : [start, ...stepsOfCalls([...chain, call])]);
    }
  }
  return reach;
}

function subjectOf(call: Invocation): string {
  const name = nameOfQuery(call);
  return name === undefined ? "This query" : `This query of ${quote(name)}`;
}
