import type { MarkedToken, Token, Tokens } from "marked";
import { LINE_BREAK } from "../../source/text/lines.js";
import { blankMarkup, breaksIn, lex, withLines } from "../markdown.js";
import { inline, isAside, isRationale, isSaying, sentencesIn } from "./saying.js";

/** A list item, a table row or a sentence that says what must or should be. */
export interface Statement {
  line: number;
  endLine: number;
  /** On one line, with code spans and no emphasis. */
  text: string;
  /** The headings above it, outermost first. */
  headings: Heading[];
  /** What introduces it, outermost first: the sentence above its list, the items that hold it, a table's head. */
  leadIns: string[];
  /** The items nested in it. */
  items: string[];
  /** The sentences before it in its paragraph. */
  precedents: string[];
  /** The sentence, item or paragraph that comes next, which may make an exception. */
  followers: string[];
  /** The block of code that it leads to, as in "The config must hold:". */
  sample?: string;
}

interface Heading {
  text: string;
  depth: number;
  /** It is the document's first, at the top level. */
  isTitle: boolean;
  line: number;
}

type Located = { token: MarkedToken; line: number };
type Surroundings = Pick<Statement, "leadIns" | "followers">;

const MAX_PRECEDENTS = 4;
const FRONT_MATTER = /^\s*---[ \t]*\n(?=[\w-]+ *:)[^]*?\n---[ \t]*(?=\n|$)/;
/** A link to a heading of the same file, and nothing else. */
const CONTENTS_ENTRY = /^[\s*_]*\[[^\n]{1,200}\]\(#[^\s)]*\)[\s*_]*$/;
/** A comment, or else code in which `<!--` is only text. */
const COMMENT = /^ *(`{3,}|~{3,})[^]*?^ *\1|`[^`\n]*`|(<!--[^]*?(?:-->|(?![^])))/gm;

/** The statements of some Markdown, in any language. Comments, code blocks, rationales and a table of contents hold none. */
export function readStatements(markdown: string): Statement[] {
  const blank = (text: string): string => text.replace(/[^\n]/g, "");
  const text = markdown
    .replace(LINE_BREAK, "\n")
    .replaceAll("\u00A0", " ")
    .replace(FRONT_MATTER, blank)
    .replace(COMMENT, (match, _fence, comment?: string) => (comment ? blank(comment) : match));
  const reader = new Reader();
  reader.read(lex(text), text, 1, { leadIns: [], followers: [] });
  return reader.statements;
}

class Reader {
  readonly statements: Statement[] = [];
  #headings: Heading[] = [];

  read(tokens: Token[], text: string, firstLine: number, around: Surroundings): void {
    const blocks = locate(tokens, text, firstLine);
    let leadIns = around.leadIns;
    blocks.forEach(({ token, line }, index) => {
      const next = blocks[index + 1]?.token;
      const inner = { leadIns, followers: [...around.followers, ...(isProse(next) ? [inline(next.raw)] : [])] };
      if (token.type === "heading") {
        const above = this.#headings.filter(({ depth }) => depth < token.depth);
        this.#headings = [
          ...above,
          {
            text: inline(token.text),
            depth: token.depth,
            line,
            isTitle: token.depth === 1 && this.#headings.length === 0,
          },
        ];
      } else if (token.type === "list") this.#list(token, line, inner);
      else if (token.type === "table") this.#table(token, line, inner);
      else if (token.type === "blockquote") this.read(token.tokens, token.text, line, inner);
      else if (token.type === "html") this.#markup(token.raw, line, inner);
      else if (isProse(token)) this.#paragraph(token.raw.trim(), line, inner, next?.type);

      const last = this.statements.at(-1);
      if (last && isProse(token) && last.endLine >= line) last.sample = sampleFor(last.text, next);

      // A sample of code may stand between a lead-in and its list.
      if (token.type === "code" && !isProse(next)) return;
      const isLeading =
        isProse(token) && !/^@\S+$/.test(token.raw.trim()) && (!isProse(next) || /[:：]$/.test(inline(token.raw)));
      leadIns = isLeading ? [...around.leadIns, inline(token.raw)] : around.leadIns;
    });
  }

  #paragraph(raw: string, firstLine: number, around: Surroundings, following: string | undefined): void {
    const sentences = sentencesIn(raw);
    const reasons = sentences.findIndex(({ text }) => isRationale(text));
    sentences.slice(0, reasons < 0 ? undefined : reasons).forEach(({ text, range: [start, end] }, index) => {
      if (!isSaying(text, index === sentences.length - 1 ? following : undefined)) return;
      const [line, endLine] = [firstLine + breaksIn(raw.slice(0, start)), firstLine + breaksIn(raw.slice(0, end))];
      const [first, next] = [sentences[0]?.text ?? "", sentences[index + 1]?.text];
      // A label that opens a paragraph speaks for all of it.
      const label = index > 0 ? /^[^:`]{1,40}:(?= |$)/.exec(first)?.[0] : undefined;
      this.#add(text, line, endLine, {
        leadIns: [...around.leadIns, ...(label ? [label] : [])],
        followers: next ? [next, ...around.followers] : around.followers,
        precedents: sentences.slice(Math.max(index - MAX_PRECEDENTS, 0), index).map((each) => each.text),
      });
    });
  }

  #list(list: Tokens.List, firstLine: number, around: Surroundings): void {
    const items = locate(list.items, list.raw, firstLine);
    items.forEach(({ token, line }, index) => {
      const item = token as Tokens.ListItem;
      const parts = locate(item.tokens, item.text, line);
      const [text, last] = [ownTextOf(item), parts.findLast((part) => isProse(part.token))];
      const nested = item.tokens.flatMap((part) => (part.type === "list" ? (part as Tokens.List).items : []));
      const next = items[index + 1]?.token as Tokens.ListItem | undefined;
      const followers = [...(next ? [ownTextOf(next)] : []), ...around.followers];
      const isLabel = nested.length > 0 && /[:：]$/.test(text) && !isSaying(text, "list");
      if (last && !isLabel && !isAside(text) && !CONTENTS_ENTRY.test(last.token.raw)) {
        const endLine = last.line + breaksIn(last.token.raw.trim());
        this.#add(text, line, endLine, {
          leadIns: around.leadIns,
          followers,
          items: nested.map(ownTextOf),
          sample: sampleFor(
            text,
            item.tokens.find(({ type }) => type === "code"),
          ),
        });
      }
      for (const part of parts) {
        const inner = { leadIns: [...around.leadIns, text], followers };
        if (part.token.type === "list") this.#list(part.token, part.line, inner);
        else if (part.token.type === "table") this.#table(part.token, part.line, inner);
      }
    });
  }

  #table({ header, rows }: Tokens.Table, firstLine: number, { leadIns, followers }: Surroundings): void {
    const rowOf = (cells: Tokens.TableCell[]): string =>
      cells
        .map(({ text }) => inline(text))
        .filter(Boolean)
        .join(" | ");
    rows.forEach((cells, index) => {
      const [text, line] = [rowOf(cells), firstLine + index + 2];
      if (!isAside(text)) this.#add(text, line, line, { leadIns: [...leadIns, `${rowOf(header)}:`], followers });
    });
  }

  /** Guides wrap their rules in tags such as `<details>`, which Markdown leaves unread. */
  #markup(raw: string, line: number, around: Surroundings): void {
    const inner = blankMarkup(raw);
    if (inner !== raw && !/^\s*<(?:script|style|pre)\b/i.test(raw)) this.read(lex(inner), inner, line, around);
  }

  #add(text: string, line: number, endLine: number, around: Surroundings & Partial<Statement>): void {
    if (![...this.#headings.map((heading) => heading.text), ...around.leadIns].some(isRationale))
      this.statements.push({ line, endLine, text, headings: this.#headings, items: [], precedents: [], ...around });
  }
}

function locate(tokens: Token[], text: string, line: number): Located[] {
  return [
    ...withLines(
      tokens.filter(({ type }) => type !== "space" && type !== "checkbox"),
      text,
      line,
    ),
  ];
}

function sampleFor(text: string, next: Token | undefined): string | undefined {
  return next?.type === "code" && /[:：]$/.test(text) ? (next as Tokens.Code).text : undefined;
}

function isProse(token: Token | undefined): token is Tokens.Paragraph | Tokens.Text {
  return token?.type === "paragraph" || token?.type === "text";
}

function ownTextOf({ tokens }: Tokens.ListItem): string {
  return inline(tokens.flatMap((token) => (isProse(token) ? token.raw : [])).join(" ")).replace(/^\[[ xX]\] /, "");
}
