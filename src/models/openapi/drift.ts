import { FormatFault } from "../../source/project/format-fault.js";
import type { Source } from "../../source/project/source.js";
import { routesIn } from "../api.js";
import { hasKnownPath, RouteIndex } from "../http/matching.js";
import type { Route } from "../http/model.js";
import { isInfrastructure } from "../http/paths.js";
import { serverAround, serverOf } from "../http/server-cache.js";
import type { Server } from "../http/server.js";
import { contractAt, contractsAround, documentNames } from "./contracts.js";
import { isData } from "./document.js";
import { type Contract, type DocumentedRoute, withoutPrefix } from "./routes.js";

interface Drift {
  undocumented: Route[];
  unserved: DocumentedRoute[];
  /** The documents that were held against the code. */
  names: string[];
}

const NONE: Drift = { undocumented: [], unserved: [], names: [] };

/** The last answer for a server, since every file of a run asks the same. */
const known = new WeakMap<Server, { contracts: Contract[]; drift: Drift }>();

/** Holds the routes and the documents against each other, with one file as it is being linted. */
export function driftAround(source: Source, globs: readonly string[]): Drift {
  const { project, name } = source;
  if (routesIn(source).length === 0) return NONE;
  const own = isData(name) ? source.derive(contractsAround) : [];
  const server = isData(name) ? serverOf(project) : source.derive(serverAround);
  const all = documentNames(
    project,
    globs,
    own.map(({ document }) => document.name),
  ).map((each) => own.find(({ document }) => document.name === each) ?? contractAt(project, each));
  // A broken document has a finding of its own, and may hold any operation.
  if (!server || all.some((each) => each instanceof FormatFault)) return NONE;
  const contracts = all.filter((each): each is Contract => each !== undefined);
  let last = known.get(server);
  if (last?.contracts.length !== contracts.length || last.contracts.some((each, index) => each !== contracts[index]))
    known.set(server, (last = { contracts, drift: driftOf(server, contracts) }));
  return last.drift;
}

function driftOf(server: Server, contracts: readonly Contract[]): Drift {
  const index = new RouteIndex(server.routes.filter(hasKnownPath));
  const pairings = contracts.map((contract) => {
    const pair = (asked: (route: DocumentedRoute) => DocumentedRoute): [DocumentedRoute, Route[]][] =>
      contract.routes.map((route) => [route, index.serving(asked(route))]);
    const full = pair((route) => route);
    // If nothing matches with the server's prefix, a gateway may be adding it.
    const bare = isLinked(full) ? [] : pair(withoutPrefix);
    return { contract, pairs: isLinked(bare) ? bare : full };
  });
  // Among several documents, one that shares nothing with the code describes somebody else's API.
  const held = pairings.length === 1 ? pairings : pairings.filter(({ pairs }) => isLinked(pairs));
  const pairs = held.flatMap((pairing) => pairing.pairs);
  const documented = new Set(pairs.flatMap(([, routes]) => routes));
  const served = new Set(pairs.flatMap(([{ handler }, routes]) => (routes.length > 0 ? [handler] : [])));
  const applications = new Set([...documented].map(({ application }) => application));

  const needsOperation = (route: Route): boolean =>
    route.isComplete &&
    !route.handler.routes.some((each) => documented.has(each) && each.method === route.method) &&
    (documented.size === 0 || applications.has(route.application)) &&
    !/^(?:ALL|HEAD|OPTIONS)$/.test(route.method) &&
    !route.segments.some(({ text }) => text.startsWith("*")) &&
    !isInfrastructure(route) &&
    !route.handler.servesPage;
  const needsRoute = (route: DocumentedRoute): boolean =>
    route === route.handler.routes[0] && !served.has(route.handler) && !server.mayHide(route.path);
  return {
    undocumented: held.length > 0 ? server.routes.filter(needsOperation) : [],
    unserved: server.routes.length > 0 ? pairs.map(([route]) => route).filter(needsRoute) : [],
    names: held.map(({ contract }) => contract.document.name),
  };
}

function isLinked(pairs: readonly [DocumentedRoute, Route[]][]): boolean {
  return pairs.some(([route, routes]) => routes.length > 0 && !isInfrastructure(route));
}
