import { caseOf, distinct, errorBodiesOf, fieldNamesOf } from "../../models/http/conventions.js";
import type { Site } from "../../models/http/model.js";
import { isInfrastructure, isVersion } from "../../models/http/paths.js";
import { serverOf } from "../../models/http/server-cache.js";
import type { Project } from "../../source/project/project.js";
import { sourceAt } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { isBesideProduct } from "./codebase.js";
import { columnPolicies } from "./habits/columns.js";
import { guardPolicies } from "./habits/guards.js";
import type { Candidate } from "./judge.js";
import { type Habit, isHabit, LEAST_FILES, tally, vote, type Vote } from "./measure-habit.js";
import { cite } from "./render.js";

/** A change to one of the `api` pack's articles, named by the rule that it uses. */
interface Adjustment {
  rule: string;
  keys: Record<string, unknown>;
  prose: string[];
}

export interface ApiHabits {
  routes: number;
  validators: string[];
  adjustments: Adjustment[];
  habits: Habit[];
  policies: Candidate[];
}

/** The change that each habit calls for, by the side that its places vote for. */
const ADJUSTMENTS = [
  {
    side: "unversioned",
    rule: "require-api-version",
    keys: { level: "off" },
    rationale:
      "The routes are declared with no version. Whether a proxy adds one or clients do without, one in the code would change their URLs.",
  },
  {
    side: "envelope",
    rule: "consistent-error-shape",
    keys: { options: { shape: "envelope" } },
    rationale: "Error objects here are wrapped in `error`. Texts and lists are not counted.",
  },
  {
    side: "problem",
    rule: "consistent-error-shape",
    keys: { options: { shape: "problem" } },
    rationale: "Error objects here are RFC 9457 problem details. Texts and lists are not counted.",
  },
];

/** How the `api` pack should be set for a project. Nothing if only its docs and examples serve routes. */
export function apiHabitsOf(project: Project): ApiHabits | undefined {
  const all = serverOf(project).routes;
  if (all.every(({ at }) => isBesideProduct(project, at.file))) return undefined;
  const routes = distinct(all.filter((route) => !isInfrastructure(route)));
  // A protocol names its own fields and errors.
  const handlers = [...new Set(all.filter(({ kind }) => !/rpc|callback/.test(kind)).map(({ handler }) => handler))];
  const voteAt = (side: string | undefined, at: Site): Vote[] => {
    const source = sourceAt(project, at.file);
    return source && side ? [vote(side, source, at)] : [];
  };
  const isVersioned = all.some((route) => route.segments.some(isVersion) || route.isVersionedElsewhere);
  const versions = routes
    .filter(({ isComplete, kind }) => !isVersioned && isComplete && kind === "api")
    .flatMap(({ at }) => voteAt("unversioned", at));
  const shapes = errorBodiesOf(handlers).flatMap(({ fields, at }) => {
    const paths = fields.map(({ name, parents }) => [...parents, name].join("."));
    return voteAt(paths.includes("error.message") ? "envelope" : paths.includes("title") ? "problem" : "other", at);
  });
  const served = all.filter(({ at }) => !isBesideProduct(project, at.file));
  const validators = all.flatMap((route) => route.validators);
  return {
    routes: routes.length,
    validators: [...groupBy(validators, String)].filter(([, uses]) => uses.length >= LEAST_FILES).map(([name]) => name),
    policies: [...guardPolicies(project, served), ...columnPolicies(served)],
    adjustments: [versions, shapes].flatMap(adjustmentsFor),
    habits: [fieldCase(fieldNamesOf(handlers).flatMap(({ name, at }) => voteAt(caseOf(name), at)))],
  };
}

/** One file may hold every route, so here it is places that are counted. */
function adjustmentsFor(votes: readonly Vote[]): Adjustment[] {
  return ADJUSTMENTS.flatMap(({ side, rule, keys, rationale }) => {
    const agreeing = votes.filter((each) => each.side === side);
    const evidence = `${agreeing.length} of ${votes.length} agree, such as ${cite(agreeing.slice(0, 2))}.`;
    return isHabit(agreeing.length, votes.length) ? { rule, keys, prose: [rationale, evidence] } : [];
  });
}

function fieldCase(votes: readonly Vote[]): Habit {
  const sides = tally(votes);
  const casing = sides[0]?.label ?? "";
  return {
    topic: "Field names in the API",
    sides,
    proposal: {
      category: "API Design",
      name: `Fields are ${casing}`,
      level: "L3",
      keys: { use: "consistent-field-case", options: { case: casing } },
      rationale:
        "Clients then never have to guess a field's spelling. It sees the names that handlers write out, and not those in rows that they pass on.",
    },
  };
}
