import type { Fields } from "../../constitution/article.js";
import { anyGlob, scopeFilter } from "../../source/project/globs.js";
import { SCRIPT_GLOB } from "../../source/project/names.js";
import type { Matcher } from "../matcher.js";

/** One of an article's several matchers, for those of its files that these globs take. */
interface Part {
  matcher: Matcher;
  scope?: readonly string[] | undefined;
  exclude?: readonly string[] | undefined;
}

/** One matcher for the clauses of a sentence, or for the cases of an article. */
export function anyOf(all: readonly Part[], description: string, fields: Fields): Matcher {
  const parts = all.map(({ matcher, scope = [], exclude = [] }) => {
    const usual = fields.scope ? "**" : (matcher.defaultScope ?? SCRIPT_GLOB);
    const filters = [scopeFilter(scope, exclude, "**"), anyGlob([usual]), matcher.reads, matcher.narrows];
    return { matcher, takes: (name: string) => filters.every((filter) => filter?.(name) ?? true) };
  });
  const matchers = parts.map(({ matcher }) => matcher);
  const matchersFor = (name: string): Matcher[] => parts.flatMap(({ matcher, takes }) => (takes(name) ? matcher : []));
  const having = (key: Exclude<keyof Matcher, "find">): true | undefined =>
    matchers.some((matcher) => matcher[key]) || undefined;
  return {
    description,
    regexes: matchers.flatMap(({ regexes = [] }) => regexes),
    needsSyntax: having("needsSyntax"),
    defaultScope: "**",
    reads: (name) => matchers.some(({ reads }) => reads?.(name) ?? true),
    narrows: (name) => matchersFor(name).length > 0,
    find: (source) => matchersFor(source.name).flatMap((matcher) => matcher.find(source)),
    ofProject: having("ofProject") && ((project) => matchers.flatMap(({ ofProject }) => ofProject?.(project) ?? [])),
    unreadIn:
      having("unreadIn") && ((source) => matchersFor(source.name).flatMap(({ unreadIn }) => unreadIn?.(source) ?? [])),
    affectedBy:
      having("affectedBy") &&
      ((project, changed) => matchers.flatMap(({ affectedBy }) => affectedBy?.(project, changed) ?? [])),
  };
}
