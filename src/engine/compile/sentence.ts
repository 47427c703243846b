import type { Field } from "../../constitution/article.js";
import { type Clause, describeClause } from "../../constitution/sentences/clause.js";
import { understand } from "../../constitution/sentences/understand.js";
import { anyGlob, scopeFilter } from "../../source/project/globs.js";
import { WITH_SCRIPT_GLOB } from "../../source/project/names.js";
import type { Matcher } from "../matcher.js";
import { withRepairs } from "../repairs/with-repairs.js";
import type { Context } from "./context.js";
import { compileSelector } from "./selector.js";
import { compileUse, isRepairable } from "./use.js";

/** `check`: a sentence, if the grammar understands all of it. Otherwise, why it is left to people. */
export function compileCheck(check: Field<string>, repairs: boolean, context: Context): Matcher | string {
  const clauses = understand(check.value);
  if (!clauses)
    return "Its `check` is not a sentence that the grammar understands in full. Reword it or add a matcher, or add `manual: true`.";
  const guesses = clauses.flatMap((clause) => clause.guesses ?? []);
  const missing = guesses.find(({ globs }) => !context.project.files.names().some(anyGlob(globs)));
  if (missing) return `No folder or file is named for "${missing.name}". Write its path in the sentence.`;

  const parts = clauses.map((clause) => ({
    matcher: compileClause(clause, check, repairs, context),
    takes: scopeFilter(clause.scope ?? [], clause.exclude ?? [], "**"),
  }));
  const partsFor = (name: string): typeof parts =>
    parts.filter(({ matcher, takes }) => takes(name) && (matcher.reads?.(name) ?? true));
  return {
    description: clauses.map(describeClause).join("; and "),
    needsSyntax: parts.some(({ matcher }) => matcher.needsSyntax),
    defaultScope: parts.every(({ matcher }) => matcher.defaultScope === WITH_SCRIPT_GLOB)
      ? WITH_SCRIPT_GLOB
      : undefined,
    crossFile: parts.some(({ matcher }) => matcher.crossFile),
    reads: (name) => parts.every(({ matcher }) => matcher.reads?.(name) ?? true),
    narrows: (name) => partsFor(name).length > 0,
    find: (source) => partsFor(source.name).flatMap(({ matcher }) => matcher.find(source)),
  };
}

function compileClause({ keys }: Clause, check: Field<string>, repairs: boolean, context: Context): Matcher {
  const at = <T>(value: T): Field<T> => ({ ...check, value });
  if ("selector" in keys) {
    const matcher = compileSelector(at(keys.selector));
    const detailed: Matcher = {
      ...matcher,
      find: (source) => matcher.find(source).map((match) => ({ ...match, detail: keys.message })),
    };
    return repairs ? withRepairs(detailed, context.suggests) : detailed;
  }
  const matcher = compileUse(at(keys.use), keys.options === undefined ? undefined : at([keys.options]), {
    ...context,
    isTrusted: true,
  });
  return repairs && isRepairable(keys.use, context) ? withRepairs(matcher, context.suggests) : matcher;
}
