import { isScript } from "../source/project/names.js";
import { Project } from "../source/project/project.js";
import { requireAliases } from "../source/project/resolve.js";
import { type Source, sourceAt } from "../source/project/source.js";
import type { Range } from "../source/text/lines.js";
import {
  type Application,
  type BlindSpot,
  describeBlindSpot,
  type Handler,
  type Leak,
  type Response,
  type Route,
} from "./http/model.js";
import { filesAround, serverAround, serverFor, serverOf } from "./http/server-cache.js";
import type { Server } from "./http/server.js";
import { contractsAround } from "./openapi/contracts.js";
import { isData } from "./openapi/document.js";

/** What the rules that need a server's code have in common. */
export const SERVER_RULE = { reads: isScript, unreadIn, affectedBy };

/** What the rules that judge code and OpenAPI documents alike have in common. */
export const API_RULE = {
  affectedBy,
  unreadIn,
  reads: (name: string): boolean => isScript(name) || isData(name),
  defaultScope: "**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,yaml,yml,json,YAML,YML,JSON}",
};

/** The model that answers for a file. It throws if that file declares routes and does not parse. */
export function modelFor(source: Source): Server | undefined {
  return source.derive(modelOf);
}

/** Whether any of some changed files is a part of the server, or is gone and may have been. */
export function mayChangeServer(project: Project, changed: readonly string[]): boolean {
  return changed.filter(isScript).some((name) => {
    const source = sourceAt(project, name);
    return !source || source.derive(filesAround) !== undefined;
  });
}

function modelOf(source: Source): Server | undefined {
  const server = source.derive(serverFor);
  if (server?.declaresRoutes(source.name)) requireAliases(source);
  // The model passes over a file that does not parse. If it is this one, that must not pass as clean.
  if (server?.isUnparsed(source.name)) source.derive(({ tree }) => tree);
  return server;
}

/** The files of the routes and handlers that a change may be declared with, mounted by, guarded by or called from. */
function affectedBy(project: Project, changed: readonly string[]): string[] {
  const sources = changed.filter(isScript).flatMap((name) => sourceAt(project, name) ?? []);
  return sources.flatMap((source) => source.derive(serverFor)?.filesTouchedBy(source.name) ?? []);
}

function unreadIn(source: Source): { range: Range; message: string }[] {
  return blindSpotsIn(source).map((spot) => ({ range: spot.at.range, message: describeBlindSpot(spot) }));
}

export function blindSpotsIn(source: Source): BlindSpot[] {
  const spots = isScript(source.name) ? (source.derive(serverFor)?.blindSpots ?? []) : [];
  return spots.filter(({ at }) => at.file === source.name);
}

export function routesIn(source: Source): readonly Route[] {
  if (isData(source.name)) return source.derive(contractsAround).flatMap(({ routes }) => routes);
  return source.derive(modelOf)?.routesIn(source.name) ?? [];
}

export function handlersIn(source: Source): readonly Handler[] {
  if (isData(source.name)) return source.derive(contractsAround).flatMap(({ handlers }) => handlers);
  return source.derive(modelOf)?.handlersIn(source.name) ?? [];
}

export function responsesIn(source: Source): Response[] {
  return handlersIn(source).flatMap(({ responses }) => responses);
}

/** Where a handler in this file lets a caught error reach the client, itself or through an error handler. */
export function leaksOf(handler: Handler, source: Source): Leak[] {
  const raised = source.derive(modelOf)?.raisedLeaksOf(handler) ?? [];
  return [...handler.responses.flatMap(({ leak }) => leak ?? []), ...raised];
}

export function applicationsIn(source: Source): Application[] {
  const own = (server: Server | undefined): Application[] =>
    server?.applications.filter(({ at }) => at.file === source.name) ?? [];
  const server = source.derive(modelOf);
  // An application is judged by all its routes.
  return server?.coverage === "focus" && source.text.match(/express\s*\(|NestFactory/)
    ? own(source.derive(serverAround))
    : own(server);
}

const SAMPLED_ROUTES = 40;

/** Handlers from all over the application that a file belongs to: enough to tell its habits, and the same for every file. */
export function neighboursOf(source: Source, most = SAMPLED_ROUTES): Handler[] {
  if (isData(source.name)) return [...handlersIn(source)];
  const model = source.derive(modelOf);
  const server = model?.coverage === "focus" ? serverOf(source.project) : model;
  const application = server?.handlersIn(source.name).flatMap(({ routes }) => routes)[0]?.application;
  const routes = application?.routes ?? server?.routes ?? [];
  const step = Math.max(Math.ceil(routes.length / most), 1);
  return [...new Set(routes.filter((_, index) => index % step === 0).map(({ handler }) => handler))];
}
