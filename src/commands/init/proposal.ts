import { numberedId, prefixOf } from "../../constitution/ids.js";
import { readConstitution, readFromDisk } from "../../constitution/read.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import type { Project } from "../../source/project/project.js";
import { groupBy } from "../../source/text/groups.js";
import { count } from "../../source/text/phrases.js";
import { checkFiles } from "../check/batches.js";
import type { ReportedFinding } from "../report/model.js";
import { apiHabitsOf } from "./api.js";
import { profileOf, readCodebase } from "./codebase.js";
import { callHomes, importDirections, packageImports } from "./habits/architecture.js";
import { fileNames, identifierNames } from "./habits/naming.js";
import { barrels, exportStyle, importStyle } from "./habits/organisation.js";
import { environment, logging, thrownTypes } from "./habits/runtime.js";
import { testedModules, testFiles } from "./habits/testing.js";
import { type Candidate, type Conflict, judge } from "./judge.js";
import { CATEGORIES } from "./measure-habit.js";
import { PackSettings } from "./pack.js";
import { cite, heldBack, render, type Standing, type Written } from "./render.js";
import { statedInGuides } from "./stated.js";

export const FILE_NAME = "CONSTITUTION.md";

/** More than this, and nobody reads them. */
const MOST_ARTICLES = 25;
const MOST_CONFLICTS = 8;

const AREA_HABITS = [
  callHomes,
  importDirections,
  fileNames,
  environment,
  logging,
  thrownTypes,
  exportStyle,
  importStyle,
  barrels,
  testedModules,
  identifierNames,
];

const SECRETS: Candidate = {
  category: "Security",
  name: "Credentials stay out of the repository",
  level: "L1",
  keys: { use: "no-hardcoded-secrets" },
  exclude: ["**/*.{test,spec}.*", "**/{test,tests,__tests__,e2e,fixtures}/**", "**/*.{example,sample,md}"],
  rationale: "History keeps a credential after the line is gone.",
  confidence: "high",
  examples: [],
  total: 0,
};

export interface Draft {
  text: string;
  profile: string;
  /** Each article that is enforced, the pack's included. */
  articles: Standing[];
  conflicts: Conflict[];
  secrets: ReportedFinding[];
}

/** Writes a constitution for a project, in memory. With `keepLevels`, articles that the code breaks are not lowered to L3. */
export function draftConstitution(project: Project, catalog: Catalog, keepLevels: boolean): Draft {
  const { candidates, pack, profile, conflicts } = discover(project);
  const textOf = (articles: Written[]): string =>
    render({ profile, frontMatter: pack.frontMatter, articles, conflicts });

  // The engine itself says what the code breaks, so that the first real run holds no surprise.
  const trialId = (candidate: Candidate): string => `TRY-${candidates.indexOf(candidate)}`;
  const trial = rulebookFor(
    textOf([...candidates.map((each) => write(each, trialId(each), [])), ...pack.adjusted]),
    project,
    catalog,
  );
  const results = checkFiles(trial, project.files.names(), false);
  const applied = new Set(results.flatMap((result) => result.applied));
  const found = groupBy(
    results.flatMap(({ findings, repeats }) => [...findings, ...repeats]),
    ({ id }) => id,
  );
  const findingsOf = (id: string): ReportedFinding[] => found.get(id) ?? [];
  const isHeld = (findings: ReportedFinding[]): boolean => findings.some(({ unchecked }) => unchecked ?? !keepLevels);

  const { overrides, standings } = pack.settle(findingsOf, isHeld);
  const kept = candidates
    .filter((candidate) => candidate === SECRETS || applied.has(trialId(candidate)))
    .sort((a, b) => Number(b.confidence === "high") - Number(a.confidence === "high"))
    .slice(0, MOST_ARTICLES - overrides.length)
    .sort((a, b) => CATEGORIES.indexOf(a.category) - CATEGORIES.indexOf(b.category));
  const own = kept.map((candidate, index) => {
    const { category, name, level: real, confidence } = candidate;
    const findings = findingsOf(trialId(candidate));
    const position = index - kept.findIndex((other) => other.category === category) + 1;
    // The pack has the low API numbers.
    const id = category === "API Design" ? numberedId("API", 100 + position) : numberedId(prefixOf(category), position);
    // A secret is never put in a baseline, where nobody would see it again.
    const isLowered =
      confidence === "high" && real !== "L3" && (candidate === SECRETS ? findings.length > 0 : isHeld(findings));
    const level = isLowered || confidence === "medium" ? "L3" : real;
    const standing: Standing = { id, name, level, findings: findings.length, heldBack: isLowered ? real : undefined };
    return { standing, written: write({ ...candidate, level }, id, isLowered ? [heldBack(real, findings)] : []) };
  });
  return {
    text: textOf([...overrides, ...own.map(({ written }) => written)]),
    profile,
    articles: [...own.map(({ standing }) => standing), ...standings],
    conflicts,
    secrets: findingsOf(trialId(SECRETS)).filter(({ unchecked }) => !unchecked),
  };
}

function discover(project: Project): {
  candidates: Candidate[];
  pack: PackSettings;
  profile: string;
  conflicts: Conflict[];
} {
  const codebase = readCodebase(project);
  const api = apiHabitsOf(project);
  const ofAreas = codebase.areas.flatMap((area) =>
    AREA_HABITS.flatMap((find) => find(area)).map((habit) => ({
      ...habit,
      folder: codebase.areas.length > 1 ? area.folder : undefined,
    })),
  );
  const habits = [...ofAreas, ...packageImports(codebase), ...testFiles(codebase), ...(api?.habits ?? [])];
  const { candidates, conflicts } = judge(habits, statedInGuides(project), project);
  return {
    candidates: [SECRETS, ...candidates.filter(({ category }) => category !== "Security")],
    pack: new PackSettings(api),
    profile: profileOf(codebase),
    conflicts: conflicts
      .sort((a, b) => b.sides[1].examples.length - a.sides[1].examples.length)
      .slice(0, MOST_CONFLICTS),
  };
}

export function rulebookFor(text: string, project: Project, catalog: Catalog): Rulebook {
  const file = project.pathOf(FILE_NAME);
  return new Rulebook(
    readConstitution(file, (each) => (each === file ? text : readFromDisk(each))),
    project,
    catalog,
  );
}

function write(candidate: Candidate, id: string, more: string[]): Written {
  const {
    category,
    name,
    level,
    scope = [],
    exclude = [],
    rationale,
    confidence,
    examples,
    total,
    statedAt,
  } = candidate;
  const { message, ...matcher } = candidate.keys;
  const globs = Object.entries({ scope, exclude }).flatMap(([key, list]) =>
    list.length > 0 ? [[key, list.join(", ")] as const] : [],
  );
  const spread = [examples[0], examples[examples.length >> 1]].flatMap((example) => example ?? []);
  const prose = [
    rationale,
    ...(total > 0
      ? [`${examples.length} of ${count(total, "file")} agree (${confidence} confidence), such as ${cite(spread)}.`]
      : []),
    ...(statedAt ? [`Stated in ${cite([statedAt])}.`] : []),
    ...more,
  ];
  return {
    id,
    category,
    name,
    keys: { level, ...matcher, ...Object.fromEntries(globs), ...(message !== undefined && { message }) },
    prose,
  };
}
