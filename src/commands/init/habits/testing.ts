import { anyGlob, globFor, scopeFilter } from "../../../source/project/globs.js";
import { importedBy } from "../../../source/project/import-graph.js";
import { hasScript, folderOf, joinName, isScript } from "../../../source/project/names.js";
import { isTest, TEST_FOLDERS } from "../../../source/project/roles.js";
import type { Project } from "../../../source/project/project.js";
import { Source, sourceAt } from "../../../source/project/source.js";
import { isTestable, subjectOf, testsOf } from "../../../source/project/tests.js";
import { nameOf } from "../../../source/syntax/nodes.js";
import { capitalize } from "../../../source/text/casing.js";
import { groupBy } from "../../../source/text/groups.js";
import { enumerate } from "../../../source/text/phrases.js";
import { braces, packageFolderOf, type Area, type Codebase } from "../codebase.js";
import { layerOf } from "../layers.js";
import {
  type Habit,
  HABIT_SHARE,
  habitIn,
  type Proposal,
  shareFolder,
  shareOf,
  type Side,
  tally,
  topicIn,
  vote,
} from "../measure-habit.js";
import { bareSuitesOf, endToEndPlaceOf, forbidsFocus, suitesOf } from "../runners.js";

const EXTENSIONS = "{js,jsx,mjs,ts,tsx}";
const SCOPE = `**/*.{test,spec}.${EXTENSIONS}`;
const ANY_SUFFIX = `**/*{.,-}{test,spec,cy}.${EXTENSIONS}`;
/** The layers that a team would ask tests of. That another has them today is chance. */
const LOGIC = /^(?:service|usecase|use-case|domain|controller|handler|resolver|route|repository)$/;
const APART = "in folders of their own";
const TEST_FOLDER = new RegExp(`(?:^|/)(${TEST_FOLDERS.join("|")}|spec)/`);

/** Packages have runners of their own, and name and keep their tests as those do. */
export function testFilesByPackage({ project, tests, areas }: Codebase): Habit[] {
  const groups = groupBy(tests, ({ name }) => packageFolderOf(project, name));
  // A package's tests may have no suffix at all.
  const tested = new Set(
    project.files
      .names()
      .filter((name) => isScript(name) && isTest(name))
      .map((name) => packageFolderOf(project, name)),
  );
  const habits = Array.from(groups, ([folder, own]) => {
    // Tests at the root of a workspace say nothing of how a new package keeps its own.
    if (folder === "" && areas.length > 1 && !areas.some((area) => area.folder === "")) return [];
    const inner = [...tested].filter((other) => other !== folder && other.startsWith(joinName(folder, "")));
    const suites = project.derive(suitesOf).filter((glob) => packageFolderOf(project, glob) === folder);
    const bare = (project.derive(bareSuitesOf).get(folder) ?? []).filter(
      (suite) => !own.some(({ name }) => folderOf(name) === suite.slice(0, -1)),
    );
    return testFiles(own, folder, inner, suites).map((habit) => ({
      ...habit,
      proposal: habit.proposal && notingOthers(project, folder, apartFrom(bare, habit.proposal)),
      folder: groups.size > 1 ? folder : undefined,
    }));
  });
  return [...habits.flat(), focusedTests(project)];
}

/** An article on tests says which suites it was not measured on, and leaves them their own custom. */
function apartFrom(suites: readonly string[], proposal: Proposal): Proposal {
  const tops = suites.filter((suite) => !suites.some((other) => other !== suite && suite.startsWith(other)));
  if (tops.length === 0) return proposal;
  const name = proposal.name.replace(" are ", () => ` outside ${enumerate(tops, "and", 2)} are `);
  return { ...proposal, name, exclude: [...(proposal.exclude ?? []), ...tops.map(globFor)] };
}

/** It also says so if its package has tests with a suffix that it does not cover, such as `.cy` or `.e2e-spec`. */
function notingOthers(project: Project, folder: string, proposal: Proposal): Proposal {
  const isCovered = scopeFilter(proposal.scope ?? [], proposal.exclude ?? [], "**");
  const others = project.files
    .names()
    .filter(anyGlob([ANY_SUFFIX]))
    .filter((name) => packageFolderOf(project, name) === folder && !isCovered(name));
  const notes = ["Other suites, such as end-to-end tests, keep their own customs and are not counted."];
  return others.length > 0 ? { ...proposal, notes } : proposal;
}

/** Every file that a runner takes, whatever it is called. */
function scopeOfTests(project: Project): string[] {
  const isUsual = anyGlob([ANY_SUFFIX]);
  const others = project.files.names().filter((name) => isScript(name) && !isUsual(name));
  const named = project.derive(suitesOf).filter((glob) => others.some(anyGlob([glob])));
  const isNamed = anyGlob(named);
  const homes = [...project.derive(bareSuitesOf).values()]
    .flat()
    .filter((suite) => others.some((name) => name.startsWith(suite) && !isNamed(name)))
    .map((suite) => suite.replace(new RegExp(`(${TEST_FOLDER.source}).*`), "$1"));
  return [ANY_SUFFIX, ...named, ...new Set(homes.map((home) => `${globFor(home)}**/*.${EXTENSIONS}`))];
}

function focusedTests(project: Project): Habit {
  const scope = scopeOfTests(project);
  const tests = project.files.names().filter(isScript).filter(anyGlob(scope));
  const votes = tests.flatMap((name) => {
    const source = sourceAt(project, name);
    const calls = source?.parses ? source.tree.all("CallExpression") : [];
    const first = calls.find(({ callee }) => /^(?:it|test|describe|only)$/.test(nameOf(callee) ?? ""));
    return source && first ? [vote("unfocused", source, first)] : [];
  });
  return {
    topic: "Focused tests",
    sides: tally(forbidsFocus(project, tests) ? [] : votes),
    proposal: {
      category: "Testing",
      name: "No test is left focused",
      level: "L1",
      scope,
      keys: {
        check: "No focused tests",
      },
      rationale: "One forgotten .only turns the suite green by skipping it.",
      linterRule: /no-focused-tests|no-only-tests|noFocusedTests/,
      linterPreset: /(?:jest|vitest)(?:Plugin)?(?:\/|\.configs\W+(?:flat\/)?)(?:recommended|all)\b/i,
    },
  };
}

function suffixOf({ name }: Source): string {
  return name.includes(".spec.") ? "*.spec.*" : "*.test.*";
}

function placeOf({ project, name }: Source): string {
  const folder = TEST_FOLDER.exec(name)?.[1];
  if (folder) return `${folder}/`;
  return project.derive(foldersOfCode).has(folderOf(name)) ? "beside the code" : APART;
}

/** Tests that are kept in two ways are rivals only where both test code of one folder. Otherwise they are two suites. */
function testSameCode(places: readonly Side[], tests: readonly Source[]): boolean {
  const [first = [], second = []] = places.map(({ examples }) =>
    tests
      .filter(({ name }) => examples.some(({ file }) => file === name))
      .flatMap(({ project, name }) =>
        importedBy(project, name).filter((each) => !isTest(each) && subjectOf(each) === subjectOf(name)),
      )
      .map(folderOf),
  );
  return first.some((folder) => second.includes(folder));
}

function foldersOfCode({ files }: Project): Set<string> {
  return new Set(
    files
      .names()
      .filter((name) => hasScript(name) && !isTest(name))
      .map(folderOf),
  );
}

/** A package's tests, without those that drive a browser. */
interface Tests {
  folder: string;
  sources: Source[];
  /** The globs by which its runners pick tests. */
  suites: readonly string[];
  exclude: string[];
}

function testFiles(
  all: readonly Source[],
  folder: string,
  inner: readonly string[],
  suites: readonly string[],
): Habit[] {
  // End-to-end tests belong to another runner, with customs of its own.
  const endToEnd = [...new Set(all.flatMap((source) => endToEndPlaceOf(source, folder) ?? []))];
  const isEndToEnd = anyGlob(endToEnd);
  const sources = all.filter(({ name }) => !isEndToEnd(name) && !name.includes(".e2e-"));
  const tests = { folder, sources, suites, exclude: [...endToEnd, ...inner.map((each) => `${each}/`)] };
  return [testSuffix(tests), testPlace(tests)];
}

/** A suite that the runner is told of, and that has none of the usual tests, is named or kept otherwise on purpose. */
function excludeFor({ suites, exclude }: Tests, [usual]: readonly Side[]): string[] {
  const isUsual = (glob: string): boolean =>
    usual?.examples.some(({ file }) => anyGlob([glob.replace(/\.[cm]?[jt]sx?$/, ".*")])(file)) === true;
  return [...exclude, ...suites.filter((glob) => !isUsual(glob))];
}

function testSuffix(tests: Tests): Habit {
  const votes = tests.sources.map((source) => vote(suffixOf(source), source));
  const sides = tally(votes, "*.test.*");
  const suffix = sides[0]?.label ?? "";
  const exclude = excludeFor(tests, sides);
  // A runner that is told of the other suffix in the same place welcomes both.
  const isWelcome = anyGlob(exclude);
  const other = suffix === "*.test.*" ? ".spec." : ".test.";
  const takesBoth = sides[0]?.examples.some(({ file }) => isWelcome(file.replace(/\.(?:test|spec)\./, other)));
  const proposal: Proposal = {
    category: "Testing",
    name: `Test files are named ${suffix}`,
    level: "L2",
    keys: { check: `Files are named ${suffix}` },
    scope: [joinName(tests.folder, SCOPE)],
    exclude,
    rationale: "The runner and every search then need one pattern.",
  };
  // A runner often tells one suite from another by the suffix.
  const isOneSided = !shareFolder(sides);
  return { topic: topicIn(tests, "Test file names"), sides, isOneSided, proposal: takesBoth ? undefined : proposal };
}

function testPlace(tests: Tests): Habit {
  const { folder, sources } = tests;
  const sides = tally(sources.map((source) => vote(placeOf(source), source)));
  const place = sides[0]?.label ?? "";
  const exclude = excludeFor(tests, sides);
  const match = place.endsWith("/") ? `**/${place}**` : ["**/*", `!**/${braces(TEST_FOLDERS)}/**`];
  const proposal: Proposal = {
    category: "Testing",
    name: `Tests are kept ${place.endsWith("/") ? `in ${place}` : place}`,
    level: "L2",
    keys: { use: "file-naming", options: { match } },
    scope: [joinName(folder, SCOPE)],
    exclude,
    rationale: "There is then one place to look for a module's test.",
  };
  // A runner that is told of all of `src/`, beside a folder of tests, welcomes both.
  const samples = [...new Set(sources.map(suffixOf))].map((each) =>
    joinName(folder, `src/a/b/c${each.slice(1, -1)}ts`),
  );
  const takesAnyPlace = samples.some(anyGlob(exclude));
  // In a package that is itself a folder of tests, none could be anywhere else.
  const isChoice = place !== APART && !TEST_FOLDER.test(`${folder}/`) && !takesAnyPlace;
  const isOneSided = !testSameCode(sides, sources);
  return {
    topic: topicIn(tests, "Where tests are kept"),
    sides,
    isOneSided,
    proposal: isChoice ? proposal : undefined,
  };
}

/** Whether modules have tests: all of them, or else those of a layer. */
export function testedModules(area: Area): Habit[] {
  const habitOf = (label: string, sources: Area["sources"], scope: string[]): Habit => {
    const votes = sources
      .filter(isTestable)
      .map((source) => vote(testsOf(source.project, source.name).length > 0 ? "tested" : "untested", source));
    const rationale = "A change is then checked where it is made.";
    return habitIn(area, `Tests of ${label}`, votes, "tested", {
      category: "Testing",
      name: `${capitalize(label)} have tests`,
      level: "L3",
      keys: { check: "Every file has a test" },
      scope,
      rationale,
    });
  };
  const overall = habitOf("modules", area.sources, area.scope);
  const layers = Array.from(
    // That one feature's services all have tests is chance, where those of the others do not.
    groupBy(area.sources, ({ name }) => layerOf(name, area)?.role ?? ""),
    ([role, sources]) => {
      const own = [
        ...new Map(sources.flatMap(({ name }) => layerOf(name, area) ?? []).map(({ glob, label }) => [glob, label])),
      ];
      const label = enumerate(
        own.map(([, each]) => each),
        "and",
        2,
      );
      return habitOf(
        `modules in ${label}`,
        LOGIC.test(role) ? sources : [],
        own.map(([glob]) => glob),
      );
    },
  );
  // That some modules have no test is a gap, and no conflict of habits.
  const kept = overall.proposal
    ? [overall]
    : layers.filter(({ proposal, sides }) => proposal && shareOf(sides) >= HABIT_SHARE);
  return kept.map((habit) => ({ ...habit, isOneSided: true }));
}
