import { braceExpand, escape, Minimatch } from "minimatch";
import { LIMITS } from "../text/limits.js";
import { lazy } from "../../package.js";

export type Filter = (name: string) => boolean;

const compiled = new Map<string, Filter>();

/** Matches the names that any of the globs does. A glob that names a folder takes everything below it. */
export function anyGlob(globs: readonly string[]): Filter {
  const key = globs.join("\n");
  let filter = compiled.get(key);
  if (!filter) {
    const tests = globs
      .flatMap(readings)
      .flatMap((glob) => (glob.includes("\\") ? glob : braceExpand(glob)))
      .map(testOf);
    // Articles with one scope share a filter, and ask about the same file in turn.
    let last = { name: "", matches: false };
    filter = (name) => {
      if (last.name !== name || name === "") {
        const composed = name.normalize();
        last = { name, matches: tests.some((test) => test(composed)) };
      }
      return last.matches;
    };
    compiled.set(key, filter);
  }
  return filter;
}

/** Most globs are a folder and an ending, and need no matcher. */
function testOf(glob: string): Filter {
  const [, folder, ending = ""] = /^((?:[\w-]+\/)*)\*\*\/\*([\w.-]*)$/.exec(glob) ?? [];
  if (folder !== undefined) return (name) => name.startsWith(folder) && name.endsWith(ending);
  const matcher = lazy(() => toMatcher(glob));
  const word = /^[\w*/.-]+$/.test(glob) && !glob.includes("..") ? (/[\w-]+/.exec(glob)?.[0] ?? "") : "";
  return (name) => name.includes(word) && matcher().match(name);
}

/** `!glob` leaves files out, in either list. */
export function scopeFilter(scope: readonly string[], exclude: readonly string[], everything: string): Filter {
  const positive = scope.filter((glob) => !isNegated(glob));
  const negative = [...scope.filter(isNegated), ...exclude].map((glob) => (isNegated(glob) ? glob.slice(1) : glob));
  const includes = anyGlob(positive.length > 0 ? positive : [everything]);
  const excludes = anyGlob(negative);
  return (name) => includes(name) && !excludes(name);
}

export const TOO_MANY_BRACES = `has braces that stand for more than ${LIMITS.braceExpansions} globs. Use \`*\` for some.`;

export function expandsTooFar(glob: string): boolean {
  const most = LIMITS.braceExpansions;
  return (
    glob.includes("{") && (glob.length > most * 10 || braceExpand(glob, { braceExpandMax: most + 1 }).length > most)
  );
}

function isNegated(glob: string): boolean {
  return /^!(?!\()/.test(glob);
}

function readings(glob: string): string[] {
  const bare = glob
    .normalize()
    .replace(/^\.?\/+/, "")
    .replace(/\/+$/, "");
  if (bare === "" || bare === ".") return ["**"];
  // In `app/[id]/page.tsx` the brackets are part of a folder's name.
  const spellings = new Set([bare, bare.replace(/(?<=^|\/)\[[^/]*\]/g, (segment) => escape(segment))]);
  const mayBeFolder = glob.endsWith("/") || !bare.slice(bare.lastIndexOf("/") + 1).includes("*");
  return [...spellings].flatMap((each) => [
    ...(glob.endsWith("/") ? [] : [each]),
    ...(mayBeFolder ? [`${each}/**/*`] : []),
  ]);
}

/** A glob with no further readings. */
export function toMatcher(glob: string): Minimatch {
  return new Minimatch(glob, { dot: true, nonegate: true, nocomment: true, platform: "linux" });
}

/** A glob for a name that may hold what a glob reads as a pattern. */
export function globFor(name: string): string {
  return name.replace(/[!()*?[\]{},\\]/g, "?");
}
