import type { Language } from "../ast-grep.js";
import type { Lineage } from "../fixes/lineage.js";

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
export function surroundingsOf(match: Lineage, text: string, language: Language): Around {
  const [open, close] = language === "go" ? ["func _() {\n", "\n}\n"] : ["", ""];
  let [before, after] = ["", ""];
  for (let node = match, level = 0; ; level++) {
    // The other branches of an `else if` chain have no bearing on this one.
    if (level > 0 && node.kind === "if_statement") return [open + before, after + close];
    if (level > 0 && node.kind === "elif_clause") return [`if _: _\n${before}`, after];
    const { parent } = node;
    const kind = parent?.kind ?? "";
    const isInLongChain = level >= LEVELS_OF_OPERATORS && isOperation(node) && parent && isOperation(parent);
    const standIn = STAND_INS[kind] ?? (isInLongChain ? ["(", ")"] : undefined);
    if (standIn) return [open + standIn[0] + before, after + standIn[1] + close];
    if (!parent || BLOCK.test(kind)) {
      const lead = (language === "python" || language === "go" ? "" : statementBefore(node, text)) + before;
      return kind === "class_body" ? [`class A {${lead}`, `${after}}`] : [open + lead, after + close];
    }
    const [[start, end], outer, siblings] = [node.range, parent.range, parent.children];
    before = sketch(outer[0], start, siblings, text) + before;
    after += sketch(end, outer[1], siblings, text);
    node = parent;
  }
}

function isOperation({ kind }: Lineage): boolean {
  return /_expression$|_operator$|^(?:call|attribute)$/.test(kind);
}

/** The end of the statement before, which a leading `(` could join. */
function statementBefore(statement: Lineage, text: string): string {
  const siblings = statement.parent?.children ?? [];
  let previous = siblings[statement.index - 1];
  while (previous && (!previous.node.isNamed() || previous.kind === "comment")) previous = siblings[previous.index - 1];
  if (!previous) return "";
  const [start, end] = previous.range;
  const isOpen = text[end - 1] !== ";" && /^(?:expression_statement|\w+_declaration)$/.test(previous.kind);
  return `${end - start <= LONGEST_KEPT ? text.slice(start, end) : isOpen ? "_" : ";"}${text.slice(end, statement.range[0])}`;
}

/** A stretch of text, with the long nodes in it cut down. */
function sketch(from: number, to: number, nodes: readonly Lineage[], text: string): string {
  let [output, cursor] = ["", from];
  for (const node of to - from > LONGEST_KEPT ? nodes : []) {
    const [start, end] = node.range;
    const placeholder = start >= from && end <= to && end - start > LONGEST_KEPT && placeholderFor(node);
    if (placeholder) [output, cursor] = [output + text.slice(cursor, start) + placeholder, end];
  }
  return output + text.slice(cursor, to);
}

function placeholderFor(node: Lineage): string | undefined {
  const { kind } = node;
  if (kind === "else_clause") return node.children[1]?.kind === ":" ? "else: _" : "else {}";
  if (kind === "if_statement" && node.parent?.kind === kind) return "{}";
  if (kind === "parenthesized_expression") return "(_)";
  if (/^(?:statement_block|class_body|switch_body)$/.test(kind)) return "{}";
  if (/^(?:arguments|argument_list)$/.test(kind)) return "()";
  return isOperation(node) || /^(?:array|object|list|dictionary|arrow_function)$/.test(kind) ? "_" : undefined;
}
