import path from "node:path";
import { type Article, type Constitution, MATCHER_KEYS, type Place } from "../../constitution/article.js";
import { isPackFile } from "../../constitution/bases.js";
import { rootGovernedBy } from "../../constitution/locate.js";
import { scopeFilter } from "../../source/project/globs.js";
import { joinName, nameIn, SCRIPT_GLOB } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { Source } from "../../source/project/source.js";
import type { Range } from "../../source/text/lines.js";
import type { Match, Matcher, Unjudged } from "../matcher.js";
import { compileArticle } from "./article.js";
import type { Compiled } from "./compiled.js";
import type { Environment } from "./context.js";

type Where = Omit<Environment, "settings">;

/** Compiles an article, and works out which files of a project it is for. */
export function placeArticle(article: Article, constitution: Constitution, where: Where): Compiled {
  const here = placeIn(article, constitution, where);
  const above = rootAbove(article, where.project);
  if (above === undefined) return here;

  // An article from a folder above covers what it covers there, and what its scope takes from this root too.
  const project = where.project.near(above);
  const prefix = project.nameOf(where.project.root) ?? "";
  const there = relocated(placeIn(article, constitution, { ...where, project }), project, (name) =>
    joinName(prefix, name),
  );
  if (here.state !== "enforced" || there.state !== "enforced") return there.state === "enforced" ? there : here;
  const find = (source: Source): Match[] => (there.inScope(source.name) ? there : here).matcher.find(source);
  return { ...here, inScope: (name) => there.inScope(name) || here.inScope(name), matcher: { ...here.matcher, find } };
}

function placeIn(article: Article, constitution: Constitution, where: Where): Compiled {
  const outcome = compileArticle(article, { ...where, settings: constitution.settings });
  const {
    reads,
    narrows,
    ofProject,
    idleIn,
    defaultScope = SCRIPT_GLOB,
  }: Partial<Matcher> = outcome.state === "enforced" ? outcome.matcher : {};
  const { scope, exclude } = article.fields;
  const takes = scopeFilter(scope?.value ?? [], [...(exclude?.value ?? []), ...constitution.exclude], defaultScope);
  const home = (ofProject ?? idleIn) && where.project.nameOf(constitution.file);
  if (outcome.state === "enforced" && (ofProject ?? idleIn))
    outcome.matcher = reportingAt(home, lineOf(article, constitution), outcome.matcher);
  return {
    ...outcome,
    article,
    home,
    isFromPack: [...MATCHER_KEYS, "check" as const, "flow" as const].some((key) =>
      isPackFile(article.fields[key]?.file ?? ""),
    ),
    inScope: (name) => takes(name) && (reads?.(name) ?? true) && (narrows?.(name) ?? true),
  };
}

/** The root of the constitution above this project that gave an article its scope or its options. */
function rootAbove({ fields }: Article, { root }: Project): string | undefined {
  const { file } = fields.scope ?? fields.exclude ?? fields.options ?? fields.check ?? {};
  if (file === undefined || !/^constitution\.md$/i.test(path.basename(file))) return undefined;
  const governed = rootGovernedBy(file);
  return nameIn(governed, root) ? governed : undefined;
}

/** An inherited article stands where the `extends` that brought it in does. */
function lineOf(article: Article, { origins }: Constitution): number {
  let place: Place = article;
  for (let origin = origins.get(place.file); origin; origin = origins.get(place.file)) place = origin;
  return place.line;
}

function reportingAt(home: string | undefined, line: number, matcher: Matcher): Matcher {
  const { ofProject, affectedBy, unreadIn, idleIn } = matcher;
  const rangeIn = ({ lines }: Source): Range => lines.rangeOf(Math.min(line, lines.count));
  const atHome = (source: Source): Match[] =>
    (ofProject?.(source.project) ?? []).map((detail) => ({ range: rangeIn(source), detail }));
  const idleAtHome = (source: Source): Unjudged[] => {
    const { messages = [], isAll = false } = idleIn?.(source.project) ?? {};
    return messages.map((message) => ({ range: rangeIn(source), message, idle: isAll ? "all" : "part" }));
  };
  return {
    ...matcher,
    find: (source) => (source.name === home ? atHome(source) : matcher.find(source)),
    unreadIn: unreadIn && ((source) => (source.name === home ? idleAtHome(source) : unreadIn(source))),
    affectedBy: (project, changed) => [...(affectedBy?.(project, changed) ?? []), ...(home && ofProject ? [home] : [])],
  };
}

const twinsOf = (): Map<Project, Source> => new Map();

/** An article of another project, for the same files under this one's names. `nameThere` gives nothing for a file that is not there. */
export function relocated(
  compiled: Compiled,
  there: Project,
  nameThere: (name: string) => string | undefined,
): Compiled {
  const inScope = (name: string): boolean => {
    const other = nameThere(name);
    return other !== undefined && compiled.inScope(other);
  };
  if (compiled.state !== "enforced") return { ...compiled, inScope };
  const twinOf = (source: Source): Source => {
    const twins = source.derive(twinsOf);
    const twin =
      twins.get(there) ??
      new Source(there, nameThere(source.name) ?? source.name, source.text, { exact: source.exact, host: source.host });
    twins.set(there, twin);
    return twin;
  };
  const { matcher } = compiled;
  const { unreadIn, affectedBy } = matcher;
  return {
    ...compiled,
    inScope,
    matcher: {
      ...matcher,
      find: (source) => matcher.find(twinOf(source)),
      unreadIn: unreadIn && ((source) => unreadIn(twinOf(source))),
      affectedBy:
        affectedBy &&
        ((here, changed) =>
          affectedBy(
            there,
            changed.flatMap((name) => nameThere(name) ?? []),
          ).flatMap((name) => here.nameOf(there.pathOf(name)) ?? [])),
    },
  };
}
