import type { Segment } from "../model.js";
import { HOLE, segmentsOf } from "../paths.js";
import { siteOf } from "../sites.js";
import type { Hop } from "./placements.js";
import type { PathArgument, Router, Use } from "./router.js";

/** The paths that middleware is for. */
export interface Reach {
  /** Each goes on where the one before it ends. */
  paths: readonly PathArgument[];
  /** It is not for what lies below them. */
  isWhole: boolean;
}

/** In Hono, `use("/admin", guard)` is for that path alone. Elsewhere it is also for all below it. */
export function reachOfUse({ base, path }: Use, { framework }: Router): Reach {
  return { paths: [...base, ...(path ? [path] : [])], isWhole: framework.matchesWholePaths === true && !!path };
}

/** Whether every request for a route has a path that middleware is for. `/deck/secret` is not every `/deck/:name`. */
export function coversEvery({ paths, isWhole }: Reach, hop: Hop): boolean | undefined {
  if (paths.some(({ texts, isPartial }) => isPartial === true || texts.length === 0)) return undefined;
  const answers = paths
    .reduce((starts, path) => starts.flatMap((start) => path.texts.map((text) => `${start}/${text}`)), [""])
    .map((text) => covers(text, isWhole, hop));
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

function covers(text: string, isWhole: boolean, { segments, isComplete, call, router }: Hop): boolean | undefined {
  // Only Hono minds the case of a letter, and only there does `/admin/*` take in `/admin`.
  const isHono = router.framework.matchesWholePaths === true;
  const plain = (part: string): string => (isHono ? part : part.toLowerCase());
  const parts = text
    .replace(/\{\/(\*\w*)\}$/, "$1")
    .split("/")
    .filter(Boolean);
  const wild = /\*|\.\+/.test(parts.at(-1) ?? "") ? parts.pop() : undefined;
  const start = /^[\w.-]*/.exec(wild ?? "")?.[0] ?? "";
  if (parts.length === 0 && start === "" && (wild !== undefined || !isWhole)) return true;
  const fixed = segmentsOf(parts.join("/"), siteOf(call));
  if (!isComplete || fixed.some((each) => each.text.includes("(") || each.text === HOLE)) return undefined;

  const fits = (own: Segment, other: Segment | undefined): boolean =>
    other !== undefined && (own.isParameter || plain(own.text) === plain(other.text));
  // In Express, a wildcard in the middle may stand for several segments.
  if (!fixed.every((own, at) => fits(own, segments[at])))
    return !isHono && parts.some((part) => part.includes("*")) ? undefined : false;
  const next = segments[fixed.length];
  if (wild === undefined) return !isWhole || !next;
  return next ? plain(next.text).startsWith(plain(start)) : isHono && start === "";
}
