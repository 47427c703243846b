import type { Range } from "../text/lines.js";
import type { Comment } from "./parse.js";
import type { Tree } from "./tree.js";

/** Both lists are in order. Strings include their quotes. */
export interface Spans {
  comments: readonly Comment[];
  strings: readonly Range[];
}

export function spansOfTree(tree: Tree): Spans {
  const literals = tree.all("Literal").filter(({ value }) => typeof value === "string");
  const strings = [...literals, ...tree.all("TemplateElement", "JSXText")].map(({ range }) => range);
  return { comments: tree.comments, strings: strings.sort((a, b) => a[0] - b[0]) };
}

const HASH = String.raw`(?<!\S)#.*`;
const SLASHES = String.raw`(?<![:\w])//.*`;
const DASHES = String.raw`(?<!\S)--.*`;
const SEMICOLON = String.raw`(?<!\S);.*`;
const STARS = String.raw`/\*[^]*?(?:\*/|$)`;
const MARKUP = String.raw`<!--[^]*?(?:-->|$)`;

/** An apostrophe after a word opens nothing, unless the word is a string prefix such as Python's `rb`. */
const QUOTES = String.raw`"(?:[^"\\\r\n]|\\.)*"|(?<!\w{3}|[ac-eg-qstv-z\d])'(?:[^'\\\r\n]|\\.)*'`;
const TRIPLE_QUOTES = String.raw`"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)`;
const BACKTICKS = "`[^`]*`";
const CODE_SPANS = "```[^]*?(?:```|$)|~~~[^]*?(?:~~~|$)|`[^`\\r\\n]*`";

const SYNTAXES: [names: RegExp, comments: string[], strings: string[]][] = [
  [/\.(?:pyi?|toml|graphql|gql|exs?|jl)$/, ["#.*"], [TRIPLE_QUOTES, QUOTES]],
  [
    /\.(?:ya?ml|sh|bash|zsh|rb|pl|r|ps1|env|mk|properties)$|(?:^|\/)(?:Docker|Make|Container)file[^/]*$/i,
    [HASH],
    [QUOTES],
  ],
  [/\.(?:go|[cm]?[jt]s|[jt]sx)$/, ["//.*", STARS], [BACKTICKS, QUOTES]],
  [/\.(?:java|kts?|swift|scala|cs|dart|groovy|gradle)$/, ["//.*", STARS], [TRIPLE_QUOTES, QUOTES]],
  [/\.(?:[ch]|[ch]pp|cc|rs|proto|json[c5]?|prisma|sol|css|scss|less)$/, [SLASHES, STARS], [QUOTES]],
  [/\.(?:php|tf|hcl|nix)$/, [HASH, SLASHES, STARS], [QUOTES]],
  [/\.(?:sql|lua|hs|elm)$/, ["--.*", STARS], [QUOTES]],
  [/\.(?:mdx?|markdown)$/, [MARKUP], [CODE_SPANS]],
  [/\.(?:html?|xml|svg|vue|svelte|astro)$/, [MARKUP, SLASHES, String.raw`(?<![\w/*])${STARS}`], [QUOTES]],
];
const ANY_SYNTAX = [/^/, [MARKUP, HASH, SLASHES, DASHES, SEMICOLON], [QUOTES]] as const;

/** Finds comments and strings by their delimiters, in a language that is known only by its file name. */
export function spansOfText(name: string, text: string): Spans {
  const [, commentForms, stringForms] = SYNTAXES.find(([names]) => names.test(name)) ?? ANY_SYNTAX;
  const comments: Comment[] = [];
  const strings: Range[] = [];
  for (const match of text.matchAll(new RegExp(`(${commentForms.join("|")})|${stringForms.join("|")}`, "g"))) {
    const range: Range = [match.index, match.index + match[0].length];
    if (match[1] === undefined) strings.push(range);
    else comments.push({ ...readComment(match[1]), range });
  }
  return { comments, strings };
}

function readComment(text: string): Omit<Comment, "range"> {
  const block = /^(?:\/\*|<!--)([^]*?)(?:\*\/|-->)?$/.exec(text);
  return block
    ? { type: "Block", value: block[1] ?? "" }
    : { type: "Line", value: text.replace(/^(?:#|\/\/|--|;+)/, "") };
}
