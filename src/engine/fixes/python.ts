import type { SgNode } from "@ast-grep/napi";
import { countUpTo, type Range } from "../../source/text/lines.js";
import { words } from "../../source/text/phrases.js";
import { allOf, rangeOf } from "../ast-grep.js";

const OPERATIONS = words(`
  binary_operator boolean_operator comparison_operator not_operator unary_operator conditional_expression lambda await
  attribute named_expression assignment augmented_assignment concatenated_string expression_list`);

/** Where `y := 1` needs no parentheses of its own. */
const TAKES_WALRUS = words(`
  parenthesized_expression argument_list list set tuple subscript list_comprehension set_comprehension
  generator_expression if_statement elif_clause while_statement match_statement decorator`);

const BRACKETED = /^(?:parenthesized_expression|argument_list|list|set|tuple|dictionary|generator_expression)$/;

/** The places that Python refuses or reads otherwise, and that its grammar here takes without complaint. */
export function pythonFaultsIn(root: SgNode, text: string): Range[] {
  // Each search compiles a rule, which costs more than the few lines around a match take to read.
  const walruses = text.includes(":=") ? allOf(root, "named_expression") : [];
  const fields = /fr?["']/i.test(text) ? allOf(root, "interpolation") : [];
  const bareWalruses = walruses.filter((node) => !TAKES_WALRUS.has(String(node.parent()?.kind())));
  return [
    ...(text.includes("\n") ? brokenLinesIn(root, text) : []),
    ...[...bareWalruses, ...fields.flatMap(faultsInField)].map(rangeOf),
  ];
}

/** Line breaks in the middle of an expression, as after `x = a +`, with no bracket or backslash to join the lines. */
function brokenLinesIn(root: SgNode, text: string): Range[] {
  const ends = logicalLineEnds(root, text);
  return allOf(root, ...OPERATIONS).flatMap((node) => {
    const [start, end] = rangeOf(node);
    return ends.slice(countUpTo(ends, start), countUpTo(ends, end - 1)).map((at): Range => [at, at + 1]);
  });
}

function logicalLineEnds(root: SgNode, text: string): number[] {
  const skipped = new Map(allOf(root, "string", "comment").map(rangeOf));
  const ends: number[] = [];
  for (let at = 0, depth = 0; at < text.length; at = Math.max(skipped.get(at) ?? 0, at + 1)) {
    const character = text.charAt(at);
    if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
    else if (character === "\\") at += text[at + 1] === "\r" ? 2 : 1;
    else if (character === "\n" && depth === 0) ends.push(at);
  }
  return ends;
}

/** In an f-string's field, a lambda's colon starts the format. Before Python 3.12, the string's own quote ends it. */
function faultsInField(field: SgNode): SgNode[] {
  const quote = field.parent()?.children().at(-1)?.text() ?? "";
  const bareLambdas = (node: SgNode): SgNode[] =>
    node.is("lambda") ? [node] : BRACKETED.test(String(node.kind())) ? [] : node.children().flatMap(bareLambdas);
  return [...bareLambdas(field), ...allOf(field, "string").filter((inner) => inner.text().includes(quote))];
}
