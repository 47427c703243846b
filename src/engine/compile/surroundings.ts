import type { SgNode } from "@ast-grep/napi";
import { type Language, rangeOf } from "../ast-grep.js";

type Around = [before: string, after: string];

const BLOCK = /^(?:program|statement_block|class_body|switch_case|module|block|source_file|statement_list)$/;

/** Lists and brackets, each with a stand-in that holds one item. What lies outside them cannot change how an item groups. */
const STAND_INS: Record<string, Around | undefined> = {
  array: ["[", "]"],
  arguments: ["_(", ")"],
  object: ["({", "})"],
  sequence_expression: ["(_, ", ", _)"],
  template_substitution: ["`${", "}`"],
  jsx_expression: ["<a>{", "}</a>"],
  jsx_element: ["<a>", "</a>"],
  lexical_declaration: ["let ", ";"],
  variable_declaration: ["var ", ";"],
  enum_body: ["enum _ {", "}"],
  list: ["[", "]"],
  set: ["{", "}"],
  tuple: ["(", ",)"],
  dictionary: ["{", "}"],
  argument_list: ["_(", ")"],
  literal_value: ["_ = T{", "}"],
};

/** An operator two levels up can still take a part of a match, and none above that. */
const LEVELS_OF_OPERATORS = 2;
/** A longer neighbour is put as a placeholder. */
const LONGEST_KEPT = 200;

/**
 * Code to put before and after a replacement so that it parses as it would in the place of the match. It is short however
 * large the statement is, since it is parsed for each match.
 */
export function surroundingsOf(match: SgNode, text: string, language: Language): Around {
  const [open, close] = language === "go" ? ["func _() {\n", "\n}\n"] : ["", ""];
  let [before, after] = ["", ""];
  for (let node = match, level = 0; ; level++) {
    const parent = node.parent();
    const kind = String(parent?.kind());
    const isInLongChain = level >= LEVELS_OF_OPERATORS && isOperation(node) && parent && isOperation(parent);
    const standIn = STAND_INS[kind] ?? (isInLongChain ? ["(", ")"] : undefined);
    if (standIn) return [open + standIn[0] + before, after + standIn[1] + close];
    if (!parent || BLOCK.test(kind)) {
      const lead = (language === "python" || language === "go" ? "" : statementBefore(node, text)) + before;
      return kind === "class_body" ? [`class A {${lead}`, `${after}}`] : [open + lead, after + close];
    }
    const [[start, end], outer, siblings] = [rangeOf(node), rangeOf(parent), parent.children()];
    before = sketch(outer[0], start, siblings, text) + before;
    after += sketch(end, outer[1], siblings, text);
    node = parent;
  }
}

function isOperation(node: SgNode): boolean {
  return /_expression$|_operator$|^(?:call|attribute)$/.test(String(node.kind()));
}

/** The end of the statement before, which a leading `(` could join. */
function statementBefore(statement: SgNode, text: string): string {
  let previous = statement.prev();
  while (previous && (!previous.isNamed() || previous.kind() === "comment")) previous = previous.prev();
  if (!previous) return "";
  const [start, end] = rangeOf(previous);
  const isOpen = text[end - 1] !== ";" && /^(?:expression_statement|\w+_declaration)$/.test(String(previous.kind()));
  return `${end - start <= LONGEST_KEPT ? text.slice(start, end) : isOpen ? "_" : ";"}${text.slice(end, rangeOf(statement)[0])}`;
}

/** A stretch of text, with the long nodes in it cut down. */
function sketch(from: number, to: number, nodes: readonly SgNode[], text: string): string {
  let [output, cursor] = ["", from];
  for (const node of to - from > LONGEST_KEPT ? nodes : []) {
    const [start, end] = rangeOf(node);
    const placeholder = start >= from && end <= to && end - start > LONGEST_KEPT && placeholderFor(node);
    if (placeholder) [output, cursor] = [output + text.slice(cursor, start) + placeholder, end];
  }
  return output + text.slice(cursor, to);
}

function placeholderFor(node: SgNode): string | undefined {
  const kind = String(node.kind());
  if (kind === "else_clause") return node.child(1)?.text() === ":" ? "else: _" : "else {}";
  if (kind === "parenthesized_expression") return "(_)";
  if (/^(?:statement_block|class_body|switch_body)$/.test(kind)) return "{}";
  if (/^(?:arguments|argument_list)$/.test(kind)) return "()";
  return isOperation(node) || /^(?:array|object|list|dictionary|arrow_function)$/.test(kind) ? "_" : undefined;
}
