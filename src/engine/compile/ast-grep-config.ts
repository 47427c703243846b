import type { NapiConfig } from "@ast-grep/napi";
import { isRecord } from "../../constitution/fields.js";
import { hasSyntaxError, type Language, nodesAt, parseCode, rangeOf } from "../ast-grep.js";
import { spellingsOf } from "./spellings.js";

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
    throw malformed(pattern.context, language);
  if (typeof pattern !== "string") return pattern === undefined ? rule : { ...rule, pattern };
  const [spellings, readings] = [spellingsOf(pattern.trim(), language), readingsOf(pattern.trim(), language)];
  if (readings.length === 0) throw malformed(pattern, language);
  const any = readings.flatMap((read) => spellings.map((spelling) => ({ pattern: read(spelling) })));
  return { ...rule, all: [{ any }, ...[rule.all ?? []].flat()] };
}

function malformed(pattern: string, language: Language): Error {
  return new Error(`\`${pattern}\` ${whyMalformed(pattern, language)}`);
}

function whyMalformed(pattern: string, language: Language): string {
  const bare = pattern.replace(/(["'`])(?:(?!\1)[^\\]|\\.)*\1/g, "x");
  const quote = /["'`]/.exec(bare)?.[0];
  const odd = ["()", "[]", "{}"].find(
    ([open = "", close = ""]) => bare.split(open).length !== bare.split(close).length,
  );
  if (odd ?? quote) return `has an unpaired ${odd ? `bracket, \`${odd}\`` : "quote"}. Close it`;
  if (/\.\.\.\s*(?:[,)\]};]|$)/.test(bare)) return "has a bare `...`. Write `$$$` for any number of items";
  const [, tag] = /^<([\w$.]+)[^<]*(?<!\/)>$/.exec(pattern) ?? [];
  if (tag !== undefined) return `is half an element. End it with \`$$$</${tag}>\``;
  if (parses(pattern, language)) return "is several statements. Match one, and tie it to the next with `precedes`";
  const wreck = parseCode(language, asCode(pattern, language)).find({ rule: { kind: "ERROR" } });
  const near = wreck ? `, near \`${pattern.slice(...rangeOf(wreck)).slice(0, 30)}\`` : "";
  return `is not one well-formed piece of code${near}. Write it as it would stand in a file`;
}

/** The ways to put a pattern, or another spelling of it, to ast-grep: as it is, or in a setting. */
function readingsOf(pattern: string, language: Language): ((spelling: string) => unknown)[] {
  const settings = SETTINGS[language].flatMap(([before, after, kinds]) => {
    const root = parseCode(language, asCode(before + pattern + after, language));
    const node = nodesAt(root, before.length, before.length + pattern.length).find((each) =>
      kinds.test(String(each.kind())),
    );
    return node && !hasSyntaxError(root)
      ? [(text: string) => ({ context: before + text + after, selector: node.kind() })]
      : [];
  });
  const isWhole = parses(pattern, language) && parseCode(language, asCode(pattern, language)).children().length === 1;
  // At the top of a Go file, a call reads as a conversion.
  return language === "go" && settings.length > 0 ? settings : [...(isWhole ? [String] : []), ...settings];
}

function parses(code: string, language: Language): boolean {
  const text = asCode(code, language);
  return !hasSyntaxError(parseCode(language, language === "go" ? `${text}\n` : text));
}

/** `$` cannot start a name in Python or Go, so ast-grep swaps it for a letter. */
function asCode(pattern: string, language: Language): string {
  return language === "python" || language === "go" ? pattern.replaceAll("$", "µ") : pattern;
}
