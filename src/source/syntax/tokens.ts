import type { Range } from "../text/lines.js";
import { words } from "../text/phrases.js";
import type { Tree } from "./tree.js";

interface Token {
  type: string;
  value: string;
  range: Range;
  regex?: { pattern: string; flags: string };
}

const KEYWORDS = words(`
  break case catch class const continue debugger default delete do else enum export extends finally for function if
  implements import in instanceof interface let new package private protected public return static super switch this
  throw try typeof var void while with yield`);

const SPACE = /\s*/y;
const WORD = /#?(?:[\p{ID_Continue}$\u200c\u200d]|\\u\{?[\da-f]+\}?)+/iuy;
const PUNCTUATOR = /\.\.\.|=>|\+\+|--|\?\.(?!\d)|[=!]==|(?:>>>|<<|>>|\*\*|&&|\|\||\?\?|[-+*/%&|^<>=!])=?|[^]/y;

/**
 * The tokens that ESLint wants and oxc does not give. The tree has settled everything that makes JavaScript hard to
 * tokenize, which leaves words and punctuation.
 */
export function tokenize(text: string, tree: Tree): Token[] {
  const known = knownTokens(tree);
  const names = new Set(tree.all("Identifier").map(({ range }) => range[0]));
  const tokens: Token[] = [];
  const read = (regex: RegExp, at: number): string => {
    regex.lastIndex = at;
    return regex.exec(text)?.[0] ?? "";
  };
  for (let at = 0; at < text.length;) {
    const { type, end, regex } = known.get(at) ?? {};
    if (end !== undefined) {
      if (type) tokens.push({ type, value: text.slice(at, end), range: [at, end], ...(regex && { regex }) });
      at = end;
      continue;
    }
    const space = read(SPACE, at);
    const word = space ? "" : read(WORD, at);
    const value = space || word || read(PUNCTUATOR, at);
    const range: Range = [at, at + value.length];
    if (word.startsWith("#")) tokens.push({ type: "PrivateIdentifier", value: word.slice(1), range });
    else if (word) tokens.push({ type: KEYWORDS.has(word) && !names.has(at) ? "Keyword" : "Identifier", value, range });
    else if (!space) tokens.push({ type: "Punctuator", value, range });
    at = range[1];
  }
  return tokens;
}

/** By start offset. A comment has no type. */
function knownTokens(tree: Tree): Map<number, Pick<Token, "regex"> & { type?: string; end: number }> {
  const known: ReturnType<typeof knownTokens> = new Map();
  const single = (at: number): unknown => known.set(at, { type: "Punctuator", end: at + 1 });
  // The angle brackets of `A<B<C>>` and `<a></a>` never join their neighbours.
  const bracketed = ["TSTypeParameterInstantiation", "TSTypeParameterDeclaration", "JSXOpeningElement"] as const;
  for (const { range } of tree.all(...bracketed, "JSXClosingElement", "JSXOpeningFragment", "JSXClosingFragment")) {
    single(range[0]);
    single(range[1] - 1);
  }
  for (const { range } of tree.comments) known.set(range[0], { end: range[1] });
  for (const { type, range } of tree.all("TemplateElement", "JSXText", "JSXIdentifier")) {
    known.set(range[0], { type: type === "TemplateElement" ? "Template" : type, end: range[1] });
  }
  for (const node of tree.all("Literal")) {
    const regex = "regex" in node ? node.regex : undefined;
    const quoted = node.parent.type === "JSXAttribute" ? "JSXText" : "String";
    const plain = { string: quoted, boolean: "Boolean", object: "Null" }[typeof node.value as string] ?? "Numeric";
    known.set(node.range[0], { type: regex ? "RegularExpression" : plain, end: node.range[1], regex });
  }
  return known;
}
