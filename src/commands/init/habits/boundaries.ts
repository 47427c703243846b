import { groupBy } from "../../../source/text/groups.js";
import type { Source } from "../../../source/project/source.js";
import { ImportGraph, importedBy } from "../../../source/project/import-graph.js";
import { resolveImport } from "../../../source/project/resolve.js";
import { anyGlob } from "../../../source/project/globs.js";
import { needsDefaultExport } from "../../../source/project/dictated-names.js";
import { pluralOf } from "../../../models/http/paths.js";
import { enumerate } from "../../../source/text/phrases.js";
import { specifiersIn } from "../../../source/text/specifiers.js";
import type { Area } from "../codebase.js";
import { type Layer, layerOf, roleOf } from "../layers.js";
import { type Habit, habitIn, LEAST_FILES, type Proposal, vote } from "../measure-habit.js";
import { isTestable } from "../../../source/project/tests.js";
import { baseOf, folderOf } from "../../../source/project/names.js";
import { wordsOf } from "../../../source/text/casing.js";
import { isServedByPlace } from "../../../models/http/endpoints/index.js";

/** Roles that others build on. A `lib/` or `utils/` holds whatever has no other home, and has made no promise. */
const FOUNDATIONS =
  /^(?:service|usecase|use-case|application|domain|core|repository|repo|dao|query|data|persistence|db|database|model|entity|shared|common|controller)$/;
/** Roles whose point is to need nothing else. */
const SELF_CONTAINED = /^(?:domain|core|shared|common)$/;
/** One of these that does need other code has no rank among the layers. */
const RANKLESS = /^(?:core|shared|common)$/;
const RANKS = [
  /^(?:route|router|page|screen|view|api)$/,
  /^(?:controller|handler|resolver|middleware|component|ui|adapter|infra(?:structure)?)$/,
  /^(?:service|usecase|use-case|application|hook)$/,
  /^(?:repository|repo|dao|query|data|persistence)$/,
  /^(?:model|entity|db|database|domain|core)$/,
  /^(?:util|helper|lib|shared|common)$/,
];

interface Populated extends Layer {
  members: Source[];
}

type Boundary = Pick<Proposal, "name" | "keys" | "rationale">;

/** For each role that others build on, the widest ban on importing them back that the code keeps today. */
export function importDirections(area: Area): Habit[] {
  const own = new Set(area.sources.map(({ name }) => name));
  const graph = new ImportGraph(
    new Map(area.sources.map(({ project, name }) => [name, importedBy(project, name).filter((each) => own.has(each))])),
  );
  const layers = layersIn(area).filter((layer) => !isFeature(layer));
  const named = layers.filter((layer) => FOUNDATIONS.test(layer.role));
  // A layer inside another is covered by that one's article.
  const foundations = named.filter(
    (layer) => !named.some((other) => other !== layer && layer.path.startsWith(other.path)),
  );

  return Array.from(groupBy(foundations, ({ role }) => role)).flatMap(([role, group]) => {
    const boundary =
      containmentOf(group, area, graph) ?? (RANKLESS.test(role) ? undefined : directionOf(group, layers, graph));
    if (!boundary) return [];
    // A barrel shows nothing of how a layer is written.
    const votes = group.flatMap(({ members }) => members.filter(isTestable)).map((source) => vote("kept", source));
    const scope = group.map(({ glob }) => glob);
    return habitIn(area, "Imports", votes, "kept", { category: "Architecture", level: "L2", scope, ...boundary });
  });
}

function layersIn(area: Area): Populated[] {
  const layers = new Map<string, Populated>();
  for (const source of area.sources) {
    const layer = layerOf(source.name, area);
    if (!layer) continue;
    const known = layers.get(layer.path) ?? { ...layer, members: [] };
    layers.set(layer.path, known);
    known.members.push(source);
  }
  return [...layers.values()];
}

/** A `repositories/` that holds components, or a `pages/` that holds none, is a part of the product that is about those. */
function isFeature({ role, members }: Populated): boolean {
  const components = members.filter(({ name }) => name.endsWith("sx")).length;
  if (/^(?:page|screen|view)$/.test(role)) return components === 0;
  return FOUNDATIONS.test(role) && !SELF_CONTAINED.test(role) && components * 4 > members.length;
}

function containmentOf(group: readonly Populated[], area: Area, graph: ImportGraph): Boundary | undefined {
  const names = new Set(namesIn(group));
  const users = new Set([...names].flatMap((name) => graph.importersOf(name)).filter((name) => !names.has(name)));
  // What a build writes is not there yet.
  const isClosed =
    [...names].every((name) => graph.importsOf(name).every((each) => names.has(each))) &&
    !unresolvedIn(group).some((specifier) => specifier.startsWith("../"));
  if (!group.every(({ role }) => SELF_CONTAINED.test(role)) || !isClosed || users.size < LEAST_FILES) return undefined;
  const fromRoot = (glob: string): string => `./${glob}`;
  return {
    name: `Nothing in ${labelOf(group)} imports the code around it`,
    keys: {
      use: "restricted-imports",
      options: { deny: area.scope.map(fromRoot), allow: group.map(({ glob }) => fromRoot(glob)) },
    },
    rationale: "Any part of the project can then use it, and take on nothing else.",
  };
}

function directionOf(
  group: readonly Populated[],
  layers: readonly Populated[],
  graph: ImportGraph,
): Boundary | undefined {
  const names = namesIn(group);
  const touched = [...names, ...names.flatMap((name) => graph.importsOf(name))];

  const imported = touched.filter((name) => !names.includes(name));
  // An alias that leads nowhere still says which folder it means.
  const unresolved = unresolvedIn(group);
  const spellings = new Set(imported.flatMap((name) => wordsOf(baseOf(name))));
  // Where it imports one folder of hooks, that it leaves another alone is chance.
  const crossed = new Set([
    ...imported.flatMap((name) => folderOf(name).split("/").slice(-1).map(roleOf)),
    ...unresolved.flatMap((specifier) => folderOf(specifier.replace(/^\W+/, "")).split("/").map(roleOf)),
    ...layers
      // A role that goes by a suffix has other spellings too, such as `BillsApplication.service.ts`.
      .filter(({ glob, path, role }) => touched.some(anyGlob([glob])) || (path.startsWith("*.") && spellings.has(role)))
      .map(({ role }) => role),
  ]);
  const ranked = layers.filter(
    (layer) => rankOf(layer) >= 0 && group.every((own) => own !== layer && rankOf(layer) <= rankOf(own)),
  );
  const uppers = buildersOn(names, ranked, graph).filter(
    (layer) => group.every((own) => rankOf(layer) < rankOf(own)) && !crossed.has(layer.role),
  );
  // Nobody is tempted to import what only a framework loads.
  const tempting = namesIn(
    uppers.filter(
      (layer) => namesIn([layer]).some((name) => graph.importersOf(name).length > 0) && !isLoadedByPath(layer),
    ),
  );
  const users = new Set(names.flatMap((name) => graph.importersOf(name)));
  if (tempting.filter((name) => users.has(name)).length < LEAST_FILES) return undefined;
  // From the root, since a layer may have a folder of the same name inside it.
  const paths = uppers
    .filter((layer) => !uppers.some((other) => other !== layer && layer.path.startsWith(other.path)))
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map(({ path }) => (/^[^/]+\/$/.test(path) ? `./${path}` : path));
  return {
    name: `Nothing in ${labelOf(group)} imports ${enumerate([...new Set(uppers.map(spokenOf))], "or")}`,
    keys: { check: `Never import from ${enumerate(paths, "or")}` },
    rationale: "They build on it, so an import the other way would tie them into a cycle.",
  };
}

function unresolvedIn(group: readonly Populated[]): string[] {
  return group
    .flatMap(({ members }) => members)
    .flatMap(({ project, name, text }) =>
      specifiersIn(text).filter((each) => !resolveImport(project, name, each).exists),
    );
}

/** The layers that import some files, and those that import such a layer in turn. Through other code, everything reaches everything. */
function buildersOn(names: readonly string[], layers: readonly Populated[], graph: ImportGraph): Populated[] {
  const users = new Set(names.flatMap((name) => graph.importersOf(name)));
  const direct = layers.filter(({ members }) => members.some(({ name }) => users.has(name)));
  const others = layers.filter((layer) => !direct.includes(layer));
  return direct.length === 0
    ? []
    : [
        ...direct,
        ...buildersOn(
          namesIn(direct).filter((name) => users.has(name)),
          others,
          graph,
        ),
      ];
}

function isLoadedByPath({ members }: Populated): boolean {
  return (
    members.filter(({ project, name }) => isServedByPlace(project, name) || needsDefaultExport(project, name)).length *
      2 >
    members.length
  );
}

function rankOf({ role }: Layer): number {
  return RANKS.findIndex((roles) => roles.test(role));
}

function namesIn(layers: readonly Populated[]): string[] {
  return layers.flatMap(({ members }) => members.map(({ name }) => name));
}

function spokenOf({ role }: Layer): string {
  return /^(?:api|ui|infra|infrastructure|middleware|application|data|persistence|db|database|domain|core)$/.test(role)
    ? `the ${role} layer`
    : pluralOf(role);
}

function labelOf([first, second]: readonly Layer[]): string {
  if (!second) return first?.label ?? "";
  // Beside each module's `service.js` there may be an `emailService.js`, which was not measured.
  const file = baseOf(second.glob);
  return file.includes("*") ? `the ${second.role} layer` : `a module's ${file}`;
}
