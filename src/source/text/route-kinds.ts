import { words } from "./phrases.js";

/** What a route is for. A constitution names these, and the HTTP model works them out. */
export const ROUTE_KINDS = ["api", "webhook", "job", "callback", "link", "rpc", "page"] as const;

export type RouteKind = (typeof ROUTE_KINDS)[number];

/** By kind, entries such as `/legacy/**` or `POST /orders`. */
export type KindSettings = Partial<Record<RouteKind, string[]>>;

/** What stands in the place of a method for a function that a client calls: a server action, or a tRPC procedure. */
export const CALL_METHODS: ReadonlySet<string> = new Set(["ACTION", "QUERY", "MUTATION", "SUBSCRIPTION"]);

/** The methods of HTTP, as routers name their functions. */
export const METHODS = words("get post put patch delete del head options all");

/** The other methods that Node's HTTP parser knows. Routers have a function for each, and so do many other things. */
export const RARE_METHODS = words(`
  acl bind checkout connect copy link lock m-search merge mkactivity mkcalendar mkcol move notify propfind proppatch purge
  query rebind report search source subscribe trace unbind unlink unlock unsubscribe`);
