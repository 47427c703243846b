import type { Minimatch } from "minimatch";
import { toMatcher } from "../../source/project/globs.js";
import type { Route } from "./model.js";
import { CALL_METHODS } from "../../source/text/route-kinds.js";

/** Whether a route is among entries such as `/payments/**` or `POST /orders`. A prefix such as `/api/v1` may be left out. */
export function isListed(route: Pick<Route, "method" | "path" | "name">, entries: readonly string[]): boolean {
  const { method, path } = route;
  if (route.name !== undefined) return entries.some((entry) => isNamedBy(entry, method, path));
  const names = [plain(path), plain(withoutApiPrefix(path))];
  return entries.some((entry) => {
    const { only = method, matchers } = readEntry(entry);
    return only === method && names.some((name) => matchers.some((matcher) => matcher.match(name)));
  });
}

/** Whether an entry is for functions that a client calls, as `QUERY list*` is and `QUERY /pets` is not. */
export function isForCalls(entry: string): boolean {
  return CALL_METHODS.has(readEntry(entry).only ?? "") && !/^QUERY +\//.test(entry);
}

/** Such a function has its name in the place of a path, and no glob of paths takes it in. */
function isNamedBy(entry: string, method: string, name: string): boolean {
  const { only, matchers } = readEntry(entry);
  return entry === "**" || (only === method && isForCalls(entry) && matchers.some((matcher) => matcher.match(name)));
}

export function withoutApiPrefix(path: string): string {
  return path.replace(/^\/(?:api\/)?(?:v\d+\/)?/, "/");
}

/** A parameter is the same whatever it is called, and however its framework spells it. */
function plain(text: string): string {
  return text.replace(/:\w+|\{\w+\}|(?<=\/)\[\w+\](?=\/|$)/g, ":").replace(/^\//, "");
}

interface Entry {
  only: string | undefined;
  matchers: Minimatch[];
}

const alreadyRead = new Map<string, Entry>();

function readEntry(entry: string): Entry {
  const [, only, glob = ""] = /^(?:([A-Z]+) +)?(.*)$/s.exec(entry) ?? [];
  const read = alreadyRead.get(entry) ?? {
    only,
    matchers: [plain(glob), plain(glob).replace(/\/\*\*$/, "")].map(toMatcher),
  };
  alreadyRead.set(entry, read);
  return read;
}

/** Whether entries take in every route of a handler. Middleware has none, and so is never listed. */
export function areListed(routes: readonly Route[], entries: readonly string[]): boolean {
  return routes.length > 0 && routes.every((route) => isListed(route, entries));
}
