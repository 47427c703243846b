import type * as Kit from "@eslint/plugin-kit";
import { lazy, load } from "../../package.js";
import { isScript } from "../../source/project/names.js";
import { parseScript, SyntaxFault } from "../../source/syntax/parse.js";
import { spansOfText } from "../../source/syntax/spans.js";
import { Lines, type Position, type Range } from "../../source/text/lines.js";

export const NAMESPACE = "constitution";

/** The rules that report on the constitution itself, with their severities. */
export const PROBLEM_RULES = { "valid-constitution": "error", "unenforced-articles": "warn" } as const;

export interface LocatedComment {
  type: string;
  value: string;
  range: Range;
  loc: { start: Position; end: Position };
}

interface Directive {
  type: Kit.DirectiveType;
  node: LocatedComment;
  /** The rules that it names, or nothing for all. */
  value: string;
  justification: string;
}

interface InlineConfig {
  config: { rules: Record<string, unknown> };
  loc: LocatedComment["loc"];
  range: Range;
  justification: string;
}

const parser = lazy(() => new (load("@eslint/plugin-kit") as typeof Kit).ConfigCommentParser());
const DISABLING = /^eslint-(disable(?:-next-line|-line)?|enable)$/;

export function isOurRule(ruleId: string | null): boolean {
  return ruleId?.startsWith(`${NAMESPACE}/`) ?? false;
}

/**
 * The `eslint-disable` comments that concern articles. Other plugins' rules are not loaded for these files, so
 * naming one is no error. In a script only a block comment opens a region; other languages may have no such comment.
 */
export function disableDirectives(comments: readonly LocatedComment[], isScript: boolean): Directive[] {
  return comments.flatMap((node) => {
    const { label = "", value = "", justification = "" } = parser().parseDirective(node.value) ?? {};
    const type = DISABLING.exec(label)?.[1] as Kit.DirectiveType | undefined;
    if (!type || (isScript && node.type === "Line" && !type.endsWith("line"))) return [];
    if (type === "disable-line" && node.loc.start.line !== node.loc.end.line) return [];
    const named = Object.keys(parser().parseListConfig(value));
    const ours = named.filter(isOurRule);
    return named.length > 0 && ours.length === 0 ? [] : [{ type, node, value: ours.join(), justification }];
  });
}

/** Comments such as `eslint constitution/SEC-001: warn`. */
export function inlineConfigs(comments: readonly LocatedComment[], isScript: boolean): InlineConfig[] {
  return comments.flatMap(({ type, value, loc, range }) => {
    const directive = parser().parseDirective(value);
    if (directive?.label !== "eslint" || (isScript && type === "Line")) return [];
    const parsed = parser().parseJSONLikeConfig(directive.value);
    const rules = Object.entries(parsed.ok ? parsed.config : {}).filter(([ruleId]) => isOurRule(ruleId));
    return [{ config: { rules: Object.fromEntries(rules) }, loc, range, justification: directive.justification }];
  });
}

export function commentsIn(file: string, text: string, lines: Lines): LocatedComment[] {
  const parsed = isScript(file) ? parseScript(file, text) : undefined;
  const { comments } = parsed && !(parsed instanceof SyntaxFault) ? parsed : spansOfText(file, text);
  return comments.map((comment) => ({ ...comment, ...located(comment.range, lines) }));
}

export function located(range: Range, lines: Lines): Pick<LocatedComment, "range" | "loc"> {
  return { range, loc: { start: lines.positionOf(range[0]), end: lines.positionOf(range[1]) } };
}
