import { Lexer, type MarkedToken, type Token } from "marked";
import { inMegabytes, LIMITS } from "../source/text/limits.js";

export interface Block {
  /** The fence's language in lower case, or "". */
  language: string;
  text: string;
  /** The line of the first character of `text`. */
  line: number;
  closed: boolean;
}

/** A heading and what follows it, up to the next heading of any depth. */
export interface Section {
  heading: string;
  /** 0 for the text above the first heading. */
  depth: number;
  line: number;
  blocks: Block[];
  paragraphs: { text: string; line: number }[];
}

const FENCE = /`{3,}|~{3,}/;

const MARKER = String.raw`(?:>|[-*+] |\d{1,9}[.)] )`;
/** The Markdown parser reads the rest of a list again for each level. */
const TOO_NESTED = new RegExp(
  `^(?:[ \\t]{0,8}${MARKER}){${LIMITS.markdownNesting + 1}}|^(?: {4}|\\t){${LIMITS.markdownNesting},} {0,3}${MARKER}`,
  "m",
);

/** Where some Markdown is past a limit. The reason ends in the remedy. */
export function whyUnreadable(text: string): { line: number; reason: string } | undefined {
  if (text.length > LIMITS.constitutionSize)
    return {
      line: 1,
      reason: `It is larger than ${inMegabytes(LIMITS.constitutionSize)}. Split it, and name each part`,
    };
  const nested = text.search(TOO_NESTED);
  const reason = `Lists or quotes are nested more than ${LIMITS.markdownNesting} deep. Flatten them`;
  return nested < 0 ? undefined : { line: breaksIn(text.slice(0, nested)) + 1, reason };
}

/** Splits Markdown with `\n` line ends into sections. HTML comments are left out. */
export function readSections(markdown: string): Section[] {
  let section: Section = { heading: "", depth: 0, line: 1, blocks: [], paragraphs: [] };
  const sections = [section];
  const visit = (tokens: Token[], text: string, firstLine: number): void => {
    for (const { token, line } of withLines(tokens, text, firstLine)) {
      if (token.type === "heading") {
        section = { heading: token.text, depth: token.depth, line, blocks: [], paragraphs: [] };
        sections.push(section);
      } else if (token.type === "code") {
        section.blocks.push(toBlock(token.raw, token.text, token.lang, line));
      } else if (token.type === "blockquote" || token.type === "list_item") {
        visit(token.tokens, token.text, line);
      } else if (token.type === "list") {
        visit(token.items, token.raw, line);
      } else if (token.type === "html") {
        const inner = blankMarkup(token.raw);
        if (FENCE.test(inner) && inner !== token.raw) visit(lex(inner), inner, line);
      } else if (token.type === "paragraph" || token.type === "text" || token.type === "table") {
        section.paragraphs.push({ text: token.raw.trim(), line });
      }
    }
  };
  // Text that is copied from a web page has no-break spaces, and Markdown takes `#` before one for no heading.
  const spaced = markdown.replace(/^(#{1,6})\u00a0/gm, "$1 ");
  visit(lex(spaced), spaced, 1);
  return sections;
}

export function lex(markdown: string): Token[] {
  return new Lexer().blockTokens(markdown, []);
}

/** Markdown reads a fence straight after `<summary>` as HTML. Its author did not. */
export function blankMarkup(html: string): string {
  return html.replace(/<!--[^]*?(?:-->|(?![^]))|^ *<\/?[a-z].*/gim, (markup) => markup.replace(/[^\n]/g, ""));
}

/** marked gives no positions, but its tokens are slices of the text, in order. */
export function* withLines(
  tokens: Token[],
  text: string,
  line: number,
): Generator<{ token: MarkedToken; line: number }> {
  let cursor = 0;
  for (const token of tokens) {
    const raw = token.raw.trim();
    const start = Math.max(text.indexOf(raw.split("\n", 1)[0] ?? "", cursor), cursor);
    line += breaksIn(text.slice(cursor, start));
    yield { token: token as MarkedToken, line };
    cursor = text.startsWith(raw, start) ? start + raw.length : start;
    line += breaksIn(text.slice(start, cursor));
  }
}

export function breaksIn(text: string): number {
  return text.split("\n").length - 1;
}

function toBlock(raw: string, text: string, info: string | undefined, line: number): Block {
  const lines = raw.trim().split("\n");
  const fence = /^(?:`{3,}|~{3,})/.exec(lines[0] ?? "")?.[0];
  if (!fence) return { language: "", text, line, closed: true };
  // An indented fence is one that Markdown reads as a code sample of a fence.
  const indented = text.startsWith(lines[0] ?? "") && /^(?: {4}|\t)/.test(raw);
  const language = /[a-z]+/i.exec((indented ? lines[0] : info) ?? "")?.[0].toLowerCase() ?? "";
  const closed = lines.length > 1 && (lines.at(-1) ?? "").trim().startsWith(fence);
  return {
    language,
    text: indented ? text.trimEnd().split("\n").slice(1, -1).join("\n") : text,
    line: line + 1,
    closed,
  };
}
