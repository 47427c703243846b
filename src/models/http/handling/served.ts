import type { Route } from "../model.js";
import type { Entry } from "../routing/router.js";
import { Trace } from "./trace.js";

/** A route, as the code that answers it sees it. */
export interface ServedRoute extends Route {
  usesClientBody: boolean;
  /** What runs before its handler. */
  middleware: Trace[];
  /** Those of them that speak of a status. */
  statusMiddleware: Trace[];
}

/** A handler, as its responses see it. */
export interface Serving {
  entry: Entry;
  trace: Trace;
  routes: readonly ServedRoute[];
}
