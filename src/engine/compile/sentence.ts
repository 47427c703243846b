import type { Field, Fields } from "../../constitution/article.js";
import { type Clause, describeClause } from "../../constitution/sentences/clause.js";
import { ungrounded } from "../../constitution/sentences/grounds.js";
import { understand } from "../../constitution/sentences/understand.js";
import type { Matcher } from "../matcher.js";
import { withRepairs } from "../repairs/with-repairs.js";
import { anyOf } from "./any-of.js";
import type { Context } from "./context.js";
import { inMarkupToo } from "./markup.js";
import { compileSelector } from "./selector.js";
import { compileUse, isRepairable } from "./use.js";

/** `check`: a sentence, if the grammar understands all of it. Otherwise, why it is left to people. */
export function compileCheck(
  check: Field<string>,
  fields: Fields,
  repairs: boolean,
  context: Context,
): Matcher | string {
  const clauses = understand(check.value);
  if (!clauses)
    return "Its `check` is not a sentence that the grammar understands in full. Reword it or add a matcher, or add `manual: true`.";
  if (!fields.partly?.value && clauses.some(({ isPartial }) => isPartial))
    return `Only some of its \`check\` can be seen: ${clauses.map(describeClause).join("; and ")}. Add \`partly: true\` to enforce that much.`;
  const missing = ungrounded(clauses, context.project, true);
  if (missing) return missing;

  const parts = clauses.map((clause) => ({ ...clause, matcher: compileClause(clause, check, repairs, context) }));
  return anyOf(parts, clauses.map(describeClause).join("; and "), fields);
}

function compileClause({ keys }: Clause, check: Field<string>, repairs: boolean, context: Context): Matcher {
  const at = <T>(value: T): Field<T> => ({ ...check, value });
  if ("selector" in keys) {
    const matcher = inMarkupToo(compileSelector(at(keys.selector)));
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
