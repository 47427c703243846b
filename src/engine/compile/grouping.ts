import type { SgNode } from "@ast-grep/napi";
import { parseScript, SyntaxFault } from "../../source/syntax/parse.js";
import { Tree } from "../../source/syntax/tree.js";
import { overlaps, type Range } from "../../source/text/lines.js";
import { type Language, parseCode } from "../ast-grep.js";
import { Lineage } from "../fixes/lineage.js";
import { pythonFaultsIn } from "../fixes/python.js";
import { surroundingsOf } from "./surroundings.js";

export const METAVARIABLE = /(?:\$\$\$(?:[A-Z_][A-Z\d_]*)?|\$[A-Z_][A-Z\d_]*)(?!\w)/g;

/** What a neighbouring operator could take apart. */
const COMPOUND =
  /_expression$|_operator$|_type$|type_query$|^(?:number|integer|object|arrow_function|class|lambda|await|type_assertion)$/;
/** What has an operator of its own at the top. */
const OPERATION =
  /^(?:(?:binary|unary|update|ternary|await|yield|as|satisfies|new|\w*assignment)_expression|arrow_function|type_assertion|(?:union|intersection|function|constructor|conditional|readonly|infer)_type|index_type_query)$/;

export interface Capture {
  range: Range;
  nodes: SgNode[];
  /** Missing for `$$$`, which is a list and never takes parentheses. */
  kind?: string;
}

interface Site {
  match: Lineage;
  text: string;
  language: Language;
}

/** One use of a metavariable in a template. */
interface Slot {
  name: string;
  index: number;
  capture: Capture | undefined;
  isInString: boolean;
}

/** A filled template, parsed among a sketch of what surrounds the match. The ranges are in that `code`. */
export interface Filling {
  output: string;
  code: string;
  root: Lineage;
  range: Range;
  placed: { slot: Slot; range: Range }[];
}

/** Fills the template in, parses the result in its place, and parenthesizes whatever did not stay one node. */
export function group(
  template: string,
  captures: ReadonlyMap<string, Capture | undefined>,
  site: Site,
): { filling: Filling; isSure: boolean } {
  const { match, text, language } = site;
  const [before, after] = surroundingsOf(match, text, language);
  const tidy = template
    .replace(/(\$\$\$[A-Z\d_]+),\s*/g, (whole, name: string) => (captures.get(name) ? whole : ""))
    .replace(/,\s*(\$\$\$[A-Z\d_]+)(?=\s*[)\]}])/g, (whole, name: string) => (captures.get(name) ? whole : ""));
  const slots = Array.from(tidy.matchAll(METAVARIABLE), ({ 0: name, index }): Slot => {
    const isInString = /["'`]$/.test(tidy.slice(0, index)) && /^["'`]/.test(tidy.slice(index + name.length));
    return { name, index, capture: captures.get(name), isInString };
  });
  const wrapped = new Set<Slot | Lineage>(slots.filter((slot) => isForbiddenBare(slot, tidy)));

  const attempt = (): { filling: Filling; loose: (Slot | Lineage)[] } => {
    let output = wrapped.has(match) ? "(" : "";
    let cursor = 0;
    const placed = slots.map((slot) => {
      const code = slot.capture ? text.slice(...slot.capture.range) : "";
      output += tidy.slice(cursor, slot.index) + (wrapped.has(slot) ? "(" : "");
      const start = before.length + output.length;
      output += code + (wrapped.has(slot) ? ")" : "");
      cursor = slot.index + slot.name.length;
      return { slot, range: [start, start + code.length] as const };
    });
    output += tidy.slice(cursor) + (wrapped.has(match) ? ")" : "");
    const code = before + output + after;
    const range = [before.length, before.length + output.length] as const;
    const filling = { output, code, root: new Lineage(parseCode(language, code)), range, placed };
    return { filling, loose: [...(staysWhole(filling, match) ? [] : [match]), ...looseSlotsIn(filling, language)] };
  };

  const bare = attempt();
  if (bare.loose.length === 0) return { filling: bare.filling, isSure: true };
  for (const loose of bare.loose) wrapped.add(loose);
  if (attempt().loose.length > 0) return { filling: bare.filling, isSure: false };
  // One pair of parentheses may have made another needless.
  for (const loose of bare.loose) {
    wrapped.delete(loose);
    if (attempt().loose.length > 0) wrapped.add(loose);
  }
  return { filling: attempt().filling, isSure: true };
}

function staysWhole({ output, root, range }: Filling, match: Lineage): boolean {
  const isStatement = match.parent?.kind === "expression_statement" && !/^[([`+\-/{]/.test(output);
  return (
    output === "" ||
    !/call|identifier|string|_expression$|_operator$|_type$/.test(match.kind) ||
    isStatement ||
    root.spanning(range).some(({ kind }) => !/^(?:statement_block|arguments)$/.test(kind))
  );
}

function looseSlotsIn({ code, root, placed }: Filling, language: Language): Slot[] {
  const isPython = language === "python";
  const checked = placed.filter(({ slot: { capture, isInString }, range }) => {
    const kind = capture?.kind ?? "";
    // Only brackets hold the lines of a Python expression together.
    const mayBreak = isPython && /^(?:call|attribute|subscript|concatenated_string)$/.test(kind);
    return !isInString && (COMPOUND.test(kind) || (mayBreak && code.slice(...range).includes("\n")));
  });
  const faults = isPython && checked.length > 0 ? pythonFaultsIn(root.node, code) : [];
  const operations = checked.filter(({ slot }) => OPERATION.test(slot.capture?.kind ?? ""));
  const ranges =
    language === "TypeScript" || language === "Tsx" ? operations.length > 0 && rangesIn(code, language) : undefined;
  return checked
    .filter(
      (each) =>
        !root.spanning(each.range).some(({ kind }) => kind === each.slot.capture?.kind) ||
        faults.some((fault) => overlaps(fault, each.range)) ||
        (ranges && operations.includes(each) && !ranges.has(each.range.join())),
    )
    .map(({ slot }) => slot);
}

/** A sketch may be cut from a method, and hold its `return`, `yield` or `super`. */
const FRAMES = [
  ["", ""],
  ["class _ extends _ { async *_() {", "\n} }"],
] as const;

/** The ranges of the nodes as TypeScript groups them. ast-grep's grammar differs: it reads `a + b!` as `(a + b)!`. */
function rangesIn(code: string, language: Language): Set<string> | undefined {
  for (const [open, close] of FRAMES) {
    const parsed = parseScript(language === "Tsx" ? "sketch.tsx" : "sketch.ts", open + code + close);
    if (parsed instanceof SyntaxFault) continue;
    const { nodes } = new Tree(parsed.program, parsed.comments);
    return new Set(nodes.map(({ range }) => range.map((offset) => offset - open.length).join()));
  }
  return undefined;
}

/** JavaScript refuses `a || b ?? c`, `-a ** b` and the type `a | () => b`, which ast-grep's parser reads without complaint. */
function isForbiddenBare({ capture, index, name }: Slot, template: string): boolean {
  const [node] = capture?.kind === undefined ? [] : capture.nodes;
  if (node?.is("unary_expression")) return /^\s*\*\*/.test(template.slice(index + name.length));
  if (node?.is("function_type") || node?.is("constructor_type")) return /[|&]\s*$/.test(template.slice(0, index));
  const operator = node?.children().find((child) => !child.isNamed());
  const sign = operator?.text() ?? "";
  return sign === "??" ? /\|\||&&/.test(template) : /^(?:\|\||&&)$/.test(sign) && template.includes("??");
}
