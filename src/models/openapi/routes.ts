import { baseOf } from "../../source/project/names.js";
import { wordsOf } from "../../source/text/casing.js";
import { kindFrom } from "../http/kinds.js";
import type { Handler, Input, Route } from "../http/model.js";
import { isVerb, joinSegments, segmentsOf } from "../http/paths.js";
import type { Document } from "./document.js";
import { jsonOf, type Operation, type Prefix, spread } from "./operation.js";
import { fieldsOf, responseOf } from "./responses.js";
import type { Schema } from "./schema.js";

/** An operation under one of its servers. */
export interface DocumentedRoute extends Route {
  operation: Operation;
  prefix: Prefix;
  /** How many of its segments come from the server's URL. */
  prefixLength: number;
}

/** The same operation as a server sees it behind a gateway that takes the prefix off. */
export function withoutPrefix(route: DocumentedRoute): DocumentedRoute {
  return { ...route, segments: route.segments.slice(route.prefixLength) };
}

/** A document in the HTTP model. */
export interface Contract {
  document: Document;
  routes: DocumentedRoute[];
  handlers: Handler[];
}

const PAGE_SIZE = /^(?:limit|perpage|pagesize|pagelimit|maxresults|maxitems|size|count|first|take|top)$/;
const PAGING = /page|cursor|offset|continuation|nexttoken|marker|^(?:after|before|since|skip|start|range|ids)$/;
const WRAPPER = /^(?:data|items|results|records|rows|values?|list|entries)$/;

export function contractOf(document: Document): Contract {
  const handlers = document.operations.map((operation) => handlerOf(operation, document));
  const keys = document.queryKeys.map(({ text, site }): Input => ({
    part: "query",
    field: text,
    at: site,
    isKey: true,
  }));
  const routes = handlers.flatMap((handler) => handler.routes as DocumentedRoute[]);
  const unrouted = {
    routes: [],
    guards: [],
    runs: () => false,
    responses: [],
    unboundedLists: [],
    clientBody: undefined,
  };
  return {
    document,
    routes,
    handlers: [...handlers, { ...unrouted, inputs: keys, servesPage: false, creates: false }],
  };
}

function handlerOf(operation: Operation, document: Document): Handler {
  const { at, parameters, body, replies } = operation;
  const title = (at.get("summary") ?? at.get("description"))?.text?.split(". ")[0];
  const purpose = wordsOf(`${at.get("operationId")?.text ?? ""} ${title ?? ""}`);
  const successes = replies.filter(({ status }) => /^[23]/.test(status));
  const handler: Handler = {
    guards: [],
    runs: () => false,
    routes: [],
    get inputs(): Input[] {
      const queried = parameters.flatMap(spread).filter(({ place }) => place === "query");
      return [
        ...queried.map(({ name, at, schema }): Input => ({
          part: "query",
          field: name,
          at: at.site,
          // A number called `token` is an ID, and a flag called `password` asks for one.
          isKey: schema.types.some((type) => /^(?:number|integer|boolean)$/.test(type)) ? false : undefined,
        })),
        ...fieldsOf(body && jsonOf(body), "readOnly").map((each): Input => ({
          part: "body",
          field: each.name,
          at: each.at,
        })),
      ];
    },
    clientBody: body?.at.site,
    responses: replies.map((reply) => responseOf(reply, operation)),
    servesPage:
      successes.length > 0 &&
      successes.every(({ schemas, status }) => schemas.has("text/html") || status.startsWith("3")),
    creates:
      ((purpose.length === 0 && !isVerb(baseOf(operation.pathAt.key))) ||
        purpose.some((word) => /^(?:create|add|new|register)s?$/.test(word))) &&
      !successes.some((reply) => reply.status === "202" || jsonOf(reply)?.types.includes("array")),
    get unboundedLists() {
      return unboundedListsOf(operation);
    },
  };
  const prefixes = new Map(operation.prefixes.map((prefix) => [prefix.path, prefix]));
  handler.routes = Array.from(prefixes.values(), (prefix) => routeOf(operation, prefix, handler, document));
  return handler;
}

function routeOf(operation: Operation, prefix: Prefix, handler: Handler, router: Document): DocumentedRoute {
  const { at, pathAt, parameters, replies } = operation;
  // Some documents tell two operations on one path apart by a query or a fragment.
  const written = pathAt.key.replace(/\{[?&].*|[?#].*/s, "");
  const base = segmentsOf(prefix.path ?? "", prefix.at.site);
  const segments = [...base, ...segmentsOf(written, pathAt.site)];
  const passed = parameters.filter(({ place }) => place !== "path").map(({ name }) => name);
  const names = [
    ...passed,
    ...replies.flatMap(({ headers }) => headers.map(({ name }) => name)),
    ...at.members.map(({ key }) => key),
  ];
  const mediaTypes = replies.flatMap(({ schemas }) => [...schemas.keys()]);
  const method = at.key.toUpperCase();
  const query = parameters.filter(({ place }) => place === "query").map(({ name }) => name);
  // A document does not say that a reply feeds a form. A GET that is named for one does.
  const feedsForm = /^(?:new|create|add)$/.test(segments.at(-1)?.text ?? "");
  const isPage = handler.servesPage || (method === "GET" && feedsForm);
  return {
    operation,
    kind: kindFrom({ method, segments }, () => ({ names: passed, packages: [], query, isPage, isScheduled: false })),
    prefix,
    prefixLength: base.length,
    method,
    path: joinSegments(segments),
    segments,
    at: at.site,
    pathAt: pathAt.site,
    isComplete: prefix.path !== undefined,
    hasTrailingSlash: /[^/]\/$/.test(written),
    isVersionedElsewhere:
      passed.some((name) => /(?:api|accept|x)[-_]?version$|^(?:\w+-)?version$/i.test(name)) ||
      [prefix.host, ...mediaTypes].some((each) => /\bv\d|version=/.test(each)),
    isDeprecated: at.get("deprecated")?.content === true,
    authentication:
      (!at.get("security") && replies.some(({ status }) => status === "401" || status === "403")) ||
      operation.security.ways.every((way) => way.length > 0) ||
      passed.some((name) => /authorization|api[-_]?key|token|session/i.test(name))
        ? "yes"
        : "no",
    application: undefined,
    router,
    earlierPaths: () => [],
    handler,
    mentions: (pattern) => names.some((name) => pattern.test(name)),
    uncheckedRead: () => undefined,
  };
}

function unboundedListsOf({ at, parameters: listed, replies }: Operation): Handler["unboundedLists"] {
  const parameters = listed.flatMap(spread);
  const success = replies.find(({ status }) => status.startsWith("2"));
  const schema = success && jsonOf(success);
  const inner = [...(schema?.properties.values() ?? [])].filter(({ name }) => WRAPPER.test(name));
  const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, "");
  const size = parameters.find(({ name, place }) => place === "query" && PAGE_SIZE.test(plain(name)));
  const isList = [schema, ...inner.map((each) => each.schema)].some((each) => each && isOpenList(each));
  if (size) {
    const hasMaximum = size.schema.keyword("maximum") ?? size.schema.keyword("exclusiveMaximum") ?? size.schema.choices;
    const isNumber = size.schema.types.some((type) => type === "integer" || type === "number");
    return hasMaximum || !isNumber || (!isList && /^(?:size|count)$/.test(size.name))
      ? []
      : [{ at: size.at.site, why: "no maximum" }];
  }
  const isListed = (at.get("parameters")?.items.length ?? 0) <= listed.length;
  const isPaged =
    !isListed ||
    parameters.some(({ name }) => PAGING.test(plain(name))) ||
    success?.headers.some(({ name }) => /^link$/i.test(name));
  return isList && !isPaged ? [{ at: at.site, why: "no limit" }] : [];
}

/** A list of names or numbers is rarely one that grows. */
function isOpenList(schema: Schema): boolean {
  const holds = schema.elements?.types ?? [];
  return (
    schema.types.includes("array") && !schema.keyword("maxItems") && (holds.length === 0 || holds.includes("object"))
  );
}
