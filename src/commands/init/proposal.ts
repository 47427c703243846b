import { numberedId, prefixOf } from "../../constitution/ids.js";
import { readConstitution } from "../../constitution/read.js";
import type { Catalog } from "../../engine/create-rule.js";
import { globFor, scopeFilter } from "../../source/project/globs.js";
import type { Project } from "../../source/project/project.js";
import type { ReportedFinding } from "../report/model.js";
import { apiHabitsOf } from "./api.js";
import { profileOf, readCodebase } from "./codebase.js";
import { prefersSingleQuotes } from "./eslint-config.js";
import { contractCopiesIn, isLeftOut } from "./exclusions.js";
import { callHomes, packageImports } from "./habits/architecture.js";
import { importDirections } from "./habits/boundaries.js";
import { fileNames, identifierNames } from "./habits/naming.js";
import { barrels, exportStyle, importStyle } from "./habits/organisation.js";
import { environment, logging, thrownTypes } from "./habits/runtime.js";
import { testedModules, testFilesByPackage } from "./habits/testing.js";
import { type Candidate, type Conflict, judge } from "./judge.js";
import { CATEGORIES, type Example, isHabit } from "./measure-habit.js";
import { PackSettings } from "./pack.js";
import { cite, heldBack, render, type Written } from "./render.js";
import { type Exposed, exposedIn, type SecretArticles, secretArticles } from "./secrets.js";
import { type Standing, standingOf } from "./standing.js";
import { guidesOf, statedIn } from "./stated.js";
import { tryOut } from "./trial.js";

/** More than this, and nobody reads them. What a team's own guides state is kept however much it is. */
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
  testedModules,
];

export interface Draft extends Exposed {
  text: string;
  profile: string;
  articles: Standing[];
  /** Those of the packs. */
  inherited: Standing[];
  /** The IDs of the others, which are turned off. */
  turnedOff: string[];
  conflicts: Conflict[];
  /** The files that no rule can read, which the constitution excludes. */
  excluded: readonly string[];
  /** OpenAPI documents that nobody here would edit, which it excludes too. */
  copies: readonly string[];
}

/** A candidate, and what its article reports today. */
interface Tried extends Candidate {
  findings: ReportedFinding[];
}

/** Writes a constitution for a project in memory, with or without a baseline, below the `prose` that the file holds. */
export function draftConstitution(
  project: Project,
  catalog: Catalog,
  unparsed: readonly string[],
  prose?: string,
): (hasBaseline: boolean) => Draft {
  const { others, onSecrets, pack, profile, conflicts, sources } = discover(project);
  const copies = contractCopiesIn(project);
  const exclude = [...new Set([...unparsed, ...copies].map(globFor))];
  const frontMatter = {
    ...pack.frontMatter,
    ...(sources.length > 0 && { sources }),
    ...(exclude.length > 0 && { exclude }),
  };
  const textOf = (articles: Written[]): string =>
    render({ profile, frontMatter, articles, conflicts, prose, singleQuote: project.derive(prefersSingleQuotes) });

  // The engine itself says what the code breaks, so that the first real run holds no surprise.
  const candidates = [onSecrets.any, onSecrets.generated, ...others];
  const trialId = (candidate: Candidate): string => `TRY-${candidates.indexOf(candidate)}`;
  const articles = [...candidates.map((each) => write(each, trialId(each), [])), ...pack.adjusted];
  const { applied, findingsOf, unreadable } = tryOut(textOf(articles), project, catalog);
  // One fragment that no rule can read must not hold every article back.
  if (unreadable.some((file) => !unparsed.includes(file)))
    return draftConstitution(project, catalog, [...new Set([...unparsed, ...unreadable])], prose);

  const exposed = exposedIn(project, onSecrets, (each) => findingsOf(trialId(each)));
  const tried = (each: Candidate): Tried => withFindings(each, findingsOf(trialId(each)), project);
  const secrets = tried(exposed.passwords.length > 0 ? onSecrets.generated : onSecrets.any);
  const kept = select([secrets, ...others.filter((each) => applied.has(trialId(each))).map(tried)]);
  return (hasBaseline) => {
    // A secret is never put in a baseline, where nobody would see it again.
    const own = kept.map((each) => settle(each, idOf(each, kept), hasBaseline && each !== secrets));
    const { overrides, standings } = pack.settle(findingsOf, hasBaseline);
    return {
      ...exposed,
      text: textOf([...overrides, ...own.map(({ written }) => written)]),
      profile,
      articles: own.map(({ standing }) => standing),
      inherited: standings,
      turnedOff: overrides.flatMap(({ id, keys }) => (keys.level === "off" ? id : [])),
      excluded: unparsed,
      copies,
      conflicts,
    };
  };
}

/** Excludes the generated and vendored files that break an article, and keeps its other findings. */
function withFindings(candidate: Candidate, all: readonly ReportedFinding[], project: Project): Tried {
  const leftOut = [...new Set(all.map(({ file }) => file))].filter((file) => isLeftOut(project, candidate, file));
  return {
    ...candidate,
    exclude: [...(candidate.exclude ?? []), ...leftOut.map(globFor)],
    findings: all.filter(({ file }) => !leftOut.includes(file)),
  };
}

/** A habit was measured on some files, and its article may meet many more that do otherwise. */
function select(tried: readonly Tried[]): Tried[] {
  return tried
    .filter((each) => {
      const { agreeing, files } = agreementOn(each);
      return each.examples.length === 0 || isHabit(agreeing.length, files);
    })
    .filter(({ statedAt }, index) => statedAt !== undefined || index < MOST_ARTICLES)
    .sort((a, b) => CATEGORIES.indexOf(a.category) - CATEGORIES.indexOf(b.category));
}

/** The files that agree, and how many in the article's scope make the choice at all. */
function agreementOn({ scope = [], exclude = [], examples, dissenters, findings }: Tried): {
  agreeing: Example[];
  files: number;
} {
  const isInScope = scopeFilter(scope, exclude, "**");
  const others = new Set([...dissenters, ...findings].map(({ file }) => file).filter(isInScope));
  const agreeing = examples.filter(({ file }) => isInScope(file) && !others.has(file));
  return { agreeing, files: agreeing.length + others.size };
}

function idOf(article: Tried, all: readonly Tried[]): string {
  const { category } = article;
  const position = all.filter((other) => other.category === category).indexOf(article) + 1;
  // The pack has the low API numbers.
  return category === "API Design" ? numberedId("API", 100 + position) : numberedId(prefixOf(category), position);
}

function settle(tried: Tried, id: string, hasBaseline: boolean): { standing: Standing; written: Written } {
  const { name, level, findings, notes = [], excepted } = tried;
  const standing = standingOf({ id, name, level, findings, excepted }, hasBaseline);
  const { agreeing, files } = agreementOn(tried);
  const spread = [agreeing[0], agreeing[agreeing.length >> 1]].flatMap((example) => example ?? []);
  const prose = [
    ...(spread.length > 0 ? [`${agreeing.length} of ${files} files agree, such as ${cite(spread)}.`] : []),
    ...notes,
    ...(standing.heldBack ? [heldBack(level, findings)] : []),
  ];
  return { standing, written: write({ ...tried, level: standing.level }, id, prose) };
}

function discover(project: Project): {
  others: Candidate[];
  onSecrets: SecretArticles;
  pack: PackSettings;
  profile: string;
  conflicts: Conflict[];
  sources: string[];
} {
  const codebase = readCodebase(project);
  const api = apiHabitsOf(project);
  const ofAreas = codebase.areas.flatMap((area) =>
    AREA_HABITS.flatMap((find) => find(area)).map((habit) => ({
      ...habit,
      folder: codebase.areas.length > 1 ? area.folder : undefined,
    })),
  );
  const habits = [
    ...ofAreas,
    ...identifierNames(codebase),
    ...barrels(codebase),
    ...packageImports(codebase),
    ...testFilesByPackage(codebase),
    ...(api?.habits ?? []),
  ];
  const guides = guidesOf(
    project,
    project.files
      .names()
      .filter((name) => name.toLowerCase() === "constitution.md" && readConstitution(project.pathOf(name)).isProse),
  );
  const { candidates, conflicts } = judge(habits, statedIn([...guides.values()].flat(), project), project);
  const onSecrets = secretArticles(candidates);
  const pack = new PackSettings(api);
  return {
    sources: [...guides.keys()],
    others: [...(api?.policies ?? []), ...candidates.filter((each) => each !== onSecrets.stated && !pack.adopt(each))],
    onSecrets,
    pack,
    profile: profileOf(codebase),
    conflicts: conflicts
      .sort((a, b) => b.sides[1].examples.length - a.sides[1].examples.length)
      .slice(0, MOST_CONFLICTS),
  };
}

function write(candidate: Candidate, id: string, more: string[]): Written {
  const { category, name, level, scope = [], exclude = [], rationale, statedAt } = candidate;
  const { message, ...matcher } = candidate.keys;
  const globs = Object.entries({ scope, exclude }).flatMap(([key, list]) =>
    list.length > 0 ? [[key, list.join(", ")] as const] : [],
  );
  const prose = [rationale, ...(statedAt ? [`Stated in ${cite(statedAt)}.`] : []), ...more];
  return {
    id,
    category,
    name,
    keys: { level, ...matcher, ...Object.fromEntries(globs), ...(message !== undefined && { message }) },
    prose,
  };
}
