import { queryOf } from "../../../models/values/database.js";
import { Frame } from "../../../models/values/frame.js";
import { isHttpCall } from "../../../models/values/roles.js";
import { joinName } from "../../../source/project/names.js";
import { workspacesOf } from "../../../source/project/packages.js";
import { resolveImport } from "../../../source/project/resolve.js";
import type { Source } from "../../../source/project/source.js";
import { importsOf } from "../../../source/syntax/imports.js";
import type { Node } from "../../../source/syntax/nodes.js";
import { enumerate } from "../../../source/text/phrases.js";
import type { Area, Codebase } from "../codebase.js";
import { layerOf } from "../layers.js";
import { type Habit, type Proposal, tally, topicIn, vote } from "../measure-habit.js";

/** A large `services/` that holds most of the code is the application, and no layer of it. */
const MOST_OF_LAYER = 2 / 3;
const SMALL_LAYER = 50;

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
    const inside = area.sources.filter(({ name }) => layerOf(name, area)?.path === home.path);
    if (!made.test(home.role) && inside.length > Math.max(area.sources.length * MOST_OF_LAYER, SMALL_LAYER)) return [];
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
      scope: tierOf(
        area,
        found.map(({ source }) => source.name),
      ),
      exclude: area.exclude,
      rationale,
    };
    return [{ topic: topicIn(area, subject), sides, proposal, isOneSided: true }];
  });
}

/** What `client/` does says nothing of `server/`. */
function tierOf({ folder, scope }: Area, names: readonly string[]): string[] {
  const [tier, other] = new Set(names.map((name) => name.slice(joinName(folder, "").length).split("/")[0] ?? ""));
  const isTier = !other && tier !== undefined && /^(?:client|server|frontend|backend|web|ui)$/.test(tier);
  return isTier ? scope.map((glob) => glob.replace(/\{[^/]*\}(?=\/\*\*)/, tier)) : scope;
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
