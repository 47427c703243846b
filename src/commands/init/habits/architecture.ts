import { queryOf } from "../../../models/values/database.js";
import { Frame } from "../../../models/values/frame.js";
import { isHttpCall } from "../../../models/values/http-clients.js";
import { workspacesOf } from "../../../source/project/packages.js";
import { resolveImport } from "../../../source/project/resolve.js";
import type { Source } from "../../../source/project/source.js";
import { importsOf } from "../../../source/syntax/imports.js";
import type { Node } from "../../../source/syntax/nodes.js";
import { groupBy } from "../../../source/text/groups.js";
import { enumerate } from "../../../source/text/phrases.js";
import type { Area, Codebase } from "../codebase.js";
import { type Layer, layerOf } from "../layers.js";
import { type Habit, habitIn, LEAST_FILES, type Proposal, tally, topicIn, vote } from "../measure-habit.js";

/** Roles that others build on. A `lib/` or `utils/` holds whatever has no other home, and has made no promise. */
const FOUNDATIONS =
  /^(?:service|usecase|use-case|application|domain|core|repository|repo|dao|query|data|persistence|db|database|model|entity|shared|common|controller)$/;
const RANKS = [
  /^(?:route|router|page|screen|view|api)$/,
  /^(?:controller|handler|resolver|middleware|component|ui|adapter|infra(?:structure)?)$/,
  /^(?:service|usecase|use-case|application|hook)$/,
  /^(?:repository|repo|dao|query|data|persistence)$/,
  /^(?:model|entity|db|database|domain|core)$/,
  /^(?:util|helper|lib|shared|common)$/,
];

function rankOf({ role }: Layer): number {
  return RANKS.findIndex((roles) => roles.test(role));
}

/** For each layer that others build on: it does not import them back. */
export function importDirections(area: Area): Habit[] {
  const own = new Set(area.sources.map(({ name }) => name));
  const edges = area.sources.flatMap((source) =>
    importsOf(source.tree).flatMap(({ specifier, node }) => {
      const { name = "" } = resolveImport(source.project, source.name, specifier);
      const [from, to] = [layerOf(source.name, area), own.has(name) ? layerOf(name, area) : undefined];
      return from && to && from.path !== to.path ? [{ from, to, source, node }] : [];
    }),
  );
  const filesIn = (list: typeof edges): number => new Set(list.map(({ source }) => source)).size;
  const downward = [...groupBy(edges, ({ from, to }) => `${from.path} ${to.path}`).values()]
    .filter((group) => filesIn(group) >= LEAST_FILES)
    .flat()
    .filter(({ from, to }) => rankOf(from) >= 0 && rankOf(from) < rankOf(to));

  return Array.from(groupBy(downward, ({ to }) => to.path).values()).flatMap((incoming): Habit[] => {
    const layer = incoming[0]?.to;
    // A layer inside another is covered by that one's article.
    const isInner = downward.some(
      ({ to }) => to.path !== layer?.path && layer?.path.startsWith(to.path) && FOUNDATIONS.test(to.role),
    );
    if (!layer || !FOUNDATIONS.test(layer.role) || isInner) return [];
    const above = new Map(incoming.map(({ from }) => [from.path, from]));
    for (const upper of above.keys())
      for (const { from } of downward.filter(({ to }) => to.path === upper)) above.set(from.path, from);
    const upward = edges.filter(({ from, to }) => from.path === layer.path && above.has(to.path));
    const members = area.sources.filter(({ name }) => layerOf(name, area)?.path === layer.path);
    const votes = members.map((source) => {
      const breach = upward.find((edge) => edge.source === source);
      return vote(breach ? "upward" : "downward", source, breach?.node);
    });
    const uppers = [...above.values()].sort((a, b) => rankOf(a) - rankOf(b));
    const proposal: Proposal = {
      category: "Architecture",
      name: `Nothing in ${layer.label} imports the layers above it`,
      level: "L2",
      keys: {
        check: `Never import from ${enumerate(
          // From the root, since a layer may have a folder of the same name inside it.
          uppers.map(({ path }) => (/^[^/]+\/$/.test(path) ? `./${path}` : path)),
          "or",
        )}`,
      },
      scope: [layer.glob],
      rationale: "They build on it, so an import the other way would tie them into a cycle.",
    };
    const habit = habitIn({ ...area, folder: "" }, `Imports around ${layer.label}`, votes, "downward", proposal);
    // With as many imports each way, the two are not layers.
    return habit.proposal && filesIn(upward) * 2 < filesIn(incoming) ? [{ ...habit, isOneSided: true }] : [];
  });
}

const CALLS = [
  {
    subject: "Database queries",
    // Queries in handlers are what a project has before it has a data layer, and nothing to hold it to.
    homes:
      /^(?:repository|repo|dao|query|data|persistence|db|database|model|service|store|infra|infrastructure|adapter)$/,
    made: /^(?:repository|repo|dao|query|persistence|db|database)$/,
    rationale: "A change to the schema then touches one layer.",
    find: (source: Source, frame: Frame): Node | undefined =>
      source.tree.all("CallExpression", "TaggedTemplateExpression").find((node) => queryOf({ node, frame })),
  },
  {
    subject: "HTTP requests",
    homes: /^(?:api|client|service|gateway|integration|provider|adapter|hook|infra|infrastructure)$/,
    made: /^(?:client|gateway|integration|adapter)$/,
    rationale: "Credentials, retries and errors are then handled in one layer.",
    find: (source: Source, frame: Frame): Node | undefined =>
      source.tree.all("CallExpression", "NewExpression").find((node) => isHttpCall({ node, frame })),
  },
];

/** Where queries and outgoing requests are made. */
export function callHomes(area: Area): Habit[] {
  const [first] = area.sources;
  const world = first && Frame.of(first);
  return CALLS.flatMap(({ subject, homes, made, rationale, find }): Habit[] => {
    const found = area.sources.flatMap((source) => {
      const frame = world?.module(source.name);
      const node = frame && find(source, frame);
      return node ? [{ layer: layerOf(source.name, area), source, node }] : [];
    });
    const [commonest] = tally(
      found.map(({ layer, source, node }) => vote(layer?.label ?? "other files", source, node)),
    );
    const home = found.find(({ layer }) => layer?.label === commonest?.label)?.layer;
    if (!home || !homes.test(home.role)) return [];
    // Where a layer that is made for it does it too, that is no breach.
    const others = found.flatMap(({ layer }) => (layer && made.test(layer.role) ? layer : []));
    const allowed = [...new Map([home, ...others].map((layer) => [layer.path, layer])).values()];
    const label = enumerate(allowed.map((layer) => layer.label));
    const sides = tally(
      found.map(({ layer, source, node }) =>
        vote(allowed.some(({ path }) => path === layer?.path) ? label : (layer?.label ?? "other files"), source, node),
      ),
    );
    const keys = {
      check: `${subject} only in ${enumerate(
        allowed.map(({ path }) => path),
        "or",
      )}`,
    };
    const proposal: Proposal = {
      category: "Architecture",
      name: `${subject} live in ${label}`,
      level: "L2",
      keys,
      scope: area.scope,
      exclude: area.exclude,
      rationale,
    };
    return [{ topic: topicIn(area, subject), sides, proposal, isOneSided: true }];
  });
}

export function packageImports({ project, areas }: Codebase): Habit[] {
  const workspaces = [...project.derive(workspacesOf).values()];
  const ownerOf = (name = ""): string | undefined =>
    workspaces.find(({ folder }) => name.startsWith(`${folder}/`))?.folder;
  const votes = areas
    .flatMap(({ sources }) => sources)
    .flatMap((source) =>
      importsOf(source.tree).flatMap(({ specifier, node }) => {
        const owner = ownerOf(resolveImport(project, source.name, specifier).name);
        return owner && owner !== ownerOf(source.name)
          ? [vote(specifier.startsWith(".") ? "by relative path" : "by name", source, node)]
          : [];
      }),
    );
  const sides = tally(votes, "by name");
  const name = "Packages import each other by name";
  const proposal: Proposal = {
    category: "Architecture",
    name,
    level: "L2",
    keys: { check: name },
    rationale: "A relative path bypasses a package's exports.",
    linterRule: /enforce-module-boundaries|no-relative-packages/,
  };
  return [{ topic: "Imports between packages", sides, proposal: sides[0]?.label === "by name" ? proposal : undefined }];
}
