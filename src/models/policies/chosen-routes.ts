import { quote } from "../../source/text/phrases.js";
import { closest } from "../../source/text/spelling.js";
import type { Answer } from "../answer.js";
import type { Route } from "../http/model.js";
import { HOLE, joinSegments } from "../http/paths.js";
import { isForCalls, isListed, withoutApiPrefix } from "../http/route-globs.js";
import { Server } from "../http/server.js";

/** Whether entries such as `/admin/**` and `!GET /admin/health` choose a route. Of some routes only the end is known. */
export function isChosenRoute(route: Route, entries: readonly string[]): Answer {
  // A route for every method is one for the method that an entry names, and is not spared by an entry for one.
  const wanted = entries
    .filter((entry) => !entry.startsWith("!"))
    .map((entry) => (servesMethodOf(entry, route) ? entry.replace(/^[A-Z]+ +/, "") : entry));
  const spared = entries.flatMap((entry) => (entry.startsWith("!") ? entry.slice(1) : []));
  if (isListed(route, spared)) return "no";
  const isChosen = wanted.length === 0 || isListed(route, wanted);
  if (route.choosesByPath && (isChosen ? spared : wanted).some((entry) => globOf(entry).startsWith("/")))
    return { at: route.at, why: "its handler is given every path, and chooses among them by itself" };
  const isInDoubt = !route.isComplete && (isChosen ? spared : wanted).some((entry) => mayEndIn(entry, route));
  return isInDoubt ? { at: route.at, why: "the start of its path is not known" } : isChosen ? "yes" : "no";
}

function servesMethodOf(entry: string, { method, otherMethods = [] }: Route): boolean {
  return method === "ALL" ? !isForCalls(entry) : otherMethods.some((each) => entry.startsWith(`${each} `));
}

/** Whether some start, put before what is known of a route's path, would make it fit an entry. */
function mayEndIn(entry: string, route: Route): boolean {
  const [, method = "", glob = ""] = /^([A-Z]+ +)?(.*)$/.exec(entry) ?? [];
  const parts = glob.split("/").filter(Boolean);
  const tails = [...parts.map((_, index) => parts.slice(index).join("/")), ""];
  const isOpen = route.segments.some(({ text }) => text === HOLE);
  return isListed(
    route,
    tails.map((tail) => method + (isOpen ? "**" : `/${tail}`)),
  );
}

/** Says which entries choose no route of a server, where all its routes are known. */
export function idleEntriesIn(server: Server, entries: readonly string[]): string[] {
  if (server.blindSpots.length > 0 && server.routes.length === 0) return [];
  const starts = server.routes.flatMap(({ segments }) =>
    segments.map((_, index) => joinSegments(segments.slice(0, index + 1))),
  );
  return entries
    .filter((entry) => !entry.startsWith("!") && server.routes.every((route) => isChosenRoute(route, [entry]) === "no"))
    .map((entry) => {
      const [start = ""] = /\/[^*{]*?(?=\/?[*{]|$)/.exec(entry) ?? [];
      const nearest = closest(start, new Set([...starts, ...starts.map(withoutApiPrefix)]), 3);
      const remedy =
        nearest !== undefined && nearest !== start
          ? `Did you mean ${quote(entry.replace(start, () => nearest))}?`
          : "`constitution routes` lists them.";
      return `${quote(entry)} chooses no route. ${remedy}`;
    });
}

/** Whether an entry takes in a path, under any method. */
export function fitsPath(entry: string, path: string): boolean {
  return isListed({ method: "", path }, [globOf(entry)]);
}

/** Whether an entry may take in a route that is declared below a router's path. */
export function mayLieBelow(entry: string, base: string): boolean {
  const parts = globOf(entry).split("/");
  return (
    base === "/" ||
    parts.some((_, index) => fitsPath(parts.slice(0, index + 1).join("/"), base)) ||
    withoutApiPrefix(`${base}/`) === "/"
  );
}

function globOf(entry: string): string {
  return entry.replace(/^!?(?:[A-Z]+ +)?/, "");
}

/** Whether an entry may take in a function that a client calls. */
export function mayChooseByName(entry: string): boolean {
  return !globOf(entry).startsWith("/");
}
