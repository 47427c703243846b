import type { NapiConfig } from "@ast-grep/napi";
import { isRecord } from "../../constitution/fields.js";
import { hasSyntaxError, type Language, nodesAt, parseCode } from "../ast-grep.js";

type Rule = Record<string, unknown>;

/** Code that is not a whole statement parses only in a setting: text before, text after, and the kinds it may be. */
const SCRIPT_SETTINGS = [
  ["({", "})", /^pair$/],
  ["<a ", "/>", /^jsx_attribute$/],
  ["try {} ", "", /^(?:catch|finally)_clause$/],
  ["", " class A {}", /^decorator$/],
  ["class A {", "}", /^method_definition$/],
] as const;

const SETTINGS: Record<Language, readonly (readonly [string, string, RegExp])[]> = {
  Tsx: SCRIPT_SETTINGS,
  TypeScript: SCRIPT_SETTINGS,
  python: [
    ["", "\ndef f(): pass", /^decorator$/],
    ["try: pass\n", "", /^except_clause$/],
  ],
  go: [["func _() {\n", "\n}", /^call_expression$/]],
};

/** The ast-grep config for a `code` value in one language. Throws where ast-grep would match nothing in silence. */
export function configFor(code: string | Rule, language: Language): NapiConfig {
  const written =
    typeof code === "string" ? { rule: { pattern: code } } : "rule" in code ? code : hoistConstraints(code);
  const config = withCheckedPatterns(written, language) as NapiConfig;
  parseCode(language, "").findAll(config);
  return config;
}

function hoistConstraints({ constraints, utils, ...rule }: Rule): Rule {
  return { rule, ...(constraints !== undefined && { constraints }), ...(utils !== undefined && { utils }) };
}

function withCheckedPatterns(value: unknown, language: Language): unknown {
  if (Array.isArray(value)) return value.map((item) => withCheckedPatterns(item, language));
  if (!isRecord(value)) return value;
  const { pattern, ...others } = value;
  const rule = Object.fromEntries(
    Object.entries(others).map(([key, inner]) => [key, withCheckedPatterns(inner, language)]),
  );
  if (isRecord(pattern) && typeof pattern.context === "string" && !parses(pattern.context, language))
    throw malformed(pattern.context);
  if (typeof pattern !== "string") return pattern === undefined ? rule : { ...rule, pattern };
  const any = spellingsOf(pattern.trim(), language).flatMap((spelling) => readingsOf(spelling, language));
  if (any.length === 0) throw malformed(pattern);
  return { ...rule, all: [{ any: any.map((reading) => ({ pattern: reading })) }, ...[rule.all ?? []].flat()] };
}

function malformed(pattern: string): Error {
  return new Error(`\`${pattern}\` is not one well-formed piece of code`);
}

/** ast-grep tells `'a'` from `"a"`. Nobody who writes a pattern means it to. */
function spellingsOf(pattern: string, language: Language): string[] {
  const quoted = (quote: string): string =>
    pattern.replace(/(["'])([^"'\\\n]*)\1/g, (_, __, text: string) => quote + text + quote);
  return language === "go" ? [pattern] : [...new Set([pattern, quoted('"'), quoted("'")])];
}

function readingsOf(pattern: string, language: Language): unknown[] {
  const settings = SETTINGS[language].flatMap(([before, after, kinds]) => {
    const context = before + pattern + after;
    const root = parseCode(language, asCode(context, language));
    const node = nodesAt(root, before.length, before.length + pattern.length).find((each) =>
      kinds.test(String(each.kind())),
    );
    return node && !hasSyntaxError(root) ? [{ context, selector: node.kind() }] : [];
  });
  const isWhole = parses(pattern, language) && parseCode(language, asCode(pattern, language)).children().length === 1;
  // At the top of a Go file, a call reads as a conversion.
  return language === "go" && settings.length > 0 ? settings : [...(isWhole ? [pattern] : []), ...settings];
}

function parses(code: string, language: Language): boolean {
  const text = asCode(code, language);
  return !hasSyntaxError(parseCode(language, language === "go" ? `${text}\n` : text));
}

/** `$` cannot start a name in Python or Go, so ast-grep swaps it for a letter. */
function asCode(pattern: string, language: Language): string {
  return language === "python" || language === "go" ? pattern.replaceAll("$", "µ") : pattern;
}
