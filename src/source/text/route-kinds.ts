/** What a route is for. A constitution names these, and the HTTP model works them out. */
export const ROUTE_KINDS = ["api", "webhook", "job", "callback", "link", "rpc", "page"] as const;

export type RouteKind = (typeof ROUTE_KINDS)[number];

/** By kind, entries such as `/legacy/**` or `POST /orders`. */
export type KindSettings = Partial<Record<RouteKind, string[]>>;
