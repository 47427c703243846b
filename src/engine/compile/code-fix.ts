import type { SgNode } from "@ast-grep/napi";
import type { Field } from "../../constitution/article.js";
import { withItsLine } from "../../source/text/edits.js";
import { lineBreakOf, overlaps, type Range } from "../../source/text/lines.js";
import { type Language, nodesAt, parseCode, rangeOf } from "../ast-grep.js";
import type { Match } from "../matcher.js";
import { ArticleFault } from "./fault.js";
import { describeFix } from "./replacement.js";
import { surroundingsOf } from "./surroundings.js";

const METAVARIABLE = /\$\$\$(?:[A-Z_][A-Z\d_]*)?|\$[A-Z_][A-Z\d_]*/g;
const EXPRESSION = /_expression$|_operator$|^(?:number|integer|object|arrow_function|class|lambda|await)$/;
const EFFECTS = { rule: { regex: String.raw`\(|\+\+|--|[^=!<>]=[^=>]|\b(?:await|yield|new)\b` } };

interface Capture {
  range: Range;
  /** Missing for `$$$`, which is a list and never takes parentheses. */
  node?: SgNode;
}

type Fixer = (match: SgNode, text: string, language: Language) => Pick<Match, "fix" | "suggestions">;

/** Compiles a `fix` with metavariables. Parentheses are added exactly where the code would otherwise group differently. */
export function compileCodeFix(fix: Field<string>, code: unknown): Fixer {
  const patterns = JSON.stringify(code, (key, value: unknown) => (key === "not" ? undefined : value));
  const bound = new Set(patterns.match(METAVARIABLE));
  const used: string[] = fix.value.match(METAVARIABLE) ?? [];
  const unbound = used.find((name) => !bound.has(name) || /^\$+(?:_|$)/.test(name));
  if (unbound)
    throw new ArticleFault(fix, `\`fix\` uses \`${unbound}\`, which \`code\` does not capture. Name it in both.`);

  return (match, text, language) => {
    const captures = new Map(used.map((name) => [name, captureOf(match, name)]));
    const range = rangeOf(match);
    const lead = fix.value.includes("\n") ? text.slice(text.lastIndexOf("\n", range[0]) + 1, range[0]) : "";
    const indent = /^[ \t]*/.exec(lead)?.[0] ?? "";
    // A pattern with no semicolon matches a whole declaration, semicolon and all.
    const ending = match.text().endsWith(";") && /[^;}]$/.test(fix.value) ? ";" : "";
    const template = fix.value.replaceAll("\n", () => lineBreakOf(text) + indent) + ending;
    const { output, isSure } = group(template, captures, { match, text, language });
    const repeatsEffects = used.some(
      (name, index) => used.indexOf(name) < index && captures.get(name)?.node?.matches(EFFECTS),
    );
    const kept = [...captures.values()].flatMap((capture) => (capture ? [capture.range] : []));
    const comments = match.findAll({ rule: { kind: "comment" } });
    // What differs from the matched text is type arguments that were blanked.
    const types = Array.from(match.text().matchAll(/ +/g), ({ index, 0: blank }): Range => [
      range[0] + index,
      range[0] + index + blank.length,
    ]).filter((blank) => output !== "" && text.slice(...blank).trim() !== "");
    const dropsText = [...comments.map(rangeOf), ...types].some((part) => !kept.some((each) => overlaps(each, part)));
    const statement = /statement$/.test(String(match.kind())) ? match : match.parent();
    const isRemoval = output === "" && statement?.is("expression_statement") === true;
    const edit = {
      range: isRemoval ? withItsLine(rangeOf(statement), text) : range,
      text: output,
      description: describeFix(fix.value),
    };
    return isSure && !repeatsEffects && !dropsText ? { fix: edit } : { suggestions: [edit] };
  };
}

function captureOf(match: SgNode, name: string): Capture | undefined {
  const node = name.startsWith("$$$") ? undefined : match.getMatch(name.slice(1));
  if (node) return { range: rangeOf(node), node };
  const nodes = name.startsWith("$$$") ? match.getMultipleMatches(name.slice(3)) : [];
  const [first, last] = [nodes[0], nodes.findLast((each) => each.text() !== ",")];
  return first && last && { range: [rangeOf(first)[0], rangeOf(last)[1]] };
}

interface Site {
  match: SgNode;
  text: string;
  language: Language;
}

/** Fills the template in, parses the result in its place, and parenthesizes whatever did not stay one node. */
function group(
  template: string,
  captures: Map<string, Capture | undefined>,
  site: Site,
): { output: string; isSure: boolean } {
  const { match, text, language } = site;
  const [before, after] = surroundingsOf(match, text, language);
  const tidy = template.replace(/(\$\$\$[A-Z\d_]+),\s*/g, (whole, name: string) => (captures.get(name) ? whole : ""));
  const slots = Array.from(tidy.matchAll(METAVARIABLE), ({ 0: name, index }) => ({
    name,
    index,
    capture: captures.get(name),
  }));
  const wrapped = new Set<unknown>(
    slots.filter(({ capture, index, name }) => isForbiddenBare(capture?.node, tidy, index + name.length)),
  );

  /** What came apart, given what is wrapped so far. */
  const attempt = (): { output: string; loose: unknown[] } => {
    let output = wrapped.has(match) ? "(" : "";
    let cursor = 0;
    const placed = slots.map((slot) => {
      const code = slot.capture ? text.slice(...slot.capture.range) : "";
      output += tidy.slice(cursor, slot.index) + (wrapped.has(slot) ? "(" : "");
      const start = before.length + output.length;
      output += code + (wrapped.has(slot) ? ")" : "");
      cursor = slot.index + slot.name.length;
      return { slot, start, end: start + code.length };
    });
    output += tidy.slice(cursor) + (wrapped.has(match) ? ")" : "");
    const root = parseCode(language, before + output + after);
    const isLoose = ({ slot, start, end }: (typeof placed)[number]): boolean => {
      const kind = String(slot.capture?.node?.kind());
      const isInString =
        /["'`]$/.test(tidy.slice(0, slot.index)) && /^["'`]/.test(tidy.slice(slot.index + slot.name.length));
      return EXPRESSION.test(kind) && !isInString && !nodesAt(root, start, end).some((node) => node.kind() === kind);
    };
    const whole = nodesAt(root, before.length, before.length + output.length);
    const isStatement = match.parent()?.kind() === "expression_statement" && !/^[([`+\-/{]/.test(output);
    const staysWhole =
      output === "" ||
      !/call|identifier|string|_expression$|_operator$/.test(String(match.kind())) ||
      isStatement ||
      whole.some((node) => !/^(?:statement_block|arguments)$/.test(String(node.kind())));
    return { output, loose: [...(staysWhole ? [] : [match]), ...placed.filter(isLoose).map(({ slot }) => slot)] };
  };

  const bare = attempt();
  if (bare.loose.length === 0) return { output: bare.output, isSure: true };
  for (const loose of bare.loose) wrapped.add(loose);
  if (attempt().loose.length > 0) return { output: bare.output, isSure: false };
  // One pair of parentheses may have made another needless.
  for (const loose of bare.loose) {
    wrapped.delete(loose);
    if (attempt().loose.length > 0) wrapped.add(loose);
  }
  return { output: attempt().output, isSure: true };
}

/** JavaScript refuses `a || b ?? c` and `-a ** b`, which ast-grep's parser reads without complaint. */
function isForbiddenBare(node: SgNode | undefined, template: string, end: number): boolean {
  const operator =
    node
      ?.children()
      .find((child) => !child.isNamed())
      ?.text() ?? "";
  if (node?.is("unary_expression")) return /^\s*\*\*/.test(template.slice(end));
  return operator === "??" ? /\|\||&&/.test(template) : /^(?:\|\||&&)$/.test(operator) && template.includes("??");
}
