import type { SgNode } from "@ast-grep/napi";
import type { Field } from "../../constitution/article.js";
import { withItsLine } from "../../source/text/edits.js";
import { contains, lineBreakOf, overlaps, type Range } from "../../source/text/lines.js";
import { type Language, rangeOf } from "../ast-grep.js";
import { keepsEvaluation, type Move, type Piece } from "../fixes/evaluation.js";
import type { Lineage } from "../fixes/lineage.js";
import type { Match } from "../matcher.js";
import { ArticleFault } from "./fault.js";
import { type Capture, type Filling, group, METAVARIABLE } from "./grouping.js";
import { describeFix } from "./replacement.js";
import { OTHER_NAMES, MOST_ITEMS, itemOf } from "./spellings.js";
import { isRecord } from "../../constitution/fields.js";

type Captures = ReadonlyMap<string, Capture | undefined>;

/** A word, or a sign that is no matter of style. */
const TOKEN = /\w+|[^\s\w,;()"'`]/g;

/** Only the node that the search gave holds the captures. */
type Fixer = (node: SgNode, match: Lineage, text: string, language: Language) => Pick<Match, "fix" | "suggestions">;

/** Compiles a `fix` with metavariables. Parentheses are added exactly where the code would otherwise group differently. */
export function compileCodeFix(fix: Field<string>, code: unknown): Fixer {
  const named = metavariablesIn(code);
  const used: string[] = fix.value.match(METAVARIABLE) ?? [];
  const unbound = used.find((name) => !named.includes(name));
  if (unbound)
    throw new ArticleFault(fix, `\`fix\` uses \`${unbound}\`, which \`code\` does not capture. Name it in both.`);

  return (node, match, text, language) => {
    const { range } = match;
    // The pattern has no place for the other names of an import, and a fix would drop them.
    if (OTHER_NAMES.some((name) => captureOf(node, name))) return {};
    const captures = new Map(named.map((name) => [name, captureOf(node, name)]));
    const lead = fix.value.includes("\n") ? text.slice(text.lastIndexOf("\n", range[0]) + 1, range[0]) : "";
    const indent = /^[ \t]*/.exec(lead)?.[0] ?? "";
    // A pattern with no semicolon matches a whole declaration, semicolon and all.
    const ending = text[range[1] - 1] === ";" && /[^;}]$/.test(fix.value) ? ";" : "";
    const template = fix.value.replaceAll("\n", () => lineBreakOf(text) + indent) + ending;
    const { filling, isSure } = group(template, captures, { match, text, language });
    const { output } = filling;
    const kept = used.flatMap((name) => captures.get(name) ?? []).map((capture) => capture.range);
    const dropsText = unmatchedPartsOf(match, text, output).some((part) => !kept.some((each) => overlaps(each, part)));
    const statement = /statement$/.test(match.kind) ? match : match.parent;
    const isRemoval = output === "" && statement?.kind === "expression_statement";
    const edit = {
      range: isRemoval ? withItsLine(statement.range, text) : range,
      text: output,
      description: describeFix(fix.value),
    };
    // An article that deletes code asks for it not to run.
    const isSafe =
      isSure &&
      !dropsText &&
      isSpeltOut(text.slice(...range), code, captures, text) &&
      (output === "" || evaluatesAlike(match, captures, kept, filling));
    return isSafe ? { fix: edit } : { suggestions: [edit] };
  };
}

export function captureOf(match: SgNode, name: string): Capture | undefined {
  const node = name.startsWith("$$$") ? undefined : match.getMatch(name.slice(1));
  if (node) return { range: rangeOf(node), nodes: [node], kind: String(node.kind()) };
  const all = name.startsWith("$$$") ? itemsOf(match, name) : [];
  const nodes = all.slice(0, all.findLastIndex((each) => each.kind() !== ",") + 1);
  const [first, last] = [nodes[0], nodes.at(-1)];
  return first && last && { range: [rangeOf(first)[0], rangeOf(last)[1]], nodes };
}

/** What a `$$$NAME` has taken, as one list or as items that were spelt out. */
function itemsOf(match: SgNode, name: string): SgNode[] {
  const items: SgNode[] = [];
  for (let item; items.length < MOST_ITEMS && (item = match.getMatch(itemOf(name, items.length).slice(1)));)
    items.push(item);
  return items.length > 0 ? items : match.getMultipleMatches(name.slice(3));
}

/** The metavariables that a pattern or a rule captures, as they are written. */
export function metavariablesIn(code: unknown): string[] {
  const patterns = JSON.stringify(code, (key, value: unknown) => (key === "not" ? undefined : value));
  return [...new Set(patterns.replaceAll("\\n", " ").match(METAVARIABLE))].filter((name) => !/^\$+(?:_|$)/.test(name));
}

/** What a pattern does not see: comments, and the type arguments and the `?.` that were blanked. */
function unmatchedPartsOf({ node, range }: Lineage, text: string, output: string): Range[] {
  const types = Array.from(node.text().matchAll(/ +/g), ({ index, 0: blank }): Range => [
    range[0] + index,
    range[0] + index + blank.length,
  ]).filter((blank) => output !== "" && text.slice(...blank).trim() !== "");
  return [...node.findAll({ rule: { kind: "comment" } }).map(rangeOf), ...types];
}

/** ast-grep passes over some of what a pattern leaves out, such as `async` or an attribute's value. A fix would drop it. */
function isSpeltOut(matched: string, code: unknown, captures: Captures, text: string): boolean {
  const pattern = isRecord(code) ? code.pattern : code;
  // What has no name is dropped on purpose.
  if (typeof pattern !== "string" || pattern.match(METAVARIABLE)?.some((name) => !captures.has(name))) return true;
  const filled = pattern.replace(METAVARIABLE, (name) => ` ${text.slice(...(captures.get(name)?.range ?? [0, 0]))} `);
  const spelt = new Map<string, number>();
  for (const token of filled.match(TOKEN) ?? []) spelt.set(token, (spelt.get(token) ?? 0) + 1);
  return (matched.match(TOKEN) ?? []).every((token) => {
    const left = spelt.get(token) ?? 0;
    spelt.set(token, left - 1);
    return left > 0;
  });
}

function evaluatesAlike(match: Lineage, captures: Captures, kept: readonly Range[], filling: Filling): boolean {
  const pieceOf = (top: Lineage, range: Range): Piece => ({ range, holder: top.pathTo(range).at(-1) ?? top });
  const moves = [...captures].flatMap(([name, capture]): Move[] => {
    if (!capture || !contains(match.range, capture.range)) return [];
    const to = filling.placed.filter(({ slot }) => slot.name === name).map(({ range }) => pieceOf(filling.root, range));
    // A rule may capture a part of another capture, only to constrain it.
    if (to.length === 0 && kept.some((each) => overlaps(each, capture.range))) return [];
    return [{ nodes: capture.nodes, from: pieceOf(match, capture.range), to }];
  });
  return keepsEvaluation({ range: match.range, holder: match }, pieceOf(filling.root, filling.range), moves);
}
