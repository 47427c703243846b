import {
  type Article,
  type Fault,
  type Fields,
  isPolicy,
  MATCHER_KEYS,
  POLICY_KEYS,
} from "../../constitution/article.js";
import { keepingNames } from "../fixes/names.js";
import type { Matcher } from "../matcher.js";
import { withRepairs } from "../repairs/with-repairs.js";
import { compileCases } from "./cases.js";
import { compileCode } from "./code.js";
import { type Context, contextFor, type Environment } from "./context.js";
import { type Gap, gapOf } from "./coverage.js";
import { ArticleFault } from "./fault.js";
import { readImports, importing } from "./imports.js";
import { naming } from "./is.js";
import { inMarkupToo } from "./markup.js";
import { compilePattern } from "./pattern.js";
import { compilePolicy, withPolicy } from "./policies/index.js";
import { templateOf } from "./replacement.js";
import { compileRequiredInFile, requiring } from "./require.js";
import { compileSelector } from "./selector.js";
import { compileCheck } from "./sentence.js";
import { settling } from "./settle.js";
import { compileUse, isRepairable } from "./use.js";
import { within } from "./within.js";

export type Outcome =
  | { state: "enforced"; matcher: Matcher; gap?: Gap }
  /** `reason` ends in the remedy. */
  | { state: "manual"; reason: string; ambiguous?: true }
  | { state: "broken"; faults: Fault[] };

const AMBIGUOUS =
  "`pattern` beside `check` could mean either. Rename it to `forbid` if a match is a violation, or to `require` if files must contain it.";

const HALF_A_POLICY =
  "It is half a policy. Write `routes` with `through` or `never`, or `queries` with `where`, or add `manual: true`.";

export function compileArticle(article: Article, environment: Environment): Outcome {
  if (article.faults.length > 0) return { state: "broken", faults: article.faults };
  try {
    const place = { file: article.file, line: article.firstKeyLine ?? article.line };
    if (!article.level) throw new ArticleFault(place, "It has no `level`. Add `level: L1`, `L2` or `L3`.");
    return compileFields(
      article.fields,
      contextFor(article.fields, article.level === "L1" ? { ...environment, suggests: true } : environment),
    );
  } catch (error) {
    if (error instanceof ArticleFault) return { state: "broken", faults: [error.fault] };
    throw error;
  }
}

function soleMatcherKeyOf(fields: Fields): (typeof MATCHER_KEYS)[number] | undefined {
  const [key, second] = MATCHER_KEYS.filter((name) => fields[name]);
  const surplus = second && fields[second];
  if (surplus)
    throw new ArticleFault(surplus, `It has both \`${key ?? ""}\` and \`${second}\`. Keep one, or split the article.`);
  if (fields.options && !fields.use)
    throw new ArticleFault(fields.options, "`options` belongs to a rule. Name one with `use`.");
  return key;
}

function compileFields(fields: Fields, context: Context): Outcome {
  const key = soleMatcherKeyOf(fields);
  if (key === "pattern" && fields.check && !fields.require)
    return { state: "manual", reason: AMBIGUOUS, ambiguous: true };

  const matcher = compileMatcher(fields, context);
  if (typeof matcher === "string") return { state: "manual", reason: matcher };
  const hasOwnScope = !fields.scope && matcher.defaultScope !== undefined;
  const gap = gapOf(hasOwnScope ? { ...matcher, reads: undefined } : matcher, context, key === "code");
  if (!gap?.total) return { state: "enforced", matcher, gap };
  const stated = key && fields[key];
  if (stated) throw new ArticleFault(stated, gap.message);
  return { state: "manual", reason: gap.message };
}

/** The matcher with its narrowing and its fixes, or the reason why there is none. */
function compileMatcher(fields: Fields, context: Context): Matcher | string {
  const template = templateOf(fields);
  const repairs = fields.fix?.value !== false && !template;
  const narrow = (matcher: Matcher): Matcher => {
    const named = fields.is && (fields.code ?? fields.selector) ? naming(matcher, fields.is, fields, context) : matcher;
    const placed = fields.in ? within(named, fields.in.value) : named;
    return withPolicy(fields.require ? requiring(placed, fields.require, fields) : placed, fields, context);
  };
  const finish = (compile: (keys: Fields) => Matcher): Matcher => {
    const plain = narrow(compile({ ...fields, fix: undefined }));
    if (template) return withNames(settling(narrow(compile(fields)), plain), fields, context);
    return repairs && !fields.require ? settling(withRepairs(plain, context.suggests), plain) : plain;
  };

  const { pattern, forbid, code, selector, use, check, cases } = fields;
  const [regexKey, regex] = [pattern ? "pattern" : "forbid", pattern ?? forbid];
  // A regex's fix is judged match by match, which is finer and costs no second scan.
  if (regex && template) return withNames(narrow(compilePattern(regexKey, regex, fields)), fields, context);
  if (regex) return finish((keys) => compilePattern(regexKey, regex, keys));
  if (code) return inMarkupToo(finish((keys) => compileCode(code, keys, context, template?.value)));
  if (selector) return inMarkupToo(finish((keys) => compileSelector(selector, keys)));
  if (use) {
    if (template) throw new ArticleFault(template, "A rule named by `use` brings its own fixes. Remove `fix`.");
    const matcher = narrow(compileUse(use, fields.options, context));
    if (!repairs) return withoutFixes(matcher);
    return isRepairable(use.value, context) ? withRepairs(matcher, context.suggests) : matcher;
  }
  if (isPolicy(fields)) return compilePolicy(fields, context);
  if (cases) return compileCases(cases, fields, (keys) => compileCase(keys, context));
  if (fields.require) return compileRequiredInFile(fields.require, fields);
  if (fields.manual?.value) return "People review it.";
  if (!check && POLICY_KEYS.some((key) => fields[key])) return HALF_A_POLICY;
  if (!check) return "It has no matcher. Add `forbid`, `require`, `code`, `selector` or `use`, or add `manual: true`.";
  return compileCheck(check, fields, repairs, context);
}

function compileCase(fields: Fields, context: Context): Matcher | string {
  const key = soleMatcherKeyOf(fields);
  const own = contextFor(fields, context);
  const matcher = key ? compileMatcher(fields, own) : "";
  const gap = typeof matcher === "string" || !fields.scope ? undefined : gapOf(matcher, own, key === "code");
  if (gap?.total && fields.scope) throw new ArticleFault(fields.scope, gap.message);
  return matcher;
}

/** A fix that an article has written brings its `imports`, and may leave no name undeclared. */
function withNames(matcher: Matcher, fields: Fields, { project }: Context): Matcher {
  const imports = fields.imports ? readImports(fields.imports, project) : [];
  const kept = keepingNames(
    matcher,
    imports.map(({ local }) => local),
  );
  return imports.length > 0 ? importing(kept, imports) : kept;
}

function withoutFixes(matcher: Matcher): Matcher {
  return { ...matcher, find: (source) => matcher.find(source).map(({ range, detail }) => ({ range, detail })) };
}
