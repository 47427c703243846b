import { type Article, type Fault, MATCHER_KEYS, type Place } from "../constitution/article.js";
import type { Matcher } from "../engine/matcher.js";
import { ArticleFault } from "./fault.js";
import { compilePattern } from "./pattern.js";
import { compileRequiredInFile, requiring } from "./require.js";

export type Outcome =
  | { state: "enforced"; matcher: Matcher }
  /** `reason` is a sentence that ends in the remedy. */
  | { state: "manual"; reason: string; ambiguous?: true }
  | { state: "broken"; faults: Fault[] };

export function compileArticle(article: Article): Outcome {
  if (article.faults.length > 0) return { state: "broken", faults: article.faults };
  try {
    if (!article.level)
      throw new ArticleFault(firstKeyOf(article), "It has no `level`. Add `level: L1`, `L2` or `L3`.");
    return compileFields(article);
  } catch (error) {
    if (error instanceof ArticleFault) return { state: "broken", faults: [error.fault] };
    throw error;
  }
}

function firstKeyOf({ file, line, firstKeyLine }: Article): Place {
  return { file, line: firstKeyLine ?? line };
}

function compileFields({ fields }: Article): Outcome {
  const [key, second] = MATCHER_KEYS.filter((name) => fields[name]);
  const surplus = second && fields[second];
  if (surplus)
    throw new ArticleFault(surplus, `It has both \`${key ?? ""}\` and \`${second}\`. Keep one, or split the article.`);
  if (key === "pattern" && fields.check && !fields.require) {
    const reason =
      "`pattern` beside `check` could mean either. Rename it to `forbid` if a match is a violation, or to `require` if files must contain it.";
    return { state: "manual", reason, ambiguous: true };
  }
  const regex = fields.pattern ?? fields.forbid;
  if (key && regex) {
    const matcher = compilePattern(key, regex, fields);
    return { state: "enforced", matcher: fields.require ? requiring(matcher, fields.require, fields) : matcher };
  }
  if (fields.require) return { state: "enforced", matcher: compileRequiredInFile(fields.require, fields) };
  return { state: "manual", reason: "It has no `pattern`, `forbid` or `require`. Add one, or add `manual: true`." };
}
