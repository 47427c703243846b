import type { SgNode } from "@ast-grep/napi";
import type { Source } from "../../source/project/source.js";
import { scriptIn } from "../../source/syntax/embedded-scripts.js";
import { applyEdits, compatible, type Edit } from "../../source/text/edits.js";
import type { Range } from "../../source/text/lines.js";
import { type Language, parseCode } from "../ast-grep.js";
import { shortcutForOptionalChains, shortcutForTypeArguments } from "./shortcuts.js";
import { is } from "../../source/syntax/nodes.js";

const treesOf = (): Map<string, SgNode | undefined> => new Map();

/** `get<T>(url)` and `api?.get(url)` are calls like any other, so a pattern that shows neither also sees the file with them blanked. */
export function plainTreesFor(
  code: unknown,
  wanted: string,
): (source: Source, language: Language) => SgNode | undefined {
  const mayHideTypes = shortcutForTypeArguments(code);
  // An article that asks for `?.` tells the two apart.
  const asksForChain = /\?\\?\./.test(wanted);
  const mayHideChain = asksForChain ? () => false : shortcutForOptionalChains(code);
  return (source, language) => {
    const [types, chains] = [mayHideTypes(source), mayHideChain(source)];
    if ((!types && !chains) || !source.parses) return undefined;
    const [trees, key] = [source.derive(treesOf), [types, chains].join()];
    if (!trees.has(key)) trees.set(key, plainTreeOf(source, language, types, chains));
    return trees.get(key);
  };
}

function plainTreeOf(source: Source, language: Language, types: boolean, chains: boolean): SgNode | undefined {
  const calls = types ? source.tree.all("CallExpression", "NewExpression") : [];
  const ranges = calls.flatMap(({ typeArguments }): Range[] => (typeArguments ? [typeArguments.range] : []));
  const blanks = [...ranges, ...(chains ? optionalMarksIn(source) : [])].map((range): Edit => ({
    range,
    text: " ".repeat(range[1] - range[0]),
  }));
  if (blanks.length === 0) return undefined;
  return parseCode(language, applyEdits(scriptIn(source.name, source.text).text, compatible(blanks)));
}

/** The `?` of `a?.b`, and the `?.` of `a?.()` and `a?.[0]`. */
function optionalMarksIn({ tree, text }: Source): Range[] {
  return tree.all("MemberExpression", "CallExpression").flatMap((node): Range[] => {
    const isMember = is(node, "MemberExpression");
    const at = node.optional ? text.indexOf("?.", (isMember ? node.object : node.callee).range[1]) : -1;
    return at < 0 ? [] : [[at, at + (isMember && !node.computed ? 1 : 2)]];
  });
}
