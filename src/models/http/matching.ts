import type { Route, Segment } from "./model.js";
import { HOLE } from "./paths.js";

type Path = Pick<Route, "method" | "segments" | "isComplete">;

const isWildcard = ({ text }: Segment): boolean => text.startsWith("*");
const shapeOf = ({ text }: Segment): string => text.replace(/:[\w.-]+?(?=\.|$)|:[\w-]+/g, ":");

/** False for a route whose path is computed after its start, and so could be any. */
export function hasKnownPath({ isComplete, segments }: Path): boolean {
  return isComplete || (segments.length > 0 && !segments.some(({ text }) => text === HOLE));
}

/** Whether `server` answers the requests that `asked` describes. Parameter names do not matter. */
function serves(server: Path, asked: Path): boolean {
  const methods = [asked.method, "ALL", asked.method === "HEAD" && "GET"];
  if (!methods.includes(server.method) && asked.method !== "ALL") return false;
  const forms = server.segments.at(-1)?.isOptional
    ? [server.segments, server.segments.slice(0, -1)]
    : [server.segments];
  return forms.some((form) => {
    // A path whose start is unknown is compared by its end.
    const length = Math.min(form.length, asked.segments.length);
    const own = asked.isComplete ? form : form.slice(form.length - length);
    const other = server.isComplete ? asked.segments : asked.segments.slice(asked.segments.length - length);
    const wildcard = own.findIndex(isWildcard);
    // A wildcard at the top is the page that says "not found".
    const isOpenEnded = wildcard >= 0 && own.some(({ isParameter }) => !isParameter) && other.length > wildcard;
    if (own.length !== other.length && !isOpenEnded) return false;
    return own.every((segment, index) => {
      const twin = other[index];
      return isWildcard(segment) ? isOpenEnded || twin?.isParameter : twin && shapeOf(segment) === shapeOf(twin);
    });
  });
}

/** Finds the routes that may serve a path without trying them all. */
export class RouteIndex<T extends Path> {
  readonly #byShape = new Map<string, T[]>();
  readonly #loose: T[] = [];

  constructor(routes: Iterable<T>) {
    for (const route of routes) {
      const isLoose = !route.isComplete || route.segments.some((each) => isWildcard(each) || each.isOptional);
      const list = isLoose ? this.#loose : (this.#byShape.get(keyOf(route)) ?? []);
      list.push(route);
      if (!isLoose) this.#byShape.set(keyOf(route), list);
    }
  }

  serving(asked: Path): T[] {
    const exact = asked.isComplete ? (this.#byShape.get(keyOf(asked)) ?? []) : [...this.#byShape.values()].flat();
    return [...exact, ...this.#loose].filter((route) => serves(route, asked));
  }
}

function keyOf({ segments }: Path): string {
  return segments.map(shapeOf).join("/");
}
