import { isUnknown } from "../../../models/answer.js";
import { CodeRoute } from "../../../models/http/code-route.js";
import { joinSegments, pluralOf } from "../../../models/http/paths.js";
import { isListed } from "../../../models/http/route-globs.js";
import { type Check, checksOf } from "../../../models/policies/purposes.js";
import { judgeThrough } from "../../../models/policies/through.js";
import { Project } from "../../../source/project/project.js";
import { sourceAt } from "../../../source/project/source.js";
import { groupBy } from "../../../source/text/groups.js";
import { enumerate, quote } from "../../../source/text/phrases.js";
import type { Candidate } from "../judge.js";
import { exampleAt, isPolicyHabit, LEAST_FOR_POLICY } from "../measure-habit.js";
import { cite } from "../render.js";

/** Routes that one entry of `routes` would choose, or one for each writing method. */
interface Group {
  entries: string[];
  routes: CodeRoute[];
}

const WRITING = ["POST", "PUT", "PATCH", "DELETE"];
const MOST_POLICIES = 6;
/** A longer list is a baseline by another name. */
const MOST_EXCEPTIONS = 20;

/** Policies for the guards and validators that nearly all routes below a path pass. */
export function guardPolicies(project: Project, routes: readonly CodeRoute[]): Candidate[] {
  const [withPaths, called] = [routes.filter(({ name }) => !name), routes.filter(({ name }) => name)];
  const policies = checksOf(routes).flatMap((check) => {
    const passing = new Set(check.routes);
    const groups = [...groupsKeeping(passing, withPaths, 0), ...kindsKeeping(passing, called)];
    return groups.length > 0 ? policyFor(check, groups, project) : [];
  });
  return policies.slice(0, MOST_POLICIES);
}

function holds(passing: ReadonlySet<CodeRoute>, routes: readonly CodeRoute[]): boolean {
  const agreeing = routes.filter((route) => passing.has(route)).length;
  return isPolicyHabit(agreeing, routes.length) && routes.length - agreeing <= MOST_EXCEPTIONS;
}

/** The kinds of function that a client calls, such as all mutations, for which it holds. */
function kindsKeeping(passing: ReadonlySet<CodeRoute>, called: readonly CodeRoute[]): Group[] {
  return Array.from(groupBy(called, ({ method }) => method)).flatMap(([method, routes]) =>
    holds(passing, routes) ? { entries: [`${method} **`], routes } : [],
  );
}

/** The shortest paths below which it holds, for all methods or else for those that write. */
function groupsKeeping(passing: ReadonlySet<CodeRoute>, routes: readonly CodeRoute[], depth: number): Group[] {
  const [first] = routes;
  if (!first || routes.length < LEAST_FOR_POLICY) return [];
  const branches = groupBy(routes, ({ segments }) =>
    segments[depth]?.isParameter === false ? segments[depth].text : "",
  );
  const below = Array.from(branches).flatMap(([name, some]) =>
    name === "" ? [] : groupsKeeping(passing, some, depth + 1),
  );
  // Where all lie in one branch, the longer path says what was measured.
  if (branches.size === 1 && !branches.has("") && below.length > 0) return below;
  const glob = `${joinSegments(first.segments.slice(0, depth)).replace(/\/$/, "")}/**`;
  if (holds(passing, routes)) return [{ entries: [glob], routes: [...routes] }];
  const writing = routes.filter(({ method }) => WRITING.includes(method) || method === "ALL");
  const isCovered = writing.every((route) => below.some((group) => group.routes.includes(route)));
  if (isCovered || !holds(passing, writing)) return below;
  const forAll = below.filter(({ entries }) => entries.length === 1);
  return [{ entries: WRITING.map((method) => `${method} ${glob}`), routes: writing }, ...forAll];
}

function policyFor({ name, purpose, routes: passing }: Check, groups: readonly Group[], project: Project): Candidate {
  const chosen = [...new Set(groups.flatMap(({ routes }) => routes))];
  // One that could not be followed is told as unread, and one whose entry would spare others too is left as a finding.
  const excepted = chosen.filter((route) => {
    const verdict = passing.includes(route) ? undefined : judgeThrough(route, [name]);
    return (
      verdict &&
      !isUnknown(verdict) &&
      /^[\w/:.*-]+$/.test(route.path) &&
      !passing.some((each) => isListed(each, [labelOf(route)]))
    );
  });
  const labels = [...new Set(excepted.map(labelOf))];
  const agreeing = chosen.filter((route) => passing.includes(route));
  const such = agreeing.slice(0, 1).flatMap(({ at }) => {
    const source = sourceAt(project, at.file);
    return source ? exampleAt(source, at) : [];
  });
  return {
    category: "Security",
    name: `${subjectOf(groups)} pass ${quote(name)}`,
    level: "L2",
    keys: {
      routes: [...groups.flatMap(({ entries }) => entries), ...labels.map((label) => `!${label}`)],
      through: name,
    },
    rationale:
      purpose === "guard"
        ? "It refuses callers, so a route that goes without is open to them."
        : "It checks input, so a route that goes without takes whatever is sent.",
    notes: [
      `${agreeing.length} of ${chosen.length} routes agree, such as ${cite(such)}.`,
      ...(labels.length > 0
        ? ["Those with `!` go without it today. Mend any that is not meant, and take it off the list."]
        : []),
    ],
    excepted: labels,
    examples: [],
    dissenters: [],
  };
}

function labelOf({ method, path }: CodeRoute): string {
  return `${method} ${path}`;
}

function subjectOf(groups: readonly Group[]): string {
  const withPaths = groups.filter(({ routes }) => !routes[0]?.name);
  const places = new Set(withPaths.map(({ entries }) => entries.at(-1)?.replace(/^\w+ /, "") ?? ""));
  const which = withPaths.every(({ entries }) => entries.length > 1) ? "writing routes" : "routes";
  const kinds = groups.flatMap(({ routes: [first] }) => (first?.name ? pluralOf(first.method.toLowerCase()) : []));
  const subject = enumerate([
    ...(places.size > 0 ? [`${which} below ${enumerate([...places], "and", 2)}`] : []),
    ...kinds,
  ]);
  return subject.charAt(0).toUpperCase() + subject.slice(1);
}
