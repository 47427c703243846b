import { toMatcher } from "../../source/project/globs.js";
import type { Route } from "./model.js";

/** Whether a route is among entries such as `/payments/**` or `POST /orders`. A prefix such as `/api/v1` may be left out. */
export function isListed({ method, path }: Route, entries: readonly string[]): boolean {
  const plain = (text: string): string => text.replace(/:\w+|\{\w+\}/g, ":").replace(/^\//, "");
  return entries.some((entry) => {
    const [, only, glob = ""] = /^(?:([A-Z]+) +)?(.*)$/.exec(entry) ?? [];
    const matchers = [plain(glob), plain(glob).replace(/\/\*\*$/, "")].map(toMatcher);
    const matches = (name: string): boolean => matchers.some((matcher) => matcher.match(name));
    return (
      (only ?? method) === method && [plain(path), plain(path).replace(/^(?:api\/)?(?:v\d+\/)?/, "")].some(matches)
    );
  });
}
