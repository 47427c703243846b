import type { Edit } from "../../source/text/edits.js";
import type { Range } from "../../source/text/lines.js";
import type { RouteKind } from "../../source/text/route-kinds.js";
import type { Answer, Unknown } from "../answer.js";

export interface Site {
  file: string;
  range: Range;
}

/** One part of a path, and the literal that it was written in. */
export interface Segment {
  /** A parameter is `:name`, however its framework spells it. */
  text: string;
  isParameter: boolean;
  isOptional?: boolean;
  at: Site;
}

/** A place where routes are declared, and could not be read. */
export interface BlindSpot {
  at: Site;
  /** Completes "… because". */
  why: string;
  /** What is declared there has no path, so that only `**` could choose it. */
  hasNoPaths?: true | undefined;
  /** It is a whole framework's, and no part of a server that was read. */
  isOwnServer?: true;
}

export type Part = "body" | "query" | "params";

/** The place where a server is created. */
export interface Application {
  at: Site;
  routes: Route[];
  /** Whether any of its code, or a package that it uses, has a name like this. */
  mentions(what: "rate limit" | "request ID"): boolean;
}

export interface Route {
  /** In capitals, or `ALL`. */
  method: string;
  /** A function that a client calls has its name here, and no segments. */
  path: string;
  /** Set only for such a function. */
  name?: string | undefined;
  /** Its path is the name of a function, and no resource's. */
  isNamedForDeed?: boolean | undefined;
  /** The methods that it serves beside its own. */
  otherMethods?: readonly string[] | undefined;
  /** Its handler is given every path. */
  choosesByPath?: boolean | undefined;
  segments: Segment[];
  /** From the evidence alone. Rules ask `kindOf`, which also knows the settings. */
  kind: RouteKind;
  at: Site;
  /** Where its path is written. In a document, that is above the operation. */
  pathAt: Site;
  /** False when a prefix could not be worked out, so that `path` is only the end of the real one, or holds on one branch only. */
  isComplete: boolean;
  hasTrailingSlash: boolean;
  /** Its version is chosen by a header, or by the framework. */
  isVersionedElsewhere: boolean;
  isDeprecated: boolean;
  /** Whether something that a request passes can refuse it for who is calling. */
  authentication: Answer;
  application: Application | undefined;
  /** The same for all routes of one router or document. */
  router: object;
  /** The paths of that router's routes in files before this one, where each route is a file. */
  earlierPaths(): string[];
  handler: Handler;
  /** Its handler is a package's router, whose routes are judged by themselves. */
  servesOthers?(): boolean;
  /** Whether its own middleware or its handler refuses any request with an error status. */
  refusesByStatus?(): boolean;
  /** Whether its handler or middleware names something, such as a header. */
  mentions(pattern: RegExp): boolean;
  /** The first read of a part of the request that is used with no check, or with none by a schema. */
  uncheckedRead(part: Part, by: { validators: readonly string[]; schemaOnly: boolean }): UncheckedRead | undefined;
}

export interface UncheckedRead {
  at: Site;
  /** Set where a check may lie in code that was not followed. */
  unknown: Unknown | undefined;
}

/** What answers a request. Middleware and error handlers are handlers with no route. */
export interface Handler {
  routes: Route[];
  /** Where it is given to a router, or written if none was seen to take it. */
  file?: string;
  /** For middleware, the routes that it was given for. */
  guards: Route[];
  inputs: Input[];
  /** Where its own code first reads a body that the client sent. */
  clientBody: Site | undefined;
  responses: Response[];
  /** It answers with HTML or a redirect, and with no data. */
  servesPage: boolean;
  /** Whether it runs the code at a place. */
  runs(site: Site): boolean;
  /** It stores something new. */
  creates: boolean;
  /** Its calls in a file that always change the database, themselves or through others. */
  writesIn?(file: string): Site[];
  /** The wanted columns that its code in a file sends as parts of rows. */
  sentColumnsIn?(file: string, isWanted: ColumnTest): SentColumn[];
  /** Where it fetches a list whose size nothing limits. */
  unboundedLists: { at: Site; why: "no limit" | "no maximum" }[];
}

export interface Input {
  part: Part;
  /** Missing where the part is read as a whole. */
  field?: string;
  /** Whether it is given to a call that holds such a name. */
  goesTo?(isNamed: (name: string) => boolean): boolean;
  /** Whether it is sent back in the answer, and decides nothing about the caller. */
  isOnlyShown?(): boolean;
  /** A document shows whether it is a credential, whatever its name. */
  isKey?: boolean;
  at: Site;
}

export interface Field {
  name: string;
  at: Site;
  /** The names of the fields around it, outermost first. */
  parents: string[];
  /** The name of the schema or variable that it is a field of. */
  holder?: string;
  holds: "constant" | "generated" | "boolean" | "object" | "epoch time" | "local time" | "text" | "data";
}

export type ColumnTest = (name: string, table: SentColumn["table"]) => boolean;

/** A column that is sent because its row is. */
export interface SentColumn {
  name: string;
  table: { name: string; columns: readonly string[] };
  at: Site;
  /** Its row is one of a list. */
  isInList: boolean;
  /** A hook or an interceptor may take it out on the way. */
  mayBeFiltered: () => boolean;
}

export interface Response {
  /** Where its status is chosen. */
  at: Site;
  /** The same, or the handler's call of the helper that sends it. */
  inHandler: Site;
  /** The call or statement that sends it, which a helper shares among handlers. */
  sentAt: Site;
  /** Every status that can hold on its path. One that is not known is `NaN`. */
  statuses: number[];
  /** Statuses written as bare numbers. */
  bareStatuses: Site[];
  hasBody: boolean;
  /** Its body's fields, as far as they are written out. */
  fields: Field[];
  /** Whether `fields` has all of the top level. */
  isShapeKnown: boolean;
  /** Set when the body says that the request failed. */
  failure: Failure | undefined;
  /** Where a caught error, or its stack or message, is sent with no guard. */
  leak: Leak | undefined;
  mayHaveHeader(name: string): boolean;
}

export interface Leak {
  at: Site;
  /** No more than the error's message gets out. */
  isMessage: boolean;
  /** False where it is thrown on, and what its handler does with it cannot be told. */
  isSure: boolean;
}

export function isSuccess({ statuses }: Response): boolean {
  return statuses.length > 0 && statuses.every((status) => status >= 200 && status < 300);
}

export function isError({ statuses }: Response): boolean {
  return statuses.some((status) => status >= 400) && !statuses.some((status) => status < 400);
}

export function hasStatus({ statuses }: Response, status: number): boolean {
  return statuses.length > 0 && statuses.every((each) => each === status);
}

export interface Failure {
  at: Site;
  /** It is sent because something was thrown. */
  isCaught?: boolean;
  /** The status that it should have, where that is evident. */
  code?: number;
  /** The edit that would send another status, and whether it can be made unseen. */
  restatus(code: number): { edit: Edit; isSafe: boolean } | undefined;
}

export function describeBlindSpot({ why }: BlindSpot): string {
  return `Routes that are declared here were not read, because ${why}. No API rule has judged their paths or inputs.`;
}

export const INCOMPLETE_PATH =
  "The whole path of this route was not judged, because its start is computed or its router is not seen to be mounted.";
