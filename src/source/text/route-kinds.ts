/** What a route is for. A constitution names these, and the HTTP model works them out. */
export const ROUTE_KINDS = ["api", "webhook", "job", "callback", "link", "rpc", "page"] as const;

export type RouteKind = (typeof ROUTE_KINDS)[number];

/** By kind, entries such as `/legacy/**` or `POST /orders`. */
export type KindSettings = Partial<Record<RouteKind, string[]>>;

/** What stands in the place of a method for a function that a client calls: a server action, or a tRPC procedure. */
export const CALL_METHODS: ReadonlySet<string> = new Set(["ACTION", "QUERY", "MUTATION", "SUBSCRIPTION"]);
