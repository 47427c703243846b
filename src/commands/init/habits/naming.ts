import { isNamedForItsClass, onlyHelpsComponents } from "../../../models/file-roles.js";
import { chosenStemOf, loadedFolderOf, needsDefaultExport } from "../../../source/project/dictated-names.js";
import { anyGlob } from "../../../source/project/globs.js";
import type { Source } from "../../../source/project/source.js";
import { declaredNames, type Declared } from "../../../source/syntax/declarations.js";
import { is } from "../../../source/syntax/nodes.js";
import { capitalize, type Case, fitsCase } from "../../../source/text/casing.js";
import { groupBy } from "../../../source/text/groups.js";
import { enumerate } from "../../../source/text/phrases.js";
import type { Area, Codebase } from "../codebase.js";
import {
  type Habit,
  HABIT_SHARE,
  LEAST_FILES,
  type Proposal,
  shareFolder,
  shareOf,
  tally,
  topicIn,
  vote,
  type Vote,
} from "../measure-habit.js";

const COMPONENT_FILES = "Component file names";
const HOOKS = "**/use[A-Z]*";
const LOWER = "one lower-case word";
/** Named by a template, or for the package that they declare. */
const GIVEN_NAMES = ["**/{App,main}.{jsx,tsx}", "**/*.d.ts"];
const FILE_CASES: Case[] = ["kebab-case", "camelCase", "PascalCase", "snake_case"];

/** A name of one lower-case word fits three cases, and says nothing. */
function caseOf(name: string | undefined): Case | undefined {
  const [only, other] = FILE_CASES.filter((casing) => name !== undefined && fitsCase(name, casing));
  return other ? undefined : only;
}

function fileVotes(files: readonly Source[]): Vote[] {
  // A hook's file takes the hook's name under any convention, so it is evidence of none.
  const isHook = anyGlob([HOOKS]);
  const all = files.filter(({ name }) => !isHook(name));
  // A few files that take a class's name are a custom beside that of the others, and no rival to it.
  const others = all.filter((source) => !isNamedForItsClass(source));
  const sources = others.length * 2 > all.length ? others : all;
  const named = sources.flatMap((source) =>
    chosenStemOf(source) ? [{ source, casing: caseOf(chosenStemOf(source)) }] : [],
  );
  const clear = named.flatMap(({ source, casing }) => (casing ? [vote(casing, source)] : []));
  // Such a name does speak against PascalCase.
  return tally(clear, "kebab-case")[0]?.label === "PascalCase"
    ? named.map(({ source, casing }) => vote(casing ?? LOWER, source))
    : clear;
}

/** Components often have a case of their own. */
export function fileNames(area: Area): Habit[] {
  const names = area.sources[0]?.project.files.names().filter(anyGlob(area.scope)) ?? [];
  const loaded = new Set(area.sources.flatMap(({ project, name }) => loadedFolderOf(project, name) ?? []));
  const given = [...GIVEN_NAMES.filter((glob) => names.some(anyGlob([glob]))), ...loaded];
  const habit = (what: string, sources: readonly Source[], scope: string[], exclude: string[]): Habit => {
    const sides = tally(fileVotes(sources), "kebab-case");
    const casing = sides[0]?.label ?? "";
    const hasClasses = casing !== "PascalCase" && sources.some(isNamedForItsClass);
    const except = what === COMPONENT_FILES ? "helpers" : hasClasses ? "classes" : undefined;
    const proposal: Proposal = {
      category: "Code Quality",
      name: `${what} are ${casing}`,
      level: "L2",
      keys: except ? { use: "file-naming", options: { case: casing, except } } : { check: `File names are ${casing}` },
      scope,
      exclude: [...area.exclude.filter((glob) => !glob.includes("test")), ...exclude, ...given],
      rationale: "A file's name can then be guessed from what it holds.",
      linterRule: /filename-case|filename-naming-convention|useFilenamingConvention/,
      linterPreset: /plugin:unicorn\/(?:recommended|all)|[uU]nicorn\.configs\b/,
    };
    return {
      topic: topicIn(area, what),
      sides,
      proposal: casing === LOWER ? undefined : proposal,
      isOneSided: sides[1]?.label === LOWER || !shareFolder(sides),
    };
  };
  const usualIn = (sources: readonly Source[]): string | undefined => tally(fileVotes(sources), "kebab-case")[0]?.label;

  const isComponent = ({ name }: Source): boolean => name.endsWith("sx");
  // A file that a framework loads by its path is named for its URL.
  const isGiven = anyGlob(GIVEN_NAMES);
  const own = area.sources.filter(({ project, name }) => !needsDefaultExport(project, name) && !isGiven(name));
  const [components, modules] = [own.filter(isComponent), own.filter((source) => !isComponent(source))];
  const areApart = components.length > 0 && usualIn(components) !== (usualIn(modules) ?? "kebab-case");
  const main = areApart ? modules : own;
  // A hook's file often takes the hook's name, whatever the others do.
  const hooks = usualIn(main) !== "camelCase" && main.some(({ name }) => anyGlob([HOOKS])(name)) ? [HOOKS] : [];
  const withExtensions = (extensions: string): string[] =>
    area.scope.map((glob) => glob.replace(/\*\.[^/]*$/, `*.${extensions}`));
  if (!areApart) return [habit("File names", main, area.scope, hooks)];
  const views = components.filter((source) => !onlyHelpsComponents(source));
  return [
    habit("File names", main, withExtensions("{js,ts}"), hooks),
    habit(COMPONENT_FILES, views, withExtensions("{jsx,tsx}"), [HOOKS, "**/use-*"]),
  ];
}

function namesIn({ sources }: Area): (Declared & { source: Source })[] {
  // The rule does not judge `module.exports = function Name`, but it shows a custom as well as any.
  const exported = ({ tree }: Source): Declared[] =>
    tree
      .all("FunctionExpression")
      .flatMap(({ id, parent }) =>
        id && is(parent, "AssignmentExpression") ? { id, kind: "functions" as const, isBoolean: false } : [],
      );
  return sources.flatMap((source) =>
    [...exported(source), ...source.derive(declaredNames)].map((declared) => ({ source, ...declared })),
  );
}

/** Each kind of name is a habit of its own. Those that hold make one article, for the packages that keep to them all. */
export function identifierNames({ areas }: Codebase): Habit[] {
  const kinds = (["functions", "classes", "components"] as const).map((kind) => {
    const votesIn = (area: Area): Vote[] =>
      namesIn(area).flatMap(({ kind: own, source, id }) => {
        const casing = own === kind ? caseOf(id.name.replace(/^[_$]+/, "")) : undefined;
        return casing ? [vote(casing, source, id)] : [];
      });
    const votes = new Map(areas.map((area) => [area, votesIn(area)]));
    const sides = tally([...votes.values()].flat());
    const casing = sides[0]?.label ?? "";
    const holdsIn = (area: Area): boolean => {
      const own = tally(votes.get(area) ?? []);
      return own.length === 0 || (own[0]?.label === casing && shareOf(own) >= HABIT_SHARE);
    };
    return { kind, sides, casing, holdsIn, files: sides[0]?.examples.length ?? 0 };
  });
  const settled = kinds.filter(({ sides, files }) => files >= LEAST_FILES && shareOf(sides) >= HABIT_SHARE);
  const keeping = areas.filter((area) => settled.every(({ holdsIn }) => holdsIn(area)));
  const check = capitalize(
    Array.from(
      groupBy(settled, ({ casing }) => casing),
      ([casing, group]) => `${enumerate(group.map(({ kind }) => kind))} are ${casing}`,
    ).join(", and "),
  );
  const proposal: Proposal = {
    category: "Code Quality",
    name: check,
    level: "L2",
    keys: { check },
    scope: keeping.flatMap(({ scope }) => scope),
    exclude: [...new Set(keeping.flatMap(({ exclude }) => exclude))],
    rationale: "The case of a name then says what kind of thing it is.",
    linterRule: /naming-convention|useNamingConvention/,
  };
  // Nobody names a class otherwise, and a list of many packages is too much upkeep for the language's own custom.
  const functions = settled.find(({ kind }) => kind === "functions");
  const isWorthIt =
    functions !== undefined && keeping.length > 0 && (functions.casing !== "camelCase" || areas.length <= 2);
  const [commonest] = isWorthIt ? settled.toSorted((a, b) => b.files - a.files) : [];
  return kinds.map(({ kind, sides }) => ({
    topic: `Names of ${kind}`,
    sides,
    proposal: kind === commonest?.kind ? proposal : undefined,
  }));
}
