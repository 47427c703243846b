import { isUnknown, type Unknown } from "../../../models/answer.js";
import type { Verdict } from "../../../models/policies/verdict.js";
import { isScript } from "../../../source/project/names.js";
import { Project } from "../../../source/project/project.js";
import { Source, sourceAt } from "../../../source/project/source.js";
import { groupBy } from "../../../source/text/groups.js";
import type { Range } from "../../../source/text/lines.js";
import type { Match, Matcher, Unjudged } from "../../matcher.js";

export interface Judged {
  range: Range;
  verdict: Verdict;
  captures?: Match["captures"];
}

type Judge = (source: Source) => Judged[];

/** The part of a matcher that turns verdicts into findings, and into the places that were not judged. */
export function judging(judge: Judge, subject: string, unreadIn?: Matcher["unreadIn"]): Omit<Matcher, "description"> {
  const sorted = (source: Source): { matches: Match[]; unread: Unjudged[] } => {
    const places = [
      ...groupBy(
        judge(source).filter(({ verdict }) => verdict),
        ({ range }) => range.join(),
      ).values(),
    ];
    // Routes may share a declaration, and a sink its callers. One finding stands for all, and outweighs a doubt.
    const chosen = places.flatMap((all) => all.find(({ verdict }) => !isUnknown(verdict)) ?? all.slice(0, 1));
    return {
      matches: chosen.flatMap(({ range: [start, end], verdict, captures }) =>
        verdict && !isUnknown(verdict)
          ? {
              range: [start, end] as const,
              detail: verdict.problem,
              captures,
              ...(verdict.steps.length > 0 && { steps: verdict.steps }),
            }
          : [],
      ),
      unread: chosen.flatMap(({ range, verdict }) =>
        isUnknown(verdict)
          ? { range, message: `${subject} was not judged, because ${verdict.why}${elsewhere(verdict, source)}.` }
          : [],
      ),
    };
  };
  return {
    reads: isScript,
    needsSyntax: true,
    find: (source) => source.derive(sorted).matches,
    unreadIn(source) {
      try {
        return [...(unreadIn?.(source) ?? []), ...source.derive(sorted).unread];
      } catch {
        // `find` meets the same fault, and reports it.
        return [];
      }
    },
  };
}

/** Places that share a cause share a message, so only a cause in another file is pointed at. */
function elsewhere({ at }: Unknown, { project, name }: Source): string {
  const line = at.file === name ? undefined : sourceAt(project, at.file)?.lines.positionOf(at.range[0]).line;
  return line === undefined ? "" : ` (${at.file}:${line})`;
}

/** Whether a stored file has a violation. Only such a file is worth checking in full after a change to another. */
export function breaks(judge: Judge, project: Project, name: string): boolean {
  const source = isScript(name) ? sourceAt(project, name) : undefined;
  try {
    return source !== undefined && judge(source).some(({ verdict }) => verdict && !isUnknown(verdict));
  } catch {
    return false;
  }
}
